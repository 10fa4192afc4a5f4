//! The same shape without the vertices that lie along its straight sides, and the way back.
//!
//! Where the distance holds a matching back, it runs straight from one side of a cell to the next. Extra vertices would
//! change those cells, and with them the sections of one and the same shape.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{cross, dot, rounding};
use geodesic_poly::{Position, Side};

use crate::Step;

/// With more vertices than this, a shape is prepared a second time only if that halves them.
const SMALL: usize = 4096;

/// The vertices in each run that is sampled. One run in eight is, and under a quarter of spare vertices rules halving out.
const SAMPLE: usize = 32;

/// The indices of each curve's corners among its vertices.
pub(super) struct Corners {
    indices: [Vec<usize>; 2],
}

impl Corners {
    /// `None` if there is too little to leave out.
    pub fn of((a, b): (&[Coord], &[Coord])) -> Option<Self> {
        let all = a.len() + b.len();
        // A sample spares most large shapes the whole search.
        let runs = [a, b].into_iter().flat_map(|points| points.chunks_exact(SAMPLE).step_by(SAMPLE / 4));
        if all > SMALL && runs.map(|run| corners(run).len() as f64 / SAMPLE as f64 - 0.75).sum::<f64>() > 0.0 {
            return None;
        }
        let indices: [_; 2] =
            if all > SMALL { rayon::join(|| corners(a), || corners(b)).into() } else { [a, b].map(corners) };
        let spare = all - indices[0].len() - indices[1].len();
        (spare > 0 && (all <= SMALL || 2 * (spare + 1) >= all)).then_some(Self { indices })
    }

    /// The corners of one curve.
    pub fn line(&self, side: Side, points: &[Coord]) -> LineString {
        self.indices[side as usize].iter().map(|&vertex| points[vertex]).collect()
    }

    /// A matching of the corners, on the whole curves and with a step at each of their vertices.
    pub fn restore(&self, curves: (&[Coord], &[Coord]), matching: &[Step]) -> Vec<Step> {
        let curves = [curves.0, curves.1];
        let (mut steps, mut edges) = (vec![Step::default()], [0, 0]);
        for pair in matching.windows(2) {
            let [from, to] = [pair[0], pair[1]].map(<[Position; 2]>::from);
            let runs = [0, 1].map(|side| {
                let run = from[side].index().min(self.indices[side].len() - 2);
                let fractions = [from[side], to[side]].map(|position| position.fraction_of(run));
                Run { points: curves[side], corners: [self.indices[side][run], self.indices[side][run + 1]], fractions }
            });
            let mut time = 0.0;
            while time < 1.0 {
                let times = [0, 1].map(|side| runs[side].time_at(edges[side] + 1));
                time = times[0].min(times[1]).min(1.0);
                let [a, b] = [0, 1].map(|side| {
                    if times[side] > time {
                        return runs[side].position(edges[side], time);
                    }
                    edges[side] += 1;
                    Position::vertex(edges[side])
                });
                steps.push((a, b));
            }
            edges = [0, 1].map(|side| edges[side].max(self.indices[side][to[side].index()]));
        }
        steps.push(curves.map(|points| Position::vertex(points.len() - 1)).into());
        steps
    }
}

/// A move along one straight side, from one fraction of it at time 0 to another at time 1.
struct Run<'a> {
    points: &'a [Coord],
    corners: [usize; 2],
    fractions: [f64; 2],
}

impl Run<'_> {
    fn fraction_at(&self, vertex: usize) -> f64 {
        let [p, q] = self.corners.map(|corner| self.points[corner]);
        dot(self.points[vertex] - p, q - p) / dot(q - p, q - p)
    }

    /// When the move reaches a vertex: after time 1 if it does not.
    fn time_at(&self, vertex: usize) -> f64 {
        let [from, to] = self.fractions;
        if vertex > self.corners[1] || from == to {
            return f64::INFINITY;
        }
        (self.fraction_at(vertex) - from) / (to - from)
    }

    fn position(&self, edge: usize, time: f64) -> Position {
        if edge >= self.corners[1] {
            return Position::vertex(edge);
        }
        let ([from, to], start) = (self.fractions, self.fraction_at(edge));
        Position::new(edge, (from + (to - from) * time - start) / (self.fraction_at(edge + 1) - start))
    }
}

/// The vertices of a curve that are not on a straight side, as far as rounding can tell.
fn corners(points: &[Coord]) -> Vec<usize> {
    let is_on = |vertex: usize, first: usize, last: usize| {
        let (p, v, q) = (points[first], points[vertex], points[last]);
        let size = |v: Coord| v.x.abs() + v.y.abs();
        // `size` counts both coordinates, so half a rounding of it is one of a coordinate.
        cross(q - p, v - p).abs() <= 0.5 * rounding(size(v) + size(q - p)) * size(q - p) && dot(v - p, q - v) > 0.0
    };
    let mut corners = Vec::with_capacity(points.len());
    corners.push(0);
    for vertex in (1..points.len()).filter(|&v| v + 1 == points.len() || !is_on(v, v - 1, v + 1)) {
        // Many slight turns can add up.
        let last = corners[corners.len() - 1];
        if !(last + 1..vertex).all(|between| is_on(between, last, vertex)) {
            corners.extend(last + 1..vertex);
        }
        corners.push(vertex);
    }
    corners
}
