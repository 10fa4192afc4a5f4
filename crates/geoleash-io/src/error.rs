//! What goes wrong, and where.

use std::fmt::{self, Display};
use std::io;

use geo_types::Coord;

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input cannot be used.
    Input,
    /// The options make no sense, alone or with this input.
    WrongCall,
    /// The output cannot be written.
    Output,
    /// The output's reader has gone, as `head` does.
    ClosedPipe,
}

/// A cause, with its place in the input's coordinates if it has one, and a remedy if there is one.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    place: Option<Coord>,
    hint: Option<String>,
}

impl Error {
    /// An error without a place or a remedy.
    pub fn new(kind: ErrorKind, cause: impl Display) -> Self {
        Self(Box::new(Details { kind, cause: cause.to_string(), place: None, hint: None }))
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The message without its remedy.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The place that the message names, in the input's coordinates.
    pub fn place(&self) -> Option<Coord> {
        self.0.place
    }

    /// The remedy, in terms of the command line's options.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// Sets the remedy.
    pub fn with_hint(mut self, hint: impl Display) -> Self {
        self.0.hint = Some(hint.to_string());
        self
    }

    /// Puts a file's name, a line number or the like in front of the cause.
    pub fn context(mut self, context: impl Display) -> Self {
        self.0.cause = format!("{context}: {}", self.0.cause);
        self
    }

    pub(crate) fn input(cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    pub(crate) fn wrong_call(cause: impl Display) -> Self {
        Self::new(ErrorKind::WrongCall, cause)
    }

    /// A failure to write.
    pub fn output(error: io::Error) -> Self {
        let kind = if error.kind() == io::ErrorKind::BrokenPipe { ErrorKind::ClosedPipe } else { ErrorKind::Output };
        Self::new(kind, format_args!("cannot write the output: {error}"))
    }

    /// Bad input, where the cause reads well before "at (x, y)".
    pub(crate) fn at(cause: impl Display, place: Coord) -> Self {
        Self::input(format_args!("{cause} at {}", Place(place))).with_place(Some(place))
    }

    pub(crate) fn with_place(mut self, place: Option<Coord>) -> Self {
        self.0.place = place;
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.cause())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Error {}

/// A failure to read.
impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::input("the file is cut short"),
            _ => Self::input(error),
        }
    }
}

/// A point as messages show it.
pub(crate) struct Place(pub Coord);

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", rounded(self.0.x, 12), rounded(self.0.y, 12))
    }
}

/// A number to so many significant digits, for a message.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    let value = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 || (1e-6..1e15).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

/// "1 island", "2 islands".
pub(crate) fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// Text from a file, cut short and with its control characters escaped, so that a message can show it.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "..." } else { "" })
}

/// The first few of some names, for a message.
pub(crate) fn listed<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut shown: Vec<String> = names.into_iter().take(21).map(|name| quoted(name.as_ref())).collect();
    if let Some(last) = shown.get_mut(20) {
        *last = "...".into();
    }
    shown.join(", ")
}

/// Returns an input error.
macro_rules! bail {
    ($($message:tt)*) => { return Err($crate::Error::input(format!($($message)*))) };
}

/// Returns an input error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            $crate::error::bail!($($message)*);
        }
    };
}

pub(crate) use {bail, ensure};
