//! The point of a stretch of one curve that is nearest to a given point.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{Ball, norm, project};

use super::bank::{Bank, Foot};

/// The point of a curve that is nearest to a given one.
#[derive(Clone, Copy)]
pub(crate) struct Touch {
    pub foot: Foot,
    pub distance: f64,
    /// Whether the given point is on the polygon's side of the curve there.
    pub is_inside: bool,
    /// Whether a nearer point was passed over because a cap hides it.
    pub hides_nearer: bool,
}

impl Bank<'_> {
    /// The point of the given edges that is nearest to `x` and not hidden, if one is within `limit`.
    pub fn nearest(&self, x: Coord, edges: Range<usize>, limit: f64) -> Option<Touch> {
        let ball = Ball { centre: x, radius: limit + 2.0 * self.rounding };
        let (position, way) = self.project(x, self.boxes.nearest(self.curve.points(), edges.clone(), ball)?);
        let distance = norm(way);
        if self.faces(position, x) && !self.is_hidden(x, distance, position) {
            return Some(Touch { foot: self.foot(position, way), distance, is_inside: true, hides_nearer: false });
        }
        self.nearest_in_sight(x, edges, ball)
    }

    /// Like [`nearest`](Self::nearest), at any distance. If all the edges are hidden, their start is endlessly far.
    pub fn touch(&self, x: Coord, edges: Range<usize>) -> Touch {
        self.nearest(x, edges.clone(), f64::INFINITY).unwrap_or_else(|| Touch {
            foot: self.foot(Position::vertex(edges.start), Coord::zero()),
            distance: f64::INFINITY,
            is_inside: false,
            hides_nearer: true,
        })
    }

    /// The same search with a look at each candidate, for when the nearest of all is hidden or faces away.
    #[cold]
    fn nearest_in_sight(&self, x: Coord, edges: Range<usize>, ball: Ball) -> Option<Touch> {
        // Of the two sides of a sliver of land, which rounding cannot tell apart, the one that faces `x` wins.
        let rank = |touch: &Touch| touch.distance + if touch.is_inside { 0.0 } else { self.rounding };
        let (mut best, mut nearest_hidden) = (None::<Touch>, f64::INFINITY);
        self.boxes.search(self.curve.points(), edges, ball, |edge, _, ball| {
            let (mut position, mut way) = self.project(x, edge);
            if self.is_hidden(x, norm(way), position) {
                nearest_hidden = nearest_hidden.min(norm(way));
                let Some(corner) = self.corner_in_sight(edge, *ball) else { return };
                (position, way) = corner;
            }
            let (foot, is_inside) = (self.foot(position, way), self.faces(position, x));
            let touch = Touch { foot, distance: norm(way), is_inside, hides_nearer: false };
            if best.is_none_or(|best| rank(&touch) < rank(&best)) {
                (ball.radius, best) = (rank(&touch), Some(touch));
            }
        });
        best.map(|touch| Touch { hides_nearer: nearest_hidden < touch.distance, ..touch })
    }

    /// The position on an edge that is nearest to `x`, and the vector from there to `x`.
    #[inline]
    fn project(&self, x: Coord, edge: usize) -> (Position, Coord) {
        let foot = project(x, self.curve.points()[edge], self.curve.points()[edge + 1]);
        (Position::new(edge, foot.fraction), foot.way)
    }

    /// A cap can hide the nearest point of an edge, and leave one of its ends in sight. Gives that as `project` would.
    fn corner_in_sight(&self, edge: usize, Ball { centre: x, radius }: Ball) -> Option<(Position, Coord)> {
        let ways = (edge..edge + 2).map(|corner| (Position::vertex(corner), x - self.curve.points()[corner]));
        let in_sight = ways.filter(|&(corner, way)| norm(way) < radius && !self.is_hidden(x, norm(way), corner));
        in_sight.min_by(|p, q| norm(p.1).total_cmp(&norm(q.1)))
    }
}
