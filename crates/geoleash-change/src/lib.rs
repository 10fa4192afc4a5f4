#![doc = include_str!("../README.md")]

mod areas;
mod change;
mod error;
mod lines;
mod options;
mod pairing;
mod paths;
mod quantile;
mod results;
mod series;
mod survey;
mod view;

pub use change::Change;
pub use error::{Error, MAX_CROSSINGS};
pub use geoleash_sections::Spacing;
pub use options::Options;
pub use results::{Flag, Lens, Mean, Path, Rates, Visit};
pub use survey::Survey;
