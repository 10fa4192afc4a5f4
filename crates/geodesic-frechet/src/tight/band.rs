//! The cheapest path within a band round a given one, by dynamic programming.

use rayon::prelude::*;

use super::node::{CHUNK, Gauge, Node, effort};
use super::relax::Valley;

/// Each shift costs this share more than the one before, so that rounding never chooses between mirror images.
const TIE: f64 = 1e-10;

/// A band of more shifts than this each way holds every path.
const NARROW: usize = 8;

/// A move may go back by this part of a shift, so that rounding does not rule out an exact fan.
const SLACK: f64 = 1e-7;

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
        let fill = |(row, node): (&mut [f64], &Node)| {
            let (back, forth) = node.room(first, last);
            let slots = radius - shifts(back, shift).min(radius)..=radius + shifts(forth, shift).min(radius);
            for (length, slot) in row[slots.clone()].iter_mut().zip(slots) {
                *length = gauge.length_below(&node.slid((slot as f64 - radius as f64) * shift), hopeless);
            }
        };
        let (rows, inner) = (&mut lengths[width..], &nodes[1..nodes.len() - 1]);
        if inner.len() < 2 * CHUNK {
            rows.chunks_exact_mut(width).zip(inner).for_each(fill);
        } else {
            rows.par_chunks_exact_mut(width).zip(inner).with_min_len(CHUNK).for_each(fill);
        }
        (lengths[radius], lengths[(nodes.len() - 1) * width + radius]) = (ends[0], ends[1]);
        Self { lengths, radius, shift }
    }

    /// Slides each node by whole shifts so that the path costs least, and tells how the leashes change round it there.
    pub fn improve(&self, gauge: &Gauge, nodes: &mut [Node]) -> Vec<Valley> {
        let width = 2 * self.radius + 1;
        let came_from = self.search(gauge, nodes);
        let (mut valleys, mut slot) = (Vec::with_capacity(nodes.len()), self.radius);
        for (k, row) in self.lengths.chunks_exact(width).enumerate().rev() {
            nodes[k] = nodes[k].slid((slot as f64 - self.radius as f64) * self.shift);
            let is_closed = |slot: usize| row.get(slot).is_none_or(|length| length.is_infinite());
            let middle = slot + usize::from(is_closed(slot.wrapping_sub(1))) - usize::from(is_closed(slot + 1));
            valleys.push(Valley::new(
                gauge,
                [row[middle - 1], row[middle], row[middle + 1]],
                slot + 1 - middle,
                self.shift,
            ));
            slot = came_from[k * width + slot].into();
        }
        valleys.reverse();
        valleys
    }

    /// For each slot, the slot of the row before on the cheapest way to it.
    fn search(&self, gauge: &Gauge, nodes: &[Node]) -> Vec<u8> {
        let width = 2 * self.radius + 1;
        let mut came_from = vec![self.radius as u8; self.lengths.len()];
        // The least cost of reaching each slot of two rows, and the weight of its leash.
        let mut slots = vec![(f64::INFINITY, 0.0); 2 * width];
        let (mut before, mut here) = slots.split_at_mut(width);
        before[self.radius] = (0.0, gauge.weight(self.lengths[self.radius]));
        let rows = self.lengths.chunks_exact(width).zip(came_from.chunks_exact_mut(width));
        for (pair, (row, came_from)) in nodes.windows(2).zip(rows.skip(1)) {
            let mut bias = 1.0;
            for (slot, &length) in here.iter_mut().zip(row) {
                (*slot, bias) = ((f64::INFINITY, gauge.weight(length) * bias), bias + TIE);
            }
            // The effort depends only on the difference of two slots. The present path is always allowed.
            let (da, db) = pair[0].moves_to(&pair[1]);
            let most = |room: f64| shifts(room, self.shift).min(width - 1) as isize;
            for change in -most(da)..most(db) + 1 {
                let effort = effort(da + change as f64 * self.shift, db - change as f64 * self.shift);
                let (from, to) = ((-change).max(0) as usize, change.max(0) as usize);
                for ((before, from), (here, came_from)) in
                    before[from..].iter().zip(from as u8..).zip(here[to..].iter_mut().zip(&mut came_from[to..]))
                {
                    let cost = before.0 + effort * (before.1 + here.1);
                    if cost < here.0 {
                        (here.0, *came_from) = (cost, from);
                    }
                }
            }
            std::mem::swap(&mut before, &mut here);
        }
        came_from
    }
}

/// How many whole shifts fit into some room.
fn shifts(room: f64, shift: f64) -> usize {
    (room / shift + SLACK) as usize
}
