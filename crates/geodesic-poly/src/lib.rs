#![doc = include_str!("../README.md")]

mod curve;
mod error;
mod gallop;
mod leash;
mod matching;
mod outline;
mod parallel;
#[doc(hidden)]
pub mod plane;
mod polygon;
mod position;
pub mod region;
mod triangulation;

pub use curve::Curve;
pub use error::{Error, ErrorKind, Part};
#[doc(hidden)]
pub use gallop::gallop;
#[doc(hidden)]
pub use leash::{Anchor, Separator};
pub use leash::{Leash, Leashes, Nearest};
pub use matching::Matching;
pub use outline::Outline;
pub use polygon::{Closest, Polygon, ShortestPathTree};
pub use position::{Position, Side};
