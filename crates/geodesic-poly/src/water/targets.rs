//! The targets of a search: where they are, and the best way to each so far.

use geo_types::Coord;

use super::dead_ends::{DeadEnds, Run};
use super::locate::Site;
use crate::plane::{cross, distance, dot, foot, norm};

pub(super) struct Targets {
    pub points: Vec<Coord>,
    pub lengths: Vec<f64>,
    /// The last node on the way to each.
    pub nodes: Vec<u32>,
    /// The rank of each target's triangle, and the target. Sorted.
    ranked: Vec<(u32, u32)>,
    /// So many of the first targets are known to have their shortest paths.
    settled: usize,
}

impl Targets {
    pub fn new(targets: &[Site], dead_ends: &DeadEnds) -> Self {
        let mut ranked: Vec<_> = targets.iter().map(|site| dead_ends.ranks[site.triangle as usize]).zip(0..).collect();
        ranked.sort_unstable();
        let points = targets.iter().map(|site| site.point).collect();
        Self { points, lengths: vec![f64::INFINITY; targets.len()], nodes: vec![0; targets.len()], ranked, settled: 0 }
    }

    #[inline(always)]
    pub fn any_in(&self, run: Run) -> bool {
        if let [(rank, _)] = self.ranked[..] {
            return run.contains(rank);
        }
        let next = self.ranked.get(self.ranked.partition_point(|target| target.0 < run.first));
        next.or(self.ranked.first()).is_some_and(|target| run.contains(target.0))
    }

    /// Offers each target in the triangle of this rank the last node and the length of a path, if `way` has one.
    #[inline(always)]
    pub fn offer(&mut self, rank: u32, way: impl Fn(Coord) -> Option<(u32, f64)>) {
        let first = self.ranked.partition_point(|target| target.0 < rank);
        for k in self.ranked[first..].iter().take_while(|target| target.0 == rank).map(|target| target.1 as usize) {
            if let Some(better) = way(self.points[k]).filter(|way| way.1 < self.lengths[k]) {
                (self.nodes[k], self.lengths[k]) = better;
            }
        }
    }

    /// Whether no path of at least this length is of use.
    pub fn are_settled(&mut self, length: f64) -> bool {
        self.settled += self.lengths[self.settled..].iter().take_while(|&&found| found <= length).count();
        self.settled == self.lengths.len()
    }

    /// A lower bound on the way from a point to a target. Only a single target draws the search toward it.
    pub fn least_from(&self, p: Coord) -> f64 {
        if let [target] = self.points[..] { distance(p, target) } else { 0.0 }
    }

    /// The same for a way that meets a segment.
    #[inline]
    pub fn least_through(&self, p: Coord, [from, to]: [Coord; 2]) -> f64 {
        let (edge, start) = (to - from, p - from);
        let [target] = self.points[..] else { return foot(start, edge).distance };
        // The best point divides the way between the two feet as their heights do, on whichever sides they are.
        let end = target - from;
        let [rise, fall] = [start, end].map(|offset| cross(edge, offset).abs());
        let share = if rise > 0.0 { rise / (rise + fall) } else { 0.0 };
        let via = edge * (dot(start + (end - start) * share, edge) / dot(edge, edge)).clamp(0.0, 1.0);
        norm(via - start) + norm(end - via)
    }
}
