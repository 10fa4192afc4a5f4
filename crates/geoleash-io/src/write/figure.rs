//! A geometry in the one form that all writers take.

use std::borrow::Cow;
use std::slice;

use geo_types::{Coord, Geometry, LineString, Polygon};
use geoleash_message::{Error, Result};
use geoleash_plane::area;
use geoleash_types::GeometryKind;

pub(super) struct Figure<'a> {
    pub kind: GeometryKind,
    /// None is empty. Each outer ring runs counter-clockwise, and is followed by its holes, which run clockwise.
    pub paths: Vec<Path<'a>>,
}

/// A point, a line or a ring.
pub(super) struct Path<'a> {
    pub points: Cow<'a, [Coord]>,
    /// One for each point, or none.
    pub heights: Cow<'a, [f64]>,
    pub is_hole: bool,
}

impl<'a> Path<'a> {
    fn flat(points: impl Into<Cow<'a, [Coord]>>, is_hole: bool) -> Self {
        Self { points: points.into(), heights: Cow::default(), is_hole }
    }

    /// The two or three coordinates of each point.
    pub fn positions(&self) -> impl Iterator<Item = impl Iterator<Item = f64>> {
        self.points.iter().enumerate().map(|(i, p)| [p.x, p.y].into_iter().chain(self.heights.get(i).copied()))
    }
}

impl<'a> Figure<'a> {
    /// The geometry as a feature of a layer of this kind. A layer of multipolygons takes polygons too.
    pub fn new(geometry: &'a Geometry, kind: GeometryKind) -> Result<Self> {
        use GeometryKind as Kind;
        Ok(match (geometry, kind) {
            (Geometry::Point(point), Kind::Point) => {
                Self { kind, paths: vec![Path::flat(slice::from_ref(&point.0), false)] }
            }
            (Geometry::LineString(line), Kind::Line) => {
                let path = (!line.0.is_empty()).then(|| Path::flat(&line.0, false));
                Self { kind, paths: path.into_iter().collect() }
            }
            (Geometry::Polygon(polygon), Kind::Polygon | Kind::MultiPolygon) => {
                Self::of_polygons(slice::from_ref(polygon), kind)
            }
            (Geometry::MultiPolygon(polygons), Kind::MultiPolygon) => Self::of_polygons(&polygons.0, kind),
            _ => return Err(misfit(kind)),
        })
    }

    fn of_polygons(polygons: &'a [Polygon], kind: GeometryKind) -> Self {
        let path = |(i, ring): (usize, &'a LineString)| {
            let is_turned = (area(&ring.0) < 0.0) != (i > 0);
            Path::flat(if is_turned { ring.0.iter().rev().copied().collect() } else { Cow::from(&ring.0) }, i > 0)
        };
        let rings = |polygon: &'a Polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()).enumerate();
        let rings = polygons.iter().filter(|polygon| !polygon.exterior().0.is_empty()).flat_map(rings);
        Self { kind, paths: rings.filter(|(_, ring)| !ring.0.is_empty()).map(path).collect() }
    }

    /// Gives a point or a line its heights.
    pub fn raise(&mut self, heights: &'a [f64]) -> Result<()> {
        let vertices = self.points().count();
        if heights.len() != vertices {
            return Err(Error::wrong_call(format_args!("a row has {} heights for {vertices} vertices", heights.len())));
        }
        self.paths.iter_mut().for_each(|path| path.heights = heights.into());
        Ok(())
    }

    /// Leaves out the vertices whose height is not known, or else the heights, if too few vertices would be left.
    /// Returns whether there was such a vertex.
    pub fn keep_known_heights(&mut self) -> bool {
        let Some(path) = self.paths.first_mut().filter(|path| path.heights.iter().any(|z| !z.is_finite())) else {
            return false;
        };
        let known = path.points.iter().zip(path.heights.iter()).filter(|(_, z)| z.is_finite());
        let (points, heights): (Vec<Coord>, Vec<f64>) = known.map(|(p, z)| (*p, *z)).unzip();
        match points.len() {
            ..2 => path.heights = Cow::default(),
            _ => (path.points, path.heights) = (points.into(), heights.into()),
        }
        true
    }

    pub fn heights(&self) -> &[f64] {
        self.paths.first().map_or(&[], |path| &path.heights)
    }

    /// Each polygon's rings, or the one path of another kind.
    pub fn parts(&self) -> impl Iterator<Item = &[Path<'a>]> {
        self.paths.chunk_by(|_, next| next.is_hole)
    }

    pub fn points(&self) -> impl Iterator<Item = Coord> {
        self.paths.iter().flat_map(|path| path.points.iter().copied())
    }
}

fn misfit(kind: GeometryKind) -> Error {
    Error::wrong_call(format_args!("a feature does not fit a layer of the type {}", simple_feature(kind).0))
}

/// A kind's name and its code in the OGC's Simple Features.
pub(super) fn simple_feature(kind: GeometryKind) -> (&'static str, u8) {
    match kind {
        GeometryKind::Point => ("Point", 1),
        GeometryKind::Line => ("LineString", 2),
        GeometryKind::Polygon => ("Polygon", 3),
        _ => ("MultiPolygon", 6),
    }
}
