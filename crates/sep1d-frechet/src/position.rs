//! Places inside edges, and their insertion as vertices.

/// A place on a curve: a vertex index plus a fraction of the next edge, kept apart so that neither is rounded.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Position {
    index: usize,
    fraction: f64,
}

impl Position {
    /// The place `fraction` of the way along edge `index`. The fraction is clamped to [0, 1], and NaN counts as 0.
    pub fn new(index: usize, fraction: f64) -> Self {
        match fraction {
            1.0.. => Self::vertex(index.saturating_add(1)),
            _ if fraction > 0.0 => Self { index, fraction },
            _ => Self::vertex(index),
        }
    }

    /// The place of a vertex.
    pub const fn vertex(index: usize) -> Self {
        Self { index, fraction: 0.0 }
    }

    /// The last vertex that is not after this place.
    pub const fn index(self) -> usize {
        self.index
    }

    /// The rest of the way, in [0, 1).
    pub const fn fraction(self) -> f64 {
        self.fraction
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.index as f64 + self.fraction
    }

    fn value_on(self, curve: &[f64]) -> f64 {
        let from = curve[self.index];
        let to = curve.get(self.index + 1).copied().unwrap_or(from);
        // Rounding must not make a new extremum.
        (from + self.fraction * (to - from)).clamp(from.min(to), from.max(to))
    }
}

impl From<usize> for Position {
    fn from(index: usize) -> Self {
        Self::vertex(index)
    }
}

/// A curve with extra vertices.
pub(crate) struct Subdivision {
    /// Where each vertex lies on the original curve.
    pub places: Vec<Position>,
    pub values: Vec<f64>,
}

impl Subdivision {
    /// Gives `curve` a vertex at each of `places`, which must lie on it.
    pub fn new(curve: &[f64], places: impl Iterator<Item = Position>) -> Self {
        let inside = places.filter(|place| place.fraction > 0.0);
        let mut places: Vec<Position> = (0..curve.len()).map(Position::vertex).chain(inside).collect();
        // Fractions are not negative, so their bits order them.
        places.sort_by_key(|place| (place.index, place.fraction.to_bits()));
        places.dedup();
        Self { values: places.iter().map(|place| place.value_on(curve)).collect(), places }
    }

    pub fn vertex_at(&self, place: Position) -> usize {
        self.places.partition_point(|&earlier| earlier < place)
    }
}
