#![doc = include_str!("../README.md")]

mod change;
mod error;
mod lines;
mod pairing;
mod results;
mod series;
mod survey;

pub use change::{Change, Options};
pub use error::{Error, MAX_CROSSINGS};
pub use geoleash_sections::Spacing;
pub use results::{Flag, Lens, Path, Rates, Visit};
pub use survey::Survey;
