//! The options that all commands share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use geo_types::Coord;
use geoleash::Method;
use geoleash::frechet::approx::check_epsilon;
use geoleash_io::{Crs, Options, Result, Selection};

use crate::wrong_call;

const EPSILON: f64 = 0.1;

const SELECT: &str = "Choosing from the input";
const SYSTEM: &str = "Coordinate system";
const SHAPE: &str = "Making the two curves";
const RUN: &str = "Method and output";

#[derive(Args, Debug)]
pub(crate) struct Common {
    /// A file with two lines or with polygons; - is standard input
    pub input: PathBuf,
    /// The second curve, if INPUT holds only the first
    pub input_b: Option<PathBuf>,

    /// The layer of a GeoPackage, zip archive or KML file; give it twice for a curve from each
    #[arg(long, value_name = "NAME", help_heading = SELECT)]
    layer: Vec<String>,
    /// Take only features with this attribute value; may be repeated
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = key_and_value, help_heading = SELECT)]
    filters: Vec<(String, String)>,
    /// Pair the lines that share a value, such as a year
    #[arg(long, value_name = "KEY", help_heading = SELECT)]
    pair_by: Option<String>,
    /// What a table's columns are: lat,lon or ax,ay,bx,by or _,x,y,bank or x,y,wl,wr or x=NAME,y=NAME
    #[arg(long, value_name = "LIST", help_heading = SELECT)]
    columns: Option<String>,

    /// The system of the coordinates: an EPSG code, WKT or a PROJ string
    #[arg(long, value_name = "CODE", help_heading = SYSTEM)]
    crs: Option<Crs>,
    /// Take the coordinates as they stand, and give lengths in their unit
    #[arg(long, conflicts_with = "crs", help_heading = SYSTEM)]
    planar: bool,

    /// Where to cut a polygon, snapped to its boundary [default: an end of the longest route inside it]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, requires = "end", help_heading = SHAPE)]
    start: Option<Coord>,
    /// The other place to cut it
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, requires = "start", help_heading = SHAPE)]
    end: Option<Coord>,
    /// A polygon on whose boundary both curves lie; leashes may use all of it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["start", "trim"], help_heading = SHAPE)]
    pub within: Option<PathBuf>,
    /// How far from that boundary the curves may be [default: a millionth of the polygon's size]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_negative_numbers = true, requires = "within", help_heading = SHAPE)]
    tolerance: Option<f64>,
    /// Walk from the other end
    #[arg(long, help_heading = SHAPE)]
    reverse: bool,
    /// Shorten banks whose ends are staggered, until a cap joins them squarely
    #[arg(long, help_heading = SHAPE)]
    trim: bool,
    /// Remove spikes and small self-crossings, and report each
    #[arg(long, help_heading = SHAPE)]
    repair: bool,

    /// How to compute the distance
    #[arg(long, value_enum, default_value_t, help_heading = RUN)]
    method: MethodName,
    /// How far --method approx may overshoot, as a share of the distance: from 0.001 up [default: 0.1]
    #[arg(long, value_name = "E", allow_hyphen_values = true, help_heading = RUN)]
    epsilon: Option<f64>,
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = RUN)]
    pub threads: Option<u16>,
    /// Write to this file, in the format of its extension [default: standard output]
    #[arg(short, long, value_name = "FILE", help_heading = RUN)]
    pub output: Option<PathBuf>,
    /// The output's format, whatever its extension
    #[arg(long, value_name = "NAME", help_heading = RUN)]
    pub format: Option<String>,
    /// Show errors only
    #[arg(short, long, help_heading = RUN)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, ValueEnum)]
enum MethodName {
    /// Exact, in near-linear time
    #[default]
    Exact,
    /// At least the distance and at most 1 + E times it, with a lower bound
    Approx,
    /// Exact, in linear time, for a convex shape only
    Convex,
    /// Exact, from the full free-space diagram: slow, to check the others
    Quadratic,
}

impl Common {
    pub fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        selection.layers.clone_from(&self.layer);
        selection.filters.clone_from(&self.filters);
        selection.pair_by.clone_from(&self.pair_by);
        selection.columns.clone_from(&self.columns);
        selection.crs.clone_from(&self.crs);
        selection.planar = self.planar;
        selection
    }

    /// The options that need no file to be read.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.ends = self.start.zip(self.end).map(Into::into);
        options.tolerance = self.tolerance;
        options.reverse = self.reverse;
        options.trim = self.trim;
        options.repair = self.repair;
        options
    }

    pub fn method(&self) -> Result<Method> {
        if self.epsilon.is_some() && self.method != MethodName::Approx {
            return Err(wrong_call("--epsilon goes only with --method approx"));
        }
        Ok(match self.method {
            MethodName::Exact => Method::Exact,
            MethodName::Approx => {
                let epsilon = self.epsilon.unwrap_or(EPSILON);
                check_epsilon(epsilon).map_err(wrong_call)?;
                Method::Approx { epsilon }
            }
            MethodName::Convex => Method::Convex,
            MethodName::Quadratic => Method::Quadratic,
        })
    }

    /// Refuses any method but the exact one.
    pub fn require_exact(&self, command: &str) -> Result<()> {
        match self.method()? {
            Method::Exact => Ok(()),
            other => Err(wrong_call(format_args!("{command} has only the exact method, and not {}", other.name()))),
        }
    }
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').filter(|(key, _)| !key.trim().is_empty()).ok_or("expected KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

fn point(text: &str) -> Result<Coord, &'static str> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let point = text.split_once(',').and_then(|(x, y)| number(x).zip(number(y)));
    point.map(Coord::from).ok_or("expected two finite numbers, X,Y")
}

pub(crate) fn length(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|&number| number >= 0.0).ok_or("expected a number that is 0 or more")
}
