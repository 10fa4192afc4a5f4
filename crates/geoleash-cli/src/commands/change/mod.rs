mod inputs;
mod results;

use std::convert::Infallible;
use std::path::{Path, PathBuf};

use geo_types::Coord;
use geoleash_io::Features;
use geoleash_survey::change::{Options, Rows, Stations, Study, Uncertainty};
use geoleash_survey::{Result, Spacing};

use crate::args::{Output, Reading, point};
use crate::output::rows::Sink;
use crate::output::{FEATURES, Form, PictureFormat, TABLES, write_whole};

/// How far a bank or a shore has moved between surveys, and how fast
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml, shp; svg, png and html give a map and a profile.
The table of --as dates is csv, geojson or gpkg.

Examples:
  geoleash change bank_2008.shp bank_2018.shp -o shifts.geojson
  geoleash change 1990.shp 2005.shp 2020.shp --dates 1990,2005,2020 --as areas -o areas.gpkg
  geoleash change shorelines.geojson --date Date --land 535000,3145000 -o rates.png
  geoleash change shorelines.gpkg --date Date --transects transects.shp --uncertainty Uncy -o rates.csv
  geoleash change fronts.gpkg --date Date --by glacier --as dates -o retreat.csv")]
pub(super) struct Args {
    /// The old survey and the new one, or any number of files with dates; - is standard input
    #[arg(required = true, value_name = "FILE")]
    inputs: Vec<PathBuf>,
    /// The attribute that holds each line's date
    #[arg(long, value_name = "KEY")]
    date: Option<String>,
    /// A date for each file: years, or days such as 2018-05-09
    #[arg(long, value_name = "D,D,...", value_delimiter = ',', conflicts_with = "date")]
    dates: Vec<String>,
    /// For dates that are not clear: dmy, mdy, epoch (seconds), epoch-ms, excel, or a pattern such as %d/%m/%y
    #[arg(long, value_name = "FORMAT")]
    date_format: Option<String>,
    /// One series for each value of this attribute, such as a glacier's name
    #[arg(long, value_name = "KEY")]
    by: Option<String>,
    /// A point on land: a shift away from it is positive; with --by, one for each site [default: to the left, or outward for polygons]
    #[arg(long, value_name = "X,Y", value_parser = point, allow_hyphen_values = true)]
    land: Vec<Coord>,
    /// The date or year of the survey from which the baseline is made [default: the one nearest to the others]
    #[arg(long, value_name = "DATE")]
    reference: Option<String>,
    /// The length between stations: in metres if the coordinate system is known [default: a round one]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    spacing: Option<f64>,
    /// The number of stations, spread over the stretch that is measured
    #[arg(long, value_name = "N", conflicts_with = "spacing")]
    count: Option<usize>,
    /// A file of points, each of which gets a station at the nearest place
    #[arg(long, value_name = "FILE", conflicts_with_all = ["spacing", "count"])]
    at: Option<PathBuf>,
    /// A file of lines to measure along
    #[arg(long, value_name = "FILE", conflicts_with_all = ["spacing", "count", "at"])]
    transects: Option<PathBuf>,
    /// The attribute with each survey's uncertainty, or one length for all: it gives weighted trends
    #[arg(long, value_name = "KEY|LENGTH", value_parser = uncertainty, allow_negative_numbers = true)]
    uncertainty: Option<Uncertainty>,
    /// Fit all positions, and flag none as an outlier
    #[arg(long)]
    keep_outliers: bool,
    /// What each feature stands for
    #[arg(long = "as", value_name = "KIND", value_enum, default_value_t)]
    rows: RowsName,
    /// The heading of a picture [default: the file's name]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum RowsName {
    /// A station: the line that its point takes through the dates, with its shift and rates
    #[default]
    Paths,
    /// A station at one date, with its position
    Points,
    /// The ground between two consecutive dates, from one crossing to the next
    Areas,
    /// A survey, with its mean position over the stations; it has no geometry
    Dates,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // Rows are made while they are written, so the writing is in the pool too.
        self.output.pool()?.install(|| self.run_in_pool())
    }

    fn run_in_pool(&self) -> Result<()> {
        let mut options = self.options()?;
        let (rows, formats) = match self.rows {
            RowsName::Paths => (Rows::Paths, FEATURES),
            RowsName::Points => (Rows::Points, FEATURES),
            RowsName::Areas => (Rows::Areas, FEATURES),
            RowsName::Dates => (Rows::Dates, TABLES),
        };
        let picture = PictureFormat::of(&self.output);
        let formats = [formats, PictureFormat::NAMES].concat();
        let form = picture.is_none().then(|| Form::choose(&self.output, &formats)).transpose()?;
        let files = Vec::from_iter(self.inputs.iter().chain(&self.at).chain(&self.transects).map(PathBuf::as_path));
        let is_binary = picture == Some(PictureFormat::Png) || form.is_some_and(Form::is_binary);
        let (out, messages) = (self.output.destination(&files, is_binary)?, self.output.messages(files.into_iter()));

        let (date, by) = (self.date.as_deref(), self.by.as_deref());
        let mut features = Features::read_surveys(&self.inputs, &self.reading.selection(), date, by)?;
        options.crs = features.crs.clone();
        if let Some(path) = &self.at {
            options.stations = Stations::At(inputs::stations(&mut features, path, true)?);
        } else if let Some(path) = &self.transects {
            options.stations = Stations::Transects(inputs::stations(&mut features, path, false)?);
        }
        let surveys = inputs::surveys(&mut features, date.or(by).is_some(), &self.dates);
        messages.notes(&features.notes);
        let study = Study::new(surveys?, options, if picture.is_some() { Rows::Paths } else { rows })?;
        messages.notes(study.notes());

        messages.make_room();
        let progress = messages.start_shares();
        let Some(Form::Rows(format)) = form else {
            let format = picture.unwrap_or(PictureFormat::Svg);
            return write_whole(out, &results::draw(&study, format, self.title(), &messages, &progress)?);
        };
        let sink = Sink::new(format, out, &study.table(), features.output_crs.as_ref(), [&[], &[]])?;
        results::write(&study, sink, &messages, &progress)
    }

    /// The options that need no file to be read.
    fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        let spacing = self.spacing.map(Spacing::Every).or(self.count.map(Spacing::Count));
        options.stations = Stations::Spaced(spacing.unwrap_or_default());
        (options.date, options.date_format) = (self.date.clone(), self.date_format.clone());
        (options.by, options.land) = (self.by.clone(), self.land.clone());
        (options.reference, options.uncertainty) = (self.reference.clone(), self.uncertainty.clone());
        options.keep_outliers = self.keep_outliers;
        options.check().map(|()| options)
    }

    fn title(&self) -> String {
        let stems = self.inputs.iter().filter(|path| *path != Path::new("-")).filter_map(|path| path.file_stem());
        let mut stems = stems.map(|stem| stem.to_string_lossy());
        let ends: Vec<_> = stems.next().into_iter().chain(stems.next_back()).collect();
        self.title.clone().unwrap_or_else(|| ends.join(" to "))
    }
}

fn uncertainty(text: &str) -> Result<Uncertainty, Infallible> {
    Ok(text.trim().parse().map_or_else(|_| Uncertainty::Attribute(text.into()), Uncertainty::Length))
}
