//! The cheapest path within a band round a given one, by dynamic programming.

use std::ops::Range;

use rayon::prelude::*;

use super::gauge::{CHUNK, Edges, Gauge};
use super::node::{Node, effort};
use super::relax::Valley;

/// Each shift costs this share more than the one before, so that rounding never chooses between mirror images.
const TIE: f64 = 1e-10;

/// A band of more shifts than this each way holds every path.
const NARROW: usize = 8;

/// The most shifts each way.
pub(super) const WIDEST: usize = 24;

/// Slots that are worked on together, which the compiler turns into vector instructions.
const LANES: usize = 8;

/// Nodes are four shifts apart, or a little more beside a pin. So no move changes the slot by more than this.
const MOST_CHANGE: usize = 5;

/// The bits of a cost that can number the moves into a slot.
const TAG: u64 = 15;

/// A move may go back by this part of a shift, so that rounding does not rule out an exact fan.
pub(super) const SLACK: f64 = 1e-7;

/// The leashes of a run of nodes, each slid by up to `radius` shifts either way.
pub(super) struct Band {
    /// A row for each node, with the node itself in the middle slot. A leash is infinite where its node cannot go.
    lengths: Vec<f64>,
    radius: usize,
    shift: f64,
}

impl Band {
    /// The first and the last node stay where they are, with the given leashes.
    pub fn new(gauge: &Gauge, nodes: &[Node], ends: [f64; 2], radius: usize, shift: f64) -> Self {
        let (width, first, last) = (2 * radius + 1, &nodes[0], &nodes[nodes.len() - 1]);
        let mut lengths = vec![f64::INFINITY; nodes.len() * width];
        // If the band is wide enough, some path through it is within one shift on each curve of an optimal matching.
        let hopeless = if radius > NARROW { gauge.distance + 4.0 * shift } else { f64::INFINITY };
        let fill = |edges: &mut Edges, (row, node): (&mut [f64], &Node)| {
            let (back, forth) = node.room(first, last);
            let slots = radius - shifts(back, shift).min(radius)..=radius + shifts(forth, shift).min(radius);
            let mut offset = *slots.start() as f64 - radius as f64;
            let mut closed_to = f64::NEG_INFINITY;
            for length in &mut row[slots] {
                if offset >= closed_to || offset == 0.0 {
                    let node = node.slid(offset * shift);
                    let straight = gauge.straight(&node, edges);
                    // Each end moves by a shift from slot to slot, so a hopeless line stays so for a while.
                    match straight > hopeless && offset != 0.0 {
                        true => closed_to = offset + 0.5 * (straight - hopeless) / shift,
                        false => *length = gauge.length_beyond(&node, straight),
                    }
                }
                offset += 1.0;
            }
        };
        let (rows, inner) = (&mut lengths[width..], &nodes[1..nodes.len() - 1]);
        if inner.len() < 2 * CHUNK {
            let edges = &mut Edges::default();
            rows.chunks_exact_mut(width).zip(inner).for_each(|row| fill(edges, row));
        } else {
            rows.par_chunks_exact_mut(width).zip(inner).with_min_len(CHUNK).for_each_init(Edges::default, fill);
        }
        (lengths[radius], lengths[(nodes.len() - 1) * width + radius]) = (ends[0], ends[1]);
        Self { lengths, radius, shift }
    }

    /// Slides each node by whole shifts so that the path costs least, and tells how the leashes change round it there.
    pub fn improve(&self, gauge: &Gauge, nodes: &mut [Node]) -> Vec<Valley> {
        let width = 2 * self.radius + 1;
        let changes = self.search(gauge, nodes);
        let (mut valleys, mut slot) = (Vec::with_capacity(nodes.len()), self.radius);
        for (k, row) in self.lengths.chunks_exact(width).enumerate().rev() {
            nodes[k] = nodes[k].slid((slot as f64 - self.radius as f64) * self.shift);
            let is_closed = |slot: usize| row.get(slot).is_none_or(|length| length.is_infinite());
            let middle = slot + usize::from(is_closed(slot.wrapping_sub(1))) - usize::from(is_closed(slot + 1));
            let middle = middle.clamp(1, width - 2);
            valleys.push(Valley::new(
                gauge,
                [row[middle - 1], row[middle], row[middle + 1]],
                slot + 1 - middle,
                self.shift,
            ));
            slot = slot.wrapping_add_signed(-isize::from(changes[k * width + slot]));
        }
        valleys.reverse();
        valleys
    }

    /// For each slot, how many slots on it is from the one before it on the cheapest way.
    fn search(&self, gauge: &Gauge, nodes: &[Node]) -> Vec<i8> {
        let width = 2 * self.radius + 1;
        let mut changes = vec![0; self.lengths.len()];
        let [mut before, mut here] = [&mut Row::CLOSED.clone(), &mut Row::CLOSED.clone()];
        before.open(gauge, &self.lengths[..width]);
        before.costs[MOST_CHANGE + self.radius] = 0.0;
        let rows = self.lengths.chunks_exact(width).zip(changes.chunks_exact_mut(width));
        for (pair, (row, changes)) in nodes.windows(2).zip(rows.skip(1)) {
            // The effort depends only on the difference of two slots. The present path is always allowed.
            let (da, db) = pair[0].moves_to(&pair[1]);
            let [back, forth] = [da, db].map(|room| shifts(room, self.shift).min(MOST_CHANGE));
            let (mut efforts, mut change) = ([0.0; 2 * MOST_CHANGE + 1], -f64::from(back as u32));
            let efforts = &mut efforts[..back + forth + 1];
            for slot in efforts.iter_mut() {
                (*slot, change) = (effort(da + change * self.shift, db - change * self.shift), change + 1.0);
            }
            here.open(gauge, row);
            for first in here.slots.clone().step_by(LANES) {
                let (weights, mut least) = (lanes(&here.weights, MOST_CHANGE + first), [f64::INFINITY; LANES]);
                for (tag, &effort) in efforts.iter().enumerate() {
                    let from = MOST_CHANGE + first + back - tag;
                    let (costs, earlier) = (lanes(&before.costs, from), lanes(&before.weights, from));
                    for lane in 0..LANES {
                        // The last bits of a cost tell the move, so that one minimum keeps both. Infinity becomes NaN.
                        let cost = costs[lane] + effort * (earlier[lane] + weights[lane]);
                        let cost = f64::from_bits(cost.to_bits() & !TAG | tag as u64);
                        least[lane] = if cost < least[lane] { cost } else { least[lane] };
                    }
                }
                here.costs[MOST_CHANGE + first..][..LANES].copy_from_slice(&least);
                for (change, cost) in changes[first..here.slots.end].iter_mut().zip(least) {
                    *change = (cost.to_bits() & TAG) as i8 - back as i8;
                }
            }
            std::mem::swap(&mut before, &mut here);
        }
        changes
    }
}

/// The least cost of reaching each slot of a row, and the weight of its leash, with closed slots on either side.
#[derive(Clone)]
struct Row {
    costs: [f64; Self::PADDED],
    weights: [f64; Self::PADDED],
    /// From the first open slot to the last.
    slots: Range<usize>,
}

impl Row {
    const PADDED: usize = 2 * (MOST_CHANGE + WIDEST) + LANES;
    const CLOSED: Self =
        Self { costs: [f64::INFINITY; Self::PADDED], weights: [f64::INFINITY; Self::PADDED], slots: 0..0 };

    #[inline(always)]
    fn open(&mut self, gauge: &Gauge, lengths: &[f64]) {
        if lengths.len() > LANES {
            self.costs.fill(f64::INFINITY);
            let is_open = |length: &f64| length.is_finite();
            self.slots = lengths.iter().position(is_open).unwrap_or(0)
                ..lengths.iter().rposition(is_open).map_or(0, |last| last + 1);
        } else {
            self.slots = 0..lengths.len();
        }
        let mut bias = 1.0;
        for (weight, &length) in self.weights[MOST_CHANGE..].iter_mut().zip(lengths) {
            (*weight, bias) = (gauge.weight(length) * bias, bias + TIE);
        }
    }
}

#[inline(always)]
fn lanes(values: &[f64], first: usize) -> [f64; LANES] {
    *values[first..].first_chunk().expect("a row is padded")
}

/// How many whole shifts fit into some room.
fn shifts(room: f64, shift: f64) -> usize {
    (room / shift + SLACK) as u32 as usize
}
