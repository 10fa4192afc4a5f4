//! What a pair of curves can be made from.

use geo_types::{Coord, Geometry, LineString, Polygon};
use geoleash_message::words::count;
use geoleash_message::{Error, Piece, Result, bail, hint};
use geoleash_plane::is_closed;

use crate::join::{join, join_into_one, too_many};

/// One thing to measure, in the input's coordinates and not yet checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Shape {
    /// The curves `a` and `b`. If both are closed, they are the two edges of a lap.
    Curves(LineString, LineString),
    /// Two curves of which more is known, as [`Self::with_islands`] and [`Self::in_table`] make them.
    Banks {
        /// The first curve.
        a: LineString,
        /// The second curve.
        b: LineString,
        /// The rings of land between them.
        islands: Vec<LineString>,
        /// See [`Self::is_table`].
        is_table: bool,
    },
    /// A polygon, to be cut into two curves. Its holes are islands.
    Polygon(Polygon),
    /// The left and right edge of a lane, each in either direction. They are turned so that left is on the left.
    Lane(LineString, LineString),
    /// A centre line, and at each of its vertices the width to the left and to the right.
    ///
    /// Widths are in the unit of the coordinates, or in metres where those are measured in a local projection.
    Track(LineString, Vec<[f64; 2]>),
}

impl Shape {
    /// The shape in one geometry: a polygon, a closed line, or two lines.
    pub fn from_geometry(geometry: Geometry) -> Result<Self> {
        let (mut polygons, lines) = flatten(geometry);
        match (polygons.len(), lines.len()) {
            (1, 0) => Ok(Self::Polygon(polygons.swap_remove(0))),
            (0, _) => Self::from_lines(lines),
            (polygons, lines) => {
                bail!("there are {} and {} where one shape is needed", count(polygons, "polygon"), count(lines, "line"))
            }
        }
    }

    /// The shape between two geometries. Each is a line, lines that meet end to end, or a polygon for its outer ring.
    pub fn from_geometries(a: Geometry, b: Geometry) -> Result<Self> {
        let curve = |geometry, name| {
            let (polygons, mut lines) = flatten(geometry);
            lines.extend(polygons.into_iter().map(|polygon| polygon.into_inner().0));
            join_into_one(lines).map_err(|error| error.context(name))
        };
        Ok(Self::Curves(curve(a, "curve a")?, curve(b, "curve b")?))
    }

    /// Two lines are a pair as they stand, even if they share their ends. More are joined first.
    pub fn from_lines(lines: Vec<LineString>) -> Result<Self> {
        let mut lines = if lines.len() > 2 { join(lines)? } else { lines };
        match lines.as_slice() {
            [] => bail!("there is no line and no polygon"),
            [line] if is_closed(&line.0) => Ok(Self::ring(lines.swap_remove(0))),
            [_] => Err(Error::input("there is only one line, and it is not closed").advise(hint![
                "give the other curve as ",
                Piece::SecondInput,
                ", or repeat the first vertex to make a ring"
            ])),
            [_, _] => Ok(Self::Curves(lines.swap_remove(0), lines.swap_remove(0))),
            _ => Err(too_many(&lines, "two are")),
        }
    }

    /// The polygon inside a closed line.
    pub fn ring(line: LineString) -> Self {
        Self::Polygon(Polygon::new(line, Vec::new()))
    }

    /// The shape with more islands. A lane and a track have none, and stay as they are.
    pub fn with_islands(mut self, more: Vec<LineString>) -> Self {
        match self {
            Self::Curves(a, b) if !more.is_empty() => return Self::Banks { a, b, islands: more, is_table: false },
            Self::Banks { ref mut islands, .. } => islands.extend(more),
            Self::Polygon(ref mut polygon) => more.into_iter().for_each(|island| polygon.interiors_push(island)),
            _ => {}
        }
        self
    }

    /// The shape as the rows of a table give it. That matters only for two curves: see [`Self::is_table`].
    pub fn in_table(self) -> Self {
        match self {
            Self::Curves(a, b) => Self::Banks { a, b, islands: Vec::new(), is_table: true },
            Self::Banks { a, b, islands, .. } => Self::Banks { a, b, islands, is_table: true },
            other => other,
        }
    }

    /// The holes of a polygon, or the islands between two curves.
    pub fn islands(&self) -> &[LineString] {
        match self {
            Self::Banks { islands, .. } => islands,
            Self::Polygon(polygon) => polygon.interiors(),
            _ => &[],
        }
    }

    /// Whether this is two curves from the rows of a table, which cannot say that a curve is closed. Like a track, they
    /// are a lap if they stop one step short of it.
    pub fn is_table(&self) -> bool {
        matches!(self, Self::Banks { is_table: true, .. })
    }

    /// The curves `a` and `b` of [`Self::Curves`] and [`Self::Banks`].
    pub fn curves(&self) -> Option<[&LineString; 2]> {
        match self {
            Self::Curves(a, b) | Self::Banks { a, b, .. } => Some([a, b]),
            _ => None,
        }
    }

    /// Moves every vertex, as into another coordinate system.
    pub fn try_convert(&mut self, convert: impl Fn(Coord) -> Result<Coord>) -> Result<()> {
        let line = |line: &mut LineString| line.0.iter_mut().try_for_each(|p| convert(*p).map(|q| *p = q));
        match self {
            Self::Curves(a, b) | Self::Lane(a, b) => line(a).and_then(|()| line(b)),
            Self::Banks { a, b, islands, .. } => [a, b].into_iter().chain(islands).try_for_each(line),
            Self::Track(center, _) => line(center),
            Self::Polygon(polygon) => {
                polygon.try_exterior_mut(line)?;
                polygon.try_interiors_mut(|islands| islands.iter_mut().try_for_each(line))
            }
        }
    }

    /// The number of vertices that are measured.
    pub fn vertices(&self) -> usize {
        self.lines().iter().map(|(_, line)| line.0.len()).sum()
    }

    /// The lines that are measured, and what messages call them.
    pub fn lines(&self) -> Vec<(&'static str, &LineString)> {
        match self {
            Self::Curves(a, b) | Self::Banks { a, b, .. } | Self::Lane(a, b) => vec![("curve a", a), ("curve b", b)],
            Self::Polygon(polygon) => vec![("the ring", polygon.exterior())],
            Self::Track(center, _) => vec![("the centre line", center)],
        }
    }
}

/// The polygons and the lines of a geometry, in order.
pub fn flatten(geometry: Geometry) -> (Vec<Polygon>, Vec<LineString>) {
    let (mut polygons, mut lines, mut stack) = (Vec::new(), Vec::new(), vec![geometry]);
    while let Some(geometry) = stack.pop() {
        match geometry {
            Geometry::Point(_) | Geometry::MultiPoint(_) => {}
            Geometry::Line(line) => lines.push(line.into()),
            Geometry::LineString(line) => lines.push(line),
            Geometry::MultiLineString(parts) => lines.extend(parts),
            Geometry::Polygon(polygon) => polygons.push(polygon),
            Geometry::MultiPolygon(parts) => polygons.extend(parts),
            Geometry::Rect(rect) => polygons.push(rect.to_polygon()),
            Geometry::Triangle(triangle) => polygons.push(triangle.to_polygon()),
            Geometry::GeometryCollection(parts) => stack.extend(parts.0.into_iter().rev()),
        }
    }
    (polygons, lines)
}
