//! Two nested closed curves, cut open along a slit from one to the other.

use geo_types::{Coord, Line, LineString};
use geoleash::Pair;
use geoleash::poly::plane::magnitude;

use crate::planar::{are_nested, crossing_of, distance, foot, index, line_of, ring_edges};

/// How far the slit is opened, in units in the last place. The wider gaps are for corners so sharp that rounding closes
/// the narrower ones.
const GAPS: [f64; 3] = [8.0, 256.0, 16_384.0];

/// Two closed curves that run the same way round, each starting and ending at the slit.
pub(super) struct Slit([Vec<Coord>; 2]);

impl Slit {
    /// Where the curves are closest. It fails with a cause and a place unless one lies strictly inside the other.
    pub fn closest(a: &[Coord], b: &[Coord]) -> Result<Self, (&'static str, Coord)> {
        let rings = [a, b];
        let trees = rings.map(|ring| index(ring_edges(ring)));
        // The closest points include a vertex, on one curve or the other.
        let mut best = (f64::INFINITY, [(0, a[0]), (0, b[0])]);
        for side in 0..2 {
            for (i, &p) in rings[side][..rings[side].len() - 1].iter().enumerate() {
                let edge = trees[1 - side]
                    .nearest_neighbor(p.into())
                    .ok_or(("a closed curve is only a point", rings[1 - side][0]))?;
                let q = foot(p, line_of(edge)).0;
                if distance(p, q) < best.0 {
                    best.0 = distance(p, q);
                    (best.1[side], best.1[1 - side]) = ((i, p), (edge.data, q));
                }
            }
        }
        let (width, [on_a, on_b]) = best;
        if width == 0.0 {
            return Err(("the two closed curves touch", on_a.1));
        }
        if !are_nested(a, b) {
            return Err(match crossing_of(a, b) {
                Some(place) => ("the two closed curves cross", place),
                None => ("both curves are closed, but neither lies inside the other; they come closest", on_a.1),
            });
        }
        Ok(Self([starting_at(a, on_a), starting_at(b, on_b)]))
    }

    /// Between the points of the curves that are nearest to these two.
    pub fn between(a: &[Coord], b: &[Coord], [p, q]: [Coord; 2]) -> Self {
        Self([(a, p), (b, q)].map(|(ring, point)| {
            let feet = ring.windows(2).map(|edge| foot(point, Line::new(edge[0], edge[1])).0).enumerate();
            let nearest = feet.min_by(|f, g| distance(point, f.1).total_cmp(&distance(point, g.1)));
            starting_at(ring, nearest.expect("a closed curve has edges"))
        }))
    }

    pub fn ends(&self) -> [Coord; 2] {
        [self.0[0][0], self.0[1][0]]
    }

    /// The pair, and its four ends, each with the end of the slit that it stands for.
    ///
    /// A simple polygon cannot touch itself, so the slit is opened by a few units in the last place: as little as
    /// rounding allows. Both sides step back equally far, which keeps the two caps apart at a corner of any shape.
    pub fn open(&self) -> Result<(Pair, Vec<(Coord, Coord)>), geoleash::Error> {
        let size = magnitude(&self.0[0]).max(magnitude(&self.0[1]));
        let open_by = |ulps: f64| {
            let [a, b] = self.0.each_ref().map(|ring| opened(ring, ulps * f64::EPSILON * size));
            let ends = |line: &LineString, end: Coord| [(line.0[0], end), (line.0[line.0.len() - 1], end)];
            let stand_ins = [ends(&a, self.0[0][0]), ends(&b, self.0[1][0])].concat();
            Pair::new(&a, &b).map(|pair| (pair, stand_ins))
        };
        let [least, wider @ ..] = GAPS;
        wider.into_iter().fold(open_by(least), |cut, ulps| cut.or_else(|_| open_by(ulps)))
    }
}

/// The closed ring, from a point on one of its edges round to that point.
fn starting_at(ring: &[Coord], (edge, point): (usize, Coord)) -> Vec<Coord> {
    let open = &ring[..ring.len() - 1];
    let mut points = vec![point];
    points.extend(open[edge + 1..].iter().chain(&open[..=edge]));
    points.push(point);
    points
}

/// The closed ring without its parts within `gap` of its start.
fn opened(ring: &[Coord], gap: f64) -> LineString {
    let is_clear = |p: &Coord| distance(*p, ring[0]) > 2.0 * gap;
    let (Some(first), Some(last)) = (ring.iter().position(is_clear), ring.iter().rposition(is_clear)) else {
        return ring.iter().copied().collect();
    };
    let toward = |p: Coord| ring[0] + Line::new(ring[0], p).delta() * (gap / distance(ring[0], p));
    [toward(ring[first])].into_iter().chain(ring[first..=last].iter().copied()).chain([toward(ring[last])]).collect()
}
