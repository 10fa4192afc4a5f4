#![doc = include_str!("../README.md")]

mod boxes;
mod lines;
mod order;
mod predicates;
mod rings;
mod rounding;
mod segments;
mod vectors;

pub use boxes::{Ball, Boxes};
pub use lines::{bounds, diagonal, is_closed, key, length, length_to, simplified, turned};
pub use order::{higher, lower};
pub use predicates::{in_range, meeting, orient, precedes, side_of_ray, turns_left};
pub use rings::{are_nested, area, covers, ring_edges, ring_of, winding};
pub use rounding::{magnitude, rounding, two_sum};
pub use segments::{Segment, crossing, crossing_of, index, is_on, line_of, nearest_on};
pub use vectors::{Foot, cross, distance, dot, foot, left, lerp, norm, project, unit};
