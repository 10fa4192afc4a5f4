//! Water of which only a part was seen, as in an image with clouds. Its shore is no real bank where the view ends.

use std::fmt;
use std::sync::Arc;

use geo_types::{Coord, Line, LineString, Polygon};
use geodesic_poly::{Position, Side};
use geoleash_plane::{Ball, Boxes, distance, index, lerp, line_of, nearest_on, project};
use geoleash_sections::Sweep;
use rayon::prelude::*;

use crate::guide::mean;
use crate::network::samples;
use crate::sections::BATCH;
use crate::{Centerline, Error, Pair, Section, Spacing};

/// Sections to each width of length, and at the least, from which the known widths are taken.
const SAMPLES: (f64, f64) = (16.0, 400.0);
/// A section from the end of a bank is square to the river if it is longer than the shortest by at most this factor,
/// which is 11°. One that slants more would have ended beyond the view.
const SQUARE: f64 = 1.02;
/// Within so many pixels a section is from that end, since it may turn about the bank's second or third vertex.
const NEAR: f64 = 2.0;
/// A cloud makes sections lean for up to a width along each bank, which is so many along both.
const LEANING: f64 = 2.0;
/// Within this share of a pixel, a point is on an edge.
const ON: f64 = 0.25;

type Test = Arc<dyn Fn(Coord) -> bool + Send + Sync>;

/// The ground that was seen.
#[derive(Clone)]
pub struct View {
    shows: Test,
    /// Whether a point is on an edge of the water that leaves the view.
    is_shore: Test,
    pixel: f64,
}

/// What a pair knows of its view, if that cuts its curves.
#[derive(Clone, Debug)]
pub(crate) struct Clipped {
    view: View,
    /// In the order of their x.
    corners: Vec<Corner>,
    /// Whether a curve is out of view anywhere but at its ends.
    has_gaps: bool,
}

/// A place at which a real bank leaves the view.
#[derive(Clone, Copy, Debug)]
struct Corner {
    place: Coord,
    /// Its distance from the other curve.
    across: f64,
    /// Whether the curve ends there too. The bank is then real up to its very end.
    is_end: bool,
}

impl View {
    /// A view that `shows` a point if that is clear of its edge, which is sharp to the length of a `pixel`.
    pub fn new(shows: impl Fn(Coord) -> bool + Send + Sync + 'static, pixel: f64) -> Self {
        Self { shows: Arc::new(shows), is_shore: Arc::new(|_| true), pixel }
    }

    /// Whether a shore at this point is a real bank.
    pub fn shows(&self, p: Coord) -> bool {
        (self.shows)(p)
    }

    /// The view of some water.
    pub(crate) fn of(&self, water: &Polygon) -> Self {
        let edges = water.interiors().iter().chain([water.exterior()]).flat_map(LineString::lines);
        Self { is_shore: self.near(edges.filter(|edge| self.is_left_by(edge))), ..self.clone() }
    }

    fn is_left_by(&self, edge: &Line) -> bool {
        !self.shows(edge.start) || !self.shows(edge.end)
    }

    fn near(&self, edges: impl Iterator<Item = Line>) -> Test {
        let (edges, reach) = (index(edges), ON * self.pixel);
        let is_near = move |p: Coord, edge| distance(p, nearest_on(p, edge).0) < reach;
        Arc::new(move |p| edges.nearest_neighbor(p.into()).is_some_and(|edge| is_near(p, line_of(edge))))
    }

    /// The view of some curves. Water behind a cloud is cut off like a branch, and its mouth is no real bank either.
    fn without_mouths(&self, curves: [&[Coord]; 2]) -> Self {
        let edges = curves.into_iter().flat_map(<[Coord]>::array_windows).map(|&[p, q]| Line::new(p, q));
        let mouths = edges.filter(|edge| self.is_left_by(edge) && !(self.is_shore)(edge.start + edge.delta() / 2.0));
        let (shows, is_mouth) = (self.shows.clone(), self.near(mouths));
        Self { shows: Arc::new(move |p| shows(p) && !is_mouth(p)), ..self.clone() }
    }

    /// Whether vertex `k` of a curve is out of view, and an edge from it comes into view.
    fn has_corner(&self, curve: &[Coord], k: usize) -> bool {
        let leads_in = |&next: &Coord| self.shows(next) || self.entry([curve[k], next].into_iter()).is_some();
        !self.shows(curve[k]) && curve[k.saturating_sub(1)..curve.len().min(k + 2)].iter().any(leads_in)
    }

    /// The first point of a curve, if the curve comes into view there.
    fn entry(&self, mut curve: impl Iterator<Item = Coord>) -> Option<Coord> {
        let end = curve.next().filter(|&end| !self.shows(end))?;
        let on = curve.find(|&p| distance(end, p) >= self.pixel)?;
        self.shows(lerp(end, on, self.pixel / distance(end, on))).then_some(end)
    }
}

/// The place on a curve that is nearest to a point.
fn nearest(boxes: &Boxes, curve: &[Coord], p: Coord) -> (Position, Coord) {
    let edge = boxes.nearest(curve, 0..curve.len() - 1, Ball { centre: p, radius: f64::INFINITY }).unwrap_or(0);
    let foot = project(p, curve[edge], curve[edge + 1]);
    (Position::new(edge, foot.fraction), p - foot.way)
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
        let (view, mut corners, mut has_gaps) = (view.without_mouths(curves), Vec::new(), false);
        for [own, other] in [curves, [curves[1], curves[0]]] {
            let boxes = Boxes::new(other);
            let corner = |place: Coord, is_end: bool| {
                let across = distance(place, nearest(&boxes, other, place).1);
                Corner { place, across, is_end }
            };
            let ends = [view.entry(own.iter().copied()), view.entry(own.iter().rev().copied())];
            corners.extend(ends.iter().flatten().map(|&end| corner(end, true)));
            let is_at_end = |p: Coord| ends.iter().flatten().any(|&end| distance(end, p) <= NEAR * view.pixel);
            for (k, &p) in own.iter().enumerate().filter(|&(_, &p)| !view.shows(p) && !is_at_end(p)) {
                has_gaps = true;
                if view.has_corner(own, k) {
                    corners.push(corner(p, false));
                }
            }
        }
        corners.sort_by(|p, q| p.place.x.total_cmp(&q.place.x));
        self.clipped = Some(Clipped { view, corners, has_gaps });
        self
    }

    /// Leads a path of stations straight across from each place where a real bank leaves the view. Otherwise the sections
    /// beside a cloud would lean toward it, and be too long.
    pub(crate) fn square_at_corners(&self, path: &mut Vec<[f64; 2]>) {
        let Some(Clipped { view, has_gaps: true, .. }) = &self.clipped else { return };
        let mut pins = Vec::new();
        for side in Side::BOTH {
            let [own, other] = [side, side.other()].map(|side| self.leashes().curve(side));
            let boxes = Boxes::new(other.points());
            for (k, &p) in own.points().iter().enumerate().filter(|&(k, _)| view.has_corner(own.points(), k)) {
                let (position, point) = nearest(&boxes, other.points(), p);
                pins.push((
                    <[f64; 2]>::from(side.order(own.stations()[k], other.station(position))),
                    distance(p, point),
                ));
            }
        }
        let (travel, precedes) =
            (|at: &[f64; 2]| at[0] + at[1], |p: &[f64; 2], q: &[f64; 2]| p[0] <= q[0] && p[1] <= q[1]);
        pins.sort_by(|p, q| travel(&p.0).total_cmp(&travel(&q.0)));
        pins.dedup_by(|later, earlier| !precedes(&earlier.0, &later.0));
        let (given, mut next) = (std::mem::take(path), 0);
        for at in given {
            while let Some(pin) = pins.get(next).filter(|pin| travel(&pin.0) <= travel(&at)) {
                path.push(pin.0);
                next += 1;
            }
            let is_clear = |(pin, across): &([f64; 2], f64)| {
                (precedes(pin, &at) || precedes(&at, pin)) && (travel(pin) - travel(&at)).abs() > LEANING * across
            };
            path.extend(pins[next.saturating_sub(1)..].iter().take(1 + next.min(1)).all(is_clear).then_some(at));
        }
    }

    /// Whether a section has its true width: it does not end at, or bend round, the edge of the network's
    /// [view](crate::Network::in_view).
    pub fn is_known(&self, section: &Section) -> bool {
        let Some(Clipped { view, corners, .. }) = &self.clipped else { return true };
        let reach = NEAR * view.pixel;
        let is_real = |&p: &Coord| {
            let first = corners.partition_point(|corner| corner.place.x < p.x - reach);
            let beside = corners[first..].iter().take_while(|corner| corner.place.x <= p.x + reach);
            let mut near = beside.filter(|corner| distance(corner.place, p) <= reach);
            near.clone().all(|corner| section.width < SQUARE * corner.across)
                && (near.any(|corner| corner.is_end) || view.shows(p))
        };
        section.line.coords().all(is_real)
    }

    /// The mean of a value over the known sections among some at even stations, or over all if none is known.
    pub(crate) fn known_mean(
        &self,
        sweep: &Sweep<'_>,
        sections: &[Section],
        value: impl Fn(&Section) -> f64 + Send + Sync,
    ) -> f64 {
        let known = Vec::from_iter(sections.iter().filter(|section| self.is_known(section)));
        if known.is_empty() || known.len() == sections.len() {
            return mean(sweep, sections, value);
        }
        let values: Vec<f64> = known.into_par_iter().with_min_len(BATCH).map(value).collect();
        values.iter().sum::<f64>() / values.len() as f64
    }

    /// Gives a centerline the widths of the known sections alone.
    pub(crate) fn keep_known(&self, sweep: &Sweep<'_>, centerline: &mut Centerline) -> Result<(), Error> {
        let Some(Clipped { has_gaps, .. }) = self.clipped else { return Ok(()) };
        if !has_gaps && self.sections(Spacing::Count(2))?.iter().all(|cap| self.is_known(cap)) {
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
        known.sort_by(|p, q| p.width.total_cmp(&q.width));
        let progress = |section: &Section| section.station_a + section.station_b;
        let least = sweep.body().and_then(|ends| {
            let [from, to] = ends.map(|end| sweep.section_through(end).map(|section| progress(&section)));
            let body = from.unwrap_or(0.0)..=to.unwrap_or(f64::INFINITY);
            known.iter().find(|section| body.contains(&progress(section))).map(|section| section.width)
        });
        // Water with one bank may yet have a tip in view, which tells nothing of its width.
        let Some(widest) = known.last().filter(|widest| least.is_some() || widest.width >= centerline.median_width)
        else {
            centerline.known = 0.0;
            return Ok(());
        };
        let mean = (known.iter().map(|section| section.width).sum::<f64>() / known.len() as f64).min(widest.width);
        centerline.known = known.len() as f64 / all.len() as f64;
        (centerline.mean_width, centerline.median_width) = (mean, known[known.len() / 2].width);
        (centerline.min_width, centerline.max_width) = (least.map(|least| least.min(mean)), widest.width);
        Ok(())
    }
}
