#![doc = include_str!("../README.md")]

mod dataset;
pub mod limits;
mod read;
mod value;
mod write;

pub use dataset::{Dataset, Item, Selection};
pub use geoleash_crs::{Crs, Transform};
pub use geoleash_survey::{Error, ErrorKind, Frame, Options, Prepared, Result, Shape, Unit, prepare};
pub use value::{Field, FieldKind, Properties, Value};
pub use write::{Destination, Format, JsonObject, Layer, Writer};
