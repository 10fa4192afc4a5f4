//! Why there is no valley.

use geo_types::Coord;

/// A river or a floodplain that cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The banks and their caps bound no simple polygon with the left bank on the left.
    #[error("the banks are not those of a river with two ends")]
    NoRiver,
    /// The length by which to extend is not positive and finite.
    #[error("the length by which to extend sections must be positive and finite")]
    BadLength,
    /// The floodplain is so much larger than the river that the overlay's digits would not hold both.
    #[error("the floodplain is over a million times the size of the river")]
    TooLarge,
    /// A vertex of the floodplain is not finite, or too large or too small for exact predicates.
    #[error("a vertex of the floodplain is not finite, or out of range")]
    BadVertex,
    /// The floodplain is nowhere near a bank.
    #[error("the floodplain does not reach the river")]
    Apart,
    /// The land beside the river is too thin for the digits of its coordinates, here if that is known.
    #[error("there is no room beside the river")]
    NoRoom(Option<Coord>),
}

impl<Kind> From<geodesic_poly::Error<Kind>> for Error {
    fn from(error: geodesic_poly::Error<Kind>) -> Self {
        Self::NoRoom(error.place())
    }
}
