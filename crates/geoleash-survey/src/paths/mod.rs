//! The shortest ways by water between points, round capes and islands.
//!
//! ```
//! use geoleash_survey::geo_types::{Coord, wkt};
//! use geoleash_survey::paths::{Options, Paths, Points, Rows, Water};
//! use geoleash_survey::{Sites, Value};
//!
//! let lake = wkt!(POLYGON((0. 0., 10. 0., 10. 10., 0. 10.), (4. 1., 6. 1., 6. 9., 4. 9.)));
//! let points = Points::new("buoys", Sites::from(vec![Coord::from((1., 5.)), (9., 5.).into()]), None)?;
//! let paths = Paths::new(vec![Water::new("lake", lake)], points, None, &Options::default())?;
//!
//! let mut rows = Vec::new();
//! paths.rows(Rows::Pairs, &|_| (), |batch| Ok(rows.extend(batch)))?;
//! assert_eq!(rows[0].values[..3], [Value::Integer(0), Value::Integer(1), Value::Real(12.0)]);
//! # Ok::<(), geoleash_survey::Error>(())
//! ```

mod ashore;
mod basin;
mod map;
mod placing;
mod points;
mod rows;
mod ways;

use geo_types::Polygon;
use geoleash_crs::Crs;
use geoleash_mask::Footprint;
use geoleash_message::{Error, Note, Result};

use crate::survey::guarded;
use basin::Basin;
pub use map::Map;
pub use points::Points;
pub use rows::Rows;

/// One body of water. No path leads from one to another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Water {
    /// What messages call it.
    pub name: String,
    /// Its shore and its islands, not yet checked.
    pub polygon: Polygon,
    /// The ground that its mask shows, if it was traced from one.
    pub footprint: Option<Footprint>,
}

impl Water {
    /// Water that is from no mask.
    pub fn new(name: impl Into<String>, polygon: Polygon) -> Self {
        Self { name: name.into(), polygon, footprint: None }
    }

    /// The error for a shape that is given in the place of a water.
    pub fn not_a_polygon() -> Error {
        Error::input("paths need the water as a polygon, and not as lines")
    }
}

/// How to find paths.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The system of all coordinates. Without one they are taken as they stand.
    pub crs: Option<Crs>,
    /// How far ashore a point may be to be taken to the water, in the reported unit. By default a tenth of the square
    /// root of that water's area.
    pub tolerance: Option<f64>,
    /// Remove spikes and small loops from the shores.
    pub repair: bool,
    /// Keep only the shortest path from each point.
    pub nearest: bool,
}

/// Points that have been placed in their waters, between which the paths are found as they are asked for.
///
/// Inside, the points of both sets are numbered together, and those of the second set come last.
pub struct Paths {
    from: Points,
    to: Option<Points>,
    /// The waters that hold a point.
    basins: Vec<Basin>,
    /// For each point, the basins that it is in. Where polygons overlap or adjoin, there may be several.
    homes: Vec<Vec<usize>>,
    options: Options,
    notes: Vec<Note>,
}

impl Paths {
    /// For each two of the points `from`, or from each of them to each of `to`. Only waters near a point are checked.
    pub fn new(waters: Vec<Water>, from: Points, to: Option<Points>, options: &Options) -> Result<Self> {
        if options.tolerance.is_some_and(|length| length.is_nan() || length < 0.0) {
            return Err(Error::wrong_call("the tolerance must be 0 or more"));
        }
        if to.is_none() && from.len() < 2 {
            return Err(Error::input(format_args!("{}: there is only one point, and a path needs two", from.input)));
        }
        let sets = Vec::from_iter([&from].into_iter().chain(&to));
        let (basins, notes) = guarded(|| placing::place(waters, &sets, options))?;
        let mut homes = vec![Vec::new(); sets.iter().map(|set| set.len()).sum()];
        for (index, basin) in basins.iter().enumerate() {
            basin.sites.iter().for_each(|site| homes[site.number].push(index));
        }
        Ok(Self { from, to, basins, homes, options: options.clone(), notes })
    }

    /// What was done to the waters and the points.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The points at which paths end, and the number of the first of them.
    fn targets(&self) -> (&Points, usize) {
        self.to.as_ref().map_or((&self.from, 0), |to| (to, self.from.len()))
    }
}
