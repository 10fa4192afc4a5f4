//! The leashes of two curves, as a tracing that may run from their ends to their starts sees them.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::{Leashes, Position};

use crate::walk::SIDES;

#[derive(Clone, Copy)]
pub(super) struct Ways<'a> {
    pub leashes: &'a Leashes,
    pub is_forward: bool,
}

impl Ways<'_> {
    /// The length of the leash between a position on `a` and one on `b`.
    pub fn length(self, a: Position, b: Position) -> f64 {
        self.leashes.length(self.turned(0, a), self.turned(1, b))
    }

    /// Where the shortest leash from a position to some edges of the other curve ends, and its last point before that.
    pub fn shortest(self, side: usize, from: Position, edges: Range<usize>) -> Option<(Position, Coord)> {
        let ([first, last], from) = (
            [edges.start, edges.end].map(|k| self.turned(1 - side, Position::vertex(k)).index()),
            self.turned(side, from),
        );
        let to = self.leashes.nearest(SIDES[side], from, first.min(last)..first.max(last)).position;
        let (a, b) = SIDES[side].order(from, to);
        let leash = self.leashes.leash(a, b);
        Some((self.turned(1 - side, to), leash.point(if side == 0 { leash.segments().checked_sub(1)? } else { 1 })))
    }

    /// A position of the tracing as one of the leashes, or the other way round.
    fn turned(self, side: usize, position: Position) -> Position {
        if self.is_forward { position } else { position.reversed(self.leashes.curve(SIDES[side]).edges()) }
    }
}
