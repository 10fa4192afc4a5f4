#![doc = include_str!("../README.md")]

mod catalog;
mod crs;
mod local;
mod projection;
mod transform;
mod wkt;

pub use crs::Crs;
use crs::Kind;
pub use geoleash_message::{Error, Result};
use local::Ellipsoid;
pub use projection::Projection;
#[doc(hidden)]
pub use projection::{is_on_globe, off_the_globe};
pub use transform::Transform;
