//! The free-space diagram, of which nothing is stored.

use geodesic_poly::{Leashes, Nearest, Position, Side};

use crate::Distance;

/// An edge of `a`, the column, and an edge of `b`, the row. Indexed by [`Side`].
pub(super) type Cell = [usize; 2];

#[derive(Clone, Copy)]
pub(super) struct Diagram<'a>(pub &'a Leashes);

impl Diagram<'_> {
    pub fn last_cell(self) -> Cell {
        [Side::A, Side::B].map(|side| self.0.curve(side).edges() - 1)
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
