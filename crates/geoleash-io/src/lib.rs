#![doc = include_str!("../README.md")]
// Some helpers serve only the formats behind features.
#![cfg_attr(
    not(all(feature = "flatgeobuf", feature = "geopackage", feature = "masks", feature = "zip")),
    allow(dead_code, unused_mut)
)]

mod dataset;
pub mod limits;
mod metres;
mod read;
#[cfg(feature = "geopackage")]
mod sqlite;
mod value;
mod write;

pub use dataset::{Dataset, Feature, Features, Item, Selection};
pub use geoleash_crs::{Crs, Transform};
pub use geoleash_message::{Error, ErrorKind, Note, Result};
pub use geoleash_types::{CrossSection, GeometryKind, Ground, Reach, Shape, Sites};
#[cfg(feature = "masks")]
pub use read::{Dem, HeightUnit};
pub use read::{NamedColumns, columns_named};
pub use value::{Field, FieldKind, Properties, Value};
pub use write::{Destination, Format, Layer, SdfWriter, Writer, hold_interrupts};
