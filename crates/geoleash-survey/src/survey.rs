//! A user's shape, ready for any number of questions.

use std::panic::{AssertUnwindSafe, catch_unwind};

use geoleash_message::{Error, ErrorKind, Note, Result};

use crate::frame::Unit;
use crate::options::Options;
use crate::prepare::{Prepared, prepare};
use crate::question::Question;
use crate::shape::Shape;
use crate::table::{Member, Report, Row, Table};

/// A shape that is projected, repaired and cut as the options say. It answers in the user's coordinates and units.
#[derive(Debug)]
pub struct Survey {
    shape: Prepared,
}

impl Survey {
    /// Prepares a shape. The places in errors and notes are in the input's coordinates.
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        guarded(|| Ok(Self { shape: prepare(shape, options)? }))
    }

    /// The table that a survey with these options answers a question with.
    pub fn table(question: &dyn Question, _options: &Options) -> Table {
        question.table()
    }

    /// The unit of the lengths that it reports and takes.
    pub fn unit(&self) -> Unit {
        self.shape.unit()
    }

    /// The pairs that are measured.
    pub fn pairs(&self) -> &[Prepared] {
        std::slice::from_ref(&self.shape)
    }

    /// What was changed or ignored, and what limits the accuracy.
    pub fn warnings(&self) -> &[Note] {
        self.shape.notes()
    }

    /// What was chosen for the user.
    pub fn choices(&self) -> Vec<Note> {
        let ends = self.shape.found_ends().into_iter();
        ends.map(|[p, q]| Note::choice(format_args!("the ends were found at {},{} and {},{}", p.x, p.y, q.x, q.y)))
            .collect()
    }

    /// The answer as the rows of [`Self::table`]. What the user should know about it goes into `notes`.
    pub fn rows(&self, question: &dyn Question, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        guarded(|| question.rows(&self.shape, notes))
    }

    /// The answer as a report for each pair, with `start` and `end` if a polygon's ends were found.
    pub fn reports(&self, question: &dyn Question, notes: &mut Vec<Note>) -> Result<Vec<Report>> {
        guarded(|| {
            let mut report = question.report(&self.shape, notes)?;
            report.extend(
                ["start", "end"].into_iter().zip(self.shape.found_ends().into_iter().flatten().map(Member::Point)),
            );
            Ok(vec![report])
        })
    }
}

/// Does some work, and turns a panic into an error of the kind [`ErrorKind::Bug`], so that one shape cannot end a batch.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let bug = |_| Err(Error::new(ErrorKind::Bug, "this shape ran into a bug in geoleash: please report it"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug)
}
