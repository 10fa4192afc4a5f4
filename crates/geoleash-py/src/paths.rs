//! `geoleash.paths`: any number of waters, one or two sets of points, and one table.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use geoleash_survey::paths::{Options, Paths, Points, Rows, Water};
use geoleash_survey::{Error, ErrorKind, Field, FieldKind, Note, Result, Shape, Sites, Value};
use pyo3::prelude::*;

use crate::geometries::Geometries;
use crate::masks::Footprint;
use crate::pool;
use crate::question::{Answer, named};
use crate::systems::parse;
use crate::table::{Columns, Table};

/// The attributes of `_paths.Request`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    waters: Geometries,
    names: Vec<String>,
    footprints: Vec<Option<Footprint>>,
    points: Given,
    to: Option<Given>,
    crs: Option<String>,
    tolerance: Option<f64>,
    repair: bool,
    nearest: bool,
    threads: Option<usize>,
}

/// `_paths.Points`: the argument's name, the coordinates, and the points' names.
type Given = (String, Vec<[f64; 2]>, Option<Vec<String>>);

/// The columns of a path that are not its points' attributes, which Python adds with their own types.
const OWN: usize = 4;

/// Gives the table of these rows, or without any rows the picture. An error is that of the table as a whole.
#[pyfunction]
pub(crate) fn paths(py: Python<'_>, request: Request, rows: Option<Bound<'_, PyAny>>) -> PyResult<Table> {
    let rows = rows.map(|rows| named(&rows, [("lines", Rows::Lines), ("pairs", Rows::Pairs)])).transpose()?;
    let (mut options, threads) = (Options::default(), request.threads.unwrap_or(0));
    (options.crs, options.tolerance) = (parse(request.crs.as_deref())?, request.tolerance);
    (options.repair, options.nearest) = (request.repair, request.nearest);
    let is_abandoned = Arc::new(AtomicBool::new(false));
    let shared = is_abandoned.clone();
    let result = pool::run(py, threads, move || {
        let mut columns = Columns::default();
        let notes = request.placed(&options).and_then(|paths| fill(&mut columns, &paths, rows, &shared));
        columns.closed(notes)
    });
    is_abandoned.store(true, Relaxed);
    result?.into_table(py)
}

impl Request {
    fn placed(self, options: &Options) -> Result<Paths> {
        let water = |(index, (name, footprint)): (usize, (String, Option<Footprint>))| {
            let shape = Shape::from_geometry(self.waters.get(index));
            let Ok(Shape::Polygon(polygon)) = shape else { return Err(Water::not_a_polygon().context(name)) };
            let mut water = Water::new(name, polygon);
            water.footprint = footprint.map(|own| own.0);
            Ok(water)
        };
        let waters = self.names.into_iter().zip(self.footprints).enumerate().map(water).collect::<Result<_>>()?;
        Paths::new(waters, points(self.points)?, self.to.map(points).transpose()?, options)
    }
}

fn points((input, points, names): Given) -> Result<Points> {
    let mut sites = Sites::from(Vec::from_iter(points.into_iter().map(Into::into)));
    if let Some(names) = names {
        sites.fields.push(Field::new("name", FieldKind::Text));
        sites.values = names.into_iter().map(|name| vec![Value::Text(name)]).collect();
    }
    Points::new(input, sites, None)
}

fn fill(columns: &mut Columns, paths: &Paths, rows: Option<Rows>, is_abandoned: &AtomicBool) -> Result<Vec<Note>> {
    let Some(rows) = rows else {
        let (map, _) = paths.map(&|_| ())?;
        let picture = geoleash_plot::draw_paths(&map, &(&map.frame).into()).to_svg();
        columns.push(Some(Ok(Answer { picture: Some(picture), ..Answer::default() })));
        return Ok(Vec::new());
    };
    let mut table = paths.table(rows)?;
    table.columns.truncate(OWN);
    *columns = Columns::new(Some(table), 0);
    columns.push(Some(Ok(Answer { notes: paths.notes().into(), ..Answer::default() })));
    paths.rows(rows, &|_| (), |rows| {
        columns.push(Some(Ok(Answer { rows, ..Answer::default() })));
        if is_abandoned.load(Relaxed) { Err(Error::new(ErrorKind::ClosedPipe, "interrupted")) } else { Ok(()) }
    })
}
