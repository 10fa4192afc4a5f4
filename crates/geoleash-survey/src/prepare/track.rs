//! The two edges of a track that is given as a centre line and widths.

use geo_types::{Coord, LineString};
use geoleash_message::{Result, bail, ensure};

use crate::planar::{distance, is_closed};

/// The left and the right edge: each vertex moved by its widths, square to the mean direction of its two edges.
pub(super) fn edges_of_track(center: &[Coord], widths: &[[f64; 2]]) -> Result<[LineString; 2]> {
    ensure!(center.len() == widths.len(), "the centre line has {} vertices but {} widths", center.len(), widths.len());
    if let Some(index) =
        widths.iter().position(|pair| !pair.iter().all(|width| (0.0..crate::limits::COORDINATE).contains(width)))
    {
        bail!("a width at vertex {index} of the centre line is negative or not a finite number");
    }
    let mut rows: Vec<(Coord, [f64; 2])> = center.iter().copied().zip(widths.iter().copied()).collect();
    rows.dedup_by_key(|row| row.0);
    ensure!(rows.len() >= 2, "the centre line has fewer than two different points");

    let (closed, last) = (is_closed(center), rows.len() - 1);
    if closed {
        rows[last].1 = rows[0].1;
    }
    let direction = |i: usize| (rows[i + 1].0 - rows[i].0) / distance(rows[i].0, rows[i + 1].0);
    let left_of = |i: usize| {
        let before = direction(if i > 0 {
            i - 1
        } else if closed {
            last - 1
        } else {
            0
        });
        let after = direction(if i < last {
            i
        } else if closed {
            0
        } else {
            last - 1
        });
        let mean = if before + after == Coord::zero() { before } else { before + after };
        Coord { x: -mean.y, y: mean.x } / mean.x.hypot(mean.y)
    };
    let edge = |side: usize, sign: f64| (0..=last).map(|i| rows[i].0 + left_of(i) * (sign * rows[i].1[side])).collect();
    Ok([edge(0, 1.0), edge(1, -1.0)])
}
