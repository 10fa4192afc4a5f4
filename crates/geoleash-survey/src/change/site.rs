//! The surveys of one place, in a plane of their own.

use std::borrow::Cow;

use geo_types::{Coord, Line, LineString, Polygon};
use geoleash::change as planar;
use geoleash_message::{Note, Result};
use geoleash_plane::{bounds, distance, index, line_of, nearest_on};
use geoleash_types::Value;
use geoleash_types::limits::check_vertices;

use super::options::Options;
use super::surveys::Survey;
use crate::frame::Frame;

/// One series of a [`Study`](super::Study).
#[derive(Debug)]
pub struct Site {
    pub(super) name: String,
    /// Of the attribute that tells the sites apart.
    pub(super) value: Value,
    pub(super) first: usize,
    pub(super) plane: Result<Plane>,
    pub(super) notes: Vec<Note>,
    /// Its point on land, in the input's coordinates.
    pub(super) land: Option<Coord>,
    /// The indices of the given stations that it may have.
    pub(super) stations: Vec<usize>,
}

impl Site {
    /// What messages call it: the attribute and its value.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The [index](super::Record::index) of its first record.
    pub fn first_record(&self) -> usize {
        self.first
    }
}

#[derive(Debug)]
pub(super) struct Plane {
    pub frame: Frame,
    pub surveys: Vec<Survey>,
    /// The same in the plane.
    pub planar: Vec<planar::Survey>,
    /// The corners of the box round them.
    pub extent: (Coord, Coord),
}

impl Plane {
    pub fn new(surveys: Vec<Survey>, options: &Options, notes: &mut Vec<Note>) -> Result<Self> {
        let lines: Vec<&LineString> = surveys.iter().flat_map(|survey| survey.record.parts()).collect();
        check_vertices(lines.iter().map(|line| line.0.len()).sum())?;
        let (frame, plane) = Frame::fit(options.crs.as_ref(), &lines)?;
        notes.extend(frame.doubts(options.crs.as_ref(), lines.iter().flat_map(|line| line.0.iter().copied())));
        let extent = bounds(plane.iter().flat_map(|line| line.0.iter().copied()));

        // The lines and rings of the plane come in the order of the records' own.
        let mut plane = plane.into_iter().map(Cow::into_owned);
        let mut take = |count: usize| plane.by_ref().take(count).collect::<Vec<_>>();
        let in_plane = |given @ Survey { date, uncertainty, record, .. }: &Survey| {
            let lines = planar::Survey::lines(take(record.lines.len()));
            let polygon = |given: &Polygon| Polygon::new(take(1).remove(0), take(given.interiors().len()));
            let survey = in_view(lines.and_polygons(record.polygons.iter().map(polygon)), given, &frame)?;
            let survey = date.iter().fold(survey, |survey, date| survey.dated(date.years()));
            Ok(uncertainty.iter().fold(survey, |survey, &length| survey.uncertain(frame.plane_length(length))))
        };
        let planar = surveys.iter().map(in_plane).collect::<Result<_>>()?;
        Ok(Self { frame, surveys, planar, extent })
    }

    pub fn parts(&self) -> impl Iterator<Item = &LineString> {
        self.planar.iter().flat_map(planar::Survey::parts)
    }

    /// How far some points of the input are from the nearest line. Beyond the plane's reach that is infinite.
    pub fn distances(&self, points: &[Coord]) -> Vec<f64> {
        let edges = index(self.parts().flat_map(LineString::lines));
        let to_edge = |&p: &Coord| {
            let p = self.frame.to_plane(p).ok().filter(|p| p.x.is_finite() && p.y.is_finite())?;
            Some(distance(p, nearest_on(p, line_of(edges.nearest_neighbor(p.into())?)).0))
        };
        points.iter().map(|p| to_edge(p).unwrap_or(f64::INFINITY)).collect()
    }

    /// A line of the input in the plane.
    pub fn line(&self, line: &LineString) -> Result<LineString> {
        line.coords().map(|&p| self.frame.to_plane(p)).collect()
    }

    /// Whether a line of the input comes near enough to cross a survey.
    pub fn is_reached_by(&self, line: &LineString) -> bool {
        let (low, high) = self.extent;
        let overlaps =
            |(from, to): (Coord, Coord)| from.x <= high.x && from.y <= high.y && to.x >= low.x && to.y >= low.y;
        self.line(line).is_ok_and(|line| overlaps(bounds(line.0)))
    }
}

/// A survey in the plane, with only what its masks show.
fn in_view(survey: planar::Survey, given: &Survey, frame: &Frame) -> Result<planar::Survey> {
    let mut footprints = Vec::from_iter(given.footprints.iter().flatten());
    // Polygons that are from no mask do not tell where the survey ends.
    let has_end = footprints.len() == given.footprints.len();
    footprints.dedup();
    let Some(first) = footprints.first() else { return Ok(survey) };
    let (pixel, mut rings) = (frame.pixel(first, survey.parts()[given.record.lines.len()][0])?, Vec::new());
    for footprint in footprints.iter().filter(|_| has_end) {
        // The plane need not reach the far side of a large image.
        let in_plane = |ring: LineString| ring.into_iter().filter_map(|p| frame.to_plane(p).ok()).collect();
        rings.extend(footprint.rings()?.into_iter().map(in_plane));
    }
    let in_input = |edge: Line| Line::new(frame.to_input(edge.start), frame.to_input(edge.end));
    Ok(survey.in_view(rings, pixel, |polygon, edge| given.is_shore(polygon, in_input(edge))))
}
