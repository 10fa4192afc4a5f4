//! How a bank or a shore has moved between a user's surveys, in the user's coordinates and units.
//!
//! A [`Study`] sorts the user's features into sites and surveys. Each site gives a [`Change`], and that gives rows.

mod calendar;
mod dates;
mod joined;
mod measured;
mod notes;
mod options;
mod points;
mod records;
mod rows;
mod site;
mod stations;
mod study;
mod surveys;
mod tables;

pub use measured::Change;
pub use options::{Options, Stations, Uncertainty};
pub use records::{Input, Record};
pub use site::Site;
pub use study::Study;
pub use tables::Rows;

/// It is told each share of the work that is done, from any thread.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);
