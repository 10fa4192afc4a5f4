//! Tables, as people and spreadsheets save them.
//!
//! The first rows show the [`Dialect`] and the header. The header, or else the numbers, give the [`Layout`]. Every row
//! after that is data, empty or a comment: anything else is an error with its line.

mod collect;
mod dialect;
mod guess;
mod header;
mod layout;
mod names;
mod rows;

use std::sync::Arc;

use geoleash_message::words::{listed, quoted};
use geoleash_message::{Error, Result, bail, ensure};

use super::blob::Blob;
use super::wkt::{self, Srid};
use super::{Feature, Meta, Parts, Request, Sink};
use crate::value::Value;
use collect::Collector;
use dialect::Dialect;
use header::Header;
use layout::Layout;
use rows::Rows;

struct Table<'a> {
    blob: &'a Blob,
    dialect: Dialect,
    header: Header,
}

pub(super) fn read(blob: &Blob, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let mut meta = Meta::default();
    let dialect = Dialect::sniff(blob)?;
    let header = Header::find(blob, dialect, request, &mut meta)?;
    let table = Table { blob, dialect, header };
    match table.header.geometry {
        Some(column) => table.read_geometries(column, sink)?.declare(&mut meta),
        None => table.read_coordinates(request, &mut meta)?.into_iter().try_for_each(sink)?,
    }
    Ok(meta)
}

/// The features in named columns of numbers, or `None` if their names mean nothing. A column that holds something
/// else is an error only if it is needed.
pub(super) fn from_columns(
    columns: Vec<(String, Result<Vec<f64>>)>,
    request: &Request,
    meta: &mut Meta,
) -> Result<Option<Vec<Feature>>> {
    let (names, columns): (Vec<String>, Vec<Result<Vec<f64>>>) = columns.into_iter().unzip();
    let layout = match &request.columns {
        Some(spec) => Layout::from_option(spec, &names, request)?,
        None => match Layout::from_names(&names, request)? {
            Some(layout) => layout,
            None => return Ok(None),
        },
    };
    if let Some((i, error)) = layout.columns().find_map(|i| Some((i, columns.get(i)?.as_ref().err()?))) {
        return Err(error.clone().context(column_name(&names, i)));
    }
    let columns: Vec<Vec<f64>> = columns.into_iter().map(Result::unwrap_or_default).collect();
    let rows = layout.curves.iter().flatten().filter_map(|&i| columns.get(i).map(Vec::len)).max().unwrap_or(0);
    let mut collector = Collector::new(layout, &names, request);
    for row in 0..rows {
        let number =
            |i: usize| columns.get(i).and_then(|column| column.get(row)).copied().filter(|value| !value.is_nan());
        let text = |i| number(i).map(|value| value.to_string()).unwrap_or_default().into();
        collector.push(|i| Ok(number(i)), text).map_err(|error| error.context(format_args!("index {row}")))?;
    }
    collector.finish(meta).map(Some)
}

impl Table<'_> {
    /// Calls `each` with the cells of every row of data, and puts the line's number before its errors.
    fn for_each_row(&self, mut each: impl FnMut(&[std::borrow::Cow<'_, str>]) -> Result<()>) -> Result<()> {
        let mut rows = Rows::new(self.blob, self.dialect.delimiter)?;
        while let Some(row) = rows.next()? {
            if row.line < self.header.first_line || row.is_comment() {
                continue;
            }
            let cells = row.cells();
            let (filled, width) =
                (cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |i| i + 1), self.header.names.len());
            let mut check = || {
                ensure!(filled <= width, "there are {filled} cells where the table has {width} columns");
                // Between blanks, a missing cell shifts the rest.
                ensure!(
                    filled == width || self.dialect.delimiter != dialect::BLANKS,
                    "there are {filled} cells where the table has {width} columns: fill gaps with NaN"
                );
                each(&cells)
            };
            if filled > 0 {
                check().map_err(|error| error.context(format_args!("line {}", row.line)))?;
            }
        }
        Ok(())
    }

    fn read_geometries(&self, column: usize, sink: Sink<'_>) -> Result<Srid> {
        let mut srid = Srid::default();
        let names: Vec<Arc<str>> = self.header.names.iter().map(|name| name.as_str().into()).collect();
        self.for_each_row(|cells| {
            let cell = |i: usize| cells.get(i).map_or("", |cell| cell);
            let geometry =
                if cell(column).is_empty() { Ok(Parts::default()) } else { wkt::from_cell(cell(column), &mut srid) };
            let others = names.iter().enumerate().filter(|&(i, name)| i != column && !name.is_empty());
            sink(Feature {
                id: None,
                properties: others.map(|(i, name)| (name.clone(), attribute(cell(i)))).collect(),
                geometry,
            })
        })?;
        Ok(srid)
    }

    fn read_coordinates(&self, request: &Request, meta: &mut Meta) -> Result<Vec<Feature>> {
        let names = &self.header.names;
        let mut layout = match &request.columns {
            Some(spec) => Layout::from_option(spec, names, request)?,
            None => match Layout::from_names(names, request)? {
                Some(layout) => layout,
                None => guess::layout(self, request, meta)?,
            },
        };
        if let Some(column) = layout.columns().find(|&column| column >= names.len()) {
            bail!("--columns needs column {}, but the table has only {}", column + 1, names.len());
        }
        if request.columns.is_none() && layout.may_be_stacked() && !request.one_curve && !request.points {
            layout.group = guess::group_column(self, &layout, request, meta)?;
        }
        let mut collector = Collector::new(layout, names, request);
        self.for_each_row(|cells| {
            let cell = |i: usize| cells.get(i).map_or("", |cell| cell);
            let number = |i| self.dialect.coordinate(cell(i)).map_err(|error| error.context(column_name(names, i)));
            collector.push(number, |i| cell(i).into())
        })?;
        collector.finish(meta)
    }
}

/// A cell as a number if it reads back the same, so that "007" and "1e3" stay text.
fn attribute(cell: &str) -> Value {
    let number = crate::value::from_numeric_text(cell);
    if number.to_string() == cell && cell.parse().is_ok_and(f64::is_finite) || cell.is_empty() {
        number
    } else {
        cell.into()
    }
}

fn column_name(names: &[String], index: usize) -> String {
    match names.get(index).filter(|name| !name.is_empty()) {
        Some(name) => format!("column {}", quoted(name)),
        None => format!("column {}", index + 1),
    }
}

/// The error for columns whose meaning cannot be told.
fn unclear(cause: impl std::fmt::Display, names: &[String]) -> Error {
    let has_names = names.iter().any(|name| !name.is_empty());
    let among = if has_names { format!(" among {}", listed(names)) } else { String::new() };
    Error::input(format_args!("{cause}{among}"))
        .with_hint("say what each column is with --columns, such as x,y or lat,lon or ax,ay,bx,by or x,y,wl,wr")
}
