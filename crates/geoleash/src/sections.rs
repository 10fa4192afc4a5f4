//! What the tight matching is for: sections, the centerline and a morph.

use geo_types::{Coord, LineString};
use geoleash_sections::{Along, Centerline, Channel, MedialAxis, Section, Spacing};
use rayon::prelude::*;

use crate::pair::keep;
use crate::{Error, Pair};

impl Pair {
    /// Cross-sections at even stations along the centerline. None crosses another or leaves the shape.
    ///
    /// They are in the matching's order. Where one leash meets the centerline more than once, their stations go back.
    ///
    /// # Errors
    /// If the spacing is not positive, the count is below 2, or there would be more than 10 million. Like all that
    /// follows from the centerline, also if the pair lies [`within`](Self::within) a bigger polygon.
    pub fn sections(&self, spacing: Spacing) -> Result<Vec<Section>, Error> {
        self.sections_along(Along::Centerline, spacing)
    }

    /// Like [`sections`](Self::sections), with the spacing measured along the centerline or along the banks.
    ///
    /// # Errors
    /// As [`sections`](Self::sections).
    pub fn sections_along(&self, along: Along, spacing: Spacing) -> Result<Vec<Section>, Error> {
        spacing.check()?;
        let mut sections = self.channel()?.sections(along, spacing)?;
        sections.iter_mut().for_each(|section| self.hold(&mut section.width));
        Ok(sections)
    }

    /// The section through each point, in the points' order.
    ///
    /// # Errors
    /// If a point is outside the shape.
    pub fn sections_at(&self, points: &[Coord]) -> Result<Vec<Section>, Error> {
        let outside = |index: usize| geoleash_sections::Error::Outside { index, place: points[index] }.into();
        let sections = self.sections_through(points)?.into_iter().enumerate();
        sections.map(|(index, section)| section.ok_or_else(|| outside(index))).collect()
    }

    /// Like [`sections_at`](Self::sections_at), with `None` for a point that is outside the shape.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn sections_through(&self, points: &[Coord]) -> Result<Vec<Option<Section>>, Error> {
        let channel = self.channel()?;
        let mut sections: Vec<_> = points.par_iter().with_min_len(64).map(|&p| channel.section_through(p)).collect();
        sections.iter_mut().flatten().for_each(|section| self.hold(&mut section.width));
        Ok(sections)
    }

    /// The spacing that [`Spacing::Auto`] stands for, round in a unit in which a length of 1 here measures `scale`.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn round_spacing(&self, along: Along, scale: f64) -> Result<f64, Error> {
        Ok(self.channel()?.round_spacing(along, scale))
    }

    /// The line midway between the two curves, from end to end, with the widths along it.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn centerline(&self) -> Result<Centerline, Error> {
        let mut centerline = self.channel()?.centerline();
        let widths = [&mut centerline.mean_width, &mut centerline.max_width];
        widths.into_iter().chain(&mut centerline.min_width).for_each(|width| self.hold(width));
        Ok(centerline)
    }

    /// Curves that slide along the leashes from `a` to `b`; number k is at t = k / (`frames` − 1).
    ///
    /// Each stays inside the shape, and none crosses itself or another. They touch where leashes bend.
    ///
    /// # Errors
    /// If there are fewer than 2 frames or over 100 million points, or the pair lies [`within`](Self::within) a bigger
    /// polygon.
    pub fn morph(&self, frames: usize) -> Result<Vec<LineString>, Error> {
        Ok(geoleash_sections::morph(self.leashes(), self.own_matching(), frames)?)
    }

    fn channel(&self) -> Result<Channel<'_>, Error> {
        let axis = || keep(&self.axis, || MedialAxis::new(self.leashes()));
        let (matching, axis) = match self.axis.get() {
            Some(axis) => (self.own_matching(), axis),
            None => rayon::join(|| self.own_matching(), axis),
        };
        Ok(Channel::new(self.leashes(), matching, axis.as_ref().map_err(Clone::clone)?))
    }

    /// Keeps rounding, and only rounding, from making a width longer than the distance.
    fn hold(&self, width: &mut f64) {
        if (self.distance()..self.distance() * (1.0 + 1e-9)).contains(width) {
            *width = self.distance();
        }
    }
}
