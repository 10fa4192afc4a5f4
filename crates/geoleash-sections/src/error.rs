//! Why there are no sections.

use geo_types::Coord;

/// The most sections that are made at once.
pub const MAX_SECTIONS: usize = 10_000_000;

/// The most points in all frames of a morph together.
pub const MAX_MORPH_POINTS: usize = 100_000_000;

/// A question that has no answer. Its text names the cause, and the place if there is one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum Error {
    /// The curves lie on a bigger polygon, which their leashes do not sweep.
    #[error("curves on a bigger polygon have no centerline, sections or morph")]
    Within,
    /// The spacing is not a positive, finite number.
    #[error("the spacing must be a positive, finite number")]
    BadSpacing,
    /// Fewer than two sections or frames were asked for.
    #[error("the count must be at least 2, for the first and the last")]
    TooFew,
    /// There would be `count` sections, more than [`MAX_SECTIONS`].
    #[error("that would be {count:.3e} sections, and the limit is {} million", MAX_SECTIONS / 1_000_000)]
    TooManySections { count: f64 },
    /// More than `most` frames would have more than [`MAX_MORPH_POINTS`].
    #[error("this shape allows {most} frames at most, which is {} million points", MAX_MORPH_POINTS / 1_000_000)]
    TooManyFrames { most: usize },
    /// Point number `index`, at `place`, is not in the shape.
    #[error("point {index} is outside the shape, at ({}, {})", place.x, place.y)]
    Outside { index: usize, place: Coord },
    /// The length to smooth over is not a positive, finite number.
    #[error("the length to smooth over must be a positive, finite number")]
    BadSmoothing,
    /// No smooth line stays inside the shape at `place`.
    #[error("the shape is too thin for a smooth centerline at ({}, {})", place.x, place.y)]
    NotSmooth { place: Coord },
}

impl Error {
    /// The point at which the input is at fault.
    pub fn place(&self) -> Option<Coord> {
        match *self {
            Self::Outside { place, .. } | Self::NotSmooth { place } => Some(place),
            _ => None,
        }
    }

    /// The same error with its place moved, as from a projection back to the user's coordinates.
    pub fn map_place(self, map: impl FnOnce(Coord) -> Coord) -> Self {
        match self {
            Self::Outside { index, place } => Self::Outside { index, place: map(place) },
            Self::NotSmooth { place } => Self::NotSmooth { place: map(place) },
            other => other,
        }
    }
}
