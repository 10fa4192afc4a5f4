#![doc = include_str!("../README.md")]

pub mod attributes;
mod ground;
pub mod join;
pub mod limits;
mod model;
mod shape;
mod sites;
mod table;
mod value;

pub use ground::Ground;
pub use model::{CrossSection, Reach};
pub use shape::{Shape, flatten};
pub use sites::Sites;
pub use table::{GeometryKind, Member, Report, Row, Table};
pub use value::{Field, FieldKind, Value};
