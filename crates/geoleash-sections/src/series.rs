//! The sections at many rising stations, with few leashes.
//!
//! The [chord](crate::straight) through each point is cheap. Neighbouring chords form a *run* while the matching
//! [sweeps] forward between them, and two straight leashes then vouch for all the chords between them.

use geodesic_poly::Leash;
use rayon::prelude::*;

use crate::medial::Spot;
use crate::pivot::Arm;
use crate::straight::{Chord, Cursor, sweeps};
use crate::{Along, Spacing, Sweep};

/// Steps of a matching that can be shown to sweep forward in the time that one leash takes.
const STEPS_A_LEASH: usize = 16;

/// The section at a station.
pub(crate) struct Crossing<'a, 'b> {
    pub spot: Spot,
    pub chord: Chord,
    /// Its leash, unless that is known to be the chord.
    pub leash: Option<&'b Leash<'a>>,
    /// Whether all leashes since the station before are straight.
    pub follows_straight: bool,
}

/// One batch of stations, part of the way through.
struct Series<'a, 'b, F> {
    sweep: &'b Sweep<'a>,
    cursor: Cursor,
    /// The step ahead of the last section.
    next: usize,
    emit: F,
}

impl<'a> Sweep<'a> {
    /// The length over which a [`Spacing`](crate::Spacing) spreads its stations.
    pub fn length_along(&self, along: Along) -> f64 {
        if along == Along::Banks { 0.5 * self.walk.total() } else { self.axis.length() }
    }

    /// Maps the sections at rising stations. The batches do not depend on the threads.
    pub(crate) fn series<T: Send>(&self, stations: &[f64], map: impl Fn(Crossing<'a, '_>) -> T + Sync) -> Vec<T> {
        in_batches(stations, |stations| {
            let mut found = Vec::with_capacity(stations.len());
            let emit = |crossing: Crossing<'a, '_>| found.push(map(crossing));
            Series { sweep: self, cursor: Cursor::before(&self.walk, 0), next: 0, emit }.all(stations);
            found
        })
    }
}

/// Joins the results of batches of stations.
pub(crate) fn in_batches<T: Send>(stations: &[f64], batch: impl Fn(&[f64]) -> Vec<T> + Sync) -> Vec<T> {
    if stations.len() <= Spacing::BATCH {
        batch(stations)
    } else {
        stations.par_chunks(Spacing::BATCH).flat_map_iter(&batch).collect()
    }
}

impl<'a, F: FnMut(Crossing<'a, '_>)> Series<'a, '_, F> {
    fn all(&mut self, stations: &[f64]) {
        let Sweep { walk, axis, banks: [a, _] } = self.sweep;
        let mut run: Vec<(Spot, Chord)> = Vec::with_capacity(stations.len());
        // `swept` is the step up to which the run is known to sweep forward.
        let (mut node, mut swept) = (1, 0);
        for &station in stations {
            let spot = axis.spot(station, node);
            node = spot.next;
            let is_inside = 0.0 < station && station < axis.length();
            let found = if is_inside { self.cursor.chord_through(walk, a, spot.point) } else { None };
            let Some((chord, _)) = found.filter(|found| self.sweep.cuts(spot, found.1)) else {
                self.finish(&mut run);
                self.bent(spot, self.next, None);
                self.cursor = Cursor::before(walk, self.next);
                continue;
            };
            let goes_on = run.last().is_some_and(|(_, last)| {
                let is_near = last.step <= chord.step && chord.next <= last.next + STEPS_A_LEASH;
                is_near && (chord.next == swept || sweeps(walk, a, &walk.steps[swept..=chord.next]))
            });
            if !goes_on {
                self.finish(&mut run);
            }
            swept = chord.next - usize::from(!goes_on);
            run.push((spot, chord));
        }
        self.finish(&mut run);
    }

    /// Emits a run, and empties it.
    fn finish(&mut self, run: &mut Vec<(Spot, Chord)>) {
        let Some(first) = run.first() else { return };
        let arm = self.arm(first);
        self.one(first, arm);
        if run.len() > 1 {
            self.rest(run, arm.is_none(), self.arm(&run[run.len() - 1]));
        }
        run.clear();
    }

    /// Emits a run but for its first. It is halved until both its ends are straight.
    fn rest(&mut self, run: &[(Spot, Chord)], is_first_straight: bool, last: Option<Arm>) {
        if is_first_straight && last.is_none() {
            for &(spot, chord) in &run[1..] {
                (self.emit)(Crossing { spot, chord, leash: None, follows_straight: true });
            }
            self.next = run[run.len() - 1].1.next;
        } else if run.len() == 2 {
            self.one(&run[1], last);
        } else {
            let middle = run.len() / 2;
            let arm = self.arm(&run[middle]);
            self.rest(&run[..=middle], is_first_straight, arm);
            self.rest(&run[middle..], arm.is_none(), last);
        }
    }

    /// `None` if a chord is a leash.
    fn arm(&self, (spot, chord): &(Spot, Chord)) -> Option<Arm> {
        Arm::of(&self.sweep.walk.leash(chord.step), spot.point)
    }

    fn one(&mut self, &(spot, chord): &(Spot, Chord), arm: Option<Arm>) {
        if arm.is_some() {
            return self.bent(spot, chord.next, arm);
        }
        self.next = chord.next;
        (self.emit)(Crossing { spot, chord, leash: None, follows_straight: false });
    }

    /// Emits a section that is not known to be a chord, and is near step `next`.
    fn bent(&mut self, spot: Spot, next: usize, arm: Option<Arm>) {
        let Sweep { walk, banks: [a, _], .. } = self.sweep;
        let turned = arm.and_then(|arm| arm.turn_to(walk, a, spot.point, next));
        let (chord, leash) =
            turned.filter(|found| self.sweep.cuts(spot, walk.ends(found.0.step))).unwrap_or_else(|| {
                let (step, leash) = self.sweep.search_at(spot, next);
                (Chord { step, next: walk.next(step) }, leash)
            });
        self.next = chord.next;
        (self.emit)(Crossing { spot, chord, leash: Some(&leash), follows_straight: false });
    }
}
