use geoleash_io::FieldKind::{Real, Text};
use geoleash_io::Result;

use crate::args::Common;
use crate::job::{Job, Task, destination};
use crate::output::{Form, write_answers};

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
        let form = Form::of_answer(&self.common, self.json)?;
        let out = destination(&self.common, &[], false)?;
        write_answers(
            Job::open(&self.common)?,
            form,
            out,
            &[("distance", Real), ("unit", Text)],
            |Task { shape, .. }| {
                Ok(vec![shape.frame().length(shape.pair().hausdorff()).into(), shape.unit().as_str().into()])
            },
        )
    }
}
