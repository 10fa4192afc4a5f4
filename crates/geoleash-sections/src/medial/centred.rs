//! Meeting each cap in its middle.
//!
//! Where a cap is askew, the axis hooks toward its obtuse corner, which is the nearest point of that curve for a while.
//! Two shapes that share a cap would then not join. So the first part of the axis is replaced by a straight line from
//! the cap's middle. Likewise from a cut in the middle of a rough end, the axis sets off whichever way the boundary
//! happens to face there.

use geo_types::Coord;
use geodesic_poly::Leashes;
use geodesic_poly::plane::{cross, dot, meeting, norm};

use super::axis::MedialAxis;
use super::bank::Bank;
use super::disc::Node;
use crate::tie::exceeds;

/// An axis that misses a cap's middle by this part of its length, or by rounding, meets it there.
const ALREADY: f64 = 1e-9;

/// The straight line may join the axis at this angle, in radians, which is 15°. Otherwise a longer one is tried.
const KINK: f64 = 0.26;

/// Times that the straight line is halved when land is in its way, before the centerline follows the cap instead.
const HALVINGS: i32 = 12;

/// A shared end is blunt if a straight line from it keeps this part of its length so far from the boundary, as it does in
/// a corner of over 60°.
const BLUNT: f64 = 0.5;

/// The straight line from the middle of an end to a station of the axis.
#[derive(Clone, Copy)]
struct Lead {
    middle: Coord,
    station: f64,
}

impl MedialAxis {
    /// The centerline: this axis, but from exactly the middle of each cap, and straight from there until it has joined
    /// the axis. That takes no more than the cap's length.
    #[must_use]
    pub fn centred(self, leashes: &Leashes) -> Self {
        self.with_leads(leashes, false)
    }

    /// Like [`centred`](Self::centred), for curves that were cut from one ring. From a cut on a blunt end, the line also
    /// goes straight to where the shape is as wide as that end.
    #[must_use]
    pub fn centred_in_ring(self, leashes: &Leashes) -> Self {
        self.with_leads(leashes, true)
    }

    fn with_leads(mut self, leashes: &Leashes, is_ring: bool) -> Self {
        let banks = self.banks(leashes.outline());
        let middles = banks[0].caps.corners.map(|cap| cap.map(|[p, q]| (p + q) * 0.5));
        let mut leads = [0, 1].map(|end| match middles[end] {
            Some(_) => self.lead_from_cap(&banks, end),
            None => is_ring.then(|| self.lead_from_cut(&banks, end)).flatten(),
        });
        let node_at = |centre: Coord| Node::off_axis(centre, clearance(&banks, centre));
        if let [Some(first), Some(last)] = leads {
            let [p, q] = [first, last].map(|lead| [lead.middle, self.point_at(lead.station)]);
            if first.station >= last.station
                && !middles.contains(&None)
                && Bank::is_open_between(&banks, p[0], q[0])
                && !self.is_lap()
            {
                (self.nodes, self.traced, self.leads) = ([p[0], q[0]].map(node_at).into(), 1..2, [true; 2]);
                return self.with_stations();
            } else if meeting(p, q).is_some_and(|(_, crosses)| crosses) {
                leads = [Lead { station: 0.0, ..first }, Lead { station: self.length(), ..last }].map(Some);
            }
        }
        let [head, tail] = leads.map(|lead| lead.map(|lead| [lead.middle, self.point_at(lead.station)].map(node_at)));
        if let (Some(lead), Some([middle, joint])) = (leads[1], tail) {
            self.nodes.truncate(self.nodes.partition_point(|node| node.station < lead.station));
            self.traced.end = self.nodes.len();
            self.nodes.extend([joint, middle].map(|node| Node { station: lead.station, ..node }));
        }
        if let (Some(lead), Some(head)) = (leads[0], head) {
            let gone = self.nodes.partition_point(|node| node.station <= lead.station).min(self.nodes.len() - 1);
            self.nodes.splice(..gone, head);
            self.traced = 2..(self.traced.end + 2).saturating_sub(gone).max(3);
        }
        self.leads = leads.map(|lead| lead.is_some());
        for (end, middle) in [0, self.nodes.len() - 1].into_iter().zip(middles) {
            self.nodes[end].centre = middle.unwrap_or(self.nodes[end].centre);
        }
        self.with_stations()
    }

    /// The straight line from a shared start (0) or end (1), if that is blunt.
    fn lead_from_cut(&self, banks: &[Bank<'_>; 2], end: usize) -> Option<Lead> {
        let tip = self.end(end).centre;
        let station = self.end_disc(end).station;
        // The other end may need the other half.
        let station = if end == 0 { station.min(0.5 * self.length()) } else { station.max(0.5 * self.length()) };
        let lead = Lead { middle: tip, station };
        let way = self.point_at(lead.station) - tip;
        let is_blunt =
            [0.5, 1.0].iter().all(|&part| exceeds(clearance(banks, tip + way * part), BLUNT * part * norm(way)));
        (is_blunt && self.is_free(banks, end, lead)).then_some(lead)
    }

    /// The straight line from the cap at the start (0) or the end (1), if the axis misses its middle.
    fn lead_from_cap(&self, banks: &[Bank<'_>; 2], end: usize) -> Option<Lead> {
        let ([p, q], first) = (banks[0].caps.corners[end]?, self.end(end));
        let (middle, cap) = ((p + q) * 0.5, norm(q - p));
        let miss = norm(first.centre - middle);
        if miss <= ALREADY * cap + 2.0 * banks[0].rounding {
            return None;
        }
        let station = |length: f64| if end == 0 { length } else { self.length() - length };
        let longest = cap.min(0.5 * self.length());
        // A hook is a parabola, so its length goes with the root of how far it misses. This is twice that length.
        let hook = (2.0 * (2.0 * first.radius * miss.min(first.radius)).sqrt()).min(longest);
        let kink = |length: f64| {
            let joint = self.point_at(station(length));
            let (line, onward) = (joint - middle, self.point_at(station(1.25 * length)) - joint);
            cross(line, onward).atan2(dot(line, onward)).abs().max(KINK)
        };
        let is_free = |&length: &f64| self.is_free(banks, end, Lead { middle, station: station(length) });
        let longer = [1.0, 2.0, 4.0].map(|times| (times * hook).min(longest));
        let best = longer.into_iter().filter(is_free).min_by(|&p, &q| kink(p).total_cmp(&kink(q)));
        let shorter = || (1..=HALVINGS).map(|times| hook * 0.5_f64.powi(times)).find(is_free);
        Some(Lead { middle, station: station(best.or_else(shorter).unwrap_or(0.0)) })
    }

    /// Whether a straight line stays in the water, and crosses nothing of the axis that is left.
    fn is_free(&self, banks: &[Bank<'_>; 2], end: usize, lead: Lead) -> bool {
        let (line, next) = ([lead.middle, self.point_at(lead.station)], self.next(lead.station));
        let rest = if end == 0 { &self.nodes[next..] } else { &self.nodes[..next] };
        let is_open = match self.is_lap() {
            true => banks.iter().all(|bank| !bank.meets(line)),
            false => Bank::is_open_between(banks, line[0], line[1]),
        };
        is_open && !is_crossed(rest, line)
    }
}

/// Whether a segment crosses the line through some nodes.
fn is_crossed(mut nodes: &[Node], segment: [Coord; 2]) -> bool {
    let (middle, reach) = ((segment[0] + segment[1]) * 0.5, norm(segment[1] - segment[0]));
    while let [p, q, ..] = nodes {
        // The line cannot come near before it has gone the distance. Half of `reach` is to spare.
        let safe = p.station + norm(p.centre - middle) - reach;
        if q.station >= safe && meeting(segment, [p.centre, q.centre]).is_some_and(|found| found.1) {
            return true;
        }
        nodes = &nodes[nodes.partition_point(|node| node.station < safe).max(2) - 1..];
    }
    false
}

/// The distance from a point to the nearer curve.
fn clearance(banks: &[Bank<'_>; 2], x: Coord) -> f64 {
    let [a, b] = banks.each_ref().map(|bank| bank.touch(x, 0..bank.curve.edges()).distance);
    a.min(b)
}
