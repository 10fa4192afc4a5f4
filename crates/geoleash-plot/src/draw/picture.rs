//! What a user of the crate gets of a canvas.

use super::canvas::{Canvas, Item};
use super::{font, png, svg};

/// A view that is laid out, with its title and legend.
#[derive(Clone, Debug)]
pub struct Picture(pub(crate) Canvas);

impl Picture {
    /// An SVG document that needs no other file. It also stands as an element of an HTML page.
    pub fn to_svg(&self) -> String {
        svg::document(&self.0)
    }

    /// A PNG file, with two pixels each way for one of the SVG. It uses no font of the machine's.
    pub fn to_png(&self) -> Vec<u8> {
        png::file(&self.0)
    }

    /// The characters that the PNG shows as boxes. Its font has Latin, Greek and Cyrillic.
    pub fn missing_in_png(&self) -> String {
        let texts = self.0.items.iter().filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None });
        texts.flat_map(|text| text.text.chars()).filter(|&c| !font::has(c)).collect()
    }
}
