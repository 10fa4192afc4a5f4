#![doc = include_str!("../README.md")]

mod channel;
mod ends;
mod error;
mod geometry;
mod medial;
mod morph;
mod side;
mod sight;
mod spacing;
mod walk;
mod widths;

pub use channel::{Channel, Section};
pub use ends::cut_at_ends;
pub use error::Error;
pub use medial::MedialAxis;
pub use morph::{MAX_MORPH_POINTS, morph};
pub use spacing::{Along, MAX_SECTIONS, Spacing};
pub use widths::Centerline;
