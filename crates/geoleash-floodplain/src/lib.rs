#![doc = include_str!("../README.md")]

mod corner;
mod cut;
mod envelope;
mod error;
mod flood;
mod funnel;
mod meeting;
mod overlay;
mod ruler;
mod sides;
mod spread;
mod straighten;
mod strip;
mod valley;
mod wings;

pub use cut::Cut;
pub use error::Error;
pub use valley::{Floodplain, Valley};
