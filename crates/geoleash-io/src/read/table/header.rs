//! Where a table's data starts, and what its columns are called.

use geoleash_message::words::quoted;
use geoleash_message::{Note, Result, bail, ensure};

use super::dialect::{BYTES_PER_ROW, Dialect, SAMPLE_ROWS, is_comment, is_geometry, is_number, is_padding};
use super::layout::Layout;
use super::names::unclear;
use super::rows::{BLANKS, Rows};
use crate::limits::FIELDS;
use crate::read::feature::{Meta, Request};
use crate::read::text::Text;

pub(super) struct Header {
    /// One for each column; empty where there is none.
    pub names: Vec<String>,
    /// The offset from which rows are data, and the cells of the first.
    pub data_at: u64,
    pub first_row: Vec<String>,
    /// The column that holds WKT.
    pub geometry: Option<usize>,
}

struct Sampled {
    at: u64,
    cells: Vec<String>,
    is_comment: bool,
    numbers: usize,
}

impl Sampled {
    fn is_data(&self) -> bool {
        !self.is_comment && (self.numbers >= 2 || self.cells.iter().any(|cell| is_geometry(cell)))
    }

    /// Whether this may be a row of data, if a damaged one. Titles and units are not.
    fn has_values(&self) -> bool {
        let is_value =
            |cell: &String| is_number(cell) || cell.eq_ignore_ascii_case("nan") || cell.eq_ignore_ascii_case("inf");
        self.is_data() || (!self.is_comment && self.cells.iter().any(is_value))
    }

    /// The cells as names. Between blanks, a unit in brackets belongs to the name before it.
    fn names(&self, dialect: Dialect) -> Vec<String> {
        let is_unit = |cell: &&String| dialect.delimiter == BLANKS && cell.starts_with(['(', '[']);
        self.cells.iter().filter(|cell| !is_unit(cell)).cloned().collect()
    }
}

impl Header {
    pub fn find(text: &Text, dialect: Dialect, request: &Request, meta: &mut Meta) -> Result<Self> {
        let sample = sample(text, dialect)?;
        let geometry = (sample.iter().filter(|row| !row.is_comment))
            .find_map(|row| row.cells.iter().position(|cell| is_geometry(cell)));
        if let Some(header) = geometry.and_then(|column| Self::of_geometries(&sample, column)) {
            return Ok(header);
        }
        let says_layout = |names: &[String]| !matches!(Layout::from_names(names, request), Ok(None));
        let is_header = |row: &Sampled| row.numbers == 0 && !row.is_data() && says_layout(&row.names(dialect));
        // A header that names coordinates settles it, whatever stands above, unless the data has clearly begun.
        let begun = sample.windows(3).position(|rows| rows.iter().all(Sampled::is_data)).unwrap_or(sample.len());
        let named = sample[..begun].iter().position(|row| is_header(row) && !row.is_comment);
        let first = match named {
            Some(at) => (at + 1..sample.len()).find(|&i| sample[i].has_values()),
            None => start_of_data(&sample),
        };
        let Some(first) = first else { bail!("the table has no row of data") };
        let (above, data) = sample.split_at(first);
        let filled = |row: &Sampled| row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |i| i + 1);
        let width = data.iter().filter(|row| row.is_data()).map(filled).max().unwrap_or(0);

        let fits = |row: &Sampled| {
            row.names(dialect).len() == width || (dialect.delimiter != BLANKS && row.cells.len() > width)
        };
        let at = (above.iter().rposition(|row| is_header(row) && (!row.is_comment || fits(row)))).or_else(|| {
            above
                .iter()
                .rposition(|row| !row.is_comment && row.numbers == 0 && fits(row) && filled(row) >= width.min(2))
        });
        let mut names = at.map_or_else(|| vec![String::new(); width], |at| above[at].names(dialect));
        if dialect.delimiter == BLANKS && names.len() != filled(&data[0]).max(width) {
            if request.columns.is_none() {
                return Err(unclear(
                    format_args!("the rows have {width} cells, but there are {} names", names.len()),
                    &names,
                ));
            }
            names = vec![String::new(); width];
        }
        if let Some(groups) = at.and_then(|at| above[..at].last()).filter(|_| has_twins(&names)) {
            add_groups(&mut names, &groups.cells);
        }
        for (i, row) in above.iter().enumerate().filter(|&(i, row)| Some(i) != at && !row.is_comment) {
            // Only above a header can a title be told from a damaged row.
            let is_doubtful = match at {
                Some(at) => i > at || row.is_data(),
                None => row.cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit())),
            };
            if is_doubtful {
                let (line, title) = (text.line_at(row.at), quoted(&row.cells.join(" ")));
                meta.notes.push(Note::warning(format_args!("{line} is taken for a title: {title}")));
            }
        }
        Ok(Self { names, data_at: data[0].at, first_row: data[0].cells.clone(), geometry })
    }

    /// The header of a table with WKT in this column: the last row above the first geometry that has a name there. Rows
    /// between the two are features without a geometry.
    fn of_geometries(sample: &[Sampled], column: usize) -> Option<Self> {
        let holds_geometry = |row: &Sampled| !row.is_comment && row.cells.iter().any(|cell| is_geometry(cell));
        let first = sample.iter().position(holds_geometry)?;
        let is_header = |row: &Sampled| {
            let is_name = |cell: &String| !is_padding(cell) && !cell.contains('(');
            !row.is_comment && row.cells.len() >= sample[first].cells.len() && is_name(&row.cells[column])
        };
        let header = &sample[sample[..first].iter().rposition(is_header)?];
        let (names, data_at) = (header.cells.clone(), header.at + 1);
        Some(Self { names, data_at, first_row: sample[first].cells.clone(), geometry: Some(column) })
    }
}

/// The first rows that are not empty.
fn sample(text: &Text, dialect: Dialect) -> Result<Vec<Sampled>> {
    let width = width(text, dialect)?;
    let (mut rows, mut sample, mut weight) = (Rows::new(text, dialect.delimiter)?, Vec::<Sampled>::new(), 0);
    while weight < SAMPLE_ROWS
        && let Some(row) = rows.next()?
    {
        let is_comment = is_comment(&row, width, dialect.delimiter);
        let mut cells: Vec<String> = row.cells.iter().map(|&cell| cell.into()).collect();
        ensure!(
            cells.len() <= FIELDS || is_comment,
            "{}: there are more than {FIELDS} columns, which is the limit",
            text.line_at(row.at)
        );
        if is_comment {
            // A header is often written as a comment.
            cells[0] = cells[0].trim_start_matches(['#', '%', '/', ' ']).into();
            cells.drain(..usize::from(dialect.delimiter == BLANKS && cells[0].is_empty()));
        }
        if cells.iter().all(String::is_empty) {
            continue;
        }
        if !is_comment {
            weight += 1 + row.bytes / BYTES_PER_ROW;
        } else if sample.len() >= 2 * SAMPLE_ROWS && sample.last().is_some_and(|last| last.is_comment) {
            sample.pop();
        }
        let numbers = cells.iter().filter(|cell| is_number(cell)).count();
        sample.push(Sampled { at: row.at, is_comment, numbers, cells });
    }
    Ok(sample)
}

/// The most cells in one of the first rows with values, preferring those that do not start as comments do.
fn width(text: &Text, dialect: Dialect) -> Result<usize> {
    let (mut rows, mut widths, mut weight) = (Rows::new(text, dialect.delimiter)?, [None; 2], 0);
    while weight < SAMPLE_ROWS
        && let Some(row) = rows.next()?
    {
        weight += usize::from(!row.is_marked) * (1 + row.bytes / BYTES_PER_ROW);
        if row.cells.iter().filter(|cell| is_number(cell)).count() >= 2
            || row.cells.iter().any(|cell| is_geometry(cell))
        {
            let width = &mut widths[usize::from(row.is_marked)];
            *width = Some(row.cells.len()).max(*width);
        }
    }
    Ok(widths[0].or(widths[1]).unwrap_or(0))
}

/// The first row of data in a table without a known header.
fn start_of_data(sample: &[Sampled]) -> Option<usize> {
    if let Some(first) = sample.iter().position(|row| !row.is_comment && row.cells.iter().any(|cell| is_geometry(cell)))
    {
        return Some(first);
    }
    // A title may hold numbers, but it has more words than the rows below it.
    let words = |row: &Sampled| row.cells.iter().filter(|cell| !is_number(cell) && !is_padding(cell)).count();
    let typical = sample.iter().rfind(|row| row.is_data())?;
    let first = sample.iter().position(|row| row.is_data() && words(row) <= words(typical))?;
    // A row of the same width just above, with some number in it, is damaged data. Reading it will say how.
    let is_damaged =
        |row: &&Sampled| row.has_values() && row.cells.len() == typical.cells.len() && words(row) <= words(typical) + 1;
    Some(first - sample[..first].iter().rev().take_while(is_damaged).count())
}

fn has_twins(names: &[String]) -> bool {
    names.iter().enumerate().any(|(i, name)| !name.is_empty() && names[..i].contains(name))
}

/// Puts the names from a row such as `left,,right,` before those of the columns under them.
fn add_groups(names: &mut [String], groups: &[String]) {
    if groups.iter().filter(|group| !group.is_empty()).count() < 2
        || groups.len() + 2 < names.len()
        || groups.len() == 2
    {
        return;
    }
    let mut group = "";
    for (i, name) in names.iter_mut().enumerate() {
        group = groups.get(i).filter(|group| !group.is_empty()).map_or(group, String::as_str);
        *name = format!("{group} {name}").trim().to_owned();
    }
}
