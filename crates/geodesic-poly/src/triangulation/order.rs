//! Sorting vertices for the sweep.

use std::cmp::Ordering;

use geo_types::Coord;

use crate::geometry::precedes;

fn compare(p: Coord, q: Coord) -> Ordering {
    if p == q {
        Ordering::Equal
    } else if precedes(p, q) {
        Ordering::Less
    } else {
        Ordering::Greater
    }
}

/// A vertex near the middle of the sweep's order.
pub(super) fn median(ring: &[Coord]) -> Coord {
    // An odd step, so that the sample does not fall in with the period of a comb.
    let mut sample: Vec<Coord> = ring.iter().step_by((ring.len() / 200) | 1).copied().collect();
    let middle = sample.len() / 2;
    *sample.select_nth_unstable_by(middle, |&p, &q| compare(p, q)).1
}

/// The vertices that `keep` accepts, by x and then y.
///
/// They are dealt into about one bucket a vertex, which is linear on real shapes. Crowded buckets are sorted by
/// comparison, which keeps the worst case at O(n log n).
pub(super) fn sorted(ring: &[Coord], keep: impl Fn(Coord) -> bool) -> Vec<u32> {
    let kept = || (0..).zip(ring).filter(|&(_, &p)| keep(p));
    let (mut count, mut low, mut high) = (0, f64::INFINITY, f64::NEG_INFINITY);
    for (_, p) in kept() {
        count += 1;
        low = if p.x < low { p.x } else { low };
        high = if p.x > high { p.x } else { high };
    }
    let scale = if high > low { count as f64 / (high - low) } else { 0.0 };
    let bucket = |p: &Coord| (((p.x - low) * scale) as u32).min(count) as usize;

    let mut ends = vec![0_u32; count as usize + 1];
    kept().for_each(|(_, p)| ends[bucket(p)] += 1);
    let mut crowded = Vec::new();
    let mut total = 0;
    for end in &mut ends {
        let size = std::mem::replace(end, total);
        if size > 16 {
            crowded.push(total as usize..(total + size) as usize);
        }
        total += size;
    }
    let mut order = vec![0_u32; count as usize];
    for (v, p) in kept() {
        let end = &mut ends[bucket(p)];
        order[*end as usize] = v;
        *end += 1;
    }

    for range in crowded {
        order[range].sort_by(|&u, &v| compare(ring[u as usize], ring[v as usize]));
    }
    // Nothing moves out of its bucket here.
    for i in 1..order.len() {
        let (v, mut j) = (order[i], i);
        while j > 0 && precedes(ring[v as usize], ring[order[j - 1] as usize]) {
            order[j] = order[j - 1];
            j -= 1;
        }
        order[j] = v;
    }
    order
}
