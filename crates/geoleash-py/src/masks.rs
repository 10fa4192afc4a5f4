//! The water in an array of pixels.

use geoleash_mask::{Options, Tracer};
use geoleash_survey::{GeometryKind, Row};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::question::{Answer, wrong_value};
use crate::table::{Columns, Table};
use crate::wording::word;

/// Traces rows of `width` pixels, with NaN for no data, into a table of polygons. They come one at a time, so that
/// only one is ever held as doubles.
#[pyfunction]
pub(crate) fn trace(
    rows: &Bound<'_, PyAny>,
    width: usize,
    transform: [f64; 6],
    threshold: Option<f64>,
) -> PyResult<Table> {
    let (py, refused) = (rows.py(), |error: geoleash_survey::Error| wrong_value(error.worded(word)));
    let mut options = Options::default();
    (options.transform, options.threshold) = (transform, threshold);
    let mut tracer = Tracer::new(width, options);
    for row in rows.try_iter()? {
        tracer.row(row?.extract::<PyReadonlyArray1<f64>>()?.as_slice()?).map_err(refused)?;
    }
    let notes = tracer.note().into_iter().collect();
    let polygons = py.detach(|| tracer.finish()).map_err(refused)?;
    let answer =
        Answer { rows: polygons.into_iter().map(|it| Row::new(it, Vec::new())).collect(), notes, ..Answer::default() };
    Columns::gather(Some(geoleash_survey::Table::new("water", Some(GeometryKind::Polygon))), vec![Some(Ok(answer))])
        .into_table(py)
}
