//! The free-space diagram, of which nothing is stored.

use geodesic_poly::{Leashes, Nearest, Position, Side};

use crate::Distance;

/// Closer than this to the distance, relatively, rounding could make a sweep and the distance disagree.
pub(super) const DOUBT: f64 = 1e-9;

/// An edge of `a`, the column, and an edge of `b`, the row. Indexed by [`Side`].
pub(super) type Cell = [usize; 2];

#[derive(Clone, Copy)]
pub(super) struct Diagram<'a>(pub &'a Leashes);

impl Diagram<'_> {
    pub fn last_cell(self) -> Cell {
        Side::BOTH.map(|side| self.0.curve(side).edges() - 1)
    }

    /// The first and the last leash of every matching.
    pub fn ends(self) -> [Distance; 2] {
        [(Position::vertex(0), Position::vertex(0)), (self.0.curve(Side::A).end(), self.0.curve(Side::B).end())]
            .map(|(a, b)| Distance { value: self.0.length(a, b), bottleneck: (a, b) })
    }

    pub fn longer_end(self) -> Distance {
        let [start, end] = self.ends();
        longer(start, end)
    }

    /// W(i, j): the shortest leash on the wall between cells (i − 1, j) and (i, j).
    #[inline]
    pub fn wall(self, i: usize, j: usize) -> Distance {
        gate(Side::A, i, self.0.to_edge(Side::A, Position::vertex(i), j))
    }

    /// F(i, j): the shortest leash on the floor between cells (i, j − 1) and (i, j).
    #[inline]
    pub fn floor(self, i: usize, j: usize) -> Distance {
        gate(Side::B, j, self.0.to_edge(Side::B, Position::vertex(j), i))
    }
}

/// The leash from a vertex on `side` to a nearest point.
#[inline]
pub(super) fn gate(side: Side, vertex: usize, nearest: Nearest) -> Distance {
    Distance { value: nearest.distance, bottleneck: side.order(Position::vertex(vertex), nearest.position) }
}

/// The longer of two leashes; the first, if they are equal.
#[inline]
pub(super) fn longer(first: Distance, second: Distance) -> Distance {
    if second.value > first.value { second } else { first }
}

/// Tells open from closed, and remembers the values on either side of δ.
pub(super) struct Judge {
    delta: f64,
    pub longest_open: f64,
    pub shortest_closed: f64,
}

impl Judge {
    pub fn new(delta: f64) -> Self {
        Self { delta, longest_open: 0.0, shortest_closed: f64::INFINITY }
    }

    /// Without taking note.
    #[inline]
    pub fn allows(&self, value: f64) -> bool {
        value <= self.delta
    }

    #[inline]
    pub fn opens(&mut self, value: f64) -> bool {
        if self.allows(value) {
            self.longest_open = self.longest_open.max(value);
        } else {
            self.shortest_closed = self.shortest_closed.min(value);
        }
        self.allows(value)
    }
}
