//! Positions along the user's own lines.

use fastrand::Rng;
use geo_types::{Coord, Line, LineString};
use geodesic_poly::plane::{crossing, norm};
use geoleash_change::{Change, Options, Survey};

use crate::shapes::{backward, point};

#[test]
fn an_offset_is_the_farthest_crossing_of_any_edge() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let origin = if seed % 2 == 0 { Coord::zero() } else { Coord { x: 4e5, y: 6e6 } };
        let mut at = |x: f64, y: f64, size: f64| origin + Coord { x: x + size * rng.f64(), y: y + size * rng.f64() };
        let mut shore = |k: u32| (0..60).map(|x| at(f64::from(10 * x), f64::from(3 * k), 14.0)).collect();
        let shores: Vec<LineString> = (0..5).map(&mut shore).collect();
        let transects = Vec::from_iter(
            (0..9).map(|k| f64::from(100 + 50 * k)).map(|x| Line::new(at(x, -90.0, 30.0), at(x, 90.0, 30.0))),
        );
        let surveys = (2000..).zip(&shores).map(|(year, shore)| Survey::lines([shore.clone()]).dated(year.into()));
        // With land, it does not matter which way a transect is drawn.
        let drawn = transects
            .iter()
            .map(|&line| LineString::from(line))
            .map(|line| if seed % 3 == 0 { backward(&line) } else { line });
        let options = Options::default().transects(drawn.collect()).land(origin + point(300, -500));
        let change = Change::new(surveys.collect(), &options).unwrap();
        assert_eq!(change.paths().len(), 9);
        for (path, transect) in change.paths().iter().zip(transects) {
            assert_eq!(path.visits.len(), 5);
            for visit in &path.visits {
                let crossings = shores[visit.survey].lines().filter_map(|edge| crossing(edge, transect));
                let farthest = crossings.map(|p| norm(p - transect.start)).fold(0.0, f64::max);
                assert!((visit.offset - farthest).abs() < 1e-6, "seed {seed}: {visit:?} is not at {farthest}");
            }
        }
    }
}
