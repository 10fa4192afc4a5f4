//! Bounding boxes of runs of a curve's edges. No leash is shorter than the straight way to such a box.

use geo_types::{Coord, Rect};

use crate::geometry::norm;

/// The shortest runs have 2 to this power edges.
const SHORTEST: u32 = 3;

/// Level k holds the runs of 2^(`SHORTEST` + k) edges that start at a multiple of that.
#[derive(Clone, Debug)]
pub(super) struct Runs {
    levels: Vec<Vec<Rect>>,
    /// How far rounding can move a computed point of the curve.
    rounding: f64,
}

fn bounds(points: impl Iterator<Item = Coord>) -> Rect {
    let far = Coord { x: f64::INFINITY, y: f64::INFINITY };
    let (low, high) = points.fold((far, -far), |(low, high), p| {
        (Coord { x: low.x.min(p.x), y: low.y.min(p.y) }, Coord { x: high.x.max(p.x), y: high.y.max(p.y) })
    });
    Rect::new(low, high)
}

impl Runs {
    pub fn new(points: &[Coord]) -> Self {
        let run = |first: usize| bounds(points[first..].iter().take((1 << SHORTEST) + 1).copied());
        let mut levels: Vec<Vec<Rect>> = vec![(0..points.len() - 1).step_by(1 << SHORTEST).map(run).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            let join = |pair: &[Rect]| bounds(pair.iter().flat_map(|run| [run.min(), run.max()]));
            levels.push(level.chunks(2).map(join).collect());
        }
        let whole = levels[levels.len() - 1][0];
        Self { levels, rounding: 16.0 * f64::EPSILON * norm(whole.min()).max(norm(whole.max())) }
    }

    /// The power of two of the shortest run that holds the edges between two vertices.
    fn power(first: usize, last: usize) -> u32 {
        usize::BITS - (first ^ (last - 1)).leading_zeros()
    }

    /// The vertex, strictly between two others, at which that run is halved.
    pub fn middle(first: usize, last: usize) -> usize {
        (last - 1) & (usize::MAX << (Self::power(first, last) - 1))
    }

    /// A lower bound on the distance from `p` to the curve between two vertices.
    #[inline]
    pub fn clearance(&self, p: Coord, first: usize, last: usize) -> f64 {
        let power = Self::power(first, last).max(SHORTEST);
        let run = self.levels[(power - SHORTEST) as usize][first >> power];
        let (before, after) = (run.min() - p, p - run.max());
        let gap = Coord { x: before.x.max(after.x).max(0.0), y: before.y.max(after.y).max(0.0) };
        norm(gap) * (1.0 - 1e-14) - self.rounding
    }
}
