//! The forms in which a coordinate system is written.

mod code;
mod method;
mod node;
mod proj_string;
mod projjson;
mod wkt;

pub(crate) use code::code;
pub(crate) use proj_string::proj_string;
pub(crate) use projjson::projjson_to_wkt;
pub(crate) use wkt::{is_wkt1, wkt};
