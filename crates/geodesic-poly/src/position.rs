//! Places on curves, and the names of two curves.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

/// A place on a curve: a vertex index plus a fraction of the next edge.
///
/// The two parts are kept apart because one `f64` resolves only 6·10⁻¹¹ of an edge at index 500,000.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Position {
    index: usize,
    fraction: f64,
}

impl Position {
    /// The place `fraction` of the way along edge `index`.
    ///
    /// A fraction of 1 or more gives the next vertex; one of 0 or less, or NaN, gives vertex `index`.
    #[inline]
    pub fn new(index: usize, fraction: f64) -> Self {
        if fraction >= 1.0 {
            Self::vertex(index + 1)
        } else if fraction > 0.0 {
            Self { index, fraction }
        } else {
            Self::vertex(index)
        }
    }

    /// The place of a vertex.
    #[inline]
    pub const fn vertex(index: usize) -> Self {
        Self { index, fraction: 0.0 }
    }

    /// The vertex at or before this place.
    #[inline]
    pub const fn index(self) -> usize {
        self.index
    }

    /// How far along the next edge this place is, in [0, 1).
    #[inline]
    pub const fn fraction(self) -> f64 {
        self.fraction
    }

    /// Whether this place is a vertex.
    #[inline]
    pub fn is_vertex(self) -> bool {
        self.fraction == 0.0
    }

    /// The same place, counted from the other end of its curve, which has so many edges.
    #[inline]
    #[must_use]
    pub fn reversed(self, edges: usize) -> Self {
        let vertex = edges - self.index;
        if self.is_vertex() { Self::vertex(vertex) } else { Self::new(vertex - 1, 1.0 - self.fraction) }
    }

    /// The index plus the fraction, rounded to one number.
    #[inline]
    pub fn to_f64(self) -> f64 {
        self.index as f64 + self.fraction
    }

    /// This place as a fraction of `edge`: 0 if it is before that edge, 1 if after.
    #[inline]
    pub fn fraction_of(self, edge: usize) -> f64 {
        match self.index.cmp(&edge) {
            Ordering::Less => 0.0,
            Ordering::Equal => self.fraction,
            Ordering::Greater => 1.0,
        }
    }
}

impl Eq for Position {}

impl Ord for Position {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        // A fraction is never negative, so its bits are in the same order as its value.
        let key = |position: &Self| (position.index as u128) << 64 | u128::from(position.fraction.to_bits());
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Position {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One of the two curves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The first curve.
    A,
    /// The second curve.
    B,
}

impl Side {
    /// Both curves, `a` first.
    pub const BOTH: [Self; 2] = [Self::A, Self::B];

    /// The pair of a value for `a` and one for `b`. A side indexes such a pair.
    #[inline(always)]
    pub fn each<T>(mut value: impl FnMut(Self) -> T) -> (T, T) {
        (value(Self::A), value(Self::B))
    }

    /// The curve across from this one.
    #[inline]
    pub const fn other(self) -> Self {
        match self {
            Self::A => Self::B,
            Self::B => Self::A,
        }
    }

    /// Puts a value of this side and a value of the other into the order `(a, b)`.
    #[inline]
    pub fn order<T>(self, own: T, other: T) -> (T, T) {
        match self {
            Self::A => (own, other),
            Self::B => (other, own),
        }
    }
}

/// A side picks its own value from a pair `(a, b)`.
impl<T> Index<Side> for (T, T) {
    type Output = T;

    #[inline(always)]
    fn index(&self, side: Side) -> &T {
        side.order(&self.0, &self.1).0
    }
}

impl<T> IndexMut<Side> for (T, T) {
    #[inline(always)]
    fn index_mut(&mut self, side: Side) -> &mut T {
        side.order(&mut self.0, &mut self.1).0
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.order("a", "b").0)
    }
}
