//! The fans of a maximally-parallel matching: where one curve waits at an end while the other catches up.

use geodesic_poly::Position;

use crate::arrow::{Arrow, Point};
use crate::calipers::{Candidate, Contact};
use crate::ring::{CutCurve, Ring};

/// The leashes from an end of one curve, the apex, to the part of the other that lies beyond it.
///
/// Which part that is depends on the direction of the parallel leashes. It has at least the other curve's end.
pub(crate) struct Fan<'a> {
    ring: &'a Ring<'a>,
    /// The curve that moves.
    curve: &'a CutCurve<'a>,
    is_right: bool,
    at_end: bool,
    apex: Point,
    apex_index: usize,
}

impl<'a> Fan<'a> {
    pub fn all(ring: &'a Ring) -> [Self; 4] {
        [(true, false), (false, false), (true, true), (false, true)].map(|(is_right, at_end)| {
            let (curve, other) = if is_right { (&ring.right, &ring.left) } else { (&ring.left, &ring.right) };
            let apex_index = if at_end { other.len() - 1 } else { 0 };
            Self { ring, curve, is_right, at_end, apex: other.at(apex_index), apex_index }
        })
    }

    /// Raises each candidate's cost to this fan's longest leash. The candidates are in the order of the rotation.
    pub fn charge(&self, candidates: &mut [Candidate], longest: &mut Vec<f64>) {
        // The fan is only ever shrunk, from its far side. Seen from a cut, near vertices may be out of order.
        let mut depth = self.curve.len() - 1;
        longest.clear();
        let charge = |candidate: &mut Candidate| {
            depth = self.shrink(depth, candidate.contact);
            if longest.is_empty() {
                longest.extend((0..=depth).scan(0.0, |most: &mut f64, depth| {
                    *most = most.max(self.leash(depth).squared_length());
                    Some(*most)
                }));
            }
            candidate.squared_cost = candidate.squared_cost.max(longest[depth]);
        };
        if self.is_right == self.at_end {
            candidates.iter_mut().for_each(charge);
        } else {
            candidates.iter_mut().rev().for_each(charge);
        }
    }

    /// The squared length of the longest leash, and its ends on the right and the left curve.
    pub fn longest_leash(&self, contact: Contact) -> (f64, (Position, Position)) {
        let leashes = (0..=self.shrink(self.curve.len() - 1, contact)).map(|d| (self.leash(d).squared_length(), d));
        let (squared, depth) = leashes.fold((0.0, 0), |most, leash| if leash.0 > most.0 { leash } else { most });
        let (moving, apex) = (Position::vertex(self.vertex(depth)), Position::vertex(self.apex_index));
        (squared, if self.is_right { (moving, apex) } else { (apex, moving) })
    }

    /// The greatest depth, up to `depth`, of a vertex beyond the apex's parallel to `contact`; or 0.
    #[inline]
    fn shrink(&self, depth: usize, contact: Contact) -> usize {
        // Next to a cut, a vertex past the contact could seem to be beyond the apex.
        let depth = depth.min(self.vertex(contact.vertices_around(self.is_right)[usize::from(self.at_end)]));
        let direction = contact.direction(self.ring);
        let outward = if self.at_end { direction } else { direction.reversed() };
        (1..depth + 1).rev().find(|&depth| outward.cross(self.leash(depth)) > 0.0).unwrap_or(0)
    }

    /// The index of the vertex `depth` edges in from this fan's end, and the other way round.
    #[inline]
    fn vertex(&self, depth: usize) -> usize {
        if self.at_end { self.curve.len() - 1 - depth } else { depth }
    }

    #[inline]
    fn leash(&self, depth: usize) -> Arrow {
        Arrow::new(self.apex, self.curve.at(self.vertex(depth)))
    }
}
