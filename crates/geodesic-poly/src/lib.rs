//! Shortest paths inside a simple polygon.

mod position;

pub use position::{Matching, Position, Side};
