//! Where two lines meet.
//!
//! Whether two edges cross is decided exactly. Their crossing has to be rounded, though, and a vertex that is closer to
//! the other line than that rounding could end up on either side of it. Such a vertex is therefore a contact itself,
//! and stands for any crossing of its edges with the edge that it is on. What lies between two such contacts is a
//! sliver. All other crossings are far enough from every vertex for their stations to be in the true order.

use geo_types::Coord;
use geodesic_poly::plane::{dot, higher, lerp, lower, norm, orient, project};

use super::{Line, Link};
use crate::error::{Error, MAX_CROSSINGS};

/// A vertex that two lines share is found from each of the two edges at it, on each line.
const FINDS: usize = 4;

/// How many more crossings and touches may be found.
pub(crate) struct Budget {
    crossings: usize,
    touches: usize,
}

impl Budget {
    /// Lines may share all of their `vertices`, so those come on top of the limit.
    pub fn new(vertices: usize) -> Self {
        Self { crossings: MAX_CROSSINGS, touches: FINDS * (MAX_CROSSINGS + vertices) }
    }
}

/// The places where two lines cross or are within `slack` of each other, in order along the first.
pub(crate) fn contacts(lines: [&Line; 2], slack: f64, budget: &mut Budget) -> Result<Vec<Link>, Error> {
    meetings(lines, false, slack, budget)
}

/// The pairs of stations at which a line meets itself.
pub(super) fn knots(line: &Line, budget: &mut Budget) -> Result<Vec<[f64; 2]>, Error> {
    Ok(meetings([line; 2], true, line.slack, budget)?.iter().map(|link| link.at).collect())
}

fn meetings(lines: [&Line; 2], itself: bool, slack: f64, budget: &mut Budget) -> Result<Vec<Link>, Error> {
    let mut found = Vec::new();
    lines[0].strips.close_edges((!itself).then_some(&lines[1].strips), 2.0 * slack, |i, j| {
        let edges = [i, j];
        let ends = [0, 1].map(|side| [0, 1].map(|end| lines[side].points[edges[side] + end]));
        if (itself && j == i + 1 && goes_on(ends, slack)) || apart(ends, slack) {
            return Ok(());
        }
        let mut keep = |link: Link, left: &mut usize| {
            let link = Link { at: [0, 1].map(|side| lines[side].wrap(link.at[side])), ..link };
            if !(itself && (link.at[0] - link.at[1]).abs() <= FINDS as f64 * slack) {
                *left = left.checked_sub(1).ok_or(Error::TooManyCrossings { place: link.points[0] })?;
                found.push(link);
            }
            Ok(())
        };
        let mut touch = false;
        for (side, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (vertex, other) = (edges[side] + end, 1 - side);
            if let Some(link) = touching(lines[side], vertex, lines[other], edges[other], slack) {
                touch = true;
                // The next edge finds its own first vertex.
                if end == 0 || vertex == lines[side].edges() {
                    let link = link.seen_from(side);
                    keep(Link { points: [link.points[0]; 2], ..link }, &mut budget.touches)?;
                }
            }
        }
        match crossing(ends) {
            Some(fraction) if !touch => {
                let point = lerp(ends[0][0], ends[0][1], fraction);
                let across = project(point, ends[1][0], ends[1][1]).fraction;
                let at = [lines[0].station_on(i, fraction), lines[1].station_on(j, across)];
                keep(Link { at, points: [point; 2] }, &mut budget.crossings)
            }
            _ => Ok(()),
        }
    })?;
    found.sort_unstable_by(|a, b| a.at[0].total_cmp(&b.at[0]).then(a.at[1].total_cmp(&b.at[1])));
    found.dedup_by_key(|link| link.at);
    Ok(found)
}

/// Whether an edge and the next have no more in common than their vertex, since the line does not turn back there.
fn goes_on([[p, q], [_, r]]: [[Coord; 2]; 2], slack: f64) -> bool {
    let shorter = dot(q - p, q - p).min(dot(r - q, r - q));
    dot(q - p, r - q) >= 0.0 && shorter > 4.0 * slack * slack
}

/// Whether the boxes of two edges are more than `slack` apart.
fn apart([[p, q], [r, s]]: [[Coord; 2]; 2], slack: f64) -> bool {
    let gap = |p: f64, q: f64, r: f64, s: f64| higher(lower(p, q) - higher(r, s), lower(r, s) - higher(p, q));
    gap(p.x, q.x, r.x, s.x) > slack || gap(p.y, q.y, r.y, s.y) > slack
}

/// The link from a vertex to an edge of the `other` line that it lies on, or to an end of that edge which it is at.
fn touching(line: &Line, vertex: usize, other: &Line, edge: usize, slack: f64) -> Option<Link> {
    let (point, station) = (line.points[vertex], line.stations[vertex]);
    let foot = project(point, other.points[edge], other.points[edge + 1]);
    (foot.distance <= slack).then(|| {
        let end = edge + usize::from(foot.fraction > 0.5);
        if norm(other.points[end] - point) <= 2.0 * slack {
            Link { at: [station, other.stations[end]], points: [point, other.points[end]] }
        } else {
            Link { at: [station, other.station_on(edge, foot.fraction)], points: [point; 2] }
        }
    })
}

/// The fraction of the first edge at which the two pass through each other.
fn crossing([[p, q], [r, s]]: [[Coord; 2]; 2]) -> Option<f64> {
    let opposite = |u: f64, v: f64| (u < 0.0 && v > 0.0) || (u > 0.0 && v < 0.0);
    let (before, after) = (orient(r, s, p), orient(r, s, q));
    (opposite(before, after) && opposite(orient(p, q, r), orient(p, q, s))).then(|| before / (before - after))
}

#[cfg(test)]
mod tests {
    use geodesic_poly::plane::{meeting, norm};

    use super::{Budget, Coord, Line, contacts, project};

    /// A random walk, for every other seed on a grid, where it shares vertices and stretches with another.
    fn walk(rng: &mut fastrand::Rng, seed: u64) -> Line {
        let offset = if seed.is_multiple_of(3) { 4e6 } else { 0.0 };
        let mut step = || if seed.is_multiple_of(2) { f64::from(rng.i8(-2..=2)) } else { 4.0 * rng.f64() - 2.0 };
        let next = |&p: &Coord| Some(p + Coord { x: step(), y: step() });
        Line::new(std::iter::successors(Some(Coord { x: offset, y: offset }), next).take(60).collect()).unwrap()
    }

    #[test]
    fn a_line_meets_itself_where_a_copy_of_it_does() {
        let mut knots = 0;
        for seed in 0..400 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let drift = f64::from(rng.u8(..4));
            let drifted =
                (0..).zip(walk(&mut rng, seed).points).map(|(k, p)| p + Coord { x: drift * f64::from(k), y: 0.0 });
            let line = Line::new(drifted.collect()).unwrap();
            let found = super::knots(&line, &mut Budget::new(0)).unwrap();
            let links = contacts([&line; 2], line.slack, &mut Budget::new(0)).unwrap();
            for [s, t] in links.into_iter().map(|link| link.at).filter(|at| (at[0] - at[1]).abs() > 1e-5) {
                let is_it = |&[u, v]: &[f64; 2]| (u.min(v) - s.min(t)).abs().max((u.max(v) - s.max(t)).abs()) < 1e-6;
                assert!(found.iter().any(is_it), "seed {seed} at {s} and {t}");
                knots += 1;
            }
        }
        assert!(knots > 1000, "{knots}");
    }

    #[test]
    fn the_tree_finds_what_all_pairs_of_edges_give() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (a, b) = (walk(&mut rng, seed), walk(&mut rng, seed));
            let found = contacts([&a, &b], a.slack, &mut Budget::new(0)).unwrap();
            for link in &found {
                assert!(
                    norm(a.point_at(link.at[0]) - link.points[0]).max(norm(b.point_at(link.at[1]) - link.points[0]))
                        < 1e-6
                );
            }
            for (i, s) in a.points.windows(2).enumerate() {
                for (j, t) in b.points.windows(2).enumerate() {
                    let Some((p, _)) = meeting([s[0], s[1]], [t[0], t[1]]) else { continue };
                    let at = [a.wrap(a.stations[i] + norm(p - s[0])), b.wrap(b.stations[j] + norm(p - t[0]))];
                    let is_it = |link: &super::Link| (0..2).all(|k| (link.at[k] - at[k]).abs() < 1e-6);
                    assert!(found.iter().any(is_it), "seed {seed}, edges {i} and {j}");
                }
                let plain = b.points.windows(2).map(|t| project(s[0], t[0], t[1]).distance).fold(f64::MAX, f64::min);
                assert!((b.nearest(s[0], f64::INFINITY).unwrap().distance - plain).abs() <= a.slack, "seed {seed}");
            }
        }
    }
}
