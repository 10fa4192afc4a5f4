//! One pass that checks a ring and triangulates it.
//!
//! Only the *extreme* vertices, at which the ring turns back, are sorted. There [fronts](super::front) open, split, merge
//! and close. The vertices in between are in order already, and a front takes them in when it is next looked at.

use geo_types::Coord;

use super::front::{Edge, Front, LOWER, Refused, UPPER, View};
use super::order::{self, Extremes};
use super::status::Status;
use super::{Fault, NONE};
use crate::plane::{meeting, orient, precedes};

/// With fewer fronts than this, a search from the root of their tree is as quick as one from a neighbour.
const MANY_FRONTS: usize = 8;

pub(super) struct Sweep<'a, const TURNED: bool, const FORWARD: bool> {
    view: View<'a, TURNED, FORWARD>,
    extremes: &'a Extremes,
    fronts: Status<Front>,
    /// By the numbers in [`Front::ends`], twice the front that ends there, plus its side.
    owners: Vec<u32>,
    /// A bit for each extreme vertex that the sweep has passed.
    passed: Vec<u64>,
}

impl<'a, const TURNED: bool, const FORWARD: bool> Sweep<'a, TURNED, FORWARD> {
    /// Sweeps all that comes before `limit`, and returns the fronts still open, from below.
    pub fn run(view: View<'a, TURNED, FORWARD>, extremes: &'a Extremes, limit: Coord) -> Result<Vec<Front>, Fault> {
        match Self::up_to(view, extremes, limit) {
            (sweep, None) => Ok(sweep.fronts.iter().copied().collect()),
            (_, Some(v)) => Err(Self::up_to(view, extremes, view.at(v)).0.fault(v)),
        }
    }

    /// Also returns the first vertex that is refused.
    fn up_to(view: View<'a, TURNED, FORWARD>, extremes: &'a Extremes, mut limit: Coord) -> (Self, Option<u32>) {
        let count = extremes.points.len();
        let (owners, passed) = (vec![0; 2 * count], vec![0; count.div_ceil(64)]);
        let mut sweep = Self { view, extremes, fronts: Status::new(), owners, passed };
        let mut order = order::sorted::<TURNED>(&extremes.points, |p| View::<TURNED, FORWARD>::is_before(p, limit));
        if !FORWARD {
            order.reverse();
        }
        let (mut latest, mut refused) = (Coord { x: f64::NAN, y: 0.0 }, None);
        for k in order {
            let (v, p) = (extremes.vertices[k as usize], extremes.points[k as usize]);
            let visited = if p == latest {
                Err(Refused(v))
            } else if k.is_multiple_of(2) == (extremes.starts_lowest == FORWARD) {
                sweep.begin(k, v, p)
            } else {
                sweep.finish(k, v, p)
            };
            if let Err(Refused(v)) = visited {
                (refused, limit) = (Some(v), view.at(v));
                break;
            }
            sweep.passed[k as usize / 64] |= 1 << (k % 64);
            latest = p;
        }
        // A front that lags may hide an earlier fault.
        let mut handle = sweep.fronts.first();
        while handle != NONE {
            let inside = view.advance(&mut sweep.fronts[handle], limit);
            for Refused(v) in [inside.err(), sweep.check_gap(handle, limit).err()].into_iter().flatten() {
                if View::<TURNED, FORWARD>::is_before(view.at(v), limit) {
                    (refused, limit) = (Some(v), view.at(v));
                }
            }
            handle = sweep.fronts.neighbour(handle, UPPER);
        }
        (sweep, refused)
    }

    /// Checks the gap above a front as far as `limit`, if there is such a front and another above it.
    #[inline(always)]
    fn check_gap(&mut self, front: u32, limit: Coord) -> Result<(), Refused> {
        let has_gap = front != NONE && self.fronts.neighbour(front, UPPER) != NONE;
        if has_gap { self.view.advance_gap(&mut self.fronts[front], limit) } else { Ok(()) }
    }

    /// Makes `edge` the one on `side` of a front, and leaves word of that at the extreme vertex that it leads to.
    #[inline(always)]
    fn attach(&mut self, front: u32, side: usize, (edge, end): (Edge, u32)) {
        (self.fronts[front].edges[side], self.fronts[front].ends[side]) = (edge, end);
        self.owners[end as usize] = front * 2 + side as u32;
    }

    /// Two edges end at extreme vertex number `k`, which is `v` at `p`: a front closes, or two merge.
    fn finish(&mut self, k: u32, v: u32, p: Coord) -> Result<(), Refused> {
        let view = self.view;
        let [first, second] = [0, 1].map(|which| self.owners[2 * k as usize + which]);
        let [below, above] =
            if first as usize % 2 == UPPER { [first / 2, second / 2] } else { [second / 2, first / 2] };
        let require = |is_sound: bool| if is_sound { Ok(()) } else { Err(Refused(v)) };
        require(first % 2 != second % 2)?;
        view.advance(&mut self.fronts[below], p)?;
        self.check_gap(below, p)?;
        let low = self.fronts[below];
        if below == above {
            let [under, over] = [LOWER, UPPER].map(|side| self.fronts.neighbour(below, side));
            self.check_gap(under, p)?;
            require(over == NONE || view.within(low.gap[UPPER], UPPER, p))?;
            if under != NONE {
                require(view.within(self.fronts[under].gap[LOWER], LOWER, p))?;
                self.fronts[under].gap[UPPER] = low.gap[UPPER];
            }
            view.cut_all(low.tip, low.edges[LOWER], LOWER, v);
        } else {
            require(self.fronts.neighbour(below, UPPER) == above)?;
            view.advance(&mut self.fronts[above], p)?;
            let high = self.fronts[above];
            require(view.within(low.edges[LOWER], LOWER, p) && view.within(high.edges[UPPER], UPPER, p))?;
            view.cut_all(high.tip, high.edges[LOWER], LOWER, v);
            view.cut_ears(low.tip, low.edges[LOWER], LOWER, v);
            view.cut_ears(high.tip, high.edges[UPPER], UPPER, v);
            (self.fronts[below].tip, self.fronts[below].gap) = (v, high.gap);
            self.attach(below, UPPER, (high.edges[UPPER], high.ends[UPPER]));
        }
        view.cut_all(low.tip, low.edges[UPPER], UPPER, v);
        self.fronts.remove(above);
        Ok(())
    }

    /// The front at which the ring last crossed the sweep line, if that is shortly before extreme vertex `k`. It is
    /// mostly next to it on the line too, which saves a search through a large tree.
    #[inline(always)]
    fn front_before(&self, k: u32) -> Option<u32> {
        if self.fronts.len() < MANY_FRONTS {
            return None;
        }
        let word = k as usize / 64;
        let earlier = (word.saturating_sub(16)..word).rev().map(|word| (word, self.passed[word]));
        let own = (word, self.passed[word] & ((1 << (k % 64)) - 1));
        let (word, bits) = [own].into_iter().chain(earlier).find(|it| it.1 != 0)?;
        Some(self.owners[2 * (64 * word + bits.ilog2() as usize + 1)] / 2)
    }

    /// Two edges start at extreme vertex number `k`, which is `v` at `p`: a front opens, or one splits.
    fn begin(&mut self, k: u32, v: u32, p: Coord) -> Result<(), Refused> {
        let (view, last) = (self.view, self.extremes.points.len() as u32 - 1);
        let [previous, next] = view.around(v);
        let back = (Edge { from: v, to: previous }, 2 * if k == 0 { last } else { k - 1 } + 1);
        let forth = (Edge { from: v, to: next }, 2 * if k == last { 0 } else { k + 1 });
        let turn = orient(p, view.at(previous), view.at(next));
        let (low, high) = if turn < 0.0 { (forth, back) } else { (back, forth) };
        let mut refused = (turn == 0.0).then_some(Refused(v));
        let mut way = |front: &mut Front| {
            let advanced = view.advance(front, p);
            let [over_lower, over_upper] = front.edges.map(|edge| orient(view.at(edge.from), view.at(edge.to), p));
            if advanced.is_err() || over_lower == 0.0 || over_upper == 0.0 {
                refused = Some(Refused(v));
            }
            ((over_lower < 0.0) | (over_upper > 0.0)).then_some(usize::from(over_lower >= 0.0))
        };
        let near = self.front_before(k).and_then(|start| self.fronts.search_near(start, &mut way));
        let (found, side) = near.unwrap_or_else(|| self.fronts.search(way));
        refused.map_or(Ok(()), Err)?;

        let wedge = [low.0, high.0];
        let mut front = Front { edges: wedge, tip: v, gap: wedge, ends: [0; 2] };
        let sides = match side {
            _ if found == NONE => [low, high],
            // The search has brought both neighbours up to here.
            Some(side) => {
                let beyond = self.fronts.neighbour(found, side);
                let (under, over) = if side == UPPER { (found, beyond) } else { (beyond, found) };
                self.check_gap(under, p)?;
                if under != NONE {
                    self.fronts[under].gap = [self.fronts[under].edges[UPPER], low.0];
                }
                if over != NONE {
                    front.gap = [high.0, self.fronts[over].edges[LOWER]];
                }
                [low, high]
            }
            None => {
                let old = self.fronts[found];
                view.cut_ears(old.tip, old.edges[LOWER], LOWER, v);
                view.cut_ears(old.tip, old.edges[UPPER], UPPER, v);
                (self.fronts[found].tip, self.fronts[found].gap, front.gap) = (v, wedge, old.gap);
                self.attach(found, UPPER, low);
                [high, (old.edges[UPPER], old.ends[UPPER])]
            }
        };
        let new = self.fronts.insert(found, side.unwrap_or(UPPER), front);
        self.attach(new, LOWER, sides[LOWER]);
        self.attach(new, UPPER, sides[UPPER]);
        Ok(())
    }

    /// Two edges that really meet, when `v` is refused next. They are neighbours on the sweep line, or one is at `v`.
    #[cold]
    fn fault(&self, v: u32) -> Fault {
        let (at, around) = (|v: u32| self.view.at(v), |v: u32| self.view.around(v));
        let name = |e: Edge| if around(e.from)[1] == e.to { e.from } else { e.to };
        let ends = |edge: u32| [at(edge), at(around(edge)[1])];
        let [previous, next] = around(v);
        let active: Vec<u32> = self.fronts.iter().flat_map(|front| front.edges.map(name)).collect();
        let at_v = active.iter().flat_map(|&edge| [[edge, previous], [edge, v]]);
        let neighbours = active.windows(2).map(|pair| [pair[0], pair[1]]);
        let twins = (0..self.view.ring.len() as u32).filter(|&w| at(w) == at(v)).map(|w| [w, v]);
        (at_v.chain(neighbours).chain(twins))
            .filter(|&[e, f]| e != f && !around(e).contains(&f))
            .find_map(|[e, f]| {
                let (place, crossing) = meeting(ends(e), ends(f))?;
                Some(Fault { edges: [e as usize, f as usize], place, crossing })
            })
            // What is left is an edge that runs back over its neighbour.
            .unwrap_or_else(|| {
                let folds = |w: u32| {
                    let [p, q] = around(w).map(at);
                    orient(p, at(w), q) == 0.0 && precedes(p, at(w)) == precedes(q, at(w))
                };
                let tip = [v, previous, next].into_iter().find(|&w| folds(w)).unwrap_or(v);
                Fault { edges: [around(tip)[0] as usize, tip as usize], place: at(tip), crossing: false }
            })
    }
}
