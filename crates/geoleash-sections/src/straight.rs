//! The quick way to the section through a point: most are straight, and close to the one before.
//!
//! Between two steps of a matching both ends of the leash move linearly, so the straight line between them passes
//! through a point at a root of a quadratic. One leash then shows whether that line is inside the shape. If it is, no
//! other leash through the point is shorter, since leashes do not cross.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, foot, lerp};

use crate::medial::{Bank, MedialAxis};
use crate::walk::{Step, Walk};

/// A line that misses the point by this part of its own length, or by rounding, passes through it.
const THROUGH: f64 = 1e-11;

/// An end that moves at less than this angle to its line, in radians, may move along it, and the leashes then overlap.
pub(crate) const GRAZING: f64 = 1e-6;

/// The straight line between the ends of a leash.
#[derive(Clone, Copy)]
pub(crate) struct Chord {
    pub step: Step,
    /// The index of the matching's step ahead of it.
    pub next: usize,
}

/// The way between two neighbouring steps of the matching, at which the search for a chord starts.
pub(crate) struct Cursor {
    next: usize,
    /// The ends of the chords at the step before `next`, and at `next`.
    ends: [[Coord; 2]; 2],
}

impl Cursor {
    #[inline(always)]
    pub fn before(walk: &Walk<'_>, next: usize) -> Self {
        let next = next.max(1);
        Self { next, ends: [walk.ends(walk.steps[next - 1]), walk.ends(walk.steps[next])] }
    }

    /// A chord through a point, here or further on. The cursor moves there. It also gives the chord's ends.
    #[inline(always)]
    pub fn chord_through(&mut self, walk: &Walk<'_>, a: &Bank<'_>, point: Coord) -> Option<(Chord, [Coord; 2])> {
        let is_passed = |[from, to]: [Coord; 2]| cross(point - from, to - from) * a.inward >= 0.0;
        if is_passed(self.ends[1]) {
            let ends = walk.ends(*walk.steps.get(self.next + 1)?);
            *self = match is_passed(ends) {
                true => Self::before(walk, walk.first_not(self.next + 1, |step| is_passed(walk.ends(step)))?),
                false => Self { next: self.next + 1, ends: [self.ends[1], ends] },
            };
        }
        // The vectors from a chord's end on `a` to the point and to its other end, and how they change.
        let [[p, q], [r, s]] = self.ends;
        let (offset, across, moved, turned) = (point - p, q - p, p - r, (s - r) - (q - p));
        let (square, linear, constant) =
            (cross(moved, turned), cross(offset, turned) + cross(moved, across), cross(offset, across));
        // The root at which the line overtakes the point, in the form that keeps its digits. Scaled, squares stay in range.
        let scale = a.inward / (square.abs() + linear.abs() + constant.abs());
        let (square, linear, constant) = (square * scale, linear * scale, constant * scale);
        let root = (linear * linear - 4.0 * square * constant).sqrt();
        let fraction = if linear <= 0.0 { 2.0 * constant / (root - linear) } else { -0.5 * (linear + root) / square };
        let fraction = fraction.clamp(0.0, 1.0);
        let (offset, across) = (offset + moved * fraction, across + turned * fraction);
        let chord = || Chord { step: walk.before(self.next, fraction), next: self.next };
        is_on(offset, across, a.rounding).then(|| (chord(), [point - offset, point - offset + across]))
    }
}

/// Whether the tip of `offset` is on the segment from the origin to `line`, but not at an end.
#[inline(always)]
pub(crate) fn is_on(offset: Coord, line: Coord, rounding: f64) -> bool {
    let (along, squared, aside) = (dot(offset, line), dot(line, line), cross(offset, line).abs());
    0.0 < along && along < squared && (aside <= THROUGH * squared || aside <= rounding * squared.sqrt())
}

/// Whether an end of a leash that moves this `way` moves ahead of its `line`, which points from `a` to `b`.
#[inline(always)]
pub(crate) fn is_ahead(a: &Bank<'_>, way: Coord, line: Coord) -> bool {
    cross(way, line) * a.inward > GRAZING * dot(way, line).abs()
}

/// Whether both ends move ahead of their chord all the way through some steps.
///
/// The chords then sweep the area between any two of them once. So if two are leashes, all between them are.
pub(crate) fn sweeps(walk: &Walk<'_>, a: &Bank<'_>, steps: &[Step]) -> bool {
    // A chord at a shared end has no length, and those beside it are parallel to the next.
    let is_ahead = |way: Coord, line: Coord| is_ahead(a, way, line) | (line == Coord::zero());
    let mut last = walk.ends(steps[0]);
    steps[1..].iter().all(|&step| {
        let ([p, q], [r, s]) = (last, walk.ends(step));
        last = [r, s];
        let moves_ahead = |way: Coord| (way == Coord::zero()) | (is_ahead(way, q - p) & is_ahead(way, s - r));
        moves_ahead(r - p) & moves_ahead(s - q)
    })
}

/// A station at which a straight leash from `from` to `to` meets the centerline, if a bisection by its line finds one.
pub(crate) fn station_on(axis: &MedialAxis, a: &Bank<'_>, [from, to]: [Coord; 2]) -> Option<f64> {
    let ahead = |x: Coord| cross(x - from, to - from) * a.inward;
    let next = 1 + axis.nodes[1..axis.nodes.len() - 1].partition_point(|node| ahead(node.centre) < 0.0);
    let (p, q) = (&axis.nodes[next - 1], &axis.nodes[next]);
    let fraction = ahead(p.centre) / (ahead(p.centre) - ahead(q.centre));
    let along = foot(lerp(p.centre, q.centre, fraction) - from, to - from).fraction;
    ((0.0..=1.0).contains(&fraction) && 0.0 < along && along < 1.0)
        .then_some(p.station + (q.station - p.station) * fraction)
}
