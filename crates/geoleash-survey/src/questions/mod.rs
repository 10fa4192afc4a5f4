//! What can be asked about a shape. Each question is a type with its options, its table and its rows.

mod centerline;
mod channels;
mod distance;
mod matching;
mod model;
mod morph;
mod places;
mod sections;

pub use centerline::Centerline;
pub use channels::ChannelsAs;
pub use distance::{Certified, Decide, Distance, Hausdorff};
pub use geoleash::floodplain::Floodplain;
pub use matching::{Curves, Leashes, Match};
pub(crate) use model::rises;
pub use model::{Model, Profile, floodplain_of};
pub use morph::Morph;
pub use places::{Places, Points};
pub use sections::{Sections, SectionsAs};
