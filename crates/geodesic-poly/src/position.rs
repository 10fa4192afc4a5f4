//! Places on curves, and walks along two of them.

use std::cmp::Ordering;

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

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.order("a", "b").0)
    }
}

/// A walk along two curves that never goes back on either.
///
/// Neighbouring steps lie on one edge of each curve, and the walk is linear between them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matching {
    steps: Vec<(Position, Position)>,
}

impl Matching {
    /// The walk through the given pairs of places on `a` and `b`.
    ///
    /// A place behind its predecessor, as rounding can leave it, is moved up to it, and repeated pairs are dropped.
    /// Where a pair is more than one edge ahead, the walk gets there linearly in index plus fraction, with a step at
    /// each vertex on the way.
    pub fn new(pairs: impl IntoIterator<Item = (Position, Position)>) -> Self {
        let pairs = pairs.into_iter();
        let mut steps: Vec<(Position, Position)> = Vec::with_capacity(pairs.size_hint().0);
        for (a, b) in pairs {
            let Some(&from) = steps.last() else {
                steps.push((a, b));
                continue;
            };
            let to = (a.max(from.0), b.max(from.1));
            let mut at = from;
            while at != to {
                at = next_step(from, at, to);
                steps.push(at);
            }
        }
        Self { steps }
    }

    /// The pairs of places on `a` and `b`, in order.
    pub fn steps(&self) -> &[(Position, Position)] {
        &self.steps
    }
}

/// Where the straight walk from `from` to `to`, now at `at`, next meets a vertex of either curve, or ends.
fn next_step(from: (Position, Position), at: (Position, Position), to: (Position, Position)) -> (Position, Position) {
    let stop = (Position::vertex(at.0.index + 1).min(to.0), Position::vertex(at.1.index + 1).min(to.1));
    if stop == to {
        return to;
    }
    let span = |p: Position, q: Position| (q.index - p.index) as f64 + (q.fraction - p.fraction);
    let time = |from, stop, to| if stop == to { f64::INFINITY } else { span(from, stop) / span(from, to) };
    let place = |from: Position, at: Position, stop, to, time: f64| {
        let fraction = from.fraction + time * span(from, to) - (at.index - from.index) as f64;
        Position::new(at.index, fraction).clamp(at, stop)
    };
    let (time_a, time_b) = (time(from.0, stop.0, to.0), time(from.1, stop.1, to.1));
    if time_a <= time_b {
        (stop.0, place(from.1, at.1, stop.1, to.1, time_a))
    } else {
        (place(from.0, at.0, stop.0, to.0, time_b), stop.1)
    }
}
