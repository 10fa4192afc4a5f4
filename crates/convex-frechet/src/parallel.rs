//! The maximally-parallel matching through a contact.

use std::cmp::Ordering;

use geodesic_poly::{Matching, Position};

use crate::arrow::{Arrow, Point};
use crate::calipers::Contact;
use crate::ring::{CutCurve, Ring};

/// Slides the contact's leash to both ends of the polygon, keeping its direction while both curves last.
pub(crate) fn matching(ring: &Ring, contact: Contact) -> Matching {
    let (right, left) = contact.places(ring);
    let direction = contact.direction(ring);
    let walkers = |forward| [(&ring.right, right), (&ring.left, left)].map(|(curve, at)| Walker { curve, at, forward });
    let mut pairs = Vec::with_capacity(ring.len() + 1);
    slide(walkers(false), direction.reversed(), &mut pairs);
    pairs.reverse();
    pairs.push((right, left));
    slide(walkers(true), direction, &mut pairs);
    Matching::new(pairs.into_iter().map(|(right, left)| ring.right_side.order(right, left)))
}

/// Moves the leash to the left of `direction`, and records a pair at every vertex.
fn slide([mut right, mut left]: [Walker; 2], direction: Arrow, pairs: &mut Vec<(Position, Position)>) {
    loop {
        match (right.next_vertex(), left.next_vertex()) {
            (None, None) => return,
            (Some(r), None) => right.at = Position::vertex(r),
            (None, Some(l)) => left.at = Position::vertex(l),
            (Some(r), Some(l)) => {
                let (p, q) = (right.curve.at(r), left.curve.at(l));
                let left_is_further = direction.cross(Arrow::new(p, q)).partial_cmp(&0.0);
                match left_is_further {
                    Some(Ordering::Greater) => {
                        right.at = Position::vertex(r);
                        left.draw_level(l, p, direction);
                    }
                    Some(Ordering::Less) => {
                        left.at = Position::vertex(l);
                        right.draw_level(r, q, direction);
                    }
                    _ => (right.at, left.at) = (Position::vertex(r), Position::vertex(l)),
                }
            }
        }
        pairs.push((right.at, left.at));
    }
}

struct Walker<'a> {
    curve: &'a CutCurve<'a>,
    at: Position,
    forward: bool,
}

impl Walker<'_> {
    #[inline]
    fn next_vertex(&self) -> Option<usize> {
        let index = self.at.index();
        if self.forward {
            (index + 1 < self.curve.len()).then_some(index + 1)
        } else {
            index.checked_sub(usize::from(self.at.is_vertex()))
        }
    }

    /// Moves towards vertex `next`, as far as the line through `p` in `direction`.
    #[inline]
    fn draw_level(&mut self, next: usize, p: Point, direction: Arrow) {
        let edge = next - usize::from(self.forward);
        let height = |to: Point| direction.precise_cross(Arrow::new(self.curve.at(edge), to));
        let rise = height(self.curve.at(edge + 1));
        // Next to a cut an edge may be level or lead back, and then there is nothing to catch up.
        if self.forward && rise > 0.0 {
            self.at = self.at.max(Position::new(edge, height(p) / rise));
        } else if !self.forward && rise < 0.0 {
            self.at = self.at.min(Position::new(edge, height(p) / rise));
        }
    }
}
