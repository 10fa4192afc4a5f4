use clap::CommandFactory;
use clap_complete::Shell;
use geoleash_io::{Destination, Result};

use crate::output::write_whole;

/// Print a script that completes geoleash's commands and options in a shell
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  geoleash completions bash > ~/.local/share/bash-completion/completions/geoleash
  geoleash completions fish > ~/.config/fish/completions/geoleash.fish")]
pub(super) struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<()> {
        // The generator panics if it cannot write, as into a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut super::Cli::command(), "geoleash", &mut script);
        write_whole(Destination::stdout(), &script)
    }
}
