//! The geodesic Voronoi diagram of one curve's edges, traced on the other curve.
//!
//! Along an edge, the distance to an earlier edge across minus the distance to a later one never falls (the Monge
//! property). So two edges swap once, and a stack builds the lower envelope with at most one root for each edge.

use std::ops::Range;

use rayon::prelude::*;

use crate::plane::{dot, norm, rounding};
use crate::{Leashes, Nearest, Position, Side};

/// A leash sums many rounded segments, so its length gets this many roundings.
const LEASH_ROUNDINGS: f64 = 64.0;

/// Edges for one parallel task.
const CHUNK: usize = 1024;

impl Leashes {
    /// The geodesic Voronoi diagram of the other curve's edges, traced on `side`: places on `side`, in order, each with
    /// its nearest point across.
    ///
    /// The trace has every vertex of `side`, and has twice each place where the nearest edge changes. So neighbouring
    /// entries share their nearest edge or their place. Where they share the place and not the nearest point, that
    /// point jumps, and the part of the other curve that it skips is nearest to nothing. Neither curve is ever walked
    /// backwards, and the largest distance in the trace is the directed Hausdorff distance.
    ///
    /// Distances that differ by a few units in the last place of the coordinates count as ties. On top of
    /// [`nearest_to_vertices`](Self::nearest_to_vertices) this takes O(m) roots for m edges across, each of a few
    /// [`to_edge`](Self::to_edge) queries, and at most about 150.
    pub fn voronoi_trace(&self, side: Side) -> Vec<(Position, Nearest)> {
        let nearest = self.nearest_to_vertices(side);
        let edges = self.curve(side).edges();
        let chunks: Vec<_> = (0..edges.div_ceil(CHUNK))
            .into_par_iter()
            .map(|chunk| self.trace_edges(side, chunk * CHUNK..edges.min((chunk + 1) * CHUNK), &nearest))
            .collect();
        let mut trace = Vec::with_capacity(1 + chunks.iter().map(Vec::len).sum::<usize>());
        let mut last = (Position::vertex(0), nearest[0]);
        trace.push(last);
        for (place, mut across) in chunks.into_iter().flatten() {
            if (place, across.edge) != (last.0, last.1.edge) {
                across.position = across.position.max(last.1.position);
                last = (place, across);
                trace.push(last);
            }
        }
        trace
    }

    fn trace_edges(&self, side: Side, edges: Range<usize>, nearest: &[Nearest]) -> Vec<(Position, Nearest)> {
        let mut trace = Vec::with_capacity(2 * edges.len());
        let mut cells = Vec::new();
        for edge in edges {
            let (first, last) = (nearest[edge], nearest[edge + 1]);
            // Edges that tie at a vertex, after the first, belong to the next edge. The last vertex has none.
            let is_last = edge + 1 == self.curve(side).edges();
            let rivals = if is_last { self.curve(side.other()).edges() } else { last.edge + 1 };
            if first.edge + 1 >= rivals {
                trace.push((Position::vertex(edge + 1), last));
                continue;
            }
            Envelope::new(self, side, edge, first, last).build(rivals, &mut cells);
            for cell in &cells {
                trace.extend([cell.start, cell.end].map(|(fraction, across)| (Position::new(edge, fraction), across)));
            }
            if cells.last().is_some_and(|cell| cell.end.1.edge < last.edge) {
                trace.push((Position::vertex(edge + 1), last));
            }
        }
        trace
    }
}

/// The part of one edge, between two fractions, that is nearest to one edge across.
#[derive(Clone, Copy)]
struct Cell {
    start: (f64, Nearest),
    end: (f64, Nearest),
    /// The nearest point of the same edge across, seen from the fraction 1.
    from_vertex: Nearest,
}

/// The nearest points of an earlier and a later edge across, seen from one fraction.
#[derive(Clone, Copy)]
struct Probe {
    fraction: f64,
    earlier: Nearest,
    later: Nearest,
}

impl Probe {
    /// By how much the later edge is nearer.
    fn lead(&self) -> f64 {
        self.earlier.distance - self.later.distance
    }
}

/// The lower envelope, along one edge, of the distances to the edges across.
struct Envelope<'a> {
    leashes: &'a Leashes,
    side: Side,
    edge: usize,
    first: Nearest,
    last: Nearest,
    /// What rounding can do to a distance here.
    noise: f64,
}

impl<'a> Envelope<'a> {
    fn new(leashes: &'a Leashes, side: Side, edge: usize, first: Nearest, last: Nearest) -> Self {
        let ends = &leashes.curve(side).points()[edge..=edge + 1];
        let magnitude = ends.iter().map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
        let noise = rounding(magnitude + LEASH_ROUNDINGS * first.distance.max(last.distance));
        Self { leashes, side, edge, first, last, noise }
    }

    /// Fills `cells` from the edges across, starting at the first vertex's nearest and stopping before `rivals`.
    fn build(&self, rivals: usize, cells: &mut Vec<Cell>) {
        let across = self.leashes.curve(self.side.other());
        let from_vertex = self.look(1.0, self.first.edge);
        let mut top = Cell { start: (0.0, self.first), end: (1.0, from_vertex), from_vertex };
        cells.clear();
        let mut rival = self.first.edge + 1;
        while rival < rivals {
            let from_vertex = self.look(1.0, rival);
            let behind = from_vertex.distance - top.from_vertex.distance - self.noise;
            if behind > 0.0 {
                // It loses even where it does best, and so does all of the next `behind` of the curve.
                let hope = across.position_at(across.station(Position::vertex(rival + 1)) + behind).index();
                rival = if rival < self.last.edge { hope.min(self.last.edge) } else { hope }.max(rival + 1);
                continue;
            }
            let border = loop {
                if let Some(border) = self.on_bisector(&top, rival) {
                    break border;
                }
                let (fraction, earlier) = top.start;
                let low = Probe { fraction, earlier, later: self.look(fraction, rival) };
                match cells.pop_if(|_| low.lead() > self.noise) {
                    Some(before) => top = before,
                    None => {
                        break self.border(low, Probe { fraction: 1.0, earlier: top.from_vertex, later: from_vertex });
                    }
                }
            };
            cells.push(Cell { end: (border.fraction, border.earlier), ..top });
            top = Cell { start: (border.fraction, border.later), end: (1.0, from_vertex), from_vertex };
            rival += 1;
        }
        cells.push(top);
    }

    fn look(&self, fraction: f64, edge: usize) -> Nearest {
        if fraction == 1.0 && edge == self.last.edge {
            return self.last;
        }
        self.leashes.to_edge(self.side, Position::new(self.edge, fraction), edge)
    }

    fn probe(&self, fraction: f64, earlier: usize, later: usize) -> Probe {
        Probe { fraction, earlier: self.look(fraction, earlier), later: self.look(fraction, later) }
    }

    /// The usual border: between neighbouring edges in plain sight, on the bisector of their corner.
    fn on_bisector(&self, top: &Cell, rival: usize) -> Option<Probe> {
        if top.from_vertex.edge + 1 != rival {
            return None;
        }
        let corner = self.leashes.curve(self.side.other()).points()[rival];
        let [before, after] = [rival - 1, rival].map(|edge| self.leashes.edge_vector(self.side.other(), edge));
        let tangent = before / norm(before) + after / norm(after);
        let ends = &self.leashes.curve(self.side).points()[self.edge..];
        let [from, to] = [ends[0], ends[1]].map(|p| dot(p - corner, tangent));
        let fraction = from / (from - to);
        if !(top.start.0 < fraction && fraction < 1.0) {
            return None;
        }
        let probe = self.probe(fraction, rival - 1, rival);
        (self.skew(&probe).abs() <= self.noise && probe.lead().abs() <= self.noise).then(|| self.joined(probe))
    }

    /// Where the later edge takes over, between two probes.
    fn border(&self, low: Probe, high: Probe) -> Probe {
        if low.earlier.edge + 1 == low.later.edge {
            // At a flat or reflex corner the two distances touch without crossing, which hides the root of `lead`.
            let balanced = self.root(low, high, |probe| self.skew(probe));
            if balanced.lead().abs() <= self.noise {
                return self.joined(balanced);
            }
        }
        self.root(low, high, Probe::lead)
    }

    /// How far the two nearest points on neighbouring edges are from the vertex between them.
    fn offsets(&self, probe: &Probe) -> (f64, f64) {
        let corner = probe.later.edge;
        let length = |edge| norm(self.leashes.edge_vector(self.side.other(), edge));
        let before = (1.0 - probe.earlier.position.fraction_of(corner - 1)) * length(corner - 1);
        (before, probe.later.position.fraction_of(corner) * length(corner))
    }

    fn skew(&self, probe: &Probe) -> f64 {
        let (before, after) = self.offsets(probe);
        after - before
    }

    /// Closes a jump over a corner that only rounding has opened.
    fn joined(&self, mut probe: Probe) -> Probe {
        let (before, after) = self.offsets(&probe);
        if before + after <= 2.0 * self.noise {
            probe.earlier.position = Position::vertex(probe.later.edge);
            probe.later.position = probe.earlier.position;
        }
        probe
    }

    /// The zero of a rising `value`, or the end nearest to it: false position, bisecting whenever that stalls.
    fn root(&self, mut low: Probe, mut high: Probe, value: impl Fn(&Probe) -> f64) -> Probe {
        let (mut below, mut above) = (value(&low), value(&high));
        if below >= -self.noise {
            return low;
        }
        if above <= self.noise {
            return high;
        }
        let (mut width, mut last_moved_low) = (f64::INFINITY, None);
        for step in 0.. {
            let span = high.fraction - low.fraction;
            let stalled = step % 3 == 2 && span > width / 2.0;
            if step % 3 == 0 {
                width = span;
            }
            let share = if stalled { 0.5 } else { below / (below - above) };
            let fraction = (low.fraction + span * share).max(low.fraction.next_up()).min(high.fraction.next_down());
            if span <= f64::EPSILON {
                break;
            }
            let probe = self.probe(fraction, low.earlier.edge, low.later.edge);
            let found = value(&probe);
            if found.abs() <= self.noise {
                return probe;
            }
            // The Illinois rule: an end that stays twice counts half.
            let weight = if last_moved_low.replace(found < 0.0) == Some(found < 0.0) { 0.5 } else { 1.0 };
            if found < 0.0 {
                (low, below, above) = (probe, found, above * weight);
            } else {
                (high, above, below) = (probe, found, below * weight);
            }
        }
        high
    }
}
