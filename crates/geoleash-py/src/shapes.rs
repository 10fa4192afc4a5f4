//! A batch of shapes, with the options that make pairs of them.

use std::sync::{Arc, OnceLock};

use geo_types::Coord;
use geoleash_survey::{Error, Level, Options, Result, Shape, Survey, guarded};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::geometries::{Geometries, points};
use crate::masks::Footprint;
use crate::model::{self, Sdf};
use crate::pool;
use crate::question::{Answer, Asked, Sections};
use crate::systems::parse;
use crate::table::{Columns, Table, worded};
use crate::wording::refused;

/// Shapes that are prepared when they are asked about.
#[pyclass(frozen, module = "geoleash._native")]
pub(crate) struct Shapes(Arc<Batch>);

struct Batch {
    a: Geometries,
    b: Option<Geometries>,
    within: Option<Geometries>,
    /// Those between the two curves of a lone shape.
    islands: Option<Geometries>,
    start: Option<Vec<Coord>>,
    end: Option<Vec<Coord>>,
    footprints: Option<Vec<Option<Footprint>>>,
    /// The shapes that get no answer and no error.
    missing: Vec<bool>,
    options: Options,
    threads: usize,
    /// The one shape of a `Pair`, with what has been prepared of it.
    kept: Option<OnceLock<Survey>>,
}

/// The attributes of `_options.Settings`.
#[derive(FromPyObject)]
struct Settings {
    crs: Option<String>,
    tolerance: Option<f64>,
    trim: bool,
    repair: bool,
    reverse: bool,
    threads: Option<usize>,
    caps: bool,
    lap: Option<bool>,
    channels: Option<String>,
    sea: Vec<[f64; 2]>,
    image: Option<Vec<[f64; 2]>>,
}

/// The attributes of `_batch.Operands`.
#[derive(FromPyObject)]
struct Operands<'py> {
    a: Geometries,
    b: Option<Geometries>,
    within: Option<Geometries>,
    islands: Option<Geometries>,
    start: Option<PyReadonlyArray1<'py, f64>>,
    end: Option<PyReadonlyArray1<'py, f64>>,
    footprints: Option<Vec<Option<Footprint>>>,
    missing: PyReadonlyArray1<'py, bool>,
}

#[pymethods]
impl Shapes {
    #[new]
    fn new(operands: Operands, settings: Settings, keep: bool) -> PyResult<Self> {
        let Operands { a, b, within, islands, start, end, footprints, missing } = operands;
        let mut options = Options::default();
        options.crs = parse(settings.crs.as_deref())?;
        options.tolerance = settings.tolerance;
        options.trim = settings.trim;
        options.repair = settings.repair;
        options.reverse = settings.reverse;
        (options.caps, options.lap) = (settings.caps, settings.lap);
        options.sea = settings.sea.into_iter().map(Coord::from).collect();
        options.image = settings.image.map(Into::into);
        options.channels = settings.channels.as_deref().map(str::parse).transpose().map_err(refused)?;
        let (start, end) = (start.as_ref().map(points).transpose()?, end.as_ref().map(points).transpose()?);
        let (threads, kept) = (settings.threads.unwrap_or(0), (keep && a.len() == 1).then(OnceLock::new));
        let missing = missing.to_vec()?;
        Ok(Self(Arc::new(Batch { a, b, within, islands, start, end, footprints, missing, options, threads, kept })))
    }

    /// Answers a question about each shape, or about those up to the first that fails.
    fn ask(&self, py: Python<'_>, question: Asked, stop_at_error: bool) -> PyResult<Table> {
        let (batch, table) = (self.0.clone(), question.table(&self.0.options));
        let (question, asked) = (Arc::new(question), self.0.a.len());
        let closing = question.clone();
        let each = move |shape: usize| (!batch.missing[shape]).then(|| guarded(|| batch.answer(shape, &question)));
        let is_last: fn(&_) -> bool = if stop_at_error { |answer| matches!(answer, &Some(Err(_))) } else { |_| false };
        let all = pool::fold(py, self.0.threads, asked, each, is_last, Columns::new(table, asked), Columns::push)?;
        all.closed(closing.close()).into_table(py)
    }

    /// Writes the sections of all shapes for HEC-RAS, and gives the warnings.
    fn write_sdf(&self, py: Python<'_>, question: Sections<'_>, file: Sdf) -> PyResult<Vec<String>> {
        let (batch, question, writer) = (self.0.clone(), Arc::new(question.question()?), file.writer()?);
        let asked = question.clone();
        let each = move |shape: usize| {
            let mut notes = Vec::new();
            guarded(|| model::reaches(&asked, &batch.prepare(shape)?, &mut notes)).map(|reaches| (reaches, notes))
        };
        let all = pool::fold(py, self.0.threads, self.0.a.len(), each, Result::is_err, Vec::new(), Vec::push)?;
        let (reaches, notes): (Vec<_>, Vec<_>) = all.into_iter().collect::<Result<_>>().map_err(refused)?;
        let closing = py.detach(|| model::write(&question, reaches.concat(), &file.river, writer)).map_err(refused)?;
        Ok(worded(&[notes.concat(), closing].concat(), Level::Warning).collect())
    }
}

impl Batch {
    fn answer(&self, index: usize, question: &Asked) -> Result<Answer> {
        let Some(kept) = &self.kept else { return question.answer(index, &self.prepare(index)?) };
        if kept.get().is_none() {
            // Another thread may have been quicker, with the same result.
            let _ = kept.set(self.prepare(index)?);
        }
        question.answer(index, kept.wait())
    }

    fn prepare(&self, index: usize) -> Result<Survey> {
        let shape = match &self.b {
            Some(b) => Shape::from_geometries(self.a.get(index), b.get(index))?,
            None => Shape::from_geometry(self.a.get(index))?,
        };
        let islands = self.islands.iter().flat_map(Geometries::paths);
        let shape = shape.with_islands(islands.map(|ring| ring.to_vec().into()).collect());
        let mut options = self.options.clone();
        [options.start, options.end] = [&self.start, &self.end].map(|all| all.as_ref().map(|all| all[index]));
        options.footprint = self.footprints.as_ref().and_then(|all| Some(all[index].clone()?.0));
        if let Some(within) = &self.within {
            let Ok(Shape::Polygon(polygon)) = Shape::from_geometry(within.get(index)) else {
                return Err(Error::input("within is not one polygon"));
            };
            options.within = Some(polygon);
        }
        Survey::new(&shape, &options)
    }
}
