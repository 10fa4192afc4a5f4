//! Why a ring is not convex.

use geo_types::Coord;

/// A ring that is not convex: the cause, and a vertex that shows it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the convex method needs a convex polygon, but {kind} at ({}, {})", place.x, place.y)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) place: Coord,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The inner angle at the vertex exceeds 180°, by however little.
    #[error("this one has a reflex vertex")]
    Reflex,
    /// The edge after the vertex runs back along the edge before it.
    #[error("the boundary doubles back")]
    Spike,
    /// The ring always turns the same way, but goes round more than once.
    #[error("the boundary winds round a second time")]
    WindsTwice,
}

impl Error {
    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The vertex at fault. Every present [`ErrorKind`] has one.
    pub fn place(&self) -> Option<Coord> {
        Some(self.place)
    }

    /// The same error, reporting `map` of its place: for a caller that projected the input.
    #[must_use]
    pub fn map_place(self, map: impl FnOnce(Coord) -> Coord) -> Self {
        Self { place: map(self.place), ..self }
    }
}
