#![doc = include_str!("../README.md")]

mod curve;
mod error;
mod gallop;
mod leash;
mod locator;
mod matching;
mod outline;
mod parallel;
mod polygon;
mod position;
pub mod region;
mod stations;
mod triangulation;
mod water;

pub use curve::Curve;
pub use error::{Error, ErrorKind, Part};
pub use gallop::gallop;
/// The predicates and measures in the plane that this crate is built on.
pub use geoleash_plane as plane;
pub use leash::{Anchor, Leash, Leashes, Nearest, Separator};
pub use matching::Matching;
pub use outline::Outline;
pub use polygon::{Closest, Polygon, ShortestPathTree};
pub use position::{Position, Side};
pub use water::{Paths, Vertex, Water};
