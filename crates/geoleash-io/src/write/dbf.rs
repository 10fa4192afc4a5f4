//! The dBASE table of a shapefile, in UTF-8. A column is as wide as its longest cell.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;

use geoleash_message::words::{count, quoted};
use geoleash_message::{Error, Note, Result, ensure};
use geoleash_types::attributes::PREFIX;

use super::spool::Spool;
use crate::limits::{SHAPEFILE_BYTES, SHAPEFILE_FIELDS, SHAPEFILE_TEXT_BYTES};
use crate::value::{Field, FieldKind, Value};

const NAME_BYTES: usize = 10;
/// Our own names that are too long, as `docs/output.md` lists them.
const SHORT_NAMES: [(&str, &str); 5] = [
    ("mean_wet_width", "mean_wet_w"),
    ("median_width", "median_wid"),
    ("lower_bound", "low_bound"),
    ("weighted_trend", "w_trend"),
    ("weighted_ci", "w_ci"),
];
/// Stands for [`PREFIX`], which would leave three letters of a name.
const SHORT_PREFIX: &str = "s_";
/// What GDAL declares for a double. The cells have the fewest digits that read back the same.
const REAL_WIDTH: u8 = 24;
const REAL_DECIMALS: u8 = 15;

pub(super) struct Dbf {
    fields: Vec<Field>,
    widths: Vec<u8>,
    /// Each cell with its length in front.
    cells: Spool,
    rows: usize,
    cut_cells: usize,
    notes: Vec<Note>,
}

impl Dbf {
    pub fn new(mut fields: Vec<Field>) -> Result<Self> {
        if fields.len() > SHAPEFILE_FIELDS {
            let cause = format!("there are {} fields, and a shapefile holds {SHAPEFILE_FIELDS} at most", fields.len());
            return Err(Error::input(cause).with_hint("write a GeoPackage"));
        }
        // A table needs a column.
        fields.extend(fields.is_empty().then(|| Field::new("FID", FieldKind::Integer)));
        let notes = shorten(&mut fields).into_iter().collect();
        let widths = fields.iter().map(|field| if field.kind == FieldKind::Real { REAL_WIDTH } else { 1 }).collect();
        Ok(Self { fields, widths, cells: Spool::new()?, rows: 0, cut_cells: 0, notes })
    }

    pub fn row(&mut self, values: &[Value]) -> Result<()> {
        let number = [Value::from(self.rows)];
        let values = if values.is_empty() { &number } else { values };
        for ((field, width), value) in self.fields.iter().zip(&mut self.widths).zip(values) {
            let text = match (field.kind, value) {
                (FieldKind::Bool, Value::Bool(flag)) => if *flag { "T" } else { "F" }.into(),
                // A blank would be read as false.
                (FieldKind::Bool, Value::Null) => "?".into(),
                (FieldKind::Real, Value::Real(number)) if !number.is_finite() => String::new(),
                _ => value.to_string(),
            };
            let cell = cut(&text, SHAPEFILE_TEXT_BYTES);
            self.cut_cells += usize::from(cell.len() < text.len());
            *width = (*width).max(cell.len() as u8);
            self.cells.push(&[cell.len() as u8]).and(self.cells.push(cell.as_bytes()))?;
        }
        self.rows += 1;
        Ok(())
    }

    pub fn finish(mut self) -> Result<(File, Vec<Note>)> {
        let row_bytes = 1 + self.widths.iter().map(|&width| usize::from(width)).sum::<usize>();
        ensure!(row_bytes * self.rows < SHAPEFILE_BYTES, "a shapefile's table holds 2 GiB at most");
        // dBASE III, with a fixed date so that the same result gives the same bytes.
        let mut head = vec![3, 100, 1, 1];
        head.extend((self.rows as u32).to_le_bytes());
        head.extend(
            [33 + 32 * self.fields.len(), row_bytes].into_iter().flat_map(|bytes| (bytes as u16).to_le_bytes()),
        );
        head.resize(32, 0);
        for (field, &width) in self.fields.iter().zip(&self.widths) {
            let mut column = [0; 32];
            column[..field.name.len()].copy_from_slice(field.name.as_bytes());
            (column[11], column[16], column[17]) = match field.kind {
                FieldKind::Bool => (b'L', width, 0),
                FieldKind::Integer => (b'N', width, 0),
                FieldKind::Real => (b'N', width, REAL_DECIMALS),
                _ => (b'C', width, 0),
            };
            head.extend(column);
        }
        head.push(b'\r');

        let (mut out, mut cells) = (Spool::new()?, self.cells.read()?);
        out.push(&head)?;
        for _ in 0..self.rows {
            let (mut row, mut start) = (vec![b' '; row_bytes], 1);
            for (field, &width) in self.fields.iter().zip(&self.widths) {
                let mut length = [0];
                cells.read_exact(&mut length).map_err(Error::output)?;
                // Numbers stand at the right.
                let at = start + if field.kind == FieldKind::Text { 0 } else { usize::from(width - length[0]) };
                cells.read_exact(&mut row[at..][..length[0].into()]).map_err(Error::output)?;
                start += usize::from(width);
            }
            out.push(&row)?;
        }
        out.push(&[0x1a])?;
        if self.cut_cells > 0 {
            let cells = count(self.cut_cells, "text");
            self.notes.push(Note::warning(format_args!(
                "cut {cells} to the {SHAPEFILE_TEXT_BYTES} bytes that a shapefile holds"
            )));
        }
        Ok((out.read()?.into_inner(), self.notes))
    }
}

fn cut(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}

/// Gives our own fields their short names. This comes first, so that an attribute of such a name gives way to them.
pub(super) fn use_short_names(fields: &mut [Field]) {
    for (long, short) in SHORT_NAMES {
        fields.iter_mut().filter(|field| field.name == long).for_each(|field| field.name = short.into());
    }
}

/// Gives each name that is too long a short one of its own, and reports them.
fn shorten(fields: &mut [Field]) -> Option<Note> {
    let mut taken: HashSet<String> = fields.iter().map(|field| field.name.to_lowercase()).collect();
    let mut changes = Vec::new();
    for field in fields.iter_mut().filter(|field| field.name.len() > NAME_BYTES) {
        let stem = field.name.strip_prefix(PREFIX).map_or(field.name.clone(), |rest| format!("{SHORT_PREFIX}{rest}"));
        let numbered = (1..).map(|n| format!("_{n}")).map(|end| format!("{}{end}", cut(&stem, NAME_BYTES - end.len())));
        let mut candidates = [cut(&stem, NAME_BYTES).to_owned()].into_iter().chain(numbered);
        let short = candidates.find(|name| taken.insert(name.to_lowercase()))?;
        changes.push(format!("{} is {}", quoted(&field.name), quoted(&short)));
        field.name = short;
    }
    let text = format!("a shapefile's names have {NAME_BYTES} bytes at most, so {}", changes.join(", "));
    (!changes.is_empty()).then(|| Note::warning(text))
}
