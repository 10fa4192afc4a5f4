//! How a bank or a shore has moved between a user's surveys, in the user's coordinates and units.

mod dates;
mod measured;
mod notes;
mod records;
mod tables;

pub use measured::{Change, Options};
pub use records::Record;
pub use tables::Rows;
