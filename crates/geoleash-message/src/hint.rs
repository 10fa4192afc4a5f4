//! Advice that names what a user can set, without knowing how that user would write it.

use std::fmt;

use geo_types::Coord;

/// Declares the settings, each with its name.
macro_rules! settings {
    ($($variant:ident = $name:literal,)*) => {
        /// Something that a user can set.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Setting {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Setting {
            /// Its name in the libraries, from which a program makes its own.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

settings! {
    Band = "band",
    By = "by",
    Caps = "caps",
    Channels = "channels",
    Columns = "columns",
    Count = "count",
    Crs = "crs",
    Date = "date",
    DateFormat = "date_format",
    Dates = "dates",
    Dem = "dem",
    DemUnit = "dem_unit",
    Dissolve = "dissolve",
    End = "end",
    Floodplain = "floodplain",
    Gap = "gap",
    KeepOutliers = "keep_outliers",
    Labels = "labels",
    Land = "land",
    Lap = "lap",
    Layer = "layer",
    Method = "method",
    MinArea = "min_area",
    Open = "open",
    PairBy = "pair_by",
    Planar = "planar",
    Reference = "reference",
    Repair = "repair",
    Sea = "sea",
    Smooth = "smooth",
    Spacing = "spacing",
    Start = "start",
    Threshold = "threshold",
    Tolerance = "tolerance",
    Trim = "trim",
    Water = "water",
    Where = "where",
    Within = "within",
}

impl Setting {
    /// Whether it is only on or off, and takes no value.
    pub fn is_switch(self) -> bool {
        use Setting::{Caps, Dissolve, KeepOutliers, Labels, Lap, Open, Planar, Repair, Trim};
        matches!(self, Caps | Dissolve | KeepOutliers | Labels | Lap | Open | Planar | Repair | Trim)
    }
}

/// A part of a [`Hint`]. Programs word all but the text in their own way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Piece {
    /// Words that are the same for everyone.
    Text(String),
    /// A setting, or a switch that is turned on.
    Setting(Setting),
    /// A setting with this word as its value.
    Word(Setting, String),
    /// Settings to be given together, each with a point, or without one if it is a switch.
    Points(Vec<(Setting, Option<Coord>)>),
    /// Another question to ask, such as `change`.
    Question(&'static str),
    /// The place where a second curve is given.
    SecondInput,
}

/// The piece in the words of the libraries.
impl fmt::Display for Piece {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Setting(setting) => write!(f, "`{}`", setting.name()),
            Self::Word(setting, word) => write!(f, "`{}` set to {word}", setting.name()),
            Self::Points(settings) => {
                let each = settings.iter().map(|(setting, point)| match point {
                    Some(p) => format!("`{}` at ({}, {})", setting.name(), p.x, p.y),
                    None => format!("`{}`", setting.name()),
                });
                f.write_str(&each.collect::<Vec<_>>().join(", "))
            }
            Self::Question(name) => write!(f, "`{name}`"),
            Self::SecondInput => f.write_str("a second input"),
        }
    }
}

impl From<&str> for Piece {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Piece {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Setting> for Piece {
    fn from(setting: Setting) -> Self {
        Self::Setting(setting)
    }
}

/// What may help, as a sentence in pieces. [`hint!`](crate::hint!) makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Hint(pub Vec<Piece>);

impl Hint {
    /// The sentence, with each piece as `word` gives it.
    pub fn worded(&self, word: impl Fn(&Piece) -> String) -> String {
        self.0.iter().map(word).collect()
    }
}

impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| piece.fmt(f))
    }
}

/// A statement and its hint, as one sentence.
pub(crate) fn sentence(text: &str, hint: Option<&Hint>, word: impl Fn(&Piece) -> String) -> String {
    hint.map_or_else(|| text.into(), |hint| format!("{text}; {}", hint.worded(word)))
}

/// A [`Hint`] from text, [`Setting`]s and other [`Piece`]s: `hint!["name it with ", Setting::Crs]`.
#[macro_export]
macro_rules! hint {
    ($($piece:expr),+ $(,)?) => { $crate::Hint(vec![$($crate::Piece::from($piece)),+]) };
}
