//! The cells of a table's column, as an array of their own type.

use geoleash_survey::{Field, FieldKind, Value};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyString;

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
    Text(Vec<(Option<String>, usize)>),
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

    pub fn push(&mut self, value: Value) {
        self.missing.push(value == Value::Null);
        match (&mut self.cells, value) {
            (Cells::Bool(cells), value) => cells.push(value == Value::Bool(true)),
            (Cells::Integer(cells), Value::Integer(whole)) => cells.push(whole),
            (Cells::Integer(cells), _) => cells.push(0),
            (Cells::Real(cells), Value::Real(real)) => cells.push(real),
            (Cells::Real(cells), Value::Integer(whole)) => cells.push(whole as f64),
            (Cells::Real(cells), _) => cells.push(f64::NAN),
            (Cells::Text(runs), value) => {
                let text = match value {
                    Value::Text(text) => Some(text),
                    Value::Null => None,
                    other => Some(other.to_string()),
                };
                match runs.last_mut() {
                    Some((last, length)) if *last == text => *length += 1,
                    _ => runs.push((text, 1)),
                }
            }
        }
    }

    /// Its name, its values, and which of them are missing.
    pub fn into_arrays(self, py: Python<'_>) -> (String, Bound<'_, PyAny>, Bound<'_, PyAny>) {
        let values = match self.cells {
            Cells::Bool(cells) => cells.into_pyarray(py).into_any(),
            Cells::Integer(cells) => cells.into_pyarray(py).into_any(),
            Cells::Real(cells) => cells.into_pyarray(py).into_any(),
            Cells::Text(runs) => {
                let each = runs.into_iter().flat_map(|(text, length)| {
                    let text = text.map_or_else(|| py.None(), |text| PyString::new(py, &text).into_any().unbind());
                    (0..length).map(move |_| text.clone_ref(py))
                });
                Vec::from_iter(each).into_pyarray(py).into_any()
            }
        };
        (self.name, values, self.missing.into_pyarray(py).into_any())
    }
}
