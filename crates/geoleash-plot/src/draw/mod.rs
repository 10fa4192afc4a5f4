//! A finished picture, and its two formats.

pub(crate) mod canvas;
pub(crate) mod font;
pub(crate) mod picture;
mod png;
pub(crate) mod svg;
