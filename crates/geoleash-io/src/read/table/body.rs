//! The rows of data below a table's header.

use geoleash_message::{Result, ensure};

use super::dialect::{Dialect, is_comment};
use super::header::Header;
use super::rows::{BLANKS, Row, Rows};
use crate::read::text::Text;

pub(super) struct Table<'a> {
    pub text: &'a Text,
    pub dialect: Dialect,
    pub header: Header,
}

impl Table<'_> {
    /// Calls `each` with every row of data, and puts the line's number before its errors.
    pub fn for_each_row(&self, mut each: impl FnMut(&Row<'_>) -> Result<()>) -> Result<()> {
        let (mut rows, width) = (Rows::new(self.text, self.dialect.delimiter)?, self.header.names.len());
        while let Some(row) = rows.next()? {
            let filled = row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |i| i + 1);
            let mut check = || {
                ensure!(filled <= width, "there are {filled} cells where the table has {width} columns");
                // Between blanks, a missing cell shifts the rest.
                ensure!(
                    filled == width || self.dialect.delimiter != BLANKS,
                    "there are {filled} cells where the table has {width} columns: fill gaps with NaN"
                );
                each(&row)
            };
            if filled > 0 && row.at >= self.header.data_at && !is_comment(&row, width, self.dialect.delimiter) {
                check().map_err(|error| error.context(self.text.line_at(row.at)))?;
            }
        }
        Ok(())
    }
}
