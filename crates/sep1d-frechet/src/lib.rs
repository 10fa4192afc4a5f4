#![doc = include_str!("../README.md")]

mod curve;
mod error;
mod forest;
mod free_space;
mod line_set;
mod matching;
mod position;
mod prefix;
mod propagate;
mod reach;
mod sweep;

pub use error::Error;
pub use free_space::FreeSpace;
pub use matching::{Matching, distance, matching};
pub use position::Position;
pub use prefix::{PrefixIndex, Prefixes};
pub use reach::Reach;
