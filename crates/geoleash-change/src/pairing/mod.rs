//! Two layers compared: their stretches are found, cut into lenses, and each lens is given to the engine.

mod chain;
mod claims;
mod cut;
mod cutoff;
mod matched;
mod partners;
mod rivals;
mod span;
mod stretch;
mod wedge;

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Budget, Layer, contacts};
use partners::Contacts;
use span::Span;
pub(crate) use span::{Ground, Step};

/// Where each point of two layers goes on the other. Its methods take the `side`, 0 or 1, of the layer to look from.
pub(crate) struct Pairing<'a> {
    /// In an order that depends on their coordinates alone, so that swapping the dates changes no result.
    layers: [&'a Layer; 2],
    swapped: bool,
    spans: Vec<Span<'a>>,
    /// For each layer, the stretches of first laps that spans cover, in order.
    covers: [Vec<Cover>; 2],
    joins: Vec<Join>,
}

/// A stretch of a part that belongs to a span.
#[derive(Clone, Copy)]
pub(crate) struct Cover {
    pub part: usize,
    pub stations: [f64; 2],
    span: usize,
}

/// Two parts that run alongside for a `length`, the same way if `sign` is 1 and opposite ways if it is −1.
#[derive(Clone, Copy)]
pub(crate) struct Join {
    pub parts: [usize; 2],
    pub sign: f64,
    pub length: f64,
}

impl<'a> Pairing<'a> {
    pub fn new(mut layers: [&'a Layer; 2]) -> Result<Self, Error> {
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
        let covers = [0, 1].map(|side| covers(&spans, side));
        let mut pairing = Self { layers, swapped, spans, covers, joins };
        pairing.mark_crossed(&contacts);
        Ok(pairing)
    }

    fn held(&self, side: usize) -> usize {
        side ^ usize::from(self.swapped)
    }

    /// Where a station of a part goes, unless it has no partner.
    pub fn follow(&self, side: usize, part: usize, station: f64) -> Option<Step> {
        let side = self.held(side);
        let span = &self.spans[self.spans_at(side, part, station).next()?];
        Some(span.follow(side, span.runs[side].station(station, span.ends[0].at[side])))
    }

    /// The lenses, in order along the parts as they were drawn.
    pub fn grounds(&self, side: usize) -> Vec<Ground> {
        let side = self.held(side);
        let key = |span: &Span| {
            let (run, [from, to]) = (span.runs[side], span.ends);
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
        let (covers, slack) = (&self.covers[side], self.layers[side].parts[part].line.slack);
        let after = covers.partition_point(|cover| (cover.part, cover.stations[0]) <= (part, station + slack));
        let holds = move |cover: &&Cover| cover.part == part && station <= cover.stations[1] + slack;
        covers[..after].iter().rev().take_while(holds).map(|cover| cover.span)
    }

    /// Marks the spans that overlap. They can only do so where lines meet out of order, or a line meets itself.
    fn mark_crossed(&mut self, contacts: &Contacts) {
        let mut places = Vec::new();
        for (&[i, j], links) in contacts {
            places.extend(links.iter().map(|link| [(0, i, link.at[0]), (1, j, link.at[1])]));
        }
        for (side, layer) in self.layers.iter().enumerate() {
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
                        let at = span.runs[side].station(station, span.ends[0].at[side]);
                        span.wedges(side, at).map(|wedge| (index, wedge))
                    })
                };
                for (one, wedge) in wedges(0) {
                    crossed.extend(wedges(1).filter(|(_, w)| wedge.overlaps(*w)).flat_map(|(other, _)| [one, other]));
                }
            }
        }
        for span in crossed {
            self.spans[span].crossed = true;
        }
    }
}

fn all_contacts(layers: [&Layer; 2]) -> Result<Contacts, Error> {
    let mut budget = Budget::new(layers.iter().map(|layer| layer.vertices().count()).sum());
    let mut all = Contacts::new();
    for parts in layers[0].neighbours(layers[1]) {
        let lines = [0, 1].map(|side| &layers[side].parts[parts[side]].line);
        let links = contacts(lines, lines[0].slack.max(lines[1].slack), &mut budget)?;
        if !links.is_empty() {
            all.insert(parts, links);
        }
    }
    Ok(all)
}

fn covers(spans: &[Span], side: usize) -> Vec<Cover> {
    let mut covers = Vec::with_capacity(spans.len());
    for (index, span) in spans.iter().enumerate() {
        let run = span.runs[side];
        let [from, to] = run.stretch(span.ends[0].at[side], span.ends[1].at[side]);
        covers.extend(run.line.pieces(from, to).map(|stations| Cover {
            part: span.parts[side],
            stations,
            span: index,
        }));
    }
    covers.sort_by(|a, b| (a.part, a.stations).partial_cmp(&(b.part, b.stations)).expect("stations are finite"));
    covers
}
