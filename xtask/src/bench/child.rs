//! Timing in a child process, under caps on time and memory.
//!
//! A child reads two curves from standard input, each as its number of points and then their coordinates, all doubles in
//! the machine's byte order. It prints `ready` and its version. Then it repeats its work until it is stopped, and prints
//! a line each time: the seconds, the answer and, if it knows, its peak memory in bytes.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{BufRead, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use geo_types::LineString;
use geoleash_shapes::Shape;

/// The cap on a child's address space.
pub const MEMORY_CAP_GIB: u64 = 8;

/// How long a child may take to load and to read its input.
const START_CAP: Duration = Duration::from_secs(60);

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

/// How a child reports.
#[derive(Clone, Copy)]
pub enum Protocol {
    /// As described above.
    Repeats,
    /// The prototype's: a single line with the answer, a count and the seconds.
    Once,
    /// It reports nothing, and is timed from its start to its exit.
    Exits,
}

/// A command that runs `program` under the cap on memory, where the system has one.
pub fn capped(program: impl AsRef<OsStr>) -> Command {
    if cfg!(not(target_os = "linux")) {
        return Command::new(program);
    }
    let mut command = Command::new("sh");
    let script = format!(r#"ulimit -c 0; ulimit -v {}; exec "$@""#, MEMORY_CAP_GIB << 20);
    command.args(["-c", &script, "sh"]).arg(program);
    command
}

/// Runs a child on an input file, with `cap` seconds for each run. Also gives the version that it announced.
pub fn time(mut command: Command, protocol: Protocol, input: &Path, cap: f64) -> Result<(Outcome, String)> {
    let mut errors = tempfile::tempfile()?;
    command.env("RUST_BACKTRACE", "0").stdin(File::open(input)?).stdout(Stdio::piped()).stderr(errors.try_clone()?);
    let start = Instant::now();
    let mut child = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
    let output = BufReader::new(child.stdout.take().expect("it is piped"));
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || output.lines().map_while(Result::ok).try_for_each(|line| sender.send(line)));

    let ready = match protocol {
        Protocol::Repeats => lines.recv_timeout(START_CAP).ok(),
        Protocol::Once | Protocol::Exits => Some(String::new()),
    };
    let outcome = match protocol {
        Protocol::Exits => match lines.recv_timeout(Duration::from_secs_f64(cap)) {
            Err(RecvTimeoutError::Timeout) => Some(Outcome::Capped(cap)),
            Err(RecvTimeoutError::Disconnected) if child.wait()?.success() => {
                Some(Outcome::Done(Run { seconds: start.elapsed().as_secs_f64(), answer: 0.0, peak_bytes: None }))
            }
            _ => None,
        },
        _ => ready.as_ref().and_then(|_| best_run(&lines, protocol, cap)),
    };
    child.kill()?;
    let status = child.wait()?;
    let mut words = String::new();
    errors.rewind()?;
    errors.read_to_string(&mut words)?;
    let last_words = words.lines().rfind(|line| !line.trim().is_empty() && !line.starts_with("note:"));
    let failed = || Outcome::Failed(last_words.map_or(status.to_string(), |line| line.trim().to_owned()));
    Ok((outcome.unwrap_or_else(failed), ready.unwrap_or_default().trim_start_matches("ready").trim().to_owned()))
}

/// How often a subject runs, for the report.
pub const REPEATS: &str = "the best of up to 20 runs: as many as fill 0.3 s, and at least three unless they pass 2 s.
  On shapes over 5,000 vertices, whatever takes under a second gets two more such turns, later";

fn best_run(lines: &Receiver<String>, protocol: Protocol, cap: f64) -> Option<Outcome> {
    let mut best: Option<Run> = None;
    let mut total = 0.0;
    for count in 1.. {
        let run = match lines.recv_timeout(Duration::from_secs_f64(cap)) {
            Ok(line) => parse(&line, protocol)?,
            Err(RecvTimeoutError::Timeout) if best.is_none() => return Some(Outcome::Capped(cap)),
            Err(_) => break,
        };
        let best = best.get_or_insert(run);
        best.seconds = best.seconds.min(run.seconds);
        total += run.seconds;
        if is_enough(count, total) {
            break;
        }
    }
    best.map(Outcome::Done)
}

fn is_enough(runs: usize, seconds: f64) -> bool {
    runs == 20 || seconds > if runs < 3 { 2.0 } else { 0.3 }
}

/// The best of several runs of a whole program, which must print nothing.
pub fn time_program(command: impl Fn() -> Command, input: &Path, cap: f64) -> Result<Outcome> {
    let mut runs: Vec<Run> = Vec::new();
    while !is_enough(runs.len(), runs.iter().map(|run| run.seconds).sum()) {
        match time(command(), Protocol::Exits, input, cap)?.0 {
            Outcome::Done(run) => runs.push(run),
            other => return Ok(other),
        }
    }
    Ok(Outcome::Done(runs.into_iter().min_by(|u, v| u.seconds.total_cmp(&v.seconds)).expect("no runs are not enough")))
}

fn parse(line: &str, protocol: Protocol) -> Option<Run> {
    let numbers: Vec<f64> = line.split_whitespace().map(|word| word.parse().ok()).collect::<Option<_>>()?;
    match (protocol, &numbers[..]) {
        (Protocol::Repeats, &[seconds, answer, ..]) => {
            Some(Run { seconds, answer, peak_bytes: numbers.get(2).copied() })
        }
        (Protocol::Once, &[answer, _, seconds]) => Some(Run { seconds, answer, peak_bytes: None }),
        _ => None,
    }
}

pub fn write_input(path: &Path, shape: &Shape) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    for curve in [&shape.a, &shape.b] {
        for number in [curve.0.len() as f64].into_iter().chain(curve.coords().flat_map(|p| [p.x, p.y])) {
            file.write_all(&number.to_ne_bytes())?;
        }
    }
    Ok(file.flush()?)
}

pub fn read_curve(input: &mut impl Read) -> Result<LineString> {
    let mut number = || {
        let mut bytes = [0; 8];
        input.read_exact(&mut bytes).map(|()| f64::from_ne_bytes(bytes))
    };
    (0..number()? as usize).map(|_| Ok((number()?, number()?))).collect()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str) -> Command {
        let mut command = capped("sh");
        command.args(["-c", script]);
        command
    }

    fn outcome(script: &str, cap: f64) -> (Outcome, String) {
        time(shell(script), Protocol::Repeats, tempfile::NamedTempFile::new().unwrap().path(), cap).unwrap()
    }

    #[test]
    fn the_best_time_goes_with_the_first_peak() {
        let run = Run { seconds: 0.25, answer: 7.0, peak_bytes: Some(100.0) };
        let script = "echo ready peer 1.0; echo 0.5 7 100; echo 0.25 7 200; echo 0.4 7 200; echo 0.1 7 200";
        assert_eq!(outcome(script, 30.0), (Outcome::Done(run), "peer 1.0".into()));
    }

    #[test]
    fn a_whole_program_counts_only_if_it_succeeds() {
        let input = tempfile::NamedTempFile::new().unwrap();
        let outcome = |script: &str, cap| time_program(|| shell(script), input.path(), cap).unwrap();
        assert!(outcome("sleep 0.1", 30.0).done().is_some_and(|run| run.seconds >= 0.1));
        assert_eq!(outcome("echo no file >&2; exit 1", 30.0), Outcome::Failed("no file".into()));
        assert_eq!(outcome("exec sleep 60", 0.05), Outcome::Capped(0.05));
    }

    #[test]
    fn a_slow_child_is_capped_and_a_dead_one_is_not() {
        assert_eq!(outcome("echo ready; exec sleep 60", 0.05).0, Outcome::Capped(0.05));
        assert_eq!(outcome("echo ready; echo no memory >&2; exit 1", 30.0).0, Outcome::Failed("no memory".into()));
    }
}
