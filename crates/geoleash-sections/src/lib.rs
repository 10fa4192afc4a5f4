#![doc = include_str!("../README.md")]

mod channel;
mod ends;
mod error;
mod medial;
mod morph;
mod root;
mod side;
mod sight;
mod spacing;
mod walk;
mod widths;

pub use channel::{Channel, Section};
pub use ends::cut_at_ends;
pub use error::{Error, MAX_MORPH_POINTS, MAX_SECTIONS};
pub use medial::MedialAxis;
pub use morph::morph;
#[doc(hidden)]
pub use spacing::round_down;
pub use spacing::{Along, Spacing};
pub use widths::Centerline;
