//! Why a polygon is no region, and where.

/// A polygon that cannot be used: the cause, and the place if it has one.
pub type Error = crate::Error<ErrorKind>;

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
    /// Rings cannot be [parted](super::Region::parted).
    #[error("land that touches other land is thinner than the rounding of its coordinates")]
    TooThin,
}

/// Two rings with the later one first, so that an island is said to cross the outline.
pub(super) fn later_first(ring: usize, other: usize) -> [usize; 2] {
    [ring.max(other), ring.min(other)]
}

fn name(ring: usize) -> String {
    if ring == 0 { "the outline".into() } else { format!("island {ring}") }
}

fn other([first, second]: [usize; 2]) -> String {
    if first == second { "itself".into() } else { name(second) }
}
