//! What can be asked about a shape. Each question is a type with its options, its table and its rows.

mod centerline;
mod distance;
mod matching;
mod morph;
mod sections;

pub use centerline::Centerline;
pub use distance::{Decide, Distance, Hausdorff};
pub use matching::{Curves, Match};
pub use morph::Morph;
pub use sections::{Places, Sections};
