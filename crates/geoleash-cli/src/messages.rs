//! Standard error: warnings, errors and progress, for a person or for a program.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::io::Write;
use std::sync::Mutex;

use geoleash_message::words::count;
use geoleash_survey::{Error, Hint, Level, Note, Piece, Setting};
use indicatif::ProgressBar;
use serde_json::{Value, json};

use crate::bar::Bar;

const PERCENT: u64 = 100;

/// Whom the messages are for.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Style {
    /// Sentences, and a progress bar on a terminal
    #[default]
    Text,
    /// One object a line, for a program that runs this one
    Json,
}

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

/// A piece of a hint, for another program to word.
fn unworded(piece: &Piece) -> Vec<Value> {
    match piece {
        Piece::Setting(setting) => vec![json!({"setting": setting.name()})],
        Piece::Word(setting, value) => vec![json!({"setting": setting.name(), "value": value})],
        Piece::Points(settings) => (settings.iter())
            .map(|(setting, p)| json!({"setting": setting.name(), "value": p.map(|p| format!("{},{}", p.x, p.y))}))
            .collect(),
        Piece::Question(name) => vec![json!({"question": name})],
        other => vec![other.to_string().into()],
    }
}

/// The shape among many that a message is about: its feature's index, and its name.
pub(crate) type About<'a> = Option<(usize, &'a dyn Display)>;

pub(crate) struct Messages {
    style: Style,
    is_quiet: bool,
    bar: RefCell<Bar>,
    has_room: bool,
    /// The shapes that are done, and all of them.
    progress: Cell<(usize, usize)>,
    /// Among many shapes, the first note on what was left out of one and on what was assumed, and the number of each.
    summed: RefCell<[Option<(Note, usize)>; 2]>,
}

impl Messages {
    pub fn new(style: Style, is_quiet: bool) -> Self {
        let bar = Bar::hidden().into();
        Self { style, is_quiet, bar, has_room: false, progress: Cell::default(), summed: RefCell::default() }
    }

    /// Starts to show progress on a terminal. Without room for it beside the output, that ends when the output begins.
    pub fn with_bar(self, has_room: bool) -> Self {
        let bar = if self.style == Style::Text && !self.is_quiet { Bar::start("reading") } else { Bar::hidden() };
        Self { bar: bar.into(), has_room, ..self }
    }

    /// Starts to count shapes, or to show the time that a lone one takes.
    pub fn start_progress(&self, shapes: usize) {
        self.progress.set((0, shapes));
        self.bar.borrow().line.set_message("measuring");
        if shapes > 1 {
            self.bar.borrow().count(shapes as u64, "{wide_bar} {human_pos}/{human_len} shapes, {eta} left");
        }
    }

    /// Starts to count the shares of one long piece of work.
    pub fn start_shares(&self) -> Progress {
        let bar = self.bar.borrow();
        bar.count(PERCENT, "{wide_bar} {percent}%, {eta} left");
        Progress { bar: bar.line.clone(), is_json: self.style == Style::Json && !self.is_quiet, done: Mutex::new(0.0) }
    }

    /// To be called before anything is written.
    pub fn make_room(&self) {
        if !self.has_room {
            self.bar.replace(Bar::hidden());
        }
    }

    pub fn advance(&self) {
        self.bar.borrow().line.inc(1);
        let (before, total) = self.progress.get();
        self.progress.set((before + 1, total));
        if self.style == Style::Json && !self.is_quiet && 100 * (before + 1) / total > 100 * before / total {
            tell_progress(before as u64 + 1, total as u64);
        }
    }

    pub fn error(&self, error: &Error, about: About<'_>) {
        self.say("error", about, error.cause(), error.advice(), error.place().map(Into::into));
    }

    /// The warnings, and then what was chosen for the user.
    pub fn notes(&self, notes: &[Note]) {
        self.notes_about(notes, None);
    }

    /// Among many shapes, what was chosen for each would be too much, and the rest is [summed up](Self::sum_up).
    pub fn notes_about(&self, notes: &[Note], about: About<'_>) {
        let (warnings, others): (Vec<&Note>, _) =
            notes.iter().filter(|_| !self.is_quiet).partition(|note| note.level == Level::Warning);
        warnings.iter().for_each(|note| self.say("warning", about, &note.text, note.hint.as_ref(), None));
        for note in others {
            match about {
                None => self.say("note", None, &note.text, note.hint.as_ref(), None),
                Some((_, name)) if note.level != Level::Choice => {
                    let mut first = note.clone();
                    first.text = format!("{name}: {}", note.text);
                    let kind = usize::from(note.level == Level::Assumption);
                    self.summed.borrow_mut()[kind].get_or_insert((first, 0)).1 += 1;
                }
                Some(_) => {}
            }
        }
    }

    /// One note for all the shapes of which a part was left out, and one for all of which something was assumed.
    pub fn sum_up(&self) {
        for (mut note, shapes) in self.summed.take().into_iter().flatten() {
            if shapes > 1 {
                let word = if note.level == Level::Omission { "of" } else { "for" };
                note.text += &format!(", and likewise {word} {}", count(shapes - 1, "more shape"));
            }
            self.notes(&[note]);
        }
    }

    fn say(&self, level: &str, about: About<'_>, text: &str, hint: Option<&Hint>, place: Option<[f64; 2]>) {
        let text = about.map_or_else(|| text.into(), |(_, name)| format!("{name}: {text}"));
        if self.style == Style::Json {
            let hint = hint.map(|hint| hint.0.iter().flat_map(unworded).collect::<Vec<_>>());
            let feature = about.map(|(feature, _)| feature);
            return self.print(
                &json!({"level": level, "text": text, "hint": hint, "place": place, "feature": feature}).to_string(),
            );
        }
        let mut line = format!("{level}: ");
        // Control characters, which can come from a file, are shown and not obeyed.
        for c in text.chars().chain(hint.map_or(String::new(), |hint| format!("; {}", hint.worded(word))).chars()) {
            if c.is_control() { line.extend(c.escape_default()) } else { line.push(c) }
        }
        self.print(&line);
    }

    fn print(&self, line: &str) {
        // With the stream closed there is nobody to tell.
        self.bar.borrow().line.suspend(|| _ = std::io::stderr().write_all(format!("{line}\n").as_bytes()));
    }
}

/// How much of one piece of work is done. Any thread may add to it.
pub(crate) struct Progress {
    bar: ProgressBar,
    is_json: bool,
    done: Mutex<f64>,
}

impl Progress {
    pub fn add(&self, share: f64) {
        let Ok(mut done) = self.done.lock() else { return };
        let [before, after] = [*done, *done + share].map(|done| (done.min(1.0) * PERCENT as f64).round() as u64);
        *done += share;
        if after > before {
            self.bar.set_position(after);
            self.is_json.then(|| tell_progress(after, PERCENT));
        }
    }
}

/// For a program, beside which there is no bar.
fn tell_progress(done: u64, total: u64) {
    let line = json!({"level": "progress", "done": done, "total": total});
    _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}
