//! The plane in which a shape is measured.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use geo_types::{Coord, Line, LineString, Polygon};
use geoleash_crs::{Crs, Projection};
use geoleash_mask::Footprint;
use geoleash_message::words::rounded;
use geoleash_message::{Error, Note, Result};
use geoleash_plane::{distance, key, nearest_on};
use geoleash_types::Value;

/// The share of a full circle over which the direction of a meridian is measured: about 40 m.
const NORTH_STEP: f64 = 1e-6;
/// The error of a length from which the projection is warned of.
const PROJECTION_ERROR: f64 = 1e-3;

/// The unit of the lengths that are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// Metres: the coordinate system is known.
    Metre,
    /// That of the coordinates.
    Input,
}

impl Unit {
    /// `m` or `input`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Metre => "m",
            Self::Input => "input",
        }
    }

    /// What follows a length in a message.
    pub(crate) fn suffix(self) -> &'static str {
        if self == Self::Metre { " m" } else { "" }
    }
}

impl From<Unit> for Value {
    fn from(unit: Unit) -> Self {
        unit.as_str().into()
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// Converts points and lengths between the input and the plane in which one shape is measured.
///
/// Projected coordinates are never changed, not even from feet to metres, because rounding would bend straight runs of
/// vertices. Their lengths are converted instead.
#[derive(Clone, Debug)]
pub struct Frame {
    projection: Option<Projection>,
    unit: Unit,
    /// Reported units in one unit of the plane.
    scale: f64,
    /// Points of the plane whose input coordinates are known exactly, and those coordinates.
    pinned: Vec<(Coord, Coord)>,
    lookup: OnceLock<HashMap<[u64; 2], Coord>>,
}

impl Frame {
    /// The frame for some lines with finite coordinates, and those lines in its plane.
    pub fn fit<'a>(crs: Option<&Crs>, lines: &[&'a LineString]) -> Result<(Self, Vec<Cow<'a, LineString>>)> {
        let mut frame =
            Self { projection: None, unit: Unit::Input, scale: 1.0, pinned: Vec::new(), lookup: OnceLock::new() };
        let unchanged = || lines.iter().map(|&line| Cow::Borrowed(line)).collect();
        let Some(crs) = crs else { return Ok((frame, unchanged())) };
        (frame.unit, frame.scale) = (Unit::Metre, crs.metres().unwrap_or(1.0));
        let points = || lines.iter().flat_map(|line| line.0.iter().copied());
        let Some((projection, plane)) = Projection::fit(crs, points())? else { return Ok((frame, unchanged())) };
        frame.projection = Some(projection);
        frame.pinned = plane.iter().copied().zip(points()).collect();
        let mut plane = plane.into_iter();
        Ok((frame, lines.iter().map(|line| Cow::Owned(plane.by_ref().take(line.0.len()).collect())).collect()))
    }

    /// The unit of reported lengths.
    pub fn unit(&self) -> Unit {
        self.unit
    }

    /// Whether the plane is a local projection, and not the input's own.
    pub fn is_local(&self) -> bool {
        self.projection.is_some()
    }

    /// A length in the plane, in the reported unit.
    pub fn length(&self, plane: f64) -> f64 {
        plane * self.scale
    }

    /// An area in the plane, in the square of the reported unit.
    pub fn area(&self, plane: f64) -> f64 {
        plane * self.scale * self.scale
    }

    /// A reported length, in the plane: the largest whose [`Self::length`] is no more, so that a decision on a reported
    /// distance says yes.
    pub fn plane_length(&self, length: f64) -> f64 {
        let plane = length / self.scale;
        let nearby = [plane.next_up(), plane, plane.next_down()];
        nearby.into_iter().find(|&plane| self.length(plane) <= length).filter(|_| length > 0.0).unwrap_or(plane)
    }

    /// A point in the input's coordinates, in the plane.
    pub fn to_plane(&self, p: Coord) -> Result<Coord> {
        self.projection.as_ref().map_or(Ok(p), |projection| projection.to_plane(p))
    }

    /// A line in the input's coordinates, in the plane.
    pub fn line_to_plane(&self, line: &[Coord]) -> Result<LineString> {
        line.iter().map(|&p| self.to_plane(p)).collect()
    }

    /// A point of the plane, in the input's coordinates. The input's vertices come back to the bit.
    pub fn to_input(&self, p: Coord) -> Coord {
        if self.pinned.is_empty() {
            return p;
        }
        let lookup =
            self.lookup.get_or_init(|| self.pinned.iter().map(|&(plane, input)| (key(plane), input)).collect());
        match (lookup.get(&key(p)), &self.projection) {
            (Some(&input), _) => input,
            (None, None) => p,
            (None, Some(projection)) => projection.to_input(p),
        }
    }

    /// A line of the plane, in the input's coordinates.
    pub fn line_to_input(&self, mut line: LineString) -> LineString {
        line.0.iter_mut().for_each(|p| *p = self.to_input(*p));
        line
    }

    /// A polygon of the plane, in the input's coordinates.
    pub fn polygon_to_input(&self, polygon: Polygon) -> Polygon {
        let (outline, holes) = polygon.into_inner();
        Polygon::new(self.line_to_input(outline), holes.into_iter().map(|hole| self.line_to_input(hole)).collect())
    }

    /// The warnings on how far lengths among the input's `points` may be from those on the ground.
    pub(crate) fn doubts(&self, crs: Option<&Crs>, points: impl Iterator<Item = Coord> + Clone) -> Vec<Note> {
        let error = self.projection().map(Projection::error).filter(|&error| error > PROJECTION_ERROR);
        let too_large = error.map(|error| {
            let percent = rounded(100.0 * error, 2);
            Note::warning(format_args!(
                "the shape is so large that lengths may differ from the ellipsoid's by {percent}%"
            ))
        });
        too_large.into_iter().chain(crs.and_then(|crs| crs.scale_note(points))).collect()
    }

    /// An error about the plane, with its place in the input's coordinates.
    pub fn error(&self, error: geoleash::Error) -> Error {
        let error = error.map_place(|p| self.to_input(p));
        let plain = if error.is_wrong_call() { Error::wrong_call(&error) } else { Error::input(&error) };
        plain.with_place(error.place())
    }

    /// One more line in the plane, whose vertices come back to the bit.
    pub(crate) fn add_line(&mut self, line: &LineString) -> Result<LineString> {
        let plane = self.line_to_plane(&line.0)?;
        if self.is_local() {
            self.pinned.extend(plane.coords().copied().zip(line.coords().copied()));
            self.lookup = OnceLock::new();
        }
        Ok(plane)
    }

    /// The longer side of a mask's pixel, at a point of the plane.
    pub(crate) fn pixel(&self, footprint: &Footprint, p: Coord) -> Result<f64> {
        let [column, row] = footprint.pixel_at(self.to_input(p))?.map(|next| self.to_plane(next));
        Ok(distance(p, column?).max(distance(p, row?)))
    }

    /// The degrees by which north lies clockwise from the plane's +y, at a point of the plane and of the input.
    pub(crate) fn north_at(&self, plane: Coord, input: Coord) -> f64 {
        let Some(projection) = self.projection() else { return 0.0 };
        // Toward the equator there is always room.
        let step = -NORTH_STEP * projection.turn() * input.y.signum();
        let way = projection.to_plane(input + Coord { x: 0.0, y: step }).map(|p| (p - plane) * step.signum());
        way.map_or(0.0, |way| way.x.atan2(way.y).to_degrees())
    }

    /// Makes each first point come back as the input coordinates of the second.
    pub(crate) fn pin(&mut self, pairs: &[(Coord, Coord)]) {
        let pinned: Vec<_> = pairs.iter().map(|&(p, stand_in)| (p, self.to_input(stand_in))).collect();
        self.pinned.extend(pinned);
        self.lookup = OnceLock::new();
    }

    /// Whether any point of the plane has other coordinates in the input.
    pub(crate) fn moves_points(&self) -> bool {
        !self.pinned.is_empty()
    }

    pub(crate) fn projection(&self) -> Option<&Projection> {
        self.projection.as_ref()
    }

    /// A length in the plane as a message shows it.
    pub(crate) fn show_length(&self, plane: f64) -> String {
        rounded(self.length(plane), 4) + self.unit.suffix()
    }

    /// The point at a fraction of an edge that is straight in the input's coordinates, the short way round the globe.
    pub(crate) fn along(&self, edge: Line, fraction: f64) -> Coord {
        self.projection().map_or(edge.start + edge.delta() * fraction, |projection| projection.along(edge, fraction))
    }

    /// How far an edge that is straight in the input's coordinates strays from the straight edge in the plane.
    pub(crate) fn bow(&self, edge: Line) -> f64 {
        let course = self.projection().and_then(|projection| projection.course(edge));
        course.map_or(0.0, |[start, middle, end]| distance(middle, nearest_on(middle, Line::new(start, end)).0))
    }
}
