//! How the pictures of a change put its flags and its numbers.

use geoleash::change::Flag;

use crate::ink::Color;
use crate::options::Options;

/// Flagged paths have no place on the colour scale, and are told from it by dashes as well.
pub(super) const FLAGGED: Color = Color(0x4a4a4a);
/// The flags that a whole path can have, each with its colour and the words that count it.
pub(super) const PATH_FLAGS: [(Flag, Color, &str); 3] = [
    (Flag::Cutoff, FLAGGED, "in cut-offs"),
    (Flag::Tangle, Color::FRAME, "in tangles"),
    (Flag::Short, Color(0xa89a6a), "with a short record"),
];

pub(super) fn flag_name(flag: Flag) -> &'static str {
    match flag {
        Flag::Cutoff => "Cut-off",
        Flag::Tangle => "Tangle",
        Flag::Short => "Short record",
        Flag::Outlier => "Outlier",
        other => other.name(),
    }
}

pub(super) fn sign(value: f64) -> &'static str {
    match value {
        0.0 => "",
        ..0.0 => "−",
        _ => "+",
    }
}

/// A size to three digits. A rate stays in the unit of the tables, in which it is published.
pub(super) fn size(value: f64, is_rate: bool, options: &Options) -> String {
    if is_rate { options.unprefixed(value.abs(), 3) + " a year" } else { options.length(value.abs()) }
}
