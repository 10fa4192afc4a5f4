//! Sorting vertices for the sweep.

use std::cmp::Ordering;

use geo_types::Coord;

use crate::plane::precedes;

/// A point in the frame of the sweep, which may be turned by a right angle. That changes no orientation.
#[inline(always)]
pub(super) fn framed<const TURNED: bool>(p: Coord) -> Coord {
    if TURNED { Coord { x: p.y, y: -p.x } } else { p }
}

/// The point whose [frame](framed) is `p`.
pub(super) fn unframed<const TURNED: bool>(p: Coord) -> Coord {
    if TURNED { Coord { x: -p.y, y: p.x } } else { p }
}

/// The vertices that come before both their neighbours in the sweep's order, or after both. The two kinds alternate.
pub(super) struct Extremes {
    pub vertices: Vec<u32>,
    pub points: Vec<Coord>,
    /// Whether the first comes before its neighbours.
    pub starts_lowest: bool,
}

impl Extremes {
    pub fn new<const TURNED: bool>(ring: &[Coord]) -> Self {
        let rises = |p, q| precedes(framed::<TURNED>(p), framed::<TURNED>(q));
        let closing = rises(ring[ring.len() - 1], ring[0]);
        // Every vertex is written and only some are kept, since on a rough shape a branch would be unpredictable.
        let (mut vertices, mut count, mut was_rising) = (vec![0; ring.len()], 0, closing);
        for (v, edge) in (0..).zip(ring.windows(2)) {
            let is_rising = rises(edge[0], edge[1]);
            vertices[count] = v;
            count += usize::from(is_rising != was_rising);
            was_rising = is_rising;
        }
        vertices[count] = ring.len() as u32 - 1;
        vertices.truncate(count + usize::from(closing != was_rising));
        Self { points: vertices.iter().map(|&v| ring[v as usize]).collect(), vertices, starts_lowest: !closing }
    }
}

/// About 200 vertices. The step is odd, so that the sample does not fall in with the period of a comb.
fn sample(ring: &[Coord]) -> impl Iterator<Item = usize> {
    (0..ring.len() - 1).step_by((ring.len() / 200) | 1)
}

/// Whether a horizontal line meets fewer edges, on average, than a vertical one. That sweep has the smaller tree, and
/// jumps about less in memory.
pub(super) fn is_better_turned(ring: &[Coord]) -> bool {
    let crossings = |axis: fn(Coord) -> f64| {
        let (low, high) = sample(ring)
            .map(|v| axis(ring[v]))
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)));
        sample(ring).map(|v| axis(ring[v + 1] - ring[v]).abs()).sum::<f64>() / (high - low)
    };
    crossings(|p| p.y) < crossings(|p| p.x)
}

fn compare(p: Coord, q: Coord) -> Ordering {
    if p == q {
        Ordering::Equal
    } else if precedes(p, q) {
        Ordering::Less
    } else {
        Ordering::Greater
    }
}

/// A vertex near the middle of the sweep's order, in its frame.
pub(super) fn median<const TURNED: bool>(ring: &[Coord]) -> Coord {
    let mut sample: Vec<Coord> = sample(ring).map(|v| framed::<TURNED>(ring[v])).collect();
    let middle = sample.len() / 2;
    *sample.select_nth_unstable_by(middle, |&p, &q| compare(p, q)).1
}

/// The numbers of the points that `keep` accepts, by x and then y in the sweep's frame.
///
/// They are dealt into about one bucket a point, which is linear on real shapes. Crowded buckets are sorted by
/// comparison, which keeps the worst case at O(n log n).
pub(super) fn sorted<const TURNED: bool>(points: &[Coord], keep: impl Fn(Coord) -> bool) -> Vec<u32> {
    let at = |v: u32| framed::<TURNED>(points[v as usize]);
    let kept = || (0..).zip(points).filter(|&(_, &p)| keep(p)).map(|(v, &p)| (v, framed::<TURNED>(p)));
    let (mut count, mut low, mut high) = (0, f64::INFINITY, f64::NEG_INFINITY);
    for (_, p) in kept() {
        count += 1;
        low = if p.x < low { p.x } else { low };
        high = if p.x > high { p.x } else { high };
    }
    let scale = if high > low { count as f64 / (high - low) } else { 0.0 };
    let bucket = |p: Coord| (((p.x - low) * scale) as u32).min(count) as usize;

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
        order[range].sort_by(|&u, &v| compare(at(u), at(v)));
    }
    // Nothing moves out of its bucket here.
    for i in 1..order.len() {
        let (v, mut j) = (order[i], i);
        while j > 0 && precedes(at(v), at(order[j - 1])) {
            order[j] = order[j - 1];
            j -= 1;
        }
        order[j] = v;
    }
    order
}
