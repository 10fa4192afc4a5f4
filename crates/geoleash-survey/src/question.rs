//! What all questions have in common.

use geoleash_message::{Note, Result};

use crate::prepare::Prepared;
use crate::table::{Member, Report, Row, Table};

/// Something to ask a [`Survey`](crate::Survey). The module [`questions`](crate::questions) has ours.
pub trait Question: Send + Sync {
    /// What its rows hold.
    fn table(&self) -> Table;

    /// The rows for one pair. What the user should know about them goes into `notes`.
    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>>;

    /// The report for one pair. By default it has the values of the first row.
    fn report(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Report> {
        let values = self.rows(shape, notes)?.into_iter().take(1).flat_map(|row| row.values);
        Ok(self.table().columns.iter().map(|column| column.name).zip(values.map(Member::Value)).collect())
    }
}
