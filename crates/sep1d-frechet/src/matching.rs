//! The Fréchet distance and a prefix-minima matching, in linear time.

use crate::Error;
use crate::error::check_curves;

/// A Fréchet matching: a walk along both curves whose longest leash is as short as can be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Matching {
    /// The Fréchet distance.
    pub distance: f64,
    /// Pairs of vertex indices on `r` and `b`, from the first to the last. From one to the next, one curve advances
    /// while the other waits, and they take turns.
    pub corners: Vec<(usize, usize)>,
}

/// The exact Fréchet distance, in O(n + m) time and O(1) memory.
///
/// # Errors
/// If a curve is empty, or a value is negative or not finite.
pub fn distance(r: &[f64], b: &[f64]) -> Result<f64, Error> {
    solve(r, b, |_| (), |_| ())
}

/// The exact Fréchet distance and a matching that attains it, in O(n + m) time.
///
/// # Errors
/// As for [`distance`].
pub fn matching(r: &[f64], b: &[f64]) -> Result<Matching, Error> {
    let (mut corners, mut backward) = (Vec::new(), Vec::new());
    let distance = solve(r, b, |at| push_corner(&mut corners, at), |at| push_corner(&mut backward, at))?;
    backward.into_iter().rev().for_each(|at| push_corner(&mut corners, at));
    Ok(Matching { distance, corners })
}

/// Extends a monotone axis-parallel path, keeping only its ends and turns.
pub(crate) fn push_corner<T: Copy + PartialEq>(path: &mut Vec<(T, T)>, next: (T, T)) {
    match path.as_mut_slice() {
        [.., last] if *last == next => {}
        [.., before, last] if before.0 == next.0 || before.1 == next.1 => *last = next,
        _ => path.push(next),
    }
}

/// Walks from both ends to a closest pair. With ties it must be the same pair, or the part between is never paid for.
fn solve(
    r: &[f64],
    b: &[f64],
    mut forward: impl FnMut((usize, usize)),
    mut backward: impl FnMut((usize, usize)),
) -> Result<f64, Error> {
    check_curves(r, b)?;
    let (i, j) = (closest(r), closest(b));
    let there = descend(r[..=i].iter(), b[..=j].iter(), &mut forward);
    let back = descend(r[i..].iter().rev(), b[j..].iter().rev(), |(x, y)| backward((r.len() - 1 - x, b.len() - 1 - y)));
    Ok(there.max(back))
}

fn closest(values: &[f64]) -> usize {
    let nearer =
        |best: (usize, f64), (index, &value): (usize, &f64)| if value < best.1 { (index, value) } else { best };
    values.iter().enumerate().fold((0, f64::INFINITY), nearer).0
}

/// Matches two curves that end at their minima, always taking the cheaper step. Returns the longest leash.
fn descend<'a, I: Iterator<Item = &'a f64>>(r: I, b: I, mut visit: impl FnMut((usize, usize))) -> f64 {
    let (mut r, mut b) = (prefix_minima(r), prefix_minima(b));
    let (Some(mut at_r), Some(mut at_b)) = (r.next(), b.next()) else { return 0.0 };
    let (mut next_r, mut next_b) = (r.next(), b.next());
    let mut longest = at_r.value + at_b.value;
    loop {
        visit((at_r.index, at_b.index));
        match (next_r, next_b) {
            (Some(step), _) if next_b.is_none_or(|other| step.peak + at_b.value <= other.peak + at_r.value) => {
                longest = longest.max(step.peak + at_b.value);
                (at_r, next_r) = (step, r.next());
            }
            (_, Some(step)) => {
                longest = longest.max(step.peak + at_r.value);
                (at_b, next_b) = (step, b.next());
            }
            _ => return longest,
        }
    }
}

#[derive(Clone, Copy)]
struct PrefixMinimum {
    index: usize,
    value: f64,
    /// The largest value since the previous prefix minimum, both included.
    peak: f64,
}

/// The vertices that are at most as far from the separator as all before them.
fn prefix_minima<'a>(values: impl Iterator<Item = &'a f64>) -> impl Iterator<Item = PrefixMinimum> {
    let (mut least, mut peak) = (f64::INFINITY, 0.0);
    values.enumerate().filter_map(move |(index, &value)| {
        if value > peak {
            peak = value;
        }
        (value <= least).then(|| {
            least = value;
            PrefixMinimum { index, value, peak: std::mem::replace(&mut peak, value) }
        })
    })
}
