//! The views of a change.

mod map;
mod page;
mod plot;
mod profile;
mod summary;
mod words;

pub use plot::ChangePlot;
