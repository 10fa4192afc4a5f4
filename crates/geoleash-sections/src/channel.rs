//! Cross-sections: the leashes of one matching, which therefore never cross.

use geo_types::Coord;
use geodesic_poly::{Leash, Leashes, Matching};
use rayon::prelude::*;

use crate::lengths::{self, Length};
use crate::medial::{Bank, into_polygon};
use crate::root::root;
use crate::side::Target;
use crate::sight::ahead_by_rays;
use crate::spacing::round_down;
use crate::straight::{line_through, station_on, straight_through};
use crate::walk::{Step, Walk};
use crate::{Along, Error, MedialAxis, Section, Spacing};

/// Sections that one thread takes at a time.
const BATCH: usize = 256;

/// Steps of a matching that can be shown to be straight in the time that one leash takes.
const STEPS_A_LEASH: usize = 8;

/// Straight lines that are tried for a section before its leashes are.
const STRAIGHT_TRIES: usize = 10;

/// A point that is outside by this part of the perimeter counts as on the boundary.
const ON_BOUNDARY: f64 = 1e-9;

/// The limits on the automatic number of sections. Rounding the spacing down multiplies it by up to 2.5.
const FEWEST: f64 = 50.0;
const MOST: f64 = 40_000.0;

/// A step of the walk, and its leash.
type Found<'a> = (Step, Leash<'a>);

/// A shape with its axis and a matching of its two curves.
#[derive(Clone, Copy)]
pub struct Channel<'a> {
    pub(crate) walk: Walk<'a>,
    pub(crate) axis: &'a MedialAxis,
    pub(crate) banks: [Bank<'a>; 2],
}

impl<'a> Channel<'a> {
    /// Puts the three together, in O(1). The matching and the axis must be of these leashes, or methods may panic.
    pub fn new(leashes: &'a Leashes, matching: &'a Matching, axis: &'a MedialAxis) -> Self {
        Self { walk: Walk::new(leashes, matching), axis, banks: axis.banks(leashes) }
    }

    /// Evenly spaced sections, in the matching's order: their ends never go back on either curve.
    ///
    /// Where one leash meets the centerline more than once, their stations do go back.
    ///
    /// # Errors
    /// As [`Spacing::check`], or if there would be more than [`MAX_SECTIONS`](crate::MAX_SECTIONS).
    pub fn sections(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>, Error> {
        let stations = spacing.stations(self.length(along), || self.round_spacing(along, 1.0))?;
        let is_dense = along == Along::Centerline && self.walk.steps.len() <= STEPS_A_LEASH * stations.len();
        let lengths = if is_dense { lengths::of_steps(&self.walk, self.banks[0].inward) } else { Vec::new() };
        let place = |next: &mut usize, station: f64| match along {
            Along::Centerline => match self.straight_at(&lengths, station, next) {
                Some(step) => Section::straight(&self.walk, self.axis, step, station),
                None => self.section(&self.leash_at(station, next), station),
            },
            Along::Banks => {
                let found = self.found(self.walk.at(2.0 * station, next));
                self.section(&found, self.station_of(&found))
            }
        };
        let mut sections = in_order(&stations, place);
        sections.sort_by_key(|section| section.step);
        Ok(sections)
    }

    /// The shortest of the matching's leashes through a point, or `None` if the point is outside the shape.
    ///
    /// A point within a billionth of the perimeter of the boundary counts as on it.
    pub fn section_through(&self, point: Coord) -> Option<Section> {
        let point = into_polygon(&self.banks, point, ON_BOUNDARY * self.walk.total() + self.banks[0].rounding)?;
        if let Some(found) = straight_through(&self.walk, &self.banks[0], point, &mut 0) {
            let station = station_on(self.axis, &self.banks[0], [0, 1].map(|k| found.1.point(k)));
            return Some(self.section(&found, station.unwrap_or_else(|| self.station_of(&found))));
        }
        let touches = self.banks.each_ref().map(|bank| bank.touch(point, 0..bank.curve.edges()));
        let found = self.leash_through(&Target::new(&self.banks, point, touches), &mut 0);
        Some(self.section(&found, self.station_of(&found)))
    }

    /// The spacing of [`Spacing::Auto`]: 1, 2 or 5 times a power of ten, in a unit in which 1 here measures `scale`.
    ///
    /// It is the largest that is within the mean width of the discs between the curves and gives 50 sections or more,
    /// unless that would give over 100,000.
    pub fn round_spacing(&self, along: Along, scale: f64) -> f64 {
        let nodes = self.axis.nodes.windows(2);
        let area: f64 = nodes.map(|pair| (pair[0].radius + pair[1].radius) * (pair[1].station - pair[0].station)).sum();
        let length = self.length(along);
        round_down(scale * (area / self.axis.length()).clamp(length / MOST, length / FEWEST))
    }

    fn length(&self, along: Along) -> f64 {
        match along {
            Along::Centerline => self.axis.length(),
            Along::Banks => 0.5 * self.walk.total(),
        }
    }

    fn section(&self, (step, leash): &Found<'_>, station: f64) -> Section {
        Section::of_leash(&self.walk, self.axis, *step, leash, station)
    }

    fn target_at(&self, station: f64) -> Target<'_> {
        let (point, touches) = self.axis.at(&self.banks, station);
        Target::new(&self.banks, point, touches)
    }

    /// The step of the section at a station, if `lengths` shows that it is straight. `next` is as in [`Walk::at`].
    pub(crate) fn straight_at(&self, lengths: &[Length], station: f64, next: &mut usize) -> Option<Step> {
        if lengths.is_empty() || station <= 0.0 || station >= self.axis.length() {
            return None;
        }
        let (ahead, step) = line_through(&self.walk, &self.banks[0], self.axis.point_at(station), *next)?;
        lengths[ahead].follows_straight.then(|| {
            *next = ahead;
            step
        })
    }

    /// The leash of the section at a station of the centerline. `next` is as in [`Walk::at`].
    pub(crate) fn leash_at(&self, station: f64, next: &mut usize) -> Found<'a> {
        if station <= 0.0 || station >= self.axis.length() {
            return self.found(self.walk.end(usize::from(station > 0.0)));
        }
        straight_through(&self.walk, &self.banks[0], self.axis.point_at(station), next)
            .unwrap_or_else(|| self.leash_through(&self.target_at(station), next))
    }

    fn found(&self, step: Step) -> Found<'a> {
        (step, self.walk.leash(step))
    }

    /// The shortest leash through a point. The leashes sweep the shape, so there is one.
    ///
    /// If the point's disc misleads the search, as it can on the boundary or beside a sliver, rays take its place.
    fn leash_through(&self, target: &Target<'_>, next: &mut usize) -> Found<'a> {
        let found = self.search(target, next, |step, leash| target.ahead_of(step, leash));
        if !target.is_missed_by(&found.1) {
            return found;
        }
        self.search(target, next, |step, leash| self.ahead_by_rays(target.point, step, leash))
    }

    fn ahead_by_rays(&self, point: Coord, step: Step, leash: &Leash<'_>) -> f64 {
        ahead_by_rays(self.walk.leashes, point, step, leash, self.banks[0].rounding)
    }

    /// The shortest leash that the target is neither `ahead` of nor behind.
    fn search(&self, target: &Target<'_>, next: &mut usize, ahead: impl Fn(Step, &Leash<'_>) -> f64) -> Found<'a> {
        let (walk, tolerance) = (&self.walk, target.tolerance());
        // Nearer to an end than this, rounding blurs the leash.
        let ends = [16.0 * tolerance, walk.total() - 16.0 * tolerance];
        // Most leashes are straight, so a few steps with straight lines usually leave one leash to check.
        let mut tries = 0..STRAIGHT_TRIES;
        let guess = root(ends, target.guess, -0.5, 0.5 * tolerance, |travel| {
            tries.next().map_or(0.0, |_| target.ahead_of_line(walk.at(travel, next)))
        });
        let mut last = None;
        let travel = root(ends, guess, -0.5, tolerance, |travel| {
            let (step, leash) = &last.insert((travel, self.found(walk.at(travel, next)))).1;
            ahead(*step, leash)
        });
        let found = match (ends.iter().position(|&end| end == travel), last) {
            (Some(end), _) => return self.found(walk.end(end)),
            (None, Some((tried, found))) if tried == travel => found,
            _ => self.found(walk.at(travel, next)),
        };
        if found.1.segments() == 1 {
            return found;
        }
        // Leashes that bend can share the segment that holds the point.
        let through =
            |&step: &Step| Some(self.found(step)).filter(|(step, leash)| ahead(*step, leash).abs() <= 2.0 * tolerance);
        let (before, after) = walk.steps.split_at(*next);
        let others = before.iter().rev().map_while(through).chain(after.iter().map_while(through));
        others.fold(found, |best, other| if other.1.length() < best.1.length() { other } else { best })
    }

    /// A station at which a leash meets the centerline. Those of later leashes are no smaller.
    fn station_of(&self, &(step, ref leash): &Found<'_>) -> f64 {
        if let Some(end) = (0..2).find(|&end| step == self.walk.end(end)) {
            return end as f64 * self.axis.length();
        }
        let station = self.meeting(|station| self.target_at(station).ahead_of(step, leash));
        if !self.target_at(station).is_missed_by(leash) {
            return station;
        }
        self.meeting(|station| self.ahead_by_rays(self.target_at(station).point, step, leash))
    }

    /// The station at which the centerline passes from behind a leash to `ahead` of it.
    fn meeting(&self, ahead: impl Fn(f64) -> f64) -> f64 {
        let nodes = &self.axis.nodes;
        let next = 1 + nodes[1..nodes.len() - 1].partition_point(|node| ahead(node.station) < 0.0);
        let (p, q) = (&nodes[next - 1], &nodes[next]);
        let tolerance = self.target_at(p.station.midpoint(q.station)).tolerance();
        root([p.station, q.station], f64::NAN, -1.0, tolerance, |station| -ahead(station))
    }
}

/// Maps rising stations, each with the `next` that the one before it left. The batches do not depend on the threads.
pub(crate) fn in_order<T: Send>(stations: &[f64], map: impl Fn(&mut usize, f64) -> T + Sync) -> Vec<T> {
    let batch = |stations: &[f64]| {
        let mut next = 0;
        stations.iter().map(|&station| map(&mut next, station)).collect::<Vec<T>>()
    };
    if stations.len() <= BATCH { batch(stations) } else { stations.par_chunks(BATCH).flat_map_iter(batch).collect() }
}

impl std::fmt::Debug for Channel<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Channel").field("length", &self.axis.length()).finish_non_exhaustive()
    }
}
