#![doc = include_str!("../README.md")]

mod batches;
pub mod change;
mod frame;
mod measure;
mod options;
pub mod paths;
mod planar;
mod prepare;
mod prepared;
mod question;
pub mod questions;
mod survey;

pub use batches::Batches;
pub use frame::{Frame, Unit};
pub use geoleash::{Along, Method, Smoothing, Spacing, geo_types};
pub use geoleash_crs::Crs;
pub use geoleash_mask::Footprint;
pub use geoleash_message::{Error, ErrorKind, Hint, Level, Note, Piece, Result, Setting};
pub use geoleash_types::{
    CrossSection, Field, FieldKind, GeometryKind, Ground, Member, Reach, Report, Row, Shape, Sites, Table, Value,
    limits,
};
pub use options::{Channels, Options};
pub use prepare::prepare;
pub use prepared::Prepared;
pub use question::Question;
pub use survey::{Survey, guarded};
