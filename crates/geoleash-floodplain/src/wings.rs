//! Where on the edge of the floodplain each place of a bank leads.

use geo_types::{Coord, Line, LineString};
use geodesic_frechet::{exact, tight};
use geodesic_poly::plane::{distance, nearest_on};
use geodesic_poly::{Leashes, Outline};

use crate::corner::{behind, corner, round_corner};
use crate::error::Error;
use crate::flood::Flood;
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
/// A floodplain that begins within this share of a wing from the river's end is taken to begin there.
const NEAR_END: f64 = 0.5;
/// The envelope lies within so many margins behind a corner of the floodplain, unless that is seen at a slant.
const BEHIND: f64 = 3.0;

/// The lengths that a valley is measured by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// The mean width of the river.
    pub river: f64,
    /// About how long wings are.
    pub wing: f64,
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
    /// Matches the `span` of a bank that has a floodplain with the edge beside it. `abeam` is across the valley at its ends.
    pub fn new(
        mut side: Side,
        bank: &Ruler,
        span: [f64; 2],
        abeam: [Coord; 2],
        flood: Option<&Flood>,
        scale: Scale,
    ) -> Result<Self, Error> {
        let (ring, edge, within) = (&side.strip.ring, &side.edge, bank.part(span[0], span[1]));
        // One that was drawn for this river may still just miss its ends.
        let ends = [0.0, bank.length()];
        let span = [0, 1].map(|k| if (ends[k] - span[k]).abs() < NEAR_END * scale.wing { ends[k] } else { span[k] });
        let backward = within.iter().rev().copied().collect();
        let corners = [(within, abeam[0]), (backward, abeam[1])].map(|(points, abeam)| match flood {
            Some(_) => corner(edge, &Ruler::new(points), abeam),
            None => round_corner(edge, points[0], abeam),
        });
        let corners = [0, 1].map(|k| {
            let place = flood.into_iter().fold(edge.at(corners[k]), |place, flood| flood.nearest(place));
            (behind(edge, Line::new(bank.at(span[k]), place), BEHIND * scale.margin).unwrap_or(corners[k]), place)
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
        // Where mouths are most of the edge, wings cannot pass them by.
        let [first, last] = [from, to].map(|station| interpolate(&edge.stations, &side.shore, station));
        if 2.0 * (last - first) < to - from {
            side.shore.clone_from(&edge.stations);
        }
        let [whole, bank, far] =
            [ring.points.clone(), bank.part(span[0], span[1]), edge.part(from, to)].map(LineString);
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
