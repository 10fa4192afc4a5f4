use geoleash_io::FieldKind::{Real, Text};
use geoleash_io::Result;

use crate::args::{Common, length};
use crate::job::{Job, Task, destination};
use crate::output::{Form, write_answers};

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
        let (method, form) = (self.common.method()?, Form::of_answer(&self.common, self.json)?);
        let out = destination(&self.common, &[], false)?;
        let columns = [("answer", Text), ("delta", Real), ("unit", Text), ("method", Text)];
        write_answers(Job::open(&self.common)?, form, out, &columns, |Task { shape, .. }| {
            let decision = shape.pair().decide_with(method, shape.frame().plane_length(self.delta));
            let answer = if decision.map_err(|error| shape.explain(error))? { "yes" } else { "no" };
            Ok(vec![answer.into(), self.delta.into(), shape.unit().as_str().into(), method.name().into()])
        })
    }
}
