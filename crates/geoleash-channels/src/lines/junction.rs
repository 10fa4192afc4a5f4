//! Carrying lines on from their mouths to the line of the channel that they open into.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{lerp, magnitude, meeting, norm, project, rounding};

use super::passage::Passages;
use crate::edges::Edges;
use crate::path::Path;
use crate::{Channel, Error, Islands};

/// Junctions are one if they are nearer to each other than this part of the way from their mouths, as at a crossing.
const SAME: f64 = 0.1;

/// The end of a channel that opens into another.
#[derive(Clone, Copy)]
pub(super) struct Guest {
    pub channel: usize,
    /// 0 for its start and 1 for its end.
    pub end: usize,
    /// Where its line stops.
    pub from: Coord,
    pub hub: Coord,
}

/// A channel's own line, with a vertex at each junction.
pub(super) struct Host {
    pub line: Vec<Coord>,
    /// In the line's order: a guest, the vertex at which it arrives, and its way there from the mouth.
    pub arrivals: Vec<(Guest, usize, Vec<Coord>)>,
}

pub(super) fn join(
    channel: &Channel,
    line: &[Coord],
    guests: &[Guest],
    passages: &mut Passages<'_>,
) -> Result<Host, Error> {
    if guests.is_empty() {
        return Ok(Host { line: line.to_vec(), arrivals: Vec::new() });
    }
    let path = Path::new(line);
    let segments = Edges::new(line.windows(2).enumerate().map(|(k, pair)| ([pair[0], pair[1]], k)));
    let polygon = channel.polygon();
    let [inside, holes] = [std::slice::from_ref(polygon.exterior()), polygon.interiors()].map(Islands::new);
    let blur = 4.0 * rounding(magnitude(line));
    let is_clear = |from: Coord, to: Coord| {
        let way = LineString(vec![from, to]);
        // With the outline for an island, what is wet is outside the channel.
        inside.wet(&way).length + holes.wet(&way).dry_length <= blur
    };
    let station = |x: Coord, k: usize| (path.stations[k] + norm(x - line[k])).min(path.stations[k + 1]);
    let nearest = |x: Coord| match segments.nearest(x) {
        Some(([p, q], k)) => station(lerp(p, q, project(x, p, q).fraction), k),
        None => 0.0,
    };

    // A line that starts where the other stops, on a cap that they share, has arrived.
    let target = |guest: &Guest| {
        let is_there = |&end: &f64| norm(path.at(end) - guest.from) <= 1e-6 * norm(guest.hub - guest.from) + blur;
        [0.0, path.length()].into_iter().find(is_there).unwrap_or_else(|| nearest(guest.hub))
    };
    let mut ways: Vec<(f64, Vec<Coord>)> = guests.iter().map(|guest| (target(guest), vec![guest.from])).collect();
    let blocked: Vec<usize> = (0..guests.len()).filter(|&k| !is_clear(guests[k].from, path.at(ways[k].0))).collect();
    let ends: Vec<[Coord; 2]> = blocked.iter().map(|&k| [guests[k].from, path.at(ways[k].0)]).collect();
    for (k, mut way) in blocked.into_iter().zip(passages.find(&ends)?) {
        way.pop();
        ways[k].1 = way;
    }
    // A way stops where it first meets the line.
    for (target, way) in &mut ways {
        let first_meeting = |k: usize| {
            let step = [way[k], way.get(k + 1).copied().unwrap_or(path.at(*target))];
            let met = segments.touching(step).filter_map(|(edge, at)| Some((meeting(edge, step)?.0, at)));
            met.min_by_key(|&(x, at)| (norm(x - step[0]).to_bits(), at)).map(|(x, at)| (k, station(x, at)))
        };
        if let Some((k, station)) = (0..way.len()).find_map(first_meeting) {
            way.truncate(k + 1);
            *target = station;
        }
    }

    let mut arriving: Vec<_> = guests.iter().copied().zip(ways).collect();
    arriving.sort_by(|p, q| p.1.0.total_cmp(&q.1.0));
    let (mut points, mut arrivals, mut reached) = (vec![line[0]], Vec::new(), 0.0);
    for (guest, (target, way)) in arriving {
        let last = way[way.len() - 1];
        let near = SAME * norm(path.at(target) - last) + blur;
        let is_same = |&other: &f64| (other - target).abs() <= near && is_clear(last, path.at(other));
        let target = [reached, path.length()].into_iter().find(is_same).unwrap_or(target);
        if target > reached {
            points.extend(path.between(reached + blur, target - blur));
            points.push(path.at(target));
            reached = target;
        }
        arrivals.push((guest, points.len() - 1, way));
    }
    if reached < path.length() || points.len() == 1 {
        points.extend(path.between(reached + blur, path.length()).iter().chain(line.last()));
    }
    Ok(Host { line: points, arrivals })
}
