//! Timing several subjects on the same shapes.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;

use anyhow::{Result, ensure};

use super::child::{self, Curves, Outcome, Run};
use super::report::{figure, thousands};
use super::subject::Subject;
use super::{Job, machine};
use crate::pairs::TOLERANCE;

/// A shared machine can be slow for seconds on end, so whatever takes under a second gets this many turns.
const TURNS: usize = 3;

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
    pub fn time(&mut self, name: &str, shapes: &[Curves], subjects: &[Subject]) -> Result<Row> {
        let input = tempfile::NamedTempFile::new()?;
        fs::write(&input, child::encode(shapes))?;
        let vertices = shapes.iter().flatten().map(|curve| curve.0.len()).sum();
        let mut row = Row { name: name.into(), vertices, outcomes: BTreeMap::new() };
        for turn in 0..TURNS {
            for &subject in subjects {
                let best = row.run(subject).map(|run| run.seconds);
                let is_due = turn == 0 || best.is_some_and(|seconds| seconds < 1.0);
                let Some(words) = self.command(subject).filter(|_| is_due) else { continue };
                let mut command = child::capped(&words[0]);
                command.args(&words[1..]);
                if matches!(subject, Subject::Cgal | Subject::CgalDoubles) {
                    command
                        .args(row.run(Subject::Ours(Job::Distance, 1)).map(|it| (TOLERANCE * it.answer).to_string()));
                }
                let (outcome, version) = child::time(command, input.path(), subject.cap())?;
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
                Outcome::Done(run) => format!("{} ms", figure(1e3 * run.seconds)),
                Outcome::Capped(cap) => format!("over {cap} s"),
                Outcome::Failed(words) => {
                    self.notes.insert(format!("On `{name}`, {subject} failed: `{}`", words.replace('`', "'")));
                    "failed".into()
                }
            };
            eprintln!("{name:28} {:>9} vertices  {subject:22} {shown:>12}", thousands(row.vertices));
            if let (Subject::Ours(job, _), Some(run)) = (subject, outcome.done()) {
                let is_same = row.run(Subject::Ours(job, 1)).is_none_or(|serial| serial.answer == run.answer);
                ensure!(is_same, "on {name}, the answer of {subject} differs from that of one thread");
            }
        }
        Ok(())
    }
}
