//! One site, measured in its plane.

use geo_types::LineString;
use geoleash::Spacing;
use geoleash::change as planar;
use geoleash_message::words::Place;
use geoleash_message::{Error, Note, Result};

use super::Progress;
use super::options::Stations;
use super::site::{Plane, Site};
use super::study::Study;
use super::surveys::find;
use super::tables::Rows;
use crate::frame::Frame;
use crate::survey::guarded;

/// The measured change of one site, which gives its results as rows.
#[derive(Debug)]
pub struct Change<'a> {
    pub(super) study: &'a Study,
    pub(super) site: &'a Site,
    pub(super) plane: &'a Plane,
    pub(super) planar: planar::Change,
    pub(super) names: Vec<String>,
}

impl Study {
    /// Measures one of its sites. What the user should know goes into `notes`.
    pub fn measure<'a>(&'a self, site: &'a Site, notes: &mut Vec<Note>, progress: Progress<'_>) -> Result<Change<'a>> {
        notes.extend_from_slice(&site.notes);
        let plane = site.plane.as_ref().map_err(Clone::clone)?;
        let names: Vec<String> = plane.surveys.iter().map(|survey| survey.record.name.clone()).collect();
        let asked = self.asked(site, plane)?.lenses(self.rows == Rows::Areas || names.len() == 2);
        let planar = guarded(|| {
            let planar = planar::Change::with_progress(plane.planar.clone(), &asked, progress);
            planar.map_err(|error| explain(error, &plane.frame, &names))
        })?;
        let change = Change { study: self, site, plane, planar, names };
        notes.extend(change.remarks());
        Ok(change)
    }

    /// The options in a site's plane.
    fn asked(&self, site: &Site, plane: &Plane) -> Result<planar::Options> {
        let (frame, options) = (&plane.frame, &self.options);
        let asked = planar::Options::default().scale(frame.length(1.0)).keep_outliers(options.keep_outliers);
        let line = |&k: &usize| plane.line(&self.given[k].line).map_err(|it| it.context(format_args!("station {k}")));
        let lines = site.stations.iter().map(line).collect::<Result<Vec<_>>>()?;
        let mut asked = match options.stations {
            Stations::Spaced(Spacing::Every(length)) => asked.spacing(Spacing::Every(frame.plane_length(length))),
            Stations::Spaced(spacing) => asked.spacing(spacing),
            Stations::At(_) => asked.at(lines.into_iter().flatten().collect()),
            Stations::Transects(_) => asked.transects(lines),
        };
        if let Some(date) = self.reference {
            asked = asked.reference(find(&plane.surveys, date)?);
        }
        if let Some(land) = site.land {
            asked = asked.land(frame.to_plane(land).map_err(|error| error.context("the point on land"))?);
        }
        Ok(asked)
    }
}

impl Change<'_> {
    /// The results in the plane of [`Self::frame`], for a picture.
    pub fn planar(&self) -> &planar::Change {
        &self.planar
    }

    /// The plane in which all dates were measured.
    pub fn frame(&self) -> &Frame {
        &self.plane.frame
    }

    /// For each survey its date, or without dates the name of its input.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The words for a positive shift and for a negative one.
    pub fn signs(&self) -> [&'static str; 2] {
        match (self.site.land, &self.study.options.stations) {
            (Some(_), _) => ["Accretion", "Erosion"],
            (None, Stations::Transects(_)) => ["Toward the transect's end", "Toward its start"],
            _ if self.plane.parts().all(LineString::is_closed)
                || self.plane.planar.iter().any(planar::Survey::is_cut) =>
            {
                ["Outward", "Inward"]
            }
            _ => ["To the left", "To the right"],
        }
    }

    /// For each survey, the length of line that no other runs alongside, in the reported unit.
    pub fn unmeasured(&self) -> impl Iterator<Item = f64> {
        self.planar.unmeasured().iter().map(|&length| self.frame().length(length))
    }
}

fn explain(error: planar::Error, frame: &Frame, names: &[String]) -> Error {
    use planar::Error::{BadCoordinate, BadLand, NothingInCommon, TooManyCrossings, TooManyStations};
    match error {
        NothingInCommon { reference } => {
            Error::input(format_args!("no other survey runs alongside {}", names[reference]))
                .with_hint("check that they show the same line, in the same coordinate system")
        }
        TooManyCrossings { place } => {
            let place = frame.to_input(place);
            let cause =
                format!("the lines cross more than a million times, which is the limit, as at {}", Place(place));
            Error::input(cause).with_place(Some(place))
        }
        BadCoordinate { survey } => Error::input(format_args!("{}: a coordinate is too close to 0", names[survey])),
        BadLand | TooManyStations { .. } => Error::wrong_call(error),
        other => Error::input(other),
    }
}
