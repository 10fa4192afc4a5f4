//! The geodesic Hausdorff distance, by branch and bound over stretches of the curves.

use std::collections::BinaryHeap;

use geodesic_poly::{Leashes, Nearest, Position, Side};

/// A stretch whose bound is above a sample by less than this share is level: that much is the rounding of its leashes.
const LEVEL: f64 = 1e-13;

/// A split leaves at least this share on each side, so that stretches shrink however the chords cross.
const LEAST_PART: f64 = 0.05;

/// The largest distance, inside the polygon, from any point of one curve to the other curve.
///
/// The point may lie inside an edge. It takes O((n + m) log(n + m)) leashes at worst, and on most shapes far fewer
/// than there are vertices.
pub fn hausdorff(leashes: &Leashes) -> f64 {
    let mut search =
        Search { leashes, longest: 0.0, queue: BinaryHeap::new(), stretches: Vec::new(), free: Vec::new() };
    for side in [Side::A, Side::B] {
        let edges = leashes.curve(side.other()).edges();
        let first = search.sample(side, Position::vertex(0), 0, edges - 1);
        let last = search.sample(side, leashes.curve(side).end(), first.1.edge, edges - 1);
        search.queue_up(side, first, last);
    }
    while let Some((bound, index)) = search.queue.pop()
        && f64::from_bits(bound) > search.longest
    {
        let Stretch { side, ends: [first, last], split } = search.stretches[index];
        search.free.push(index);
        // Nearest points keep their order along the curves.
        let middle = search.sample(side, split, first.1.edge, last.1.edge);
        search.queue_up(side, first, middle);
        search.queue_up(side, middle, last);
    }
    search.longest
}

type Sample = (Position, Nearest);

#[derive(Clone, Copy)]
struct Stretch {
    side: Side,
    ends: [Sample; 2],
    split: Position,
}

struct Search<'a> {
    leashes: &'a Leashes,
    longest: f64,
    /// Stretches by their upper bound, whose bits are in the same order as the numbers.
    queue: BinaryHeap<(u64, usize)>,
    stretches: Vec<Stretch>,
    free: Vec<usize>,
}

impl Search<'_> {
    fn sample(&mut self, side: Side, place: Position, first_edge: usize, last_edge: usize) -> Sample {
        let nearest = self.leashes.nearest(side, place, first_edge..last_edge + 1);
        self.longest = self.longest.max(nearest.distance);
        (place, nearest)
    }

    /// Keeps the stretch between two samples if a point of it might be farther than any so far.
    fn queue_up(&mut self, side: Side, first: Sample, last: Sample) {
        let arc = self.leashes.curve(side).arc(first.0, last.0);
        let mut bound = 0.5 * (first.1.distance + last.1.distance + arc);
        let edge = first.0.index();
        let mut split = Position::vertex(edge.midpoint(last.0.index()));
        if bound > self.longest && last.0 <= Position::vertex(edge + 1) {
            // Along one edge, the distance to each of the two nearest edges is convex, and so below its chord.
            let across = |from: Sample, to: Sample| self.leashes.to_edge(side, from.0, to.1.edge).distance;
            let (first_at_last, last_at_first) = (across(last, first), across(first, last));
            let (lead, lag) = (last_at_first - first.1.distance, first_at_last - last.1.distance);
            if lead <= 0.0 || lag <= 0.0 {
                return;
            }
            let meet = lead / (lead + lag);
            let chords = first.1.distance + (first_at_last - first.1.distance) * meet;
            bound = bound.min(chords) * (1.0 - LEVEL);
            let (from, to) = (first.0.fraction(), last.0.fraction_of(edge));
            split = Position::new(edge, from + (to - from) * meet.clamp(LEAST_PART, 1.0 - LEAST_PART));
        }
        if bound > self.longest && first.0 < split && split < last.0 {
            let stretch = Stretch { side, ends: [first, last], split };
            let index = self.free.pop().unwrap_or(self.stretches.len());
            match self.stretches.get_mut(index) {
                Some(slot) => *slot = stretch,
                None => self.stretches.push(stretch),
            }
            self.queue.push((bound.to_bits(), index));
        }
    }
}
