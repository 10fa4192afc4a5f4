//! The options that all commands share.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use geo_types::Coord;
use geoleash::frechet::approx::check_epsilon;
use geoleash_io::{Dataset, Destination, Selection};
use geoleash_survey::{Channels, Crs, Error, Method, Options, Result, Smoothing};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::messages::{Messages, Style};

/// What `--method approx` may overshoot by, unless the user says.
const EPSILON: f64 = 0.1;

pub(crate) const SELECT: &str = "Choosing from the input";
const SYSTEM: &str = "Coordinate system";
const SHAPE: &str = "Making the two curves";
pub(crate) const RUN: &str = "Method and output";

#[derive(Args, Debug)]
pub(crate) struct Common {
    /// A file with two lines or with polygons; - is standard input
    pub input: PathBuf,
    /// The second curve, if INPUT holds only the first
    pub input_b: Option<PathBuf>,

    #[command(flatten)]
    reading: Reading,
    /// Pair the lines that share a value, such as a year
    #[arg(long, value_name = "KEY", help_heading = SELECT)]
    pair_by: Option<String>,

    /// Where a polygon or a lap starts, upstream, snapped to its boundary [default: found]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, help_heading = SHAPE)]
    start: Option<Coord>,
    /// Where a polygon ends [default: found]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, help_heading = SHAPE)]
    end: Option<Coord>,
    /// A point in open water, toward which the river flows; may be repeated [default: found, in a mask]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true, help_heading = SHAPE)]
    sea: Vec<Coord>,
    /// Take a blunt side on which --start or --end lies for a cap, as sections and centerlines always do
    #[arg(long, help_heading = SHAPE)]
    caps: bool,
    /// The curves are closed, or the polygon is a band round its island, whatever their ends suggest
    #[arg(long, conflicts_with_all = ["end", "within"], help_heading = SHAPE)]
    lap: bool,
    /// The shape is no lap, whatever its ends suggest
    #[arg(long, conflicts_with = "lap", help_heading = SHAPE)]
    open: bool,
    /// The water to measure [default: river for sections, centerline and plot, and otherwise none]
    #[arg(long, value_name = "WHICH", value_enum, help_heading = SHAPE)]
    pub channels: Option<ChannelsName>,
    /// A polygon on whose boundary both curves lie; leashes may use all of it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["start", "end", "sea", "trim"], help_heading = SHAPE)]
    pub within: Option<PathBuf>,
    /// How far from that boundary the curves may be [default: a millionth of the polygon's size]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_negative_numbers = true, requires = "within", help_heading = SHAPE)]
    tolerance: Option<f64>,
    /// Walk from the other end
    #[arg(long, help_heading = SHAPE)]
    pub reverse: bool,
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
    #[command(flatten)]
    pub output: Output,
}

/// What to take from the files, and what their coordinates are.
#[derive(Args, Debug)]
pub(crate) struct Reading {
    /// The layer of a GeoPackage, zip archive or KML file; give it twice for a curve from each
    #[arg(long, value_name = "NAME", help_heading = SELECT)]
    layer: Vec<String>,
    /// Take only features with this attribute value; may be repeated
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = key_and_value, help_heading = SELECT)]
    filters: Vec<(String, String)>,
    /// What a table's columns are: lat,lon or ax,ay,bx,by or _,x,y,bank or x,y,wl,wr or x=NAME,y=NAME
    #[arg(long, value_name = "LIST", help_heading = SELECT)]
    columns: Option<String>,
    /// Water is every pixel of an image above this
    #[arg(long, value_name = "T", value_parser = number, allow_negative_numbers = true, help_heading = SELECT)]
    threshold: Option<f64>,
    /// The values of an image that are water [default: its one value that is neither zero nor no-data]
    #[arg(long, value_name = "V,V,...", value_parser = number, value_delimiter = ',', allow_hyphen_values = true, conflicts_with = "threshold", help_heading = SELECT)]
    water: Vec<f64>,
    /// Each value of an image other than zero is an object of its own, with the field label
    #[arg(long, conflicts_with_all = ["threshold", "water"], help_heading = SELECT)]
    labels: bool,
    /// The band of an image, counted from 1
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..), help_heading = SELECT)]
    band: Option<u16>,
    /// Leave out an image's bodies of water that are smaller: in square metres if the coordinate system is known
    #[arg(long, value_name = "A", value_parser = length, allow_negative_numbers = true, help_heading = SELECT)]
    min_area: Option<f64>,
    /// Join polygons that adjoin or overlap; with KEY, only those that share its value
    #[arg(long, value_name = "KEY", help_heading = SELECT)]
    dissolve: Option<Option<String>>,
    /// Also close gaps up to this length, such as bridges: in metres if the coordinate system is known
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_negative_numbers = true, help_heading = SELECT)]
    gap: Option<f64>,

    /// The system of the coordinates: an EPSG code, WKT or a PROJ string
    #[arg(long, value_name = "CODE", help_heading = SYSTEM)]
    crs: Option<Crs>,
    /// Take the coordinates as they stand, and give lengths in their unit
    #[arg(long, conflicts_with = "crs", help_heading = SYSTEM)]
    planar: bool,
}

/// How to run, and where the result goes.
#[derive(Args, Debug)]
pub(crate) struct Output {
    /// The number of threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = RUN)]
    threads: Option<u16>,
    /// Write to this file, in the format of its extension [default: standard output]
    #[arg(short = 'o', long = "output", value_name = "FILE", help_heading = RUN)]
    pub file: Option<PathBuf>,
    /// The output's format, whatever its extension
    #[arg(long, value_name = "NAME", help_heading = RUN)]
    pub format: Option<String>,
    /// Show errors only
    #[arg(short, long, help_heading = RUN)]
    quiet: bool,
    #[arg(id = "messages", from_global)]
    style: Style,
}

/// The option of the commands that give a centerline or sections.
#[derive(Args, Debug)]
pub(crate) struct Smooth {
    /// Smooth the centerline and the sections over this length [default: auto, which is from the local width]
    #[arg(long, value_name = "LENGTH", value_parser = smoothing, num_args = 0..=1, default_missing_value = "auto", allow_negative_numbers = true)]
    pub smooth: Option<Smoothing>,
}

impl Smooth {
    /// Gives `--smooth` its default where no number follows, so that it does not take a file's name for its length.
    pub fn complete(args: &mut [OsString]) {
        for i in 1..args.len() {
            let is_length = args[i].to_str().is_some_and(|text| text == "auto" || text.parse::<f64>().is_ok());
            if args[i - 1] == "--smooth" && !is_length {
                args[i - 1] = "--smooth=auto".into();
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum ChannelsName {
    /// The main channel with the arms that leave it and come back, without branches
    River,
    /// The whole outline
    None,
    /// The main channel alone
    Main,
    /// Each channel, as a result of its own
    All,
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

impl Reading {
    pub fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        selection.layers.clone_from(&self.layer);
        selection.filters.clone_from(&self.filters);
        selection.columns.clone_from(&self.columns);
        selection.crs.clone_from(&self.crs);
        selection.planar = self.planar;
        (selection.dissolve, selection.dissolve_by) = (self.dissolve.is_some(), self.dissolve.clone().flatten());
        selection.gap = self.gap;
        (selection.water, selection.labels) = (self.water.clone(), self.labels);
        (selection.threshold, selection.band, selection.min_area) =
            (self.threshold, self.band.map(usize::from), self.min_area);
        selection
    }
}

impl Output {
    /// The format that is named, or else the file's extension, in small letters.
    pub fn format_name(&self) -> Option<String> {
        let extension = || Some(self.file.as_deref()?.extension()?.to_string_lossy().into_owned());
        self.format.clone().or_else(extension).map(|name| name.to_ascii_lowercase())
    }

    /// Opens the output, which must not be one of the inputs.
    pub fn destination(&self, inputs: &[&Path], is_binary: bool) -> Result<Destination> {
        if inputs.iter().filter(|path| **path == "-").count() > 1 {
            return Err(Error::wrong_call("standard input can be read only once"));
        }
        match self.file.as_deref().filter(|path| *path != "-") {
            Some(path) => {
                Destination::file(path, &inputs.iter().copied().flat_map(Dataset::files_of).collect::<Vec<_>>())
            }
            None if is_binary && std::io::stdout().is_terminal() => {
                Err(Error::wrong_call("the format is binary").with_hint("name a file with -o"))
            }
            None => Ok(Destination::stdout()),
        }
    }

    /// Results on the terminal are progress enough, and a bar would run through them.
    fn has_room_for_bar(&self) -> bool {
        self.file.as_deref().is_some_and(|path| path != "-") || !std::io::stdout().is_terminal()
    }

    /// There is no bar while the input may be typed.
    pub fn messages<'a>(&self, mut inputs: impl Iterator<Item = &'a Path>) -> Messages {
        let (messages, is_typed) =
            (Messages::new(self.style, self.quiet), inputs.any(|path| path == "-") && std::io::stdin().is_terminal());
        if is_typed { messages } else { messages.with_bar(self.has_room_for_bar()) }
    }

    pub fn pool(&self) -> Result<ThreadPool> {
        let pool = ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from)).build();
        pool.map_err(|error| Error::input(format_args!("cannot start threads: {error}")))
    }
}

impl Common {
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        [&self.input].into_iter().chain(&self.input_b).map(PathBuf::as_path)
    }

    /// Opens the output. `further_inputs` are the command's own files, which must not be overwritten either.
    pub fn destination(&self, further_inputs: &[&Path], is_binary: bool) -> Result<Destination> {
        let inputs = self.inputs().chain(self.within.as_deref()).chain(further_inputs.iter().copied());
        self.output.destination(&inputs.collect::<Vec<_>>(), is_binary)
    }

    pub fn selection(&self) -> Selection {
        let mut selection = self.reading.selection();
        selection.pair_by.clone_from(&self.pair_by);
        selection
    }

    /// The options that need no file to be read.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.start, options.end) = (self.start, self.end);
        options.sea.clone_from(&self.sea);
        options.caps = self.caps;
        options.lap = (self.lap || self.open).then_some(self.lap);
        options.channels = self.channels.map(|which| match which {
            ChannelsName::River => Channels::River,
            ChannelsName::None => Channels::Whole,
            ChannelsName::Main => Channels::Main,
            ChannelsName::All => Channels::All,
        });
        options.tolerance = self.tolerance;
        options.reverse = self.reverse;
        options.trim = self.trim;
        options.repair = self.repair;
        options
    }

    pub fn method(&self) -> Result<Method> {
        if self.epsilon.is_some() && self.method != MethodName::Approx {
            return Err(Error::wrong_call("--epsilon goes only with --method approx"));
        }
        Ok(match self.method {
            MethodName::Exact => Method::Exact,
            MethodName::Approx => {
                let epsilon = self.epsilon.unwrap_or(EPSILON);
                check_epsilon(epsilon).map_err(Error::wrong_call)?;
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
            other => {
                Err(Error::wrong_call(format_args!("{command} has only the exact method, and not {}", other.name())))
            }
        }
    }

    /// Refuses what the tight matching cannot be had with: another method, or `--within`.
    pub fn require_tight(&self, command: &str) -> Result<()> {
        self.require_exact(command)?;
        match self.within {
            Some(_) => Err(Error::wrong_call(format_args!("{command} does not go with --within"))),
            None => Ok(()),
        }
    }
}

fn key_and_value(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').filter(|(key, _)| !key.trim().is_empty()).ok_or("expected KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.to_owned()))
}

fn number(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite()).ok_or("expected a finite number")
}

pub(crate) fn point(text: &str) -> Result<Coord, &'static str> {
    let point = text.split_once(',').and_then(|(x, y)| number(x).ok().zip(number(y).ok()));
    point.map(Coord::from).ok_or("expected two finite numbers, X,Y")
}

fn smoothing(text: &str) -> Result<Smoothing, String> {
    let smoothing = if text == "auto" { Smoothing::Width } else { Smoothing::Length(length(text)?) };
    smoothing.check().map(|()| smoothing).map_err(|error| error.to_string())
}

pub(crate) fn length(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|&number| number >= 0.0).ok_or("expected a number that is 0 or more")
}
