use geoleash_io::FieldKind::{Real, Text};
use geoleash_io::{Result, Value};

use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Table, line_format, write_rows};

/// The line midway between the two curves, with its length, sinuosity and widths
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml.

Examples:
  geoleash centerline left.kml right.kml -o centerline.kml
  geoleash centerline lakes.gpkg --where name=Como")]
pub(super) struct Args {
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let format = line_format(&self.common, "centerline")?;
        let out = destination(&self.common, &[], format.is_binary())?;
        let mut columns = ["length", "sinuosity", "mean_width", "min_width", "max_width"].map(|n| (n, Real)).to_vec();
        columns.push(("unit", Text));
        let table = Table { name: "centerline", columns: &columns, has_geometry: true };
        write_rows(Job::open(&self.common)?, format, out, table, |Task { shape, .. }| {
            let found = shape.centerline()?;
            let sinuosity = Some(found.sinuosity).filter(|sinuosity| sinuosity.is_finite());
            let figures =
                [Some(found.length), sinuosity, Some(found.mean_width), found.min_width, Some(found.max_width)];
            let values = figures.into_iter().map(Value::from).chain([shape.unit().as_str().into()]);
            Ok(vec![(found.line, values.collect())])
        })
    }
}
