//! Leading a centerline round the islets that it would cross.

use geo_types::{Coord, LineString};

use super::passage::{Passages, size};
use crate::islands::Dry;
use crate::path::Path;
use crate::{Channel, Error};

/// A detour begins this many [sizes](size) of the islet before it, so that the line swings out gently.
const LEAD: f64 = 3.0;

/// A detour on a lap is at most one of this many parts of it, or the widest way might be the other way round.
const LAP_PARTS: f64 = 4.0;

pub(super) fn round_islets(
    channel: &Channel,
    line: &LineString,
    passages: &mut Passages<'_>,
) -> Result<Vec<Coord>, Error> {
    let path = Path::new(&line.0);
    let dry = channel.islets().dry(&path);
    let longest = if channel.is_lap() { path.length() / LAP_PARTS } else { f64::INFINITY };
    let mut stretches: Vec<[f64; 2]> = Vec::new();
    for (k, &Dry { from, to, island }) in dry.iter().enumerate() {
        let lead = (LEAD * size(&channel.islet_rings()[island])).min(longest / 3.0);
        let mut stretch = [(from - lead).max(0.0), (to + lead).min(path.length())];
        while let Some(earlier) = stretches.last_mut().filter(|earlier| earlier[1] > stretch[0]) {
            if stretch[1] - earlier[0] > longest && dry[k - 1].to < from {
                earlier[1] = dry[k - 1].to.midpoint(from);
                stretch[0] = earlier[1];
            } else {
                stretch = [earlier[0].min(stretch[0]), earlier[1].max(stretch[1])];
                stretches.pop();
            }
        }
        stretches.push(stretch);
    }
    let ends: Vec<[Coord; 2]> = stretches.iter().map(|stretch| stretch.map(|station| path.at(station))).collect();
    let (mut points, mut reached) = (Vec::with_capacity(line.0.len()), f64::NEG_INFINITY);
    for ([from, to], detour) in stretches.into_iter().zip(passages.find(&ends)?) {
        points.extend(path.between(reached, from).iter().chain(&detour));
        reached = to;
    }
    points.extend(path.between(reached, f64::INFINITY));
    points.dedup();
    if channel.is_lap() {
        points.pop();
        points.push(points[0]);
    }
    Ok(points)
}
