//! The steps from lines in the plane to a pair, for each kind of shape.

use std::borrow::Cow;

use geo_types::{Coord, LineString};
use geoleash::Pair;
use geoleash::poly::{ErrorKind as Cause, Part};
use geoleash_message::words::Place;
use geoleash_message::{Error, Note, Result, Setting, hint};

use super::lap::Lap;
use super::repair::{self, Fix, Refusal};
use super::track::edges_of_track;
use super::trim::trims;
use crate::frame::Frame;
use crate::options::Options;
use crate::planar::{area, diagonal, distance, is_closed, length, ring_of};
use crate::shape::Shape;

/// The share of a shape's size by which a given end must be moved for a warning: more than a careless click.
const FAR_FROM_BOUNDARY: f64 = 0.25;
/// The share of its size by which curves may miss an enclosing polygon. It allows for coordinates saved with few digits.
const TOLERANCE: f64 = 1e-6;
/// The bow of an edge is measured at its middle, and may be a little larger elsewhere.
const BOW_MARGIN: f64 = 1.1;

pub(super) struct Builder<'a> {
    pub frame: &'a Frame,
    pub options: &'a Options,
    /// The most by which an input edge strays from its straight form in the plane.
    pub bow: f64,
}

pub(super) struct Built {
    pub pair: Pair,
    pub notes: Vec<Note>,
    /// Whether `a` and `b` were turned round before the pair saw them.
    pub turned: [bool; 2],
    pub found_ends: bool,
    /// Points of the pair, each with the point that it stands for.
    pub stand_ins: Vec<(Coord, Coord)>,
}

impl Built {
    fn new(pair: Pair, warnings: Vec<String>) -> Self {
        let notes = warnings.into_iter().map(Note::warning).collect();
        Self { pair, notes, turned: [false; 2], found_ends: false, stand_ins: Vec::new() }
    }

    pub fn warn(&mut self, text: String) {
        self.notes.push(Note::warning(text));
    }

    pub fn reversed(self) -> Result<Self, geoleash::Error> {
        Ok(Self { pair: self.pair.reversed()?, ..self })
    }

    fn with_b_turned(mut self, turned: bool) -> Self {
        self.turned[1] ^= turned;
        self
    }
}

fn turned(line: &LineString, turn: bool) -> Cow<'_, LineString> {
    if turn { Cow::Owned(line.0.iter().rev().copied().collect()) } else { Cow::Borrowed(line) }
}

/// Whether turning `b` round makes the two caps shorter.
fn runs_against(a: &LineString, b: &LineString) -> bool {
    let ends = |line: &LineString| line.0.first().copied().zip(line.0.last().copied());
    ends(a)
        .zip(ends(b))
        .is_some_and(|((a0, a1), (b0, b1))| distance(a0, b1) + distance(a1, b0) < distance(a0, b0) + distance(a1, b1))
}

impl Builder<'_> {
    /// `plane` holds the shape's lines, and then the enclosing polygon's ring if there is one.
    pub fn build(&self, shape: &Shape, plane: &[Cow<'_, LineString>]) -> Result<Built> {
        let mut built = match shape {
            Shape::Polygon(_) => return self.polygon(&plane[0]),
            Shape::Lane(..) => return self.lane(&plane[0], &plane[1]),
            Shape::Track(_, widths) => self.track(&plane[0], widths)?,
            Shape::Curves(..) if plane.len() == 3 => self.within(&plane[2], &plane[0], &plane[1])?,
            Shape::Curves(..) => self.curves(&plane[0], &plane[1])?,
        };
        if built.turned[1] != built.pair.b_reversed() {
            built.notes.insert(0, Note::warning("the curves run in opposite directions, so b was reversed"));
        }
        Ok(built)
    }

    fn polygon(&self, ring: &LineString) -> Result<Built> {
        let ends = match self.options.ends {
            Some([start, end]) => Some([self.frame.to_plane(start)?, self.frame.to_plane(end)?]),
            None => None,
        };
        let ring = self.without_seam(ring);
        let mut built = self.with_sound_ring(&ring, |ring| match ends {
            Some([start, end]) => Pair::cut(ring, start, end),
            None => Pair::from_ring(ring),
        })?;
        built.found_ends = ends.is_none();
        if let Some(ends) = ends {
            let a = built.pair.a().0;
            for (name, given, used) in [("start", ends[0], a[0]), ("end", ends[1], a[a.len() - 1])] {
                if distance(given, used) > FAR_FROM_BOUNDARY * diagonal(&ring.0) {
                    let (moved, to) = (self.frame.show_length(distance(given, used)), self.place(used));
                    built.warn(format!("the {name} is {moved} from the boundary, and was moved to {to}"));
                }
            }
        }
        Ok(built)
    }

    /// A ring round a pole is stored with a seam, down a meridian to the pole and back. On the ground there is none.
    fn without_seam<'a>(&self, ring: &'a LineString) -> Cow<'a, LineString> {
        let Some(poles) = self.frame.projection().map(|projection| projection.poles()) else {
            return Cow::Borrowed(ring);
        };
        let Some(pole) = ring.0.iter().position(|&p| poles.contains(&Some(p))) else { return Cow::Borrowed(ring) };
        let mut points: Vec<Coord> = ring.0[pole..].iter().chain(&ring.0[..=pole]).copied().collect();
        points.dedup();
        let retraced = points.iter().zip(points.iter().rev()).take_while(|(p, q)| p == q).count();
        if retraced < 2 || retraced > points.len() / 2 {
            return Cow::Borrowed(ring);
        }
        Cow::Owned(points[retraced - 1..=points.len() - retraced].iter().copied().collect())
    }

    fn within(&self, ring: &LineString, a: &LineString, b: &LineString) -> Result<Built> {
        let default = || TOLERANCE * diagonal(&ring.0) + BOW_MARGIN * self.bow;
        let tolerance = self.options.tolerance.map_or_else(default, |length| self.frame.plane_length(length));
        self.with_sound_ring(ring, |ring| Pair::within(ring, a, b, tolerance)).map_err(|error| match error.hint() {
            None if error.place().is_some() => {
                error.advise(hint!["the ", Setting::Tolerance, " is ", self.frame.show_length(tolerance)])
            }
            _ => error,
        })
    }

    /// Makes a pair from a ring, or else from the repaired ring.
    fn with_sound_ring(
        &self,
        ring: &LineString,
        make: impl Fn(&LineString) -> Result<Pair, geoleash::Error>,
    ) -> Result<Built> {
        match make(ring) {
            Ok(pair) => Ok(Built::new(pair, Vec::new())),
            Err(error) if self.options.repair && meets_itself(&error) => {
                let (ring, fixes) = repair::ring(&ring.0).map_err(|refusal| self.refuse(refusal, error))?;
                Ok(Built::new(make(&ring).map_err(|error| self.explain(error))?, self.report(&fixes)))
            }
            Err(error) => Err(self.explain(error)),
        }
    }

    fn lane(&self, left: &LineString, right: &LineString) -> Result<Built> {
        let turn = runs_against(left, right);
        let built = self.curves(left, &turned(right, turn))?.with_b_turned(turn);
        let left_is_left = area(&ring_of(&built.pair.a().0, &built.pair.b().0)) < 0.0;
        if left_is_left { Ok(built) } else { built.reversed().map_err(|error| self.explain(error)) }
    }

    fn track(&self, center: &LineString, widths: &[[f64; 2]]) -> Result<Built> {
        let [left, right] = edges_of_track(&center.0, widths)?;
        self.curves(&left, &right).map_err(|error| {
            // Offset edges also have small loops in tight corners. A crossing of the track itself matters more.
            match repair::first_crossing(&center.0) {
                Some(place) => Error::at("the track crosses itself", self.frame.to_input(place)),
                None => error,
            }
        })
    }

    fn curves(&self, a: &LineString, b: &LineString) -> Result<Built> {
        if is_closed(&a.0) && is_closed(&b.0) {
            self.lap(a, b)
        } else if self.options.trim {
            self.trimmed(a, b).map_or_else(|| self.open_curves(a, b), Ok)
        } else {
            self.open_curves(a, b)
        }
    }

    fn open_curves(&self, a: &LineString, b: &LineString) -> Result<Built> {
        let error = match Pair::new(a, b) {
            Ok(pair) => return Ok(Built::new(pair, Vec::new())),
            Err(error) if self.options.repair && meets_itself(&error) => error,
            Err(error) => return Err(self.explain(error)),
        };
        let repaired = |turn: bool| {
            let ([a, b], fixes) =
                repair::curves(&a.0, &turned(b, turn).0).map_err(|refusal| self.refuse(refusal, error.clone()))?;
            let pair = Pair::new(&a, &b).map_err(|error| self.explain(error))?;
            Ok(Built::new(pair, self.report(&fixes)).with_b_turned(turn))
        };
        let likely = runs_against(a, b);
        repaired(likely).or_else(|error: Error| repaired(!likely).map_err(|_| error))
    }

    /// The trimmed pair, in the direction of `b` that keeps more of the curves.
    fn trimmed(&self, a: &LineString, b: &LineString) -> Option<Built> {
        let in_direction = |turn: bool| {
            trims(&a.0, &turned(b, turn).0).into_iter().find_map(|trim| {
                let built = self.open_curves(&trim.curves[0], &trim.curves[1]).ok()?;
                let kept = trim.curves.iter().map(|curve| length(&curve.0)).sum::<f64>();
                (built.turned[1] == built.pair.b_reversed()).then(|| (built.with_b_turned(turn), trim, kept))
            })
        };
        let (mut built, trim, _) =
            [true, false].into_iter().filter_map(in_direction).max_by(|p, q| p.2.total_cmp(&q.2))?;
        for ((name, curve), removed) in ["a", "b"].into_iter().zip(&trim.curves).zip(trim.removed) {
            let ends = [("start", curve.0[0]), ("end", curve.0[curve.0.len() - 1])];
            for ((end, place), removed) in ends.into_iter().zip(removed).filter(|(_, removed)| *removed > 0.0) {
                let (removed, place) = (self.frame.show_length(removed), self.place(place));
                built.warn(format!("trimmed {removed} from the {end} of {name}, at {place}"));
            }
        }
        Some(built)
    }

    fn lap(&self, a: &LineString, b: &LineString) -> Result<Built> {
        let mut warnings = Vec::new();
        let mut sound = |ring: &LineString| match self.options.repair.then(|| repair::ring(&ring.0)) {
            Some(Ok((ring, fixes))) if !fixes.is_empty() => {
                warnings.extend(self.report(&fixes));
                ring
            }
            _ => ring.clone(),
        };
        let (a, b) = (sound(a), sound(b));
        let turn = (area(&a.0) > 0.0) != (area(&b.0) > 0.0);
        let b = turned(&b, turn);
        let lap = Lap::new(&a.0, &b.0).map_err(|(cause, place)| Error::at(cause, self.frame.to_input(place)))?;
        let (pair, stand_ins) = lap.cut().map_err(|error| self.explain(error))?;
        let [p, q] = lap.slit().map(|p| self.place(p));
        warnings.push(format!("both curves are closed, and were cut where they are closest, from {p} to {q}"));
        Ok(Built { stand_ins, ..Built::new(pair, warnings) }.with_b_turned(turn))
    }

    fn place(&self, p: Coord) -> Place {
        Place(self.frame.to_input(p))
    }

    fn explain(&self, error: geoleash::Error) -> Error {
        let is_cap = |part: &Part| matches!(part, Part::StartCap | Part::EndCap);
        let hint = match meeting(&error) {
            Some(parts) if parts.iter().any(is_cap) && !self.options.trim => {
                hint!["if the ends are staggered, ", Setting::Trim, " shortens the longer curve"]
            }
            Some(_) if !self.options.repair => hint![Setting::Repair, " removes spikes and small loops"],
            _ => return self.frame.error(error),
        };
        self.frame.error(error).advise(hint)
    }

    fn refuse(&self, refusal: Refusal, original: geoleash::Error) -> Error {
        match refusal {
            Refusal::Lobe { place, share } => {
                let percent = geoleash_message::words::rounded(100.0 * share, 2);
                Error::at("the boundary crosses or touches itself", self.frame.to_input(place)).advise(hint![
                    format!("the loop there has {percent}% of the area of the rest, and "),
                    Setting::Repair,
                    " removes only those under 1%"
                ])
            }
            Refusal::Tangled => self.frame.error(original).with_hint("the shape is too tangled to repair"),
            Refusal::NothingLeft => self.frame.error(original).with_hint("a repair would leave nothing"),
        }
    }

    fn report(&self, fixes: &[Fix]) -> Vec<String> {
        let sentence = |fix: &Fix| {
            let (place, percent) = (self.place(fix.place), geoleash_message::words::rounded(100.0 * fix.share, 2));
            match fix.kind {
                repair::FixKind::Spike => format!("repair: removed a spike at {place}"),
                repair::FixKind::Loop => format!("repair: removed a loop at {place}, {percent}% of the area"),
                repair::FixKind::Island => {
                    format!("repair: took the loop at {place} for an island, {percent}% of the area")
                }
            }
        };
        fixes.iter().map(sentence).collect()
    }
}

/// The two parts of the boundary that meet, if that is the error.
fn meeting(error: &geoleash::Error) -> Option<[Part; 2]> {
    let geoleash::Error::Shape(error) = error else { return None };
    match *error.kind() {
        Cause::Crossing { parts } | Cause::Touching { parts } => Some(parts.into()),
        _ => None,
    }
}

fn meets_itself(error: &geoleash::Error) -> bool {
    meeting(error).is_some()
}
