//! Stretches of a line that another part needs more than the partner on either side of them does.
//!
//! When a lake splits in two, the larger half runs alongside the old shore on both sides of the smaller one. It must
//! not take the shore between for a cut-off. The two banks of a river do not claim each other in this way, even where
//! one has moved onto the other's old line, because each has a better partner.

use std::collections::BTreeMap;

use super::stretch::Vote;
use crate::lines::Layer;

/// A gap between two links is given up if rivals face this share of it.
const SHARE: f64 = 0.5;
/// A gap of no more than this many steps between samples is chance.
const STEPS: f64 = 3.0;

/// For each layer and each of its parts, the votes of the parts whose best partner it is, in order along it.
pub(super) struct Rivals<'a> {
    layers: [&'a Layer; 2],
    votes: [Vec<Vec<Bid>>; 2],
}

#[derive(Clone, Copy)]
struct Bid {
    station: f64,
    weight: f64,
    from: usize,
}

impl<'a> Rivals<'a> {
    pub fn new(layers: [&'a Layer; 2], all: &BTreeMap<[usize; 2], Vec<Vote>>) -> Self {
        let votes = [0, 1].map(|side| {
            let mut best = vec![(0.0, None); layers[1 - side].parts.len()];
            for (parts, votes) in all {
                let weight: f64 = votes.iter().map(|vote| vote.1).sum();
                if weight > best[parts[1 - side]].0 {
                    best[parts[1 - side]] = (weight, Some(parts));
                }
            }
            let mut bids = vec![Vec::new(); layers[side].parts.len()];
            for parts in best.into_iter().filter_map(|(_, parts)| parts) {
                let bid = |&(link, weight): &Vote| Bid { station: link.at[side], weight, from: parts[1 - side] };
                bids[parts[side]].extend(all[parts].iter().map(bid));
            }
            bids.iter_mut().for_each(|bids| bids.sort_by(|a, b| a.station.total_cmp(&b.station)));
            bids
        });
        Self { layers, votes }
    }

    /// Whether the stretch between two stations of the part on `side` belongs to others than its partner.
    pub fn contest(&self, parts: [usize; 2], side: usize, [from, to]: [f64; 2]) -> bool {
        let (part, bids) = (&self.layers[side].parts[parts[side]], &self.votes[side][parts[side]]);
        let between = |piece: [f64; 2]| {
            let [first, end] = piece.map(|station| bids.partition_point(|bid| bid.station < station));
            bids[first..end].iter().filter(|bid| bid.from != parts[1 - side]).map(|bid| bid.weight)
        };
        // Both lines of a stretch vote for it, so its weight is twice its length.
        to - from > STEPS * part.step()
            && part.line.pieces(from, to).flat_map(between).sum::<f64>() > 2.0 * SHARE * (to - from)
    }
}
