//! The plane in which a shape is measured.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;
use std::sync::OnceLock;

use geo_types::{Coord, Line, LineString, coord};

use crate::crs::{Crs, Ellipsoid, Kind, Local};
use crate::error::{Error, Result, rounded};
use crate::planar::{bounds, distance, foot, key};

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

#[derive(Clone, Debug)]
struct Projection {
    kind: Kind,
    local: Local,
    /// The middle of the range of longitudes that the input uses: 0, or ±180 if it runs past the antimeridian.
    meridian: f64,
}

impl Frame {
    /// The frame for some lines with finite coordinates, and those lines in its plane.
    pub(crate) fn fit<'a>(crs: Option<&Crs>, lines: &[&'a LineString]) -> Result<(Self, Vec<Cow<'a, LineString>>)> {
        let mut frame =
            Self { projection: None, unit: Unit::Input, scale: 1.0, pinned: Vec::new(), lookup: OnceLock::new() };
        let unchanged = || lines.iter().map(|&line| Cow::Borrowed(line)).collect();
        let Some(kind) = crs.map(Crs::kind) else { return Ok((frame, unchanged())) };
        frame.unit = Unit::Metre;
        let ellipsoid = match kind {
            Kind::Projected { metres } => return Ok((Self { scale: metres, ..frame }, unchanged())),
            Kind::Geographic { ellipsoid, .. } => ellipsoid,
            Kind::WebMercator => Ellipsoid::WGS84,
        };
        let points = || lines.iter().flat_map(|line| line.0.iter().copied());
        let (low, high) = bounds(points());
        let (low, high) = (kind.to_degrees(low), kind.to_degrees(high));
        if !(is_on_globe(low, 360.0) && is_on_globe(high, 360.0)) {
            points().try_for_each(|p| check_on_globe(kind, p))?;
        }
        let (local, plane) = Local::fit(ellipsoid, points().map(|p| kind.to_degrees(p))).ok_or_else(|| {
            Error::input("the shape reaches too far round the globe to be measured in a plane")
                .with_hint("if these are not longitudes and latitudes, say so with --planar or --crs")
        })?;
        let meridian = if high.x > 180.001 {
            180.0
        } else if low.x < -180.001 {
            -180.0
        } else {
            0.0
        };
        frame.projection = Some(Projection { kind, local, meridian });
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

    /// A reported length, in the plane: the largest whose [`Self::length`] is no more, so that a decision on a reported
    /// distance says yes.
    pub fn plane_length(&self, length: f64) -> f64 {
        let plane = length / self.scale;
        let nearby = [plane.next_up(), plane, plane.next_down()];
        nearby.into_iter().find(|&plane| self.length(plane) <= length).filter(|_| length > 0.0).unwrap_or(plane)
    }

    /// A point in the input's coordinates, in the plane.
    pub fn to_plane(&self, p: Coord) -> Result<Coord> {
        let Some(Projection { kind, local, .. }) = &self.projection else { return Ok(p) };
        check_on_globe(*kind, p)?;
        Ok(local.project(kind.to_degrees(p)))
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
            (None, Some(Projection { kind, local, meridian })) => {
                let degrees = local.unproject(p);
                let turns = if *meridian == 0.0 { 0.0 } else { ((meridian - degrees.x) / 360.0).round() };
                kind.to_own(coord! { x: degrees.x + 360.0 * turns, y: degrees.y })
            }
        }
    }

    /// A line of the plane, in the input's coordinates.
    pub fn line_to_input(&self, mut line: LineString) -> LineString {
        line.0.iter_mut().for_each(|p| *p = self.to_input(*p));
        line
    }

    /// An error about the plane, with its place in the input's coordinates.
    pub fn error(&self, error: geoleash::Error) -> Error {
        let error = error.map_place(|p| self.to_input(p));
        let plain = if error.is_wrong_call() { Error::wrong_call(&error) } else { Error::input(&error) };
        plain.with_place(error.place())
    }

    /// Makes each first point come back as the input coordinates of the second.
    pub(crate) fn pin(&mut self, pairs: &[(Coord, Coord)]) {
        let pinned: Vec<_> = pairs.iter().map(|&(p, stand_in)| (p, self.to_input(stand_in))).collect();
        self.pinned.extend(pinned);
        self.lookup = OnceLock::new();
    }

    /// The largest relative error that the local projection gives a length.
    pub(crate) fn projection_error(&self) -> f64 {
        self.projection.as_ref().map_or(0.0, |projection| projection.local.error())
    }

    /// A length in the plane as a message shows it.
    pub(crate) fn show_length(&self, plane: f64) -> String {
        rounded(self.length(plane), 4) + if self.unit == Unit::Metre { " m" } else { "" }
    }

    /// The point at a fraction of an edge that is straight in the input's coordinates, the short way round the globe.
    pub(crate) fn along(&self, edge: Line, fraction: f64) -> Coord {
        let mut step = edge.delta();
        if let Some(projection) = &self.projection {
            let turn = projection.kind.to_own(coord! { x: 360.0, y: 0.0 }).x;
            step.x -= turn * (step.x / turn).round();
        }
        edge.start + step * fraction
    }

    /// How far an edge that is straight in the input's coordinates strays from the straight edge in the plane.
    pub(crate) fn bow(&self, edge: Line) -> f64 {
        let Some(Projection { kind, local, .. }) = &self.projection else { return 0.0 };
        // Over a hundredth of a degree of longitude, an edge bows by less than 1/20,000 of its length.
        if kind.to_degrees(coord! { x: edge.dx().abs(), y: 0.0 }).x < 0.01 {
            return 0.0;
        }
        let [start, middle, end] =
            [edge.start, self.along(edge, 0.5), edge.end].map(|p| local.project(kind.to_degrees(p)));
        distance(middle, foot(middle, Line::new(start, end)).0)
    }
}

/// Whether a point can be a longitude up to `widest` and a latitude. Published files overshoot by rounding.
pub(crate) fn is_on_globe(degrees: Coord, widest: f64) -> bool {
    degrees.x.abs() <= widest + 1e-6 && degrees.y.abs() <= 90.0 + 1e-6
}

fn check_on_globe(kind: Kind, p: Coord) -> Result<()> {
    if is_on_globe(kind.to_degrees(p), 360.0) { Ok(()) } else { Err(off_the_globe(p)) }
}

pub(crate) fn off_the_globe(p: Coord) -> Error {
    Error::at("the coordinates are out of range for longitude and latitude", p)
        .with_hint("name their system with --crs, or take them as they stand with --planar")
}
