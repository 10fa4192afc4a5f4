//! One body of water in a plane of its own, and the paths between its points.

use geo_types::{Coord, Line, LineString, Polygon};
use geoleash::poly;
use geoleash_message::{Note, Result};
use geoleash_plane::{area, lerp};
use rayon::prelude::*;

use super::{Options, Water};
use crate::frame::Frame;
use crate::prepare::{Body, body};

/// How far, in metres, a line that is drawn straight in degrees may stray from the path before it gets more vertices.
const BOW: f64 = 1.0;
/// No stretch is split into more pieces. Only one that passes a pole would need them.
const PIECES: f64 = 1000.0;

pub(super) struct Basin {
    pub name: String,
    body: Body<poly::Water>,
    /// In the order of their numbers.
    pub sites: Vec<Site>,
}

/// A point that is in the water, or has been taken there.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// Among the points of both sets.
    pub number: usize,
    pub plane: Coord,
    pub input: Coord,
}

/// A path between the points with two numbers, in the reported unit and the input's coordinates.
pub(super) struct Found {
    pub from: usize,
    pub to: usize,
    pub length: f64,
    pub line: Option<LineString>,
}

impl Basin {
    /// It has no sites yet.
    pub fn new(Water { name, polygon, footprint }: Water, options: &Options) -> Result<Self> {
        let options = crate::Options { crs: options.crs.clone(), repair: options.repair, footprint, ..<_>::default() };
        let make =
            |polygon: &Polygon| poly::Water::new(polygon).map_err(|error| geoleash::Error::Network(error.into()));
        let body = body(polygon, &options, make).map_err(|error| error.context(&name))?;
        Ok(Self { name, body, sites: Vec::new() })
    }

    pub fn frame(&self) -> &Frame {
        &self.body.frame
    }

    /// In the input's coordinates, and mended if it had to be.
    pub fn polygon(&self) -> Polygon {
        self.frame().polygon_to_input(self.body.polygon.clone())
    }

    /// In the square of the reported unit.
    pub fn area(&self) -> f64 {
        let (polygon, size) = (&self.body.polygon, |ring: &LineString| area(&ring.0).abs());
        self.frame().area(size(polygon.exterior()) - polygon.interiors().iter().map(size).sum::<f64>())
    }

    pub fn notes(&self) -> impl Iterator<Item = Note> {
        let cut = "no-data and the edge of the image count as land, so a shorter way may be hidden";
        let notes = self.body.notes.iter().cloned().chain(self.body.is_cut.then(|| Note::assumption(cut)));
        notes.map(|mut note| {
            note.text = format!("{}: {}", self.name, note.text);
            note
        })
    }

    /// The point of the water that is nearest to a point of the plane.
    pub fn foot(&self, p: Coord) -> Result<Coord> {
        self.body.made.nearest_point(p).map_err(|error| self.frame().error(error.into()))
    }

    /// The paths from one of its sites to all whose numbers are at least `least`.
    pub fn paths(&self, from: usize, least: usize, has_lines: bool) -> Result<Vec<Found>> {
        let (start, ends) = (self.starting_at(from)[0], self.starting_at(least));
        if ends.is_empty() {
            return Ok(Vec::new());
        }
        let paths = self.search(&[start], ends)?;
        let found = |(k, &end)| self.found([start, end], paths.lengths()[k], has_lines.then(|| paths.line(k)));
        Ok(ends.iter().enumerate().map(found).collect())
    }

    /// The path from each site to the nearest of the second set, whose numbers start at `second`, or else to the nearest
    /// other one.
    pub fn nearest(&self, second: Option<usize>, has_lines: bool) -> Result<Vec<Found>> {
        let places = 0..self.sites.len();
        // One search serves all its starts. Any two sites differ in a bit of their places, so within one set it takes
        // two for each bit.
        let splits: Vec<(Vec<usize>, Vec<usize>)> = match second {
            Some(second) => vec![places.partition(|&k| self.sites[k].number < second)],
            None => (0..2 * self.sites.len().next_power_of_two().ilog2())
                .map(|split| places.clone().partition(|k| (k >> (split / 2)) % 2 == split as usize % 2))
                .collect(),
        };
        let sites = |places: &[usize]| Vec::from_iter(places.iter().map(|&k| self.sites[k]));
        let searches = (splits.par_iter().filter(|(starts, ends)| !starts.is_empty() && !ends.is_empty()))
            .map(|(starts, ends)| Ok((starts, ends, self.search(&sites(ends), &sites(starts))?)))
            .collect::<Result<Vec<_>>>()?;
        let nearest = |place: usize| {
            let own = searches
                .iter()
                .filter_map(|(starts, ends, paths)| Some((starts.binary_search(&place).ok()?, ends, paths)));
            let (k, ends, paths) = own.min_by(|p, q| p.2.lengths()[p.0].total_cmp(&q.2.lengths()[q.0]))?;
            let line = has_lines.then(|| paths.line(k).into_iter().rev().collect());
            Some(self.found([self.sites[place], self.sites[ends[paths.source(k)]]], paths.lengths()[k], line))
        };
        Ok((0..self.sites.len()).into_par_iter().filter_map(nearest).collect())
    }

    fn starting_at(&self, number: usize) -> &[Site] {
        &self.sites[self.sites.partition_point(|site| site.number < number)..]
    }

    fn search(&self, sources: &[Site], targets: &[Site]) -> Result<poly::Paths<'_>> {
        let [sources, targets] = [sources, targets].map(|sites| Vec::from_iter(sites.iter().map(|site| site.plane)));
        self.body.made.paths(&sources, &targets).map_err(|error| self.frame().error(error.into()))
    }

    fn found(&self, [from, to]: [Site; 2], length: f64, line: Option<LineString>) -> Found {
        let line = line.map(|line| self.to_input(&line, [from.input, to.input]));
        Found { from: from.number, to: to.number, length: self.frame().length(length), line }
    }

    fn to_input(&self, line: &LineString, [start, end]: [Coord; 2]) -> LineString {
        let (frame, mut points, last) = (self.frame(), vec![start], line.0.len() - 2);
        for (k, stretch) in line.lines().enumerate() {
            let next = if k == last { end } else { frame.to_input(stretch.end) };
            // A bow grows with the square of the length.
            let pieces = (frame.bow(Line::new(points[points.len() - 1], next)) / BOW).sqrt().ceil().min(PIECES);
            let between = (1..pieces as usize).map(|piece| lerp(stretch.start, stretch.end, piece as f64 / pieces));
            points.extend(between.map(|p| frame.to_input(p)).chain([next]));
        }
        LineString(points)
    }
}
