//! Rows and cells, from the `csv` crate.

use std::io::Read;

use geoleash_message::{Error, Result, ensure};

use crate::limits::{FIELDS, check_text};
use crate::read::text::Text;

/// The delimiter that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';
/// A last line that is added to every table. It ends up in a cell if a quote is left open, which `csv` does not report.
const LAST_LINE: &str = "\n\x1a";
/// A row that starts with a spreadsheet's error is no comment.
const ERRORS: [&str; 9] = ["#N/A", "#NV", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#WERT!"];

pub(super) struct Rows<'a> {
    text: &'a Text,
    reader: csv::Reader<Box<dyn Read + 'a>>,
    record: csv::StringRecord,
    delimiter: u8,
}

pub(super) struct Row<'a> {
    /// Its offset in the text, and its length.
    pub at: u64,
    pub bytes: usize,
    /// Whether it starts as a comment does.
    pub is_marked: bool,
    /// Trimmed.
    pub cells: Vec<&'a str>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a Text, delimiter: u8) -> Result<Self> {
        let input = text.reader_blanking(if delimiter == BLANKS { b'\t' } else { b'\0' })?;
        let input: Box<dyn Read> = Box::new(input.chain(LAST_LINE.as_bytes()));
        let reader =
            csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(input);
        Ok(Self { text, reader, record: csv::StringRecord::new(), delimiter })
    }

    pub fn next(&mut self) -> Result<Option<Row<'_>>> {
        let at = self.reader.position().byte();
        if !self.reader.read_record(&mut self.record).map_err(Error::input)? {
            return Ok(None);
        }
        if self.delimiter != BLANKS && self.record.as_slice().contains(" \"") {
            self.record = requoted(&self.record, self.delimiter);
        }
        let whole = self.record.as_slice();
        check_text(whole.len())?;
        let cells = self.record.iter().map(trimmed).filter(|cell| self.delimiter != BLANKS || !cell.is_empty());
        let mut cells: Vec<&str> = cells.take(FIELDS + 1).collect();
        let is_marked = cells.first().is_some_and(|first| is_marked(first, cells.len()));
        let is_open = whole.ends_with(LAST_LINE)
            || (is_marked && cells.last().is_some_and(|last| last.matches('\n').count() > 1));
        ensure!(!is_open, "{}: a quotation mark is never closed", self.text.line_at(at));
        if whole.contains('#') && !whole.contains('(') {
            self.cut_remark(&mut cells);
        }
        Ok(Some(Row { at, bytes: whole.len(), is_marked, cells }))
    }

    /// Takes ` # a remark` off the end of a row.
    fn cut_remark(&self, cells: &mut Vec<&str>) {
        let before = |cell: &str| if self.delimiter == BLANKS { (cell == "#").then_some(0) } else { cell.find(" # ") };
        let Some((i, end)) =
            cells.iter().enumerate().skip(usize::from(cells[0] == "#")).find_map(|(i, cell)| Some((i, before(cell)?)))
        else {
            return;
        };
        // In "Gauge # 3,10,20" the numbers show that the mark is part of a name.
        if self.delimiter == BLANKS || !cells[i + 1..].iter().any(|cell| cell.parse::<f64>().is_ok()) {
            cells[i] = cells[i][..end].trim_end();
            cells.truncate(i + usize::from(end > 0));
        }
    }
}

/// The record with its cells whole again where a blank stood before a quote, as in `a, "b, c"`, which `csv` splits.
fn requoted(record: &csv::StringRecord, delimiter: u8) -> csv::StringRecord {
    let (mut cells, mut is_open) = (Vec::<String>::new(), false);
    for piece in record {
        match cells.last_mut().filter(|_| is_open) {
            Some(cell) => cell.extend([delimiter as char].into_iter().chain(piece.chars())),
            None => cells.push(piece.into()),
        }
        let is_quoted = is_open || (piece.starts_with(' ') && piece.trim_start().starts_with('"'));
        is_open ^= is_quoted && piece.matches('"').count() % 2 == 1;
    }
    if is_open { record.clone() } else { cells.into() }
}

/// Without blanks, and without the quotes that `csv` leaves after a blank. DOS ends a file with U+001A.
fn trimmed(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\x1a');
    cell.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inside| !inside.contains('"'))
        .unwrap_or(cell)
}

fn is_marked(first: &str, cells: usize) -> bool {
    // A spreadsheet shows a number that is too wide as ####.
    let is_error = || ERRORS.iter().any(|error| first.starts_with(error)) || (cells > 1 && first.ends_with("###"));
    (first.starts_with('#') && !is_error()) || first.starts_with('%') || first.starts_with("//")
}
