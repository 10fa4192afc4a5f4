//! Tables, as people and spreadsheets save them.
//!
//! The first rows show the [`Dialect`] and the header. The header, or else the numbers, give the [`Layout`]. Every row
//! after that is data, empty or a comment: anything else is an error with its line.

mod angle;
mod body;
mod collect;
mod dialect;
mod guess;
mod header;
mod layout;
mod names;
mod rows;

use std::borrow::Cow;
use std::sync::Arc;

use geoleash_message::words::{count, quoted};
use geoleash_message::{Error, Note, Result, Setting, ensure, hint};

use super::feature::{Feature, Meta, Parts, Request, Sink};
use super::text::Text;
use super::wkt::{self, Srid};
use crate::value::{Value, from_cell};
use angle::Angle;
use body::Table;
use collect::Collector;
use dialect::Dialect;
use header::Header;
use layout::Layout;
pub use layout::Layout as NamedColumns;
use names::{Name, Role, column_name};
pub(crate) use names::{Side, side_of};
use rows::Row;

pub(super) fn read(text: &Text, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let mut meta = Meta::default();
    let dialect = Dialect::sniff(text)?;
    let header = Header::find(text, dialect, request, &mut meta)?;
    let table = Table { text, dialect, header };
    if let Some(column) = table.header.geometry {
        let own = Meta::declaring(table.read_geometries(column, sink)?.crs());
        return Ok(Meta { notes: [meta.notes, own.notes].concat(), ..own });
    }
    table.read_coordinates(request, &mut meta)?.into_iter().try_for_each(sink)?;
    Ok(meta)
}

/// What the names of a table's columns say, or `None` if they hold no pair of coordinates.
///
/// Where there are both, longitude and latitude go before x and y, unless `geographic` is false. No widths are looked
/// for if the rows are `points` or `one_curve` of two.
pub fn columns_named(
    header: &[String],
    geographic: Option<bool>,
    points: bool,
    one_curve: bool,
) -> Result<Option<Layout>> {
    Layout::from_names(header, &Request { planar: geographic == Some(false), points, one_curve, ..Request::default() })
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
        collector
            .push(row as u64, |i| Ok(number(i)), text)
            .map_err(|error| error.context(format_args!("index {row}")))?;
    }
    collector.finish(meta, |row| format!("index {row}")).map(Some)
}

impl Table<'_> {
    fn read_geometries(&self, column: usize, sink: Sink<'_>) -> Result<Srid> {
        let mut srid = Srid::default();
        let names: Vec<Arc<str>> = self.header.names.iter().map(|name| name.as_str().into()).collect();
        self.for_each_row(|Row { cells, .. }| {
            let cell = |i: usize| cells.get(i).map_or("", |cell| cell);
            let geometry =
                if cell(column).is_empty() { Ok(Parts::default()) } else { wkt::from_cell(cell(column), &mut srid) };
            let others = names.iter().enumerate().filter(|&(i, name)| i != column && !name.is_empty());
            sink(Feature {
                id: None,
                properties: others.map(|(i, name)| (name.clone(), from_cell(cell(i)))).collect(),
                geometry,
            })
        })?;
        Ok(srid)
    }

    fn read_coordinates(&self, request: &Request, meta: &mut Meta) -> Result<Vec<Feature>> {
        let names = &self.header.names;
        let mut layout = match &request.columns {
            Some(spec) => Layout::from_option(spec, names, request)?,
            None => match Layout::from_names(&self.names_by_letters(), request)? {
                Some(layout) => layout,
                None => guess::layout(self, request, meta)?,
            },
        };
        if let Some(column) = layout.columns().find(|&column| column >= names.len()) {
            let cause = format!("column {} is asked for, but the table has only {}", column + 1, names.len());
            return Err(Error::input(cause).advise(hint!["list fewer in ", Setting::Columns]));
        }
        if request.columns.is_none() && layout.may_be_stacked() && !request.one_curve && !request.points {
            layout.group = guess::group_column(self, &layout, request, meta)?;
        }
        let curves = layout.curves.clone();
        let is_key = |name: &String| request.keys.iter().any(|key| key.eq_ignore_ascii_case(name));
        let is_attribute =
            Vec::from_iter(names.iter().map(|name| request.points || (request.surveys && !is_key(name))));
        let (mut collector, mut comments) = (Collector::new(layout, names, request), Vec::new());
        self.for_each_row(|row| {
            // No coordinate starts with a comment's mark, so this row was put aside on purpose.
            if row.is_marked && curves.as_flattened().contains(&0) {
                comments.push(row.at);
                return Ok(());
            }
            let cell = |i: usize| row.cells.get(i).map_or("", |cell| cell);
            let number = |i| {
                let fits = |is_north: bool| curves.iter().all(|curve| curve[usize::from(!is_north)] != i);
                let has_letter = !cell(i).starts_with(|c: char| c.is_ascii_digit())
                    || !cell(i).ends_with(|c: char| c.is_ascii_digit());
                let letter = has_letter.then(|| Angle::parse(cell(i))?.is_north).flatten();
                ensure!(letter.is_none_or(fits), "{} has the letter of the other axis", quoted(cell(i)));
                self.dialect.coordinate(cell(i))
            };
            collector.push(
                row.at,
                |i| number(i).map_err(|error| error.context(column_name(names, i))),
                |i| if is_attribute.get(i) == Some(&true) { self.plain_number(cell(i)) } else { cell(i).into() },
            )
        })?;
        if let Some(&first) = comments.first() {
            let (rows, line) = (count(comments.len(), "row"), self.text.line_at(first));
            meta.notes.push(Note::warning(format_args!(
                "ignored {rows} with a comment's mark before the numbers, from {line}"
            )));
        }
        collector.finish(meta, |at| self.text.line_at(at))
    }

    /// The cell as an attribute, where a depth of `4.20` or `4,2` is a number.
    fn plain_number<'c>(&self, cell: &'c str) -> Cow<'c, str> {
        let is_decimal = cell.contains(['.', ',']) && cell.bytes().all(|byte| b"0123456789+-.,".contains(&byte));
        let number = is_decimal.then(|| self.dialect.coordinate(cell).ok().flatten()).flatten();
        number.map_or(cell.into(), |number| Value::Real(number).to_string().into())
    }

    /// The names of the columns, made longitude and latitude where the first row's hemispheres say so and they do not.
    fn names_by_letters(&self) -> Vec<String> {
        let named = |(i, name): (usize, &String)| {
            let cell = self.header.first_row.get(i).filter(|cell| Angle::is_sure(cell))?;
            let (angle, Name { role, stem, .. }) = (Angle::parse(cell)?, Name::parse(name));
            let roles = if angle.value.abs() > 360.0 { ["x", "y"] } else { ["lon", "lat"] };
            match role {
                None if !self.has_named_pair() => Some(roles[usize::from(angle.is_north?)].into()),
                Some(Role::X | Role::Y) if angle.has_degrees => {
                    Some(format!("{} {}", roles[usize::from(angle.is_north?)], stem.join(" ")))
                }
                _ => None,
            }
        };
        self.header.names.iter().enumerate().map(|column| named(column).unwrap_or_else(|| column.1.clone())).collect()
    }

    fn has_named_pair(&self) -> bool {
        !matches!(Layout::from_names(&self.header.names, &Request::default()), Ok(None))
    }
}
