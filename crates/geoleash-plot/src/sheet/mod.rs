//! Figures laid out as a picture.

mod layout;
mod panel;

pub(crate) use layout::{compose, swatch};
