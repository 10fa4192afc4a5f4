//! A smooth centerline, and sections that turn smoothly along it.
//!
//! Both come from a weighted mean over a window, with weights close to a Gaussian's. For the centerline it is a mean of
//! points, and the window shrinks where the line would come too near a bank. For the sections it is a mean of the
//! matching's two stations. Neither of those goes back, so their means do not, and the sections still never cross.

use geo_types::Coord;
use geodesic_poly::plane::norm;
use geodesic_poly::{Leashes, Matching};
use rayon::prelude::*;

use crate::Error;
use crate::blur::Window;
use crate::medial::{Bank, MedialAxis};
use crate::walk::Walk;

/// The smooth line keeps this part of the distance from the boundary that the line had.
const CLEARANCE: f64 = 0.25;

/// Where it does not, the window shrinks to this part, at most this many times: enough for a factor of 10⁹.
const SHRINK: f64 = 0.6;
const ROUNDS: usize = 40;

/// A deviation below this part of the radius would move the line by less than the tolerance that it was traced to.
const FINEST: f64 = 0.02;

/// A line is at most this many deviations long, so that its stations still have digits to tell its points apart.
const LONGEST: f64 = 1e11;

/// A lap is brought back to its start over this many deviations, which changes its curvature there by about 1%.
const RETURN: f64 = 6.0;

/// Points that one thread takes at a time.
const BATCH: usize = 1024;

/// Over what length the centerline and the sections are smoothed. The weights have a standard deviation of half of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Smoothing {
    /// Not at all.
    #[default]
    None,
    /// Over the width of the shape at each place.
    Width,
    /// Over this length, or less where the centerline would come too near a bank.
    Length(f64),
}

impl Smoothing {
    /// Checks what can be checked without a shape.
    ///
    /// # Errors
    /// If the length is not positive and finite.
    pub fn check(self) -> Result<(), Error> {
        match self {
            Self::Length(length) if !(length > 0.0 && length.is_finite()) => Err(Error::BadSmoothing),
            _ => Ok(()),
        }
    }
}

/// A smooth matching and a smooth centerline, for a [`Sweep`](crate::Sweep). Both keep their ends.
///
/// The line stays inside the shape. The matching's longest leash may be longer than before.
///
/// # Errors
/// As [`Smoothing::check`], or if no smooth line stays inside, as among slivers.
pub fn smooth(
    leashes: &Leashes,
    matching: &Matching,
    axis: &MedialAxis,
    smoothing: Smoothing,
) -> Result<(Matching, MedialAxis), Error> {
    smoothing.check()?;
    if smoothing == Smoothing::None {
        return Ok((matching.clone(), axis.clone()));
    }
    let banks = axis.banks(leashes.outline());
    let (mut window, mut place) = (first_window(axis, &banks, smoothing), axis.end(0).centre);
    // The ends stay, so only those of a lap are a bend.
    let inner = &axis.nodes[usize::from(!axis.is_lap())..axis.nodes.len() - usize::from(!axis.is_lap())];
    let bends: Vec<f64> = inner.iter().map(|node| node.station).collect();
    for _ in 0..ROUNDS {
        let mut even = window.resampled(&bends);
        let samples = sample(axis, &banks, &even);
        let faults: Vec<usize> = (1..samples.len()).filter(|&k| !is_sound(axis, &banks, &samples, k)).collect();
        let Some(&first) = faults.first() else {
            let line = axis.through(samples.iter().map(|sample| (sample.point, sample.clearance)));
            return Ok((smooth_matching(Walk::new(leashes, matching), &even, &samples), line));
        };
        place = axis.point_at(even.stations[first]);
        even.shrink(&faults, SHRINK, axis.length() / LONGEST);
        window = even;
    }
    Err(Error::NotSmooth { place })
}

/// The window that was asked for, at the nodes of the axis.
fn first_window(axis: &MedialAxis, banks: &[Bank<'_>; 2], smoothing: Smoothing) -> Window {
    // Toward a shared end the discs vanish, but the line is as rough as the end is wide.
    let [first, last] = [0, 1].map(|end| axis.end_of_taper(banks, end));
    let deviations = axis.nodes.iter().map(|node| {
        let radius = match node.station {
            station if station < first.station => first.radius,
            station if station > last.station => last.radius,
            _ => node.radius,
        };
        let wanted =
            if let Smoothing::Length(length) = smoothing { (0.5 * length).max(FINEST * radius) } else { radius };
        wanted.clamp(axis.length() / LONGEST, axis.length())
    });
    Window { stations: axis.nodes.iter().map(|node| node.station).collect(), deviations: deviations.collect() }
}

/// A point of the smooth line.
struct Sample {
    point: Coord,
    /// Its distance from the curves, or 0 if it is on land.
    clearance: f64,
    /// That of the point that it came from.
    radius: f64,
    /// The length travelled on both curves to the points that were nearest to that.
    travel: f64,
}

fn sample(axis: &MedialAxis, banks: &[Bank<'_>; 2], window: &Window) -> Vec<Sample> {
    let [start, end] = [0, 1].map(|end| axis.end(end).centre);
    // Measured from the start, so that an offset costs no digits.
    let offsets: Vec<Coord> = window.stations.iter().map(|&station| axis.point_at(station) - start).collect();
    let mut points = if axis.is_lap() { blur_lap(window, &offsets) } else { window.blur(offsets) };
    points.iter_mut().for_each(|point| *point = *point + start);
    (points[0], points[window.stations.len() - 1]) = (start, end);
    let measure = |(point, &station): (Coord, &f64)| {
        let [a, b] = axis.at(banks, station).1;
        let [to_a, to_b] = banks.each_ref().map(|bank| bank.touch(point, 0..bank.curve.edges()));
        let nearest = if to_a.distance <= to_b.distance { to_a } else { to_b };
        Sample {
            point,
            clearance: if nearest.is_inside { nearest.distance } else { 0.0 },
            radius: a.distance.min(b.distance),
            travel: banks[0].curve.station(a.foot.position) + banks[1].curve.station(b.foot.position),
        }
    };
    points.into_par_iter().zip(&window.stations).with_min_len(BATCH).map(measure).collect()
}

/// Smooths a lap across its start, which stays where it is.
fn blur_lap(window: &Window, points: &[Coord]) -> Vec<Coord> {
    let (blurred, depths) = (window.blur_closed(points), window.depths());
    // Counted in deviations, the way back dies out before a narrow place.
    let (moved, whole) = (points[0] - blurred[0], depths[depths.len() - 1]);
    let share = |depth: f64| (-0.5 * (depth.min(whole - depth) / RETURN.min(whole / 8.0)).powi(2)).exp();
    blurred.iter().zip(depths).map(|(&point, depth)| point + moved * share(depth)).collect()
}

/// Whether the edge that leads to sample `k` is in the water, with both its ends clear of the banks.
fn is_sound(axis: &MedialAxis, banks: &[Bank<'_>; 2], samples: &[Sample], k: usize) -> bool {
    // The last edge is followed from its cap, like the first.
    let [p, q] = if k + 1 == samples.len() { [k, k - 1] } else { [k - 1, k] }.map(|k| &samples[k]);
    let length = norm(q.point - p.point);
    // Where rings touch, the water can be so narrow that rounding alone puts a point on land.
    if CLEARANCE * p.radius.max(q.radius) <= banks[0].rounding && CLEARANCE * length <= banks[0].rounding {
        return true;
    }
    [p, q].iter().all(|sample| sample.clearance >= CLEARANCE * sample.radius)
        && (length < p.clearance + q.clearance || !banks.iter().any(|bank| bank.meets([p.point, q.point])))
        && (axis.is_lap() || !banks[0].caps.are_crossed(p.point, q.point))
}

/// Averages the two stations of a matching over the length travelled, with the line's window at each place.
fn smooth_matching(walk: Walk<'_>, along_line: &Window, samples: &[Sample]) -> Matching {
    let total = walk.total();
    let mut stations: Vec<f64> = samples.iter().map(|sample| sample.travel).collect();
    (stations[0], stations[samples.len() - 1]) = (0.0, total);
    (1..stations.len()).for_each(|k| stations[k] = stations[k].clamp(stations[k - 1], total));
    // Two curves are travelled for each length of the line.
    let deviations = along_line.deviations.iter().map(|deviation| (2.0 * deviation).max(total / LONGEST)).collect();
    let bends: Vec<f64> = walk.steps.iter().map(|&step| walk.travel(step)).collect();
    let window = Window { stations, deviations }.resampled(&bends);
    let mut next = 0;
    let both = window.stations.iter().map(|&travel| {
        let (a, b) = walk.at(travel, &mut next);
        Coord { x: walk.curves[0].station(a), y: walk.curves[1].station(b) }
    });
    let blurred = window.blur(both.collect());
    let inner = blurred[1..blurred.len() - 1].iter().scan(walk.end(0), |at, both| {
        // Rounding alone can take a step back.
        *at = (at.0.max(walk.curves[0].position_at(both.x)), at.1.max(walk.curves[1].position_at(both.y)));
        Some(*at)
    });
    Matching::new([walk.end(0)].into_iter().chain(inner).chain([walk.end(1)]))
}
