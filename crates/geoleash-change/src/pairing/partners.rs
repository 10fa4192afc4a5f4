//! Which stretch of which part goes with which: the best supported first, and each place only once.

use std::collections::{BTreeMap, BinaryHeap};

use super::claims::{Claims, Free};
use super::rivals::Rivals;
use super::stretch::{Stretch, Vote};
use crate::lines::{Layer, Link, Part};

/// The weight of a contact, in steps between samples. Samples decide; contacts carry a chain through steep crossings.
const CONTACT_WEIGHT: f64 = 0.25;

/// The contacts of each pair of parts that has any.
pub(super) type Contacts = BTreeMap<[usize; 2], Vec<Link>>;

/// The votes between two free stretches, and the best that they allow.
struct Candidate<'a> {
    parts: [usize; 2],
    free: [Free; 2],
    votes: Vec<Vote>,
    stretch: Stretch<'a>,
}

struct Auction<'a> {
    layers: [&'a Layer; 2],
    claims: [Vec<Claims>; 2],
    candidates: Vec<Option<Candidate<'a>>>,
    /// The bits of each candidate's weight, and its index.
    queue: BinaryHeap<(u64, usize)>,
}

/// The stretches on which two layers run alongside, each with the indices of its parts.
pub(super) fn stretches<'a>(layers: [&'a Layer; 2], contacts: &Contacts) -> Vec<([usize; 2], Stretch<'a>)> {
    let mut auction = Auction {
        layers,
        claims: layers.map(|layer| vec![Claims::default(); layer.parts.len()]),
        candidates: Vec::new(),
        queue: BinaryHeap::new(),
    };
    let votes = votes(layers, contacts);
    let rivals = Rivals::new(layers, &votes);
    for (parts, votes) in votes {
        auction.offer(parts, votes);
    }
    let mut found = Vec::new();
    while let Some((_, index)) = auction.queue.pop() {
        let Some(Candidate { parts, free, votes, stretch }) = auction.candidates[index].take() else { continue };
        if auction.free(parts, &votes[0].0) == Some(free) {
            let Some(stretch) = stretch.capped(|side, gap| rivals.contest(parts, side, gap)) else { continue };
            let [start, end] = stretch.ends();
            for (side, run) in stretch.runs.iter().enumerate() {
                auction.claims[side][parts[side]].claim(run.line, run.stretch(start.at[side], end.at[side]));
            }
            found.push((parts, stretch));
        }
        auction.offer(parts, votes);
    }
    found
}

fn votes(layers: [&Layer; 2], contacts: &Contacts) -> BTreeMap<[usize; 2], Vec<Vote>> {
    let mut votes = BTreeMap::<_, Vec<Vote>>::new();
    let (forth, back) = rayon::join(|| layers[0].facings(layers[1]), || layers[1].facings(layers[0]));
    for (side, facings) in [forth, back].into_iter().enumerate() {
        for mut facing in facings {
            facing.parts.swap(0, side);
            votes.entry(facing.parts).or_default().push((facing.link.seen_from(side), facing.length));
        }
    }
    for (&[i, j], links) in contacts {
        let weight = CONTACT_WEIGHT * layers[0].parts[i].step().min(layers[1].parts[j].step());
        votes.entry([i, j]).or_default().extend(links.iter().map(|&link| (link, weight)));
    }
    votes.retain(|parts, _| contacts.contains_key(parts) || !side_by_side([0, 1].map(|k| &layers[k].parts[parts[k]])));
    votes
}

/// Whether two parts that never meet are the outlines of two different areas, or of two different holes.
fn side_by_side([a, b]: [&Part; 2]) -> bool {
    let holds = |outer: &Part, inner: &Part| outer.line.side_of(inner.line.points[0]) > 0.0;
    a.line.is_ring() && b.line.is_ring() && a.outward() == b.outward() && !holds(a, b) && !holds(b, a)
}

impl Auction<'_> {
    fn free(&self, parts: [usize; 2], link: &Link) -> Option<[Free; 2]> {
        let around = |side: usize| {
            self.claims[side][parts[side]].around(&self.layers[side].parts[parts[side]].line, link.at[side])
        };
        Some([around(0)?, around(1)?])
    }

    /// Queues a candidate for each pair of free stretches that some of the votes join.
    fn offer(&mut self, parts: [usize; 2], votes: Vec<Vote>) {
        let mut open: Vec<_> = votes.into_iter().filter_map(|vote| Some((self.free(parts, &vote.0)?, vote))).collect();
        open.sort_by(|a, b| a.0.partial_cmp(&b.0).expect("stations are finite"));
        for group in open.chunk_by(|a, b| a.0 == b.0) {
            let (free, votes) = (group[0].0, group.iter().map(|(_, vote)| *vote).collect::<Vec<_>>());
            let stretch = Stretch::best([0, 1].map(|side| &self.layers[side].parts[parts[side]]), free, &votes);
            self.queue.push((stretch.weight.to_bits(), self.candidates.len()));
            self.candidates.push(Some(Candidate { parts, free, votes, stretch }));
        }
    }
}
