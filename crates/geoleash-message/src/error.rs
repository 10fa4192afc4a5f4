//! What goes wrong, and where.

use std::fmt::{self, Display};
use std::io;

use geo_types::Coord;

use crate::hint::{Hint, Piece, sentence};
use crate::words::Place;

/// A result with an [`Error`].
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
    /// geoleash itself is at fault.
    Bug,
}

/// A cause, with its place in the input's coordinates if it has one, and a remedy if there is one.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    cause: String,
    place: Option<Coord>,
    /// With its text in the words of the libraries.
    hint: Option<(Hint, String)>,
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

    /// The remedy, in the words of the libraries.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_ref().map(|hint| hint.1.as_str())
    }

    /// The remedy, for a program to word.
    pub fn advice(&self) -> Option<&Hint> {
        self.0.hint.as_ref().map(|hint| &hint.0)
    }

    /// Sets a remedy that names no setting.
    pub fn with_hint(self, hint: impl Display) -> Self {
        self.advise(crate::hint![hint.to_string()])
    }

    /// Sets the remedy.
    pub fn advise(mut self, hint: Hint) -> Self {
        let text = hint.to_string();
        self.0.hint = Some((hint, text));
        self
    }

    /// The whole message, with each piece of its remedy as `word` gives it.
    pub fn worded(&self, word: impl Fn(&Piece) -> String) -> String {
        sentence(self.cause(), self.advice(), word)
    }

    /// Puts a file's name, a line number or the like in front of the cause.
    pub fn context(mut self, context: impl Display) -> Self {
        self.0.cause = format!("{context}: {}", self.0.cause);
        self
    }

    /// Input that cannot be used.
    pub fn input(cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    /// Options that make no sense.
    pub fn wrong_call(cause: impl Display) -> Self {
        Self::new(ErrorKind::WrongCall, cause)
    }

    /// A failure to write.
    pub fn output(error: io::Error) -> Self {
        let kind = if error.kind() == io::ErrorKind::BrokenPipe { ErrorKind::ClosedPipe } else { ErrorKind::Output };
        Self::new(kind, format_args!("cannot write the output: {error}"))
    }

    /// Bad input, where the cause reads well before "at (x, y)".
    pub fn at(cause: impl Display, place: Coord) -> Self {
        Self::input(format_args!("{cause} at {}", Place(place))).with_place(Some(place))
    }

    /// Sets the place, which the cause should name already.
    pub fn with_place(mut self, place: Option<Coord>) -> Self {
        self.0.place = place;
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Piece::to_string))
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
