//! The words "start" and "end" on a map.

use geo_types::Coord;
use geoleash::poly::plane::{area, dot, left, norm, ring_of, unit};

use crate::figure::{Label, length};

/// A shape that is this many times as long as it is wide is a mere line on the map.
pub(super) const SLENDER: f64 = 200.0;
/// The ends of a lap are within so many widths of each other.
const LAP_GAP: f64 = 10.0;

/// Beyond each end of the shape. A lap has one, beside its outer edge.
pub(crate) fn labels([a, b]: [&[Coord]; 2], width: f64) -> Vec<Label> {
    let direction = |v: Coord| if norm(v) > 0.0 { unit(v) } else { (0.0, 1.0).into() };
    let reach = width.max((length(a) + length(b)) / SLENDER);
    // Which way a curve leaves its end, judged a little way along it.
    let inward = |mut curve: Box<dyn Iterator<Item = &Coord> + '_>| {
        let end = *curve.next().expect("curves are not empty");
        direction(curve.map(|&p| p - end).reduce(|v, next| if norm(v) < reach { next } else { v }).unwrap_or_default())
    };
    let label = |text: &str, [p, q]: [Coord; 2], turn: f64, inward: Coord| {
        let across_cap = left(q - p) * turn;
        Label { text: text.into(), at: (p + q) / 2.0, toward: direction(if p == q { -inward } else { across_cap }) }
    };
    let turn = area(&ring_of(a, b)).signum();
    let start = label("start", [a[0], b[0]], turn, inward(Box::new(a.iter())) + inward(Box::new(b.iter())));
    let end =
        label("end", [last(a), last(b)], -turn, inward(Box::new(a.iter().rev())) + inward(Box::new(b.iter().rev())));
    let gap = end.at - start.at;
    let is_facing = dot(gap, start.toward) >= -1e-6 * width;
    if is_facing && norm(gap) < reach.min(LAP_GAP * width) && a[0] != b[0] {
        let (outer, inner) = if length(a) > length(b) { (a[0], b[0]) } else { (b[0], a[0]) };
        return vec![Label { at: outer, toward: direction(outer - inner), ..start }];
    }
    vec![start, end]
}

pub(super) fn last(path: &[Coord]) -> Coord {
    path[path.len() - 1]
}
