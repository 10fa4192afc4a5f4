use geoleash_survey::{Result, questions};

use crate::args::Common;
use crate::output::{FEATURES, Form, answer};

/// Curves that slide from the first curve to the second, inside the shape and without crossing
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: geojson, csv, wkt, ewkt, gpkg, fgb, kml, shp.

Example:
  geoleash morph left.shp right.shp --frames 21 -o frames.gpkg")]
pub(super) struct Args {
    /// The number of curves, counting the two given ones
    #[arg(long, value_name = "N", default_value_t = 11, value_parser = clap::value_parser!(u32).range(2..))]
    frames: u32,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.common.require_tight("morph")?;
        answer(&self.common, Form::choose(&self.common.output, FEATURES)?, &questions::Morph(self.frames as usize))
    }
}
