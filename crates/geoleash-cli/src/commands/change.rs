use geoleash_survey::{Error, Result};

/// How far a bank or a shore has moved between surveys, and how fast
#[derive(Debug, clap::Args)]
#[command(hide = true)]
pub(super) struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        Err(Error::wrong_call("there is no such command"))
    }
}
