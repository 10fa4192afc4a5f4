#![doc = include_str!("../README.md")]

// A view makes figures, in the shape's coordinates. The sheet lays them out as a picture, in pixels, and the page
// leaves that to its script. A pair, a network and a change each have their own views, and share the rest.
mod change;
mod clip;
mod contour;
mod crowd;
mod draw;
mod extremes;
mod figure;
mod ink;
mod model;
mod network;
mod options;
mod page;
mod paths;
mod plot;
mod ramp;
mod ruler;
mod scene;
mod sheet;
mod sketch;
mod thin;
mod viewport;
mod views;
mod walk;
mod widths;

pub use change::ChangePlot;
pub use draw::picture::Picture;
pub use model::ModelSection;
pub use network::NetworkPlot;
pub use options::Options;
pub use paths::draw_paths;
pub use plot::{Plot, View};
pub use sketch::Sketch;
