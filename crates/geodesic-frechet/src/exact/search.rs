//! From decisions to the distance.

use geodesic_poly::Side;
use rayon::prelude::*;

use super::diagram::{Diagram, gate, longer};
use super::sweep::{Piece, Staircase};
use super::{necks, rectangles};
use crate::Distance;

/// The first rise above a lower bound that fails, as a share of it, and how many times larger each next rise is.
/// Five failures reach a doubling, and a bound that is nearly right leaves little to bisect.
const FIRST_STEP: f64 = 1e-6;
const GROWTH: f64 = 16.0;

/// The distance, given a lower bound that counts both end leashes.
pub(super) fn by_pieces(diagram: Diagram, mut best: Distance) -> Distance {
    let nearest = [Side::A, Side::B].map(|side| diagram.nearest_to_vertices(side));
    for side in [Side::A, Side::B] {
        best = (0..).zip(&nearest[side as usize]).map(|(vertex, &found)| gate(side, vertex, found)).fold(best, longer);
    }
    let mut stops = necks::find([&nearest[0], &nearest[1]]);
    drop(nearest);
    stops.insert(0, [0, 0]);
    stops.push(diagram.last_cell());

    // Each piece that fails, with the least value that could mend it.
    let mut failing: Vec<(Piece, f64)> = (stops.par_windows(2).with_min_len(32))
        .filter_map(|ends| retry(Piece::new(diagram, ends[0], ends[1]), best.value))
        .collect();
    // A piece drawn at random is harder than half of the rest, so each is swept twice on average.
    let (mut draw, mut hardest) = (0_u64, None);
    while !failing.is_empty() {
        draw = draw.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let (mut piece, low) = failing.swap_remove((((draw >> 32) * failing.len() as u64) >> 32) as usize);
        let low = rectangles::raise(diagram, piece.first, piece.last, low);
        let staircase;
        (best.value, staircase) = least_passing(&mut piece, low);
        hardest = Some(staircase);
        let still = |(piece, low)| if low > best.value { Some((piece, low)) } else { retry(piece, best.value) };
        failing = failing.into_par_iter().filter_map(still).collect();
    }
    // Of several leashes of that length, only one on a path is a bottleneck.
    let on_path = hardest.and_then(|staircase| staircase.gates().reduce(longer));
    Distance { value: best.value, ..on_path.unwrap_or(best) }
}

fn retry(mut piece: Piece, delta: f64) -> Option<(Piece, f64)> {
    piece.sweep(delta).err().map(|low| (piece, low))
}

/// The least δ at which a piece passes, and a staircase within it, given a wall or floor `low` that is not above it.
///
/// Each sweep moves a bound onto a wall or a floor, so the bisection ends on one exactly.
pub(super) fn least_passing<'a>(piece: &mut Piece<'a>, mut low: f64) -> (f64, Staircase<'a>) {
    // The bound is seldom far off, and a sweep that fails ends early: go up in small steps first.
    let (mut delta, mut step) = (low, FIRST_STEP);
    let (mut high, mut staircase) = loop {
        match piece.climb(delta) {
            Ok(passed) => break passed,
            Err(shortest) => (low, delta, step) = (shortest, shortest * (1.0 + step), (GROWTH * step).min(1.0)),
        }
        piece.remember_moves();
    };
    while low < high {
        let middle = low.midpoint(high);
        match piece.climb(if middle < high { middle } else { low }) {
            Ok(passed) => (high, staircase) = passed,
            Err(shortest) => low = shortest,
        }
    }
    // Only rounding can leave `high` below `low`.
    (low, staircase)
}
