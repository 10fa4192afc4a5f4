//! A made coast whose rate of change is known everywhere, and its surveys with their faults.

use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::{Coord, LineString};
use geoleash::change::Survey;
use geoleash::poly::plane::{distance, left, lerp};

use super::made::between;

/// The length between the vertices of the true shore, in metres.
const STEP: f64 = 5.0;

pub struct Coast {
    pub surveys: Vec<Survey>,
    /// The shore at the middle of the period, with the sea on its left, and the direction to the sea.
    shore: Vec<(Coord, Coord)>,
    rates: Vec<f64>,
    /// The radius of its sharpest bend.
    radius: f64,
    /// The most that any good survey lies from it.
    reach: f64,
}

/// Roughly normal, with the standard deviation 1.
fn noise(rng: &mut Rng) -> f64 {
    2.0 * (rng.f64() + rng.f64() + rng.f64() - 1.5)
}

impl Coast {
    pub fn new(rng: &mut Rng) -> Self {
        let (length, swing, bay) = (between(rng, 2e3, 6e3), between(rng, 0.0, 1.3), between(rng, 1.5e3, 4e3));
        let (turn, phase, count) = (TAU * rng.f64(), TAU * rng.f64(), (length / STEP) as u32);
        let mut at = Coord { x: between(rng, 2e5, 8e5), y: between(rng, 1e6, 8e6) };
        let shore = Vec::from_iter((0..=count).map(|k| {
            let (sin, cos) = (turn + swing * (TAU * f64::from(k) * STEP / bay + phase).sin()).sin_cos();
            at = at + Coord { x: cos, y: sin } * STEP;
            (at, left(Coord { x: cos, y: sin }))
        }));
        let radius = (bay / (TAU * swing)).min(600.0);
        let (period, moved) = (between(rng, 5.0, 40.0), between(rng, 0.1, 0.5) * radius);
        let (mean, wave) = (if rng.bool() { moved } else { -moved } / period, between(rng, 1e3, 5e3));
        let rates = Vec::from_iter((0..=count).map(|k| mean * (1.0 + 0.5 * (TAU * f64::from(k) * STEP / wave).sin())));
        let rough = between(rng, 0.0, 0.1) * moved;
        let mut coast = Self { surveys: Vec::new(), shore, rates, radius, reach: 0.75 * moved + 5.0 * rough };

        let dates = (3.0 * 100_f64.powf(rng.f64())).round() as usize;
        let (gaps, repeats) = ([0.0, 0.3, 1.0][rng.usize(..3)], [0.0, 0.2][rng.usize(..2)]);
        let bad = (dates >= 6 && rng.u8(..3) == 0).then(|| rng.usize(1..dates - 1));
        for k in 0..dates {
            let jitter = if k == 0 || k + 1 == dates { 0.0 } else { between(rng, -0.4, 0.4) };
            let years = period * ((k as f64 + jitter) / (dates - 1) as f64 - 0.5);
            let lines = if bad == Some(k) { vec![coast.cloud(rng)] } else { coast.lines(rng, years, rough, gaps) };
            coast.surveys.push(Survey::lines(lines).dated(2000.0 + years));
            if rng.f64() < repeats {
                // A second scene of the day has a time of its own, or none.
                let later = [0.0, 1e-6][rng.usize(..2)];
                let lines = coast.lines(rng, years, rough, gaps);
                coast.surveys.push(Survey::lines(lines).dated(2000.0 + years + later));
            }
        }
        coast
    }

    /// The point so many metres along the true shore and out to sea, given the rate there.
    fn at(&self, station: f64, seaward: impl FnOnce(f64) -> f64) -> Coord {
        let k = ((station / STEP) as usize).min(self.shore.len() - 2);
        let (share, [(p, u), (q, v)]) = (station / STEP - k as f64, [self.shore[k], self.shore[k + 1]]);
        lerp(p, q, share) + lerp(u, v, share) * seaward(self.rates[k])
    }

    pub fn length(&self) -> f64 {
        STEP * (self.shore.len() - 1) as f64
    }

    /// A survey with its own ends, vertices, roughness and tide, and with up to three gaps at this chance.
    fn lines(&self, rng: &mut Rng, years: f64, rough: f64, gaps: f64) -> Vec<LineString> {
        let (length, step, tide) = (self.length(), between(rng, 10.0, 40.0), 0.5 * rough * noise(rng));
        let mut ends = vec![length * between(rng, 0.0, 0.1), length * between(rng, 0.9, 1.0)];
        for third in 0..3 {
            if rng.f64() < 0.6 * gaps {
                let start = length * (0.15 + 0.25 * f64::from(third) + between(rng, 0.0, 0.1));
                ends.extend([start, start + length * between(rng, 0.01, 0.1)]);
            }
        }
        ends.sort_by(f64::total_cmp);
        let line = |ends: &[f64]| {
            let count = ((ends[1] - ends[0]) / step).ceil();
            let stations = (0..=count as u32).map(|k| ends[0] + (ends[1] - ends[0]) * f64::from(k) / count);
            let mut points =
                Vec::from_iter(stations.map(|s| self.at(s, |rate| rate * years + tide + rough * noise(rng))));
            if rng.bool() {
                points.reverse();
            }
            LineString(points)
        };
        ends.chunks(2).map(line).collect()
    }

    /// A bad date: the edge of a cloud off the shore, or a scribble across it.
    fn cloud(&self, rng: &mut Rng) -> LineString {
        if rng.bool() {
            let off = between(rng, 0.6, 0.9) * if rng.bool() { self.radius } else { -self.radius };
            (0..=100).map(|k| self.at(self.length() * f64::from(k) / 100.0, |_| off + 5.0 * noise(rng))).collect()
        } else {
            (0..12).map(|_| self.at(self.length() * rng.f64(), |_| self.radius * between(rng, -1.0, 1.0))).collect()
        }
    }

    /// A point behind the middle half of the shore, from just behind all surveys to kilometres inland.
    pub fn land(&self, rng: &mut Rng) -> Coord {
        let near = self.at(self.length() * between(rng, 0.25, 0.75), |_| -self.reach.max(0.95 * self.radius));
        let inland = self.shore.iter().fold(Coord::zero(), |sum, own| sum - own.1) / self.shore.len() as f64;
        near + inland * if rng.bool() { 0.0 } else { between(rng, 0.0, 5e3) }
    }

    /// The true rate at the place of the shore that is nearest to a point.
    pub fn rate(&self, p: Coord) -> f64 {
        let apart = self.shore.iter().map(|own| distance(own.0, p)).zip(&self.rates);
        apart.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| *nearest.1)
    }
}
