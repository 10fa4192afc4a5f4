//! Lines across a simple polygon that keep apart.
//!
//! Shortest paths between ends that are in order never cross, but they share the corners round which they bend. So each
//! line gets its own part of every chord that it passes: the k-th line from a corner keeps k gaps from it. Two shortest
//! ways through gates that are shifted like that cannot meet, since the one that bulges toward the other would have to be
//! held by a post that lies beyond the other.

use std::collections::HashMap;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{Segment, area, distance, key, lerp};
use geodesic_poly::region::{Mesh, Region};
use rayon::prelude::*;
use rstar::RTree;

use crate::error::Error;
use crate::funnel::taut;
use crate::meeting::{index_of, meets_only_at, nearest};
use crate::ruler::Ruler;
use crate::straighten::straighten;

/// The share of a chord that gaps may take. The rest lets lines pass it straight.
const GAPS: f64 = 0.7;

/// How far lines keep from the boundary and from each other.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    /// The gap, where there is room for it.
    pub gap: f64,
    /// A line need keep no further from a corner than this share of the way round from its own end.
    pub slope: f64,
}

#[derive(Debug)]
pub(crate) struct Strip {
    /// Closed, and counter-clockwise.
    pub ring: Ruler,
    edges: RTree<Segment>,
    mesh: Mesh,
    /// The station of each vertex of the mesh.
    stations: Vec<f64>,
    /// The triangle on each edge of the ring.
    triangles: Vec<u32>,
    /// For each triangle, its side toward the first one and the number of steps there.
    up: Vec<(u32, u32)>,
}

impl Strip {
    /// The polygon inside some points, if they go round it counter-clockwise.
    pub fn new(mut points: Vec<Coord>) -> Result<Self, Error> {
        points.extend_from_within(..1);
        let ring = Ruler::new(points);
        let region = Region::new(&Polygon::new(LineString(ring.points.clone()), Vec::new()))?;
        if !region.touches().is_empty() || area(&ring.points) < 0.0 {
            return Err(Error::NoRoom(region.touches().first().copied()));
        }
        let (mesh, count) = (region.mesh(), ring.points.len() - 1);
        let numbers: HashMap<_, _> = ring.points.iter().map(|&p| key(p)).zip(0..count).collect();
        let numbers: Vec<usize> = mesh.points().iter().map(|&p| numbers[&key(p)]).collect();
        let (mut triangles, mut up) = (vec![0; count], vec![(u32::MAX, 0); mesh.triangles().len()]);
        let mut open = vec![0];
        while let Some(triangle) = open.pop() {
            let (back, depth) = up[triangle as usize];
            for side in (3 * triangle..3 * triangle + 3).filter(|&side| side != back) {
                let Some(twin) = mesh.twin(side) else {
                    triangles[numbers[mesh.vertex(side) as usize]] = triangle;
                    continue;
                };
                up[twin as usize / 3] = (twin, depth + 1);
                open.push(twin / 3);
            }
        }
        let stations = numbers.iter().map(|&k| ring.stations[k]).collect();
        Ok(Self { edges: index_of([&ring.points]), ring, mesh, stations, triangles, up })
    }

    /// A line for each pair of stations of the ring. The first stations must rise, and the second ones fall.
    pub fn lines(&self, ends: &[[f64; 2]], room: Room) -> Vec<Vec<Coord>> {
        let ends: Vec<_> = ends.iter().map(|ends| ends.map(|station| self.ring.snapped(station))).collect();
        // The lines that pass a chord are neighbours.
        let mut passing = vec![[usize::MAX, 0]; self.mesh.sides().len()];
        for (k, &ends) in ends.iter().enumerate() {
            for side in self.chords(ends) {
                passing[side as usize] = [passing[side as usize][0].min(k), k];
            }
        }
        let line = |(k, &[from, to]): (usize, &[f64; 2])| {
            let round = |from: f64, to: f64| (to - from).rem_euclid(self.ring.length());
            let gate = |side: u32| {
                let ([first, last], [right, left]) = (passing[side as usize], self.mesh.ends(side));
                let [at_right, at_left] = [side, Mesh::next(side)].map(|s| self.stations[self.mesh.vertex(s) as usize]);
                let length = distance(left, right);
                let gap = room.gap.min(GAPS * length / (last - first + 2) as f64);
                let share = |lines: usize, way: f64| ((lines + 1) as f64 * gap).min(room.slope * way) / length;
                [
                    lerp(left, right, share(k - first, round(at_left, from).min(round(to, at_left)))),
                    lerp(right, left, share(last - k, round(from, at_right).min(round(at_right, to)))),
                ]
            };
            taut(self.ring.at(from), self.chords([from, to]).into_iter().map(gate), self.ring.at(to))
        };
        let mut lines: Vec<_> = ends.par_iter().enumerate().map(line).collect();
        straighten(&mut lines, &self.edges, self.ring.noise);
        lines
    }

    /// Whether a line meets the boundary nowhere but at these points, even if rounding has moved its other vertices.
    pub fn is_met_only_at(&self, line: &[Coord], points: [Coord; 2]) -> bool {
        let is_clear = |p: &Coord| points.contains(p) || distance(nearest(&self.edges, *p), *p) > self.ring.noise;
        line.iter().all(is_clear) && meets_only_at(&self.edges, line, points, self.ring.noise)
    }

    /// The sides by which the way between two stations leaves its triangles.
    fn chords(&self, ends: [f64; 2]) -> Vec<u32> {
        let mut at = ends.map(|station| self.triangles[self.ring.edge_at(station)] as usize);
        let mut halves = [Vec::new(), Vec::new()];
        while at[0] != at[1] {
            let deeper = usize::from(self.up[at[1]].1 > self.up[at[0]].1);
            let side = self.up[at[deeper]].0;
            let twin = self.mesh.twin(side).expect("the way up is through a chord");
            halves[deeper].push([side, twin][deeper]);
            at[deeper] = twin as usize / 3;
        }
        let [mut chords, rest] = halves;
        chords.extend(rest.iter().rev());
        chords
    }
}

#[cfg(test)]
mod tests {
    use geodesic_poly::plane::length;
    use geoleash_shapes::{Place, Visibility, small};

    use super::*;

    #[test]
    fn with_next_to_no_room_lines_are_the_shortest_paths_of_a_visibility_graph() {
        for seed in 0..400 {
            let mut ring = small(seed).ring();
            if area(&ring.0) < 0.0 {
                ring.0.reverse();
            }
            let (strip, twin) = (Strip::new(ring.0.clone()).unwrap(), Visibility::new(&ring.0));
            let (stations, count) = (&strip.ring.stations, ring.0.len() - 1);
            // An end within rounding of two edges, as on a needle, may be reached across either.
            let has_middle = |&k: &usize| {
                let middle = (ring[k] + ring[k + 1]) / 2.0;
                strip.edges.locate_within_distance(middle.into(), strip.ring.noise.powi(2)).count() == 1
            };
            let pairs =
                Vec::from_iter((0..count / 2).map(|k| [k, count - 1 - k]).filter(|it| it.iter().all(has_middle)));
            let ends = Vec::from_iter(pairs.iter().map(|pair| pair.map(|k| stations[k].midpoint(stations[k + 1]))));
            let size = strip.ring.length();
            for (line, pair) in strip.lines(&ends, Room { gap: 1e-8 * size, slope: 0.1 }).iter().zip(pairs) {
                let [from, to] = pair.map(|k| Place::between(k, (k + 1) % count, 0.5));
                assert!((length(line) - twin.distance(from, to)).abs() < 1e-5 * size, "seed {seed}: {line:?}");
            }
        }
    }
}
