//! Carrying lines on from their mouths to the line of the channel that they open into.
//!
//! A line keeps its heading, so that it arrives at the angle at which the water does. Where land or another line is in
//! the way, it takes the *plain* way, to the point that is nearest to the middle of the junction.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{dot, lerp, magnitude, meeting, norm, project, rounding, unit};

use geoleash_sections::End;

use super::passage::Passages;
use crate::edges::Edges;
use crate::path::Path;
use crate::{Channel, Error, Islands};

/// Junctions are one if they are nearer to each other than this part of the way from their mouths, as at a crossing.
const SAME: f64 = 0.1;

/// A line keeps its heading for at most this many times its distance from the other, which is enough for an angle of 15°.
const ONWARD: f64 = 4.0;

/// A heading is taken over the length of the mouth, where the line may bend to its middle, and over at least this part
/// of the way to the junction, so that a few pixels do not steer a long way.
const SIGHT: f64 = 0.25;

/// So much of a way must meet no line. The rest is there to arrive, with rounding.
const ALMOST: f64 = 1.0 - 1e-6;

/// The end of a channel that opens into another.
#[derive(Clone, Copy)]
pub(super) struct Guest {
    pub channel: usize,
    /// 0 for its start and 1 for its end.
    pub end: usize,
    /// Where its line stops.
    pub from: Coord,
    pub hub: Coord,
    /// Which way it runs there, unless it is too short to tell.
    pub heading: Option<Coord>,
}

impl Guest {
    /// The end of a channel with this number and line, if it has a mouth there, and the channel that it opens into.
    pub fn new(number: usize, channel: &Channel, line: &[Coord], end: usize) -> Option<(Self, usize)> {
        let (mouth, from) = (channel.mouths[end]?, line[end * (line.len() - 1)]);
        let span = if let End::Cap(p, q) = channel.ends()?[end] { norm(q - p) } else { 0.0 };
        let (sight, path) = (span.max(SIGHT * norm(mouth.hub - from)), Path::new(line));
        let behind = path.at([sight, path.length() - sight][end]);
        let heading = (sight < path.length() && behind != from).then(|| unit(from - behind));
        Some((Self { channel: number, end, from, hub: mouth.hub, heading }, mouth.channel))
    }
}

/// The station at which a line arrives, and its points before that.
type Way = (f64, Vec<Coord>);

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
    let mut ways: Vec<Way> = guests.iter().map(|guest| (target(guest), vec![guest.from])).collect();
    let blocked: Vec<usize> = (0..guests.len()).filter(|&k| !is_clear(guests[k].from, path.at(ways[k].0))).collect();
    let ends: Vec<[Coord; 2]> = blocked.iter().map(|&k| [guests[k].from, path.at(ways[k].0)]).collect();
    for (k, mut way) in blocked.into_iter().zip(passages.find(&ends)?) {
        way.pop();
        ways[k].1 = way;
    }
    // A way stops where it first meets the line.
    let first_meeting = |step: [Coord; 2]| {
        let met = segments.touching(step).filter_map(|(edge, at)| Some((meeting(edge, step)?.0, at)));
        met.min_by_key(|&(x, at)| (norm(x - step[0]).to_bits(), at)).map(|(x, at)| station(x, at))
    };
    for (target, way) in &mut ways {
        let step = |k: usize| [way[k], way.get(k + 1).copied().unwrap_or(path.at(*target))];
        if let Some((k, station)) = (0..way.len()).find_map(|k| Some((k, first_meeting(step(k))?))) {
            way.truncate(k + 1);
            *target = station;
        }
    }
    let straight_on = |(guest, plain): (&Guest, &Way)| {
        let (from, heading, plain) = (guest.from, guest.heading?, path.at(plain.0) - guest.from);
        let ahead = from + heading * (ONWARD * norm(path.at(nearest(from)) - from));
        // Beside an island the two run side by side, and close in gently.
        let closing = || Some(nearest(ahead)).map(|target| first_meeting([from, path.at(target)]).unwrap_or(target));
        let target = first_meeting([from, ahead]).or_else(closing)?;
        let is_straighter = dot(unit(path.at(target) - from), heading) > dot(unit(plain), heading);
        // An inlet or an outlet must not become the junction.
        let is_inside = target.min(path.length() - target) > SAME * norm(path.at(target) - from) + blur;
        (norm(plain) > blur && is_straighter && is_inside && is_clear(from, path.at(target))).then_some(target)
    };
    let straight = guests.iter().zip(&ways).map(straight_on).collect();
    let straight = uncrossed(&ways, straight, &path);
    for (way, target) in ways.iter_mut().zip(straight) {
        if let Some(target) = target {
            *way = (target, vec![way.1[0]]);
        }
    }

    let mut arriving: Vec<_> = guests.iter().copied().zip(ways).collect();
    arriving.sort_by(|p, q| p.1.0.total_cmp(&q.1.0));
    let (mut points, mut arrivals, mut reached) = (vec![line[0]], Vec::new(), 0.0);
    for (guest, (target, way)) in arriving {
        let last = way[way.len() - 1];
        let near = SAME * norm(path.at(target) - last) + blur;
        let is_free = |to: Coord| is_clear(last, to) && !segments.touch([last, lerp(last, to, ALMOST)]);
        let is_same = |&other: &f64| {
            let apart = (other - target).abs();
            apart <= blur || (apart <= near && is_free(path.at(other)))
        };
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

/// The stations of the `straight` ways, without those that would cross another way.
fn uncrossed(plain: &[Way], mut straight: Vec<Option<f64>>, path: &Path<'_>) -> Vec<Option<f64>> {
    // A way's label is twice its guest's number, and 1 more if it is straight.
    let edges = |label: usize, straight: &[Option<f64>]| {
        let (own, points) = &plain[label / 2];
        let (target, points) = if label % 2 == 1 { (straight[label / 2]?, &points[..1]) } else { (*own, &points[..]) };
        let last = points[points.len() - 1];
        let steps = points.windows(2).map(|step| [step[0], step[1]]);
        Some(steps.chain([[last, lerp(last, path.at(target), ALMOST)]]).map(move |edge| (edge, label)))
    };
    let all = Edges::new((0..2 * plain.len()).filter_map(|label| edges(label, &straight)).flatten());
    let taken = |guest: usize, straight: &[Option<f64>]| 2 * guest + usize::from(straight[guest].is_some());
    let mut open = Vec::from_iter(0..plain.len());
    while let Some(guest) = open.pop() {
        let met = edges(taken(guest, &straight), &straight).into_iter().flatten().flat_map(|edge| all.touching(edge.0));
        let others = met.map(|edge| edge.1).filter(|&label| label / 2 != guest && label == taken(label / 2, &straight));
        let crossed = Vec::from_iter(others.flat_map(|label| [guest, label / 2]));
        open.extend(crossed.into_iter().filter(|&own| straight[own].take().is_some()));
    }
    straight
}
