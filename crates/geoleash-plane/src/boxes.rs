//! Bounding boxes of runs of a curve's edges.
//!
//! Every search here is limited to a range of edges, which an R-tree cannot use; these boxes follow the curve's order.

use std::hint::select_unpredictable;
use std::ops::Range;

use geo_types::Coord;

use crate::order::{higher, lower};
use crate::rounding::{magnitude, rounding};
use crate::vectors::dot;

/// Edges in a leaf, a power of two. Scanning so few costs about as much as one more level of boxes.
const LEAF: usize = 8;

/// An open disc that a search shrinks.
#[derive(Clone, Copy)]
pub struct Ball {
    /// Its centre.
    pub centre: Coord,
    /// Its radius.
    pub radius: f64,
}

#[derive(Clone, Copy, Debug)]
struct Bounds([Coord; 2]);

/// Level k holds the boxes of runs of `LEAF` · 2ᵏ edges.
#[derive(Clone, Debug)]
pub struct Boxes {
    levels: Vec<Vec<Bounds>>,
    magnitude: f64,
}

impl Bounds {
    fn union(self, Self([low, high]): Self) -> Self {
        let [p, q] = self.0;
        Self([Coord { x: p.x.min(low.x), y: p.y.min(low.y) }, Coord { x: q.x.max(high.x), y: q.y.max(high.y) }])
    }

    #[inline(always)]
    fn squared_distance(&self, x: Coord) -> f64 {
        let [low, high] = self.0;
        let beyond = |low: f64, x: f64, high: f64| higher(higher(low - x, x - high), 0.0);
        let gap = Coord { x: beyond(low.x, x.x, high.x), y: beyond(low.y, x.y, high.y) };
        dot(gap, gap)
    }
}

impl Boxes {
    /// The boxes of a curve with at least two points, in linear time.
    pub fn new(points: &[Coord]) -> Self {
        let leaf = |first: usize| {
            let run = &points[first..points.len().min(first + LEAF + 1)];
            run.iter().fold(Bounds([run[0]; 2]), |bounds, &p| bounds.union(Bounds([p; 2])))
        };
        let leaves: Vec<Bounds> = (0..points.len() - 1).step_by(LEAF).map(leaf).collect();
        let above = |level: &Vec<Bounds>| {
            (level.len() > 1).then(|| level.chunks(2).map(|pair| pair[0].union(pair[pair.len() - 1])).collect())
        };
        let levels: Vec<Vec<Bounds>> = std::iter::successors(Some(leaves), above).collect();
        Self { magnitude: magnitude(&levels[levels.len() - 1][0].0), levels }
    }

    /// The largest absolute value of a coordinate.
    pub fn magnitude(&self) -> f64 {
        self.magnitude
    }

    /// The power of two of the shortest aligned run that holds the edges between two vertices.
    fn power(first: usize, last: usize) -> u32 {
        usize::BITS - (first ^ (last - 1)).leading_zeros()
    }

    /// The vertex, strictly between two others, at which that run is halved.
    pub fn middle(first: usize, last: usize) -> usize {
        (last - 1) & (usize::MAX << (Self::power(first, last) - 1))
    }

    /// A lower bound on the distance from the computed point `p` to the curve between two vertices.
    #[inline]
    pub fn clearance(&self, p: Coord, first: usize, last: usize) -> f64 {
        let power = Self::power(first, last).max(LEAF.ilog2());
        let gap = self.levels[(power - LEAF.ilog2()) as usize][first >> power].squared_distance(p).sqrt();
        gap - 8.0 * rounding(gap + self.magnitude)
    }

    /// Calls `hit` with each of the `edges` that enters the ball, which `hit` may shrink and move. It also gets the
    /// square of the edge's distance from the centre.
    #[inline(always)]
    pub fn search(
        &self,
        points: &[Coord],
        edges: Range<usize>,
        ball: Ball,
        mut hit: impl FnMut(usize, f64, &mut Ball),
    ) {
        self.leaves(edges, ball, |edges, ball| {
            for (edge, &ends) in edges.clone().zip(points[edges.start..=edges.end].array_windows()) {
                let squared = squared_distance(ball.centre, ends);
                if squared < ball.radius * ball.radius {
                    hit(edge, squared, ball);
                }
            }
        });
    }

    /// The one of the `edges` that is nearest to the ball's centre, if any enters it.
    #[inline(always)]
    pub fn nearest(&self, points: &[Coord], edges: Range<usize>, ball: Ball) -> Option<usize> {
        // Squares have the order of their bits, and a choice among integers takes no branch.
        let mut best = ((ball.radius * ball.radius).to_bits(), usize::MAX);
        self.leaves(edges, ball, |edges, ball| {
            for (edge, &ends) in edges.clone().zip(points[edges.start..=edges.end].array_windows()) {
                let squared = squared_distance(ball.centre, ends).to_bits();
                best = select_unpredictable(squared < best.0, (squared, edge), best);
            }
            ball.radius = f64::from_bits(best.0).sqrt();
        });
        (best.1 != usize::MAX).then_some(best.1)
    }

    /// Calls `scan` with short runs that hold all of the `edges` that enter the ball, which it may shrink.
    #[inline(always)]
    fn leaves(&self, edges: Range<usize>, mut ball: Ball, mut scan: impl FnMut(Range<usize>, &mut Ball)) {
        if edges.len() <= 2 * LEAF {
            return scan(edges, &mut ball);
        }
        // Two neighbouring boxes of this level cover the range. The stack holds one more box for each level below.
        let top = (edges.len().div_ceil(LEAF).next_power_of_two().ilog2() as usize).min(self.levels.len() - 1);
        let covers = |level: usize, index: usize| {
            (index * (LEAF << level)).max(edges.start)..((index + 1) * (LEAF << level)).min(edges.end)
        };
        let (mut stack, mut size) = ([(0_u32, 0_u32); 32], 0);
        let (mut level, mut first) = (top, edges.start / (LEAF << top));
        loop {
            let gaps = [first, first + 1].map(|index| match covers(level, index).is_empty() {
                true => f64::INFINITY,
                false => self.levels[level][index].squared_distance(ball.centre),
            });
            // The nearer goes on top.
            for k in if gaps[0] <= gaps[1] { [1, 0] } else { [0, 1] } {
                if gaps[k] < ball.radius * ball.radius {
                    stack[size] = (level as u32, (first + k) as u32);
                    size += 1;
                }
            }
            loop {
                let Some(rest) = size.checked_sub(1) else { return };
                size = rest;
                let (height, index) = (stack[size].0 as usize, stack[size].1 as usize);
                if self.levels[height][index].squared_distance(ball.centre) >= ball.radius * ball.radius {
                    continue;
                }
                if height > 0 {
                    (level, first) = (height - 1, 2 * index);
                    break;
                }
                scan(covers(0, index), &mut ball);
            }
        }
    }
}

/// The square of the distance from a point to an edge. It has no branches, which would mostly be guessed wrong.
#[inline(always)]
fn squared_distance(x: Coord, [p, q]: [Coord; 2]) -> f64 {
    let (along, offset) = (q - p, x - p);
    let way = offset - along * lower(higher(dot(offset, along) / dot(along, along), 0.0), 1.0);
    dot(way, way)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vectors::project;

    #[test]
    fn the_nearest_edge_is_that_of_a_look_at_all() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let count = rng.usize(1..100);
            let points: Vec<Coord> = (0..=count).map(|k| Coord { x: k as f64, y: f64::from(rng.u8(..9)) }).collect();
            let (first, centre) = (rng.usize(..count), Coord { x: rng.f64() * count as f64, y: 30.0 * rng.f64() });
            let (edges, ball) = (first..rng.usize(first + 1..=count), Ball { centre, radius: 40.0 * rng.f64() });
            let gap = |edge: usize| project(centre, points[edge], points[edge + 1]).distance;
            let least = edges.clone().map(gap).fold(ball.radius, f64::min);
            let found = Boxes::new(&points).nearest(&points, edges, ball).map_or(ball.radius, gap);
            assert!((found - least).abs() < 1e-12, "{found} for {least}");
        }
    }
}
