//! Which ground turns a river round.

use geo_types::{Coord, line_string};
use geoleash_survey::questions::{Places, Sections};
use geoleash_survey::{Along, Ground, Note, Options, Question, Result, Shape, Spacing, Survey};

/// The height for each x.
#[derive(Debug)]
struct Slope(fn(f64) -> f64);

impl Ground for Slope {
    fn pixel(&self, point: Coord) -> Option<Coord> {
        Some(point)
    }

    fn heights(&self, points: &[Coord]) -> Result<Vec<f64>> {
        Ok(points.iter().map(|p| self.0(p.x)).collect())
    }

    fn warnings(&self) -> Vec<Note> {
        Vec::new()
    }
}

/// The notes on a river that is drawn from x = 0 to 1,000.
fn notes(ground: Slope) -> String {
    let banks = [10.0, -10.0].map(|y| line_string![(x: 0.0, y: y), (x: 1000.0, y: y)]).to_vec();
    let (question, mut notes) =
        (Sections::new(Places::Along(Along::Centerline, Spacing::Count(9))).on(ground), Vec::new());
    Survey::new(&Shape::from_lines(banks).unwrap(), &Options::default()).unwrap().rows(&question, &mut notes).unwrap();
    notes.iter().chain(&question.close().unwrap()).map(Note::to_string).collect()
}

#[test]
fn only_ground_that_rises_does() {
    assert!(notes(Slope(|x| 100.0 + x / 2000.0 + 0.1 * x.sin())).contains("turned round"));
    assert_eq!(notes(Slope(|x| 100.0 + x * 4e-6)), "");
    assert_eq!(notes(Slope(|x| if x > 900.0 { 120.0 } else { 100.0 - x / 2000.0 })), "");
    let filled = notes(Slope(|x| if x < 500.0 { 0.0 } else { 100.0 - x / 2000.0 }));
    assert!(filled.contains("exactly 0") && !filled.contains("turned"), "{filled}");
}
