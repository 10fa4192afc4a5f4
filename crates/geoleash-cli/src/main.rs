//! The `geoleash` binary.

fn main() -> std::process::ExitCode {
    geoleash_cli::run(std::env::args_os()).into()
}
