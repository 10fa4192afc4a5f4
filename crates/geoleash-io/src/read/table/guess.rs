//! What the values say where the names do not. Each guess is reported, and a doubtful one is refused.

use geoleash_message::{Error, Note, Result, Setting, hint};

use super::angle::Angle;
use super::body::Table;
use super::dialect::{is_number, is_padding};
use super::layout::Layout;
use super::names::{Name, column_name, folded, side_of, unclear};
use crate::read::feature::{Meta, Request};

/// Two curves side by side are of a like size and lie near each other, which a centre line and its widths do not: the
/// smaller has at least this share of the larger's size, and the gap is at most so many times the first's size.
const LIKE_SIZE: f64 = 0.25;
const NEAR: f64 = 10.0;

/// A summary of one column.
#[derive(Clone, Default)]
struct Column {
    numbers: usize,
    words: usize,
    low: f64,
    high: f64,
    has_fractions: bool,
    /// Whether some number is not one more than the number before.
    skips: bool,
    last_number: f64,
    /// The lengths of the runs of equal cells: how many there are, the shortest that has ended, and the last.
    runs: usize,
    shortest_run: Option<usize>,
    run: usize,
    last_cell: String,
    /// The first three different labels.
    labels: Vec<String>,
}

impl Column {
    fn add(&mut self, cell: &str, number: Option<f64>) {
        if let Some(number) = number {
            let is_first = self.numbers == 0;
            (self.low, self.high) =
                if is_first { (number, number) } else { (self.low.min(number), self.high.max(number)) };
            self.has_fractions |= number.fract() != 0.0;
            self.skips |= !is_first && number != self.last_number + 1.0;
            (self.numbers, self.last_number) = (self.numbers + 1, number);
        } else {
            self.words += usize::from(!is_padding(cell));
        }
        if self.runs == 0 || !cell.eq_ignore_ascii_case(&self.last_cell) {
            self.shortest_run = (self.runs > 0).then(|| self.shortest());
            (self.runs, self.run) = (self.runs + 1, 0);
            cell.clone_into(&mut self.last_cell);
            if self.labels.len() < 3 && !self.labels.contains(&folded(cell)) {
                self.labels.push(folded(cell));
            }
        }
        self.run += 1;
    }

    fn shortest(&self) -> usize {
        self.shortest_run.map_or(self.run, |shortest| shortest.min(self.run))
    }

    fn is_in_blocks(&self) -> bool {
        self.runs >= 2 && self.shortest() >= 2 && !self.has_fractions && !self.labels.contains(&String::new())
    }

    fn span(&self) -> f64 {
        self.high - self.low
    }
}

fn summarise(table: &Table<'_>) -> Result<Vec<Column>> {
    let mut columns = vec![Column::default(); table.header.names.len()];
    table.for_each_row(|row| {
        for (i, column) in columns.iter_mut().enumerate() {
            let cell = row.cells.get(i).map_or("", |cell| cell);
            // Among unnamed columns, N1 and 2E are names.
            let is_letter = |c: char| c.is_ascii_alphabetic();
            let is_name = (cell.starts_with(is_letter) || cell.ends_with(is_letter)) && !Angle::is_sure(cell);
            column.add(cell, if is_name { None } else { table.dialect.coordinate(cell).ok().flatten() });
        }
        Ok(())
    })?;
    Ok(columns)
}

/// The layout of a table whose columns have no known names.
pub(super) fn layout(table: &Table<'_>, request: &Request, meta: &mut Meta) -> Result<Layout> {
    let (columns, names) = (summarise(table)?, &table.header.names);
    let mut numeric: Vec<usize> =
        (0..columns.len()).filter(|&i| columns[i].numbers >= columns[i].words.max(1)).collect();
    if numeric.len() < 2 {
        // Perhaps the numbers are in a doubtful form. Reading them says so.
        numeric =
            (0..columns.len()).filter(|&i| table.header.first_row.get(i).is_some_and(|cell| is_number(cell))).collect();
    }
    let refuse = |cause: &str| Err(unclear(cause, names));
    let at = |k: usize| &columns[numeric[k]];
    let span = |k: usize| at(k).span().hypot(at(k + 1).span());
    let is_label = |k: usize| at(k).is_in_blocks() && at(k).runs == 2;
    let counts_rows = |k: usize| !at(k).skips && !at(k).has_fractions && at(k).numbers > 2;
    let are_two_curves = |k: usize| {
        let gap = |i: usize| (at(i).low.max(at(k + i).low) - at(i).high.min(at(k + i).high)).max(0.0);
        let is_padded = at(0).numbers != at(k).numbers;
        is_padded || (span(0).min(span(k)) > LIKE_SIZE * span(0).max(span(k)) && gap(0).hypot(gap(1)) < NEAR * span(0))
    };
    let (mut curves, reading): (Vec<[usize; 2]>, _) = match numeric.len() {
        2 => (vec![[0, 1]], "x,y"),
        3 if is_label(0) && !is_label(2) && !request.one_curve => (vec![[1, 2]], "bank,x,y"),
        3 if is_label(2) && !request.one_curve => (vec![[0, 1]], "x,y,bank"),
        3 if counts_rows(0) && at(2).span() > 0.0 => return refuse("the first column may be x or a row number"),
        3 => (vec![[0, 1]], "x,y,z"),
        4 if are_two_curves(2) && !request.one_curve => (vec![[0, 1], [2, 3]], "ax,ay,bx,by"),
        6 if are_two_curves(3) && !request.one_curve => (vec![[0, 1], [3, 4]], "ax,ay,az,bx,by,bz"),
        _ => return refuse("cannot tell which columns are the coordinates"),
    };
    let mut reading = reading.to_owned();
    if request.geographic() == Some(true) {
        let beyond_pole =
            |axis: usize| curves.iter().any(|curve| at(curve[axis]).low < -90.0 || at(curve[axis]).high > 90.0);
        reading = match (beyond_pole(0), beyond_pole(1)) {
            (true, _) => reading.replace('x', "lon").replace('y', "lat"),
            (false, true) => {
                curves.iter_mut().for_each(|curve| curve.reverse());
                reading.replace('x', "lat").replace('y', "lon")
            }
            (false, false) => {
                return Err(Error::input("nothing says whether latitude or longitude comes first").advise(hint![
                    "say so with ",
                    Setting::Columns,
                    ", such as lat,lon or lon,lat"
                ]));
            }
        };
    }
    if reading != "x,y" || names.iter().any(|name| !name.is_empty()) {
        let note = Note::warning(format_args!("the columns of numbers are read as {reading}"));
        meta.notes.push(note.advise(hint![Setting::Columns, " can say otherwise"]));
    }
    Ok(Layout { curves: curves.iter().map(|curve| curve.map(|k| numeric[k])).collect(), ..Layout::default() })
}

/// The column that tells stacked curves apart, though it is not called `bank` or `side`.
pub(super) fn group_column(
    table: &Table<'_>,
    layout: &Layout,
    request: &Request,
    meta: &mut Meta,
) -> Result<Option<usize>> {
    let names = &table.header.names;
    let is_key = |i: usize| request.keys.iter().any(|key| key.eq_ignore_ascii_case(&names[i]));
    let is_free =
        |&i: &usize| layout.columns().all(|used| used != i) && Name::parse(&names[i]).role.is_none() && !is_key(i);
    let free: Vec<usize> = (0..names.len()).filter(is_free).collect();
    if free.is_empty() {
        return Ok(None);
    }
    let columns = summarise(table)?;
    let names_sides = |&i: &usize| matches!(&columns[i].labels[..], [p, q] if side_of(p).zip(side_of(q)).is_some_and(|(p, q)| p != q));
    if let Some(column) = free.iter().copied().find(names_sides) {
        return Ok(Some(column));
    }
    let is_identifier = |i: usize| {
        let words = ["id", "name", "line", "label", "part", "shape", "shapeid", "group", "feature", "fid"];
        Name::parse(&names[i]).stem.iter().any(|word| words.contains(&word.as_str()))
    };
    let in_blocks = || free.iter().copied().filter(|&i| columns[i].is_in_blocks());
    let column = in_blocks().find(|&i| columns[i].runs == 2).or_else(|| in_blocks().find(|&i| is_identifier(i)));
    let note =
        |i| Note::warning(format_args!("{} is taken to say which curve a row belongs to", column_name(names, i)));
    meta.notes.extend(column.map(note));
    Ok(column)
}
