//! Necks: straight leashes that no small move of their ends shortens.
//!
//! They are the narrowest sections, and all the sections between parallel banks, so the path must go through them exactly.

use std::ops::Range;

use geo_types::Coord;
use geodesic_poly::plane::{dot, norm, project};
use geodesic_poly::{Position, Side};

use super::node::{Gauge, Measured, Node, map};
use super::refine::CLEARANCE;
use super::relax::straighten;
use crate::Step;

/// A neck may be this many radians off square, so that banks which are parallel but for noise still have necks.
const SQUARE: f64 = 1e-3;

/// How often a search for a neck goes from one curve to the other. It starts near one, so few are enough.
const ROUNDS: usize = 4;

/// The path with a pin at each neck that lies within a span of one of its shortest leashes.
pub(super) fn pin(gauge: &Gauge, path: &[Measured]) -> Vec<Node> {
    let last = path.len() - 1;
    let found = map(path.len(), |k| {
        let (before, here, after) = (&path[k.saturating_sub(1)], &path[k], &path[last.min(k + 1)]);
        if here.length == 0.0 || here.length > (1.0 + SQUARE * SQUARE) * before.length.min(after.length) {
            return Vec::new();
        }
        necks_near(gauge, &here.node, before.node.span_to(&here.node).max(here.node.span_to(&after.node)))
    });
    let mut necks: Vec<Node> = found.into_iter().flatten().collect();
    necks.sort_by(|p, q| p.travelled().total_cmp(&q.travelled()));

    let (mut nodes, mut next) = (Vec::with_capacity(path.len() + necks.len()), 1);
    for ends in in_order(path, necks).windows(2) {
        nodes.push(ends[0]);
        let is_needed = !is_straight(gauge, &ends[0], &ends[1]);
        while next < last && path[next].node.travelled() < ends[1].travelled() {
            let node = path[next].node;
            let span = path[next - 1].node.span_to(&node).min(node.span_to(&path[next + 1].node));
            if is_needed && ends[0].span_to(&node).min(node.span_to(&ends[1])) > CLEARANCE * span {
                nodes.push(node);
            }
            next += 1;
        }
    }
    nodes.push(path[last].node);
    straighten(&mut nodes);
    nodes
}

/// The pins of the path, and between them those of the sorted necks that are in order with them.
fn in_order(path: &[Measured], necks: Vec<Node>) -> Vec<Node> {
    let (mut pins, mut necks) = (vec![path[0].node], necks.into_iter().peekable());
    for pin in path[1..].iter().map(|stop| stop.node).filter(|node| node.pinned) {
        while let Some(neck) = necks.next_if(|neck| neck.travelled() <= pin.travelled()) {
            if pins[pins.len() - 1].precedes(&neck) && neck.precedes(&pin) {
                pins.push(neck);
            }
        }
        pins.push(pin);
    }
    pins
}

/// Whether two pins are square across straight, parallel banks, so that the best way between them is straight.
fn is_straight(gauge: &Gauge, from: &Node, to: &Node) -> bool {
    let (arcs, from, to) = (from.moves_to(to), gauge.points(gauge.step(from)), gauge.points(gauge.step(to)));
    let (across, along) = (from.1 - from.0, to.0 - from.0);
    dot(across, along).abs() <= SQUARE * norm(across) * arcs.0
        && norm(to.1 - to.0 - across) <= SQUARE * arcs.0.min(norm(across))
        && Side::BOTH
            .iter()
            .all(|&side| norm(to[side] - from[side]) >= arcs[side] - SQUARE * SQUARE * norm(across).min(arcs[side]))
}

/// The necks that are found from a node, within `reach` along each curve.
fn necks_near(gauge: &Gauge, node: &Node, reach: f64) -> Vec<Node> {
    let edges = Side::each(|side| {
        let curve = gauge.curves[side];
        let edge = |station| curve.position_at(station).index().min(curve.edges() - 1);
        edge(node.at[side] - reach)..edge(node.at[side] + reach) + 1
    });
    let start = gauge.points(gauge.step(node));
    // Going from each curve to the nearest point of the other ends on two edges that are each other's nearest.
    let cells = Side::each(|first| {
        let (mut side, mut point, mut cell) = (first, start[first], (usize::MAX, usize::MAX));
        for _ in 0..ROUNDS {
            side = side.other();
            let (edge, position) = nearest(gauge, side, edges[side].clone(), point);
            if std::mem::replace(&mut cell[side], edge) == edge {
                break;
            }
            point = gauge.curves[side].point_at(position);
        }
        cell
    });
    let mut steps: Vec<Step> = Vec::new();
    for cell in [cells.0].into_iter().chain((cells.0 != cells.1).then_some(cells.1)) {
        // The nearest points of two edges include a vertex.
        for (side, end) in [(Side::A, 0), (Side::A, 1), (Side::B, 0), (Side::B, 1)] {
            let (vertex, edge) = (cell[side] + end, cell[side.other()]);
            let foot = nearest(gauge, side.other(), edge..edge + 1, gauge.curves[side].points()[vertex]).1;
            let step = side.order(Position::vertex(vertex), foot);
            if !steps.contains(&step) && is_neck(gauge, step) {
                steps.push(step);
            }
        }
    }
    steps.into_iter().map(|step| Node { bent: false, ..gauge.pin(step) }).collect()
}

/// The edge and the place on it that are nearest to a point, in a straight line.
fn nearest(gauge: &Gauge, side: Side, edges: Range<usize>, point: Coord) -> (usize, Position) {
    let points = gauge.curves[side].points();
    let mut best = (f64::INFINITY, edges.start, 0.0);
    for edge in edges {
        let foot = project(point, points[edge], points[edge + 1]);
        if dot(foot.way, foot.way) < best.0 {
            best = (dot(foot.way, foot.way), edge, foot.fraction);
        }
    }
    (best.1, Position::new(best.1, best.2))
}

/// Whether a leash is straight, and both curves lead away from it on either side.
fn is_neck(gauge: &Gauge, step: Step) -> bool {
    let ends = gauge.points(step);
    let straight = norm(ends.0 - ends.1);
    let leads_away = |side: Side| {
        let (points, at, across) = (gauge.curves[side].points(), step[side], ends[side.other()] - ends[side]);
        let neighbours = [at.index().wrapping_sub(usize::from(at.is_vertex())), at.index() + 1];
        let mut ways = neighbours.into_iter().filter_map(|vertex| Some(*points.get(vertex)? - ends[side]));
        ways.all(|way| dot(way, across) <= SQUARE * norm(way) * straight)
    };
    leads_away(Side::A) && leads_away(Side::B) && !gauge.measure(step, straight).1
}
