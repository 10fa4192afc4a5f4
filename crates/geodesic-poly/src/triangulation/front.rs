//! The space between two monotone chains of the ring, which is checked and, if it is inside, triangulated.
//!
//! The sweep line meets the polygon in intervals, each between a lower and an upper edge. Behind each is a *front*:
//! two reflex chains from the latest vertex back to the starts of the two edges. A new vertex cuts what ears it can
//! from those chains.
//!
//! Each vertex is also held against the edges just below and above it. Two edges are thereby found in order when they
//! become neighbours and when they part, so they did not meet in between.

use std::sync::atomic::Ordering::Relaxed;

use geo_types::Coord;

use super::{Slot, emit, order};
use crate::plane::orient;

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

/// A vertex that shows the ring not to be simple.
pub(super) struct Refused(pub u32);

/// An edge of the ring, directed along the sweep.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Front {
    pub edges: [Edge; 2],
    pub tip: u32,
    /// The edges round the outside between this front and the next above, as far as that has been checked.
    pub gap: [Edge; 2],
    /// For each side, twice the number of the extreme vertex at which it ends, plus one if it runs against the ring.
    pub ends: [u32; 2],
}

impl Front {
    /// Whether a front of the opposite sweep lies between the same two edges.
    pub fn faces(&self, other: &Self) -> bool {
        [LOWER, UPPER]
            .iter()
            .all(|&side| self.edges[side] == Edge { from: other.edges[1 - side].to, to: other.edges[1 - side].from })
    }

    /// The vertices from the tip back to the start of the edge on `side`.
    pub fn chain(&self, slots: &[Slot], side: usize) -> impl Iterator<Item = u32> {
        let last = self.edges[side].from;
        std::iter::successors(Some(self.tip), move |&v| {
            (v != last).then(|| slots[v as usize].links[side].load(Relaxed))
        })
    }
}

/// The ring as a sweep sees it that goes to the right, or, with the plane turned half round, to the left.
///
/// The links of a vertex that has been passed are the next vertices on its lower and upper reflex chain.
#[derive(Clone, Copy)]
pub(super) struct View<'a, const TURNED: bool, const FORWARD: bool> {
    pub ring: &'a [Coord],
    pub slots: &'a [Slot],
}

impl<const TURNED: bool, const FORWARD: bool> View<'_, TURNED, FORWARD> {
    #[inline(always)]
    pub fn at(self, v: u32) -> Coord {
        self.ring[v as usize]
    }

    /// Whether the sweep meets `p` before `q`.
    #[inline(always)]
    pub fn is_before(p: Coord, q: Coord) -> bool {
        let [p, q] = if FORWARD { [p, q] } else { [q, p] }.map(order::framed::<TURNED>);
        p.x < q.x || (p.x == q.x && p.y < q.y)
    }

    #[inline(always)]
    pub fn around(self, v: u32) -> [u32; 2] {
        let last = self.ring.len() as u32 - 1;
        [if v == 0 { last } else { v - 1 }, if v == last { 0 } else { v + 1 }]
    }

    /// The next edge in the same direction round the ring.
    #[inline(always)]
    fn after(self, Edge { from, to }: Edge) -> Edge {
        let mut next = (2 * to).wrapping_sub(from);
        if next as usize >= self.ring.len() {
            std::hint::cold_path();
            next = self.around(to)[usize::from(self.around(to)[0] == from)];
        }
        Edge { from: to, to: next }
    }

    /// Whether `p` is strictly inside an edge that bounds it on `side`.
    #[inline(always)]
    pub fn within(self, edge: Edge, side: usize, p: Coord) -> bool {
        let turn = orient(self.at(edge.from), self.at(edge.to), p);
        if side == LOWER { turn > 0.0 } else { turn < 0.0 }
    }

    /// Takes in the vertices of a front's two sides that come before `limit`. Neither side may end before it.
    #[inline(always)]
    pub fn advance(self, front: &mut Front, limit: Coord) -> Result<(), Refused> {
        let mut tip = front.tip;
        let result = self.merge(
            &mut front.edges,
            limit,
            #[inline(always)]
            |edges, side| {
                let v = edges[side].to;
                self.cut_all(tip, edges[side], side, v);
                self.cut_ears(tip, edges[1 - side], 1 - side, v);
                tip = v;
            },
        );
        front.tip = tip;
        result
    }

    /// The same for the gap above a front, where there is only checking to do.
    pub fn advance_gap(self, front: &mut Front, limit: Coord) -> Result<(), Refused> {
        self.merge(&mut front.gap, limit, |_, _| {})
    }

    /// Moves two edges along their chains. Each vertex is held against the other chain, and then given to `pass`.
    #[inline(always)]
    fn merge(self, kept: &mut [Edge; 2], limit: Coord, mut pass: impl FnMut([Edge; 2], usize)) -> Result<(), Refused> {
        let [mut lower, mut upper] = *kept;
        let (mut low, mut high) = (self.at(lower.to), self.at(upper.to));
        let result = loop {
            if Self::is_before(low, high) {
                if !Self::is_before(low, limit) {
                    break Ok(());
                } else if orient(self.at(upper.from), high, low) >= 0.0 {
                    break Err(Refused(lower.to));
                }
                pass([lower, upper], LOWER);
                lower = self.after(lower);
                low = self.at(lower.to);
            } else {
                if !Self::is_before(high, limit) {
                    break Ok(());
                } else if orient(self.at(lower.from), low, high) <= 0.0 {
                    break Err(Refused(upper.to));
                }
                pass([lower, upper], UPPER);
                upper = self.after(upper);
                high = self.at(upper.to);
            }
        };
        *kept = [lower, upper];
        result
    }

    /// Cuts the ears that `v` sees from the reflex chain between `top` and `edge`, and puts `v` at the head of the rest.
    #[inline(always)]
    pub fn cut_ears(self, mut top: u32, edge: Edge, side: usize, v: u32) {
        while top != edge.from {
            let under = self.slots[top as usize].links[side].load(Relaxed);
            if !self.within(Edge { from: under, to: top }, 1 - side, self.at(v)) {
                break;
            }
            emit(self.slots, under, top, v);
            top = under;
        }
        self.slots[v as usize].links[side].store(top, Relaxed);
    }

    /// Cuts off the whole reflex chain between `top` and `edge`, at the end `v` of that edge.
    #[inline(always)]
    pub fn cut_all(self, mut top: u32, edge: Edge, side: usize, v: u32) {
        while top != edge.from {
            let under = self.slots[top as usize].links[side].load(Relaxed);
            emit(self.slots, under, top, v);
            top = under;
        }
    }
}
