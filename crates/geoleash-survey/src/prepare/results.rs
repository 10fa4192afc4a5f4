//! Sections, the centerline and a morph, in the input's coordinates and the reported unit.

use geo_types::{Coord, LineString};
use geoleash::{Along, Centerline, Section, Spacing};
use geoleash_message::{Error, Result};

use super::Prepared;

impl Prepared {
    /// As [`Pair::sections_along`](geoleash::Pair::sections_along).
    pub fn sections(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>> {
        let frame = self.frame();
        let step = match spacing {
            Spacing::Auto => Some(self.round_spacing(along)?),
            Spacing::Every(step) => Some(step),
            _ => None,
        };
        let in_plane = step.map_or(spacing, |step| Spacing::Every(step / frame.length(1.0)));
        let sections = self.pair().sections_along(along, in_plane).map_err(|error| frame.error(error))?;
        let convert = |section| {
            let mut section = self.section_to_input(section);
            // A station that was round before the change of unit is round after it.
            if let Some(step) = step.filter(|_| along == Along::Centerline) {
                section.station = (section.station / step).round() * step;
            }
            section
        };
        Ok(sections.into_iter().map(convert).collect())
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
        let points = points.iter().map(|&p| self.frame().to_plane(p)).collect::<Result<Vec<_>>>()?;
        let sections = self.pair().sections_through(&points).map_err(|error| self.frame().error(error))?;
        Ok(sections.into_iter().map(|section| section.map(|section| self.section_to_input(section))).collect())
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

    fn section_to_input(&self, mut section: Section) -> Section {
        section.line = self.frame().line_to_input(section.line);
        for length in [&mut section.station, &mut section.width, &mut section.station_a, &mut section.station_b] {
            *length = self.frame().length(*length);
        }
        section
    }
}
