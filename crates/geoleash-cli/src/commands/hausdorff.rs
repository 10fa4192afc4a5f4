use geoleash_survey::{Result, questions};

use crate::args::Common;
use crate::output::{Form, answer};

/// The geodesic Hausdorff distance: how far a point of one curve can be from the other, inside the shape
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: text, json, csv.

Example:
  geoleash hausdorff left.kml right.kml --json")]
pub(super) struct Args {
    /// Also give the unit, as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.common.require_exact("hausdorff")?;
        answer(&self.common, Form::of_answer(&self.common.output, self.json)?, &questions::Hausdorff)
    }
}
