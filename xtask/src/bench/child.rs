//! Timing in a child process, under caps on time and memory.
//!
//! A child reads shapes until standard input ends. A shape is its number of curves, and then each curve as its number of
//! points and their coordinates, all doubles in the machine's byte order. The child prints `ready` and its version. Then
//! it repeats its work on all shapes until it is stopped, and prints a line each time: the seconds, the answer and, if it
//! knows, its peak memory in bytes.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use geo_types::LineString;
use tempfile::TempDir;

/// The cap on a child's address space.
const MEMORY_CAP_GIB: u64 = 8;
/// The cap on its processor time, which ends a count that would take too long.
const PROCESSOR_CAP_SECONDS: u64 = 100;
/// How long a child may take to load and to read its input.
const START_CAP: Duration = Duration::from_secs(60);
/// A child is stopped once its runs have filled this many seconds.
const TURN_SECONDS: f64 = 0.15;

/// One shape: two banks, the rings of a polygon, or the parts of a survey.
pub type Curves = Vec<LineString>;

/// A folder with the shapes that a child reads, and any other files for it.
pub struct Input {
    folder: TempDir,
    pub vertices: usize,
}

impl Input {
    pub fn of(shapes: &[Curves]) -> Result<Self> {
        let vertices = shapes.iter().flatten().map(|curve| curve.0.len()).sum();
        Self { folder: tempfile::tempdir()?, vertices }.with("shapes", encode(shapes))
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Result<Self> {
        fs::write(self.folder().join(name), content)?;
        Ok(self)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn shapes(&self) -> PathBuf {
        self.folder().join("shapes")
    }
}

/// What became of a measurement.
#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    Done(Run),
    /// The first run was stopped after this many seconds.
    Capped(f64),
    /// The child ended by itself, for instance at the cap on memory, with these last words.
    Failed(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Run {
    /// The best of all runs.
    pub seconds: f64,
    pub answer: f64,
    /// After the first run.
    pub peak_bytes: Option<f64>,
}

impl Outcome {
    pub fn done(&self) -> Option<Run> {
        if let Self::Done(run) = self { Some(*run) } else { None }
    }

    /// A time that the work takes at least.
    pub fn at_least(&self) -> Option<f64> {
        if let Self::Capped(cap) = self { Some(*cap) } else { self.done().map(|run| run.seconds) }
    }
}

/// A command that runs `program` under the caps, where the system has them.
pub fn capped(program: impl AsRef<OsStr>) -> Command {
    if cfg!(not(target_os = "linux")) {
        return Command::new(program);
    }
    let mut command = Command::new("sh");
    let script =
        format!(r#"ulimit -c 0; ulimit -t {PROCESSOR_CAP_SECONDS}; ulimit -v {}; exec "$@""#, MEMORY_CAP_GIB << 20);
    command.args(["-c", &script, "sh"]).arg(program);
    command
}

/// Runs a child on an input file, with `cap` seconds for each run. Also gives the version that it announced.
pub fn time(mut command: Command, input: &Path, cap: f64) -> Result<(Outcome, String)> {
    let mut errors = tempfile::tempfile()?;
    command.env("RUST_BACKTRACE", "0").stdin(File::open(input)?).stdout(Stdio::piped()).stderr(errors.try_clone()?);
    let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
    let output = BufReader::new(child.stdout.take().expect("it is piped"));
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));

    let ready = lines.recv_timeout(START_CAP).ok();
    let outcome = ready.as_ref().and_then(|_| best_run(&lines, cap));
    child.kill()?;
    let status = child.wait()?;
    let mut words = String::new();
    errors.rewind()?;
    errors.read_to_string(&mut words)?;
    let last_words = words.lines().rfind(|line| !line.trim().is_empty() && !line.starts_with("note:"));
    let failed = || Outcome::Failed(last_words.map_or(status.to_string(), |line| line.trim().to_owned()));
    Ok((outcome.unwrap_or_else(failed), ready.unwrap_or_default().trim_start_matches("ready").trim().to_owned()))
}

fn best_run(lines: &Receiver<String>, cap: f64) -> Option<Outcome> {
    let (mut best, mut total) = (None, 0.0);
    for _ in 0..20 {
        let line = match lines.recv_timeout(Duration::from_secs_f64(cap)) {
            Ok(line) => line,
            Err(RecvTimeoutError::Timeout) if best.is_none() => return Some(Outcome::Capped(cap)),
            Err(_) => break,
        };
        let mut numbers = line.split_whitespace().map_while(|word| word.parse().ok());
        let run = Run { seconds: numbers.next()?, answer: numbers.next()?, peak_bytes: numbers.next() };
        let best = best.get_or_insert(run);
        best.seconds = best.seconds.min(run.seconds);
        total += run.seconds;
        if total > TURN_SECONDS {
            break;
        }
    }
    best.map(Outcome::Done)
}

fn encode(shapes: &[Curves]) -> Vec<u8> {
    let mut numbers = Vec::new();
    for curves in shapes {
        numbers.push(curves.len() as f64);
        for curve in curves {
            numbers.push(curve.0.len() as f64);
            numbers.extend(curve.coords().flat_map(|p| [p.x, p.y]));
        }
    }
    numbers.into_iter().flat_map(f64::to_ne_bytes).collect()
}

pub fn decode(mut input: impl Read) -> Option<Vec<Curves>> {
    let mut number = || {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes).ok().map(|()| f64::from_ne_bytes(bytes))
    };
    let mut shapes = Vec::new();
    while let Some(curves) = number() {
        let mut curve = || (0..number()? as usize).map(|_| Some((number()?, number()?))).collect();
        shapes.push((0..curves as usize).map(|_| curve()).collect::<Option<_>>()?);
    }
    Some(shapes)
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn outcome(script: &str, cap: f64) -> (Outcome, String) {
        let mut command = capped("sh");
        command.args(["-c", script]);
        time(command, tempfile::NamedTempFile::new().unwrap().path(), cap).unwrap()
    }

    #[test]
    fn the_best_time_goes_with_the_first_peak() {
        let run = Run { seconds: 0.05, answer: 7.0, peak_bytes: Some(100.0) };
        let script = "echo ready peer 1.0; echo 0.08 7 100; echo 0.05 7 200; echo 0.4 7 200; echo 0.01 7 200";
        assert_eq!(outcome(script, 30.0), (Outcome::Done(run), "peer 1.0".into()));
    }

    #[test]
    fn a_slow_child_is_capped_and_a_dead_one_is_not() {
        assert_eq!(outcome("echo ready; exec sleep 60", 0.05).0, Outcome::Capped(0.05));
        assert_eq!(outcome("echo ready; echo no memory >&2; exit 1", 30.0).0, Outcome::Failed("no memory".into()));
    }
}
