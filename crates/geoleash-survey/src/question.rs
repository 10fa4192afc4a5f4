//! What all questions have in common.

use std::sync::Arc;

use geoleash_message::{Level, Note, Result};
use geoleash_types::{Ground, Member, Report, Row, Table};
use rayon::prelude::*;

use crate::batches::Batches;
use crate::options::Channels;
use crate::prepared::Prepared;

/// Something to ask a [`Survey`](crate::Survey). The module [`questions`](crate::questions) has ours.
pub trait Question: Send + Sync {
    /// What its rows hold.
    fn table(&self) -> Table;

    /// The water that it is about, unless the options say.
    fn channels(&self) -> Channels {
        Channels::Whole
    }

    /// The heights that it uses, which also tell which way a river flows.
    fn ground(&self) -> Option<&dyn Ground> {
        None
    }

    /// The rows for one pair. What the user should know about them goes into `notes`.
    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>>;

    /// The rows for each pair of one shape, which has several if it was cut into channels.
    fn rows_of_each(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Row>>> {
        for_each(shapes, notes, |shape, notes| self.rows(shape, notes))
    }

    /// The same rows, for a caller that need not hold them all. The notes are complete before the first is taken.
    fn batches(&self, shapes: &Arc<[Prepared]>, notes: &mut Vec<Note>) -> Result<Batches<'_>> {
        self.rows_of_each(shapes, notes).map(Batches::made)
    }

    /// The report for one pair. By default it has the values of the first row.
    fn report(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Report> {
        let values = self.rows(shape, notes)?.into_iter().take(1).flat_map(|row| row.values);
        Ok(self.table().columns.into_iter().map(|column| column.name).zip(values.map(Member::Value)).collect())
    }

    /// What is left to say when every shape has been asked.
    fn close(&self) -> Result<Vec<Note>> {
        Ok(Vec::new())
    }
}

/// Works on each pair of one shape. Among several, warnings and errors name their channel, and choices are left out.
pub(crate) fn for_each<S: Sync, T: Send>(
    shapes: &[S],
    notes: &mut Vec<Note>,
    work: impl Fn(&S, &mut Vec<Note>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    if let [shape] = shapes {
        return Ok(vec![work(shape, notes)?]);
    }
    let attempt = |shape| {
        let mut notes = Vec::new();
        (work(shape, &mut notes), notes)
    };
    let outcomes: Vec<_> = shapes.par_iter().map(attempt).collect();
    let named = outcomes.into_iter().enumerate().map(|(channel, (result, own))| {
        for mut note in own.into_iter().filter(|note| note.level == Level::Warning) {
            note.text.insert_str(0, &format!("channel {channel}: "));
            notes.push(note);
        }
        result.map_err(|error| error.context(format_args!("channel {channel}")))
    });
    named.collect()
}

/// All results, or the first error in their order, whichever thread met one first.
pub(crate) fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T>>) -> Result<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
