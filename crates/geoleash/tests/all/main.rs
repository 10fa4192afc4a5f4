//! The facade, as a user calls it.

mod pairs;

use geoleash::geo_types::LineString;

fn line(points: &[(f64, f64)]) -> LineString {
    points.iter().copied().collect()
}
