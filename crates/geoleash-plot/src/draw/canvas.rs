//! Paths and text, in pixels.

use geo_types::Coord;

use crate::figure::Path;
use crate::ink::{Color, Ink};

#[derive(Clone, Debug)]
pub(crate) struct Canvas {
    pub title: String,
    pub size: Coord,
    /// From the bottom up.
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Paths(Ink, Vec<Path>),
    Text(Text),
}

#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub text: String,
    /// A point of the baseline.
    pub at: Coord,
    pub anchor: Anchor,
    pub size: f64,
    pub color: Color,
    /// Reads from the bottom up.
    pub is_upright: bool,
    /// Has a rim of the paper's colour, to be read on top of lines.
    pub has_halo: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// The width of the rim round a text.
pub(super) const HALO: f64 = 3.0;
/// The lengths of a dash and of the gap after it.
pub(super) const DASHES: [f32; 2] = [5.0, 4.0];

impl Text {
    pub fn new(text: impl Into<String>, at: impl Into<Coord>, anchor: Anchor) -> Self {
        let (text, at) = (text.into(), at.into());
        Self { text, at, anchor, size: 12.0, color: Color::NOTE, is_upright: false, has_halo: false }
    }
}

impl Canvas {
    pub fn paths(&mut self, ink: Ink, paths: impl IntoIterator<Item = Path>) {
        let paths: Vec<Path> = paths.into_iter().collect();
        if !paths.is_empty() {
            self.items.push(Item::Paths(ink, paths));
        }
    }

    pub fn text(&mut self, text: Text) {
        if !text.text.is_empty() {
            self.items.push(Item::Text(Text { text: printable(&text.text), ..text }));
        }
    }
}

/// The text on one line, without the characters that XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
