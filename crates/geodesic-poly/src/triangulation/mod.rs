//! The triangulation of a counter-clockwise ring, which is also the proof that the ring is simple.
//!
//! Every vertex but the first and the last is the middle one, by index, of exactly one triangle, and names it. The
//! triangles are then a search tree over the ring, rooted at the edge from the last vertex to the first, and lie in
//! memory in the ring's order.

mod front;
mod order;
mod status;
mod sweep;

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use geo_types::Coord;

use crate::parallel;
use crate::plane::orient;
use front::{Front, LOWER, UPPER, View};
use order::Extremes;
use sweep::Sweep;

pub(crate) const NONE: u32 = u32::MAX;

/// Two edges of a ring that meet where they must not. Edge `i` starts at vertex `i`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    pub edges: [usize; 2],
    pub place: Coord,
    pub crossing: bool,
}

#[derive(Clone, Copy, Debug)]
#[repr(C)]
struct Triangle {
    low: u32,
    high: u32,
    /// The triangles across the edges from the middle vertex to `low` and to `high`, where those are diagonals.
    children: [u32; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Triangulation {
    triangles: Vec<Triangle>,
    root: u32,
}

/// What a walk finds on entering a triangle. The pairs are for the side on its left, and then that on its right.
pub(crate) struct Fork {
    /// The corner ahead.
    pub corner: u32,
    /// How many edges of the ring lie behind each side. One means that the side is itself an edge.
    pub edges: [u32; 2],
    /// The triangle across each side, where that is a diagonal.
    pub beyond: [u32; 2],
}

/// A [`Triangle`] in the making. Two sweeps share these, each writing its own; until the end they use `links` as
/// their memory for the vertex. Both have the layout of four numbers, so that converting them is free.
#[repr(C)]
struct Slot {
    low: AtomicU32,
    high: AtomicU32,
    links: [AtomicU32; 2],
}

#[inline(always)]
fn emit(slots: &[Slot], u: u32, v: u32, w: u32) {
    let (low, high) = (u.min(v).min(w), u.max(v).max(w));
    let slot = &slots[(u ^ v ^ w ^ low ^ high) as usize];
    slot.low.store(low, Relaxed);
    slot.high.store(high, Relaxed);
}

impl Triangulation {
    /// Triangulates a ring in O(n log n). If it is simple it must be counter-clockwise.
    pub fn new(ring: &[Coord]) -> Result<Self, Fault> {
        // The split follows the size alone, so that the triangles do not depend on the number of threads.
        let large = ring.len() >= parallel::WORTHWHILE;
        if large && order::is_better_turned(ring) {
            Self::build::<true>(ring, large)
        } else {
            Self::build::<false>(ring, large)
        }
    }

    fn build<const TURNED: bool>(ring: &[Coord], from_both_ends: bool) -> Result<Self, Fault> {
        // Zeroed memory is not touched until the sweeps write to it, each on its own thread.
        let slots: Vec<Slot> = (vec![[0_u32; 4]; ring.len()].into_iter())
            .map(|[low, high, u, v]| Slot { low: low.into(), high: high.into(), links: [u.into(), v.into()] })
            .collect();
        let extremes = Extremes::new::<TURNED>(ring);
        if !(from_both_ends && sweep_from_both_ends::<TURNED>(ring, &slots, &extremes)?) {
            let end = order::unframed::<TURNED>(Coord { x: f64::INFINITY, y: 0.0 });
            Sweep::<TURNED, true>::run(View { ring, slots: &slots }, &extremes, end)?;
        }
        let last = ring.len() as u32 - 1;
        let (first_root, second_root) =
            parallel::join(ring.len(), || link(&slots, 1..last / 2), || link(&slots, (last / 2).max(1)..last));
        let triangles = slots
            .into_iter()
            .map(|s| Triangle {
                low: s.low.into_inner(),
                high: s.high.into_inner(),
                children: s.links.map(AtomicU32::into_inner),
            })
            .collect();
        Ok(Self { triangles, root: first_root.min(second_root) })
    }

    /// The names of all triangles.
    pub fn names(&self) -> std::ops::Range<u32> {
        1..self.triangles.len() as u32 - 1
    }

    /// The corners of triangle `t`, counter-clockwise and in rising order.
    #[inline(always)]
    pub fn corners(&self, t: u32) -> [u32; 3] {
        let triangle = &self.triangles[t as usize];
        [triangle.low, t, triangle.high]
    }

    /// The corner of `t` that is neither `u` nor `v`.
    #[inline(always)]
    pub fn third(&self, t: u32, u: u32, v: u32) -> u32 {
        let [low, _, high] = self.corners(t);
        low ^ t ^ high ^ u ^ v
    }

    /// The triangle across the side of `t` that faces `corner`. That side must be a diagonal.
    #[inline(always)]
    pub fn across(&self, t: u32, corner: u32) -> u32 {
        let triangle = &self.triangles[t as usize];
        if corner != t {
            triangle.children[usize::from(corner < t)]
        } else if self.triangles[triangle.high as usize].low == triangle.low && triangle.high < self.names().end {
            triangle.high
        } else {
            triangle.low
        }
    }

    /// Enters `t` between its corners `left` and `right`.
    #[inline(always)]
    pub fn enter(&self, t: u32, left: u32, right: u32) -> Fork {
        let Triangle { low, high, children } = self.triangles[t as usize];
        if right < left {
            return Fork { corner: t, edges: [high - t, t - low], beyond: [children[1], children[0]] };
        }
        let (parent, outside) = (self.across(t, t), self.triangles.len() as u32 - (high - low));
        if right == t {
            Fork { corner: high, edges: [outside, high - t], beyond: [parent, children[1]] }
        } else {
            Fork { corner: low, edges: [t - low, outside], beyond: [children[0], parent] }
        }
    }

    /// The corner of `t` that faces the way to another triangle.
    pub fn facing_away_from(&self, t: u32, target: u32) -> u32 {
        let [low, _, high] = self.corners(t);
        if target <= low || target >= high {
            t
        } else if target < t {
            high
        } else {
            low
        }
    }

    /// The triangle on the ring's edge that starts at `v`.
    pub fn on_edge(&self, v: u32) -> u32 {
        if v == self.names().end {
            self.root
        } else if v > 0 && self.triangles[v as usize].high == v + 1 {
            v
        } else {
            v + 1
        }
    }
}

/// Sweeps from the left and from the right to the middle. False if the two disagree there: edges cross in between.
fn sweep_from_both_ends<const TURNED: bool>(
    ring: &[Coord],
    slots: &[Slot],
    extremes: &Extremes,
) -> Result<bool, Fault> {
    // The pivot itself belongs to the sweep from the right.
    let pivot = order::median::<TURNED>(ring);
    let limits = [pivot, Coord { y: pivot.y.next_down(), ..pivot }].map(order::unframed::<TURNED>);
    let (left, right) = parallel::join(
        ring.len(),
        || Sweep::<TURNED, true>::run(View { ring, slots }, extremes, limits[0]),
        || Sweep::<TURNED, false>::run(View { ring, slots }, extremes, limits[1]),
    );
    let (left, right) = (left?, right?);
    let facing = || left.iter().zip(right.iter().rev());
    if left.len() != right.len() || !facing().all(|(l, r)| l.faces(r)) {
        return Ok(false);
    }
    let mut stack = Vec::new();
    for (l, r) in facing() {
        close(ring, slots, l, r, &mut stack);
        close(ring, slots, r, l, &mut stack);
    }
    Ok(true)
}

/// Fills the space between two facing fronts, from the line between their tips to the edge below `near`.
fn close(ring: &[Coord], slots: &[Slot], near: &Front, far: &Front, stack: &mut Vec<u32>) {
    stack.clear();
    stack.extend(near.chain(slots, LOWER));
    stack.reverse();
    for v in far.chain(slots, UPPER) {
        while let [.., under, top] = stack[..]
            && orient(ring[under as usize], ring[top as usize], ring[v as usize]) < 0.0
        {
            emit(slots, under, top, v);
            stack.pop();
        }
        stack.push(v);
    }
}

/// Tells each of the given triangles' parents about it, and returns the root if it is among them.
fn link(slots: &[Slot], triangles: std::ops::Range<u32>) -> u32 {
    let last = slots.len() as u32 - 1;
    let mut root = NONE;
    for t in triangles {
        let (low, high) = (slots[t as usize].low.load(Relaxed), slots[t as usize].high.load(Relaxed));
        if low == 0 && high == last {
            root = t;
            continue;
        }
        let under_high = (high != last) & (slots[high as usize].low.load(Relaxed) == low);
        let parent = if under_high { high } else { low };
        slots[parent as usize].links[usize::from(!under_high)].store(t, Relaxed);
    }
    root
}

#[cfg(test)]
mod tests;
