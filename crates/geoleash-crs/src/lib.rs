#![doc = include_str!("../README.md")]

mod catalog;
mod crs;
mod grid;
mod kind;
mod local;
mod projection;
mod transform;
mod wkt;

pub use crs::Crs;
pub use geoleash_message::{Error, Result};
pub use projection::Projection;
#[doc(hidden)]
pub use projection::{is_on_globe, off_the_globe};
pub use transform::Transform;
