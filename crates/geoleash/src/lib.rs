#![doc = include_str!("../README.md")]

mod batches;
pub mod change;
mod coast;
mod ends;
mod error;
mod guide;
mod lap;
mod method;
pub mod network;
mod pair;
mod point;
mod sections;
mod view;

pub use convex_frechet as convex;
pub use geo_types;
pub use geodesic_frechet as frechet;
pub use geodesic_poly as poly;
pub use geoleash_floodplain as floodplain;
pub use geoleash_sections as channel;
pub use sep1d_frechet as sep1d;

pub use batches::SectionBatches;
pub use change::Change;
pub use coast::Coast;
pub use ends::Ends;
pub use error::Error;
pub use geodesic_poly::{Matching, Position};
pub use geoleash_sections::{Along, Cell, Centerline, Hand, Section, Smoothing, Spacing};
pub use method::{Approximate, Measurement, Method};
pub use network::Network;
pub use pair::Pair;
pub use view::View;
