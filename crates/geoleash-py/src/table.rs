//! The answers for a batch, as a few long arrays.

use geoleash_io::Result;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyList};

use crate::question::{Answer, Names};

/// A shape's index, and its error's cause, place and hint.
type Failure = (usize, String, Option<(f64, f64)>, Option<String>);

/// A [`Table`] that is filled without the GIL.
#[derive(Default)]
pub(crate) struct Columns {
    facts: Vec<(&'static str, Vec<f64>)>,
    rows: Vec<(&'static str, Vec<f64>)>,
    row_counts: Vec<isize>,
    line_counts: Vec<isize>,
    point_counts: Vec<isize>,
    points: Vec<f64>,
    unit: &'static str,
    pictures: Vec<String>,
    warnings: Vec<(usize, String)>,
    errors: Vec<Failure>,
}

/// `_native.pyi` describes the fields.
#[pyclass(frozen, get_all, module = "geoleash._native")]
pub(crate) struct Table {
    facts: Py<PyDict>,
    rows: Py<PyDict>,
    row_counts: Py<PyArray1<isize>>,
    line_counts: Py<PyArray1<isize>>,
    point_counts: Py<PyArray1<isize>>,
    points: Py<PyArray1<f64>>,
    unit: &'static str,
    pictures: Py<PyList>,
    warnings: Py<PyList>,
    errors: Py<PyList>,
}

impl Columns {
    /// A shape without an answer has NaN for its facts, and no rows or lines.
    pub fn gather(names: Names, answers: Vec<Option<Result<Answer>>>) -> Self {
        let empty = |names: &[&'static str]| names.iter().map(|&name| (name, Vec::new())).collect();
        let mut all = Self { facts: empty(names.facts), rows: empty(names.rows), ..Self::default() };
        for (shape, answer) in answers.into_iter().enumerate() {
            let answer = answer.transpose().unwrap_or_else(|error| {
                let (place, hint) = (error.place().map(Into::into), error.hint().map(Into::into));
                all.errors.push((shape, error.cause().into(), place, hint));
                None
            });
            all.push(shape, answer.unwrap_or_default());
        }
        all
    }

    fn push(&mut self, shape: usize, answer: Answer) {
        for (i, (_, column)) in self.facts.iter_mut().enumerate() {
            column.push(answer.facts.get(i).copied().unwrap_or(f64::NAN));
        }
        let width = self.rows.len().max(1);
        for (i, (_, column)) in self.rows.iter_mut().enumerate() {
            column.extend(answer.rows.iter().skip(i).step_by(width));
        }
        self.row_counts.push((answer.rows.len() / width) as isize);
        self.line_counts.push(answer.lines.len() as isize);
        for mut line in answer.lines {
            // At an end that the curves share, a line still needs two points.
            if let [point] = line.0[..] {
                line.0.push(point);
            }
            self.point_counts.push(line.0.len() as isize);
            self.points.extend(line.0.iter().flat_map(|p| [p.x, p.y]));
        }
        self.unit = answer.unit.map_or(self.unit, |unit| unit.as_str());
        self.pictures.extend(answer.picture);
        self.warnings.extend(answer.warnings.into_iter().map(|warning| (shape, warning)));
    }

    pub fn into_table(self, py: Python<'_>) -> PyResult<Table> {
        let named = |columns: Vec<(&str, Vec<f64>)>| {
            columns.into_iter().map(|(name, column)| (name, column.into_pyarray(py))).into_py_dict(py)
        };
        Ok(Table {
            facts: named(self.facts)?.unbind(),
            rows: named(self.rows)?.unbind(),
            row_counts: self.row_counts.into_pyarray(py).unbind(),
            line_counts: self.line_counts.into_pyarray(py).unbind(),
            point_counts: self.point_counts.into_pyarray(py).unbind(),
            points: self.points.into_pyarray(py).unbind(),
            unit: self.unit,
            pictures: PyList::new(py, self.pictures)?.unbind(),
            warnings: PyList::new(py, self.warnings)?.unbind(),
            errors: PyList::new(py, self.errors)?.unbind(),
        })
    }
}
