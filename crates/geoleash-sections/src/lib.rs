#![doc = include_str!("../README.md")]

mod blur;
mod cells;
mod ends;
mod error;
mod lengths;
mod medial;
mod morph;
mod pivot;
mod pixels;
mod root;
mod section;
mod series;
mod side;
mod sight;
mod smooth;
mod spacing;
mod square;
mod straight;
mod sweep;
mod tie;
mod walk;
mod widths;

pub use cells::{Cell, cells};
pub use ends::{End, cut_near_ends};
pub use error::{Error, MAX_MORPH_POINTS, MAX_SECTIONS};
pub use medial::MedialAxis;
pub use morph::morph;
pub use section::{Place, Section};
pub use smooth::{Smoothing, smooth};
pub use spacing::{Along, Spacing, round_down};
pub use sweep::Sweep;
pub use widths::{Centerline, Hand};
