//! The walk whose leashes are square to the axis.
//!
//! The chord between the two [feet] of a disc is square to the axis, and meets both curves at equal angles. But feet
//! wait at each headland and jump over each bay, so their walk is [evened out](even), except at the [necks].

mod even;
mod feet;
mod necks;
#[cfg(test)]
mod tests;

use geodesic_poly::Leashes;

use crate::MedialAxis;

/// Feet within this part of the radius are at the same place.
const SAME: f64 = 1e-4;

/// A pair of feet.
#[derive(Clone, Copy)]
struct Rung {
    /// Their stations on `a` and `b`.
    at: [f64; 2],
    /// The station of their disc on the axis, and its radius.
    station: f64,
    radius: f64,
    /// Whether the walk must go through them as they are.
    is_pinned: bool,
}

impl MedialAxis {
    /// A walk along both curves whose leashes are square to this axis and turn gradually, as pairs of stations for
    /// [`Matching::through`](geodesic_poly::Matching::through). The axis must be as [`new`](Self::new) gave it.
    ///
    /// It goes exactly through necks, and straight across between parallel banks. Its time is linear.
    pub fn square_path(&self, leashes: &Leashes) -> Vec<[f64; 2]> {
        let mut walk = even::Walk::default();
        feet::between_pins(self, &self.banks(leashes.outline()), |rungs| walk.extend(rungs));
        walk.path
    }

    /// The diameter of the largest disc. Some leash of any matching passes through its centre, so the geodesic Fréchet
    /// distance is no less. The axis must be as [`new`](Self::new) gave it.
    pub fn widest_disc(&self) -> f64 {
        2.0 * self.nodes.iter().map(|node| node.radius).fold(0.0, f64::max)
    }
}
