//! Cross-sections: the leashes of one matching, which therefore never cross.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot};
use geodesic_poly::{Leash, Leashes, Matching};

use crate::medial::{Bank, Spot, into_polygon};
use crate::pivot::Arm;
use crate::root::root;
use crate::series::{Crossing, in_batches};
use crate::side::Target;
use crate::sight::ahead_by_rays;
use crate::spacing::round_down;
use crate::straight::{Cursor, GRAZING, station_on};
use crate::walk::{Step, Walk};
use crate::{Along, Error, MedialAxis, Place, Section, Spacing};

/// Straight lines that are tried for a section before its leashes are.
const STRAIGHT_TRIES: usize = 10;

/// A point that is outside by this part of the perimeter counts as on the boundary.
const ON_BOUNDARY: f64 = 1e-9;

/// The limits on the automatic number of sections. Rounding the spacing down multiplies it by up to 2.5.
const FEWEST: f64 = 50.0;
const MOST: f64 = 40_000.0;

/// A step of the walk, and its leash.
type Found<'a> = (Step, Leash<'a>);

/// The leashes of a matching, which sweep a shape from end to end, and the axis along which they are placed.
#[derive(Clone, Copy)]
pub struct Sweep<'a> {
    pub(crate) walk: Walk<'a>,
    pub(crate) axis: &'a MedialAxis,
    pub(crate) banks: [Bank<'a>; 2],
}

impl<'a> Sweep<'a> {
    /// Puts the three together, in O(1). The matching and the axis must be of these leashes, or methods may panic.
    pub fn new(leashes: &'a Leashes, matching: &'a Matching, axis: &'a MedialAxis) -> Self {
        Self { walk: Walk::new(leashes, matching), axis, banks: axis.banks(leashes.outline()) }
    }

    /// The line along which its stations count.
    pub fn axis(&self) -> &'a MedialAxis {
        self.axis
    }

    /// Evenly spaced sections, in the matching's order: their ends never go back on either curve.
    ///
    /// Where one leash meets the centerline more than once, their stations do go back.
    ///
    /// # Errors
    /// As [`Spacing::check`], or if there would be more than [`MAX_SECTIONS`](crate::MAX_SECTIONS).
    pub fn sections(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>, Error> {
        let stations = spacing.stations(self.length_along(along), || self.round_spacing(along, 1.0))?;
        let mut sections = match along {
            Along::Centerline => self.series(&stations, |Crossing { spot, chord, leash, .. }| match leash {
                Some(leash) => Section::of_leash(&self.walk, chord.step, leash, self.axis.place(spot)),
                None => Section::straight(&self.walk, chord.step, self.axis.place(spot)),
            }),
            Along::Banks => in_batches(&stations, |stations| {
                let mut next = 0;
                let found = stations.iter().map(|station| self.found(self.walk.at(2.0 * station, &mut next)));
                found.map(|found| self.section(&found, self.station_of(&found))).collect()
            }),
        };
        if !sections.is_sorted_by_key(|section| section.step) {
            sections.sort_by_key(|section| section.step);
        }
        Ok(sections)
    }

    /// The shortest of the matching's leashes through a point, or `None` if the point is outside the shape.
    ///
    /// A point within a billionth of the perimeter of the boundary counts as on it.
    pub fn section_through(&self, point: Coord) -> Option<Section> {
        let found = self.through(point, &mut 0)?;
        let is_straight = found.1.segments() == 1;
        let station = is_straight.then(|| station_on(self.axis, &self.banks[0], [0, 1].map(|k| found.1.point(k))));
        Some(self.section(&found, station.flatten().unwrap_or_else(|| self.station_of(&found))))
    }

    /// Like [`section_through`](Self::section_through), for each of some places along another line than the
    /// centerline. It is quickest if that line runs from the start to the end.
    pub fn sections_on(&self, places: impl IntoIterator<Item = Place>) -> impl Iterator<Item = Option<Section>> {
        let mut next = 0;
        places.into_iter().map(move |place| {
            let (step, leash) = self.through(place.centre, &mut next)?;
            Some(Section::of_leash(&self.walk, step, &leash, place))
        })
    }

    /// The shortest leash through a point of the shape, which is likely not before step `next`. That moves to it.
    fn through(&self, point: Coord, next: &mut usize) -> Option<Found<'a>> {
        // A leash that was found so shows that the point is inside, and no other passes through it.
        if let Some(found) = self.quickly_through(point, next) {
            return Some(found);
        }
        let point = into_polygon(&self.banks, point, ON_BOUNDARY * self.walk.total() + self.banks[0].rounding)?;
        let touches = self.banks.each_ref().map(|bank| bank.touch(point, 0..bank.curve.edges()));
        Some(self.leash_through(&Target::new(&self.banks, point, touches), next))
    }

    /// The spacing of [`Spacing::Auto`]: 1, 2 or 5 times a power of ten, in a unit in which 1 here measures `scale`.
    ///
    /// It is the largest that is within the mean width of the discs between the curves and gives 50 sections or more,
    /// unless that would give over 100,000.
    pub fn round_spacing(&self, along: Along, scale: f64) -> f64 {
        let length = self.length_along(along);
        round_down(scale * self.axis.mean_disc().clamp(length / MOST, length / FEWEST))
    }

    fn section(&self, (step, leash): &Found<'_>, station: f64) -> Section {
        Section::of_leash(&self.walk, *step, leash, self.axis.place(self.axis.spot(station, 1)))
    }

    fn target_at(&self, station: f64) -> Target<'_> {
        let (point, touches) = self.axis.at(&self.banks, station);
        Target::new(&self.banks, point, touches)
    }

    /// The leash of the section at a station of the centerline. The search starts at step `next`.
    pub(crate) fn leash_at(&self, station: f64, next: usize) -> Found<'a> {
        let (spot, is_inside) = (self.axis.spot(station, 1), 0.0 < station && station < self.axis.length());
        let found = is_inside.then(|| self.quickly_through(spot.point, &mut { next })).flatten();
        found.filter(|found| self.cuts(spot, self.walk.ends(found.0))).unwrap_or_else(|| self.search_at(spot, next))
    }

    /// Whether a leash with these ends cuts the centerline. If it runs along it, as on a grid, others may do so too.
    #[inline(always)]
    pub(crate) fn cuts(&self, spot: Spot, ends: [Coord; 2]) -> bool {
        let along = self.axis.nodes[spot.next].centre - self.axis.nodes[spot.next - 1].centre;
        ends.iter().all(|&end| cross(along, end - spot.point).abs() > GRAZING * dot(along, end - spot.point).abs())
    }

    /// The leash through a point, if it is a chord from step `next` on, or one that has to bend a little.
    fn quickly_through(&self, point: Coord, next: &mut usize) -> Option<Found<'a>> {
        let (walk, a) = (&self.walk, &self.banks[0]);
        let (chord, _) = Cursor::before(walk, *next).chord_through(walk, a, point)?;
        *next = chord.next;
        let leash = walk.leash(chord.step);
        match Arm::of(&leash, point) {
            None => Some((chord.step, leash)),
            Some(arm) => arm.turn_to(walk, a, point, chord.next).map(|(chord, leash)| (chord.step, leash)),
        }
    }

    /// The same, for a section that is not expected to be straight.
    pub(crate) fn search_at(&self, spot: Spot, mut next: usize) -> Found<'a> {
        if spot.station <= 0.0 || spot.station >= self.axis.length() {
            return self.found(self.walk.end(usize::from(spot.station > 0.0)));
        }
        let touches = self.axis.touches(&self.banks, spot.next, spot.point);
        self.leash_through(&Target::new(&self.banks, spot.point, touches), &mut next)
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
        let through =
            |step: Step| Some(self.found(step)).filter(|(step, leash)| ahead(*step, leash).abs() <= 2.0 * tolerance);
        self.shortest_around(found, *next, tolerance, through)
    }

    /// The shortest of the leashes that pass `through` a point, given one of them, which is just before step `next`.
    ///
    /// Leashes that bend can share the segment that holds the point, and the first and last of those may be straight.
    fn shortest_around(
        &self,
        found: Found<'a>,
        next: usize,
        tolerance: f64,
        through: impl Fn(Step) -> Option<Found<'a>>,
    ) -> Found<'a> {
        let (walk, mut best) = (&self.walk, found);
        let mut passes = |step: Step| {
            let other = through(step);
            best = other.filter(|other| other.1.length() < best.1.length()).unwrap_or(best);
            other.is_some()
        };
        let first = next - walk.steps[..next].iter().rev().take_while(|&&step| passes(step)).count();
        let last = next + walk.steps[next..].iter().take_while(|&&step| passes(step)).count();
        if first == last {
            return found;
        }
        for (inner, outer) in [(first, first.saturating_sub(1)), (last - 1, last.min(walk.steps.len() - 1))] {
            let [mut inner, mut outer] = [inner, outer].map(|k| walk.travel(walk.steps[k]));
            while (outer - inner).abs() > tolerance + 2.0 * f64::EPSILON * walk.total() {
                let middle = inner.midpoint(outer);
                *(if passes(walk.at(middle, &mut { next })) { &mut inner } else { &mut outer }) = middle;
            }
        }
        best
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

impl std::fmt::Debug for Sweep<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sweep").field("length", &self.axis.length()).finish_non_exhaustive()
    }
}
