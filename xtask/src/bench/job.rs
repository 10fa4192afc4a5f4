//! The work that is measured in Rust, and the child process that does it.

use std::hint::black_box;
use std::io::{Write, stdin, stdout};
use std::time::Instant;

use anyhow::{Context, Result};
use geo::line_measures::FrechetDistance;
use geo_types::LineString;
use geoleash::{Pair, Spacing};

use super::{child, machine};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Job {
    Distance,
    Sections,
    /// The discrete distance of the crate geo
    Geo,
}

/// Acts as a child: see [`child`].
pub fn measure(job: Job, threads: usize) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    if threads == 1 { pool.use_current_thread() } else { pool }.build_global()?;
    let shapes = child::decode(stdin().lock()).context("the input is cut short")?;
    writeln!(stdout(), "ready")?;
    loop {
        let start = Instant::now();
        let answer = shapes.iter().map(|curves| work(job, black_box(curves))).sum::<Result<f64>>()?;
        let seconds = start.elapsed().as_secs_f64();
        let peak = machine::peak_bytes().map_or(String::new(), |bytes| bytes.to_string());
        writeln!(stdout(), "{seconds} {answer} {peak}")?;
    }
}

fn work(job: Job, curves: &[LineString]) -> Result<f64> {
    let pair = || Pair::new(&curves[0], &curves[1]);
    Ok(match job {
        Job::Distance => pair()?.distance(),
        Job::Sections => pair()?.sections(Spacing::Auto)?.iter().map(|section| section.width).sum(),
        Job::Geo => geo::Euclidean.frechet_distance(&curves[0], &curves[1]),
    })
}
