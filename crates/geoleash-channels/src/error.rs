//! Why a polygon has no channels.

use geo_types::Coord;
use geodesic_poly::region;

/// A polygon that cannot be cut as asked. Its text names the cause, and the place if there is one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The rings do not bound a polygon with islands.
    #[error(transparent)]
    Rings(#[from] region::Error),
    /// The ends cannot be placed, or a channel's banks cannot be prepared.
    #[error(transparent)]
    Banks(#[from] geodesic_poly::Error),
}

impl Error {
    /// The point at which the input is at fault.
    pub fn place(&self) -> Option<Coord> {
        match self {
            Self::Rings(error) => error.place(),
            Self::Banks(error) => error.place(),
        }
    }

    /// The same error with its place moved, as from a projection back to the user's coordinates.
    pub fn map_place(self, map: impl FnOnce(Coord) -> Coord) -> Self {
        match self {
            Self::Rings(error) => error.map_place(map).into(),
            Self::Banks(error) => error.map_place(map).into(),
        }
    }
}
