//! The views of a network of channels.

mod map;
mod plot;

pub use plot::NetworkPlot;
