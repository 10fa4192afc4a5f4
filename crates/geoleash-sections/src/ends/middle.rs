//! Where to cut an end, from any tip on it: at that tip, or where its [heading](super::heading) meets the outline.
//!
//! Lengths here are in radii of the end disc. No rule tells left from right, so a mirror image has the same ends.

use geo_types::Coord;
use geodesic_poly::Outline;
use geodesic_poly::plane::{cross, dot, norm, project};

use super::End;
use super::blunt::BluntSide;
use super::heading::{Heading, is_less};
use crate::medial::MedialAxis;
use crate::pixels::pixel;
use crate::tie::exceeds;

/// A side lies across the water if it is askew by less than this tangent, which is about 55°.
const SKEW: f64 = 1.4;

/// A tip is on an arm of its own if it is farther than this from the heading's start, as no square corner is...
const ARM: f64 = 2.0;
/// ...and the outline from it to the middle leaves the straight way by this much more than a bump.
const CROOKED: f64 = 0.3;

/// One pixel that sticks out is a mere bump, but only up to this size: the last pixel of a long point is larger.
const BUMP: f64 = 0.5;

/// The heading is not known better than this, so a vertex as near to the middle is the middle.
const SNAP: f64 = 0.05;

/// The ends, with each that is only [near](End::Near) a tip moved to its middle.
pub(super) fn of_ends(outline: &Outline, given: [End; 2]) -> [End; 2] {
    let (axis, ring) = (MedialAxis::sketch(outline), outline.ring());
    let tips = [0, outline.curve(outline.right()).edges()].map(|vertex| Tip { ring, vertex });
    let is_free = given.map(|end| matches!(end, End::Near(_)));
    let discs = [0, 1].map(|end| if is_free[end] { axis.end_disc(end) } else { axis.end(end) });
    let [starts, ends] = [0, 1].map(|end| match is_free[end].then(|| Heading::of(&axis, discs, end)) {
        Some(Some(heading)) => tips[end].or_middle(&heading),
        Some(None) => tips[end].or_sides(|side| side - tips[1 - end].point(), 0.0),
        None => vec![Choice { cut: given[end], ..Choice::point(given[end].point()) }],
    });
    let pairs = starts.iter().flat_map(|start| ends.iter().map(move |end| [start, end]));
    let apart = pairs.filter(|[start, end]| !start.corners.iter().any(|corner| end.corners.contains(corner)));
    // On a grid sides are often equally long. One that lies farther out is the better end.
    let centre = axis.point_at(0.5 * axis.length());
    let merit = |pair: [&Choice; 2]| pair.iter().map(|end| end.merit * norm(end.cut.point() - centre)).sum();
    let best = apart.reduce(|best, next| if exceeds(merit(next), merit(best)) { next } else { best });
    best.map_or(given, |pair| pair.map(|choice| choice.cut))
}

/// One way to cut an end. Two of them must not share a corner.
struct Choice {
    /// A short cap is better than a long one, which is likelier to be a bank, and any is better than a point.
    merit: f64,
    cut: End,
    corners: [Coord; 2],
}

impl Choice {
    fn point(point: Coord) -> Self {
        Self { merit: 0.0, cut: End::At(point), corners: [point; 2] }
    }

    fn cap(side: &BluntSide) -> Self {
        Self { merit: side.length().recip(), cut: End::Side(side.middle()), corners: side.corners }
    }
}

/// A vertex of a counter-clockwise ring, on one of its ends.
#[derive(Clone, Copy)]
struct Tip<'a> {
    ring: &'a [Coord],
    vertex: usize,
}

impl Tip<'_> {
    fn point(self) -> Coord {
        self.ring[self.vertex]
    }

    /// The tip, and each blunt side at it that has some length and lies across the way `toward` its middle.
    fn or_sides(self, toward: impl Fn(Coord) -> Coord, shortest: f64) -> Vec<Choice> {
        let Self { ring, vertex } = self;
        let cap = |before: usize| {
            let side = BluntSide::after(ring, before % ring.len())?;
            let (along, outward) = (side.corners[1] - side.corners[0], toward(side.middle()));
            let is_across = exceeds(SKEW * cross(outward, along), dot(outward, along).abs());
            (is_across && !exceeds(shortest, side.length())).then(|| Choice::cap(&side))
        };
        [vertex + ring.len() - 1, vertex].into_iter().filter_map(cap).chain([Choice::point(self.point())]).collect()
    }

    /// The tip if it is an arm or a point, and otherwise the middle of the end of which it is a corner or a bump.
    fn or_middle(self, heading: &Heading) -> Vec<Choice> {
        let (Self { ring, vertex }, tip, radius, size) = (self, self.point(), heading.radius, self.ring.len());
        let Some((before, middle)) = heading.hit(ring, tip) else { return vec![Choice::point(tip)] };
        let pixel = pixel(|bank, k| ring[(vertex + [k, size - k][bank]) % size], [size; 2]);
        let (bump, aside) = (pixel.map_or(0.0, |pixel| BUMP.min(pixel / radius)), heading.aside(tip));

        let (from, to) = if aside > heading.aside(middle) { (before, vertex) } else { (vertex, before) };
        let mut between = (1..=(to + size - from) % size).map(|k| ring[(from + k) % size]);
        let is_off = |way: f64| exceeds(way / radius, CROOKED + bump);
        let is_far = exceeds(norm(tip - heading.through[0]), ARM * radius);
        if is_far && is_off(norm(tip - middle)) && between.any(|point| is_off(project(point, tip, middle).distance)) {
            return self.or_sides(|side| side - heading.through[0], 0.0);
        }
        // The farther aside, the more a point must stand out: at the bank, by more than the corner of any cap.
        let lead = SKEW * aside.powi(2).min(1.0) + bump;
        if !exceeds(heading.ahead(middle) + lead, heading.ahead(tip)) {
            // A side that does not span the water is a flank of the point.
            return self.or_sides(|_| heading.through[0] - heading.through[1], 2.0 * radius);
        }
        let nearer = |[p, q]: [Coord; 2]| if is_less(|point| norm(point - middle), p, q, tip) { p } else { q };
        match BluntSide::after(ring, before) {
            Some(side) if side.holds(middle) && !exceeds(radius, side.length()) => {
                vec![Choice::cap(&side), Choice::point(tip)]
            }
            // A short side is a bump of the end. At its corner, it is not taken for a cap when this end is given again.
            Some(side) => vec![Choice::point(nearer(side.corners))],
            None => {
                let vertex = nearer([ring[before], ring[(before + 1) % size]]);
                vec![Choice::point(if exceeds(norm(vertex - middle), SNAP * radius) { middle } else { vertex })]
            }
        }
    }
}
