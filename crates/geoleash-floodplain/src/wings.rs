//! Where on the edge of the floodplain each place of a bank leads.

use geo_types::{Coord, Line, LineString};
use geodesic_frechet::{exact, tight};
use geodesic_poly::plane::{distance, dot, left, lerp, line_of, meeting, nearest_on, norm, unit};
use geodesic_poly::{Leashes, Outline};

use crate::error::Error;
use crate::flood::Flood;
use crate::meeting::index_of;
use crate::ruler::{Ruler, interpolate};
use crate::sides::Side;
use crate::spread::spread;
use crate::strip::Room;

/// Ends are averaged over this share of a wing's length up and down the bank, so that wings fan out round a spur.
const SMOOTHING: f64 = 0.5;
/// Ends move along the edge at no less than this share of their mean pace.
const LEAST_PACE: f64 = 0.2;
/// A wing leaves the bank at no less than this slope, about 17°, if it has room.
const SLOPE: f64 = 0.3;
/// The share of a gap below which a wing, or its last edge, is none. Such come of a floodplain that follows the bank.
const SHORTEST: f64 = 1e-4;
/// A corner must gain this share of its distance, or an edge that only follows the river round a bend could pass for a cap.
const CORNER_GAIN: f64 = 0.2;

/// The points that stand for half a stretch of a bank, which has a few meanders at most.
const HEADING_SAMPLES: u32 = 32;

/// The lengths that a valley is measured by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// The mean width of the river.
    pub river: f64,
    /// About how long wings are.
    pub wing: f64,
    /// Over what distance the direction of the valley is taken at its ends.
    pub valley: f64,
    /// How far the envelope is beyond the floodplain.
    pub margin: f64,
}

/// The wings on the left of one bank.
#[derive(Debug)]
pub(crate) struct Wings {
    side: Side,
    /// For each step of the matching, its station on the bank,
    feet: Vec<f64>,
    /// its length along the [shore](Side::shore),
    ends: Vec<f64>,
    /// the integral of those ends over the feet,
    sums: Vec<f64>,
    /// and how far along the bank ends are averaged there.
    reaches: Vec<f64>,
    /// The ends of the first and the last wing.
    corners: [Coord; 2],
    gap: f64,
}

impl Wings {
    /// Matches the `span` of the bank that has a floodplain with the edge beside it.
    pub fn new(side: Side, span: [f64; 2], flood: Option<&Flood>, scale: Scale) -> Result<Self, Error> {
        let (ring, edge) = (&side.strip.ring, &side.edge);
        let bank = ring.part(span[0], span[1]);
        let backward: Vec<Coord> = bank.iter().rev().copied().collect();
        let corners = [(&bank, 1.0), (&backward, -1.0)].map(|(bank, hand)| {
            let station = corner(edge, bank, hand, scale);
            let place = flood.map_or(edge.at(station), |flood| flood.nearest(edge.at(station)));
            (behind(edge, bank[0], place, scale.margin).unwrap_or(station), place)
        });
        let [mut from, mut to] = corners.map(|(station, _)| station);
        // On the inside of a sharp bend, the two can be level or out of order.
        let least = LEAST_PACE * scale.wing.min(span[1] - span[0]);
        if to - from < least {
            let middle = from.midpoint(to);
            (from, to) = (middle - least / 2.0, middle + least / 2.0);
        }
        // The edges of the two sides share their ends.
        let spare = least.min(LEAST_PACE * edge.length());
        (from, to) =
            (from.clamp(spare / 2.0, edge.length() - 2.0 * spare), to.clamp(2.0 * spare, edge.length() - spare / 2.0));
        let [whole, bank, far] = [ring.points.clone(), bank, edge.part(from, to)].map(LineString);
        let leashes = Leashes::new(Outline::within(&whole, &bank, &far, ring.noise)?)?;
        let (a, b) = (leashes.outline().a(), leashes.outline().b());
        let matching = tight::matching(&leashes, &exact::distance(&leashes));

        let steps = matching.steps();
        let feet: Vec<f64> = steps.iter().map(|step| span[0] + a.station(step.0)).collect();
        let ends: Vec<f64> =
            steps.iter().map(|step| interpolate(&edge.stations, &side.shore, from + b.station(step.1))).collect();
        let mut reaches: Vec<f64> =
            steps.iter().map(|&(s, t)| SMOOTHING * distance(a.point_at(s), b.point_at(t))).collect();
        // Neither end of a window may go back, or leave the bank.
        let mut sums = vec![0.0];
        (reaches[0], reaches[steps.len() - 1]) = (0.0, 0.0);
        for k in 1..steps.len() {
            reaches[k] = reaches[k].min(reaches[k - 1] + feet[k] - feet[k - 1]);
            sums.push(sums[k - 1] + (feet[k] - feet[k - 1]) * ends[k].midpoint(ends[k - 1]));
        }
        (1..steps.len()).rev().for_each(|k| reaches[k - 1] = reaches[k - 1].min(reaches[k] + feet[k] - feet[k - 1]));
        let corners = corners.map(|(_, place)| place);
        Ok(Self { side, feet, ends, sums, reaches, corners, gap: scale.river / 2.0 })
    }

    /// The wing from each of some rising stations of the bank. Where there is no floodplain it is a single point.
    pub fn from(&self, feet: &[f64], flood: Option<&Flood>) -> Vec<Vec<Coord>> {
        let (Side { strip, edge, shore, edge_start }, last) = (&self.side, self.feet.len() - 1);
        let (span, noise) = ([self.feet[0], self.feet[last]], strip.ring.noise);
        let inside = feet.partition_point(|&s| s < span[0] - noise)..feet.partition_point(|&s| s <= span[1] + noise);
        let corner_of = |foot: f64| span.iter().position(|end| (end - foot).abs() <= noise);
        let (own, range) = (&feet[inside.clone()], [self.ends[0], self.ends[last]]);
        let mut ends: Vec<f64> = own.iter().map(|&s| corner_of(s).map_or_else(|| self.end(s), |k| range[k])).collect();
        spread(&mut ends, own, LEAST_PACE * (range[1] - range[0]) / (span[1] - span[0]), range);
        let station = |(&foot, end): (&f64, f64)| [foot, edge_start - interpolate(shore, &edge.stations, end)];
        let lines =
            strip.lines(&Vec::from_iter(own.iter().zip(ends).map(station)), Room { gap: self.gap, slope: SLOPE });

        let mut wings: Vec<_> = feet.iter().map(|&foot| vec![strip.ring.at(foot)]).collect();
        for (k, mut wing) in inside.zip(lines) {
            let to_corner = corner_of(feet[k])
                .map(|end| (Line::new(wing[wing.len() - 2], wing[wing.len() - 1]), self.corners[end]));
            match (flood, to_corner) {
                // It may run along the very outline, where rounding would say when it leaves.
                (Some(_), Some((last, corner))) if distance(nearest_on(corner, last).0, corner) <= 2.0 * noise => {
                    wing.splice(wing.len() - 1.., [corner]);
                }
                (Some(flood), _) => flood.trim(&mut wing),
                (None, _) => {}
            }
            wing.dedup_by(|p, q| distance(*p, *q) <= noise.max(SHORTEST * self.gap));
            wings[k] = wing;
        }
        wings
    }

    /// The mean end of the matching round a foot.
    fn end(&self, foot: f64) -> f64 {
        let sum = |to: f64| {
            let k = self.feet.partition_point(|&s| s <= to).max(1) - 1;
            self.sums[k] + (to - self.feet[k]) * self.ends[k].midpoint(interpolate(&self.feet, &self.ends, to))
        };
        let (reach, own) = (interpolate(&self.feet, &self.reaches, foot), interpolate(&self.feet, &self.ends, foot));
        if reach > 0.0 { (sum(foot + reach) - sum(foot - reach)) / (2.0 * reach) } else { own }
    }
}

/// The station of the edge that lies abeam of a bank's start, on its left if `hand` is 1, and on its right if it is −1.
///
/// The floodplain may go on, or end there with a cap that is askew. So it is the point within 45° of abeam, on the nearest
/// stretch of the edge there, that is furthest from the bank, less its distance up or down the valley.
fn corner(edge: &Ruler, bank: &Vec<Coord>, hand: f64, scale: Scale) -> f64 {
    let (start, edges) = (bank[0], index_of([bank]));
    let down = heading(bank, scale.valley);
    let mut places = vec![(0.0, edge.points[0] - start)];
    for (&[p, q], &[s, t]) in edge.points.array_windows().zip(edge.stations.array_windows()) {
        let share = dot(start - p, down) / dot(q - p, down);
        places.extend((0.0..1.0).contains(&share).then(|| (s + (t - s) * share, lerp(p, q, share) - start)));
        places.push((t, q - start));
    }
    let is_abeam = |&(_, way): &(f64, Coord)| hand * dot(way, left(down)) > dot(way, down).abs();
    let nearest = |run: &[(f64, Coord)]| run.iter().map(|&(_, way)| norm(way)).fold(f64::INFINITY, f64::min);
    let by_nearness = |p: &&[(f64, Coord)], q: &&[(f64, Coord)]| nearest(p).total_cmp(&nearest(q));
    let abeam = places.split(|place| !is_abeam(place)).filter(|run| !run.is_empty()).min_by(by_nearness);
    let score = |&(station, way): &(f64, Coord)| {
        let to_bank = edges.nearest_neighbor((start + way).into()).map(|it| nearest_on(start + way, line_of(it)).0);
        (distance(start + way, to_bank.unwrap_or(start)) - dot(way, down).abs() - CORNER_GAIN * norm(way), station)
    };
    let run = abeam.or_else(|| places.chunks(1).min_by(by_nearness)).unwrap_or_default();
    run.iter().map(score).max_by(|p, q| p.0.total_cmp(&q.0)).map_or(0.0, |(_, station)| station)
}

/// The direction in which a bank sets out, until it is `reach` from its start: from the middle of the first half of that
/// stretch to that of the second, so that it matters little where in a meander it starts.
fn heading(bank: &[Coord], reach: f64) -> Coord {
    let (start, line) = (bank[0], Ruler::new(bank.to_vec()));
    let beyond = line.points.iter().position(|&p| distance(p, start) > reach);
    let length = beyond.map_or(line.length(), |k| line.stations[k - 1] + reach - distance(line.points[k - 1], start));
    let way = |k: u32| {
        let station = (f64::from(k) + 0.5) / f64::from(2 * HEADING_SAMPLES) * length;
        line.at(station + length / 2.0) - line.at(station)
    };
    unit((0..HEADING_SAMPLES).map(way).fold(Coord::zero(), |sum, way| sum + way))
}

/// The station at which the edge lies straight behind `place` as seen `from` a point, if it is about `margin` behind.
fn behind(edge: &Ruler, from: Coord, place: Coord, margin: f64) -> Option<f64> {
    let ray = (place != from && margin > 0.0).then(|| [place, place + unit(place - from) * 3.0 * margin])?;
    let meetings = edge.points.array_windows().zip(&edge.stations).filter_map(|(&ends, station)| {
        meeting(ray, ends).map(|(at, _)| (distance(place, at), station + distance(ends[0], at)))
    });
    meetings.min_by(|p, q| p.0.total_cmp(&q.0)).map(|(_, station)| station)
}
