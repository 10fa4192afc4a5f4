//! Shapes as users have them, through the product layer.

mod batches;
mod heights;
mod hints;
mod laps;
mod places;
mod tracks;
mod trims;

use geo_types::{Coord, LineString};
use geoleash_survey::{Options, Prepared, Result, Shape, prepare};

fn line(points: &[(f64, f64)]) -> LineString {
    points.iter().copied().collect()
}

/// So many points on a circle about the origin, counter-clockwise and without the closing one.
fn circle(radius: f64, points: u32) -> LineString {
    let point = |i: u32| (std::f64::consts::TAU * f64::from(i) / f64::from(points)).sin_cos();
    (0..points).map(point).map(|(y, x)| Coord { x, y } * radius).collect()
}

fn prepared(shape: &Shape, set: impl FnOnce(&mut Options)) -> Result<Prepared> {
    let mut options = Options::default();
    set(&mut options);
    prepare(shape, &options)
}

fn distance(p: Coord, q: impl Into<Coord>) -> f64 {
    let way = p - q.into();
    way.x.hypot(way.y)
}

#[track_caller]
fn assert_refused(result: Result<Prepared>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}
