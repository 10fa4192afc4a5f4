//! Lines for the tests, and short ways to measure them.

use std::f64::consts::TAU;

use geo_types::{Coord, LineString};
use geoleash_change::{Change, Options, Spacing, Survey};

pub fn line(points: &[(i32, i32)]) -> LineString {
    points.iter().map(|&(x, y)| (f64::from(x), f64::from(y))).collect()
}

/// A curve at `edges` + 1 evenly spread values from 0 to 1.
pub fn curve(edges: u32, at: impl Fn(f64) -> (f64, f64)) -> LineString {
    (0..=edges).map(|k| at(f64::from(k) / f64::from(edges))).collect()
}

/// Counter-clockwise from one share of a turn to another.
pub fn arc(centre: (f64, f64), radius: f64, from: f64, to: f64) -> LineString {
    curve(240, |t| {
        let (sin, cos) = (TAU * (from + (to - from) * t)).sin_cos();
        (centre.0 + radius * cos, centre.1 + radius * sin)
    })
}

pub fn circle(centre: (f64, f64), radius: f64) -> LineString {
    let mut ring = arc(centre, radius, 0.0, 1.0);
    ring[240] = ring[0];
    ring
}

pub fn backward(line: &LineString) -> LineString {
    line.coords().rev().copied().collect()
}

pub fn every(step: f64) -> Options {
    Options::default().spacing(Spacing::Every(step))
}

pub fn two(old: &[LineString], new: &[LineString], options: Options) -> Change {
    Change::new([old, new].map(|parts| Survey::lines(parts.to_vec())).into(), &options).unwrap()
}

pub fn point(x: i32, y: i32) -> Coord {
    Coord { x: x.into(), y: y.into() }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, within: f64) {
    assert!((found - expected).abs() <= within, "{found} is not {expected} to within {within}");
}

/// Every path has this shift, and no flag.
#[track_caller]
pub fn assert_shifts(change: &Change, expected: f64, within: f64) {
    assert!(!change.paths().is_empty());
    for path in change.paths() {
        assert!((path.shift - expected).abs() <= within && path.flag.is_none(), "{path:?} has not moved by {expected}");
    }
}
