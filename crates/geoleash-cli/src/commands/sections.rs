use std::path::{Path, PathBuf};

use geoleash_io::{Format, HeightUnit};
use geoleash_survey::questions::{Floodplain, Places, Sections, SectionsAs, floodplain_of};
use geoleash_survey::{Along, Error, Result, Spacing};

use crate::args::{Common, Smooth};
use crate::job::Job;
use crate::output::{FEATURES, Form, sdf, write};

const MODEL: &str = "Hydraulic models";

/// Cross-sections that never cross or leave the shape, with their widths
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml, shp, sdf. The CSV is the width profile, and sdf is for HEC-RAS.

Examples:
  geoleash sections lake.geojson -o sections.geojson
  geoleash sections left.shp right.shp --spacing 50 -o widths.csv
  geoleash sections banks.gpkg --pair-by year --at gauges.geojson -o widths.csv
  geoleash sections banks.gpkg --floodplain flood.gpkg --dem dem.tif -o model.sdf")]
pub(super) struct Args {
    #[command(flatten)]
    placing: Placing,
    /// What each feature is
    #[arg(long = "as", value_name = "FORM", value_enum, default_value_t)]
    form: FormName,
    #[command(flatten)]
    common: Common,
}

/// Where sections go.
#[derive(Debug, clap::Args)]
pub(super) struct Placing {
    /// The length between sections: in metres if the coordinate system is known [default: a round one]
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    spacing: Option<f64>,
    /// The number of sections, with the first and the last at the two ends
    #[arg(long, value_name = "N", conflicts_with = "spacing")]
    count: Option<usize>,
    /// A file of points, each of which gets the section through it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["spacing", "count", "along"])]
    at: Option<PathBuf>,
    /// What the spacing is measured along
    #[arg(long, value_enum, default_value_t)]
    along: AlongName,
    #[command(flatten)]
    smooth: Smooth,
    /// A file with a polygon or two lines, out to which the sections go on
    #[arg(long, value_name = "FILE", help_heading = MODEL)]
    floodplain: Option<PathBuf>,
    /// The distance from the banks out to which the sections go on
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, conflicts_with = "floodplain", help_heading = MODEL)]
    extend: Option<f64>,
    /// A GeoTIFF of heights, which also tell which way the river flows
    #[arg(long, value_name = "FILE", help_heading = MODEL)]
    dem: Option<PathBuf>,
    /// The unit of its heights: m, ft or us-ft [default: the file's]
    #[arg(long, value_name = "UNIT", requires = "dem", help_heading = MODEL)]
    dem_unit: Option<HeightUnit>,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum FormName {
    /// A section
    #[default]
    Lines,
    /// The water between two neighbouring sections
    Cells,
    /// A point of a section at which its height is taken
    Points,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum AlongName {
    /// The centerline
    #[default]
    Centerline,
    /// The two curves together, which covers bays too
    Banks,
}

impl Placing {
    /// Whether the user asked for anything but the default.
    pub fn is_given(&self) -> bool {
        let is_smooth = self.smooth.smooth.is_some();
        is_smooth
            || self.spacing.is_some()
            || self.count.is_some()
            || self.extend.is_some()
            || !self.files().is_empty()
            || matches!(self.along, AlongName::Banks)
    }

    /// The files that it names.
    pub fn files(&self) -> Vec<&Path> {
        [&self.at, &self.floodplain, &self.dem].into_iter().filter_map(Option::as_deref).collect()
    }

    /// The spacing, checked as far as it can be before any file is read.
    pub fn spacing(&self) -> Result<Spacing> {
        let spacing = self.spacing.map(Spacing::Every).or(self.count.map(Spacing::Count)).unwrap_or_default();
        spacing.check().map(|()| spacing).map_err(Error::wrong_call)
    }

    /// The question, with what its files hold in the input's system.
    pub fn question(&self, job: &mut Job) -> Result<Sections> {
        let mut question = Sections::new(match (&self.at, self.along) {
            (Some(path), _) => Places::at(job.dataset.read_points(path)?),
            (None, AlongName::Centerline) => Places::Along(Along::Centerline, self.spacing()?),
            (None, AlongName::Banks) => Places::Along(Along::Banks, self.spacing()?),
        });
        question.smoothing = self.smooth.smooth.unwrap_or_default();
        if let Some(path) = &self.floodplain {
            let geometries = job.dataset.read_geometries(path)?;
            question.floodplain = floodplain_of(geometries).map_err(|error| error.context(path.display()))?;
        } else if let Some(length) = self.extend {
            question.floodplain = Floodplain::Extend(length);
        }
        let dem = self.dem.as_deref().map(|path| job.dataset.read_dem(path, self.dem_unit)).transpose()?;
        Ok(dem.into_iter().fold(question, Sections::on))
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.common.require_tight("sections")?;
        let form = Form::choose(&self.common.output, &[FEATURES, &["sdf"]].concat())?;
        if form == Form::Sdf && !matches!(self.form, FormName::Lines) {
            return Err(Error::wrong_call("a model for HEC-RAS has sections").with_hint("leave out --as"));
        }
        self.placing.spacing()?;
        let out = self.common.destination(&self.placing.files(), form.is_binary())?;
        let mut job = Job::open(&self.common)?;
        let mut question = self.placing.question(&mut job)?;
        question.form = match self.form {
            FormName::Cells => SectionsAs::Cells,
            FormName::Points => SectionsAs::Points,
            FormName::Lines if form == Form::Rows(Format::Csv) => SectionsAs::Profile,
            FormName::Lines => SectionsAs::Lines,
        };
        question.check()?;
        if form == Form::Sdf {
            let name = self.common.input.file_stem().filter(|stem| *stem != "-");
            return sdf::write(job, out, &question, &name.map_or("River".into(), |name| name.to_string_lossy()));
        }
        write(job, form, out, &question)
    }
}
