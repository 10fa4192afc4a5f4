//! What every command does: open the input, prepare each shape, and report what went wrong.

mod batch;
mod choice;
mod origin;
mod rows;

use std::path::Path;

pub(crate) use choice::Choice;
use geoleash_io::{Dataset, Item};
use geoleash_survey::{Channels, Error, ErrorKind, Note, Options, Question, Result, Shape, Survey, Table, guarded};
pub(crate) use origin::{Origin, name_in};
use rayon::ThreadPool;

use crate::args::Common;
use crate::messages::Messages;

/// An opened input, and the options resolved against it.
pub(crate) struct Job {
    pub dataset: Dataset,
    messages: Messages,
    options: Options,
    pool: ThreadPool,
    /// The inputs' names, for errors about their one shape.
    name: String,
}

impl Job {
    pub fn open(common: &Common) -> Result<Self> {
        let (pool, messages) = (common.output.pool()?, common.output.messages(common.inputs()));
        let mut dataset = Dataset::open(&common.input, common.input_b.as_deref(), common.selection())?;
        let mut options = common.options();
        options.crs = dataset.crs().cloned();
        options.image = dataset.image().cloned();
        options.footprint = dataset.footprint().cloned();
        options.within = common.within.as_deref().map(|path| dataset.read_polygon(path)).transpose()?;
        let name = common.inputs().map(name_of).collect::<Vec<_>>().join(" and ");
        Ok(Self { dataset, messages, options, pool, name })
    }

    pub fn table(&self, question: &dyn Question) -> Table {
        Survey::table(question, &self.options)
    }

    /// Whether an answer has to say what it is for.
    pub fn has_many_answers(&self) -> bool {
        self.dataset.is_many() || self.options.channels == Some(Channels::All)
    }

    /// Asks a question: runs `work` on each shape, in parallel, and hands the results to `emit` in order.
    ///
    /// A lone shape comes without an origin, and its failure is this function's. Among many, a failure is shown and
    /// handed to `emit`, and the tally of them is returned for after the output is complete.
    pub fn run<T: Send>(
        self,
        question: &dyn Question,
        work: impl Fn(&Survey, Option<&Origin>, &mut Vec<Note>) -> Result<T> + Sync,
        mut emit: impl FnMut(Result<T>, Option<&Origin>) -> Result<()>,
    ) -> Result<Tally> {
        self.run_with(question, work, |result, origin, _, _| emit(result, origin))
    }

    /// The same, for an `emit` that has work of its own.
    pub fn run_with<T: Send>(
        self,
        question: &dyn Question,
        work: impl Fn(&Survey, Option<&Origin>, &mut Vec<Note>) -> Result<T> + Sync,
        mut emit: impl FnMut(Result<T>, Option<&Origin>, &ThreadPool, &Messages) -> Result<()>,
    ) -> Result<Tally> {
        let Self { dataset, messages, options, pool, name } = self;
        messages.notes(&dataset.notes());
        let (is_many, shapes, mut failures) = (dataset.is_many(), dataset.count(), Vec::new());
        messages.start_progress(shapes);
        let work = |Item { feature, part, id, properties, shape, .. }| {
            let origin = is_many.then_some(Origin { feature, part, id, properties });
            let outcome = attempt(shape, &options, |survey, notes| work(survey, origin.as_ref(), notes));
            (origin, outcome)
        };
        batch::map_in_order(&pool, dataset, work, |(origin, (result, notes))| {
            messages.make_room();
            let Some(origin) = origin else {
                messages.notes(&notes);
                return emit(Ok(result.map_err(|error| error.context(&name))?), None, &pool, &messages);
            };
            messages.notes_about(&notes, Some((origin.feature, &origin)));
            if let Err(error) = &result {
                messages.error(error, Some((origin.feature, &origin)));
                failures.push(error.kind());
            }
            messages.advance();
            emit(result, Some(&origin), &pool, &messages)
        })?;
        messages.sum_up();
        if failures.len() < shapes {
            messages.notes(&question.close().map_err(|error| error.context(&name))?);
        }
        Ok(Tally { messages, shapes, failures })
    }

    /// Runs `work` on the chosen shape, with its name if it has one. No other shape is prepared.
    pub fn run_one<T: Send>(
        self,
        choice: Choice,
        work: impl FnOnce(&Survey, Option<String>, &mut Vec<Note>) -> Result<T> + Send,
    ) -> Result<T> {
        self.messages.notes(&self.dataset.notes());
        let (item, note) = choice.take(self.dataset, &self.name)?;
        self.messages.notes(note.as_slice());
        self.messages.start_progress(1);
        let name = name_in(&item.properties).map(ToString::to_string);
        let (result, notes) =
            self.pool.install(|| attempt(item.shape, &self.options, |survey, notes| work(survey, name, notes)));
        self.messages.notes(&notes);
        result.map_err(|error| error.context(&self.name))
    }
}

/// What messages call an input.
pub(crate) fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.to_string_lossy().into() }
}

/// Works on a shape. The notes are wanted even if that fails.
fn attempt<T>(
    shape: Result<Shape>,
    options: &Options,
    work: impl FnOnce(&Survey, &mut Vec<Note>) -> Result<T>,
) -> (Result<T>, Vec<Note>) {
    let mut notes = Vec::new();
    let result = guarded(|| work(&Survey::new(&shape?, options)?, &mut notes));
    (result, notes)
}

/// How many shapes there were, and how many of them failed.
#[must_use]
pub(crate) struct Tally {
    messages: Messages,
    shapes: usize,
    failures: Vec<ErrorKind>,
}

impl Tally {
    /// Shows the notes on the complete output, and then fails if any shape did.
    pub fn close(self, notes: &[Note]) -> Result<()> {
        self.messages.notes(notes);
        let kind = if self.failures.contains(&ErrorKind::Bug) { ErrorKind::Bug } else { ErrorKind::Input };
        match self.failures.len() {
            0 => Ok(()),
            failed => Err(Error::new(kind, format_args!("{failed} of {} shapes failed", self.shapes))),
        }
    }
}
