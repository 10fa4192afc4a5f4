//! Timing several subjects on the same shapes.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;

use anyhow::{Result, ensure};

use super::child::{self, Input, Outcome, Run};
use super::job::Job;
use super::machine;
use super::report::{figure, thousands};
use super::subject::Subject;
use crate::pairs::TOLERANCE;

/// A shared machine can be slow for seconds on end, so subjects that are compared take this many turns.
pub const TURNS: usize = 3;
/// A run of more seconds than this evens that out by itself, and gets no further turn.
const LONG_RUN: f64 = 0.7;

/// The measurements on one input.
pub struct Row {
    pub name: String,
    pub vertices: usize,
    pub outcomes: BTreeMap<Subject, Outcome>,
}

impl Row {
    pub fn run(&self, subject: Subject) -> Option<Run> {
        self.outcomes.get(&subject)?.done()
    }

    /// The time of `subject` divided by that of `other` on `base`, if both finished.
    pub fn over(&self, subject: Subject, base: &Self, other: Subject) -> Option<f64> {
        Some(self.run(subject)?.seconds / base.run(other)?.seconds)
    }

    /// In bytes.
    pub fn peak(&self, subject: Subject) -> Option<f64> {
        self.run(subject)?.peak_bytes
    }
}

#[derive(Default)]
pub struct Timer {
    /// `None` for a subject that cannot run here.
    commands: BTreeMap<Subject, Option<Vec<OsString>>>,
    /// Of the peers that ran.
    pub versions: BTreeSet<String>,
    /// A sentence for each subject that was skipped or failed.
    pub notes: BTreeSet<String>,
}

impl Timer {
    /// Times those of `subjects` that can run, in turns. CGAL must come after our distance, which sets its error bound.
    pub fn time(&mut self, name: &str, input: &Input, subjects: &[Subject], turns: usize) -> Result<Row> {
        let mut row = Row { name: name.into(), vertices: input.vertices, outcomes: BTreeMap::new() };
        for turn in 0..turns {
            for &subject in subjects {
                let best = row.run(subject).map(|run| run.seconds);
                let is_due = turn == 0 || best.is_some_and(|seconds| seconds < LONG_RUN);
                let Some(words) = self.command(subject).filter(|_| is_due) else { continue };
                let mut command = child::capped(&words[0]);
                command.args(&words[1..]);
                if let Subject::Ours(..) = subject {
                    command.current_dir(input.folder());
                }
                if matches!(subject, Subject::Cgal | Subject::CgalDoubles) {
                    command
                        .args(row.run(Subject::Ours(Job::Distance, 1)).map(|it| (TOLERANCE * it.answer).to_string()));
                }
                let (outcome, version) = child::time(command, &input.shapes(), subject.cap())?;
                self.versions.extend(if subject == Subject::Geo { machine::locked_version("geo") } else { None });
                self.versions.extend((!version.is_empty()).then_some(version));
                if best.is_none_or(|best| outcome.done().is_some_and(|run| run.seconds < best)) {
                    row.outcomes.insert(subject, outcome);
                }
            }
        }
        self.check(&row)?;
        Ok(row)
    }

    fn command(&mut self, subject: Subject) -> Option<Vec<OsString>> {
        let skip = |error| self.notes.insert(format!("Skipped {subject}: {error:#}."));
        self.commands.entry(subject).or_insert_with(|| subject.command().map_err(skip).ok()).clone()
    }

    /// Prints a row, notes its failures, and fails if an answer depends on the number of threads.
    fn check(&mut self, row: &Row) -> Result<()> {
        let name = &row.name;
        for (&subject, outcome) in &row.outcomes {
            let shown = match outcome {
                Outcome::Done(run) => {
                    let peak = run.peak_bytes.map_or(String::new(), |bytes| format!(", {} MB", figure(bytes / 1e6)));
                    format!("{} ms{peak}", figure(1e3 * run.seconds))
                }
                Outcome::Capped(cap) => format!("over {cap} s"),
                Outcome::Failed(words) => {
                    self.notes.insert(format!("On `{name}`, {subject} failed: `{}`", words.replace('`', "'")));
                    "failed".into()
                }
            };
            eprintln!("{name:28} {:>9} vertices  {subject:22} {shown}", thousands(row.vertices));
            if let (Subject::Ours(job, _), Some(run)) = (subject, outcome.done()) {
                let is_same = row.run(Subject::Ours(job, 1)).is_none_or(|serial| serial.answer == run.answer);
                ensure!(is_same, "on {name}, the answer of {subject} differs from that of one thread");
            }
        }
        Ok(())
    }
}
