//! What every command does: open the input and the output, prepare each shape, and report what went wrong.

pub(crate) mod one;

use std::io::IsTerminal;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use geoleash_io::{Dataset, Destination, Error, ErrorKind, Options, Prepared, Properties, Result, Value, prepare};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::args::Common;
use crate::batch::map_in_order;
use crate::messages::Messages;
use crate::wrong_call;

/// An opened input, and the options resolved against it.
pub(crate) struct Job {
    pub dataset: Dataset,
    pub messages: Messages,
    options: Options,
    pool: ThreadPool,
    /// The inputs' names, for errors about their one shape.
    name: String,
    shows_progress: bool,
}

/// Which of many shapes a result is for.
pub(crate) struct Origin {
    pub feature: usize,
    pub part: usize,
    pub id: Option<String>,
    pub properties: Properties,
}

/// A prepared shape, as a command sees it.
pub(crate) struct Task {
    pub shape: Prepared,
    warnings: Vec<String>,
    notes: Vec<String>,
}

impl Task {
    /// Says what was chosen for the user. With many shapes this is left out.
    pub fn note(&mut self, message: String) {
        self.notes.push(message);
    }

    pub fn warn(&mut self, message: String) {
        self.warnings.push(message);
    }
}

/// Opens the output. `further_inputs` are the command's own files, which must not be overwritten either.
pub(crate) fn destination(common: &Common, further_inputs: &[&Path], is_binary: bool) -> Result<Destination> {
    let inputs = [Some(&common.input), common.input_b.as_ref(), common.within.as_ref()];
    let inputs: Vec<&Path> =
        inputs.into_iter().flatten().map(PathBuf::as_path).chain(further_inputs.iter().copied()).collect();
    if inputs.iter().filter(|path| **path == Path::new("-")).count() > 1 {
        return Err(wrong_call("standard input can be read only once"));
    }
    match common.output.as_deref().filter(|path| *path != Path::new("-")) {
        Some(path) => Destination::file(path, &inputs.into_iter().flat_map(Dataset::files_of).collect::<Vec<_>>()),
        None if is_binary && std::io::stdout().is_terminal() => {
            Err(wrong_call("the format is binary").with_hint("name a file with -o"))
        }
        None => Ok(Destination::stdout()),
    }
}

impl Job {
    pub fn open(common: &Common) -> Result<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(common.threads.map_or(0, usize::from)).build();
        let pool = pool.map_err(|error| Error::new(ErrorKind::Input, format_args!("cannot start threads: {error}")))?;
        let mut dataset = Dataset::open(&common.input, common.input_b.as_deref(), common.selection())?;
        let mut options = common.options();
        options.crs = dataset.crs().cloned();
        options.within = common.within.as_deref().map(|path| dataset.read_polygon(path)).transpose()?;
        let name =
            |path: &PathBuf| if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let name = [&common.input].into_iter().chain(&common.input_b).map(name).collect::<Vec<_>>().join(" and ");
        // Results on the terminal are progress enough, and a bar would run through them.
        let shows_progress = dataset.is_many() && (common.output.is_some() || !std::io::stdout().is_terminal());
        Ok(Self { dataset, messages: Messages::new(common.quiet), options, pool, name, shows_progress })
    }

    /// Runs `work` on each shape, in parallel, and hands the results to `emit` in order.
    ///
    /// A lone shape comes without an origin, and its failure is this function's. Among many, a failure is shown and
    /// handed to `emit`, and the tally of them is returned for after the output is complete.
    pub fn run<T: Send>(
        self,
        work: impl Fn(&mut Task, Option<&Origin>) -> Result<T> + Sync,
        mut emit: impl FnMut(Result<T>, Option<&Origin>) -> Result<()>,
    ) -> Result<Tally> {
        let Self { dataset, mut messages, options, pool, name, shows_progress } = self;
        dataset.warnings().iter().for_each(|warning| messages.warning(warning));
        let (is_many, mut tally) = (dataset.is_many(), Tally { shapes: dataset.count(), failed: 0 });
        if shows_progress {
            messages.start_progress(tally.shapes);
        }
        let work = |item: geoleash_io::Item| {
            let origin = is_many.then_some(Origin {
                feature: item.feature,
                part: item.part,
                id: item.id,
                properties: item.properties,
            });
            let (mut warnings, mut notes) = (Vec::new(), Vec::new());
            let attempt = || {
                let shape = item.shape.and_then(|shape| prepare(&shape, &options))?;
                let mut task = Task { warnings: shape.warnings().to_vec(), notes: Vec::new(), shape };
                if let Some([start, end]) = (!is_many).then(|| task.shape.found_ends()).flatten() {
                    task.note(format!("the ends were found at {},{} and {},{}", start.x, start.y, end.x, end.y));
                }
                let result = work(&mut task, origin.as_ref());
                (warnings, notes) = (task.warnings, task.notes);
                result
            };
            let bug = |_| Err(Error::new(ErrorKind::Input, "this shape ran into a bug in geoleash: please report it"));
            let result = catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(bug);
            (origin, result, warnings, notes)
        };
        map_in_order(&pool, dataset, work, |(origin, result, warnings, notes)| {
            let Some(origin) = origin else {
                warnings.iter().for_each(|warning| messages.warning(warning));
                notes.iter().for_each(|note| messages.note(note));
                return emit(Ok(result.map_err(|error| error.context(&name))?), None);
            };
            warnings.iter().for_each(|warning| messages.warning(format_args!("{origin}: {warning}")));
            if let Err(error) = &result {
                messages.error(format_args!("{origin}: {error}"));
                tally.failed += 1;
            }
            messages.advance();
            emit(result, Some(&origin))
        })?;
        Ok(tally)
    }
}

/// How many shapes there were, and how many of them failed.
#[must_use]
pub(crate) struct Tally {
    shapes: usize,
    failed: usize,
}

impl Tally {
    /// Completes the output, and then fails if any shape did.
    pub fn commit(self, destination: Destination) -> Result<()> {
        destination.commit()?;
        match self.failed {
            0 => Ok(()),
            failed => Err(Error::new(ErrorKind::Input, format_args!("{failed} of {} shapes failed", self.shapes))),
        }
    }
}

impl std::fmt::Display for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "feature {}", self.feature)?;
        if self.part > 0 {
            write!(f, ", part {}", self.part)?;
        }
        let name =
            self.properties.iter().find(|(key, value)| key.eq_ignore_ascii_case("name") && *value != Value::Null);
        match (name, &self.id) {
            (Some((_, name)), _) => write!(f, " ({name})"),
            (None, Some(id)) => write!(f, " (id {id})"),
            (None, None) => Ok(()),
        }
    }
}
