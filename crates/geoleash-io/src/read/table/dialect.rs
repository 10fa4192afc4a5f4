//! How a table separates its cells and writes its numbers.

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail};

use super::angle::Angle;
use super::rows::{BLANKS, Row, Rows};
use crate::read::text::Text;
use crate::read::wkt::starts_geometry;

/// The rows that are looked at to tell the dialect and find the header.
pub(super) const SAMPLE_ROWS: usize = 200;
/// A long row, such as one with WKT, counts as one more for so many bytes.
pub(super) const BYTES_PER_ROW: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Dialect {
    pub delimiter: u8,
    /// `None` if the sample does not show it. A point is then taken as one, and a comma is refused.
    decimal_mark: Option<char>,
}

/// How well a delimiter splits the sample.
#[derive(Default)]
struct Score {
    geometries: usize,
    /// Rows with two numbers or more.
    rows: usize,
    /// The other cells of those rows.
    words: usize,
    points: usize,
    commas: usize,
}

impl Dialect {
    pub fn sniff(text: &Text) -> Result<Self> {
        let score_all =
            |marked| [b';', b'\t', b'|', b',', BLANKS].map(|delimiter| (delimiter, score(text, delimiter, marked)));
        let mut scores = score_all(false);
        // Every row may start as a comment does, as gauges called #1, #2 and #3 do.
        if scores.iter().all(|(_, score)| score.rows + score.geometries == 0) {
            scores = score_all(true);
        }
        let most = scores.iter().map(|(_, score)| score.rows).max().unwrap_or(0);
        let fits = |score: &Score| 2 * score.rows > most;
        // Commas and blanks also occur inside numbers and words, so the other delimiters go first.
        let chosen = (scores
            .iter()
            .rev()
            .filter(|(_, score)| score.geometries > 0)
            .max_by_key(|(_, score)| score.geometries))
        .or_else(|| scores[..3].iter().find(|(_, score)| fits(score)))
        .or_else(|| {
            scores[3..].iter().filter(|(_, score)| fits(score)).min_by_key(|(_, score)| 1000 * score.words / score.rows)
        });
        let Some((delimiter, score)) = chosen else {
            // Let a broken quote speak for itself.
            let mut rows = Rows::new(text, b',')?;
            (0..SAMPLE_ROWS).try_for_each(|_| rows.next().map(drop))?;
            bail!("no coordinates were found: this is no known format, and as a table it has no row with two numbers")
        };
        let decimal_mark = match (score.points, score.commas) {
            (0, 0) => None,
            (points, commas) => Some(if commas > points { ',' } else { '.' }),
        };
        Ok(Self { delimiter: *delimiter, decimal_mark })
    }

    /// The number in a cell, or `None` if the cell is padding.
    #[inline]
    pub fn coordinate(self, cell: &str) -> Result<Option<f64>> {
        let plain = (self.decimal_mark != Some(',')).then(|| fast_float2::parse::<f64, _>(cell).ok()).flatten();
        if let Some(number) = plain.filter(|number| number.is_finite()) {
            return Ok(Some(number));
        }
        if is_padding(cell) {
            return Ok(None);
        }
        if let Some(angle) = Angle::parse(cell).filter(|angle| angle.value.is_finite()) {
            return Ok(Some(angle.value));
        }
        // Semicolons separate cells because commas are taken by the numbers.
        let mark = self.decimal_mark.unwrap_or(if self.delimiter == b';' && !cell.contains('.') { ',' } else { '.' });
        match parse(cell, mark) {
            Some(_) if self.decimal_mark.is_none() && mark == '.' && cell.contains(',') && !cell.contains('.') => {
                bail!("the comma in {} may mark decimals or thousands", quoted(cell))
            }
            Some(number) if number.is_finite() => Ok(Some(number)),
            Some(_) => bail!("{} is not a finite number", quoted(cell)),
            None if is_number(cell) => bail!("{} has another decimal mark than the rest of the table", quoted(cell)),
            None => Err(Error::input(format_args!("{} is not a number", quoted(cell)))),
        }
    }
}

fn score(text: &Text, delimiter: u8, with_marked: bool) -> Score {
    let mut score = Score::default();
    let Ok(mut rows) = Rows::new(text, delimiter) else { return score };
    let mut seen = 0;
    while seen < SAMPLE_ROWS
        && let Ok(Some(row)) = rows.next()
    {
        if (row.is_marked && !with_marked) || matches!(row.cells[..], [] | [""]) {
            continue;
        }
        seen += 1 + row.bytes / BYTES_PER_ROW;
        let cells = row.cells;
        // With the wrong delimiter, a row that holds only a geometry after a name is one long cell.
        score.geometries +=
            usize::from(delimiter != BLANKS && cells.iter().any(|cell| is_geometry(cell))) * cells.len().min(2);
        let numbers: Vec<_> = cells.iter().filter(|cell| is_number(cell)).collect();
        if numbers.len() >= 2 {
            score.rows += 1;
            score.words += cells.iter().filter(|cell| !is_padding(cell)).count().saturating_sub(numbers.len());
            let shows = |mark, other| {
                numbers.iter().filter(|cell| parse(cell, mark).is_some() && parse(cell, other).is_none()).count()
            };
            score.points += shows('.', ',');
            score.commas += shows(',', '.');
        }
    }
    score
}

/// Whether a row of a table with so many columns is a comment. One that has its cells is data, whatever it starts with.
pub(super) fn is_comment(row: &Row<'_>, width: usize, delimiter: u8) -> bool {
    row.is_marked && {
        let values: usize =
            row.cells[1..].iter().map(|cell| usize::from(is_number(cell)) + 2 * usize::from(is_geometry(cell))).sum();
        let filled = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |i| i + 1);
        // Any sentence has cells between blanks, so there it takes more.
        let is_word = row.cells[0].contains(char::is_alphanumeric);
        let is_data = match delimiter {
            BLANKS => filled == width && values >= 2 - usize::from(is_word),
            _ => filled <= width && values >= 2 - usize::from(row.cells.len() >= width),
        };
        !is_data
    }
}

/// Whether the cell is a whole geometry in WKT.
pub(super) fn is_geometry(cell: &str) -> bool {
    let occurrences = |bracket| cell.bytes().filter(|&byte| byte == bracket).count();
    starts_geometry(cell) && cell.ends_with([')', 'Y', 'y']) && occurrences(b'(') == occurrences(b')')
}

/// Whether the cell is a finite number in any dialect.
pub(super) fn is_number(cell: &str) -> bool {
    parse(cell, '.').or_else(|| parse(cell, ',')).is_some_and(f64::is_finite) || Angle::is_sure(cell)
}

pub(super) fn is_padding(cell: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "#nv", "null", "none", "-", "--"]
        .iter()
        .any(|word| cell.eq_ignore_ascii_case(word))
}

/// Parses a number with the given decimal mark. The other mark, blanks and apostrophes may group thousands.
fn parse(cell: &str, mark: char) -> Option<f64> {
    let (whole, fraction) = cell.split_once(mark).map_or((cell, None), |(whole, fraction)| (whole, Some(fraction)));
    let digits = whole.trim_start_matches(['-', '+', '\u{2212}']);
    let mut groups = digits.split(['.', ',', ' ', '\'', '\u{a0}', '\u{202f}', '\u{2009}', '\u{2019}']);
    let first = groups.next()?;
    let mut plain = whole[..whole.len() - digits.len()].replace('\u{2212}', "-") + first;
    for group in groups {
        let is_thousands = (1..=3).contains(&first.len()) && !first.starts_with('0') && group.len() == 3;
        plain += Some(group).filter(|_| is_thousands && group.bytes().all(|byte| byte.is_ascii_digit()))?;
    }
    plain.extend(fraction.into_iter().flat_map(|fraction| [".", fraction]));
    fast_float2::parse(plain).ok()
}
