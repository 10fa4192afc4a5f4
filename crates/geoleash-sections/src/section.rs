//! One cross-section.

use geo_types::{Coord, LineString};
use geodesic_poly::Leash;
use geodesic_poly::plane::{dot, length_to, norm, orient};

use crate::walk::{Step, Walk};

/// The shortest path inside the shape between two matched points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// From `a` to `b`. At an end that the curves share, it is the same point twice.
    pub line: LineString,
    /// The length along the centerline to where the section meets it.
    pub station: f64,
    /// The length of the line.
    pub width: f64,
    /// The length along `a` to the line's start.
    pub station_a: f64,
    /// The length along `b` to the line's end.
    pub station_b: f64,
    /// Whether the line bends round a headland, and so has more than two points.
    pub bent: bool,
    /// The point of the centerline at its station.
    pub centre: Coord,
    /// The length of the line from `a` to the centre.
    pub width_a: f64,
    /// The length of the line from the centre to `b`.
    pub width_b: f64,
    /// The direction of the centerline there, in degrees clockwise from +y, from 0 up to 360.
    pub heading: f64,
    /// The curvature of the centerline there, positive where it turns left. Unless the centerline is smoothed, this and
    /// the heading are taken over one width.
    pub curvature: f64,
    pub(crate) step: Step,
}

/// Where a [`Section`] meets the line along which stations count. The fields are the section's.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "those of a section say it")]
pub struct Place {
    pub station: f64,
    pub centre: Coord,
    pub heading: f64,
    pub curvature: f64,
}

impl Section {
    /// The length along it from `a` to its point that is nearest to this one.
    pub fn length_to(&self, point: Coord) -> f64 {
        length_to(&self.line.0, point).min(self.width)
    }

    /// The same section, as one of another line than the centerline.
    #[must_use]
    pub fn at(self, Place { station, centre, heading, curvature }: Place) -> Self {
        let width_a = self.length_to(centre);
        Self { station, centre, width_a, width_b: self.width - width_a, heading, curvature, ..self }
    }

    pub(crate) fn of_leash(walk: &Walk<'_>, step: Step, leash: &Leash<'_>, place: Place) -> Self {
        let line = bends(leash);
        Self::new(walk, step, place, [length_to(&line, place.centre), leash.length()], line)
    }

    /// The section at a step whose leash is known to be straight.
    #[inline]
    pub(crate) fn straight(walk: &Walk<'_>, step: Step, place: Place) -> Self {
        let ends = walk.ends(step);
        Self::new(walk, step, place, [norm(place.centre - ends[0]), norm(walk.across(step))], ends.into())
    }

    /// `widths` are the lengths of the line up to the centre, and of all of it.
    #[inline(always)]
    fn new(walk: &Walk<'_>, step: Step, place: Place, widths: [f64; 2], line: Vec<Coord>) -> Self {
        let Place { station, centre, heading, curvature } = place;
        let (width_a, width) = (widths[0].min(widths[1]), widths[1]);
        Self {
            bent: line.len() > 2,
            line: LineString(line),
            station,
            width,
            station_a: walk.curves[0].station(step.0),
            station_b: walk.curves[1].station(step.1),
            centre,
            width_a,
            width_b: width - width_a,
            heading,
            curvature,
            step,
        }
    }
}

/// The ends of a leash and the vertices at which it bends. One that it only grazes is left out.
fn bends(leash: &Leash<'_>) -> Vec<Coord> {
    let mut line: Vec<Coord> = Vec::with_capacity(leash.segments() + 1);
    for point in (0..=leash.segments().max(1)).map(|k| leash.point(k)) {
        if let [.., p, q] = line[..]
            && orient(p, q, point) == 0.0
            && dot(q - p, point - q) >= 0.0
        {
            line.pop();
        }
        line.push(point);
    }
    line
}
