//! The full free-space diagram of Alt and Godau, with geodesic leashes as in Cook and Wenk.
//!
//! This method is the referee of the others. It visits every cell, keeps the free interval of every cell side, and takes
//! its lengths from one shortest-path tree a vertex. It relies on a single fact, that the length of the leash is convex
//! on each cell, so it also holds for curves that cover only part of the boundary.
//!
//! For n and m vertices in a polygon of N, it takes O((n + m) N log N) time and O((n + m) N) memory.
//! Lengths are right to a few units in the last place of the longest edge or leash.

mod grid;
mod profile;

use geodesic_poly::{Leashes, Matching, Side};

use crate::Distance;
use grid::Grid;

/// The most that the curves' vertices times the polygon's may be: 5,000 vertices, if the curves are its whole boundary.
pub const LIMIT: u64 = 25_000_000;

/// The input is past [`LIMIT`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "too large for the quadratic method: the curves have {curve_vertices} vertices and the polygon {polygon_vertices}, \
     and the product may be at most {LIMIT}; the exact method has no such limit"
)]
#[non_exhaustive]
pub struct TooLarge {
    /// The vertices of both curves.
    pub curve_vertices: usize,
    /// The vertices of the polygon.
    pub polygon_vertices: usize,
}

/// The distance, which is the least double that [`decide`] accepts, and a matching that attains it.
///
/// # Errors
/// At once, if the input is past [`LIMIT`].
pub fn solve(leashes: &Leashes) -> Result<(Distance, Matching), TooLarge> {
    let grid = grid(leashes)?;
    // Doubles that are not negative are ordered like their bits.
    let (mut low, mut high) = (0, f64::INFINITY.to_bits());
    while low < high {
        let middle = low.midpoint(high);
        if grid.reach(f64::from_bits(middle)).is_some() {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    let value = f64::from_bits(high);
    let reach = grid.reach(value).expect("an infinite leash is accepted, and `high` only moves to accepted ones");
    let steps = grid.walk(&reach);
    let longest = steps.iter().fold(steps[0], |best, &step| if step.leash > best.leash { step } else { best });
    Ok((Distance { value, bottleneck: longest.places }, Matching::new(steps.iter().map(|step| step.places))))
}

/// Whether the distance is at most `delta`.
///
/// # Errors
/// At once, if the input is past [`LIMIT`].
pub fn decide(leashes: &Leashes, delta: f64) -> Result<bool, TooLarge> {
    Ok(grid(leashes)?.reach(delta).is_some())
}

fn grid(leashes: &Leashes) -> Result<Grid, TooLarge> {
    let (outline, polygon) = (leashes.outline(), leashes.polygon());
    let [a, b] = [Side::A, Side::B].map(|side| {
        (0..=outline.curve(side).edges()).map(|vertex| outline.ring_index(side, vertex)).collect::<Vec<_>>()
    });
    let size = TooLarge { curve_vertices: a.len() + b.len(), polygon_vertices: polygon.vertices().len() };
    if size.curve_vertices as u64 * size.polygon_vertices as u64 > LIMIT {
        return Err(size);
    }
    Ok(Grid::new(polygon, &a, &b))
}
