//! A method's matching, measured by the distance along each curve.

use std::ops::{Add, Mul, RangeInclusive, Sub};

use geo_types::Coord;
use geoleash::poly::plane::norm;
use geoleash::poly::{Curve, Leashes, Side};
use geoleash::{Error, Method, Pair, Position};

use crate::figure::Path;
use crate::options::Options;

/// Leashes whose lengths differ by less than this share are equal but for rounding.
pub(crate) const TIE: f64 = 1e-9;
/// How many leashes the median is taken of. It only sets scales, so it need not be precise.
const SAMPLES: usize = 201;
/// A panel that holds a leash of more widths than this would not show the width.
const LONGEST_FOCUS: f64 = 30.0;

/// A *place* is a point of the free-space diagram: x along `a`, and y along `b`.
pub(crate) struct Walk<'a> {
    pub leashes: &'a Leashes,
    pub method: Method,
    pub distance: f64,
    /// The matching's places.
    pub steps: Path,
    /// The place of its longest leash.
    pub bottleneck: Coord,
    /// About the shape's width: the median leash.
    pub width: f64,
}

impl<'a> Walk<'a> {
    pub fn new(pair: &'a Pair, method: Method) -> Result<Self, Error> {
        let ((found, matching), leashes) = (pair.match_with(method)?, pair.leashes());
        let (a, b) = (leashes.curve(Side::A), leashes.curve(Side::B));
        let steps: Vec<_> = matching.steps().iter().map(|&(s, t)| (a.from_input(s), b.from_input(t))).collect();
        // Of the longest leashes, the one that is reported, or else the nearest to it.
        let lengths: Vec<f64> = steps.iter().map(|&(s, t)| leashes.length(s, t)).collect();
        let longest = lengths.iter().copied().fold(0.0, f64::max) * (1.0 - TIE);
        let gap = |(s, t)| norm(a.point_at(s) - found.bottleneck[0]) + norm(b.point_at(t) - found.bottleneck[1]);
        let ties = steps.iter().zip(lengths).filter(|&(_, length)| length >= longest).map(|(&step, _)| step);
        let bottleneck = ties.min_by(|&p, &q| gap(p).total_cmp(&gap(q))).unwrap_or_default();
        let mut walk = Self {
            leashes,
            method,
            distance: found.distance,
            steps: Vec::new(),
            bottleneck: Coord::zero(),
            width: 0.0,
        };
        (walk.steps, walk.bottleneck) =
            (steps.into_iter().map(|step| walk.place(step)).collect(), walk.place(bottleneck));
        let mut lengths: Vec<f64> = walk.spread(SAMPLES).map(|place| walk.length(place)).collect();
        walk.width = *lengths.select_nth_unstable_by(SAMPLES / 2, f64::total_cmp).1;
        Ok(walk)
    }

    pub fn curves(&self) -> [&'a Curve; 2] {
        [Side::A, Side::B].map(|side| self.leashes.curve(side))
    }

    /// The last place.
    pub fn end(&self) -> Coord {
        self.curves().map(Curve::length).into()
    }

    pub fn place(&self, (s, t): (Position, Position)) -> Coord {
        let [a, b] = self.curves();
        Coord { x: a.station(s), y: b.station(t) }
    }

    /// `count` places from the first to the last, spread evenly along the two curves together.
    pub fn spread(&self, count: usize) -> impl Iterator<Item = Coord> {
        (0..count).map(move |k| self.at(k as f64 / (count - 1) as f64))
    }

    fn at(&self, share: f64) -> Coord {
        interpolate(&self.steps, |&place| progress(place), |&place| place, progress(self.end()) * share)
    }

    pub fn length(&self, place: Coord) -> f64 {
        let [a, b] = self.curves();
        self.leashes.length(a.position_at(place.x), b.position_at(place.y))
    }

    pub fn leash(&self, place: Coord) -> Path {
        let [a, b] = self.curves();
        self.leashes.leash(a.position_at(place.x), b.position_at(place.y)).to_line_string().0
    }

    /// The places of [`spread`](Self::spread) and the bottleneck, in order.
    pub fn stops(&self, count: usize) -> Path {
        let mut stops: Path = self.spread(count).filter(|&place| place != self.bottleneck).collect();
        stops.insert(stops.partition_point(|&place| progress(place) < progress(self.bottleneck)), self.bottleneck);
        stops
    }

    /// How many places put `density` of them in each length of the shape that is as long as it is wide.
    pub fn count(&self, density: f64, range: RangeInclusive<usize>) -> usize {
        within(density * progress(self.end()) / self.width, range)
    }

    /// The place to magnify: the bottleneck, or halfway if that is too long for a scale that shows the shape's width.
    pub fn focus(&self) -> Coord {
        if self.distance < LONGEST_FOCUS * self.width { self.bottleneck } else { self.at(0.5) }
    }

    /// The distance in words.
    pub fn fact(&self, options: &Options) -> String {
        let distance = format!("Fréchet distance {}", options.length(self.distance));
        match self.method {
            Method::Exact => distance,
            Method::Approx { epsilon } => format!("{distance} (approximate, ε = {epsilon})"),
            other => format!("{distance} ({} method)", other.name()),
        }
    }
}

/// A count, rounded down and held to a range.
pub(crate) fn within(count: f64, range: RangeInclusive<usize>) -> usize {
    (count as usize).clamp(*range.start(), *range.end())
}

/// The mean of the distances along the two curves.
pub(crate) fn progress(place: Coord) -> f64 {
    (place.x + place.y) / 2.0
}

/// The `value` where the rising `key` of some items reaches `goal`, held to their ends.
pub(crate) fn interpolate<T, V>(items: &[T], key: impl Fn(&T) -> f64, value: impl Fn(&T) -> V, goal: f64) -> V
where
    V: Add<Output = V> + Sub<Output = V> + Mul<f64, Output = V>,
{
    let after = items.partition_point(|item| key(item) < goal).min(items.len() - 1);
    let (from, to) = (&items[after.saturating_sub(1)], &items[after]);
    if goal >= key(to) || key(from) == key(to) {
        return value(to);
    }
    value(from) + (value(to) - value(from)) * ((goal - key(from)) / (key(to) - key(from)))
}
