//! The water in an array of pixels.

use geoleash_mask::{Options, Traced, Tracer, note_pieces};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::table::{Columns, Table};
use crate::wording::{refused, word};

/// The ground that a mask shows.
#[pyclass(frozen, from_py_object, module = "geoleash._native")]
#[derive(Clone)]
pub(crate) struct Footprint(pub geoleash_mask::Footprint);

#[pymethods]
impl Footprint {
    #[new]
    fn new(transform: [f64; 6], rows: Vec<Vec<u32>>) -> PyResult<Self> {
        geoleash_mask::Footprint::of_rows(transform, &rows).map(Self).map_err(refused)
    }

    fn __getnewargs__(&self) -> ([f64; 6], Vec<&[u32]>) {
        (self.0.transform(), self.0.rows().collect())
    }
}

/// Traces rows of `width` pixels, with NaN for no data, into a table of polygons and their labels. The rows come one at
/// a time, so that only one is ever held as doubles.
#[pyfunction]
pub(crate) fn trace(
    rows: &Bound<'_, PyAny>,
    width: usize,
    transform: [f64; 6],
    threshold: Option<f64>,
    water: Vec<f64>,
    labels: bool,
) -> PyResult<(Table, Vec<i64>, Footprint)> {
    let py = rows.py();
    let mut options = Options::default();
    (options.transform, options.threshold, options.water, options.labels) = (transform, threshold, water, labels);
    let mut tracer = Tracer::new(width, options);
    for row in rows.try_iter()? {
        tracer.row(row?.extract::<PyReadonlyArray1<f64>>()?.as_slice()?).map_err(refused)?;
    }
    let Traced { bodies, footprint, notes, .. } = py.detach(|| tracer.trace()).map_err(refused)?;
    let (labels, polygons) = bodies.into_iter().unzip();
    Ok((Columns::of_polygons(polygons, notes).into_table(py)?, labels, Footprint(footprint)))
}

/// The warning for labels in several pieces, given the label of each polygon in order.
#[pyfunction]
pub(crate) fn pieces_warning(labels: Vec<i64>) -> Option<String> {
    note_pieces(&labels).map(|note| note.worded(word))
}
