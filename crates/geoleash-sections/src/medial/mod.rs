//! The part of the medial axis that separates the two curves, and the centerline that is made from it.

mod axis;
mod bank;
mod bias;
mod caps;
mod centred;
mod check;
mod disc;
mod grow;
mod inside;
mod nearest;
mod split;
mod taper;
mod tips;
mod trace;
mod twins;
mod ways;

pub use axis::MedialAxis;
pub(crate) use axis::Spot;
pub(crate) use bank::Bank;
pub(crate) use disc::Node;
pub(crate) use inside::into_polygon;
pub(crate) use nearest::Touch;
