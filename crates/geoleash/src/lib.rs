#![doc = include_str!("../README.md")]

mod error;
mod method;
mod pair;

pub use geo_types;
pub use geodesic_frechet as frechet;
pub use geodesic_poly as poly;

pub use error::Error;
pub use geodesic_poly::{Matching, Position};
pub use method::{Measurement, Method};
pub use pair::Pair;
