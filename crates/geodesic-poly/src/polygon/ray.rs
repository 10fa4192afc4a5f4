//! Following a ray through the triangles.

use geo_types::Coord;

use super::Polygon;
use crate::plane::side_of_ray;
use crate::{Error, ErrorKind, Position};

impl Polygon {
    /// Where the ray from `origin` in `direction` first leaves the polygon. It goes on past a vertex that it only
    /// grazes, and along an edge.
    ///
    /// The edge is found exactly, in O(1) for each triangle that the ray touches.
    ///
    /// # Errors
    /// If `origin` is outside, or `direction` is zero or not finite.
    pub fn shoot(&self, origin: Coord, direction: Coord) -> Result<Position, Error> {
        Error::check_query(direction)?;
        if direction == Coord::zero() {
            return Err(Error::new(ErrorKind::BadQuery, None));
        }
        let side = |v: u32| side_of_ray(origin, direction, self.at(v));
        let leads_out =
            |(left, right): (u32, u32)| side(left) >= 0.0 && side(right) <= 0.0 && side(left) != side(right);
        let mut t = self.locate(origin)?;
        let Some(mut corner) = self.triangulation.corners(t).into_iter().find(|&c| leads_out(self.side_facing(t, c)))
        else {
            // Rounding left the origin just outside, and the ray passes the triangle by.
            return self.snap(origin);
        };
        loop {
            let (left, right) = self.side_facing(t, corner);
            let (left_side, right_side) = (side(left), side(right));
            if left_side == 0.0 || right_side == 0.0 {
                corner = if left_side == 0.0 { left } else { right };
                match self.fan(corner).find(|&t| leads_out(self.side_facing(t, corner))) {
                    Some(next) => t = next,
                    None => return Ok(Position::vertex(corner as usize)),
                }
            } else if self.next(right) == left {
                return Ok(self.position(right as usize, right_side / (right_side - left_side)));
            } else {
                t = self.triangulation.across(t, corner);
                corner = if side(self.triangulation.third(t, left, right)) > 0.0 { left } else { right };
            }
        }
    }

    /// The triangles at a vertex, counter-clockwise.
    fn fan(&self, v: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(self.triangulation.on_edge(v)), move |&t| {
            let (left, right) = self.side_facing(t, v);
            (self.next(left) != v).then(|| self.triangulation.across(t, right))
        })
    }
}
