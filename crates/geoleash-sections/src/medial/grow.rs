//! Growing a disc from one foot until it touches a curve a second time.
//!
//! The disc of radius r has its centre at s + r·n, for the foot s with the normal n. These discs are nested, so each
//! vertex and each edge is first touched at one radius:
//!
//! - a vertex v at r = |v − s|² / (2 n·(v − s));
//! - the line of an edge with the normal m, over which s has the height h, at r = h / (1 − m·n) = 2h / |m − n|². The
//!   second form keeps its digits when the normals are nearly the same.
//!
//! The search starts with the largest disc allowed, and shrinks it at each edge that still enters it.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{Ball, dot};

use super::bank::{Bank, Foot};

/// The first disc is larger than its limit by this part, so that one which touches exactly at the limit is found.
const MARGIN: f64 = 1e-9;

/// The foot from which a disc grows.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    point: Coord,
    /// What rounding took from the point. Between edges that are nearly in line, the radius depends on it.
    rest: Coord,
    normal: Coord,
}

impl Seed {
    #[inline(always)]
    fn ball(&self, radius: f64) -> Ball {
        Ball { centre: self.point + self.normal * radius, radius }
    }
}

impl Bank<'_> {
    /// A foot on this curve, ready to grow a disc from.
    #[inline]
    pub(super) fn seed(&self, &Foot { position, point, normal }: &Foot) -> Seed {
        let (points, index) = (self.curve.points(), position.index());
        let rest = match position.fraction() {
            0.0 => Coord::zero(),
            fraction @ ..0.5 => (points[index] - point) + (points[index + 1] - points[index]) * fraction,
            fraction => (points[index + 1] - point) + (points[index] - points[index + 1]) * (1.0 - fraction),
        };
        Seed { point, rest, normal }
    }

    /// The radius, up to `limit`, at which a disc from either curve first touches the given edges, and its foot there.
    pub(super) fn grow(&self, seed: &Seed, edges: Range<usize>, limit: f64) -> Option<(f64, Foot)> {
        let is_in_sight = |radius: f64, position: Position| {
            let centre = seed.ball(radius).centre;
            (!position.is_vertex() || radius <= self.rounding || self.faces(position, centre))
                && !self.is_hidden(centre, radius, position)
        };
        // Nearly every first hit is in sight, so only a second search looks at each one.
        let first = self.first_hit(seed, edges.clone(), limit, |_, _| true)?;
        let (radius, position) =
            if is_in_sight(first.0, first.1) { first } else { self.first_hit(seed, edges, limit, is_in_sight)? };
        Some((radius, self.foot(position, (seed.point - self.curve.point_at(position)) + seed.normal * radius)))
    }

    /// The least radius at which the disc touches a position that `counts`, and that position.
    #[inline(always)]
    fn first_hit(
        &self,
        seed: &Seed,
        edges: Range<usize>,
        limit: f64,
        counts: impl Fn(f64, Position) -> bool,
    ) -> Option<(f64, Position)> {
        let (points, mut best) = (self.curve.points(), None);
        self.boxes.search(points, edges, seed.ball(limit * (1.0 + MARGIN) + 2.0 * self.rounding), |edge, _, ball| {
            let mut shrink = |radius: f64, position: Position| {
                let is_hit = radius < ball.radius && counts(radius, position);
                if is_hit {
                    (*ball, best) = (seed.ball(radius), Some((radius, position)));
                }
                is_hit
            };
            let offsets = [(seed.point - points[edge]) + seed.rest, (seed.point - points[edge + 1]) + seed.rest];
            if self.inside_edge(seed, edge, offsets).is_some_and(|(radius, position)| shrink(radius, position)) {
                return;
            }
            for (vertex, way) in [(edge, -offsets[0]), (edge + 1, -offsets[1])] {
                let radius = 0.5 * dot(way, way) / dot(way, seed.normal);
                if radius > 0.0 {
                    shrink(radius, Position::vertex(vertex));
                }
            }
        });
        best
    }

    /// Where the disc touches the line of an edge, if that is inside the edge. `offsets` lead from its ends to the seed.
    #[inline(always)]
    fn inside_edge(&self, seed: &Seed, edge: usize, [from_start, from_end]: [Coord; 2]) -> Option<(f64, Position)> {
        let (along, normal) = (self.curve.points()[edge + 1] - self.curve.points()[edge], self.normal(edge));
        // From the nearer end, so that a seed just beside the edge keeps its digits.
        let height = dot(normal, if dot(from_start + from_end, along) < 0.0 { from_start } else { from_end });
        let turn = normal - seed.normal;
        let radius = 2.0 * height.max(0.0) / dot(turn, turn);
        let ahead = dot(from_start + seed.normal * radius, along);
        (height > -self.rounding && 0.0 < ahead && ahead < dot(along, along))
            .then(|| (radius, Position::new(edge, ahead / dot(along, along))))
    }
}
