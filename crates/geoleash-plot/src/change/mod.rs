//! The views of a change.

mod map;
mod plot;
mod profile;
mod quantity;

pub use plot::ChangePlot;
