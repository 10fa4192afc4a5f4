//! Counting instructions with Cachegrind. Unlike a time, a count does not depend on the caches or on other programs.

use std::fs::{self, File};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::child::{self, Input};
use super::job::Job;
use super::subject::Subject;

pub fn is_possible() -> bool {
    Command::new("valgrind").arg("--version").output().is_ok_and(|output| output.status.success())
}

/// The instructions of a child that does a job once, on one thread.
pub fn instructions(job: Job, input: &Input) -> Result<f64> {
    let mut command = child::capped("valgrind");
    command.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts", "--log-file=log"]);
    command.args(Subject::Ours(job, 1).command()?).arg("--once");
    let output = command.current_dir(input.folder()).stdin(File::open(input.shapes())?).output()?;
    ensure!(output.status.success(), "{} {}", output.status, String::from_utf8_lossy(&output.stderr).trim());
    let counts = fs::read_to_string(input.folder().join("counts"))?;
    Ok(counts.lines().find_map(|line| line.strip_prefix("summary: ")).context("no summary")?.trim().parse()?)
}
