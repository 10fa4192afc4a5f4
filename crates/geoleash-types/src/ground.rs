//! Heights, for code that reads no files.

use std::fmt::Debug;

use geo_types::Coord;
use geoleash_message::{Note, Result};

/// A raster of heights. Points are in the input's coordinates.
pub trait Ground: Debug + Send + Sync {
    /// The place of a point in the raster, in columns and rows, also beyond its edge. `None` if it cannot be converted.
    fn pixel(&self, point: Coord) -> Option<Coord>;

    /// The bilinear height at each point, or NaN outside the raster and at no-data.
    ///
    /// Heights are in metres if the input's coordinate system is known, and else as the raster has them.
    fn heights(&self, points: &[Coord]) -> Result<Vec<f64>>;

    /// What has come to light in the heights that were asked for so far.
    fn warnings(&self) -> Vec<Note>;
}
