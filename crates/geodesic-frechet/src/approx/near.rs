//! Slabs of near points (`lem:advancing_through_fans`).
//!
//! The leaves of a near slab's fans form one monotone free region around the nearest-neighbour walk. So the slab never
//! refuses, and its leftmost exit can be read off its top.

use geodesic_poly::{Leashes, Position};

use super::Point;
use super::fans::Fan;

/// The leftmost transit exit that is not left of the entrance. It takes at most one query.
pub(super) fn exit(leashes: &Leashes, entrance: Position, top: &Fan) -> Position {
    top.first_exit(leashes, entrance)
}

/// A free path from the entrance to that exit: the slab's nearest-neighbour walk, held between their columns.
pub(super) fn path(walk: &[Point], entrance: Position, exit: Position) -> impl Iterator<Item = Point> {
    walk.iter().map(move |&(a, b)| (a.clamp(entrance, exit), b))
}
