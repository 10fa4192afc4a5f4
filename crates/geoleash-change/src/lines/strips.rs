//! A strip tree: nested rectangles round runs of a line's edges, each turned to fit its run.
//!
//! Boxes along the axes would all overlap on long slanted edges, and make the search for crossings quadratic.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, higher, left, lower, norm, unit};

/// Edges in a leaf. Comparing so few with each other costs about as much as one more level.
const LEAF: usize = 4;

/// A run winds much if it is this many times as long as its chord, as a zigzag of long edges is.
const WINDING: f64 = 3.0;

#[derive(Clone, Debug)]
struct Strip {
    centre: Coord,
    axis: Coord,
    /// Half the size along the axis and across it.
    half: [f64; 2],
    /// The least progress of an edge along the axis. A run that keeps going that way cannot meet itself.
    progress: f64,
    edges: Range<usize>,
    /// The index of the second child, or 0 in a leaf. The first child comes right after its parent.
    second: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Strips(Vec<Strip>);

impl Strip {
    /// The rectangle along the run's chord, or along its longest edge if that is smaller and the run winds much.
    fn around(points: &[Coord], stations: &[f64], edges: Range<usize>) -> Self {
        let run = &points[edges.start..=edges.end];
        let (chord, length) = (run[run.len() - 1] - run[0], stations[edges.end] - stations[edges.start]);
        let fit = |direction: Coord| {
            let axis = unit(direction);
            let (mut low, mut high) = ([0.0_f64; 2], [0.0_f64; 2]);
            let (mut along, mut progress) = (0.0, f64::INFINITY);
            for &p in &run[1..] {
                let place = [dot(axis, p - run[0]), cross(axis, p - run[0])];
                (along, progress) = (place[0], lower(place[0] - along, progress));
                for k in 0..2 {
                    (low[k], high[k]) = (lower(place[k], low[k]), higher(place[k], high[k]));
                }
            }
            let centre = run[0] + (axis * (low[0] + high[0]) + left(axis) * (low[1] + high[1])) / 2.0;
            let half = [(high[0] - low[0]) / 2.0, (high[1] - low[1]) / 2.0];
            Self { centre, axis, half, progress, edges: edges.clone(), second: 0 }
        };
        if WINDING * norm(chord) > length {
            return fit(chord);
        }
        let longer = |u: Coord, v: Coord| if dot(v, v) > dot(u, u) { v } else { u };
        let longest = run.windows(2).map(|edge| edge[1] - edge[0]).fold(Coord::zero(), longer);
        let (first, second) = (fit(longest), fit(longer(longest, chord)));
        if first.half[0] * first.half[1] <= second.half[0] * second.half[1] { first } else { second }
    }

    #[inline(always)]
    fn squared_distance(&self, p: Coord) -> f64 {
        let offset = p - self.centre;
        let x = higher(dot(self.axis, offset).abs() - self.half[0], 0.0);
        let y = higher(cross(self.axis, offset).abs() - self.half[1], 0.0);
        x * x + y * y
    }

    /// Whether one of this strip's own axes separates it from the other by more than `slack`.
    fn separates(&self, other: &Self, slack: f64) -> bool {
        let (cos, sin) = (dot(self.axis, other.axis).abs(), cross(self.axis, other.axis).abs());
        let (offset, [long, wide]) = (other.centre - self.centre, other.half);
        dot(self.axis, offset).abs() > self.half[0] + cos * long + sin * wide + slack
            || cross(self.axis, offset).abs() > self.half[1] + sin * long + cos * wide + slack
    }
}

impl Strips {
    /// The tree of a line with at least one edge, and no edge without length.
    pub fn new(points: &[Coord], stations: &[f64]) -> Self {
        let mut tree = Self(Vec::with_capacity(points.len()));
        tree.grow(points, stations, 0..points.len() - 1);
        tree
    }

    fn grow(&mut self, points: &[Coord], stations: &[f64], edges: Range<usize>) {
        let index = self.0.len();
        self.0.push(Strip::around(points, stations, edges.clone()));
        if edges.len() > LEAF {
            let middle = edges.start.midpoint(edges.end);
            self.grow(points, stations, edges.start..middle);
            self.0[index].second = self.0.len();
            self.grow(points, stations, middle..edges.end);
        }
    }

    /// Offers `visit` those of the `edges` that may be within `reach` of `p`, near ones first. It may lower the reach.
    pub fn search(&self, p: Coord, edges: &Range<usize>, reach: &mut f64, visit: &mut impl FnMut(usize, &mut f64)) {
        self.descend(0, p, edges, reach, visit);
    }

    fn descend(
        &self,
        index: usize,
        p: Coord,
        edges: &Range<usize>,
        reach: &mut f64,
        visit: &mut impl FnMut(usize, &mut f64),
    ) {
        let strip = &self.0[index];
        let shared = strip.edges.start.max(edges.start)..strip.edges.end.min(edges.end);
        if strip.second == 0 || shared.is_empty() {
            return shared.for_each(|edge| visit(edge, reach));
        }
        let (first, second) = (
            (self.0[index + 1].squared_distance(p), index + 1),
            (self.0[strip.second].squared_distance(p), strip.second),
        );
        for (squared, child) in if first.0 <= second.0 { [first, second] } else { [second, first] } {
            if squared <= *reach * *reach {
                self.descend(child, p, edges, reach, visit);
            }
        }
    }

    /// Calls `visit` with each edge of this line and each of the other that may be within `slack` of each other. Without
    /// another it is this line itself: the first edge is the earlier, and two that only share their vertex may be left out.
    pub fn close_edges<E>(
        &self,
        other: Option<&Self>,
        slack: f64,
        mut visit: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        let (itself, other, mut stack) = (other.is_none(), other.unwrap_or(self), vec![(0, 0)]);
        while let Some((i, j)) = stack.pop() {
            let (a, b) = (&self.0[i], &other.0[j]);
            let is_one = itself && i == j;
            let is_clear =
                if is_one { a.progress > 2.0 * slack } else { a.separates(b, slack) || b.separates(a, slack) };
            if is_clear {
                continue;
            }
            if is_one && a.second != 0 {
                stack.extend([(a.second, a.second), (i + 1, a.second), (i + 1, i + 1)]);
            } else if a.second != 0 && (b.second == 0 || a.half[0] + a.half[1] >= b.half[0] + b.half[1]) {
                stack.extend([(a.second, j), (i + 1, j)]);
            } else if b.second != 0 {
                stack.extend([(i, b.second), (i, j + 1)]);
            } else {
                let later = |i: usize| if itself { b.edges.start.max(i + 1)..b.edges.end } else { b.edges.clone() };
                a.edges.clone().try_for_each(|i| later(i).try_for_each(|j| visit(i, j)))?;
            }
        }
        Ok(())
    }
}
