#![doc = include_str!("../README.md")]

mod curve;
mod error;
mod leash;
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
pub use leash::{Anchor, Leash, Leashes, Nearest, Separator};
pub use outline::Outline;
pub use polygon::{Closest, Polygon, ShortestPathTree};
pub use position::{Matching, Position, Side};
