//! `geoleash.change`: any number of surveys, and one table.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use geo_types::Geometry;
use geoleash_plot::ChangePlot;
use geoleash_survey::change::{Change, Input, Options, Record, Rows, Site, Stations, Study, Uncertainty};
use geoleash_survey::{Error, ErrorKind, Result, Value};
use pyo3::prelude::*;

use crate::geometries::Geometries;
use crate::masks::Footprint;
use crate::pool;
use crate::question::{Answer, named, spacing};
use crate::systems::parse;
use crate::table::{Columns, Table};
use crate::wording::refused;

/// The attributes of `_change.Request`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    inputs: Vec<(String, Option<String>, Vec<Feature>)>,
    at: Option<Vec<Feature>>,
    transects: Option<Vec<Feature>>,
    crs: Option<String>,
    spacing: Option<f64>,
    count: Option<usize>,
    date: Option<String>,
    date_format: Option<String>,
    by: Option<String>,
    reference: Option<String>,
    land: Vec<[f64; 2]>,
    uncertainty: Option<Cell>,
    keep_outliers: bool,
    threads: Option<usize>,
    footprints: Vec<Option<Footprint>>,
}

/// `_surveys.Record`: a name, attributes and points.
type Feature = (String, Vec<(String, Option<Cell>)>, Vec<[f64; 2]>);

#[derive(FromPyObject)]
enum Cell {
    Text(String),
    Bool(bool),
    Integer(i64),
    Real(f64),
}

/// Each survey's name with its unmeasured length.
type Unmeasured = Vec<(String, f64)>;

/// Measures the change through some records, whose lines and polygons are the shapes in turn. Gives the table of these
/// rows with an answer for each site, or without any rows the picture.
#[pyfunction]
pub(crate) fn change(
    py: Python<'_>,
    shapes: Geometries,
    request: Request,
    rows: Option<Bound<'_, PyAny>>,
) -> PyResult<(Table, Unmeasured)> {
    let forms = [("paths", Rows::Paths), ("points", Rows::Points), ("areas", Rows::Areas), ("dates", Rows::Dates)];
    let rows = rows.map(|rows| named(&rows, forms)).transpose()?;
    let threads = request.threads.unwrap_or(0);
    let (inputs, options) = request.resolve(&shapes)?;
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let work = {
        let is_abandoned = is_abandoned.clone();
        move || measure(Study::new(inputs, options, rows.unwrap_or_default()), rows.is_none(), &is_abandoned)
    };
    let result = pool::run(py, threads, work);
    is_abandoned.store(true, Relaxed);
    let (columns, unmeasured) = result?.map_err(refused)?;
    Ok((columns.into_table(py)?, unmeasured))
}

impl Request {
    fn resolve(self, shapes: &Geometries) -> PyResult<(Vec<Input>, Options)> {
        let mut geometries = (0..shapes.len()).map(|index| shapes.get(index));
        let mut records = |features: Vec<Feature>| {
            features.into_iter().zip(&mut geometries).enumerate().map(record).collect::<Vec<_>>()
        };
        let mut inputs =
            Vec::from_iter(self.inputs.into_iter().map(|(name, date, own)| Input::new(name, date, records(own))));
        for (record, footprint) in inputs.iter_mut().flat_map(|input| &mut input.records).zip(self.footprints) {
            record.footprint = footprint.map(|own| own.0);
        }
        let mut options = Options::default();
        options.stations = match (self.at, self.transects) {
            (Some(points), _) => Stations::At(records(points)),
            (_, Some(lines)) => Stations::Transects(records(lines)),
            _ => Stations::Spaced(spacing(self.spacing, self.count)),
        };
        options.crs = parse(self.crs.as_deref())?;
        (options.date, options.date_format, options.by) = (self.date, self.date_format, self.by);
        (options.reference, options.keep_outliers) = (self.reference, self.keep_outliers);
        options.land = self.land.into_iter().map(Into::into).collect();
        options.uncertainty = match self.uncertainty {
            Some(Cell::Text(key)) => Some(Uncertainty::Attribute(key)),
            Some(Cell::Real(length)) => Some(Uncertainty::Length(length)),
            _ => None,
        };
        Ok((inputs, options))
    }
}

fn record((index, ((name, attributes, points), geometry)): (usize, (Feature, Geometry))) -> Record {
    let value = |cell| match cell {
        Some(Cell::Text(text)) => Value::Text(text),
        Some(Cell::Bool(flag)) => Value::Bool(flag),
        Some(Cell::Integer(whole)) => Value::Integer(whole),
        Some(Cell::Real(real)) => Value::Real(real),
        None => Value::Null,
    };
    let attributes = attributes.into_iter().map(|(name, cell)| (name.into(), value(cell))).collect();
    let mut record = Record::new(name, index, attributes);
    record.points = points.into_iter().map(Into::into).collect();
    let Geometry::GeometryCollection(parts) = geometry else { return record };
    for part in parts {
        match part {
            Geometry::LineString(line) => record.lines.push(line),
            Geometry::Polygon(polygon) => record.polygons.push(polygon),
            _ => {}
        }
    }
    record
}

/// Only a wrong call is an error here. The table holds the others.
fn measure(study: Result<Study>, is_picture: bool, is_abandoned: &AtomicBool) -> Result<(Columns, Unmeasured)> {
    let (mut answers, mut unmeasured, mut table, mut notes) = (Vec::new(), Vec::new(), None, Ok(Vec::new()));
    match &study {
        Err(error) => answers.push(Err(error.clone())),
        // A picture shows one site.
        Ok(study) if is_picture && study.sites().len() > 1 => {}
        Ok(study) => {
            for site in study.sites().iter().take_while(|_| !is_abandoned.load(Relaxed)) {
                answers.push(answer(study, site, is_picture, is_abandoned, &mut unmeasured));
            }
            table = (!is_picture).then(|| study.table());
            notes = study.close().map(|last| [study.notes(), &last].concat());
        }
    }
    match &answers[..] {
        [Err(error)] if error.kind() == ErrorKind::WrongCall => Err(error.clone()),
        _ => Ok((Columns::of(table, answers).closed(notes), unmeasured)),
    }
}

/// Among several sites, all that is said of one starts with its name.
fn answer(
    study: &Study,
    site: &Site,
    is_picture: bool,
    is_abandoned: &AtomicBool,
    unmeasured: &mut Unmeasured,
) -> Result<Answer> {
    let is_many = study.sites().len() > 1;
    let about = |text: &str| if is_many { format!("{}: {text}", site.name()) } else { text.into() };
    let mut answer = Answer::default();
    let change = study.measure(site, &mut answer.notes, &|_| ());
    let change = change.map_err(|error| if is_many { error.context(site.name()) } else { error })?;
    unmeasured.extend(change.names().iter().map(|name| about(name)).zip(change.unmeasured()));
    answer.unit = Some(change.frame().unit());
    if is_picture {
        answer.picture = Some(picture(&change));
        return Ok(answer);
    }
    let keep = |row| {
        answer.rows.push(row);
        if is_abandoned.load(Relaxed) { Err(Error::new(ErrorKind::ClosedPipe, "interrupted")) } else { Ok(()) }
    };
    let flagged = change.rows(&|_| (), keep);
    answer.notes.extend(flagged?);
    answer.notes.iter_mut().for_each(|note| note.text = about(&note.text));
    Ok(answer)
}

fn picture(change: &Change<'_>) -> String {
    let (options, [ahead, behind]) = (geoleash_plot::Options::from(change.frame()), change.signs());
    let plot = ChangePlot::new(change.planar(), &options).with_names(change.names()).with_signs(ahead, behind);
    plot.picture().to_svg()
}
