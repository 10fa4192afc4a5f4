use geoleash_survey::{Result, questions};

use crate::args::Common;
use crate::output::{FEATURES, Form, answer};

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
        self.common.require_tight("centerline")?;
        answer(&self.common, Form::choose(&self.common.output, FEATURES)?, &questions::Centerline::default())
    }
}
