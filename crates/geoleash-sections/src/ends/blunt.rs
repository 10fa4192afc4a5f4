//! Straight sides that close a channel, and the caps that take their place.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, lerp, magnitude, norm, rounding, unit};

/// The vertices of a straight side are within this part of its length of the line through its corners.
const STRAIGHT: f64 = 0.01;

/// The least turn at a corner, in degrees.
const CORNER: f64 = 30.0;

/// The least turn at both corners of a blunt side together. Parallel banks give 180°, and a side of a point under 145°.
const BOTH_CORNERS: f64 = 150.0;

/// A turn within this many degrees of a right angle, or of none, may be that of an outline of pixels.
const SQUARE: f64 = 1.0;

/// A point within this part of a side's length of a corner means that corner, however it was printed or projected.
const AT_CORNER: f64 = 1e-3;

/// A side of pixels spans the water if, half its length on, that is wider by no more than one pixel and its rounding.
const ONE_PIXEL: f64 = 1.2;

/// From a side of this many pixels on, the width is taken twice as many on, at least, to get past the first step.
const SEVERAL: f64 = 2.99;

/// A side of this many pixels is no accident of the grid, and the water may widen by the given part of it.
const MANY_PIXELS: f64 = 31.9;
const WIDENING: f64 = 0.3003;

/// A point of the ring, at or just past the vertex that is `steps` from a given one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub steps: usize,
    pub point: Coord,
}

/// A straight side between two sharp corners. All pairs here have the clockwise one first.
#[derive(Clone, Copy, Debug)]
pub(super) struct BluntSide {
    pub corners: [Stop; 2],
    /// The ends of the cap: the corners, moved along the banks until no land is left in front of it.
    pub cap: [Stop; 2],
    /// Whether it could be a side of a pixel, with the next one beside it.
    pub is_stepped: bool,
}

/// One way round a counter-clockwise ring from a vertex. Vertices are named by their steps from that one.
#[derive(Clone, Copy)]
struct Way<'a> {
    ring: &'a [Coord],
    origin: usize,
    is_forward: bool,
}

impl Way<'_> {
    fn index(&self, steps: usize) -> usize {
        let size = self.ring.len();
        let wrap = |index: usize| if index < size { index } else { index % size };
        wrap(self.origin + if self.is_forward { steps } else { size - wrap(steps) })
    }

    fn at(&self, steps: usize) -> Coord {
        self.ring[self.index(steps)]
    }

    /// The sine and the cosine of the turn at a vertex, both times the lengths of its edges.
    fn bend(&self, steps: usize) -> (f64, f64) {
        let (ring, vertex) = (self.ring, self.index(steps));
        let before = ring[vertex] - ring[vertex.checked_sub(1).unwrap_or(ring.len() - 1)];
        let after = *ring.get(vertex + 1).unwrap_or(&ring[0]) - ring[vertex];
        (cross(before, after), dot(before, after))
    }

    /// The turn at a vertex in degrees, positive if it is convex.
    fn turn(&self, steps: usize) -> f64 {
        let (sin, cos) = self.bend(steps);
        sin.atan2(cos).to_degrees()
    }

    /// The first vertex from `steps` on that turns by at least this many degrees, either way.
    fn next_turn(&self, steps: usize, least: f64) -> Option<usize> {
        // An angle is less than its tangent, which spares most vertices the arc tangent.
        let may_turn = |(sin, cos): (f64, f64)| sin.abs() >= least.to_radians() * cos;
        (steps..self.ring.len()).find(|&k| may_turn(self.bend(k)) && self.turn(k).abs() >= least)
    }

    /// Where a measure first reaches a goal, from a vertex on. `gain` gives its change along an edge.
    fn reach(&self, steps: usize, mut goal: f64, gain: impl Fn(Coord) -> f64) -> Option<Stop> {
        (steps..self.ring.len()).find_map(|steps| {
            let (p, q) = (self.at(steps), self.at(steps + 1));
            goal -= gain(q - p);
            (goal < 0.0).then(|| Stop { steps, point: lerp(p, q, 1.0 + goal / gain(q - p)) })
        })
    }

    /// The rise and the tread, if the bank goes on from a square corner with a square step outward.
    fn stair(&self, corner: usize) -> Option<[f64; 2]> {
        let first = self.next_turn(corner + 1, SQUARE)?;
        let second = self.next_turn(first + 1, SQUARE)?;
        let is_step = (self.turn(corner) - 90.0).abs() < SQUARE && (self.turn(first) + 90.0).abs() < SQUARE;
        is_step.then(|| [norm(self.at(first) - self.at(corner)), norm(self.at(second) - self.at(first))])
    }
}

impl BluntSide {
    /// The side that holds the edge after a vertex of a counter-clockwise ring, if it is blunt.
    pub fn after(ring: &[Coord], origin: usize) -> Option<Self> {
        let ways = [false, true].map(|is_forward| Way { ring, origin, is_forward });
        let steps = [ways[0].next_turn(0, CORNER)?, ways[1].next_turn(1, CORNER)?];
        let turns = [0, 1].map(|k| ways[k].turn(steps[k]));
        if turns[0].min(turns[1]) < CORNER || turns[0] + turns[1] < BOTH_CORNERS || steps[0] + steps[1] >= ring.len() {
            return None;
        }
        let corners = [0, 1].map(|k| Stop { steps: steps[k], point: ways[k].at(steps[k]) });
        let [p, q] = corners.map(|corner| corner.point);
        let (length, along) = (norm(q - p), unit(q - p));
        let heights = (0..2).flat_map(|k| (0..steps[k]).map(move |step| cross(along, ways[k].at(step) - p)));
        let (low, high) = heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)));
        if high.max(-low) > STRAIGHT * length {
            return None;
        }
        let stairs = [0, 1].map(|k| ways[k].stair(steps[k]));
        // Past a low step with a long tread, it is the side that goes on and not a bank.
        if stairs
            .iter()
            .flatten()
            .any(|&[rise, tread]| SEVERAL * rise <= tread.min(length) && length < MANY_PIXELS * rise)
        {
            return None;
        }
        let pixel = stairs.into_iter().flatten().flatten().reduce(f64::min);
        if let Some(pixel) = pixel {
            let onward =
                if SEVERAL * pixel <= length { (0.5 * length).max(2.0 * SEVERAL * pixel) } else { 0.5 * length };
            let [left, right] = [0, 1].map(|k| ways[k].reach(steps[k], onward, norm));
            let allowed = if length < MANY_PIXELS * pixel { ONE_PIXEL * pixel } else { WIDENING * length };
            if dot(right?.point - left?.point, along) > length + allowed {
                return None;
            }
        }
        let moved = |k: usize| ways[k].reach(steps[k], high, |edge| cross(along, edge));
        let cap = if high <= 2.0 * rounding(magnitude(&[p, q])) { corners } else { [moved(0)?, moved(1)?] };
        Some(Self { corners, cap, is_stepped: pixel.is_some() })
    }

    pub fn length(&self) -> f64 {
        norm(self.corners[1].point - self.corners[0].point)
    }

    pub fn middle(&self) -> Coord {
        (self.corners[0].point + self.corners[1].point) * 0.5
    }

    /// Whether a point of it is clear of its corners.
    pub fn holds(&self, point: Coord) -> bool {
        self.corners.iter().all(|corner| norm(corner.point - point) > AT_CORNER * self.length())
    }
}
