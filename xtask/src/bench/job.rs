//! The work that is measured in Rust, and the child process that does it.

use std::hint::black_box;
use std::io::{Write, stdin, stdout};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use cpu_time::ThreadTime;
use geo::line_measures::FrechetDistance;
use geo_types::{LineString, Polygon};
use geoleash::change::{self, Change, Survey};
use geoleash::poly::Water;
use geoleash::{Along, Network, Pair, Section, Spacing};
use geoleash_survey::{Options, Shape, prepare};

use super::child::{self, Curves};
use super::{machine, models, paths};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Job {
    /// Of each pair, or of each ring between the ends that are found
    Distance,
    /// The same, and then its certificate, made and checked
    Certify,
    /// Of each pair or ring
    Sections,
    /// Likewise
    Centerline,
    /// The sections between two closed curves
    Lap,
    /// The sections of a ring through the points of a second curve
    At,
    /// The network of each polygon, with its centerlines
    Channels,
    /// Through all shapes, each of which is one survey
    Change,
    /// The mean trend of a series. The first shape is its transects, and the second a line through its dates
    Rates,
    /// The same along those transects, with all positions
    Transects,
    /// Of the first shape, for shortest paths
    Prepare,
    /// In the first shape, from each point of the second to the next
    Paths,
    /// The same between all pairs of those points
    Matrix,
    /// The command that puts sections through gauges.csv on the shapes of strips.csv
    Gauges,
    /// The command that finds the channels of mask.png
    Mask,
    /// The command that writes the sections of river.wkt at a spacing of 1
    Million,
    /// The sections of a valley, over its floodplain
    Valley,
    /// The command that writes 10,000 of them, with the heights of dem.tif, for HEC-RAS
    Model,
    /// The discrete distance of the crate geo
    Geo,
}

#[derive(clap::Args)]
pub struct Child {
    job: Job,
    threads: usize,
    /// End after one run
    #[arg(long)]
    once: bool,
}

/// Acts as a child: see [`child`].
pub fn measure(&Child { job, threads, once }: &Child) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    if threads == 1 { pool.use_current_thread() } else { pool }.build_global()?;
    let shapes = child::decode(stdin().lock()).context("the input is cut short")?;
    let water = matches!(job, Job::Paths | Job::Matrix).then(|| paths::prepare(&shapes[0])).transpose()?;
    writeln!(stdout(), "ready")?;
    loop {
        let (wall, processor) = (Instant::now(), ThreadTime::now());
        let answer = work(job, black_box(&shapes), water.as_ref())?;
        // Each job keeps its peer's clock. Under a cap on processor time, that of the whole process only counts ticks.
        let is_beside_polyanya = matches!(job, Job::Prepare | Job::Paths | Job::Matrix);
        let seconds = if is_beside_polyanya { processor.elapsed() } else { wall.elapsed() }.as_secs_f64();
        let peak = machine::peak_bytes().map_or(String::new(), |bytes| bytes.to_string());
        writeln!(stdout(), "{seconds} {answer} {peak}")?;
        if once {
            return Ok(());
        }
    }
}

fn work(job: Job, shapes: &[Curves], water: Option<&Water>) -> Result<f64> {
    let water = || water.expect("it is prepared for the jobs that need it");
    let each = |work: fn(&[LineString]) -> Result<f64>| shapes.iter().map(|curves| work(curves)).sum();
    match job {
        Job::Distance => each(|curves| Ok(pair(curves)?.distance())),
        Job::Certify => each(|curves| {
            let pair = pair(curves)?;
            pair.certify()?;
            Ok(pair.distance())
        }),
        Job::Sections => each(|curves| Ok(widths(pair(curves)?.sections(Spacing::Auto)?))),
        Job::Centerline => each(|curves| Ok(pair(curves)?.centerline()?.mean_width)),
        Job::Lap => each(|curves| {
            let lap = prepare(&Shape::Curves(curves[0].clone(), curves[1].clone()), &Options::default())?;
            Ok(widths(lap.sections(Along::Centerline, Spacing::Auto)?))
        }),
        Job::At => each(|curves| Ok(widths(pair(&curves[..1])?.sections_through(&curves[1].0)?.into_iter().flatten()))),
        Job::Channels => each(|rings| {
            let network = Network::new(&Polygon::new(rings[0].clone(), rings[1..].to_vec()))?;
            Ok(network.centerlines()?.iter().map(|line| line.mean_width).sum())
        }),
        Job::Change => {
            let surveys = (2000..).zip(shapes).map(|(year, parts)| Survey::lines(parts.clone()).dated(year.into()));
            Ok(Change::new(surveys.collect(), &change::Options::default())?.paths().len() as f64)
        }
        Job::Rates => mean_trend(shapes, change::Options::default().spacing(Spacing::Count(shapes[0].len()))),
        Job::Transects => {
            mean_trend(shapes, change::Options::default().transects(shapes[0].clone()).keep_outliers(true))
        }
        Job::Prepare => paths::prepare(&shapes[0]).map(|_| 0.0),
        Job::Paths => paths::one_by_one(water(), &shapes[1][0].0),
        Job::Matrix => paths::matrix(water(), &shapes[1][0].0),
        Job::Gauges => command("sections strips.csv --pair-by strip --at gauges.csv --planar -q -o widths.csv"),
        Job::Mask => command("channels mask.png -q -o channels.geojson"),
        Job::Million => command("sections river.wkt --planar --spacing 1 -q -o sections.geojson"),
        Job::Valley => models::cuts(&shapes[0]),
        Job::Model => {
            command("sections banks.wkt --planar --floodplain flood.wkt --dem dem.tif --count 10000 -q -o model.sdf")
        }
        Job::Geo => each(|curves| Ok(geo::Euclidean.frechet_distance(&curves[0], &curves[1]))),
    }
}

fn mean_trend(shapes: &[Curves], options: change::Options) -> Result<f64> {
    let surveys =
        shapes[1][0].coords().zip(&shapes[2..]).map(|(date, parts)| Survey::lines(parts.clone()).dated(date.x));
    let change = Change::new(surveys.collect(), &options.lenses(false))?;
    let trends = Vec::from_iter(change.stream().filter_map(|path| Some(path.rates?.trend)));
    Ok(trends.iter().sum::<f64>() / trends.len() as f64)
}

fn pair(curves: &[LineString]) -> Result<Pair, geoleash::Error> {
    if let [a, b] = curves { Pair::new(a, b) } else { Pair::from_ring(&curves[0]) }
}

fn widths(sections: impl IntoIterator<Item = Section>) -> f64 {
    sections.into_iter().map(|section| section.width).sum()
}

fn command(words: &str) -> Result<f64> {
    ensure!(geoleash_cli::run(["geoleash"].into_iter().chain(words.split(' '))) == 0, "`geoleash {words}` failed");
    Ok(0.0)
}
