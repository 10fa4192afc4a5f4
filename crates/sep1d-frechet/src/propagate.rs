//! The entry to the propagation.

use crate::forest::{Forests, NONE};
use crate::position::Subdivision;
use crate::{Error, FreeSpace, Position, Reach};

impl FreeSpace<'_> {
    /// Finds the `ends` that a monotone free path reaches from one of the `starts`.
    ///
    /// Both are pairs of vertex indices on `r` and `b`, in any order. A pair that is not free reaches nothing and is not
    /// reached. This takes O(n + m + F log(n + m)) time for [F forest edges](crate#cost).
    ///
    /// # Errors
    /// If an index is not a vertex, or the problem outgrows 32-bit indices.
    pub fn propagate(&self, starts: &[(usize, usize)], ends: &[(usize, usize)]) -> Result<Reach, Error> {
        self.check_pairs(starts)?;
        self.check_pairs(ends)?;
        if [self.r.len(), self.b.len(), starts.len(), ends.len()].iter().any(|&len| len >= NONE as usize) {
            return Err(Error::TooLarge);
        }
        let (red, blue) = (Forests::forward(self, starts)?, Forests::backward(self, ends)?);
        Ok(Reach::new(red, blue, [self.r.len(), self.b.len()], ends.len()))
    }

    /// Like [`propagate`](Self::propagate), for starts and ends that may lie inside edges.
    ///
    /// They become vertices, with values interpolated linearly, at the cost of a sort. If the curves are not linear
    /// between their vertices, insert the true values yourself and call `propagate`.
    ///
    /// # Errors
    /// If a place is beyond its curve's last vertex, or the problem outgrows 32-bit indices.
    pub fn propagate_inside_edges(
        &self,
        starts: &[(Position, Position)],
        ends: &[(Position, Position)],
    ) -> Result<Reach<Position>, Error> {
        self.check_pairs(starts)?;
        self.check_pairs(ends)?;
        let r = Subdivision::new(self.r, starts.iter().chain(ends).map(|pair| pair.0));
        let b = Subdivision::new(self.b, starts.iter().chain(ends).map(|pair| pair.1));
        let vertices = |pairs: &[(Position, Position)]| -> Vec<_> {
            pairs.iter().map(|&(x, y)| (r.vertex_at(x), b.vertex_at(y))).collect()
        };
        let subdivided = FreeSpace { r: &r.values, b: &b.values, ..*self };
        Ok(subdivided.propagate(&vertices(starts), &vertices(ends))?.at_places([r.places, b.places]))
    }

    fn check_pairs<P: Copy + Into<Position>>(&self, pairs: &[(P, P)]) -> Result<(), Error> {
        let check = |curve, place: Position, last| {
            if place > Position::vertex(last) { Err(Error::OffCurve { curve, place, last }) } else { Ok(()) }
        };
        for &(x, y) in pairs {
            check('r', x.into(), self.r.len() - 1)?;
            check('b', y.into(), self.b.len() - 1)?;
        }
        Ok(())
    }
}
