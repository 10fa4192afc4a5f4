//! Placing two curves on the boundary of a bigger polygon.

use geo_types::{Coord, LineString};

use super::cut::{between, edge, snap};
use super::{Origin, Outline, check_curves};
use crate::plane::{Foot, foot, magnitude, norm, rounding};
use crate::polygon::counter_clockwise;
use crate::{Curve, Error, ErrorKind, Part, Position, Side};

/// The part of a counter-clockwise ring that a curve covers. `to` counts on past the ring's end.
struct Stretch {
    from: Position,
    to: Position,
    forward: bool,
    /// How far the curve and this part stray from each other.
    gap: f64,
}

impl Outline {
    /// Two curves on the boundary of a bigger polygon, one clockwise and one counter-clockwise, that do not overlap.
    ///
    /// A curve may be off the boundary by `tolerance`, or by rounding, and then takes its place. Its ends may lie inside
    /// edges.
    ///
    /// # Errors
    /// If a curve does not follow the boundary, the curves overlap or go the same way round, or as [`new`](Self::new).
    pub fn within(ring: &LineString, a: &LineString, b: &LineString, tolerance: f64) -> Result<Self, Error> {
        let (ring, _) = counter_clockwise(ring)?;
        let curves = check_curves(a, b)?.map(|curve| curve.into_curve(0));
        let noise = 4.0 * rounding(magnitude(&ring));
        // A curve that is on the boundary is placed without the tolerance, which would hide features smaller than it.
        let place = |side: Side| {
            let curve = &curves[side as usize];
            place(&ring, curve, side, noise).or_else(|_| place(&ring, curve, side, noise.max(tolerance)))
        };
        let stretches = (place(Side::A)?, place(Side::B)?);
        if stretches.0.forward == stretches.1.forward {
            return Err(Error::new(ErrorKind::OppositeDirections, None));
        }
        let side = if stretches.0.forward { Side::A } else { Side::B };
        let (right, left) = side.order(stretches.0, stretches.1);
        let (right_points, left_points) = side.order(curves[0].points(), curves[1].points());

        // The ring after one stretch and before the next. An end that is off it stands in for vertices next to it.
        let rest = |first: &Stretch, second: &Stretch, ends: [Coord; 2]| {
            if ends[0] == ends[1] {
                return Ok(Vec::new());
            }
            let laps = if second.from < first.from { ring.len() } else { 0 };
            if Position::new(second.from.index() + laps, second.from.fraction()) <= first.to {
                return Err(Error::new(
                    ErrorKind::Touching { parts: (Part::Curve(Side::A), Part::Curve(Side::B)) },
                    ends[1],
                ));
            }
            let from = Position::new(first.to.index() % ring.len(), first.to.fraction());
            let mut rest: Vec<Coord> =
                between(&ring, from, second.from).skip_while(|&p| norm(p - ends[0]) <= 2.0 * first.gap).collect();
            while rest.pop_if(|p| norm(*p - ends[1]) <= 2.0 * second.gap).is_some() {}
            Ok(rest)
        };
        let after = rest(&right, &left, [right_points[right_points.len() - 1], left_points[left_points.len() - 1]])?;
        let before = rest(&left, &right, [left_points[0], right_points[0]])?;
        Ok(Self::assemble(curves, side, [&after, &before], Origin::Within))
    }
}

fn place(ring: &[Coord], curve: &Curve, side: Side, tolerance: f64) -> Result<Stretch, Error> {
    let points = curve.points();
    let backward: Vec<Coord> = points.iter().rev().copied().collect();
    let tries = [(true, points), (false, &backward)].into_iter().filter_map(|(forward, points)| {
        follow(ring, points, tolerance).ok().map(|stretch| Stretch { forward, ..stretch })
    });
    // A curve fits both ways if it is about as short as the tolerance, or runs along a needle as thin.
    let misfit = |stretch: &Stretch| (stretch.to <= stretch.from, stretch.gap.to_bits());
    tries.min_by_key(misfit).ok_or_else(|| {
        let mirror: Vec<Coord> = ring.iter().rev().copied().collect();
        let reached = |ring| follow(ring, points, tolerance).err().unwrap_or(curve.edges());
        let vertex = reached(ring).max(reached(&mirror));
        Error::new(
            ErrorKind::NotOnBoundary { side, index: curve.to_input(Position::vertex(vertex))[0].index() },
            points[vertex],
        )
    })
}

/// Walks forward along the ring beside a curve. Gives the part that it covers, or the first vertex not reached.
fn follow(ring: &[Coord], points: &[Coord], tolerance: f64) -> Result<Stretch, usize> {
    let measure = |index: usize, p: Coord| {
        let [from, to] = edge(ring, index);
        let Foot { distance: gap, fraction, .. } = foot(p - from, to - from);
        (gap, fraction, norm(to - from))
    };
    let start = ring.iter().position(|&p| p == points[0]).map_or_else(|| snap(ring, points[0]), Position::vertex);
    let mut widest = measure(start.index(), points[0]).0;
    if widest > tolerance {
        return Err(0);
    }
    let (mut index, mut fraction) = (start.index(), start.fraction());
    for (k, pair) in points.windows(2).enumerate() {
        let (p, q) = (pair[0], pair[1]);
        loop {
            let (gap, ahead, length) = measure(index, q);
            let fits = gap <= tolerance && (fraction - ahead) * length <= tolerance;
            if fits && measure(index + 1, q).0 >= gap {
                (fraction, widest) = (fraction.max(ahead), widest.max(gap));
                break;
            }
            (index, fraction) = (index + 1, 0.0);
            let passed = foot(ring[index % ring.len()] - p, q - p).distance;
            if index > start.index() + ring.len() || (!fits && passed > tolerance) {
                return Err(k + 1);
            }
            widest = widest.max(passed.min(tolerance));
        }
    }
    Ok(Stretch { from: start, to: Position::new(index, fraction), forward: true, gap: widest })
}
