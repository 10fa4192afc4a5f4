//! Water of which only a part was seen, as in an image with clouds. Its shore is no real bank where the view ends.

use std::fmt;
use std::sync::Arc;

use geo_types::{Coord, Line};
use geodesic_poly::Side;
use geoleash_plane::{distance, lerp, nearest_on};
use geoleash_sections::Sweep;
use rayon::prelude::*;

use crate::guide::mean;
use crate::network::samples;
use crate::sections::BATCH;
use crate::{Centerline, Error, Pair, Section, Spacing};

/// Sections to each width of length, and at the least, from which the known widths are taken.
const SAMPLES: (f64, f64) = (32.0, 200.0);
/// A section from the end of a bank is square to the river if it is longer than the shortest by at most this factor,
/// which is 11°. One that slants more would have ended beyond the view.
const SQUARE: f64 = 1.02;
/// Within so many pixels a section is from that end, since it may turn about the bank's second or third vertex.
const NEAR: f64 = 2.0;

/// The ground that was seen.
#[derive(Clone)]
pub struct View {
    shows: Arc<dyn Fn(Coord) -> bool + Send + Sync>,
    pixel: f64,
}

/// What a pair knows of its view, if that cuts its curves.
#[derive(Clone, Debug)]
pub(crate) struct Clipped {
    view: View,
    /// Each end of a curve at which a real bank leaves the view, with its distance from the other curve.
    corners: Vec<(Coord, f64)>,
}

impl View {
    /// A view that `shows` a point if that is clear of its edge, which is sharp to the length of a `pixel`.
    pub fn new(shows: impl Fn(Coord) -> bool + Send + Sync + 'static, pixel: f64) -> Self {
        Self { shows: Arc::new(shows), pixel }
    }

    /// Whether a shore at this point is a real bank.
    pub fn shows(&self, p: Coord) -> bool {
        (self.shows)(p)
    }

    /// The first point of a curve, if the curve comes into view there.
    fn corner(&self, mut curve: impl Iterator<Item = Coord>) -> Option<Coord> {
        let end = curve.next().filter(|&end| !self.shows(end))?;
        let on = curve.find(|&p| distance(end, p) >= self.pixel)?;
        self.shows(lerp(end, on, self.pixel / distance(end, on))).then_some(end)
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("pixel", &self.pixel).finish_non_exhaustive()
    }
}

impl Pair {
    pub(crate) fn in_view(mut self, view: Option<&View>) -> Self {
        let curves = [Side::A, Side::B].map(|side| self.leashes().curve(side).points());
        let Some(view) = view.filter(|view| curves.into_iter().flatten().any(|&p| !view.shows(p))) else { return self };
        let mut corners = Vec::new();
        for [own, other] in [curves, [curves[1], curves[0]]] {
            let across = |p: Coord| {
                let nearest = other.array_windows().map(|&[from, to]| nearest_on(p, Line::new(from, to)).0);
                nearest.map(|q| distance(p, q)).fold(f64::INFINITY, f64::min)
            };
            let ends = [view.corner(own.iter().copied()), view.corner(own.iter().rev().copied())];
            corners.extend(ends.into_iter().flatten().map(|p| (p, across(p))));
        }
        self.clipped = Some(Clipped { view: view.clone(), corners });
        self
    }

    /// Whether a section has its true width: it does not end at, or bend round, the edge of the network's
    /// [view](crate::Network::in_view).
    pub fn is_known(&self, section: &Section) -> bool {
        let Some(Clipped { view, corners }) = &self.clipped else { return true };
        let is_real = |&p: &Coord| match corners.iter().find(|corner| distance(corner.0, p) <= NEAR * view.pixel) {
            Some((_, across)) => section.width < SQUARE * across,
            None => view.shows(p),
        };
        section.line.coords().all(is_real)
    }

    /// The mean of a value over the known sections among some at even stations, or over all if none is known.
    pub(crate) fn known_mean(&self, sections: &[Section], value: impl Fn(&Section) -> f64 + Send + Sync) -> f64 {
        let known = Vec::from_iter(sections.iter().filter(|section| self.is_known(section)));
        if known.is_empty() || known.len() == sections.len() {
            return mean(sections, value);
        }
        let values: Vec<f64> = known.into_par_iter().with_min_len(BATCH).map(value).collect();
        values.iter().sum::<f64>() / values.len() as f64
    }

    /// Gives a centerline the widths of the known sections alone.
    pub(crate) fn keep_known(&self, sweep: &Sweep<'_>, centerline: &mut Centerline) -> Result<(), Error> {
        if self.clipped.is_none() {
            return Ok(());
        }
        let own;
        let all = match self.main_line()? {
            Some(line) => line.samples(sweep)?,
            None => {
                own = self.sections(Spacing::Count(samples(centerline.length / centerline.mean_width, SAMPLES)))?;
                &own
            }
        };
        let mut known: Vec<&Section> = all.par_iter().with_min_len(BATCH).filter(|own| self.is_known(own)).collect();
        centerline.known = known.len() as f64 / all.len() as f64;
        if known.is_empty() || known.len() == all.len() {
            return Ok(());
        }
        known.sort_by(|p, q| p.width.total_cmp(&q.width));
        let [median, widest] = [known.len() / 2, known.len() - 1].map(|k| known[k].width);
        let mean = (known.iter().map(|section| section.width).sum::<f64>() / known.len() as f64).min(widest);
        (centerline.mean_width, centerline.median_width, centerline.max_width) = (mean, median, widest);
        let progress = |section: &Section| section.station_a + section.station_b;
        centerline.min_width = sweep.body().and_then(|ends| {
            let [from, to] = ends.map(|end| sweep.section_through(end).map(|section| progress(&section)));
            let body = from.unwrap_or(0.0)..=to.unwrap_or(f64::INFINITY);
            known.iter().find(|section| body.contains(&progress(section))).map(|section| section.width.min(mean))
        });
        Ok(())
    }
}
