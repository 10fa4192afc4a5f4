#![doc = include_str!("../README.md")]

mod args;
mod bar;
mod commands;
mod job;
mod messages;
mod output;

use std::ffi::OsString;

use clap::Parser;
use geoleash_survey::ErrorKind;

/// Runs the command line, whose first item is the program's name, and returns the exit status.
///
/// That is 0 on success, 1 for input that cannot be used or output that cannot be written, 2 for a wrong call, and 3
/// for a bug in geoleash. The process is never ended from here, and no global state is kept, so this can be
/// called any number of times.
pub fn run(args: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> u8 {
    let mut args: Vec<OsString> = args.into_iter().map(Into::into).collect();
    args::Smooth::complete(&mut args);
    let cli = match commands::Cli::try_parse_from(args) {
        Ok(cli) => cli,
        Err(error) => {
            // With the stream closed there is nobody to tell.
            let _ = error.print();
            return if error.use_stderr() { 2 } else { 0 };
        }
    };
    // Without that, the command still works.
    _ = geoleash_io::hold_interrupts();
    let messages = messages::Messages::new(cli.style, false);
    match cli.run() {
        Ok(()) => 0,
        Err(error) if error.kind() == ErrorKind::ClosedPipe => 0,
        Err(error) => {
            messages.error(&error, None);
            match error.kind() {
                ErrorKind::WrongCall => 2,
                ErrorKind::Bug => 3,
                _ => 1,
            }
        }
    }
}
