use geoleash_survey::{Result, questions};

use crate::args::{Common, length};
use crate::output::{Form, answer};

/// Whether the distance is at most D: yes or no
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Formats: text, json, csv. The exit status is 0 for either answer.

Example:
  geoleash decide left.shp right.shp --delta 700")]
pub(super) struct Args {
    /// The length of the leash: in metres if the coordinate system is known
    #[arg(long, value_name = "D", value_parser = length, allow_negative_numbers = true)]
    delta: f64,
    /// Give the answer, the length and its unit as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: Common,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let question = questions::Decide(self.common.method()?, self.delta);
        answer(&self.common, Form::of_answer(&self.common.output, self.json)?, &question)
    }
}
