//! One HTML page with all the views of a result, on which its sections or paths can be picked and read.
//!
//! Each view's paths are written once, in whole steps of a fine grid. The script moves them, and draws what depends on
//! the window's size and the zoom: axes, labels, the scale bar, and the legend's notes on what is left out.

mod content;
mod ground;
mod html;
mod packing;
mod pane;
mod timeline;

pub(crate) use content::{Course, Date, Jump, Page, Stop, Timeline, Track, View, Word};
pub(crate) use ground::pack_ground;
pub(crate) use html::html;
