//! The two forms of an answer: rows of a table, or a report with members inside members.

use geo_types::{Coord, Geometry};

use crate::value::{Field, FieldKind, Value};

/// What the rows of an answer hold. It is known before any shape is measured.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// Its name, for a layer.
    pub name: &'static str,
    /// Its columns.
    pub columns: Vec<Field>,
    /// The geometry of its rows, if they have one.
    pub geometry: Option<GeometryKind>,
    /// Whether its points or lines have [heights](Row::heights).
    pub has_heights: bool,
}

/// The geometry that all rows of a table have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GeometryKind {
    /// A point.
    Point,
    /// A line.
    Line,
    /// A polygon.
    Polygon,
    /// Polygons.
    MultiPolygon,
}

impl Table {
    /// A table without columns.
    pub fn new(name: &'static str, geometry: Option<GeometryKind>) -> Self {
        Self { name, columns: Vec::new(), geometry, has_heights: false }
    }

    /// Appends columns of one type.
    pub fn with(mut self, kind: FieldKind, names: &[&str]) -> Self {
        self.columns.extend(names.iter().map(|&name| Field::new(name, kind)));
        self
    }
}

/// A row of a [`Table`], in the input's coordinates and the reported unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// Its geometry, if the table has one.
    pub geometry: Option<Geometry>,
    /// A height for each vertex of its point or line, which is NaN if it is not known. Empty if the table has none.
    pub heights: Vec<f64>,
    /// A value for each column.
    pub values: Vec<Value>,
}

impl Row {
    /// A row with a geometry.
    pub fn new(geometry: impl Into<Geometry>, values: Vec<Value>) -> Self {
        Self { geometry: Some(geometry.into()), heights: Vec::new(), values }
    }

    /// A row without one.
    pub fn bare(values: Vec<Value>) -> Self {
        Self { geometry: None, heights: Vec::new(), values }
    }
}

/// All that a question has to say about one shape, as named members.
pub type Report = Vec<(String, Member)>;

/// A member of a [`Report`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Member {
    /// A single value.
    Value(Value),
    /// Two numbers, x and y.
    Point(Coord),
    /// A list of such pairs.
    Points(Vec<Coord>),
    /// More members.
    Report(Report),
}

impl Member {
    /// A single value.
    pub fn of(value: impl Into<Value>) -> Self {
        Self::Value(value.into())
    }
}
