//! Cutting a ring into two curves.

use geo_types::{Coord, LineString};

use super::{Origin, Outline};
use crate::plane::{Foot, foot, lerp, magnitude, norm, orient, rounding};
use crate::polygon::counter_clockwise;
use crate::{Error, ErrorKind, Position};

impl Outline {
    /// Cuts a ring at the points of it that are nearest to `start` and `end`. Curve `a` follows the ring's own order.
    ///
    /// A cut inside an edge becomes a vertex that is on the edge or, where no such coordinates exist, just outside the
    /// polygon; see [`Curve::is_cut`](crate::Curve::is_cut).
    ///
    /// # Errors
    /// If both cuts fall on the same point, a coordinate is not finite, or the ring has no area.
    pub fn cut(ring: &LineString, start: Coord, end: Coord) -> Result<Self, Error> {
        let (_, clockwise) = counter_clockwise(ring)?;
        let ring = &ring.0[..ring.0.len() - usize::from(ring.is_closed())];
        let mut ends = [(Position::default(), start), (Position::default(), end)];
        for (position, p) in &mut ends {
            Error::check_query(*p)?;
            *position = snap(ring, *p);
            *p = point_on_or_outside(ring, *position, *p, clockwise);
        }
        if ends[0].1 == ends[1].1 {
            return Err(Error::new(ErrorKind::SameEnds, ends[0].1));
        }
        let chain =
            |(from, p), (to, q)| [p].into_iter().chain(between(ring, from, to)).chain([q]).collect::<LineString>();
        let (a, mut b) = (chain(ends[0], ends[1]), chain(ends[1], ends[0]));
        b.0.reverse();
        let mut outline = Self { origin: Origin::Cut, ..Self::new(&a, &b)? };
        for curve in &mut outline.curves {
            curve.cut = ends.map(|(position, _)| !position.is_vertex());
        }
        Ok(outline)
    }
}

pub(super) fn edge(ring: &[Coord], index: usize) -> [Coord; 2] {
    [ring[index % ring.len()], ring[(index + 1) % ring.len()]]
}

/// The first position of a ring that is nearest to `p`; a vertex, if rounding cannot tell it from one. O(n).
pub(super) fn snap(ring: &[Coord], p: Coord) -> Position {
    let measure = |i| {
        let [from, to] = edge(ring, i);
        (foot(p - from, to - from), i)
    };
    let (Foot { fraction, .. }, i) = (1..ring.len())
        .map(measure)
        .fold(measure(0), |best, next| if next.0.distance < best.0.distance { next } else { best });
    let [from, to] = edge(ring, i);
    if fraction.min(1.0 - fraction) * norm(to - from) <= 4.0 * rounding(magnitude(&[from, to])) {
        Position::vertex((i + usize::from(fraction > 0.5)) % ring.len())
    } else {
        Position::new(i, fraction)
    }
}

/// The vertices strictly between two positions, going forward.
pub(super) fn between(ring: &[Coord], from: Position, to: Position) -> impl Iterator<Item = Coord> {
    let end = to.index() + usize::from(!to.is_vertex()) + if to <= from { ring.len() } else { 0 };
    (from.index() + 1..end).map(|i| ring[i % ring.len()])
}

/// Coordinates for a position that do not dent the polygon: `wanted` itself, if it is exactly on the edge.
fn point_on_or_outside(ring: &[Coord], position: Position, wanted: Coord, clockwise: bool) -> Coord {
    let [from, to] = edge(ring, position.index());
    if position.is_vertex() {
        return from;
    }
    if orient(from, to, wanted) == 0.0 {
        return wanted;
    }
    let inward = if clockwise { -1.0 } else { 1.0 };
    let outward = Coord { x: to.y - from.y, y: from.x - to.x } * (inward / norm(to - from));
    let rounded = lerp(from, to, position.fraction());
    let (mut p, mut step) = (rounded, rounding(magnitude(&[from, to])) / 32.0);
    while orient(from, to, p) * inward > 0.0 {
        p = rounded + outward * step;
        step *= 2.0;
    }
    p
}
