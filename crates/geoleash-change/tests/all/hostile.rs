//! Series of lines that are no shores. Whatever comes of them is finite, and on the lines.

use fastrand::Rng;
use geo_types::{Coord, LineString};
use geoleash_change::{Change, Error, Options, Spacing, Survey};
use rayon::prelude::*;

use crate::judge::distance_to;

/// A drifting walk, which may be closed. On a grid it shares ends, vertices and stretches with others.
fn walk(rng: &mut Rng, on_grid: bool, offset: f64) -> LineString {
    let (drift, count) = (f64::from(rng.u8(..3)), rng.usize(2..25));
    let mut draw =
        |size: f64| Some(size * (2.0 * rng.f64() - 1.0)).map_or(0.0, |v| if on_grid { v.round() } else { v });
    let start = Coord { x: offset + draw(8.0), y: offset + draw(3.0) };
    let next = |&p: &Coord| Some(p + Coord { x: drift + draw(1.5), y: draw(1.5) });
    let mut line: LineString = std::iter::successors(Some(start), next).take(count).collect();
    if rng.u8(..6) == 0 {
        line.close();
    }
    line
}

#[test]
fn any_series_gives_paths_on_its_lines_or_an_error() {
    let try_seed = |seed: u64| {
        let rng = &mut Rng::with_seed(seed);
        let (on_grid, offset) = (rng.bool(), [0.0, 4e6][rng.usize(..2)]);
        let mut surveys: Vec<Survey> = Vec::new();
        for _ in 0..rng.usize(3..9) {
            let mut lines = Vec::from_iter((0..rng.usize(1..4)).map(|_| walk(rng, on_grid, offset)));
            lines.extend(surveys.last().filter(|_| rng.u8(..4) == 0).map(|last| last.parts()[0].clone()));
            surveys.push(Survey::lines(lines).dated(2000.0 + 0.5 * f64::from(rng.u8(..12))));
        }
        let options = Options::default().spacing(Spacing::Count(30)).land(Coord { x: offset + 0.3, y: offset - 5.1 });
        let change = match Change::new(surveys, &options) {
            Ok(change) => change,
            Err(Error::NothingInCommon { .. } | Error::TooFewSurveys | Error::Empty { .. }) => return false,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        for path in change.paths() {
            let rates = path.rates.unwrap();
            assert!(
                [path.shift, rates.rate, rates.trend, path.along].iter().all(|v| v.is_finite()),
                "seed {seed}: {path:?}"
            );
            for visit in &path.visits {
                let lines = change.surveys()[visit.survey].parts();
                assert!(lines.iter().any(|line| distance_to(line, visit.point) < 1e-5), "seed {seed}: {visit:?}");
            }
        }
        !change.paths().is_empty()
    };
    assert!((0..SEEDS).into_par_iter().filter(|&seed| try_seed(seed)).count() as u64 > SEEDS * 9 / 10);
}

const SEEDS: u64 = 2000;
