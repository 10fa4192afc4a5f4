use std::path::PathBuf;

use geo_types::Coord;
use geoleash::{Along, Section, Spacing};
use geoleash_io::FieldKind::{Bool, Integer, Real, Text};
use geoleash_io::{Error, ErrorKind, Format, Result, Value};

use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Table, line_format, write_rows};
use crate::wrong_call;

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
        spacing.check().map(|()| spacing).map_err(wrong_call)
    }

    /// The points of `--at`, in the input's system.
    pub fn points(&self, job: &mut Job) -> Result<Option<Vec<Coord>>> {
        self.at.as_deref().map(|path| job.dataset.read_points(path)).transpose()
    }

    /// The sections of one shape, each with its index.
    pub fn sections(&self, task: &mut Task, points: Option<&[Coord]>) -> Result<Vec<(usize, Section)>> {
        if let Some(points) = points {
            return sections_through(task, points);
        }
        let along = match self.along {
            AlongName::Centerline => Along::Centerline,
            AlongName::Banks => Along::Banks,
        };
        if self.spacing()? == Spacing::Auto {
            let unit = if task.shape.unit() == geoleash_io::Unit::Metre { " m" } else { "" };
            task.note(format!("the spacing is {}{unit}; --spacing sets another", task.shape.round_spacing(along)?));
        }
        Ok(task.shape.sections(along, self.spacing()?)?.into_iter().enumerate().collect())
    }
}

/// A gauge can be on dry land in one year of many, so points outside are only warned of, unless all are.
fn sections_through(task: &mut Task, points: &[Coord]) -> Result<Vec<(usize, Section)>> {
    let sections = task.shape.sections_through(points)?;
    if let Some(first) = sections.iter().position(Option::is_none) {
        let (Coord { x, y }, missed) = (points[first], sections.iter().filter(|section| section.is_none()).count());
        let cause = match missed {
            1 => format!("point {first} is outside the shape, at ({x}, {y})"),
            _ => format!("{missed} points are outside the shape; the first is point {first}, at ({x}, {y})"),
        };
        if missed == points.len() {
            return Err(Error::new(ErrorKind::Input, cause));
        }
        task.warn(format!("{cause}; there is no section there"));
    }
    Ok(sections.into_iter().enumerate().filter_map(|(index, section)| Some((index, section?))).collect())
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format = line_format(&self.common, "sections")?;
        self.placing.spacing()?;
        let out = destination(&self.common, self.placing.at.as_deref().as_slice(), format.is_binary())?;
        let mut job = Job::open(&self.common)?;
        let points = self.placing.points(&mut job)?;

        let is_profile = format == Format::Csv;
        let mut columns = vec![("index", Integer)];
        columns.extend(["station", "width", "station_a", "station_b"].map(|name| (name, Real)));
        columns.push(("bent", Bool));
        columns.extend(["ax", "ay", "bx", "by"].into_iter().filter(|_| is_profile).map(|name| (name, Real)));
        columns.push(("unit", Text));
        write_rows(job, format, out, Table { name: "sections", columns: &columns, has_geometry: !is_profile }, |task| {
            let sections = self.placing.sections(task, points.as_deref())?;
            let row = |(index, section): (usize, Section)| {
                let mut values = Vec::with_capacity(columns.len());
                values.push(index.into());
                values.extend([section.station, section.width, section.station_a, section.station_b].map(Value::from));
                values.push(section.bent.into());
                if is_profile {
                    let (a, b) = (section.line[0], section.line[section.line.0.len() - 1]);
                    values.extend([a.x, a.y, b.x, b.y].map(Value::from));
                }
                values.push(task.shape.unit().as_str().into());
                (section.line, values)
            };
            Ok(sections.into_iter().map(row).collect())
        })
    }
}
