//! A pair's answers, in the input's coordinates and the reported unit.

use geo_types::{Coord, LineString};
use geoleash::poly::Side;
use geoleash::{Along, Centerline, Hand, Matching, Measurement, Method, Section, SectionBatches, Spacing};
use geoleash_message::{Error, ErrorKind, Result};
use geoleash_plane::distance;

use crate::prepared::Prepared;

/// The share of a cap's length within which its middle on the ground and in the input's coordinates count as one point.
/// They are that close for caps up to a few hundred metres.
const SAME_MIDDLE: f64 = 1e-5;

impl Prepared {
    /// As [`Pair::distance`](geoleash::Pair::distance).
    pub fn distance(&self) -> f64 {
        self.frame().length(self.pair().distance())
    }

    /// As [`Pair::measure`](geoleash::Pair::measure).
    pub fn measure(&self, method: Method) -> Result<Measurement> {
        Ok(self.measurement_to_input(self.pair().measure(method).map_err(|error| self.explain(error))?))
    }

    /// As [`Pair::certify`](geoleash::Pair::certify). A failed check is an error of the kind [`ErrorKind::Bug`].
    pub fn certify(&self) -> Result<()> {
        self.pair().certify().map(drop).map_err(|flaw| {
            let cause = format!("the distance failed its check ({flaw}), which is a bug in geoleash: please report it");
            Error::new(ErrorKind::Bug, cause)
        })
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
        Ok(self.centerline_to_input(self.planar_centerline()?))
    }

    /// The same in the plane. That of a channel passes its islets, and is carried on to its parents unless it is smoothed.
    pub fn planar_centerline(&self) -> Result<Centerline> {
        let explain = |error| self.frame().error(error);
        let Some((network, index)) = self.channel() else {
            return self.pair().centerline().map_err(explain);
        };
        if self.history.is_smooth {
            let own = self.pair().centerline().map_err(explain)?;
            return network.channels()[index].past_islets(own).map_err(explain);
        }
        let mut centerline = network.centerlines().map_err(explain)?[index].clone();
        if self.history.is_reversed {
            centerline.line.0.reverse();
            centerline.a_side =
                if self.pair().leashes().outline().right() == Side::A { Hand::Right } else { Hand::Left };
        }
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
        self.pair()
            .sections_along(along, self.planar_spacing(along, spacing)?)
            .map_err(|error| self.frame().error(error))
    }

    pub(crate) fn planar_batches(&self, along: Along, spacing: Spacing) -> Result<SectionBatches> {
        self.pair()
            .section_batches(along, self.planar_spacing(along, spacing)?)
            .map_err(|error| self.frame().error(error))
    }

    fn planar_spacing(&self, along: Along, spacing: Spacing) -> Result<Spacing> {
        Ok(self.step(along, spacing)?.map_or(spacing, |step| Spacing::Every(step / self.frame().length(1.0))))
    }

    pub(crate) fn planar_sections_through(&self, points: &[Coord]) -> Result<Vec<Option<Section>>> {
        let points = points.iter().map(|&p| self.frame().to_plane(p)).collect::<Result<Vec<_>>>()?;
        self.pair().sections_through(&points).map_err(|error| self.frame().error(error))
    }

    pub(crate) fn section_to_input(&self, mut section: Section, step: Option<f64>) -> Section {
        let (frame, centre) = (self.frame(), section.centre);
        (section.line, section.centre) = (frame.line_to_input(section.line), frame.to_input(centre));
        section.station = self.station_to_input(section.station, step);
        let Section { width, width_a, width_b, station_a, station_b, .. } = &mut section;
        [width, width_a, width_b, station_a, station_b].into_iter().for_each(|length| *length = frame.length(*length));
        section.curvature /= frame.length(1.0);
        // The sum of a tiny negative angle and a full turn rounds to a full turn.
        section.heading = (section.heading - frame.north_at(centre, section.centre)).rem_euclid(360.0) % 360.0;
        section
    }

    /// With the [step](Self::station_step), a station that was round before the change of unit is round after it.
    pub(crate) fn station_to_input(&self, station: f64, step: Option<f64>) -> f64 {
        let station = self.frame().length(station);
        step.map_or(station, |step| (station / step).round() * step)
    }

    pub(crate) fn centerline_to_input(&self, mut centerline: Centerline) -> Centerline {
        let frame = self.frame();
        centerline.line = frame.line_to_input(centerline.line);
        if frame.moves_points() {
            // A cap's middle is taken from its corners, so that laps close, and lanes in different projections join.
            let ends = |line: LineString| [line[0], line[line.0.len() - 1]].map(|p| frame.to_input(p));
            let (a, b, last) = (ends(self.pair().a()), ends(self.pair().b()), centerline.line.0.len() - 1);
            for (at, p, q) in [(0, a[0], b[0]), (last, a[1], b[1])] {
                if distance(centerline.line[at], (p + q) / 2.0) < SAME_MIDDLE * distance(p, q) {
                    centerline.line[at] = (p + q) / 2.0;
                }
            }
            if centerline.line.is_closed() {
                centerline.sinuosity = f64::INFINITY;
            }
        }
        let lengths = [
            &mut centerline.length,
            &mut centerline.mean_width,
            &mut centerline.median_width,
            &mut centerline.max_width,
        ];
        lengths.into_iter().chain(&mut centerline.min_width).for_each(|length| *length = frame.length(*length));
        centerline
    }

    fn measurement_to_input(&self, mut found: Measurement) -> Measurement {
        let frame = self.frame();
        (found.distance, found.bottleneck) =
            (frame.length(found.distance), found.bottleneck.map(|p| frame.to_input(p)));
        found.approx.iter_mut().for_each(|approx| approx.lower_bound = frame.length(approx.lower_bound));
        found
    }
}
