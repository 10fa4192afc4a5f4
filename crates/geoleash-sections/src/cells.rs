//! The water between neighbouring sections.

use std::collections::HashMap;

use geo_types::{Coord, LineString, MultiPolygon, Polygon};
use geodesic_poly::plane::{area, key, length, magnitude, norm, project, rounding};
use geodesic_poly::{Curve, Leashes, Position, Side};
use rayon::prelude::*;

use crate::Section;
use crate::walk::Step;

/// Cells that one thread takes at a time.
const BATCH: usize = 256;

/// The end of a section is at a vertex if it is within this many roundings of it.
const ROUNDINGS: f64 = 16.0;

/// The water between two neighbouring sections.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// The place of its first section among those that were given.
    pub index: usize,
    /// The station of that section.
    pub station: f64,
    /// Its area.
    pub area: f64,
    /// Counter-clockwise polygons that touch at most in points. Mostly there is one. There are more where the two
    /// sections bend round the same headland, and none if they are the same.
    pub shape: MultiPolygon,
}

/// The cells between sections of these leashes, in the matching's order. They tile the water from the first to the last.
///
/// # Panics
/// It may, if the sections are of another shape.
pub fn cells(leashes: &Leashes, sections: &[Section]) -> Vec<Cell> {
    let mut order: Vec<usize> = (0..sections.len()).collect();
    order.sort_by_key(|&index| sections[index].step);
    let cell = |pair: &[usize]| {
        let [from, to] = [pair[0], pair[1]].map(|index| {
            let (a, b) = sections[index].step;
            (snapped(leashes.curve(Side::A), a), snapped(leashes.curve(Side::B), b))
        });
        let loops = loops(boundary(leashes, from, to));
        let (areas, parts): (Vec<f64>, _) =
            loops.into_iter().filter_map(|ring| Some((true_area(&ring)?, Polygon::new(ring, Vec::new())))).unzip();
        let area = areas.iter().fold(0.0, |sum, area| sum + area);
        Cell { index: pair[0], station: sections[pair[0]].station, area, shape: MultiPolygon(parts) }
    };
    order.par_windows(2).with_min_len(BATCH).map(cell).collect()
}

/// A position, or the vertex that is within rounding of it. A ring with both points could cross itself between them.
fn snapped(curve: &Curve, position: Position) -> Position {
    let vertex = position.index() + usize::from(position.fraction() > 0.5);
    let edge = &curve.points()[position.index()..=curve.edges().min(position.index() + 1)];
    let is_blurred = norm(curve.point_at(position) - curve.points()[vertex]) <= ROUNDINGS * rounding(magnitude(edge));
    if is_blurred { Position::vertex(vertex) } else { position }
}

/// The closed walk, counter-clockwise, along one leash, a curve, the next leash and the other curve.
fn boundary(leashes: &Leashes, from: Step, to: Step) -> Vec<Coord> {
    let stretch = |side: Side, first: usize, last: usize| &leashes.curve(side).points()[first + 1..=last.max(first)];
    let [on_a, on_b] = [stretch(Side::A, from.0.index(), to.0.index()), stretch(Side::B, from.1.index(), to.1.index())];
    let lines = [from, to].map(|(a, b)| leashes.leash(a, b).to_line_string().0);
    let bends = |k: usize| &lines[k][1..lines[k].len() - 1];
    let mut points = with_grazed(&lines[0], &[on_a, on_b, bends(1)]);
    points.extend(on_b);
    points.extend(with_grazed(&lines[1], &[on_a, on_b, bends(0)]).iter().rev());
    points.extend(on_a.iter().rev());
    points.push(points[0]);
    if leashes.outline().right() == Side::A {
        points.reverse();
    }
    points
}

/// A leash with the vertices that its first or last segment passes within rounding. Its rounded ends could put it on
/// either side of those.
fn with_grazed(leash: &[Coord], vertices: &[&[Coord]]) -> Vec<Coord> {
    let (mut points, blur) = (vec![leash[0]], ROUNDINGS * rounding(magnitude(leash)));
    for (k, &[p, q]) in leash.array_windows().enumerate() {
        let is_grazed = |&x: &Coord| project(x, p, q).distance <= blur && norm(x - p).min(norm(x - q)) > blur;
        let first = points.len();
        if k == 0 || k + 2 == leash.len() {
            points.extend(vertices.iter().copied().flatten().copied().filter(is_grazed));
            points[first..].sort_by_key(|&x| norm(x - p).to_bits());
        }
        points.push(q);
    }
    points
}

/// Cuts a closed walk into simple rings. A leash has every vertex that it touches, so the walk meets itself only there.
fn loops(walk: Vec<Coord>) -> Vec<LineString> {
    let (mut rings, mut open, mut seen) = (Vec::new(), Vec::new(), HashMap::new());
    for point in walk {
        let first = *seen.entry(key(point)).or_insert(open.len());
        open.push(point);
        if first + 1 < open.len() {
            let ring = LineString(open[first..].to_vec());
            open.pop();
            for gone in open.drain(first + 1..) {
                seen.remove(&key(gone));
            }
            rings.push(ring);
        }
    }
    rings
}

/// The area of a ring, unless rounding alone could have given it that.
fn true_area(ring: &LineString) -> Option<f64> {
    let area = area(&ring.0);
    (area > length(&ring.0) * rounding(magnitude(&ring.0))).then_some(area)
}
