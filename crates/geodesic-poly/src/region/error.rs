//! Why a polygon is no region, and where.

use std::fmt;

use geo_types::Coord;

/// A polygon that cannot be used: the cause, and the place if it has one.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    place: Option<Coord>,
}

/// The cause of an [`Error`]. Ring 0 is the outline, and the islands count from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum ErrorKind {
    /// Vertex `index` of `ring` is not finite, or too large or too small for exact predicates.
    #[error(
        "vertex {index} of {} is not finite, or out of range (a coordinate is 0, or between 1e-100 and 1e100 in size)",
        name(*ring)
    )]
    BadVertex { ring: usize, index: usize },
    /// There are more vertices than 32-bit indices allow.
    #[error("the shape has more than 100 million vertices")]
    TooManyVertices,
    /// All vertices of `ring` lie on one line.
    #[error("{} has no area", name(*ring))]
    ZeroArea { ring: usize },
    /// Two `rings`, or one with itself, pass through each other.
    #[error("{} crosses {}", name(rings[0]), other(*rings))]
    Crossing { rings: [usize; 2] },
    /// Two `rings`, or one with itself, share a stretch.
    #[error("{} runs along {}", name(rings[0]), other(*rings))]
    Overlapping { rings: [usize; 2] },
    /// The island `ring` is outside the outline, or inside another island.
    #[error("{} is not in the water", name(*ring))]
    Misplaced { ring: usize },
}

impl Error {
    pub(super) fn new(mut kind: ErrorKind, place: impl Into<Option<Coord>>) -> Self {
        if let ErrorKind::Crossing { rings } | ErrorKind::Overlapping { rings } = &mut kind {
            rings.sort_by(|p, q| q.cmp(p));
        }
        Self { kind, place: place.into() }
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The point at which the input is at fault.
    pub fn place(&self) -> Option<Coord> {
        self.place
    }

    /// The same error with its place moved, as from a projection back to the user's coordinates.
    pub fn map_place(self, map: impl FnOnce(Coord) -> Coord) -> Self {
        Self { place: self.place.map(map), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        self.place.map_or(Ok(()), |p| write!(f, " at ({}, {})", p.x, p.y))
    }
}

impl std::error::Error for Error {}

fn name(ring: usize) -> String {
    if ring == 0 { "the outline".into() } else { format!("island {ring}") }
}

fn other([first, second]: [usize; 2]) -> String {
    if first == second { "itself".into() } else { name(second) }
}
