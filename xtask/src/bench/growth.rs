//! The lines of the table that say how the cost grows, on shapes that were made to be slow.

use anyhow::Result;
use geoleash_shapes::Large;
use rayon::prelude::*;

use super::child::Input;
use super::job::Job;
use super::options::Options;
use super::report::{Sample, Table, figure};
use super::subject::Subject::Ours;
use super::timer::{TURNS, Timer};
use super::{count, made, models};

/// A name, a job, the smaller of two sizes, and the input of a size.
type Case<'a> = (&'a str, Job, usize, &'a (dyn Fn(usize) -> Result<Input> + Sync));

pub fn families(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let makers = Large::ALL.map(|family| (family.name(), move |size| Input::of(&[made::pair(family, size)])));
    let cases =
        |job, size| -> Vec<Case> { makers.iter().map(|(family, make)| (*family, job, size, make as _)).collect() };
    let jobs = [
        ("the distance", Job::Distance, 10_000),
        ("the certified distance", Job::Certify, 10_000),
        ("sections", Job::Sections, 5_000),
    ];
    for (name, job, size) in jobs {
        let samples = counted(options, timer, &cases(job, size))?;
        table.cost(&format!("Families: instructions of {name} for ten times the vertices"), "×", samples);
    }
    let [times, _] = timed(options, timer, &cases(Job::Certify, 100_000))?;
    table.cost("Families: time of the certified distance for ten times the vertices again", "×", times);
    for (name, job) in [("the distance", Job::Distance), ("sections", Job::Sections)] {
        let mut samples = Vec::new();
        for (family, make) in makers.iter().filter(|maker| options.wants(maker.0)) {
            let row = timer.time(family, &make(options.size(100_000))?, &[Ours(job, 2)], 1)?;
            samples.push(Sample::new(family, row.peak(Ours(job, 2)).map(|bytes| bytes / row.vertices as f64)));
        }
        table.cost(&format!("Families: peak memory of {name} for each vertex"), " bytes", samples);
    }
    Ok(())
}

/// Input on which a plain search would be quadratic.
pub fn awkward(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let gauges = |count| {
        let [strips, gauges] = made::strips_with_gauges(count);
        Input::of(&[])?.with("strips.csv", strips)?.with("gauges.csv", gauges)
    };
    let cases: [Case; 4] = [
        ("lap", Job::Lap, 5_000, &|size| Input::of(&[made::lap(size)])),
        ("points_outside", Job::At, 2_000, &|size| Input::of(&[made::circle_with_points(size, 1.5)])),
        ("points_at_centre", Job::At, 2_000, &|size| Input::of(&[made::circle_with_points(size, 1e-3)])),
        ("gauges", Job::Gauges, 1_000, &gauges),
    ];
    table.cost("Circles and gauges: instructions for ten times the input", "×", counted(options, timer, &cases)?);
    let cases: [Case; 4] = [
        ("change_vertices", Job::Change, 10_000, &|size| Input::of(&made::surveys(2, 1, 20, size))),
        ("change_crossings", Job::Change, 500, &|size| Input::of(&made::surveys(2, 1, size, 20 * size))),
        ("change_parts", Job::Change, 100, &|size| Input::of(&made::surveys(2, size, 2 * size, 100 * size))),
        ("change_dates", Job::Change, 10, &|size| Input::of(&made::surveys(size.max(2), 4, 20, 1_000))),
    ];
    table.cost("Change: instructions for ten times the input", "×", counted(options, timer, &cases)?);
    Ok(())
}

pub fn waters(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let cases: [Case; 5] = [
        ("paths_archipelago", Job::Prepare, 10_000, &|size| Input::of(&[made::archipelago(size)])),
        ("paths_squares", Job::Prepare, 2_500, &|size| Input::of(&[made::islands(size, 0.5)])),
        ("paths_ladder", Job::Prepare, 2_500, &|size| Input::of(&[made::ladder(size)])),
        ("paths_lap", Job::Prepare, 5_000, &|size| Input::of(&[made::lap(size).into_iter().rev().collect()])),
        ("paths_combs", Job::Prepare, 5_000, &|size| Input::of(&[vec![Large::Combs.shape(size).ring()]])),
    ];
    let title = "Among islands: instructions of the preparation for ten times the vertices";
    table.cost(title, "×", counted(options, timer, &cases)?);
    Ok(())
}

/// The instructions at ten times each size over those at that size, less those of starting the process.
fn counted(options: &Options, timer: &mut Timer, cases: &[Case]) -> Result<Vec<Sample>> {
    if !count::is_possible() {
        timer.notes.insert("Skipped the counts of instructions: they need `valgrind`.".into());
        return Ok(Vec::new());
    }
    let start = count::instructions(Job::Distance, &Input::of(&[])?)?;
    let ratio = |&(name, job, size, make): &Case| {
        let count = |size| anyhow::Ok(count::instructions(job, &make(options.size(size))?)? - start);
        let (small, large) = rayon::join(|| count(size), || count(10 * size));
        let [small, large] = [small?, large?];
        eprintln!("{name:28} {job:?}: {} million instructions, then {}×", figure(small / 1e6), figure(large / small));
        anyhow::Ok(large / small)
    };
    let wanted = cases.par_iter().with_max_len(1).filter(|case| options.wants(case.0));
    let ratios: Vec<_> = wanted.map(|case| (case.0, ratio(case))).collect();
    let sample = |(name, ratio): (&str, Result<f64>)| {
        Sample::new(name, ratio.map_err(|error| timer.notes.insert(format!("`{name}` failed: {error:#}"))).ok())
    };
    Ok(ratios.into_iter().map(sample).collect())
}

pub fn networks(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let cases: [Case; 5] = [
        ("network_combs", Job::Channels, 5_000, &|size| Input::of(&[vec![Large::Combs.shape(size).ring()]])),
        ("network_spiral", Job::Channels, 5_000, &|size| Input::of(&[vec![Large::Spiral.shape(size).ring()]])),
        ("network_islands", Job::Channels, 10_000, &|size| Input::of(&[made::islands(size, 0.9)])),
        ("network_islets", Job::Channels, 10_000, &|size| Input::of(&[made::islands(size, 0.05)])),
        ("network_ladder", Job::Channels, 1_000, &|size| Input::of(&[made::ladder(size)])),
    ];
    let [times, peaks] = timed(options, timer, &cases)?;
    table.cost("Channels: time for ten times the vertices or islands", "×", times);
    table.cost("Channels: peak memory for ten times the vertices or islands", "×", peaks);
    Ok(())
}

pub fn models(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let cases: [Case; 5] = [
        ("model_sections", Job::Valley, 2_000, &|size| models::valley(1_000, 1.0, size, 0.0)),
        ("model_length", Job::Valley, 2_000, &|size| models::valley(size, 1.0, size / 2, 0.0)),
        ("model_density", Job::Valley, 2_000, &|size| models::valley(500, size as f64 / 500.0, 500, 0.0)),
        ("model_extended", Job::Valley, 2_000, &|size| models::valley(size, 1.0, size / 2, 500.0)),
        ("model_loops", Job::Valley, 2_000, &|size| models::valley(size, 1.0, size / 2, 95.0)),
    ];
    table.cost(
        "Floodplains: instructions for ten times the sections or vertices",
        "×",
        counted(options, timer, &cases)?,
    );
    if options.wants("model_dem") {
        let ours = Ours(Job::Model, 2);
        let row = timer.time("model_dem", &models::files(options.size(20_000))?, &[ours], 1)?;
        let (seconds, megabytes) = (row.run(ours).map(|run| run.seconds), row.peak(ours).map(|bytes| bytes / 1e6));
        table.cost("A model: time from files to an .sdf", " s", [Sample::new("model_dem", seconds)]);
        table.cost("A model: peak memory of the same", " MB", [Sample::new("model_dem", megabytes)]);
    }
    Ok(())
}

/// The time and the peak memory at ten times each size over those at that size, for input that is too large to count.
///
/// In one turn the small size would get many runs and the large only one.
fn timed(options: &Options, timer: &mut Timer, cases: &[Case]) -> Result<[Vec<Sample>; 2]> {
    let (mut times, mut peaks) = (Vec::new(), Vec::new());
    for &(name, job, size, make) in cases.iter().filter(|case| options.wants(case.0)) {
        let ours = Ours(job, 2);
        let small = timer.time(name, &make(options.size(size))?, &[ours], TURNS)?;
        let large = timer.time(name, &make(options.size(10 * size))?, &[ours], TURNS)?;
        times.push(Sample::new(name, large.over(ours, &small, ours)));
        peaks.push(Sample::new(name, large.peak(ours).zip(small.peak(ours)).map(|(large, small)| large / small)));
    }
    Ok([times, peaks])
}

/// The slowest family, and the largest file.
pub fn extremes(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    if options.wants("sunburst") {
        let ours = Ours(Job::Distance, 2);
        let mut each = |family: Large| {
            let row =
                timer.time(family.name(), &Input::of(&[made::pair(family, options.size(500_000))])?, &[ours], 1)?;
            anyhow::Ok(row.run(ours).map(|run| run.seconds / row.vertices as f64))
        };
        let ratio = each(Large::Sunburst)?.zip(each(Large::Meander)?).map(|(slow, usual)| slow / usual);
        table.cost("`sunburst`: time of the distance over that of `meander`", "×", [Sample::new("sunburst", ratio)]);
    }
    if options.wants("million") {
        let (ours, river) = (Ours(Job::Million, 1), made::river(options.size(1_000_000)));
        let row = timer.time("million", &Input::of(&[])?.with("river.wkt", river)?, &[ours], 1)?;
        let sample = Sample::new("million", row.peak(ours).map(|bytes| bytes / 1e6));
        table.cost("A million sections written by the command: peak memory", " MB", [sample]);
    }
    if options.wants("mask") {
        let ours = Ours(Job::Mask, 2);
        let row =
            timer.time("mask", &Input::of(&[])?.with("mask.png", made::mask(options.size(20_000))?)?, &[ours], 1)?;
        let (seconds, megabytes) = (row.run(ours).map(|run| run.seconds), row.peak(ours).map(|bytes| bytes / 1e6));
        table.cost("A mask: time of `geoleash channels`, from file to file", " s", [Sample::new("mask", seconds)]);
        table.cost("A mask: peak memory of the same", " MB", [Sample::new("mask", megabytes)]);
    }
    Ok(())
}
