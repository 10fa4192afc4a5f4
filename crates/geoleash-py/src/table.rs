//! The answers for a batch, as a few long arrays.

use geo_types::{Coord, Geometry, LineString, Polygon};
use geoleash_survey::{Error, ErrorKind, GeometryKind, Level, Member, Note, Report, Result, Row, Value};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList};

use crate::column::{Column, expect};
use crate::question::Answer;
use crate::wording::word;

/// So many rows stay in the processor's nearest cache while one column after the other is taken from them.
const CACHED_ROWS: usize = 32;

/// After so many shapes, the columns make room for the rest. To double them as they fill would touch thrice the pages.
const SAMPLES: [usize; 3] = [1 << 8, 1 << 13, 1 << 18];
/// The most by which they grow then, which is enough to reach the next sample.
const LEAP: f64 = 64.0;
/// The rest may have more rows than the sample, and room that is never touched takes no memory.
const HEADROOM: f64 = 2.0;

/// An error's cause, place and hint, and whether it is a bug of ours.
type Failure = (String, Option<(f64, f64)>, Option<String>, bool);

/// A [`Table`] that is filled without the GIL.
#[derive(Default)]
pub(crate) struct Columns {
    columns: Vec<Column>,
    /// How many will come.
    shapes: usize,
    row_counts: Vec<isize>,
    geometry: Option<GeometryKind>,
    ragged: Ragged,
    reports: Option<Vec<Vec<Report>>>,
    unit: &'static str,
    pictures: Vec<String>,
    warnings: Vec<(usize, String)>,
    left_out: Vec<(usize, String)>,
    errors: Vec<(usize, Failure)>,
    closing: (Vec<String>, Option<Failure>),
}

/// Geometries as `shapely.from_ragged_array` takes them.
#[derive(Default)]
struct Ragged {
    points: Vec<f64>,
    /// One for each point, if the table has them.
    heights: Vec<f64>,
    /// Where each line or ring ends among the points, each polygon among the rings, and each multipolygon among those.
    ends: [Vec<isize>; 3],
}

/// `_native.pyi` describes the fields.
#[pyclass(frozen, get_all, module = "geoleash._native")]
pub(crate) struct Table {
    columns: Py<PyList>,
    row_counts: Py<PyArray1<isize>>,
    geometry: Option<&'static str>,
    points: Py<PyArray1<f64>>,
    heights: Py<PyArray1<f64>>,
    ends: Py<PyList>,
    reports: Py<PyList>,
    unit: &'static str,
    pictures: Py<PyList>,
    warnings: Py<PyList>,
    left_out: Py<PyList>,
    errors: Py<PyList>,
    closing: (Vec<String>, Option<Failure>),
}

impl Columns {
    /// Without a table, it takes reports or pictures.
    pub fn new(table: Option<geoleash_survey::Table>, shapes: usize) -> Self {
        let columns = table.iter().flat_map(|table| &table.columns).map(Column::new).collect();
        let (geometry, reports) = (table.as_ref().and_then(|table| table.geometry), table.is_none().then(Vec::new));
        Self { columns, shapes, geometry, reports, ..Self::default() }
    }

    /// Adds the next shape. One without an answer has no rows and no reports.
    pub fn push(&mut self, answer: Option<Result<Answer>>) {
        let shape = self.row_counts.len();
        if SAMPLES.contains(&shape) {
            let times = (HEADROOM * self.shapes as f64 / shape as f64).min(LEAP);
            self.columns.iter_mut().for_each(|column| column.expect(times));
            self.ragged.ends.iter_mut().for_each(|ends| expect(ends, times));
            expect(&mut self.ragged.points, times);
        }
        let answer = answer.transpose().unwrap_or_else(|error| {
            self.errors.push((shape, failure(&error)));
            None
        });
        let answer = answer.unwrap_or_default();
        self.row_counts.push(answer.rows.len() as isize);
        for rows in answer.rows.chunks(CACHED_ROWS) {
            for (place, column) in self.columns.iter_mut().enumerate() {
                column.extend(rows.iter().map(|row| &row.values[place]));
            }
            rows.iter().flat_map(|row| &row.geometry).for_each(|geometry| self.ragged.push(geometry));
            rows.iter().for_each(|row| self.ragged.heights.extend(&row.heights));
        }
        if let Some(reports) = &mut self.reports {
            reports.push(answer.reports);
        }
        self.unit = answer.unit.map_or(self.unit, |unit| unit.as_str());
        self.pictures.extend(answer.picture);
        for level in [Level::Warning, Level::Assumption] {
            self.warnings.extend(worded(&answer.notes, level).map(|text| (shape, text)));
        }
        self.left_out.extend(worded(&answer.notes, Level::Omission).map(|text| (shape, text)));
    }

    pub fn of(table: Option<geoleash_survey::Table>, answers: Vec<Result<Answer>>) -> Self {
        let mut all = Self::new(table, answers.len());
        answers.into_iter().for_each(|answer| all.push(Some(answer)));
        all
    }

    /// Bodies of water, as the rows of one shape.
    pub fn of_polygons(polygons: Vec<Polygon>, notes: Vec<Note>) -> Self {
        let rows = polygons.into_iter().map(|polygon| Row::new(polygon, Vec::new())).collect();
        let table = geoleash_survey::Table::new("water", Some(GeometryKind::Polygon));
        Self::of(Some(table), vec![Ok(Answer { rows, notes, ..Answer::default() })])
    }

    /// Adds what the question says of the batch as a whole.
    pub fn closed(mut self, notes: Result<Vec<Note>>) -> Self {
        match notes {
            Ok(notes) => self.closing.0.extend(worded(&notes, Level::Warning)),
            Err(error) => self.closing.1 = Some(failure(&error)),
        }
        self
    }

    pub fn into_table(self, py: Python<'_>) -> PyResult<Table> {
        let columns = self.columns.into_iter().map(|column| column.into_arrays(py));
        let (geometry, depth) = match self.geometry {
            Some(GeometryKind::Point) => (Some("POINT"), 0),
            Some(GeometryKind::Line) => (Some("LINESTRING"), 1),
            Some(GeometryKind::Polygon) => (Some("POLYGON"), 2),
            Some(_) => (Some("MULTIPOLYGON"), 3),
            None => (None, 0),
        };
        let reports = self
            .reports
            .into_iter()
            .flatten()
            .map(|own| own.into_iter().map(|report| to_python(py, Member::Report(report))).collect());
        Ok(Table {
            columns: PyList::new(py, columns.collect::<PyResult<Vec<_>>>()?)?.unbind(),
            row_counts: self.row_counts.into_pyarray(py).unbind(),
            geometry,
            points: self.ragged.points.into_pyarray(py).unbind(),
            heights: self.ragged.heights.into_pyarray(py).unbind(),
            ends: PyList::new(py, self.ragged.ends.into_iter().take(depth).map(|ends| ends.into_pyarray(py)))?.unbind(),
            reports: PyList::new(py, reports.collect::<PyResult<Vec<Vec<_>>>>()?)?.unbind(),
            unit: self.unit,
            pictures: PyList::new(py, self.pictures)?.unbind(),
            warnings: PyList::new(py, self.warnings)?.unbind(),
            left_out: PyList::new(py, self.left_out)?.unbind(),
            errors: PyList::new(py, self.errors)?.unbind(),
            closing: self.closing,
        })
    }
}

fn failure(error: &Error) -> Failure {
    let hint = error.advice().map(|hint| hint.worded(word));
    (error.cause().into(), error.place().map(Into::into), hint, error.kind() == ErrorKind::Bug)
}

/// The notes of one level. Choices are never asked for, since they can be read from the result.
pub(crate) fn worded(notes: &[Note], level: Level) -> impl Iterator<Item = String> {
    notes.iter().filter(move |note| note.level == level).map(|note| note.worded(word))
}

impl Ragged {
    fn push(&mut self, geometry: &Geometry) {
        match geometry {
            Geometry::Point(point) => self.points.extend([point.x(), point.y()]),
            Geometry::LineString(line) => self.line(line),
            Geometry::Polygon(polygon) => self.polygon(polygon),
            Geometry::MultiPolygon(parts) => {
                parts.iter().for_each(|polygon| self.polygon(polygon));
                self.ends[2].push(self.ends[1].len() as isize);
            }
            _ => unreachable!("no table has another geometry"),
        }
    }

    fn line(&mut self, line: &LineString) {
        self.points.extend(flat(&line.0));
        self.ends[0].push(self.points.len() as isize / 2);
    }

    fn polygon(&mut self, polygon: &Polygon) {
        [polygon.exterior()].into_iter().chain(polygon.interiors()).for_each(|ring| self.line(ring));
        self.ends[1].push(self.ends[0].len() as isize);
    }
}

fn flat(points: &[Coord]) -> impl Iterator<Item = f64> {
    points.iter().flat_map(|p| [p.x, p.y])
}

/// A report is a dict, a point a tuple, and a list of points an array with two columns.
fn to_python(py: Python<'_>, member: Member) -> PyResult<Bound<'_, PyAny>> {
    match member {
        Member::Value(Value::Bool(value)) => value.into_bound_py_any(py),
        Member::Value(Value::Integer(value)) => value.into_bound_py_any(py),
        Member::Value(Value::Real(value)) => value.into_bound_py_any(py),
        Member::Value(Value::Text(value)) => value.into_bound_py_any(py),
        Member::Point(p) => p.x_y().into_bound_py_any(py),
        Member::Points(points) => Ok(PyArray1::from_iter(py, flat(&points)).reshape([points.len(), 2])?.into_any()),
        Member::Report(report) => {
            let members = report.into_iter().map(|(name, member)| Ok((name, to_python(py, member)?)));
            Ok(members.collect::<PyResult<Vec<_>>>()?.into_py_dict(py)?.into_any())
        }
        _ => Ok(py.None().into_bound(py)),
    }
}
