//! Two layers compared: their stretches are found, cut into lenses, and each lens is given to the engine.

mod chain;
mod claims;
mod cut;
mod loops;
mod matched;
mod partners;
mod rivals;
mod span;
mod step;
mod stretch;
mod wedge;

use std::sync::Arc;

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Budget, Layer, contacts};
use partners::Contacts;
pub(crate) use span::Ground;
use span::Span;
pub(crate) use step::Step;

/// A tongue is looked at in so many steps, and half of a flank is so many of them.
const TONGUE: u32 = 16;
const FLANK: usize = 4;

/// Where each point of two layers goes on the other. Its methods take the `side`, 0 or 1, of the layer to look from.
pub(crate) struct Pairing {
    /// The layers are held in an order that depends on their coordinates alone, so that swapping them changes no result.
    swapped: bool,
    spans: Vec<Span>,
    /// For each layer, the stretches of first laps that spans cover, in order.
    covers: [Vec<Cover>; 2],
    joins: Vec<Join>,
}

/// A stretch of a part that belongs to a span.
#[derive(Clone, Copy)]
pub(crate) struct Cover {
    pub part: usize,
    pub stations: [f64; 2],
    slack: f64,
    span: usize,
}

/// Two parts that run alongside for a `length`, the same way if `sign` is 1 and opposite ways if it is −1.
#[derive(Clone, Copy)]
pub(crate) struct Join {
    pub parts: [usize; 2],
    pub sign: f64,
    pub length: f64,
}

impl Pairing {
    pub fn new(mut layers: [&Layer; 2]) -> Result<Self, Error> {
        let swapped = layers[0].vertices().map(|p| p.x_y()).gt(layers[1].vertices().map(|p| p.x_y()));
        layers.swap(0, usize::from(swapped));
        let contacts = all_contacts(layers)?;
        let stretches = partners::stretches(layers, &contacts);
        let mut joins = Vec::new();
        let mut cuts = Vec::new();
        for (parts, stretch) in &stretches {
            let [start, end] = stretch.ends();
            joins.push(Join { parts: *parts, sign: stretch.runs[1].sign, length: stretch::lengths(&start, &end)[0] });
            let spans = cut::spans(stretch, contacts.get(parts).map_or(&[], Vec::as_slice));
            cuts.extend(spans.into_iter().map(|(ends, kind)| (*parts, stretch, ends, kind)));
        }
        let spans: Vec<Span> =
            cuts.into_par_iter().map(|(parts, stretch, ends, kind)| Span::new(parts, stretch, ends, kind)).collect();
        let covers = [0, 1].map(|side| covers(&spans, side, &[]));
        let mut pairing = Self { swapped, spans, covers, joins };
        pairing.mark_crossed(layers, &contacts);
        let lost = pairing.passed_tongues(layers);
        if !lost.is_empty() {
            pairing.covers = [0, 1].map(|side| self::covers(&pairing.spans, side, &lost));
        }
        Ok(pairing)
    }

    fn held(&self, side: usize) -> usize {
        side ^ usize::from(self.swapped)
    }

    /// Where a station of a part goes, unless it has no partner.
    pub fn follow(&self, side: usize, part: usize, station: f64) -> Option<Step> {
        let side = self.held(side);
        let span = &self.spans[self.spans_at(side, part, station).next()?];
        Some(span.follow(side, span.runs()[side].station(station, span.ends[0].at[side])))
    }

    /// The nearest station of a part that has a partner.
    pub fn nearest_covered(&self, side: usize, part: usize, station: f64) -> Option<f64> {
        let covers = self.covers(side);
        let after = covers.partition_point(|cover| (cover.part, cover.stations[0]) <= (part, station));
        let around = covers[after.saturating_sub(1)..].iter().take(2).filter(|cover| cover.part == part);
        let places = around.map(|cover| station.clamp(cover.stations[0], cover.stations[1]));
        places.min_by(|s, t| (s - station).abs().total_cmp(&(t - station).abs()))
    }

    /// The lenses, in order along the parts as they were drawn.
    pub fn grounds(&self, side: usize) -> Vec<Ground> {
        let side = self.held(side);
        let key = |span: &Span| {
            let (run, [from, to]) = (span.runs()[side], span.ends);
            let middle = run.line.wrap(run.sign * from.at[side].midpoint(to.at[side]));
            (span.parts[side], if run.line.reversed { -middle } else { middle })
        };
        let mut spans: Vec<&Span> = self.spans.iter().collect();
        spans.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("stations are finite"));
        spans.into_iter().filter_map(|span| span.ground(side)).collect()
    }

    pub fn covers(&self, side: usize) -> &[Cover] {
        &self.covers[self.held(side)]
    }

    pub fn joins(&self) -> impl Iterator<Item = Join> {
        self.joins.iter().map(|join| Join { parts: [0, 1].map(|side| join.parts[self.held(side)]), ..*join })
    }

    /// The spans that hold a station, but for rounding: two where they meet, the later first.
    fn spans_at(&self, side: usize, part: usize, station: f64) -> impl Iterator<Item = usize> {
        let covers = &self.covers[side];
        let after = covers.partition_point(|cover| (cover.part, cover.stations[0]) <= (part, station + cover.slack));
        let holds = move |cover: &&Cover| cover.part == part && station <= cover.stations[1] + cover.slack;
        covers[..after].iter().rev().take_while(holds).map(|cover| cover.span)
    }

    /// Marks the spans that overlap. They can only do so where lines meet out of order, or a line meets itself.
    fn mark_crossed(&mut self, layers: [&Layer; 2], contacts: &Contacts) {
        let mut places = Vec::new();
        for (&[i, j], links) in contacts {
            places.extend(links.iter().map(|link| [(0, i, link.at[0]), (1, j, link.at[1])]));
        }
        for (side, layer) in layers.iter().enumerate() {
            for (index, part) in layer.parts.iter().enumerate() {
                places.extend(part.knots.iter().map(|knot| knot.map(|station| (side, index, station))));
            }
        }
        let mut crossed = Vec::new();
        for places in places {
            let spans = |k: usize| self.spans_at(places[k].0, places[k].1, places[k].2);
            // Both places are in one span at its tips, and inside a tangle.
            let apart = !spans(0).any(|one| spans(1).any(|other| one == other));
            if apart {
                let wedges = |k: usize| {
                    let (side, _, station) = places[k];
                    spans(k).map(|index| (index, &self.spans[index])).flat_map(move |(index, span)| {
                        let at = span.runs()[side].station(station, span.ends[0].at[side]);
                        span.wedges(side, at).map(|wedge| (index, wedge))
                    })
                };
                for (one, wedge) in wedges(0) {
                    let overlaps = wedges(1).filter(|(_, w)| wedge.overlaps(*w));
                    crossed.extend(overlaps.flat_map(|(other, _)| [(one, places), (other, places)]));
                }
            }
        }
        for (index, places) in crossed {
            let (span, lines) = (&mut self.spans[index], places.map(|(side, part, _)| &layers[side].parts[part].line));
            span.crossed.push(lines[0].point_at(places[0].2));
            for line in lines {
                if !span.intruders.iter().any(|known| Arc::ptr_eq(known, line)) {
                    span.intruders.push(line.clone());
                }
            }
        }
    }

    /// The tongues that have moved sideways past themselves, each with its span. One flank then faces the other layer
    /// outside the span, and the leashes along the tongue say nothing about how far it went.
    fn passed_tongues(&self, layers: [&Layer; 2]) -> Vec<(usize, [[f64; 2]; 2])> {
        let mut lost = Vec::new();
        for (index, span) in self.spans.iter().enumerate() {
            for (side, ends) in span.tongues() {
                let (run, [from, to]) = (span.runs()[side], ends.map(|end| end[side]));
                let faces_elsewhere = |k: &u32| {
                    let station = run.line.wrap(run.sign * (from + (to - from) * f64::from(*k) / f64::from(TONGUE)));
                    let facing = layers[side].facing(span.parts[side], station, layers[1 - side]);
                    facing.is_some_and(|(part, link)| self.spans_at(1 - side, part, link.at[1]).all(|own| own != index))
                };
                if (1..TONGUE).filter(faces_elsewhere).count() >= FLANK {
                    lost.push((index, ends));
                }
            }
        }
        lost
    }
}

fn all_contacts(layers: [&Layer; 2]) -> Result<Contacts, Error> {
    let mut budget = Budget::new(layers.iter().map(|layer| layer.vertices().count()).sum());
    let mut all = Contacts::new();
    for parts in layers[0].neighbours(layers[1]) {
        let lines = [0, 1].map(|side| &*layers[side].parts[parts[side]].line);
        let links = contacts(lines, lines[0].slack.max(lines[1].slack), &mut budget)?;
        if !links.is_empty() {
            all.insert(parts, links);
        }
    }
    Ok(all)
}

/// What the spans cover of one layer, but for their `lost` stretches, which come in order of the spans.
fn covers(spans: &[Span], side: usize, lost: &[(usize, [[f64; 2]; 2])]) -> Vec<Cover> {
    let mut covers = Vec::with_capacity(spans.len());
    for (index, span) in spans.iter().enumerate() {
        let own = &lost[lost.partition_point(|one| one.0 < index)..lost.partition_point(|one| one.0 <= index)];
        let mut ends =
            Vec::from_iter(own.iter().flat_map(|one| one.1).chain(span.ends.map(|end| end.at)).map(|at| at[side]));
        ends.sort_by(f64::total_cmp);
        let (run, part) = (span.runs()[side], span.parts[side]);
        for kept in ends.chunks(2).filter(|kept| own.is_empty() || kept[1] - kept[0] > span.slack) {
            let [from, to] = run.stretch(kept[0], kept[1]);
            covers.extend(run.line.pieces(from, to).map(|stations| Cover {
                part,
                stations,
                slack: run.line.slack,
                span: index,
            }));
        }
    }
    covers.sort_by(|a, b| (a.part, a.stations).partial_cmp(&(b.part, b.stations)).expect("stations are finite"));
    covers
}
