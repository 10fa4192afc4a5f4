//! A leash that the walk is to use.

use geodesic_poly::plane::rounding;
use geodesic_poly::{Nearest, Position, Side};

use crate::Distance;
use crate::exact::diagram::{Cell, Diagram};

/// A bound must hold by this share, which is well above the rounding of a leash of many segments.
const MARGIN: f64 = 1e-12;

/// A leash on a wall or a floor, or the first or the last leash.
#[derive(Clone, Copy)]
pub(super) struct Post {
    pub length: f64,
    /// The arc lengths up to its ends on `a` and on `b`.
    pub stations: [f64; 2],
    pub after: [u32; 2],
    /// The curve whose vertex it starts from; none at the ends.
    pub side: Option<Side>,
    pub pinned: bool,
    /// Whether a staircase within the bound is known to lead here from the post before.
    pub reached: bool,
}

impl Post {
    #[inline]
    pub fn new(diagram: Diagram, side: Side, vertex: usize, nearest: Nearest) -> Self {
        let places = side.order(Position::vertex(vertex), nearest.position);
        Self::at(diagram, nearest.distance, places, side.order(vertex, nearest.edge).into(), Some(side))
    }

    /// A post from a vertex between this post and `next`, to the edge that is as far along the other curve's stretch.
    #[inline]
    pub fn guess(&self, next: &Self, diagram: Diagram, side: Side, vertex: usize) -> Self {
        let (own, other) = (side as usize, side.other() as usize);
        let station = |side, vertex| diagram.curve(side).station(Position::vertex(vertex));
        let part = (station(side, vertex) - self.stations[own]) / (next.stations[own] - self.stations[own]);
        let aim = self.stations[other] + part * (next.stations[other] - self.stations[other]);
        let edge = diagram.curve(side.other()).edge_at(aim, self.after()[other]..next.before()[other] + 1);
        Self::new(diagram, side, vertex, diagram.to_edge(side, vertex, edge))
    }

    pub fn ends(diagram: Diagram) -> [Self; 2] {
        let [start, end] = diagram.ends();
        [(start, [0, 0]), (end, diagram.last_cell())]
            .map(|(leash, cell)| Self::at(diagram, leash.value, leash.bottleneck, cell, None))
    }

    #[inline]
    fn at(diagram: Diagram, length: f64, (a, b): (Position, Position), after: Cell, side: Option<Side>) -> Self {
        let stations = [diagram.curve(Side::A).station(a), diagram.curve(Side::B).station(b)];
        Self { length, stations, after: after.map(|index| index as u32), side, pinned: false, reached: false }
    }

    /// The cell that a staircase enters through this post.
    #[inline]
    pub fn after(&self) -> Cell {
        self.after.map(|index| index as usize)
    }

    /// The cell that a staircase leaves through this post.
    #[inline]
    pub fn before(&self) -> Cell {
        let [i, j] = self.after();
        [i - usize::from(self.side == Some(Side::A)), j - usize::from(self.side == Some(Side::B))]
    }

    pub fn leash(&self, diagram: Diagram) -> Distance {
        let [i, j] = self.after();
        let leash = match self.side {
            Some(Side::A) => diagram.wall(i, j),
            Some(Side::B) => diagram.floor(i, j),
            None => diagram.ends()[usize::from(self.stations != [0.0; 2])],
        };
        Distance { value: self.length, ..leash }
    }

    pub fn longer(self, other: Self) -> Self {
        if other.length > self.length { other } else { self }
    }

    /// Whether a staircase can go through this post and then `next`.
    pub fn precedes(&self, next: &Self) -> bool {
        let (here, there) = (self.after(), next.before());
        here[0] <= there[0] && here[1] <= there[1]
    }

    /// Upper bounds on the arc lengths to a later post, along `a` and along `b`.
    #[inline]
    pub fn arcs_to(&self, next: &Self) -> [f64; 2] {
        [0, 1].map(|k| (next.stations[k] - self.stations[k]).abs() + 2.0 * rounding(next.stations[k]))
    }

    /// Whether there is certainly a staircase within `delta` to a later post, given that both posts are within it.
    #[inline]
    pub fn is_free_up_to(&self, next: &Self, delta: f64) -> bool {
        let [a, b] = self.arcs_to(next);
        self.after() == next.before() || 0.5 * (self.length + next.length + a + b) * (1.0 + MARGIN) <= delta
    }
}
