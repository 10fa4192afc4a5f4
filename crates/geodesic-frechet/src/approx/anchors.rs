//! The approximate decision for far points (`lem:far_points_decider`).
//!
//! A leash that crosses the separator between two anchors is *snapped*: rerouted through the first, which makes it
//! longer by at most twice their gap. Snapped to one anchor, the two curves are separated one-dimensional curves.
//! The leashes through the next anchor form a falling chain in the diagram, which every matching crosses at one of a
//! few candidates. Reachability goes from chain to chain.

use std::ops::RangeInclusive;

use geodesic_poly::{Anchor, Leashes, Position, Separator, Side};
use sep1d_frechet::FreeSpace;

use super::bounds::Thresholds;
use super::stops::{Leg, Stops};
use crate::Step;

/// The last anchor is this many spacings from the separator's end. It is irrational, to keep anchors off vertices.
const LAST_GAP: f64 = std::f64::consts::SQRT_2 / 1.5;

/// Places on an edge that are closer than about this share of δ are made one. Otherwise rounding could turn a path that
/// goes straight up through two chains into one that goes back.
const GRAIN: f64 = 1e-9;

/// A leash runs along the separator if the next anchor lengthens it by at most this share of the gap, which rounding can.
const ALONG: f64 = 1e-6;

/// A gap between anchors that is too wide is split into this many.
const PARTS: usize = 3;

/// A far slab with its entrance and its separator.
pub(super) struct Pocket<'a> {
    leashes: &'a Leashes,
    separator: Separator<'a>,
    entrance: Step,
    top: Position,
    thresholds: Thresholds,
    /// The anchors are numbered from 1 to this. With all of them, snapping stays between the thresholds.
    count: usize,
    spacing: f64,
}

/// The corners of a way through a far slab, from its entrance to an exit.
pub(super) type Passage = Vec<Step>;

/// What a propagation does about the detours that gaps between its anchors cause.
#[derive(Clone, Copy)]
enum Gaps {
    /// Snapped leashes are within the upper threshold, so a way that it finds is too.
    Ignored,
    /// They may exceed the lower threshold by their detour, so it finds a way if there is one within that.
    AllowedFor,
}

impl<'a> Pocket<'a> {
    pub fn new(
        leashes: &'a Leashes,
        entrance: Position,
        rows: RangeInclusive<Position>,
        thresholds: Thresholds,
    ) -> Self {
        let (entrance, top) = ((entrance, *rows.start()), *rows.end());
        let separator = leashes.separator(Side::B, rows);
        let count = (2.0 * separator.length() / (thresholds.upper - thresholds.lower) - LAST_GAP).ceil().max(1.0);
        let spacing = separator.length() / (count + LAST_GAP);
        Self { leashes, separator, entrance, top, thresholds, count: count as usize, spacing }
    }

    /// A route within the upper threshold to one of `exits`, or a proof that none is within the lower.
    ///
    /// Few anchors come first. With any number, a route that is found is real, and so is a failure that has allowed
    /// for their gaps. While neither is had, anchors are added where the first failed and where the second needed its
    /// allowance. Once that has cost as much as all the anchors would, all are used, and then the two are the same.
    pub fn decide(&self, exits: &[Position], placed: &mut usize) -> Option<Passage> {
        let Thresholds { lower, upper } = self.thresholds;
        let (mut anchors, mut spent) = (vec![self.count.div_ceil(2)], 0);
        loop {
            let stuck = match self.propagate(exits, &anchors, Gaps::Ignored, placed) {
                Ok(legs) => return Some(legs.into_iter().flat_map(|leg| self.walk(leg).0).collect()),
                Err(_) if anchors.len() == self.count => return None,
                Err(stuck) => stuck,
            };
            let mut coarse: Vec<usize> = (stuck.saturating_sub(1)..anchors.len().min(stuck + 2)).collect();
            // An allowance as long as the leash would refuse nothing.
            if (0..anchors.len()).any(|k| self.detour(&anchors, k) < lower / 2.0) {
                let legs = self.propagate(exits, &anchors, Gaps::AllowedFor, placed).ok()?;
                let walks: Vec<_> = legs.iter().map(|&leg| self.walk(leg)).collect();
                if walks.iter().all(|walk| walk.1 <= upper) {
                    return Some(walks.into_iter().flat_map(|walk| walk.0).collect());
                }
                let too_long = legs.iter().zip(walks).filter(|(_, walk)| walk.1 > upper);
                coarse.extend(too_long.map(|(leg, _)| anchors.partition_point(|&anchor| anchor < leg.anchor)));
            }
            let split = |[from, to]: [usize; 2]| (1..PARTS).map(move |part| from + (to - from) * part / PARTS);
            let more: Vec<usize> = coarse.into_iter().flat_map(|k| self.gaps(&anchors, k)).flat_map(split).collect();
            anchors.extend(more.into_iter().filter(|&anchor| anchor > 0));
            anchors.sort_unstable();
            anchors.dedup();
            spent += 2 * anchors.len();
            if spent > self.count {
                anchors = (1..=self.count).collect();
            }
        }
    }

    /// The most that snapping to `anchors[k]` adds to a leash.
    fn detour(&self, anchors: &[usize], k: usize) -> f64 {
        let [before, after] = self.gaps(anchors, k).map(|[from, to]| to - from);
        2.0 * before.max(after) as f64 * self.spacing
    }

    /// The parts of the separator whose leashes are snapped to `anchors[k]`: the one before it, and the one after.
    ///
    /// Only the first anchor takes leashes before it, so that none has to be at an end of the separator.
    fn gaps(&self, anchors: &[usize], k: usize) -> [[usize; 2]; 2] {
        let next = anchors.get(k + 1).copied().unwrap_or(self.count + 1);
        [[if k == 0 { 0 } else { anchors[k] }, anchors[k]], [anchors[k], next]]
    }

    fn anchor(&self, number: usize, from: Step, to: Step) -> Anchor<'a> {
        self.separator.anchor(number as f64 * self.spacing, from.0..=to.0, from.1..=to.1)
    }

    /// The way to the leftmost exit that snapped leashes reach, or the index of the anchor with which they get stuck.
    fn propagate(
        &self,
        exits: &[Position],
        anchors: &[usize],
        gaps: Gaps,
        placed: &mut usize,
    ) -> Result<Vec<Leg>, usize> {
        let (Thresholds { lower, upper }, corner) = (self.thresholds, (exits[exits.len() - 1], self.top));
        let mut place = |number: usize, from: Step| {
            *placed += 1;
            self.anchor(number, from, corner)
        };
        let mut stops = Stops::new(self.entrance);
        let (mut anchor, mut k) = (place(anchors[0], self.entrance), 0);
        loop {
            // The leashes of a chain run through its anchor, so they make no detour.
            let (limit, on_chain) = match gaps {
                Gaps::Ignored => (upper, upper),
                Gaps::AllowedFor => (upper.max(lower + self.detour(anchors, k)), lower),
            };
            let starts = stops.front();
            let low = starts.iter().copied().reduce(|p, q| (p.0.min(q.0), p.1.min(q.1))).ok_or_else(|| k - 1)?;
            let Some(next) = anchors.get(k + 1).map(|&next| place(next, low)) else {
                let ends: Vec<Step> = exits.iter().map(|&exit| (exit, self.top)).collect();
                let &(end, start) = reach(&anchor, &starts, &ends, limit).first().ok_or(k)?;
                return Ok(stops.legs_to(end, start, anchors[k]));
            };
            let reached = reach(&anchor, &starts, &self.candidates(&next, low, corner, on_chain), limit);

            // A leash along the separator runs through both anchors, and may be past the chain that was chosen.
            let noise = ALONG * (anchors[k + 1] - anchors[k]) as f64 * self.spacing + 4.0 * GRAIN * lower;
            stops.advance(reached, anchors[k], |point| snapped(&next, point) <= snapped(&anchor, point) + noise);
            (anchor, k) = (next, k + 1);
        }
    }

    /// The paper's set S for an anchor, without the points that are not free (`lem:restricted_matching`).
    fn candidates(&self, anchor: &Anchor, low: Step, high: Step, limit: f64) -> Vec<Step> {
        let mut chain = anchor.leashes_through();
        for (a, b) in &mut chain {
            (*a, *b) = (self.grained(Side::A, *a).clamp(low.0, high.0), self.grained(Side::B, *b).clamp(low.1, high.1));
        }
        chain.dedup();
        chain.retain(|&point| snapped(anchor, point) <= limit);
        chain
    }

    fn grained(&self, side: Side, place: Position) -> Position {
        if place.is_vertex() {
            return place;
        }
        let ends = &self.leashes.curve(side).points()[place.index()..];
        let length = (ends[1].x - ends[0].x).abs() + (ends[1].y - ends[0].y).abs();
        let grains = ((length / (GRAIN * self.thresholds.lower)).min(1e18) as u64).next_power_of_two() as f64;
        Position::new(place.index(), (place.fraction() * grains).round() / grains)
    }

    /// The best matching of a leg's snapped curves (`thm:computing_Frechet_matching`), and a bound on its leashes.
    fn walk(&self, Leg { from, to, anchor }: Leg) -> (Passage, f64) {
        let one_edge = |from: Position, to| to <= Position::vertex(from.index() + 1);
        if one_edge(from.0, to.0) && one_edge(from.1, to.1) {
            // The distance is convex in a cell.
            return (vec![from, to], self.leashes.length(from.0, from.1).max(self.leashes.length(to.0, to.1)));
        }
        let anchor = self.anchor(anchor, from, to);
        let [a, b] = [Side::A, Side::B].map(|side| anchor.turns(side));
        let flat = |side| anchor.turns(side).iter().map(|&turn| anchor.distance(side, turn)).collect::<Vec<_>>();
        let matching = sep1d_frechet::matching(&flat(Side::A), &flat(Side::B)).expect(WELL_FORMED);
        (matching.corners.iter().map(|&(i, j)| (a[i], b[j])).collect(), matching.distance)
    }
}

/// The `ends` that are reached with leashes snapped to `anchor`, in order, each with a start that reaches it.
fn reach(anchor: &Anchor, starts: &[Step], ends: &[Step], limit: f64) -> Vec<(Step, usize)> {
    if ends.is_empty() {
        return Vec::new();
    }
    let points = || starts.iter().chain(ends);
    let (a, columns) = flatten(anchor, Side::A, points().map(|point| point.0).collect());
    let (b, rows) = flatten(anchor, Side::B, points().map(|point| point.1).collect());
    let vertices: Vec<_> = columns.into_iter().zip(rows).collect();
    let (from, to) = vertices.split_at(starts.len());
    let reach = FreeSpace::new(&a, &b, limit).and_then(|space| space.propagate(from, to)).expect(WELL_FORMED);
    ends.iter().enumerate().filter_map(|(k, &end)| Some((end, reach.source(k)?))).collect()
}

const WELL_FORMED: &str = "distances are finite, and the points are vertices";

fn snapped(anchor: &Anchor, (a, b): Step) -> f64 {
    anchor.distance(Side::A, a) + anchor.distance(Side::B, b)
}

/// One curve as distances to the anchor, from the first to the last of `places`, and the vertex that each became.
fn flatten(anchor: &Anchor, side: Side, places: Vec<Position>) -> (Vec<f64>, Vec<usize>) {
    let mut order: Vec<usize> = (0..places.len()).collect();
    order.sort_by_key(|&k| places[k]);
    let mut turns = anchor.turns(side).iter().skip_while(|&&turn| turn <= places[order[0]]).peekable();
    let (mut distances, mut vertices) =
        (Vec::with_capacity(places.len() + anchor.turns(side).len()), vec![0; places.len()]);
    for same in order.chunk_by(|&i, &j| places[i] == places[j]) {
        let place = places[same[0]];
        while let Some(&turn) = turns.next_if(|&&turn| turn <= place) {
            distances.extend((turn < place).then(|| anchor.distance(side, turn)));
        }
        same.iter().for_each(|&k| vertices[k] = distances.len());
        distances.push(anchor.distance(side, place));
    }
    (distances, vertices)
}

#[cfg(test)]
mod tests;
