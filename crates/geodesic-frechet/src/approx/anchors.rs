//! The approximate decision for far points (`lem:far_points_decider`).
//!
//! A leash that crosses the separator between two anchors is *snapped*: rerouted through the first, which makes it
//! longer by at most twice their spacing. Snapped to one anchor, the two curves are separated one-dimensional curves.
//! The leashes through the next anchor form a falling chain in the diagram, which every matching crosses at one of a
//! few candidates. Reachability goes from chain to chain.

use std::ops::RangeInclusive;

use geodesic_poly::{Anchor, Leashes, Position, Separator, Side};
use sep1d_frechet::FreeSpace;

use super::Point;
use super::decider::Thresholds;

/// The last anchor is this many spacings from the separator's end. It is irrational, to keep anchors off vertices.
const LAST_GAP: f64 = std::f64::consts::SQRT_2 / 1.5;

/// Places on an edge that are closer than about this share of δ are made one. Otherwise rounding could turn a path that
/// goes straight up through two chains into one that goes back.
const GRAIN: f64 = 1e-9;

/// A far slab with its entrance and its separator.
pub(super) struct Pocket<'a> {
    leashes: &'a Leashes,
    separator: Separator<'a>,
    entrance: Point,
    top: Position,
    thresholds: Thresholds,
}

/// A way through a far slab, from its entrance to an exit.
pub(super) struct Route {
    stops: Vec<Stop>,
}

/// A reached point, with the way there from an earlier one.
#[derive(Clone, Copy)]
struct Stop {
    at: Point,
    previous: usize,
    /// Where on the separator the leashes were snapped in between.
    anchor: f64,
}

impl<'a> Pocket<'a> {
    pub fn new(
        leashes: &'a Leashes,
        entrance: Position,
        rows: RangeInclusive<Position>,
        thresholds: Thresholds,
    ) -> Self {
        let (entrance, top) = ((entrance, *rows.start()), *rows.end());
        Self { leashes, separator: leashes.separator(Side::B, rows), entrance, top, thresholds }
    }

    /// A route within the upper threshold to one of `exits`, or a proof that none is within the lower.
    ///
    /// Few anchors come first. With any number, a route that is found is real, and so is a failure that has allowed
    /// for their spacing. The full number makes these two thresholds meet.
    pub fn decide(&self, exits: &[Position], anchors: &mut usize) -> Option<Route> {
        let Thresholds { lower, upper } = self.thresholds;
        let full = (2.0 * self.separator.length() / (upper - lower) - LAST_GAP).ceil().max(1.0) as usize;
        for count in std::iter::successors(Some(1), |count| Some(4 * count)).take_while(|count| 3 * count < full) {
            if let Some(route) = self.propagate(exits, count, upper, anchors) {
                return Some(route);
            }
            let allowance = 2.0 * self.spacing(count);
            if allowance < lower / 4.0 {
                self.propagate(exits, count, lower + allowance, anchors)?;
            }
        }
        self.propagate(exits, full, upper, anchors)
    }

    fn spacing(&self, count: usize) -> f64 {
        self.separator.length() / (count as f64 + LAST_GAP)
    }

    /// The route to the leftmost exit that snapped leashes of at most `limit` reach, through `count` anchors.
    ///
    /// The first anchor also takes the leashes before it, so that none has to be at an end of the separator.
    fn propagate(&self, exits: &[Position], count: usize, limit: f64, anchors: &mut usize) -> Option<Route> {
        let (spacing, corner) = (self.spacing(count), (*exits.last()?, self.top));
        let mut place = |k: usize, from: Point| {
            *anchors += 1;
            self.separator.anchor(k as f64 * spacing, from.0..=corner.0, from.1..=corner.1)
        };
        let mut stops = vec![Stop { at: self.entrance, previous: 0, anchor: 0.0 }];
        let (mut front, mut kept) = (vec![0], 1);
        let mut anchor = place(1, self.entrance);
        for k in 1..=count {
            let starts: Vec<Point> = front.iter().map(|&stop| stops[stop].at).collect();
            let low = starts.iter().copied().reduce(|p, q| (p.0.min(q.0), p.1.min(q.1)))?;
            let next = (k < count).then(|| place(k + 1, low));
            let ends: Vec<Point> = match &next {
                Some(next) => self.candidates(next, low, corner, limit),
                None => exits.iter().map(|&exit| (exit, self.top)).collect(),
            };
            let reached = stops.len();
            for (end, start) in self.reach(&anchor, &starts, &ends, limit) {
                stops.push(Stop { at: ends[end], previous: front[start], anchor: k as f64 * spacing });
            }
            let Some(next) = next else { return (stops.len() > reached).then(|| Route::to(reached, &stops)) };

            // A leash along the separator runs through both anchors, and may be past the chain that was chosen.
            let noise = 1e-6 * spacing + 4.0 * GRAIN * self.thresholds.lower;
            front.retain(|&stop| snapped(&next, stops[stop].at) <= snapped(&anchor, stops[stop].at) + noise);
            front.extend(reached..stops.len());
            front.sort_by_key(|&stop| (stops[stop].at.0, std::cmp::Reverse(stops[stop].at.1)));
            front.dedup_by_key(|stop| stops[*stop].at);
            if stops.len() > 4 * kept + 1024 {
                forget_dead_ends(&mut stops, &mut front);
                kept = stops.len();
            }
            anchor = next;
        }
        None
    }

    /// The paper's set S for an anchor, without the points that are not free (`lem:restricted_matching`).
    fn candidates(&self, anchor: &Anchor, low: Point, high: Point, limit: f64) -> Vec<Point> {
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

    /// Each end that is reached with leashes snapped to `anchor`, in order, with a start that reaches it.
    fn reach(&self, anchor: &Anchor, starts: &[Point], ends: &[Point], limit: f64) -> Vec<(usize, usize)> {
        if ends.is_empty() {
            return Vec::new();
        }
        let points = || starts.iter().chain(ends);
        let (a, columns) = flatten(anchor, Side::A, points().map(|point| point.0).collect());
        let (b, rows) = flatten(anchor, Side::B, points().map(|point| point.1).collect());
        let vertices: Vec<_> = columns.into_iter().zip(rows).collect();
        let (starts, ends) = vertices.split_at(starts.len());
        let reach = FreeSpace::new(&a, &b, limit).and_then(|space| space.propagate(starts, ends)).expect(WELL_FORMED);
        (0..ends.len()).filter_map(|end| Some((end, reach.source(end)?))).collect()
    }
}

const WELL_FORMED: &str = "distances are finite, and the points are vertices";

fn snapped(anchor: &Anchor, (a, b): Point) -> f64 {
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

/// Drops the stops that lead to nothing in `front`, so that memory does not grow with the number of anchors.
fn forget_dead_ends(stops: &mut Vec<Stop>, front: &mut [usize]) {
    let mut alive = vec![false; stops.len()];
    front.iter().for_each(|&stop| alive[stop] = true);
    for stop in (1..stops.len()).rev() {
        alive[stops[stop].previous] |= alive[stop];
    }
    let (mut moved_to, mut count) = (vec![0; stops.len()], 0);
    for stop in (0..stops.len()).filter(|&stop| alive[stop]) {
        moved_to[stop] = count;
        stops[count] = Stop { previous: moved_to[stops[stop].previous], ..stops[stop] };
        count += 1;
    }
    stops.truncate(count);
    front.iter_mut().for_each(|stop| *stop = moved_to[*stop]);
}

impl Route {
    fn to(last: usize, stops: &[Stop]) -> Self {
        let back = std::iter::successors(Some(last), |&stop| (stop > 0).then(|| stops[stop].previous));
        let mut stops: Vec<Stop> = back.map(|stop| stops[stop]).collect();
        stops.reverse();
        Self { stops }
    }

    /// Where it leaves the slab.
    pub fn exit(&self) -> Position {
        self.stops[self.stops.len() - 1].at.0
    }

    /// Appends its corners. Between two stops it is the best matching of the snapped curves
    /// (`thm:computing_Frechet_matching`), unless a straight line is free for sure.
    pub fn extend(&self, leashes: &Leashes, path: &mut Vec<Point>) {
        let separator = leashes.separator(Side::B, self.stops[0].at.1..=self.stops[self.stops.len() - 1].at.1);
        for leg in self.stops.windows(2) {
            let (from, to) = (leg[0].at, leg[1].at);
            let one_edge = |from: Position, to| to <= Position::vertex(from.index() + 1);
            if from.0 != to.0 && from.1 != to.1 && !(one_edge(from.0, to.0) && one_edge(from.1, to.1)) {
                let anchor = separator.anchor(leg[1].anchor, from.0..=to.0, from.1..=to.1);
                let [a, b] = [Side::A, Side::B].map(|side| anchor.turns(side));
                let flat =
                    |side| anchor.turns(side).iter().map(|&turn| anchor.distance(side, turn)).collect::<Vec<_>>();
                let matching = sep1d_frechet::matching(&flat(Side::A), &flat(Side::B)).expect(WELL_FORMED);
                path.extend(matching.corners.iter().map(|&(i, j)| (a[i], b[j])));
            }
            path.push(to);
        }
    }
}

#[cfg(test)]
mod tests;
