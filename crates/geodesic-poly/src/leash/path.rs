//! Shortest paths held in a few words, as stretches of the two trees.

use super::Leashes;
use super::spot::Spot;
use crate::plane::norm;
use crate::triangulation::NONE;

/// The path in one tree from a vertex up to an ancestor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain {
    pub from: u32,
    pub to: u32,
    pub tree: u32,
}

impl Chain {
    #[inline(always)]
    pub fn at(v: u32) -> Self {
        Self { from: v, to: v, tree: 0 }
    }
}

/// Up the first chain, straight to the top of the second, which may be the same vertex, and down that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path(pub [Chain; 2]);

impl Path {
    #[inline(always)]
    pub fn reversed(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}

/// A path with its vertices numbered, which may start with one more stop inside an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Trail {
    pub start: Option<Spot>,
    pub path: Path,
    /// The number of the first chain's top.
    pub turn: u32,
    /// The number of the last stop.
    pub last: u32,
}

impl Leashes {
    #[inline(always)]
    pub(crate) fn trail(&self, start: Option<Spot>, path: Path) -> Trail {
        let hops = |chain: Chain| {
            let tree = self.tree(chain);
            tree.node(chain.from).depth - tree.node(chain.to).depth
        };
        let [up, down] = path.0;
        let turn = u32::from(start.is_some()) + hops(up);
        Trail { start, path, turn, last: turn + u32::from(up.to != down.to) + hops(down) }
    }

    /// The vertex at stop `k`, or `NONE` for a start inside an edge.
    #[inline(always)]
    pub(crate) fn stop(&self, trail: &Trail, k: u32) -> u32 {
        let ([up, down], first) = (trail.path.0, u32::from(trail.start.is_some()));
        if k == trail.turn {
            up.to
        } else if k > trail.turn {
            self.tree(down).ancestor(down.from, trail.last - k)
        } else if k >= first {
            self.tree(up).ancestor(up.from, k - first)
        } else {
            NONE
        }
    }

    /// The point of a vertex that [`stop`](Self::stop) gave.
    #[inline(always)]
    pub(crate) fn spot(&self, trail: &Trail, v: u32) -> Spot {
        match trail.start {
            Some(start) if v == NONE => start,
            _ => Spot::at(self.at(v)),
        }
    }

    /// The path as far as stop `k`, which is vertex `v`.
    #[inline(always)]
    pub(crate) fn path_to(trail: &Trail, k: u32, v: u32) -> Path {
        let [up, down] = trail.path.0;
        Path(if k <= trail.turn { [Chain { to: v, ..up }, Chain::at(v)] } else { [up, Chain { from: v, ..down }] })
    }

    /// The length as far as stop `k`, which is vertex `v`.
    #[inline(always)]
    pub(crate) fn length_to(&self, trail: &Trail, k: u32, v: u32) -> f64 {
        if k == 0 {
            return 0.0;
        }
        let [up, down] = Self::path_to(trail, k, v).0;
        let climbed =
            |chain: Chain| if chain.from == chain.to { 0.0 } else { self.tree(chain).length(chain.from, chain.to) };
        let along = (climbed(up) + climbed(down)) + norm(self.at(up.to) - self.at(down.to));
        trail.start.map_or(along, |start| along + norm(start.seen_from(self.at(up.from))))
    }

    #[inline(always)]
    pub(crate) fn trail_length(&self, trail: &Trail) -> f64 {
        self.length_to(trail, trail.last, trail.path.0[1].from)
    }
}
