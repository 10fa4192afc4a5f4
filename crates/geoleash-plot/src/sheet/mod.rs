//! Figures laid out as a picture.

mod layout;
mod legend;
mod panel;
mod rows;

pub(crate) use layout::{compose, stack};
pub(crate) use legend::{ramp_alone, swatch};
