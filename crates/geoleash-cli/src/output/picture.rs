//! Pictures and pages as bytes.

use std::io::Write;

use geoleash_io::Destination;
use geoleash_plot::Picture;
use geoleash_survey::{Error, Note, Result};

use crate::args::Output;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PictureFormat {
    Svg,
    Png,
    Html,
}

impl PictureFormat {
    pub const NAMES: &[&str] = &["svg", "png", "html"];

    /// The format that `--format` or the output's extension asks for, if it is that of a picture.
    pub fn of(output: &Output) -> Option<Self> {
        match output.format_name()?.as_str() {
            "svg" => Some(Self::Svg),
            "png" => Some(Self::Png),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }

    /// Draws the page or the picture, whichever this format needs.
    pub fn render<E>(
        self,
        page: impl FnOnce() -> Result<String, E>,
        picture: impl FnOnce() -> Result<Picture, E>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<u8>, E> {
        Ok(match self {
            Self::Html => page()?.into_bytes(),
            Self::Svg => picture()?.to_svg().into_bytes(),
            Self::Png => {
                let picture = picture()?;
                let missing = picture.missing_in_png();
                let text = format!("the PNG's font lacks {missing:?}; give another --title, or write SVG or HTML");
                notes.extend((!missing.is_empty()).then(|| Note::warning(text)));
                picture.to_png()
            }
        })
    }
}

pub(crate) fn write_whole(mut out: Destination, bytes: &[u8]) -> Result<()> {
    out.write_all(bytes).map_err(Error::output)?;
    out.commit()
}
