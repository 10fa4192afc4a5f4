#![doc = include_str!("../README.md")]

mod crs;
mod dataset;
mod error;
mod frame;
mod join;
pub mod limits;
mod planar;
mod prepare;
mod read;
mod shape;
mod value;
mod write;

pub use crs::{Crs, Transform};
pub use dataset::{Dataset, Item, Selection};
pub use error::{Error, ErrorKind, Result};
pub use frame::{Frame, Unit};
pub use prepare::{Options, Prepared, prepare};
pub use shape::Shape;
pub use value::{Field, FieldKind, Properties, Value};
pub use write::{Destination, Format, JsonObject, Layer, Writer};
