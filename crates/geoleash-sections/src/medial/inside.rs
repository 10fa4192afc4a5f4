//! Whether a point is in the shape, from the boxes that the axis has anyway.

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{Ball, Boxes, lerp, magnitude, orient, project};

use super::bank::Bank;

/// No polygon has a larger coordinate, and squares of one that large are still finite.
const LARGEST: f64 = 1e101;

/// The point itself if it is in the polygon, or else the nearest point of the boundary if that is within `reach`.
pub(crate) fn into_polygon(banks: &[Bank<'_>; 2], x: Coord, reach: f64) -> Option<Coord> {
    if x.x.is_nan() || x.y.is_nan() || magnitude(&[x]) > LARGEST {
        return None;
    }
    let caps = || banks[0].caps.corners.into_iter().flatten();
    if caps().fold(is_odd(&banks[0], x) != is_odd(&banks[1], x), |is_odd, cap| is_odd != crosses_ray(cap, x)) {
        return Some(x);
    }
    let mut nearest = None::<(f64, Coord)>;
    let mut offer = |distance: f64, point: Coord| {
        if distance <= nearest.map_or(reach, |nearest| nearest.0) {
            nearest = Some((distance, if distance == 0.0 { x } else { point }));
        }
    };
    for [p, q] in caps() {
        let foot = project(x, p, q);
        offer(foot.distance, lerp(p, q, foot.fraction));
    }
    for Bank { curve, boxes, .. } in banks {
        boxes.search(curve.points(), 0..curve.edges(), Ball { centre: x, radius: reach }, |edge, _, _| {
            let foot = project(x, curve.points()[edge], curve.points()[edge + 1]);
            offer(foot.distance, curve.point_at(Position::new(edge, foot.fraction)));
        });
    }
    nearest.map(|nearest| nearest.1)
}

/// Whether a curve crosses the ray from `x` toward +x an odd number of times.
///
/// A stretch whose box does not hold `x` crosses as often as its chord does, but for an even number.
fn is_odd(bank: &Bank<'_>, x: Coord) -> bool {
    let (points, mut is_odd) = (bank.curve.points(), false);
    let mut open = vec![(0, bank.curve.edges())];
    while let Some((first, last)) = open.pop() {
        if last == first + 1 || bank.boxes.clearance(x, first, last) > 0.0 {
            is_odd ^= crosses_ray([points[first], points[last]], x);
        } else {
            let middle = Boxes::middle(first, last);
            open.extend([(first, middle), (middle, last)]);
        }
    }
    is_odd
}

fn crosses_ray([p, q]: [Coord; 2], x: Coord) -> bool {
    (p.y > x.y) != (q.y > x.y) && (orient(p, q, x) > 0.0) == (q.y > p.y)
}
