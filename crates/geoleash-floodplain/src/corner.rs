//! Where the first wing of a bank ends. The floodplain may go on there, or end with a cap, to which no wing should lead.

use geo_types::{Coord, Line};
use geodesic_poly::plane::{Segment, distance, dot, left, lerp, meeting, norm, unit};
use rstar::RTree;

use crate::meeting::{index_of, met, nearest};
use crate::ruler::Ruler;

/// The points that stand for half the stretch of a bank whose direction is taken,
const SAMPLES: u32 = 32;
/// and the rounds in which the width and the direction are found from each other.
const ROUNDS: usize = 4;
/// A corner is at most this many times as far from the bank's start as from the bank, and loses what it is further. Else an
/// edge that only follows the river round a bend could pass for a cap.
const BESIDE: f64 = 2.5;
/// How much more a round corner's nearness counts than its direction. Over 1, no far point can win.
const NEARNESS: f64 = 2.0;

/// The direction across the valley at a `station` of a bank, toward its left. `edges` are those of both sides, and
/// no two of their points are more than `far` apart.
///
/// Each round takes the river's direction `over` so many of the widths that the last one found. They start from the whole river
/// and come down, since from below they could settle in one limb of a meander.
pub(crate) fn abeam(bank: &Ruler, station: f64, edges: &[RTree<Segment>; 2], far: f64, over: f64) -> Coord {
    let (mut reach, mut abeam) = (far, Coord::zero());
    for _ in 0..ROUNDS {
        let [from, to] = [-1.0, 1.0].map(|way| furthest(bank, station, way, reach));
        let point = |k: u32| bank.at(from + (to - from) * (f64::from(k) + 0.5) / f64::from(2 * SAMPLES));
        // From the middle of the first half to that of the second, so that it matters little where in a meander it starts.
        abeam = left(unit((0..SAMPLES).fold(Coord::zero(), |sum, k| sum + point(k + SAMPLES) - point(k))));
        let to_edge = |p: Coord, way: Coord| {
            edges.iter().flat_map(|it| met(it, [p, p + way])).map(|(_, place)| distance(p, place)).fold(far, f64::min)
        };
        let along = |k: u32| station + reach.min(bank.length()) * (f64::from(k) / f64::from(SAMPLES) - 0.5);
        let near = (0..SAMPLES).map(|k| bank.at(along(k).clamp(0.0, bank.length())));
        let mut widths = Vec::from_iter(near.map(|p| to_edge(p, abeam * far) + to_edge(p, -abeam * far)));
        // A cap shortens some of them, and a side valley lengthens a few.
        widths.sort_by(f64::total_cmp);
        reach = over * widths[widths.len() * 3 / 4];
    }
    abeam
}

/// The station at which a bank first is `reach` from another one, going one `way`, or else at which it is furthest.
fn furthest(bank: &Ruler, from: f64, way: f64, reach: f64) -> f64 {
    let (step, mut best) = (bank.step(reach.min(bank.length()) / f64::from(SAMPLES)), (0.0, from));
    for station in (1..).map(|k| (from + way * step * f64::from(k)).clamp(0.0, bank.length())) {
        let gap = distance(bank.at(from), bank.at(station));
        best = if gap > best.0 { (gap, station) } else { best };
        if gap > reach || station == 0.0 || station == bank.length() {
            break;
        }
    }
    best.1
}

/// The station of the corner on an `edge`: the point within 45° of `abeam` from the bank's start, on the nearest stretch of
/// the edge there, that is furthest out, less its distance up or down the valley.
pub(crate) fn corner(edge: &Ruler, bank: &Ruler, abeam: Coord) -> f64 {
    let (start, bank, down) = (bank.points[0], index_of([&bank.points]), left(abeam));
    let places = places(edge, start, abeam);
    let is_aside = |&(_, way): &(f64, Coord)| dot(way, abeam) <= dot(way, down).abs();
    let gap = |run: &[(f64, Coord)]| run.iter().map(|&(_, way)| norm(way)).fold(f64::INFINITY, f64::min);
    let by_gap = |p: &&[(f64, Coord)], q: &&[(f64, Coord)]| gap(p).total_cmp(&gap(q));
    let run = places.split(is_aside).filter(|run| !run.is_empty()).min_by(by_gap);
    let score = |&(station, way): &(f64, Coord)| {
        let excess = (norm(way) - BESIDE * distance(start + way, nearest(&bank, start + way))).max(0.0);
        (dot(way, abeam) - dot(way, down).abs() - 2.0 * excess, station)
    };
    let run = run.or_else(|| places.chunks(1).min_by(by_gap)).unwrap_or_default();
    run.iter().map(score).max_by(|p, q| p.0.total_cmp(&q.0)).map_or(0.0, |(_, station)| station)
}

/// The same on the edge of an extension, which is round there: of its nearest points to the `start`, the one most abeam.
pub(crate) fn round_corner(edge: &Ruler, start: Coord, abeam: Coord) -> f64 {
    let cost = |&(_, way): &(f64, Coord)| NEARNESS * norm(way) - dot(way, abeam);
    places(edge, start, abeam)
        .into_iter()
        .min_by(|p, q| cost(p).total_cmp(&cost(q)))
        .map_or(0.0, |(station, _)| station)
}

/// The vertices of an edge and its points that are just abeam of `start`, each as its station and the way there.
fn places(edge: &Ruler, start: Coord, abeam: Coord) -> Vec<(f64, Coord)> {
    let down = left(abeam);
    let mut places = vec![(0.0, edge.points[0] - start)];
    for (&[p, q], &[s, t]) in edge.points.array_windows().zip(edge.stations.array_windows()) {
        let share = dot(start - p, down) / dot(q - p, down);
        places.extend((0.0..1.0).contains(&share).then(|| (s + (t - s) * share, lerp(p, q, share) - start)));
        places.push((t, q - start));
    }
    places
}

/// The station at which the edge lies straight behind the end of a `way`, if it is within `reach` of that.
pub(crate) fn behind(edge: &Ruler, way: Line, reach: f64) -> Option<f64> {
    let ray = (way.start != way.end && reach > 0.0).then(|| [way.end, way.end + unit(way.delta()) * reach])?;
    let meetings = edge.points.array_windows().zip(&edge.stations).filter_map(|(&ends, station)| {
        meeting(ray, ends).map(|(at, _)| (distance(way.end, at), station + distance(ends[0], at)))
    });
    meetings.min_by(|p, q| p.0.total_cmp(&q.0)).map(|(_, station)| station)
}
