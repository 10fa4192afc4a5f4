//! Loops that one line makes and the other leaves out. One with a neck is a cut-off, and one without is a tongue.

use geodesic_poly::Curve;
use geodesic_poly::plane::{dot, norm, unit};

use crate::lines::Line;

/// A loop is this many times as long as the way round it: across, along the other line, and back.
/// On the Mamoré, ten years of migration give at most 2, and its cut-offs at least 4.4.
const RATIO: f64 = 2.5;
/// It must also be longer than that by this many of its line's short edges, so that a stray pixel is no loop.
const GRAINS: f64 = 4.0;
/// A neck is at most this share of the loop's greatest width beyond it. Those of the Mamoré are up to 0.68.
const NECK: f64 = 0.75;
/// The places on each flank of a loop at which its width is taken.
const WIDTHS: u32 = 32;

pub(super) struct Loop {
    pub side: usize,
    /// Its first step and its last, as lengths along the lens's two sides.
    pub ends: [[f64; 2]; 2],
    pub has_neck: bool,
}

/// Whether any matching could show a loop of a line. The way round a loop is no shorter than its progress along the
/// line's chord, so a line that keeps going that way has none.
pub(super) fn is_possible(curve: &Curve, grain: f64) -> bool {
    let points = curve.points();
    let chord = points[curve.edges()] - points[0];
    let ahead = if norm(chord) > 0.0 { unit(chord) } else { chord };
    let mut excess = 0.0;
    points.windows(2).any(|edge| {
        excess = f64::max(excess + norm(edge[1] - edge[0]) - RATIO * dot(edge[1] - edge[0], ahead), 0.0);
        excess > GRAINS * grain
    })
}

/// The loops in a matching of two curves, given as the stations of its `steps` and their `leashes`.
///
/// If the whole lens is a cut-off, that is the answer. Otherwise it is the set of loops with the greatest total excess, which
/// finds a closed inlet in a long lens.
pub(super) fn find(curves: [&Curve; 2], steps: &[[f64; 2]], leashes: &[f64], grains: [f64; 2]) -> Vec<Loop> {
    let between = |side: usize, [first, last]: [usize; 2]| {
        let tip = (first..=last).max_by(|&i, &j| leashes[i].total_cmp(&leashes[j])).unwrap_or(first);
        let has_neck = has_neck(curves[side], [first, tip, last].map(|step| steps[step][side]));
        Loop { side, ends: [steps[first], steps[last]], has_neck }
    };
    let last = steps.len() - 1;
    let mut found = Vec::new();
    for side in 0..2 {
        // A loop's excess is what opening it at one step gives, plus what closing it at a later one gives.
        let lead = |k: usize| steps[k][side] - RATIO * steps[k][1 - side];
        let open = |k: usize| -lead(k) - RATIO * leashes[k];
        let close = |k: usize| lead(k) - RATIO * leashes[k] - GRAINS * grains[side];
        if open(0) + close(last) > 0.0 {
            let whole = between(side, [0, last]);
            if whole.has_neck {
                return vec![whole];
            }
        }
        // The best total outside a loop and inside one, each with the last of its closed loops, which are linked.
        let mut loops: Vec<([usize; 2], Option<usize>)> = Vec::new();
        let (mut outside, mut inside) = ((0.0, None), (f64::NEG_INFINITY, None, 0));
        for k in 0..=last {
            if inside.0 + close(k) > outside.0 {
                outside = (inside.0 + close(k), Some(loops.len()));
                loops.push(([inside.2, k], inside.1));
            }
            if outside.0 + open(k) > inside.0 {
                inside = (outside.0 + open(k), outside.1, k);
            }
        }
        found.extend(
            std::iter::successors(outside.1, |&index| loops[index].1).map(|index| between(side, loops[index].0)),
        );
    }
    found
}

/// Whether the two flanks of a loop, from its ends to its tip, come much nearer to each other than they are farther on.
fn has_neck(curve: &Curve, [from, tip, to]: [f64; 3]) -> bool {
    let flank = |end: f64| {
        let station = |k: u32| end + (tip - end) * f64::from(k) / f64::from(WIDTHS);
        Vec::from_iter((0..=WIDTHS).map(|k| curve.point_at(curve.position_at(station(k)))))
    };
    let flanks = [from, to].map(flank);
    (0..2).any(|own| {
        let Some(other) = Line::new(flanks[1 - own].clone()) else { return false };
        let widths =
            Vec::from_iter(flanks[own].iter().filter_map(|&p| Some(other.nearest(p, f64::INFINITY)?.distance)));
        let widest = (0..widths.len()).max_by(|&i, &j| widths[i].total_cmp(&widths[j])).unwrap_or(0);
        widths[..widest].iter().any(|&width| width <= NECK * widths[widest])
    })
}

#[cfg(test)]
mod tests {
    use geodesic_frechet::{exact, tight};
    use geodesic_poly::{Leashes, Outline, Side};

    use super::*;

    #[test]
    fn no_loop_is_found_where_none_is_possible() {
        let (mut ruled_out, mut found) = (0, 0);
        for shape in (0..1500).map(geoleash_shapes::small) {
            let leashes = Leashes::new(Outline::new(&shape.a, &shape.b).unwrap()).unwrap();
            let (a, b) = Side::each(|side| leashes.curve(side));
            let matching = tight::matching(&leashes, &exact::distance(&leashes));
            let steps: Vec<_> = matching.steps().iter().map(|&(s, t)| [a.station(s), b.station(t)]).collect();
            let chords: Vec<_> = matching.steps().iter().map(|&(s, t)| norm(a.point_at(s) - b.point_at(t))).collect();
            for grain in [0.01, 0.03, 0.1, 0.2].map(|part| part * a.length().max(b.length())) {
                let (may, has) = (
                    is_possible(a, grain) || is_possible(b, grain),
                    !find([a, b], &steps, &chords, [grain; 2]).is_empty(),
                );
                assert!(may || !has, "{}", shape.name);
                (ruled_out, found) = (ruled_out + usize::from(!may), found + usize::from(has));
            }
        }
        assert!(ruled_out > 50 && found > 50, "{ruled_out} ruled out, {found} found");
    }
}
