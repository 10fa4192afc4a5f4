//! A line along which stations count.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{cross, meeting, norm, project};

use crate::edges::Edges;
use crate::path::Path;

/// A line with its stations, which are lengths from its start, and an index of its edges.
#[derive(Clone, Debug)]
pub struct Stations {
    path: Path<'static>,
    edges: Edges,
    /// The line has as many parts of one length as vertices. This is the first vertex from each part on, and the end.
    firsts: Vec<usize>,
    parts_per_length: f64,
}

impl Stations {
    /// Indexes a line, in O(n log n).
    ///
    /// # Panics
    /// If it has fewer than two points.
    pub fn new(line: LineString) -> Self {
        assert!(line.0.len() > 1, "a line has two points");
        let edges = Edges::new(line.lines().map(|edge| [edge.start, edge.end]).zip(0..));
        let (count, path) = (line.0.len(), Path::new(line.0));
        let mut new = Self { parts_per_length: count as f64 / path.length(), path, edges, firsts: vec![0; count + 1] };
        for k in 0..count {
            let part = new.part(new.path.stations[k]);
            new.firsts[part + 1] += 1;
        }
        (0..count).for_each(|part| new.firsts[part + 1] += new.firsts[part]);
        new
    }

    #[inline]
    fn part(&self, station: f64) -> usize {
        ((station * self.parts_per_length) as u32 as usize).min(self.firsts.len() - 2)
    }

    /// The line.
    pub fn points(&self) -> &[Coord] {
        &self.path.points
    }

    /// The station of its end.
    pub fn length(&self) -> f64 {
        self.path.length()
    }

    /// The point at a station, held to the line.
    #[inline]
    pub fn at(&self, station: f64) -> Coord {
        let part = self.part(station);
        self.path.among(self.firsts[part]..self.firsts[part + 1], station)
    }

    /// The station at which another line meets it. Of several it is the nearest to a point, and without any it is that
    /// of its own nearest point.
    pub fn meeting(&self, other: &LineString, near: Coord) -> f64 {
        let met = other.lines().map(|edge| [edge.start, edge.end]).flat_map(|ends| {
            self.edges.touching(ends).filter_map(move |(edge, k)| Some((meeting(ends, edge)?.0, (edge, k))))
        });
        let nearest = || (near, self.edges.nearest(near).expect("a line has an edge"));
        let (point, ([p, q], k)) = met.min_by_key(|&(point, _)| norm(point - near).to_bits()).unwrap_or_else(nearest);
        self.path.stations[k] + project(point, p, q).fraction * norm(q - p)
    }

    /// The heading at a station, in degrees clockwise from +y, and the curvature there, positive to the left. They are
    /// those of the circle through the points `reach` before and after, or as near as the ends allow.
    pub fn bend(&self, station: f64, reach: f64) -> (f64, f64) {
        let (length, is_lap) = (self.length(), self.points().first() == self.points().last());
        let reach = reach.min(length / 4.0);
        let middle = if is_lap { station } else { station.clamp(reach, length - reach) };
        let at = |station: f64| self.at(if is_lap { station.rem_euclid(length) } else { station });
        let [before, here, after] = [at(middle - reach), at(middle), at(middle + reach)];
        let (first, second) = (here - before, after - here);
        let chord = first + second;
        let curvature = 2.0 * cross(first, second) / (norm(first) * norm(second) * norm(chord));
        let curvature = if curvature.is_finite() { curvature + 0.0 } else { 0.0 };
        let heading = (chord.x.atan2(chord.y) - curvature * (station - middle)).to_degrees();
        (heading.rem_euclid(360.0) % 360.0 + 0.0, curvature)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_are_those_of_a_search_of_the_whole_line() {
        for seed in 0..500 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let point = |_| Coord { x: f64::from(rng.u8(..3)).powi(9), y: f64::from(rng.u8(..2)) };
            let line = Stations::new((0..2 + seed % 40).map(point).collect());
            let own = line.path.stations.iter().flat_map(|&at| [at.next_down(), at, at.next_up(), 0.7 * at]);
            for station in own.chain([-1.0, f64::INFINITY]) {
                assert_eq!(line.at(station), line.path.at(station), "seed {seed}");
            }
        }
    }
}
