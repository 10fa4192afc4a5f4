//! Plane geometry that the geoleash crates share. It is no part of this crate's stable interface.

mod boxes;
mod order;
mod predicates;
mod rounding;
mod vectors;

pub use boxes::{Ball, Boxes};
pub use order::{higher, lower};
pub(crate) use predicates::{in_range, side_of_ray, turns_left};
pub use predicates::{meeting, orient, precedes};
pub(crate) use rounding::two_sum;
pub use rounding::{magnitude, rounding};
pub use vectors::{Foot, cross, dot, foot, left, lerp, norm, project, unit};
