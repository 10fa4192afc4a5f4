//! Why an input cannot be used, and where.

use std::fmt;

use geo_types::Coord;

use crate::Side;
use crate::plane::in_range;

/// An input that cannot be used: the cause, and the place if it has one.
#[derive(Clone, Debug, PartialEq)]
pub struct Error<K = ErrorKind> {
    kind: K,
    place: Option<Coord>,
}

/// The cause of an [`Error`]. Vertex indices count the input's vertices from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's line names its fields")]
pub enum ErrorKind {
    /// `part` has no vertices.
    #[error("{part} is empty")]
    Empty { part: Part },
    /// All vertices of `part` are the same point.
    #[error("{part} is a single point")]
    SinglePoint { part: Part },
    /// Vertex `index` of `part` has a NaN or an infinity.
    #[error("vertex {index} of {part} is not finite")]
    NotFinite { part: Part, index: usize },
    /// Vertex `index` of `part` has a coordinate too large or too small for exact predicates.
    #[error("vertex {index} of {part} is out of range (a coordinate is 0, or between 1e-100 and 1e100 in size)")]
    OutOfRange { part: Part, index: usize },
    /// There are more vertices than 32-bit indices allow.
    #[error("the shape has more than a billion vertices")]
    TooManyVertices,
    /// All vertices lie on one line.
    #[error("the shape has no area: all its vertices are on one line, starting")]
    ZeroArea,
    /// Two `parts` of the boundary, or one with itself, pass through each other.
    #[error("{} crosses {}", parts.0, Other(parts))]
    Crossing { parts: (Part, Part) },
    /// Two `parts` of the boundary, or one with itself, touch or overlap.
    #[error("{} touches {}", parts.0, Other(parts))]
    Touching { parts: (Part, Part) },
    /// A point of a query is not in the polygon.
    #[error("the point is outside the polygon")]
    Outside,
    /// A segment of a query is not wholly in the polygon.
    #[error("the segment leaves the polygon near its corner")]
    SegmentOutside,
    /// A point or a direction of a query is not finite, or the direction is zero.
    #[error("a point or direction is not finite or out of range, or the direction is zero")]
    BadQuery,
    /// Paths are asked for from none of the points.
    #[error("there is no point for the paths to start from")]
    NoSource,
    /// The start and the end of a cut snap to the same point.
    #[error("the start and the end are the same point of the boundary")]
    SameEnds,
    /// The curve on `side` does not follow the polygon's boundary up to its vertex `index`.
    #[error("curve {side} does not follow the polygon's boundary up to its vertex {index}")]
    NotOnBoundary { side: Side, index: usize },
    /// Both curves go the same way round the polygon, so they start at opposite ends.
    #[error("the curves run in opposite directions: one must go clockwise round the polygon, one counter-clockwise")]
    OppositeDirections,
}

/// A stretch of a shape's boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// The polygon's ring.
    Ring,
    /// One of the two curves.
    Curve(Side),
    /// The straight edge between the curves' first vertices.
    StartCap,
    /// The straight edge between the curves' last vertices.
    EndCap,
}

impl Error {
    /// The error for a vertex that is not [`in_range`].
    pub(crate) fn bad_vertex(part: Part, index: usize, p: Coord) -> Self {
        let finite = p.x.is_finite() && p.y.is_finite();
        Self::new(
            if finite { ErrorKind::OutOfRange { part, index } } else { ErrorKind::NotFinite { part, index } },
            None,
        )
    }

    /// Refuses a point of a query that the predicates cannot take.
    pub(crate) fn check_query(p: Coord) -> Result<(), Self> {
        if in_range(p) { Ok(()) } else { Err(Self::new(ErrorKind::BadQuery, None)) }
    }
}

impl<K> Error<K> {
    pub(crate) fn new(kind: K, place: impl Into<Option<Coord>>) -> Self {
        Self { kind, place: place.into() }
    }

    /// The cause.
    pub fn kind(&self) -> &K {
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

impl<K: fmt::Display> fmt::Display for Error<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)?;
        self.place.map_or(Ok(()), |p| write!(f, " at ({}, {})", p.x, p.y))
    }
}

impl<K: fmt::Debug + fmt::Display> std::error::Error for Error<K> {}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ring => f.write_str("the ring"),
            Self::Curve(side) => write!(f, "curve {side}"),
            Self::StartCap => f.write_str("the cap between the curves' starts"),
            Self::EndCap => f.write_str("the cap between the curves' ends"),
        }
    }
}

/// The second of two parts, or "itself".
struct Other<'a>(&'a (Part, Part));

impl fmt::Display for Other<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.0 == self.0.1 { f.write_str("itself") } else { self.0.1.fmt(f) }
    }
}
