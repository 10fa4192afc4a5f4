use std::path::PathBuf;

use geoleash_io::Format;
use geoleash_survey::questions::{Places, Sections};
use geoleash_survey::{Along, Error, Result, Spacing};

use crate::args::Common;
use crate::job::Job;
use crate::output::{FEATURES, Form, write};

/// Cross-sections that never cross or leave the shape, with their widths
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml. The CSV is the width profile.

Examples:
  geoleash sections lake.geojson -o sections.geojson
  geoleash sections left.shp right.shp --spacing 50 -o widths.csv
  geoleash sections banks.gpkg --pair-by year --at gauges.geojson -o widths.csv")]
pub(super) struct Args {
    #[command(flatten)]
    placing: Placing,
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
    pub at: Option<PathBuf>,
    /// What the spacing is measured along
    #[arg(long, value_enum, default_value_t)]
    along: AlongName,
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
        self.spacing.is_some() || self.count.is_some() || self.at.is_some() || matches!(self.along, AlongName::Banks)
    }

    /// The spacing, checked as far as it can be before any file is read.
    pub fn spacing(&self) -> Result<Spacing> {
        let spacing = self.spacing.map(Spacing::Every).or(self.count.map(Spacing::Count)).unwrap_or_default();
        spacing.check().map(|()| spacing).map_err(Error::wrong_call)
    }

    /// The question, with the points of `--at` in the input's system.
    pub fn question(&self, job: &mut Job) -> Result<Sections> {
        Ok(Sections::new(match (&self.at, self.along) {
            (Some(path), _) => Places::At(job.dataset.read_points(path)?),
            (None, AlongName::Centerline) => Places::Along(Along::Centerline, self.spacing()?),
            (None, AlongName::Banks) => Places::Along(Along::Banks, self.spacing()?),
        }))
    }
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.common.require_tight("sections")?;
        let form = Form::choose(&self.common.output, FEATURES)?;
        self.placing.spacing()?;
        let out = self.common.destination(self.placing.at.as_deref().as_slice(), form.is_binary())?;
        let mut job = Job::open(&self.common)?;
        let mut question = self.placing.question(&mut job)?;
        question.is_profile = form == Form::Rows(Format::Csv);
        write(job, form, out, &question)
    }
}
