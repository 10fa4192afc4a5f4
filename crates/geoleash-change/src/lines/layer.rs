//! All the lines that stand for one time, and which lines of another layer they run alongside.

use std::sync::Arc;

use geo_types::Coord;
use geodesic_poly::plane::{in_range, norm};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use super::contacts::knots;
use super::line::Nearest;
use super::{Budget, Line, Link};
use crate::error::Error;
use crate::quantile::quantile;
use crate::survey::{Role, Survey};

/// A point faces its nearest point on another layer unless its own layer comes this much nearer to that. A half lets
/// lines that diverge by up to 60° run alongside.
const FACING: f64 = 0.5;
/// Edges for each sample. Samples only find the stretches; the lenses use every vertex.
const EDGES_A_SAMPLE: usize = 4;
/// The samples of a line with few edges.
const FEWEST_SAMPLES: usize = 24;
/// The share of a line's edges that are shorter than its grain. Some edges of any real line are next to nothing.
const FINE: f64 = 0.1;
/// A line with a loop of this share of its length is a scribble. A slip of the hand or a stray pixel is far less.
const SCRIBBLE: f64 = 0.1;

/// A line, and what is known about it.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub line: Arc<Line>,
    /// The index of its survey.
    pub survey: usize,
    /// Its index among the parts given for its layer, which counts those without a length too.
    pub number: usize,
    pub role: Role,
    /// The pairs of stations at which it meets itself.
    pub knots: Vec<[f64; 2]>,
    /// The length of its short edges: the size of a pixel, if it was traced from pixels.
    pub grain: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Layer {
    pub parts: Vec<Part>,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

/// A sample of one layer and the point of another that it faces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facing {
    /// The sample's part, and the other.
    pub parts: [usize; 2],
    pub link: Link,
    /// The length that the sample stands for.
    pub length: f64,
}

impl Part {
    fn new(line: Line, [survey, number]: [usize; 2], role: Role, budget: &mut Budget) -> Result<Self, Error> {
        let knots = knots(&line, budget)?;
        let mut edges: Vec<f64> = line.stations.windows(2).map(|ends| ends[1] - ends[0]).collect();
        let grain = quantile(&mut edges, FINE);
        Ok(Self { line: Arc::new(line), survey, number, role, knots, grain })
    }

    /// The same part with another line.
    pub fn redrawn(&self, line: Line) -> Result<Self, Error> {
        let mut budget = Budget::new(line.points.len());
        Self::new(line, [self.survey, self.number], self.role, &mut budget)
    }

    /// The parts of a survey that have a length.
    pub fn all(index: usize, survey: &Survey) -> Result<Vec<Self>, Error> {
        if !survey.parts().iter().flatten().all(|&p| in_range(p)) {
            return Err(Error::BadCoordinate { survey: index });
        }
        let mut budget = Budget::new(survey.parts().iter().map(|part| part.0.len()).sum());
        let mut parts = Vec::new();
        for (k, given) in survey.parts().iter().enumerate() {
            let Some(line) = Line::new(given.0.clone()) else { continue };
            parts.push(Self::new(line, [index, k], survey.roles()[k], &mut budget)?);
        }
        if parts.is_empty() { Err(Error::Empty { survey: index }) } else { Ok(parts) }
    }

    /// The sign of a shift to its left if that out of its area is positive, or 0 if it bounds none.
    pub fn outward(&self) -> f64 {
        match self.role {
            Role::Hole => 1.0,
            Role::Shore if self.line.reversed => 1.0,
            Role::Line if !self.line.is_ring() => 0.0,
            _ => -1.0,
        }
    }

    /// Whether it is no shore, since it makes a loop of much of its length.
    pub fn is_scribble(&self) -> bool {
        let length = self.line.length();
        let size =
            |&[s, t]: &[f64; 2]| (s - t).abs().min(if self.line.is_ring() { length - (s - t).abs() } else { length });
        self.knots.iter().any(|knot| size(knot) > SCRIBBLE * length)
    }

    /// Some stations, spread evenly over it.
    pub fn spots(&self, count: usize) -> impl Iterator<Item = f64> + Clone {
        (0..count).map(move |k| self.line.length() * (k as f64 + 0.5) / count as f64)
    }

    /// The length between its samples.
    pub fn step(&self) -> f64 {
        self.line.length() / (self.line.edges() / EDGES_A_SAMPLE).max(FEWEST_SAMPLES) as f64
    }

    /// Stations about a step apart between two others, at least one.
    pub fn samples(&self, [from, to]: [f64; 2]) -> impl IndexedParallelIterator<Item = f64> {
        let count = ((to - from) / self.step()).round().max(1.0);
        (0..count as usize)
            .into_par_iter()
            .with_min_len(256)
            .map(move |k| from + (to - from) * (k as f64 + 0.5) / count)
    }
}

impl Layer {
    pub fn new(parts: Vec<Part>) -> Self {
        let boxes = RTree::bulk_load(parts.iter().enumerate().map(|(index, part)| boxed(index, &part.line)).collect());
        Self { parts, boxes }
    }

    pub fn absorb(&mut self, other: Self) {
        let before = self.parts.last().map_or(0, |last| last.number + 1);
        for mut part in other.parts {
            part.number += before;
            self.boxes.insert(boxed(self.parts.len(), &part.line));
            self.parts.push(part);
        }
    }

    pub fn length(&self) -> f64 {
        self.parts.iter().map(|part| part.line.length()).sum()
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Coord> {
        self.parts.iter().flat_map(|part| &part.line.points)
    }

    /// The pairs of a part of this layer and one of the other that may meet.
    pub fn neighbours(&self, other: &Self) -> Vec<[usize; 2]> {
        self.boxes.intersection_candidates_with_other_tree(&other.boxes).map(|(a, b)| [a.data, b.data]).collect()
    }

    /// The parts whose boxes meet that of a line.
    pub fn around(&self, line: &Line) -> impl Iterator<Item = usize> {
        self.boxes.locate_in_envelope_intersecting(boxed(0, line).envelope()).map(|part| part.data)
    }

    /// The nearest point that is nearer than `reach`, and its part.
    pub fn nearest(&self, p: Coord, reach: f64) -> Option<(usize, Nearest)> {
        self.nearest_among(p, reach, |_| true)
    }

    /// The same among the parts that are `wanted`.
    pub fn nearest_among(&self, p: Coord, mut reach: f64, wanted: impl Fn(usize) -> bool) -> Option<(usize, Nearest)> {
        if let [only] = &self.parts[..] {
            return wanted(0).then(|| Some((0, only.line.nearest(p, reach)?)))?;
        }
        let mut best = None;
        for (part, squared) in self.boxes.nearest_neighbor_iter_with_distance_2([p.x, p.y]) {
            if squared.sqrt() >= reach {
                break;
            }
            if wanted(part.data)
                && let Some(nearest) = self.parts[part.data].line.nearest(p, reach)
            {
                (best, reach) = (Some((part.data, nearest)), nearest.distance);
            }
        }
        best
    }

    /// The part and the point of `other` that a station faces: the nearest, unless that is an end, or belongs to
    /// another place of this layer.
    pub fn facing(&self, part: usize, station: f64, other: &Self) -> Option<(usize, Link)> {
        let line = &self.parts[part].line;
        let point = line.point_at(station);
        let (across, nearest) = other.nearest(point, f64::INFINITY)?;
        let there = &other.parts[across].line;
        let link = Link::new([station, nearest.station], [point, nearest.point], line.slack.max(there.slack));
        let taken = || self.nearest(nearest.point, FACING * norm(point - nearest.point)).is_some();
        (link.is_contact() || !(there.is_end(nearest.station) || taken())).then_some((across, link))
    }

    /// The samples of this layer that face the other.
    pub fn facings(&self, other: &Self) -> Vec<Facing> {
        let of_part = |(own, part): (usize, &'_ Part)| -> Vec<Facing> {
            let facing = |station| {
                let (across, link) = self.facing(own, station, other)?;
                Some(Facing { parts: [own, across], link, length: part.step() })
            };
            part.samples([0.0, part.line.length()]).filter_map(facing).collect()
        };
        self.parts.par_iter().enumerate().flat_map_iter(of_part).collect()
    }
}

fn boxed(index: usize, line: &Line) -> GeomWithData<Rectangle<[f64; 2]>, usize> {
    let corner = |pick: fn(f64, f64) -> f64, margin: f64| {
        let first = [line.points[0].x, line.points[0].y];
        line.points.iter().fold(first, |[x, y], p| [pick(x, p.x), pick(y, p.y)]).map(|v| v + margin)
    };
    GeomWithData::new(Rectangle::from_corners(corner(f64::min, -line.slack), corner(f64::max, line.slack)), index)
}
