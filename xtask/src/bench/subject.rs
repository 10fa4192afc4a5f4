//! The things that are timed, and the child process for those written in Rust.

use std::hint::black_box;
use std::io::{Write, stdin, stdout};
use std::time::Instant;

use anyhow::{Result, bail};
use geo::line_measures::FrechetDistance;
use geoleash::{Pair, Spacing};
use geoleash_shapes::Shape;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::child::read_curve;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Subject {
    /// Our distance, on two threads
    Distance,
    /// Our distance, on one thread
    DistanceSerial,
    /// Our sections, on two threads
    Sections,
    /// Our sections, on one thread
    SectionsSerial,
    /// Our sections from the command line, reading and writing included
    SectionsCli,
    /// A constrained triangulation alone: the floor
    Spade,
    /// CGAL's continuous distance in the open plane, with exact predicates
    Cgal,
    /// The same in plain doubles, without CGAL's guarantee
    CgalDoubles,
    /// The discrete distance of GEOS
    Geos,
    /// The discrete distance of the crate geo
    Geo,
    /// The centerline of pygeoops
    Pygeoops,
    /// The untuned C++ prototype of our method
    Prototype,
}

impl Subject {
    pub fn label(self) -> &'static str {
        match self {
            Self::Distance => "distance, 2 threads",
            Self::DistanceSerial => "distance, 1 thread",
            Self::Sections => "sections, 2 threads",
            Self::SectionsSerial => "sections, 1 thread",
            Self::SectionsCli => "sections, file to file",
            Self::Spade => "spade",
            Self::Cgal => "CGAL",
            Self::CgalDoubles => "CGAL in doubles",
            Self::Geos => "GEOS",
            Self::Geo => "geo",
            Self::Pygeoops => "pygeoops",
            Self::Prototype => "prototype",
        }
    }

    pub fn is_ours(self) -> bool {
        self < Self::Spade
    }
}

/// Acts as a child: see [`super::child`].
pub fn measure(subject: Subject) -> Result<()> {
    let threads = if matches!(subject, Subject::Distance | Subject::Sections) { 2 } else { 1 };
    rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
    let input = &mut stdin().lock();
    let shape = Shape::new("", read_curve(input)?, read_curve(input)?);
    writeln!(stdout(), "ready")?;
    loop {
        let start = Instant::now();
        let answer = work(subject, black_box(&shape))?;
        let seconds = start.elapsed().as_secs_f64();
        writeln!(stdout(), "{seconds} {answer} {}", peak_bytes().map_or(String::new(), |bytes| bytes.to_string()))?;
    }
}

fn work(subject: Subject, shape: &Shape) -> Result<f64> {
    Ok(match subject {
        Subject::Distance | Subject::DistanceSerial => Pair::new(&shape.a, &shape.b)?.distance(),
        Subject::Sections | Subject::SectionsSerial => {
            Pair::new(&shape.a, &shape.b)?.sections(Spacing::Auto)?.iter().map(|section| section.width).sum()
        }
        Subject::Geo => geo::Euclidean.frechet_distance(&shape.a, &shape.b),
        Subject::Spade => {
            let points: Vec<_> = shape.ring().coords().skip(1).map(|p| Point2::new(p.x, p.y)).collect();
            let edges = (0..points.len()).map(|i| [i, (i + 1) % points.len()]).collect();
            ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(points, edges)?.num_inner_faces() as f64
        }
        _ => bail!("{} has a program of its own", subject.label()),
    })
}

/// The most memory that this process has had resident. Only Linux tells.
fn peak_bytes() -> Option<u64> {
    let kilobytes = super::machine::proc_field("/proc/self/status", "VmHWM")?;
    Some(kilobytes.trim_end_matches(" kB").parse::<u64>().ok()? * 1024)
}
