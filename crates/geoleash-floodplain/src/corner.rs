//! Where the first wing of a bank ends. The floodplain may go on there, or end with a cap, to which no wing should lead.

use std::cmp::max_by;

use geo_types::{Coord, Line};
use geodesic_poly::plane::{Segment, distance, dot, left, lerp, meeting, norm, unit};
use rstar::RTree;

use crate::meeting::{index_of, nearest};
use crate::ruler::Ruler;

/// Two directions are opposite if their cosine is below this, which is that of 120°.
const OPPOSITE: f64 = -0.5;
/// A corner must gain this share of its distance, or an edge that only follows the river round a bend could pass for a cap.
const CORNER_GAIN: f64 = 0.2;

/// The direction from the other side of the valley to that of a bank, near the bank's start. `edges` are those two sides,
/// and `hand` is 1 if the bank's own is on its left, or else −1.
///
/// The river cannot tell it well, since it meanders. A point of it is between the valley's walls, and clear of a cap, if its
/// nearest points of the two sides are opposite. The first such point counts most, and none a valley's width on. But what
/// the river runs toward, and not along, is no wall.
pub(crate) fn abeam(bank: &Ruler, hand: f64, edges: [&RTree<Segment>; 2], step: f64) -> Coord {
    let (mut across, mut onward, mut first) = (Coord::zero(), Coord::zero(), None);
    for p in (1..=(bank.length() / step) as usize).map(|k| bank.at(k as f64 * step)) {
        let [own, other] = edges.map(|edge| nearest(edge, p));
        if dot(unit(own - p), unit(other - p)) < OPPOSITE {
            let &mut (first, width) = first.get_or_insert((p, distance(own, other)));
            if distance(p, first) >= width {
                break;
            }
            across = across + (own - other) * (1.0 - distance(p, first) / width);
        }
        onward = max_by(onward, p - bank.points[0], |&u, &v| norm(u).total_cmp(&norm(v)));
    }
    let square = left(onward) * hand;
    unit(if dot(across, square) > dot(across, onward).abs() { across } else { square })
}

/// The station of the corner on an `edge`: the point within 45° of `abeam` from the bank's start, on the nearest stretch of
/// the edge there, that is furthest from the bank, less its distance up or down the valley.
pub(crate) fn corner(edge: &Ruler, bank: &Ruler, abeam: Coord) -> f64 {
    let (start, bank, down) = (bank.points[0], index_of([&bank.points]), left(abeam));
    let mut places = vec![(0.0, edge.points[0] - start)];
    for (&[p, q], &[s, t]) in edge.points.array_windows().zip(edge.stations.array_windows()) {
        let share = dot(start - p, down) / dot(q - p, down);
        places.extend((0.0..1.0).contains(&share).then(|| (s + (t - s) * share, lerp(p, q, share) - start)));
        places.push((t, q - start));
    }
    let is_aside = |&(_, way): &(f64, Coord)| dot(way, abeam) <= dot(way, down).abs();
    let gap = |run: &[(f64, Coord)]| run.iter().map(|&(_, way)| norm(way)).fold(f64::INFINITY, f64::min);
    let by_gap = |p: &&[(f64, Coord)], q: &&[(f64, Coord)]| gap(p).total_cmp(&gap(q));
    let run = places.split(is_aside).filter(|run| !run.is_empty()).min_by(by_gap);
    let score = |&(station, way): &(f64, Coord)| {
        (distance(start + way, nearest(&bank, start + way)) - dot(way, down).abs() - CORNER_GAIN * norm(way), station)
    };
    let run = run.or_else(|| places.chunks(1).min_by(by_gap)).unwrap_or_default();
    run.iter().map(score).max_by(|p, q| p.0.total_cmp(&q.0)).map_or(0.0, |(_, station)| station)
}

/// The station at which the edge lies straight behind the end of a `way`, if it is within `reach` of that.
pub(crate) fn behind(edge: &Ruler, way: Line, reach: f64) -> Option<f64> {
    let ray = (way.start != way.end && reach > 0.0).then(|| [way.end, way.end + unit(way.delta()) * reach])?;
    let meetings = edge.points.array_windows().zip(&edge.stations).filter_map(|(&ends, station)| {
        meeting(ray, ends).map(|(at, _)| (distance(way.end, at), station + distance(ends[0], at)))
    });
    meetings.min_by(|p, q| p.0.total_cmp(&q.0)).map(|(_, station)| station)
}
