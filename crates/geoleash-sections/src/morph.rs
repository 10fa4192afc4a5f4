//! Curves that slide along the leashes from `a` to `b`.
//!
//! A frame has a point on the leash of each step, and goes from one to the next by the shortest path. That path stays
//! between the two leashes, and shortest paths whose ends are in the same order do not cross. So neither do the frames.

use geo_types::{Coord, LineString};
use geodesic_poly::{Leash, Leashes, Matching, Side};
use rayon::prelude::*;

use crate::Error;
use crate::geometry::{dot, lerp, norm, orient};
use crate::walk::Walk;

/// The most points in all frames of a morph together.
pub const MAX_MORPH_POINTS: usize = 100_000_000;

/// Steps that one thread takes at a time.
const CHUNK: usize = 1024;

/// `frames` curves from `a` to `b`: frame k joins the points that are k / (`frames` − 1) of the way along the leashes.
///
/// Each stays inside the shape, and none crosses itself or another. They touch where leashes bend.
///
/// # Errors
/// If there are fewer than 2 frames, they would have more than [`MAX_MORPH_POINTS`], or the curves lie on a bigger
/// polygon.
pub fn morph(leashes: &Leashes, matching: &Matching, frames: usize) -> Result<Vec<LineString>, Error> {
    let walk = Walk::new(leashes, matching);
    let most = (MAX_MORPH_POINTS / walk.steps.len().max(1)).max(2);
    if leashes.outline().is_within() {
        return Err(Error::Within);
    } else if frames < 2 {
        return Err(Error::TooFew);
    } else if frames > most {
        return Err(Error::TooManyFrames { most });
    }
    let forward = if leashes.outline().right() == Side::A { -1.0 } else { 1.0 };
    let time = |frame: usize| frame as f64 / (frames - 1) as f64;
    let chunk = |first: usize| {
        let mut parts = vec![Vec::new(); frames - 2];
        let mut windows = [Window::default(), Window::default()];
        for pair in walk.steps[first..walk.steps.len().min(first + CHUNK + 1)].windows(2) {
            let leashes = [walk.leash(pair[0]), walk.leash(pair[1])];
            let moved = [walk.curves[0].arc(pair[0].0, pair[1].0), walk.curves[1].arc(pair[0].1, pair[1].1)];
            for (part, time) in parts.iter_mut().zip((1..).map(time)) {
                // The distance between two shortest paths is convex along them.
                let reach = ((1.0 - time) * moved[0] + time * moved[1]) * (1.0 + 1e-9);
                (0..2).for_each(|k| windows[k].fill(&leashes[k], time, reach));
                connect(&windows, forward, reach, part);
            }
        }
        parts
    };
    let chunks: Vec<Vec<Vec<Coord>>> = (0..walk.steps.len() - 1).into_par_iter().step_by(CHUNK).map(chunk).collect();
    let between = (0..frames - 2).map(|frame| {
        let mut points: Vec<Coord> = chunks.iter().flat_map(|parts| &parts[frame]).copied().collect();
        points.dedup();
        points.resize(points.len().max(2), points[0]);
        LineString(points)
    });
    let [a, b] = walk.curves.map(|curve| curve.to_line_string());
    Ok([a].into_iter().chain(between).chain([b]).collect())
}

/// The segments of a leash that are within reach of a frame's point on it.
#[derive(Default)]
struct Window {
    vertices: Vec<Coord>,
    point: Coord,
    /// The point is on the segment from this vertex to the next.
    segment: usize,
}

impl Window {
    fn fill(&mut self, leash: &Leash<'_>, time: f64, reach: f64) {
        let (length, last) = (time * leash.length(), leash.segments().max(1));
        let (mut low, mut high) = (0, last);
        while low + 1 < high {
            let middle = low.midpoint(high);
            *(if leash.length_to(middle) <= length { &mut low } else { &mut high }) = middle;
        }
        let first = (1..=low).rfind(|&k| leash.length_to(k) < length - reach).unwrap_or(0);
        let last = (high..last).find(|&k| leash.length_to(k) > length + reach).unwrap_or(last);
        self.vertices.clear();
        self.vertices.extend((first..=last).map(|k| leash.point(k)));
        self.segment = low - first;
        let (before, after) = (leash.length_to(low), leash.length_to(high));
        let fraction = if before < after { (length - before) / (after - before) } else { 0.0 };
        self.point = lerp(self.vertices[self.segment], self.vertices[self.segment + 1], fraction.clamp(0.0, 1.0));
    }

    /// The vertices from the point to vertex `to`, inclusive.
    fn way_to(&self, to: usize) -> impl DoubleEndedIterator<Item = Coord> {
        let is_ahead = to > self.segment;
        let (segment, count) = (self.segment, if is_ahead { to - self.segment } else { self.segment + 1 - to });
        (0..count).map(move |k| self.vertices[if is_ahead { segment + 1 + k } else { segment - k }])
    }

    /// The next vertex round which the way to `target` must bend, after the one at `tangent` or else after the point.
    /// `open` is the sign of the leash's side that faces the other leash.
    fn next_bend(&self, tangent: Option<usize>, target: Coord, open: f64, reach: f64) -> Option<usize> {
        let (at, segment, is_ahead) = match tangent {
            Some(k) if k > self.segment => (self.vertices[k], k, true),
            Some(k) => (self.vertices[k], k.checked_sub(1)?, false),
            None => {
                let along = self.vertices[self.segment + 1] - self.vertices[self.segment];
                (self.point, self.segment, dot(along, target - self.point) > 0.0)
            }
        };
        let &[p, q] = self.vertices.get(segment..)?.first_chunk()?;
        let next = if is_ahead { q } else { p };
        // A rounded point can seem hidden behind a segment that it lies on, but then the bend is out of reach.
        let is_hidden = orient(p, q, target) * open < 0.0 && norm(next - at) + norm(target - next) <= reach;
        is_hidden.then_some(segment + usize::from(is_ahead))
    }
}

/// Appends the shortest path between the points of two neighbouring leashes. `forward` is the sign of their side on
/// which later leashes lie.
fn connect([p, q]: &[Window; 2], forward: f64, reach: f64, path: &mut Vec<Coord>) {
    let mut push = |point: Coord| path.extend((path.last() != Some(&point)).then_some(point));
    push(p.point);
    let leaves = match shared_run([p, q]) {
        // Unless both points are before the shared run, or both after it, the path goes along it.
        Some((starts, count)) => {
            let [i, j] = [0, 1].map(|k| ([p, q][k].segment + 1).saturating_sub(starts[k]).min(count));
            let via = if i < j { j - 1 } else { j };
            (i != j).then(|| [starts[0] + via, starts[1] + via].map(Some))
        }
        None => None,
    };
    // Otherwise the leashes bulge toward each other, and the path takes their common tangent.
    let [from, to] = leaves.unwrap_or_else(|| {
        let mut tangents = [None, None];
        let end =
            |tangents: &[Option<usize>; 2], k: usize| tangents[k].map_or([p, q][k].point, |v| [p, q][k].vertices[v]);
        let bend = |tangents: &[Option<usize>; 2], k: usize| {
            [p, q][k].next_bend(tangents[k], end(tangents, 1 - k), [forward, -forward][k], reach).map(|v| (k, v))
        };
        while let Some((k, vertex)) = bend(&tangents, 0).or_else(|| bend(&tangents, 1)) {
            tangents[k] = Some(vertex);
        }
        tangents
    });
    from.into_iter().flat_map(|from| p.way_to(from)).for_each(&mut push);
    to.into_iter().flat_map(|to| q.way_to(to).rev()).for_each(&mut push);
    push(q.point);
}

/// Where the vertices that two windows share start in each, and how many they are. They are one run.
fn shared_run([p, q]: [&Window; 2]) -> Option<([usize; 2], usize)> {
    let (i, j) = p.vertices.iter().enumerate().find_map(|(i, u)| Some((i, q.vertices.iter().position(|v| u == v)?)))?;
    Some(([i, j], p.vertices[i..].iter().zip(&q.vertices[j..]).take_while(|(u, v)| u == v).count()))
}
