//! Straight sides that close a channel, and the caps that take their place.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, lerp, magnitude, norm, rounding, unit};

use crate::pixels::pixel;
use crate::tie::exceeds;

/// The vertices of a straight side are within this part of its length of the line through its corners.
const STRAIGHT: f64 = 0.01;

/// The least turn at a corner, in degrees.
const CORNER: f64 = 30.0;

/// Both corners of a blunt side together turn by more. Parallel banks give 180°, and a side of a point under 145°.
const BOTH_CORNERS: f64 = 150.0;

/// A point within this part of a side's length of a corner means that corner, however it was printed or projected.
const AT_CORNER: f64 = 1e-3;

/// A side of fewer pixels than this may be a mere step of a rounded or slanting end...
const MANY_PIXELS: f64 = 32.0;
/// ...and is one if the water is over a pixel wider in the middle of the seventh row behind it, as in a point of 14°.
const BEHIND: f64 = 6.5;

/// A point of the ring, at or just past the vertex that is `steps` from a given one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub steps: usize,
    pub point: Coord,
}

/// A straight side between two sharp corners. All pairs here have the clockwise one first.
#[derive(Clone, Copy, Debug)]
pub(super) struct BluntSide {
    pub corners: [Coord; 2],
    /// The ends of the cap: the corners, moved along the banks until no land is left in front of it.
    pub cap: [Stop; 2],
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

    /// The first vertex from `steps` on that is a corner, convex or not.
    fn next_corner(&self, steps: usize) -> Option<usize> {
        // An angle is less than its tangent, which spares most vertices the arc tangent.
        let may_turn = |(sin, cos): (f64, f64)| sin.abs() >= CORNER.to_radians() * cos;
        (steps..self.ring.len()).find(|&k| may_turn(self.bend(k)) && !exceeds(CORNER, self.turn(k).abs()))
    }

    /// Where it first gets some way to the left of a unit vector, from a vertex on.
    fn reach(&self, steps: usize, along: Coord, depth: f64) -> Option<Stop> {
        let corner = self.at(steps);
        (steps..self.ring.len()).find_map(|steps| {
            let (p, q) = (self.at(steps), self.at(steps + 1));
            let [from, to] = [p, q].map(|vertex| cross(along, vertex - corner));
            (to > depth).then(|| Stop { steps, point: lerp(p, q, (depth - from) / (to - from)) })
        })
    }
}

impl BluntSide {
    /// The side that holds the edge after a vertex of a counter-clockwise ring, if it is blunt.
    pub fn after(ring: &[Coord], origin: usize) -> Option<Self> {
        let ways = [false, true].map(|is_forward| Way { ring, origin, is_forward });
        let steps = [ways[0].next_corner(0)?, ways[1].next_corner(1)?];
        let turns = [0, 1].map(|k| ways[k].turn(steps[k]));
        if turns[0].min(turns[1]) < 0.0
            || !exceeds(turns[0] + turns[1], BOTH_CORNERS)
            || steps[0] + steps[1] >= ring.len()
        {
            return None;
        }
        let corners = [0, 1].map(|k| Stop { steps: steps[k], point: ways[k].at(steps[k]) });
        let [p, q] = corners.map(|corner| corner.point);
        let (length, along) = (norm(q - p), unit(q - p));
        let heights = (0..2).flat_map(|k| (0..steps[k]).map(move |step| cross(along, ways[k].at(step) - p)));
        let (low, high) = heights.fold((0.0, 0.0), |(low, high), height| (height.min(low), height.max(high)));
        if exceeds(high.max(-low), STRAIGHT * length) {
            return None;
        }
        let behind = |depth: f64| ways[0].reach(steps[0], along, depth).zip(ways[1].reach(steps[1], along, depth));
        // Each bank is walked from the vertex before its corner, so that the corner counts.
        if let Some(pixel) = pixel(|k, step| ways[k].at(steps[k] + ring.len() - 1 + step), [ring.len(); 2])
            && !exceeds(pixel, length)
            && exceeds(MANY_PIXELS * pixel, length)
            && let Some((left, right)) = behind(BEHIND * pixel)
            && exceeds(dot(right.point - left.point, along), length + pixel)
        {
            return None;
        }
        let cap = if high <= 2.0 * rounding(magnitude(&[p, q])) { corners } else { behind(high)?.into() };
        Some(Self { corners: [p, q], cap })
    }

    pub fn length(&self) -> f64 {
        norm(self.corners[1] - self.corners[0])
    }

    pub fn middle(&self) -> Coord {
        (self.corners[0] + self.corners[1]) * 0.5
    }

    /// Whether a point of it is clear of its corners.
    pub fn holds(&self, point: Coord) -> bool {
        self.corners.iter().all(|&corner| norm(corner - point) > AT_CORNER * self.length())
    }
}
