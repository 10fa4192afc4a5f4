//! A pair's answers, in the input's coordinates and the reported unit.

use geo_types::{Coord, LineString};
use geoleash::{Along, Centerline, Matching, Measurement, Method, Section, Spacing};
use geoleash_message::{Error, Result};

use crate::prepare::Prepared;

impl Prepared {
    /// As [`Pair::distance`](geoleash::Pair::distance).
    pub fn distance(&self) -> f64 {
        self.frame().length(self.pair().distance())
    }

    /// As [`Pair::measure`](geoleash::Pair::measure).
    pub fn measure(&self, method: Method) -> Result<Measurement> {
        Ok(self.measurement_to_input(self.pair().measure(method).map_err(|error| self.explain(error))?))
    }

    /// As [`Pair::match_with`](geoleash::Pair::match_with).
    pub fn matching(&self, method: Method) -> Result<(Measurement, Matching)> {
        let (found, matching) = self.pair().match_with(method).map_err(|error| self.explain(error))?;
        Ok((self.measurement_to_input(found), matching))
    }

    /// As [`Pair::decide_with`](geoleash::Pair::decide_with). It says yes to a distance that was reported.
    pub fn decide(&self, method: Method, delta: f64) -> Result<bool> {
        self.pair().decide_with(method, self.frame().plane_length(delta)).map_err(|error| self.explain(error))
    }

    /// As [`Pair::hausdorff`](geoleash::Pair::hausdorff).
    pub fn hausdorff(&self) -> f64 {
        self.frame().length(self.pair().hausdorff())
    }

    /// As [`Pair::sections_along`](geoleash::Pair::sections_along).
    pub fn sections(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>> {
        let (sections, step) = (self.planar_sections(along, spacing)?, self.station_step(along, spacing)?);
        Ok(sections.into_iter().map(|section| self.section_to_input(section, step)).collect())
    }

    /// The spacing that [`Spacing::Auto`] stands for.
    pub fn round_spacing(&self, along: Along) -> Result<f64> {
        self.pair().round_spacing(along, self.frame().length(1.0)).map_err(|error| self.frame().error(error))
    }

    /// As [`Pair::sections_at`](geoleash::Pair::sections_at): a point outside the shape is an error.
    pub fn sections_at(&self, points: &[Coord]) -> Result<Vec<Section>> {
        let outside = |index: usize| Error::at(format_args!("point {index} is outside the shape"), points[index]);
        let sections = self.sections_through(points)?.into_iter().enumerate();
        sections.map(|(index, section)| section.ok_or_else(|| outside(index))).collect()
    }

    /// As [`Pair::sections_through`](geoleash::Pair::sections_through): a point outside the shape gives `None`.
    pub fn sections_through(&self, points: &[Coord]) -> Result<Vec<Option<Section>>> {
        let sections = self.planar_sections_through(points)?.into_iter();
        Ok(sections.map(|section| section.map(|section| self.section_to_input(section, None))).collect())
    }

    /// As [`Pair::centerline`](geoleash::Pair::centerline).
    pub fn centerline(&self) -> Result<Centerline> {
        let frame = self.frame();
        let mut centerline = self.pair().centerline().map_err(|error| frame.error(error))?;
        centerline.line = frame.line_to_input(centerline.line);
        let lengths = [&mut centerline.length, &mut centerline.mean_width, &mut centerline.max_width];
        lengths.into_iter().chain(&mut centerline.min_width).for_each(|length| *length = frame.length(*length));
        Ok(centerline)
    }

    /// As [`Pair::morph`](geoleash::Pair::morph).
    pub fn morph(&self, frames: usize) -> Result<Vec<LineString>> {
        let frames = self.pair().morph(frames).map_err(|error| self.frame().error(error))?;
        Ok(frames.into_iter().map(|line| self.frame().line_to_input(line)).collect())
    }

    /// The reported length between sections, unless they are counted.
    fn step(&self, along: Along, spacing: Spacing) -> Result<Option<f64>> {
        Ok(match spacing {
            Spacing::Auto => Some(self.round_spacing(along)?),
            Spacing::Every(step) => Some(step),
            _ => None,
        })
    }

    /// The reported length of which all stations are multiples, if there is one.
    pub(crate) fn station_step(&self, along: Along, spacing: Spacing) -> Result<Option<f64>> {
        if along == Along::Centerline { self.step(along, spacing) } else { Ok(None) }
    }

    pub(crate) fn planar_sections(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>> {
        let frame = self.frame();
        let spacing = self.step(along, spacing)?.map_or(spacing, |step| Spacing::Every(step / frame.length(1.0)));
        self.pair().sections_along(along, spacing).map_err(|error| frame.error(error))
    }

    pub(crate) fn planar_sections_through(&self, points: &[Coord]) -> Result<Vec<Option<Section>>> {
        let points = points.iter().map(|&p| self.frame().to_plane(p)).collect::<Result<Vec<_>>>()?;
        self.pair().sections_through(&points).map_err(|error| self.frame().error(error))
    }

    /// With the [step](Self::station_step), a station that was round before the change of unit is round after it.
    pub(crate) fn section_to_input(&self, mut section: Section, step: Option<f64>) -> Section {
        section.line = self.frame().line_to_input(section.line);
        for length in [&mut section.station, &mut section.width, &mut section.station_a, &mut section.station_b] {
            *length = self.frame().length(*length);
        }
        section.station = step.map_or(section.station, |step| (section.station / step).round() * step);
        section
    }

    fn measurement_to_input(&self, mut found: Measurement) -> Measurement {
        let frame = self.frame();
        (found.distance, found.bottleneck) =
            (frame.length(found.distance), found.bottleneck.map(|p| frame.to_input(p)));
        found.approx.iter_mut().for_each(|approx| approx.lower_bound = frame.length(approx.lower_bound));
        found
    }
}
