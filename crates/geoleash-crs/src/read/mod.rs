//! The forms in which a coordinate system is written.

mod code;
mod method;
mod node;
mod proj_string;
mod projjson;
mod vertical;
mod wkt;

pub(crate) use code::code;
pub(crate) use proj_string::proj_string;
pub(crate) use projjson::projjson_to_wkt;
pub use vertical::height_unit;
pub(crate) use wkt::{is_wkt1, wkt};
