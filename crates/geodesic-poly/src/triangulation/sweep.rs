//! One pass that checks a ring and triangulates it.
//!
//! The sweep line meets the polygon in intervals, each between a lower and an upper edge. Behind each is a *front*:
//! two reflex chains from the latest vertex back to the starts of the two edges. A new vertex cuts what ears it can
//! from those chains.
//!
//! Each vertex is also held against the edges just below and above it. Two edges are thereby found in order when they
//! become neighbours and when they part, so they did not meet in between.

use std::hint::black_box;
use std::sync::atomic::Ordering::Relaxed;

use geo_types::Coord;

use super::status::Status;
use super::{Fault, NONE, Slot, emit, order};
use crate::plane::{meeting, orient, precedes};

pub(super) const LOWER: usize = 0;
pub(super) const UPPER: usize = 1;

const MANY_FRONTS: usize = 8;

/// An edge of the ring, directed along the sweep.
#[derive(Clone, Copy, PartialEq)]
struct Edge {
    from: u32,
    to: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Front {
    edges: [Edge; 2],
    tip: u32,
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

/// A sweep to the right, or, with the plane turned half round, to the left. All its points are in its own
/// [frame](order::framed), but for those of a fault.
///
/// Before a vertex is reached, its links name the front and side of its edge from the previous vertex of the ring, and
/// of that from the next. Afterwards they are the next vertices on its lower and upper chain.
pub(super) struct Sweep<'a, const TURNED: bool, const FORWARD: bool> {
    ring: &'a [Coord],
    slots: &'a [Slot],
    pivot: Option<Coord>,
    fronts: Status<Front>,
    /// A bit for each vertex that the sweep has passed.
    passed: Vec<u64>,
}

impl<'a, const TURNED: bool, const FORWARD: bool> Sweep<'a, TURNED, FORWARD> {
    /// Sweeps up to `pivot`, or to the end, and returns the fronts still open, from below.
    pub fn run(ring: &'a [Coord], slots: &'a [Slot], pivot: Option<Coord>) -> Result<Vec<Front>, Fault> {
        let mut sweep = Self { ring, slots, pivot, fronts: Status::new(), passed: vec![0; ring.len().div_ceil(64)] };
        let mut order = order::sorted::<TURNED>(ring, |p| sweep.reaches(p));
        if !FORWARD {
            order.reverse();
        }
        let mut latest = (0, Coord { x: f64::NAN, y: 0.0 });
        for (k, &v) in order.iter().enumerate() {
            // With many fronts the vertices come from all over memory. Reading ahead overlaps those waits.
            if sweep.fronts.len() > MANY_FRONTS
                && let Some(&soon) = order.get(k + 8)
            {
                black_box((ring[soon as usize].x, slots[soon as usize].links[0].load(Relaxed)));
            }
            let place = sweep.at(v);
            if place == latest.1 {
                return Err(Fault { edges: [latest.0 as usize, v as usize], place: ring[v as usize], crossing: false });
            }
            if !sweep.visit(v) {
                return Err(sweep.fault(v));
            }
            sweep.passed[v as usize / 64] |= 1 << (v % 64);
            latest = (v, place);
        }
        Ok(sweep.fronts.iter().copied().collect())
    }

    #[inline(always)]
    fn at(&self, v: u32) -> Coord {
        order::framed::<TURNED>(self.ring[v as usize])
    }

    #[inline(always)]
    fn reaches(&self, p: Coord) -> bool {
        self.pivot.is_none_or(|pivot| precedes(p, pivot) == FORWARD)
    }

    #[inline(always)]
    fn around(&self, v: u32) -> [u32; 2] {
        let last = self.ring.len() as u32 - 1;
        [if v == 0 { last } else { v - 1 }, if v == last { 0 } else { v + 1 }]
    }

    /// Takes in one vertex. False if the ring is not simple.
    #[inline(always)]
    fn visit(&mut self, v: u32) -> bool {
        let around = self.around(v);
        let is_behind = |u| precedes(self.at(u), self.at(v)) == FORWARD;
        let behind = [is_behind(around[0]), is_behind(around[1])];
        let owner = |which: usize| {
            let link = self.slots[v as usize].links[which].load(Relaxed);
            (link / 2, link as usize % 2)
        };
        if behind[0] != behind[1] {
            let which = usize::from(behind[1]);
            let (front, side) = owner(which);
            self.pass(v, around[1 - which], front, side)
        } else if behind[0] {
            self.finish(v, owner(0), owner(1))
        } else {
            self.begin(v, around)
        }
    }

    /// Whether `p` is strictly inside an edge that bounds it on `side`.
    #[inline(always)]
    fn within(&self, edge: Edge, side: usize, p: Coord) -> bool {
        orient(self.at(edge.from), self.at(edge.to), p) * [1.0, -1.0][side] > 0.0
    }

    /// Whether `p` keeps clear of the next front on `side`.
    #[inline(always)]
    fn clear(&self, front: u32, side: usize, p: Coord) -> bool {
        let next = self.fronts.neighbour(front, side);
        next == NONE || self.within(self.fronts[next].edges[1 - side], side, p)
    }

    /// Makes `edge` the one on `side` of a front, and leaves word of that at its far end.
    #[inline(always)]
    fn attach(&mut self, front: u32, side: usize, edge: Edge) {
        self.fronts[front].edges[side] = edge;
        if self.reaches(self.at(edge.to)) {
            let which = usize::from(self.around(edge.to)[1] == edge.from);
            self.slots[edge.to as usize].links[which].store(front * 2 + side as u32, Relaxed);
        }
    }

    /// Cuts the ears that `v` sees from one chain of a front, and puts `v` at the head of what is left.
    #[inline(always)]
    fn cut_ears(&self, front: &Front, side: usize, v: u32) {
        let mut top = front.tip;
        while top != front.edges[side].from {
            let under = self.slots[top as usize].links[side].load(Relaxed);
            if !self.within(Edge { from: under, to: top }, 1 - side, self.at(v)) {
                break;
            }
            emit(self.slots, under, top, v);
            top = under;
        }
        self.slots[v as usize].links[side].store(top, Relaxed);
    }

    /// Cuts off a whole chain, at the end `v` of its edge.
    #[inline(always)]
    fn cut_all(&self, front: &Front, side: usize, v: u32) {
        let mut top = front.tip;
        while top != front.edges[side].from {
            let under = self.slots[top as usize].links[side].load(Relaxed);
            emit(self.slots, under, top, v);
            top = under;
        }
    }

    /// One edge ends at `v` and the next goes on.
    #[inline(always)]
    fn pass(&mut self, v: u32, to: u32, handle: u32, side: usize) -> bool {
        let (front, p) = (self.fronts[handle], self.at(v));
        if !(self.within(front.edges[1 - side], 1 - side, p) && self.clear(handle, side, p)) {
            return false;
        }
        self.cut_all(&front, side, v);
        self.cut_ears(&front, 1 - side, v);
        self.fronts[handle].tip = v;
        self.attach(handle, side, Edge { from: v, to });
        true
    }

    /// Two edges end at `v`: a front closes, or two merge.
    fn finish(&mut self, v: u32, first: (u32, usize), second: (u32, usize)) -> bool {
        let p = self.at(v);
        let (below, above) = if first.1 == UPPER { (first.0, second.0) } else { (second.0, first.0) };
        let (low, high) = (self.fronts[below], self.fronts[above]);
        let sound = first.1 != second.1
            && if below == above {
                self.clear(below, LOWER, p) && self.clear(below, UPPER, p)
            } else {
                self.fronts.neighbour(below, UPPER) == above
                    && self.within(low.edges[LOWER], LOWER, p)
                    && self.within(high.edges[UPPER], UPPER, p)
            };
        if !sound {
            return false;
        }
        self.cut_all(&low, UPPER, v);
        self.cut_all(&high, LOWER, v);
        if below != above {
            self.cut_ears(&low, LOWER, v);
            self.cut_ears(&high, UPPER, v);
            self.fronts[below].tip = v;
            self.attach(below, UPPER, high.edges[UPPER]);
        }
        self.fronts.remove(above);
        true
    }

    /// The front at which the ring last crossed the sweep line, if that is shortly before `v`. It is mostly next to
    /// `v` on the line too, which saves a search through a large tree.
    #[inline(always)]
    fn front_before(&self, v: u32) -> Option<u32> {
        if self.fronts.len() < MANY_FRONTS {
            return None;
        }
        let word = v as usize / 64;
        let earlier = (word.saturating_sub(16)..word).rev().map(|k| (k, self.passed[k]));
        let (k, bits) =
            [(word, self.passed[word] & ((1 << (v % 64)) - 1))].into_iter().chain(earlier).find(|it| it.1 != 0)?;
        let ahead = 64 * k as u32 + bits.ilog2() + 1;
        self.reaches(self.at(ahead)).then(|| self.slots[ahead as usize].links[0].load(Relaxed) / 2)
    }

    /// Two edges start at `v`: a front opens, or one splits.
    fn begin(&mut self, v: u32, around: [u32; 2]) -> bool {
        let p = self.at(v);
        let turn = orient(p, self.at(around[0]), self.at(around[1]));
        let first = usize::from(turn < 0.0);
        let (low, high) = (Edge { from: v, to: around[first] }, Edge { from: v, to: around[1 - first] });
        let mut touches = turn == 0.0;
        let mut way = |front: &Front| {
            let [lower, upper] = front.edges;
            let over_lower = orient(self.at(lower.from), self.at(lower.to), p);
            let over_upper = orient(self.at(upper.from), self.at(upper.to), p);
            touches |= (over_lower == 0.0) | (over_upper == 0.0);
            ((over_lower < 0.0) | (over_upper > 0.0)).then_some(usize::from(over_lower >= 0.0))
        };
        let near = self.front_before(v).and_then(|start| self.fronts.search_near(start, &mut way));
        let (found, side) = near.unwrap_or_else(|| self.fronts.search(way));
        if touches {
            return false;
        }
        let edges = match side {
            Some(_) => [low, high],
            None => {
                let front = self.fronts[found];
                self.cut_ears(&front, LOWER, v);
                self.cut_ears(&front, UPPER, v);
                self.fronts[found].tip = v;
                self.attach(found, UPPER, low);
                [high, front.edges[UPPER]]
            }
        };
        let new = self.fronts.insert(found, side.unwrap_or(UPPER), Front { edges, tip: v });
        self.attach(new, LOWER, edges[LOWER]);
        self.attach(new, UPPER, edges[UPPER]);
        true
    }

    /// Two edges that really meet, after `v` was refused. They are neighbours on the sweep line, or one is at `v`.
    #[cold]
    fn fault(&self, v: u32) -> Fault {
        let name = |e: Edge| if self.around(e.from)[1] == e.to { e.from } else { e.to };
        let at = |v: u32| self.ring[v as usize];
        let ends = |edge: u32| [at(edge), at(self.around(edge)[1])];
        let [previous, next] = self.around(v);
        let active: Vec<u32> = self.fronts.iter().flat_map(|front| front.edges.map(name)).collect();
        let at_v = active.iter().flat_map(|&edge| [[edge, previous], [edge, v]]);
        let neighbours = active.windows(2).map(|pair| [pair[0], pair[1]]);
        at_v.chain(neighbours)
            .filter(|&[e, f]| e != f && !self.around(e).contains(&f))
            .find_map(|[e, f]| {
                let (place, crossing) = meeting(ends(e), ends(f))?;
                Some(Fault { edges: [e as usize, f as usize], place, crossing })
            })
            // What is left is an edge that runs back over its neighbour.
            .unwrap_or_else(|| {
                let folds = |w: u32| {
                    let [p, q] = self.around(w).map(|u| self.at(u));
                    orient(p, self.at(w), q) == 0.0 && precedes(p, self.at(w)) == precedes(q, self.at(w))
                };
                let tip = [v, previous, next].into_iter().find(|&w| folds(w)).unwrap_or(v);
                Fault { edges: [self.around(tip)[0] as usize, tip as usize], place: at(tip), crossing: false }
            })
    }
}
