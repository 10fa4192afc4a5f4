//! Sections, the centerline and a morph.

use std::sync::OnceLock;

use geo_types::{Coord, LineString};
use geodesic_frechet::tight;
use geodesic_poly::{Matching, Side};
use geoleash_sections::{Along, Cell, Centerline, MedialAxis, Section, Smoothing, Spacing, Sweep};
use rayon::prelude::*;

use crate::guide::{Guide, Line};
use crate::pair::keep;
use crate::{Error, Pair};

/// Points that one thread takes at a time.
pub(crate) const BATCH: usize = 64;

/// No section is longer than the distance times this: 1.1, less room for rounding.
const LONGEST: f64 = 1.0999;

impl Pair {
    /// The same pair with a smooth centerline, which stays inside, and sections that turn smoothly along it.
    ///
    /// The sections still never cross or leave the shape, but one may be longer than 1.1 times the distance. The
    /// distance, the matching and the morph stay as they are.
    ///
    /// # Errors
    /// If a length is not positive and finite.
    pub fn with_smoothing(mut self, smoothing: Smoothing) -> Result<Self, Error> {
        smoothing.check()?;
        (self.smoothing, self.smooth) = (smoothing, OnceLock::new());
        self.guide = self.guide.map(|guide| guide.with_smoothing(smoothing)).transpose()?;
        Ok(self)
    }

    /// Cross-sections at even stations along the centerline. None crosses another or leaves the shape, and none is
    /// longer than 1.1 times the distance.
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
        let mut sections = match (self.sweep()?, self.main_line()?) {
            (sweep, Some(line)) => line.sections(&sweep, along, spacing)?,
            (sweep, None) => sweep.sections(along, spacing)?,
        };
        sections.iter_mut().for_each(|section| self.finish(section));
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
        let (sweep, line) = (self.sweep()?, self.main_line()?);
        let through = |&p: &Coord| {
            Some(line.into_iter().fold(sweep.section_through(p)?, |own, line| line.where_it_meets(p, own)))
        };
        let mut sections: Vec<_> = points.par_iter().with_min_len(BATCH).map(through).collect();
        sections.iter_mut().flatten().for_each(|section| self.finish(section));
        Ok(sections)
    }

    /// The water between neighbours among sections of this pair: one cell fewer, in the matching's order.
    ///
    /// # Panics
    /// It may, if the sections are of another pair.
    pub fn cells(&self, sections: &[Section]) -> Vec<Cell> {
        geoleash_sections::cells(self.leashes(), sections)
    }

    /// The spacing that [`Spacing::Auto`] stands for, round in a unit in which a length of 1 here measures `scale`.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn round_spacing(&self, along: Along, scale: f64) -> Result<f64, Error> {
        Ok(self.sweep()?.round_spacing(along, scale))
    }

    /// The line midway between the two curves, from end to end, with the widths along it. It meets a cap in its middle.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn centerline(&self) -> Result<Centerline, Error> {
        let sweep = self.sweep()?;
        let mut centerline =
            self.main_line()?.map_or_else(|| Ok(sweep.centerline()), |line| line.centerline(&sweep))?;
        self.keep_known(&sweep, &mut centerline)?;
        Ok(centerline)
    }

    /// Checks the centerline, and gives the first place where it leaves the shape or its middle.
    ///
    /// Only slivers of land or water cause that, and rarely. The stations of sections are then in doubt too.
    ///
    /// # Errors
    /// If the pair lies [`within`](Self::within) a bigger polygon.
    pub fn doubtful_place(&self) -> Result<Option<Coord>, Error> {
        let main = self.guide.as_ref().and_then(Guide::banks).unwrap_or(self);
        Ok(main.square()?.1.doubtful_place(main.leashes()))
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

    /// The line along which stations count, if that is not its own axis.
    pub(crate) fn main_line(&self) -> Result<Option<&Line>, Error> {
        self.guide.as_ref().map_or(Ok(None), |guide| guide.line(self))
    }

    pub(crate) fn square(&self) -> Result<&(Matching, MedialAxis), geoleash_sections::Error> {
        let find = || {
            let leashes = self.leashes();
            let axis = MedialAxis::new(leashes)?;
            let mut path = axis.square_path(leashes);
            self.square_at_corners(&mut path);
            let matching = tight::along(leashes, &path, LONGEST, axis.widest_disc(), || *self.exact());
            Ok((matching, if self.is_ring { axis.centred_in_ring(leashes) } else { axis.centred(leashes) }))
        };
        keep(&self.square, find).as_ref().map_err(Clone::clone)
    }

    pub(crate) fn sweep(&self) -> Result<Sweep<'_>, Error> {
        let (leashes, (matching, axis)) = (self.leashes(), self.square()?);
        if self.smoothing == Smoothing::None {
            return Ok(Sweep::new(leashes, matching, axis));
        }
        let smooth = keep(&self.smooth, || geoleash_sections::smooth(leashes, matching, axis, self.smoothing));
        let (matching, axis) = smooth.as_ref().map_err(Clone::clone)?;
        Ok(Sweep::new(leashes, matching, axis))
    }

    /// Takes out of a section what only rounding put there.
    fn finish(&self, section: &mut Section) {
        self.end_at_true_point(&mut section.line.0);
        match self.point {
            Some((Side::A, _)) => section.station_a = 0.0,
            Some((Side::B, _)) => section.station_b = 0.0,
            None => {}
        }
    }
}
