//! The feet of the axis, so densely that both move evenly from each pair to the next.

use std::array::from_fn;

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{foot, higher, lerp, lower, norm};

use super::necks::necks;
use super::{Rung, SAME};
use crate::medial::{Bank, MedialAxis, Node};
use crate::tie::exceeds;
use crate::walk::both;

/// A long edge of the axis is halved while a curve beside it is longer than its chord by this part of the radius. The
/// extra length may all be in one place, and sections would lean by that much.
const SLACK: f64 = 0.02;

/// Rungs that are gathered, at the least, before those up to a pin are handed on.
const GATHERED: usize = 256;

/// Hands on the rungs from each pin to the next, from the starts of the curves to their ends. Neither foot goes back.
pub(super) fn between_pins(axis: &MedialAxis, banks: &[Bank<'_>; 2], mut each: impl FnMut(&[Rung])) {
    let (mut rungs, mut enough) = (Vec::with_capacity(axis.nodes.len().min(GATHERED) + 16), GATHERED);
    let mut block = Vec::with_capacity(rungs.capacity());
    // The last few stay, since the next may be the same as one of them.
    let mut hand_on = |rungs: &mut Vec<Rung>, stay: usize| {
        put_in_order(rungs, banks[0].rounding);
        let mut from = 0;
        for to in (1..rungs.len().saturating_sub(stay)).filter(|&k| rungs[k].is_pinned) {
            with_waits(&rungs[from..=to], &mut block);
            each(&block);
            from = to;
        }
        rungs.drain(..from);
    };
    let corner = |end: usize| {
        let Node { station, radius, .. } = *axis.end(end);
        Rung { at: both(|side| end as f64 * banks[side].curve.length()), station, radius, is_pinned: true }
    };
    let mut last = Feet::of(banks, axis.end(0));
    rungs.push(corner(0));
    rungs.push(last.rung);
    let (mut ahead, mut pins) = (Vec::new(), Vec::new());
    for next in 1..axis.nodes.len() {
        let end = Feet::of(banks, &axis.nodes[next]);
        necks(axis, banks, next, [&last, &end], &mut pins);
        ahead.push(end);
        while let Some(&feet) = ahead.last() {
            if let Some(middle) = last.halfway_to(&feet, axis, banks, next) {
                ahead.push(middle);
                continue;
            }
            let is_due =
                |pin: &mut Rung| pin.at[0] + pin.at[1] <= feet.rung.at[0] + feet.rung.at[1] || ahead.len() == 1;
            while let Some(pin) = pins.pop_if(is_due) {
                rungs.push(pin);
            }
            rungs.push(feet.rung);
            last = feet;
            ahead.pop();
        }
        if rungs.len() >= enough {
            hand_on(&mut rungs, 1);
            enough = GATHERED + 2 * rungs.len();
        }
    }
    rungs.push(corner(1));
    hand_on(&mut rungs, 0);
}

/// Mends feet that go back, and joins rungs that are the same, in a way that is the same from both ends.
fn put_in_order(rungs: &mut Vec<Rung>, rounding: f64) {
    if !rungs.is_sorted_by(|p, q| (p.at[0] <= q.at[0]) & (p.at[1] <= q.at[1]) & (p.station <= q.station)) {
        let values = |rung: &Rung| [rung.at[0], rung.at[1], rung.station];
        let (mut lows, mut high) = (Vec::from_iter(rungs.iter().map(values)), [0.0_f64; 3]);
        for k in (1..lows.len()).rev() {
            lows[k - 1] = from_fn(|value| lower(lows[k - 1][value], lows[k][value]));
        }
        for (rung, low) in rungs.iter_mut().zip(lows) {
            high = from_fn(|value| higher(high[value], values(rung)[value]));
            [rung.at[0], rung.at[1], rung.station] = from_fn(|value| 0.5 * (low[value] + high[value]));
        }
    }
    rungs.dedup_by(|q, p| {
        let is_same = (q.at[0] - p.at[0]) + (q.at[1] - p.at[1]) + (q.station - p.station) <= SAME * p.radius + rounding;
        *p = if is_same && q.is_pinned { *q } else { *p };
        is_same
    });
}

/// Where one foot jumps over a bay between two rungs, the other waits for it halfway.
fn with_waits(rungs: &[Rung], all: &mut Vec<Rung>) {
    all.clear();
    all.push(rungs[0]);
    for [p, q] in rungs.array_windows() {
        let (ways, radius) = (both(|side| q.at[side] - p.at[side]), p.radius.midpoint(q.radius));
        let side = usize::from(ways[1] > ways[0]);
        let jump = ways[side] - ways[1 - side] - radius;
        if jump > 0.0 && exceeds(radius, q.station - p.station) {
            all.extend([-0.5, 0.5].map(|part| {
                let mut at = both(|side| p.at[side].midpoint(q.at[side]));
                at[side] += part * jump;
                Rung { at, station: p.station.midpoint(q.station), radius, is_pinned: false }
            }));
        }
        all.push(*q);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Feet {
    pub at: [Position; 2],
    pub points: [Coord; 2],
    pub rung: Rung,
}

impl Feet {
    fn new(banks: &[Bank<'_>; 2], at: [Position; 2], station: f64, radius: f64) -> Self {
        Self {
            at,
            points: both(|side| banks[side].curve.point_at(at[side])),
            rung: Rung { at: both(|side| banks[side].curve.station(at[side])), station, radius, is_pinned: false },
        }
    }

    fn of(banks: &[Bank<'_>; 2], node: &Node) -> Self {
        let at = both(|side| {
            let (k, points) = (node.feet[side] as usize / 2, banks[side].curve.points());
            let fraction = || foot(node.centre - points[k], points[k + 1] - points[k]).fraction;
            if node.feet[side].is_multiple_of(2) { Position::vertex(k) } else { Position::new(k, fraction()) }
        });
        Self::new(banks, at, node.station, node.radius)
    }

    /// The feet halfway to others on the edge that leads to node `next`, if they are needed.
    fn halfway_to(&self, other: &Self, axis: &MedialAxis, banks: &[Bank<'_>; 2], next: usize) -> Option<Self> {
        let (p, q) = (&self.rung, &other.rung);
        let radius = p.radius.max(q.radius) + banks[0].rounding;
        let is_slack = |side: usize| {
            let chord = other.points[side] - self.points[side];
            q.at[side] - p.at[side] - norm(chord)
                > SLACK * radius + 16.0 * f64::EPSILON * q.at[side] + banks[0].rounding
        };
        let station = p.station.midpoint(q.station);
        if !exceeds(q.station - p.station, radius)
            || station == p.station
            || station == q.station
            || !(0..2).any(is_slack)
        {
            return None;
        }
        let (from, to) = (&axis.nodes[next - 1], &axis.nodes[next]);
        let centre = lerp(from.centre, to.centre, (station - from.station) / (to.station - from.station));
        let touches = both(|side| banks[side].touch(centre, banks[side].edges(self.at[side], other.at[side])));
        let at = both(|side| touches[side].foot.position.min(other.at[side]).max(self.at[side]));
        Some(Self::new(banks, at, station, touches[0].distance.min(touches[1].distance).min(radius)))
    }
}
