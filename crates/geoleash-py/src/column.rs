//! The cells of a table's column, as an array of their own type.

use std::borrow::Cow;

use geoleash_survey::{Field, FieldKind, Value};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

/// A column that is filled without the GIL.
pub(crate) struct Column {
    name: String,
    cells: Cells,
    missing: Vec<bool>,
}

/// Where a value is missing, they have false, 0, NaN or no text.
enum Cells {
    Bool(Vec<bool>),
    Integer(Vec<i64>),
    Real(Vec<f64>),
    /// Each run of equal texts with its length, so that a million rows can share one `unit`.
    Text(Vec<(Option<String>, isize)>),
}

impl Column {
    pub fn new(field: &Field) -> Self {
        let cells = match field.kind {
            FieldKind::Bool => Cells::Bool(Vec::new()),
            FieldKind::Integer => Cells::Integer(Vec::new()),
            FieldKind::Real => Cells::Real(Vec::new()),
            _ => Cells::Text(Vec::new()),
        };
        Self { name: field.name.clone(), cells, missing: Vec::new() }
    }

    pub fn extend<'a>(&mut self, values: impl Iterator<Item = &'a Value> + Clone) {
        self.missing.extend(values.clone().map(|value| matches!(value, Value::Null)));
        match &mut self.cells {
            Cells::Bool(cells) => cells.extend(values.map(|value| matches!(value, Value::Bool(true)))),
            Cells::Integer(cells) => {
                cells.extend(values.map(|value| if let Value::Integer(whole) = *value { whole } else { 0 }))
            }
            Cells::Real(cells) => cells.extend(values.map(|value| match *value {
                Value::Real(real) => real,
                Value::Integer(whole) => whole as f64,
                _ => f64::NAN,
            })),
            Cells::Text(runs) => values.for_each(|value| {
                let text = match value {
                    Value::Text(text) => Some(Cow::from(text)),
                    Value::Null => None,
                    other => Some(other.to_string().into()),
                };
                match runs.last_mut() {
                    Some((last, length)) if last.as_deref() == text.as_deref() => *length += 1,
                    _ => runs.push((text.map(Cow::into_owned), 1)),
                }
            }),
        }
    }

    /// Makes room for so many times its cells.
    pub fn expect(&mut self, times: f64) {
        expect(&mut self.missing, times);
        match &mut self.cells {
            Cells::Bool(cells) => expect(cells, times),
            Cells::Integer(cells) => expect(cells, times),
            Cells::Real(cells) => expect(cells, times),
            Cells::Text(_) => {}
        }
    }

    /// Its name, its values, which rows have none, and for texts the number of rows of each.
    pub fn into_arrays(self, py: Python<'_>) -> PyResult<Bound<'_, PyTuple>> {
        let (values, runs) = match self.cells {
            Cells::Bool(cells) => (cells.into_pyarray(py).into_any(), None),
            Cells::Integer(cells) => (cells.into_pyarray(py).into_any(), None),
            Cells::Real(cells) => (cells.into_pyarray(py).into_any(), None),
            Cells::Text(runs) => {
                let (texts, lengths): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
                (texts.into_pyobject(py)?, Some(lengths.into_pyarray(py)))
            }
        };
        (self.name, values, self.missing.into_pyarray(py), runs).into_pyobject(py)
    }
}

/// Makes room for so many times the items, if there is that much.
pub(crate) fn expect<T>(items: &mut Vec<T>, times: f64) {
    _ = items.try_reserve_exact((items.len() as f64 * (times - 1.0)) as usize);
}
