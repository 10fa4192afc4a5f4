//! Standard error: warnings, errors and the progress bar.

use std::fmt::Display;
use std::io::Write;

use geoleash_survey::{Level, Note, Piece, Setting};
use indicatif::{ProgressBar, ProgressStyle};

/// A piece of a hint, as it is typed on the command line.
pub(crate) fn word(piece: &Piece) -> String {
    let flag = |setting: &Setting| format!("--{}", setting.name().replace('_', "-"));
    match piece {
        Piece::Setting(setting) => flag(setting),
        Piece::Word(setting, value) => format!("{} {value}", flag(setting)),
        Piece::Points(settings) => {
            let each = settings
                .iter()
                .map(|(setting, p)| flag(setting) + &p.map_or(String::new(), |p| format!(" {},{}", p.x, p.y)));
            each.collect::<Vec<_>>().join(" ")
        }
        Piece::Question(name) => format!("`geoleash {name}`"),
        other => other.to_string(),
    }
}

/// Writes one line to standard error. Control characters, which can come from a file, are shown and not obeyed.
pub(crate) fn print(level: &str, message: impl Display) {
    let mut line = format!("{level}: ");
    for c in message.to_string().chars() {
        if c.is_control() { line.extend(c.escape_default()) } else { line.push(c) }
    }
    line.push('\n');
    // With the stream closed there is nobody to tell.
    let _ = std::io::stderr().write_all(line.as_bytes());
}

pub(crate) struct Messages {
    is_quiet: bool,
    bar: ProgressBar,
}

impl Messages {
    pub fn new(is_quiet: bool) -> Self {
        Self { is_quiet, bar: ProgressBar::hidden() }
    }

    /// Starts a progress bar, which shows only if standard error is a terminal.
    pub fn start_progress(&mut self, shapes: usize) {
        let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} shapes, {eta} left");
        if let (Ok(style), false) = (style, self.is_quiet) {
            self.bar =
                ProgressBar::new(shapes as u64).with_style(style).with_finish(indicatif::ProgressFinish::AndClear);
        }
    }

    pub fn advance(&self) {
        self.bar.inc(1);
    }

    pub fn error(&self, message: impl Display) {
        self.bar.suspend(|| print("error", message));
    }

    pub fn warning(&self, message: impl Display) {
        self.unless_quiet("warning", message);
    }

    /// The warnings, and then what was chosen for the user.
    pub fn notes(&self, notes: &[Note]) {
        for (level, name) in [(Level::Warning, "warning"), (Level::Choice, "note")] {
            let own = notes.iter().filter(|note| note.level == level);
            own.for_each(|note| self.unless_quiet(name, note.worded(word)));
        }
    }

    fn unless_quiet(&self, level: &str, message: impl Display) {
        if !self.is_quiet {
            self.bar.suspend(|| print(level, message));
        }
    }
}
