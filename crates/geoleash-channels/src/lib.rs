#![doc = include_str!("../README.md")]

mod channel;
mod cut;
mod edges;
mod error;
mod islands;
mod lines;
mod path;
mod rings;
mod sea;
mod water;

pub use channel::Channel;
pub use cut::{Cut, Ends, cut};
pub use error::Error;
pub use islands::{Islands, Wet};
pub use lines::{Lines, Reach, Stations};
pub use sea::Coast;
