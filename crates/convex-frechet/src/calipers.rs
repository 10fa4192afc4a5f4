//! Rotating calipers: the places at which parallel tangents touch both curves.
//!
//! As the tangents turn counter-clockwise, one advances along the right curve and the other goes back along the left, so
//! every matching meets them somewhere. One tangent moves at a time, over one edge, and only that edge's point nearest
//! the other tangent's vertex is a candidate. Collinear and parallel edges may come in any order.

use geodesic_poly::Position;

use crate::arrow::{Arrow, Point};
use crate::ring::{CutCurve, Ring};

/// A leash between two parallel tangents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contact {
    right: u32,
    left: u32,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Vertices,
    /// From the left vertex squarely onto the edge after the right one.
    RightEdge,
    /// From the right vertex squarely onto the edge after the left one.
    LeftEdge,
}

/// A contact, and the longest leash known so far of the maximally-parallel matching through it.
pub(crate) struct Candidate {
    pub contact: Contact,
    pub squared_cost: f64,
}

/// The candidates in the order of the rotation, each charged with its own length. There is at least one.
pub(crate) fn candidates(ring: &Ring) -> Vec<Candidate> {
    let mut found: Vec<Candidate> = Vec::with_capacity(ring.len());
    let mut add = |contact: Contact| {
        if found.last().is_none_or(|last| last.contact != contact) {
            found.push(Candidate { contact, squared_cost: contact.squared_length(ring) });
        }
    };
    let (right_end, left_start) = (ring.right.len() - 1, ring.left_end + ring.left.len() - 1);

    // The near tangent starts on the edge before the right curve, and the far one opposite.
    let first = ring.edge(ring.len() - 1);
    let short_of_opposite = |edge: Arrow| match first.cross(edge) {
        0.0 => first.ascends() == edge.ascends(),
        turn => turn > 0.0,
    };
    let (mut near, mut far) = (0, (0..ring.len()).take_while(|&index| short_of_opposite(ring.edge(index))).count());
    let near_turns_first = |near, far: usize| ring.edge(near).cross(ring.edge(far % ring.len())) <= 0.0;
    while far < ring.left_end {
        if near_turns_first(near, far) { near += 1 } else { far += 1 }
    }

    add(Contact::new(near, left_start - far, Kind::Vertices));
    loop {
        let left = left_start - far;
        match near_turns_first(near, far) {
            true if near < right_end => {
                add(match nearest_part(ring.edge(near), &ring.right, near, ring.left.at(left)) {
                    Some(end) => Contact::new(near + end, left, Kind::Vertices),
                    None => Contact::new(near, left, Kind::RightEdge),
                });
                near += 1;
            }
            false if left > 0 => {
                add(match nearest_part(ring.left_edge(left - 1), &ring.left, left - 1, ring.right.at(near)) {
                    Some(end) => Contact::new(near, left - 1 + end, Kind::Vertices),
                    None => Contact::new(near, left - 1, Kind::LeftEdge),
                });
                far += 1;
            }
            _ => return found,
        }
    }
}

/// Which end of an edge is nearest to `p`; `None` if a point between them is.
#[inline]
fn nearest_part(direction: Arrow, curve: &CutCurve, edge: usize, p: Point) -> Option<usize> {
    if direction.dot(Arrow::new(curve.at(edge), p)) <= 0.0 {
        Some(0)
    } else {
        (direction.dot(Arrow::new(curve.at(edge + 1), p)) >= 0.0).then_some(1)
    }
}

impl Contact {
    /// A curve has fewer than 2³² vertices.
    fn new(right: usize, left: usize, kind: Kind) -> Self {
        Self { right: right as u32, left: left as u32, kind }
    }

    /// The leash's exact direction, from the left curve to the right.
    #[inline]
    pub fn direction(self, ring: &Ring) -> Arrow {
        match self.edge(ring) {
            None => self.chord(ring),
            Some(edge) => edge.turned_left().reversed(),
        }
    }

    #[inline]
    pub fn squared_length(self, ring: &Ring) -> f64 {
        match self.edge(ring) {
            None => self.chord(ring).squared_length(),
            Some(edge) => (edge.cross(self.chord(ring)) / edge.squared_length().sqrt()).powi(2),
        }
    }

    /// The vertices at or before, and at or after, the leash's end on the right or the left curve.
    #[inline]
    pub fn vertices_around(self, on_right: bool) -> [usize; 2] {
        let (index, inside) = if on_right { (self.right, Kind::RightEdge) } else { (self.left, Kind::LeftEdge) };
        [index as usize, index as usize + usize::from(self.kind == inside)]
    }

    /// The leash's ends on the right and the left curve.
    pub fn places(self, ring: &Ring) -> (Position, Position) {
        let (right, left) = (self.right as usize, self.left as usize);
        let foot = |curve: &CutCurve, index: usize, p: Point, edge: Arrow| {
            let along = |to: Point| edge.dot(Arrow::new(curve.at(index), to));
            Position::new(index, along(p) / along(curve.at(index + 1)))
        };
        match (self.kind, self.edge(ring)) {
            (Kind::RightEdge, Some(edge)) => {
                (foot(&ring.right, right, ring.left.at(left), edge), Position::vertex(left))
            }
            (_, Some(edge)) => (Position::vertex(right), foot(&ring.left, left, ring.right.at(right), edge)),
            (_, None) => (Position::vertex(right), Position::vertex(left)),
        }
    }

    #[inline]
    fn chord(self, ring: &Ring) -> Arrow {
        Arrow::new(ring.left.at(self.left as usize), ring.right.at(self.right as usize))
    }

    /// The edge that the leash stands squarely on, directed along its curve.
    #[inline]
    fn edge(self, ring: &Ring) -> Option<Arrow> {
        match self.kind {
            Kind::Vertices => None,
            Kind::RightEdge => Some(ring.edge(self.right as usize)),
            Kind::LeftEdge => Some(ring.left_edge(self.left as usize)),
        }
    }
}
