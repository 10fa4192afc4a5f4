#![doc = include_str!("../README.md")]

mod catalog;
mod common;
mod crs;
mod datum;
mod definition;
mod ellipsoid;
mod geo_keys;
mod grid;
mod identify;
mod kind;
mod local;
mod prj;
mod projection;
mod read;
mod scale;
mod shift;
mod transform;

pub use common::{CommonSystem, Declared, Input};
pub use crs::Crs;
pub use geo_keys::GeoKeys;
pub use geoleash_message::{Error, Note, Result};
pub use projection::Projection;
pub use projection::is_on_globe;
pub use read::height_unit;
pub use transform::Transform;
