#![doc = include_str!("../README.md")]

mod frame;
#[doc(hidden)]
pub mod join;
pub mod limits;
#[doc(hidden)]
pub mod planar;
mod prepare;
mod shape;
mod value;

pub use frame::{Frame, Unit};
pub use geoleash_crs::Crs;
pub use geoleash_message::{Error, ErrorKind, Hint, Level, Note, Piece, Result, Setting};
pub use prepare::{Options, Prepared, prepare};
pub use shape::Shape;
pub use value::{Field, FieldKind, Value};
