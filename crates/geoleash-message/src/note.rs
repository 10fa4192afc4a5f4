//! What a user should know about a result.

use std::fmt;

use crate::hint::{Hint, Piece, sentence};

/// How much a [`Note`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// The input was changed or partly ignored, or the result is less accurate than usual.
    Warning,
    /// Something was chosen that the user left open.
    Choice,
    /// A part of the shape is not what was asked about, and has no result.
    Omission,
    /// The result rests on something that the input does not tell, and may well be wrong.
    Assumption,
}

/// One sentence about a result, with a hint if something can be done about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Note {
    /// How much it matters.
    pub level: Level,
    /// What happened.
    pub text: String,
    /// What may help.
    pub hint: Option<Hint>,
}

impl Note {
    /// A note of the level [`Level::Warning`].
    pub fn warning(text: impl fmt::Display) -> Self {
        Self { level: Level::Warning, text: text.to_string(), hint: None }
    }

    /// A note of the level [`Level::Choice`].
    pub fn choice(text: impl fmt::Display) -> Self {
        Self { level: Level::Choice, ..Self::warning(text) }
    }

    /// A note of the level [`Level::Omission`].
    pub fn omission(text: impl fmt::Display) -> Self {
        Self { level: Level::Omission, ..Self::warning(text) }
    }

    /// A note of the level [`Level::Assumption`].
    pub fn assumption(text: impl fmt::Display) -> Self {
        Self { level: Level::Assumption, ..Self::warning(text) }
    }

    /// Sets the hint.
    pub fn advise(self, hint: Hint) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// The sentence, with each piece of its hint as `word` gives it.
    pub fn worded(&self, word: impl Fn(&Piece) -> String) -> String {
        sentence(&self.text, self.hint.as_ref(), word)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Piece::to_string))
    }
}
