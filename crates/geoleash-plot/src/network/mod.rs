//! The views of a network of channels.

mod arrows;
mod map;
mod plot;

pub use plot::NetworkPlot;
