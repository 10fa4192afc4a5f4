//! The shortest leashes of narrow places and between parallel banks, which sections keep exactly.

use geo_types::Coord;
use geodesic_poly::Position;
use geodesic_poly::plane::{Ball, cross, dot, foot, higher, norm, project};

use super::Rung;
use super::feet::Feet;
use crate::medial::{Bank, MedialAxis, Node};
use crate::tie::exceeds;
use crate::walk::both;

/// Between two nodes, the axis and its discs differ from a straight line by less than this factor of the radius. It is
/// twice the tolerance, since both curves can be off.
const UNSEEN: f64 = 1.02;

/// Banks count as parallel if they keep their distance for this many radii.
const PARALLEL: f64 = 0.5;

/// A leash is square to an edge to within this angle, in radians, which the noise of coordinates does not reach.
const SQUARE: f64 = 1e-3;

/// Rough banks can hide a neck between two discs that both grow. It is sought only if no disc within so many radii is
/// clearly smaller, which keeps the least width exact and spares most of the search.
const HIDDEN: f64 = 16.0;

/// So many edges take as long to scan as to search.
const MANY_EDGES: usize = 32;

/// The edges on each side of the point straight across among which the end of a neck is sought.
const NEARBY: usize = 4;

/// Fills `pins` with the shortest leashes between the feet of node `next` and the one before, from last to first.
///
/// There are none unless the banks are parallel there, or no disc within one radius along the axis is smaller.
pub(super) fn necks(
    axis: &MedialAxis,
    banks: &[Bank<'_>; 2],
    next: usize,
    [first, last]: [&Feet; 2],
    pins: &mut Vec<Rung>,
) {
    let (p, q) = (&axis.nodes[next - 1], &axis.nodes[next]);
    let (small, large, span) = (p.radius.min(q.radius), p.radius.max(q.radius), q.station - p.station);
    let may_be_parallel = span >= PARALLEL * small && large <= UNSEEN * small && are_parallel(banks, first, last);
    let narrowing = |node: &Node, feet: &Feet| {
        cross(feet.points[0] - node.centre, feet.points[1] - node.centre) * banks[0].inward / node.radius / node.radius
    };
    let reach = if narrowing(p, first) > -SQUARE && narrowing(q, last) < SQUARE { 0.5 } else { HIDDEN };
    // The axis was split until no curve came much nearer to it than the feet do.
    let way = q.centre - p.centre;
    let nearest = first.points.iter().chain(&last.points).map(|&x| foot(x - p.centre, way).way);
    let least = nearest.fold(small * small, |least, way| least.min(dot(way, way))).sqrt();
    let middle = if p.radius <= q.radius { p.station } else { q.station };
    if small == 0.0 || (!may_be_parallel && has_smaller(axis, next, middle, reach * small, least / UNSEEN)) {
        return;
    }
    let (first, last) = (first.at, last.at);
    let mut radius = small;
    for side in 0..2 {
        let (own, other) = (&banks[side], &banks[1 - side]);
        let edges = other.edges(first[1 - side], last[1 - side]);
        // A shortest leash has a vertex at one end, unless the banks are parallel.
        let vertices = first[side].index() + usize::from(!first[side].is_vertex())..last[side].index() + 1;
        let feet = [first[side], last[side]].into_iter().filter(|_| may_be_parallel);
        for from in vertices.map(Position::vertex).chain(feet) {
            let (point, turn) = (own.curve.point_at(from), turn(own, from));
            if turn > 2.0 * SQUARE {
                continue;
            }
            let beside = foot(point - p.centre, way);
            // The middle of a neck is on the axis.
            if dot(beside.way, beside.way) > (UNSEEN * radius).powi(2) {
                continue;
            }
            let (points, mut edges) = (other.curve.points(), edges.clone());
            let ball = |centre: Coord| Ball { centre, radius: 2.0 * UNSEEN * radius };
            if turn > -SQUARE && edges.len() > MANY_EDGES {
                // A neck is square to a smooth bank, so it ends near the point straight across. The search from there
                // is quick even between two arcs, where all else is about as near.
                let across = point + own.normal(from.index().min(own.curve.edges() - 1)) * (2.0 * radius);
                let Some(near) = other.boxes.nearest(points, edges.clone(), ball(across)) else { continue };
                edges = edges.start.max(near.saturating_sub(NEARBY))..edges.end.min(near + NEARBY + 1);
            }
            let Some(edge) = other.boxes.nearest(points, edges, ball(point)) else { continue };
            let to = Position::new(edge, project(point, points[edge], points[edge + 1]).fraction);
            let to = to.min(last[1 - side]).max(first[1 - side]);
            let across = other.curve.point_at(to) - point;
            let half = 0.5 * norm(across);
            if !exceeds(half, radius) && is_square(own, from, across) && is_square(other, to, -across) {
                let at = both(|k| banks[k].curve.station(if k == side { from } else { to }));
                let station = p.station + span * foot(point + across * 0.5 - p.centre, way).fraction;
                pins.push(Rung { at, station, radius: half, is_pinned: true });
                radius = radius.min(half);
            }
        }
    }
    pins.retain(|pin| !exceeds(pin.radius, radius));
    pins.sort_unstable_by(|p, q| (q.at[0] + q.at[1]).total_cmp(&(p.at[0] + p.at[1])));
    let (Some(to), Some(from)) = (pins.first(), pins.last()) else { return };
    let is_parallel = may_be_parallel && to.station - from.station >= PARALLEL * radius;
    if !is_parallel && has_smaller(axis, next, from.station.midpoint(to.station), radius, radius) {
        pins.clear();
    }
}

/// How a bank turns toward the water at a position, as a tangent that is infinite from a right angle on. No neck ends in
/// such a corner.
fn turn(bank: &Bank<'_>, at: Position) -> f64 {
    match bank.curve.points().get(at.index().wrapping_sub(1)..at.index() + 2) {
        _ if !at.is_vertex() => 0.0,
        Some(&[p, q, r]) => cross(q - p, r - q) * bank.inward / higher(dot(q - p, r - q), 0.0),
        _ => f64::NEG_INFINITY,
    }
}

/// Whether the edges halfway between two pairs of feet are parallel.
fn are_parallel(banks: &[Bank<'_>; 2], first: &Feet, last: &Feet) -> bool {
    let [a, b] = both(|side| {
        let (bank, middle) = (&banks[side], first.rung.at[side].midpoint(last.rung.at[side]));
        bank.normal(bank.curve.edge_at(middle, bank.edges(first.at[side], last.at[side])))
    });
    cross(a, b).abs() <= SQUARE
}

/// Whether a leash that leaves a position this way is in the water there, and gets no shorter as that end slides along its curve.
fn is_square(bank: &Bank<'_>, at: Position, way: Coord) -> bool {
    let (points, index) = (bank.curve.points(), at.index());
    let shortens = |from: usize, to: usize| {
        let along = points.get(to).map_or(Coord::zero(), |&to| to - points[from]);
        dot(along, way) > SQUARE * norm(along) * norm(way)
    };
    bank.faces(at, bank.curve.point_at(at) + way)
        && !shortens(index, index + 1)
        && !if at.is_vertex() { shortens(index, index.wrapping_sub(1)) } else { shortens(index + 1, index) }
}

/// Whether a disc within `reach` of a station on the edge that leads to node `next` is smaller than `radius`.
fn has_smaller(axis: &MedialAxis, next: usize, station: f64, reach: f64, radius: f64) -> bool {
    let (before, after) = axis.nodes.split_at(next);
    has_smaller_among(before.iter().rev(), station, reach, radius)
        || has_smaller_among(after.iter(), station, reach, radius)
}

fn has_smaller_among<'a>(nodes: impl Iterator<Item = &'a Node>, station: f64, reach: f64, radius: f64) -> bool {
    let mut last = None::<(f64, f64)>;
    for node in nodes {
        let gap = (node.station - station).abs();
        if gap > reach {
            let part = |before: f64| (reach - before) / (gap - before);
            return last.is_some_and(|(before, from)| exceeds(radius, from + (node.radius - from) * part(before)));
        } else if exceeds(radius, node.radius) {
            return true;
        }
        last = Some((gap, node.radius));
    }
    false
}
