//! The axis as a line with stations.

use std::ops::Range;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{cross, dot, lerp, norm};
use geodesic_poly::{Leashes, Outline, Position};

use super::bank::{Bank, Index};
use super::bias::Bias;
use super::disc::{Node, TOLERANCE};
use super::nearest::Touch;
use super::trace::Tracer;
use super::twins::{self, Thinned};
use super::ways::Ways;
use crate::walk::both;
use crate::{Error, Place};

/// The tolerance of an axis that only has to show the way, as [`TOLERANCE`] is for a centerline.
const SKETCH: f64 = 0.06;

/// The ends of a lap are this many roundings apart at most, since a polygon cannot touch itself.
const SLIT: f64 = 1e4;

/// Nodes that are stepped through before a binary search is quicker.
const NEARBY: usize = 12;

/// The line of points that are equally far from the two curves, from their starts to their ends.
///
/// Its vertices are on that line but for rounding. Between them, the distances to the two curves differ by at most
/// 0.5% of their sum. [`centred`](Self::centred) and [`smooth`](crate::smooth()) give lines that leave it on purpose.
#[derive(Clone, Debug)]
pub struct MedialAxis {
    pub(crate) nodes: Vec<Node>,
    /// The nodes that are as they were traced. Only their feet mean anything.
    pub(super) traced: Range<usize>,
    /// Whether its first and its last edge lead from the middle of an end to the axis.
    pub(super) leads: [bool; 2],
    is_lap: bool,
    index: Index,
}

/// A point of the axis.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub station: f64,
    pub point: Coord,
    /// The index of the first node past it, or else of the last.
    pub next: usize,
}

impl MedialAxis {
    /// Traces the axis, in parallel. The result does not depend on the number of threads.
    ///
    /// # Errors
    /// If the curves lie on a bigger polygon.
    pub fn new(leashes: &Leashes) -> Result<Self, Error> {
        if leashes.outline().is_within() {
            return Err(Error::Within);
        }
        Ok(Self::trace(leashes.outline(), Some(leashes), TOLERANCE))
    }

    /// The axis with few vertices. It takes no triangles, and means nothing unless the ring is simple.
    pub(crate) fn sketch(outline: &Outline) -> Self {
        Self::trace(outline, None, SKETCH)
    }

    fn trace(outline: &Outline, leashes: Option<&Leashes>, tolerance: f64) -> Self {
        let index = Index::new(outline);
        let banks = Bank::both(outline, &index);
        let Bias { side, is_forward } = Bias::of(&banks);
        let ways = leashes.map(|leashes| Ways { leashes, is_forward });
        let nodes = if is_forward {
            nodes(&banks, ways, side, tolerance)
        } else {
            // Rounding breaks the many ties of a grid, and must do so alike from both ends.
            let backward = outline.reversed();
            let mut nodes = nodes(&Bank::both(&backward, &Index::new(&backward)), ways, side, tolerance);
            nodes.reverse();
            nodes
                .iter_mut()
                .for_each(|node| node.feet = both(|side| 2 * banks[side].curve.edges() as u32 - node.feet[side]));
            nodes
        };
        Self { traced: 0..nodes.len(), nodes, leads: [false; 2], is_lap: false, index }.with_stations()
    }

    /// Another line between the same curves, through points with their distances from the boundary.
    pub(crate) fn through(&self, points: impl Iterator<Item = (Coord, f64)>) -> Self {
        let nodes = points.map(|(centre, radius)| Node::off_axis(centre, radius)).collect();
        Self { nodes, traced: 0..0, leads: [false; 2], is_lap: false, index: self.index.clone() }.with_stations()
    }

    pub(super) fn with_stations(mut self) -> Self {
        self.nodes[0].station = 0.0;
        for k in 1..self.nodes.len() {
            self.nodes[k].station = self.nodes[k - 1].station + norm(self.nodes[k].centre - self.nodes[k - 1].centre);
        }
        self.is_lap = norm(self.end(1).centre - self.end(0).centre) <= SLIT * self.index.rounding;
        self
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.end(1).station
    }

    /// The mean diameter of its discs, which is a little less than the mean width of sections.
    pub fn mean_disc(&self) -> f64 {
        self.nodes.array_windows().map(|[p, q]| (p.radius + q.radius) * (q.station - p.station)).sum::<f64>()
            / self.length()
    }

    /// Its vertices, from the start to the end.
    pub fn to_line_string(&self) -> LineString {
        self.nodes.iter().map(|node| node.centre).collect()
    }

    pub(crate) fn banks<'a>(&'a self, outline: &'a Outline) -> [Bank<'a>; 2] {
        Bank::both(outline, &self.index)
    }

    /// The first (0) or the last (1) node.
    pub(crate) fn end(&self, end: usize) -> &Node {
        &self.nodes[end * (self.nodes.len() - 1)]
    }

    /// Whether its two ends meet.
    pub(crate) fn is_lap(&self) -> bool {
        self.is_lap
    }

    /// The index of the first node past a station, or else of the last.
    #[inline]
    pub(crate) fn next(&self, station: f64) -> usize {
        self.nodes.partition_point(|node| node.station <= station).clamp(1, self.nodes.len() - 1)
    }

    /// The point at a station. The search starts at the edge that leads to node `near`.
    #[inline(always)]
    pub(crate) fn spot(&self, station: f64, near: usize) -> Spot {
        let (mut next, limit) = (near, self.nodes.len() - 1);
        while next < limit && self.nodes[next].station <= station && next < near + NEARBY {
            next += 1;
        }
        while next > 1 && station < self.nodes[next - 1].station && near < next + NEARBY {
            next -= 1;
        }
        let next = if next.abs_diff(near) < NEARBY { next } else { self.next(station) };
        Spot { station, point: self.point_before(next, station), next }
    }

    #[inline(always)]
    fn point_before(&self, next: usize, station: f64) -> Coord {
        let (p, q) = (&self.nodes[next - 1], &self.nodes[next]);
        if station < q.station {
            lerp(p.centre, q.centre, (station - p.station) / (q.station - p.station))
        } else {
            q.centre
        }
    }

    #[inline]
    pub(crate) fn point_at(&self, station: f64) -> Coord {
        self.point_before(self.next(station), station)
    }

    /// The point at a station, and the nearest point of each curve to it.
    pub(crate) fn at(&self, banks: &[Bank<'_>; 2], station: f64) -> (Coord, [Touch; 2]) {
        let next = self.next(station);
        let x = self.point_before(next, station);
        (x, self.touches(banks, next, x))
    }

    /// The nearest point of each curve to a point of the edge that leads to node `next`.
    pub(crate) fn touches(&self, banks: &[Bank<'_>; 2], next: usize, x: Coord) -> [Touch; 2] {
        let (p, q) = (&self.nodes[next - 1], &self.nodes[next]);
        both(|side| {
            let bank = &banks[side];
            if next <= self.traced.start || next >= self.traced.end {
                return bank.touch(x, 0..bank.curve.edges());
            }
            let (first, last) = (p.feet[side].min(q.feet[side]) / 2, p.feet[side].max(q.feet[side]) / 2);
            let last = Position::vertex(last as usize + 1).min(bank.curve.end());
            bank.touch(x, bank.edges(Position::vertex(first as usize), last))
        })
    }

    /// A spot with the heading and the curvature there.
    ///
    /// They are those of the circle through the points half a width before and after, or as near as the ends allow. A
    /// smoothed line is looked at more closely, over two of its edges each way.
    pub(crate) fn place(&self, Spot { station, point, next }: Spot) -> Place {
        let (length, is_lap) = (self.length(), self.is_lap);
        let (p, q) = (&self.nodes[next - 1], &self.nodes[next]);
        let span = q.station - p.station;
        let radius = p.radius + (q.radius - p.radius) * (station - p.station) / span;
        // At a tip, where there is no width, any part of its edge gives the same.
        let reach = if self.traced.is_empty() { 2.0 * span } else { radius.max(0.1 * span.min(p.radius + q.radius)) };
        let reach = reach.min(length / 4.0);
        let middle = if is_lap { station } else { station.max(reach).min(length - reach) };
        let wrap = |station: f64| if is_lap { station.rem_euclid(length) } else { station.max(0.0) };
        let (before, after) =
            (self.spot(wrap(middle - reach), next).point, self.spot(wrap(middle + reach), next).point);
        let at = if middle == station { point } else { self.spot(middle, next).point };
        let (first, second, chord) = (at - before, after - at, after - before);
        let curvature = match 2.0 * cross(first, second) / (norm(first) * norm(second) * norm(chord)) {
            curvature if curvature.is_finite() => curvature,
            _ => 0.0,
        };
        let chord = if dot(chord, chord) > 0.0 { chord } else { q.centre - p.centre };
        let heading = (chord.x.atan2(chord.y) - curvature * (station - middle)).to_degrees();
        let heading = if heading < 0.0 { heading + 360.0 } else { heading };
        let heading = if (0.0..360.0).contains(&heading) { heading } else { heading.rem_euclid(360.0) % 360.0 };
        Place { station, centre: point, heading: heading + 0.0, curvature: curvature + 0.0 }
    }
}

/// Traces two curves from their starts, without any twin vertices.
fn nodes(banks: &[Bank<'_>; 2], ways: Option<Ways<'_>>, favourite: usize, tolerance: f64) -> Vec<Node> {
    let without_twins = twins::thin(banks).and_then(|Thinned { outline, origins }| {
        let leashes = ways.map(|_| Leashes::new(outline.clone())).transpose().ok()?;
        let ways = leashes.as_ref().map(|leashes| Ways { leashes, is_forward: true });
        let nodes = Tracer::new(ways, &Bank::both(&outline, &Index::new(&outline)), favourite, tolerance).nodes();
        let feet = |node: &Node| both(|side| 2 * origins[side][node.feet[side] as usize / 2] + node.feet[side] % 2);
        Some(nodes.iter().map(|node| Node { feet: feet(node), ..*node }).collect())
    });
    without_twins.unwrap_or_else(|| Tracer::new(ways, banks, favourite, tolerance).nodes())
}
