#![doc = include_str!("../README.md")]

pub mod change;
mod frame;
#[doc(hidden)]
pub mod join;
pub mod limits;
mod measure;
mod options;
#[doc(hidden)]
pub mod planar;
mod prepare;
mod prepared;
mod question;
pub mod questions;
mod shape;
mod survey;
mod table;
mod value;
mod water;

pub use frame::{Frame, Unit};
pub use geoleash::{Along, Method, Smoothing, Spacing, geo_types};
pub use geoleash_crs::Crs;
pub use geoleash_message::{Error, ErrorKind, Hint, Level, Note, Piece, Result, Setting};
pub use options::{Channels, Options};
pub use prepare::prepare;
pub use prepared::Prepared;
pub use question::Question;
pub use shape::Shape;
pub use survey::{Survey, guarded};
pub use table::{Column, GeometryKind, Member, Report, Row, Table};
pub use value::{Field, FieldKind, Value};
