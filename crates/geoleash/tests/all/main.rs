//! The facade, as a user calls it.

mod approx;
mod batches;
mod convex;
mod pairs;
mod quadratic;
mod sections;

use geoleash::geo_types::LineString;

fn line(points: &[(f64, f64)]) -> LineString {
    points.iter().copied().collect()
}
