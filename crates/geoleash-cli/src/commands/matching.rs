use geoleash_survey::{Result, questions};

use crate::args::Common;
use crate::output::{FEATURES, Form, answer};

/// A walk along both curves whose longest leash is the distance
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: json, with the matching as [[s, t], ...], each a vertex index plus a fraction of the next edge; or geojson,
csv, wkt, ewkt, gpkg, fgb, kml, shp, with the leash of each step as a line.

Examples:
  geoleash match banks.json
  geoleash match left.shp right.shp -o leashes.gpkg")]
pub(super) struct Args {
    /// JSON is the default already
    #[arg(long, hide = true, conflicts_with = "format")]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let question = questions::Match(self.common.method()?);
        answer(&self.common, Form::choose(&self.common.output, &[&["json"], FEATURES].concat())?, &question)
    }
}
