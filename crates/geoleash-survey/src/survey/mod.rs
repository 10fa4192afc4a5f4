//! A user's shape, ready for any number of questions.

mod downhill;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};

use geoleash_message::{Error, ErrorKind, Note, Result};
use geoleash_types::{FieldKind, Member, Report, Row, Shape, Table, Value};

use crate::batches::Batches;
use crate::frame::Unit;
use crate::options::{Channels, Options};
use crate::prepare::{check, prepare_all};
use crate::prepared::Prepared;
use crate::question::{Question, for_each};

/// What tells a channel's results from those of another.
const CHANNEL: [&str; 2] = ["channel", "order"];

/// A shape with its options, which answers in the user's coordinates and units.
///
/// It is projected, repaired and cut when it is first asked, and that is kept for all questions about the same water.
#[derive(Debug)]
pub struct Survey {
    shape: Shape,
    options: Options,
    /// For each default of a question.
    pairs: [OnceLock<Result<Arc<[Prepared]>>>; Channels::EACH.len()],
}

impl Survey {
    /// Takes a shape. The places in errors and notes are in the input's coordinates.
    pub fn new(shape: &Shape, options: &Options) -> Result<Self> {
        check(shape, options)?;
        Ok(Self { shape: shape.clone(), options: options.clone(), pairs: Default::default() })
    }

    /// The table that a survey with these options answers a question with.
    pub fn table(question: &dyn Question, options: &Options) -> Table {
        let table = question.table();
        if options.channels_or(question.channels()).is_numbered() && !names_channels(question) {
            table.with(FieldKind::Integer, &CHANNEL)
        } else {
            table
        }
    }

    /// The unit of the lengths that it reports and takes.
    pub fn unit(&self) -> Unit {
        if self.options.crs.is_some() { Unit::Metre } else { Unit::Input }
    }

    /// The pairs that a question with this [default](Question::channels) is about, the main one first. What the user
    /// should know about them goes into `notes`.
    pub fn pairs(&self, default: Channels, notes: &mut Vec<Note>) -> Result<&[Prepared]> {
        Ok(self.shared_pairs(default, notes)?)
    }

    fn shared_pairs(&self, default: Channels, notes: &mut Vec<Note>) -> Result<&Arc<[Prepared]>> {
        let kept = &self.pairs[default as usize];
        // To wait for another thread could deadlock, since a thread of the pool takes up other jobs while it waits.
        if kept.get().is_none() {
            _ = kept.set(guarded(|| self.prepare(default)).map(Arc::from));
        }
        let pairs = kept.wait().as_ref().map_err(Clone::clone)?;
        notes.extend_from_slice(pairs[0].notes());
        Ok(pairs)
    }

    fn prepare(&self, default: Channels) -> Result<Vec<Prepared>> {
        let mut pairs = prepare_all(&self.shape, &self.options, default)?;
        let has_direction =
            !matches!(self.shape, Shape::Polygon(_)) || self.options.start.or(self.options.end).is_some();
        pairs.iter_mut().for_each(|pair| pair.has_direction = has_direction);
        Ok(pairs)
    }

    /// The answer as the rows of [`Self::table`]. What the user should know about it goes into `notes`.
    pub fn rows(&self, question: &dyn Question, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        let pairs = &self.pairs_for(question, notes)?;
        let each = guarded(|| question.rows_of_each(pairs, notes))?;
        let mut rows = Vec::new();
        for batch in numbered(Batches::made(each), pairs, question) {
            if rows.is_empty() { rows = batch? } else { rows.extend(batch?) }
        }
        Ok(rows)
    }

    /// The same [rows](Self::rows) in batches, which outlive the survey. Millions of them then need little memory.
    pub fn batches<'q>(&self, question: &'q dyn Question, notes: &mut Vec<Note>) -> Result<Batches<'q>> {
        let pairs = &self.pairs_for(question, notes)?;
        Ok(numbered(guarded(|| question.batches(pairs, notes))?, pairs, question))
    }

    /// The answer as a report for each pair, with `start` and `end` if a polygon's ends were found.
    pub fn reports(&self, question: &dyn Question, notes: &mut Vec<Note>) -> Result<Vec<Report>> {
        let report = |shape: &Prepared, notes: &mut Vec<Note>| {
            let mut report = question.report(shape, notes)?;
            report.extend(
                ["start", "end"]
                    .map(String::from)
                    .into_iter()
                    .zip(shape.found_ends().into_iter().flatten().map(Member::Point)),
            );
            report.extend(CHANNEL.map(String::from).into_iter().zip(channel_of(shape).map(Member::Value)));
            Ok(report)
        };
        let pairs = self.pairs(question.channels(), notes)?;
        guarded(|| for_each(pairs, notes, report))
    }
}

/// Questions about the network itself have those columns already.
fn names_channels(question: &dyn Question) -> bool {
    question.channels().is_numbered()
}

/// Adds to each row which channel it is of, if there are channels.
fn numbered<'q>(batches: Batches<'q>, pairs: &[Prepared], question: &dyn Question) -> Batches<'q> {
    if pairs[0].channel().is_none() || names_channels(question) {
        return batches;
    }
    batches.with(pairs.iter().map(|shape| channel_of(shape).collect()))
}

fn channel_of(shape: &Prepared) -> impl Iterator<Item = Value> {
    shape.channel().into_iter().flat_map(|(network, index)| [index.into(), network.channels()[index].order().into()])
}

/// Does some work, and turns a panic into an error of the kind [`ErrorKind::Bug`], so that one shape cannot end a batch.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let bug = |_| Err(Error::new(ErrorKind::Bug, "this shape ran into a bug in geoleash: please report it"));
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug)
}
