//! A finished picture, and its two formats.

mod font;
mod png;
pub(crate) mod svg;

use geo_types::Coord;

pub(crate) use font::text_width;

use crate::figure::{Color, Ink, Path};

/// A view that is laid out, with its title and legend.
#[derive(Clone, Debug)]
pub struct Picture {
    pub(crate) title: String,
    pub(crate) size: Coord,
    /// From the bottom up.
    pub(crate) items: Vec<Item>,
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

const HALO: f64 = 3.0;
const DASHES: [f32; 2] = [5.0, 4.0];

impl Text {
    pub fn new(text: impl Into<String>, at: impl Into<Coord>, anchor: Anchor) -> Self {
        let (text, at) = (text.into(), at.into());
        Self { text, at, anchor, size: 12.0, color: Color::NOTE, is_upright: false, has_halo: false }
    }
}

impl Picture {
    /// An SVG document that needs no other file. It also stands as an element of an HTML page.
    pub fn to_svg(&self) -> String {
        svg::document(self)
    }

    /// A PNG file, with two pixels each way for one of the SVG. It uses no font of the machine's.
    pub fn to_png(&self) -> Vec<u8> {
        png::file(self)
    }

    /// The characters that the PNG shows as boxes. Its font has Latin, Greek and Cyrillic.
    pub fn missing_in_png(&self) -> String {
        let texts = self.items.iter().filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None });
        texts.flat_map(|text| text.text.chars()).filter(|&c| !font::has(c)).collect()
    }

    pub(crate) fn paths(&mut self, ink: Ink, paths: impl IntoIterator<Item = Path>) {
        let paths: Vec<Path> = paths.into_iter().collect();
        if !paths.is_empty() {
            self.items.push(Item::Paths(ink, paths));
        }
    }

    pub(crate) fn text(&mut self, text: Text) {
        self.items.push(Item::Text(Text { text: printable(&text.text), ..text }));
    }
}

/// The text on one line, without the characters that XML forbids.
pub(crate) fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}
