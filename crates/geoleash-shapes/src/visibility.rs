//! Shortest paths by brute force: the slow twin of every fast geodesic.

use geo_types::Coord;

use crate::exact::Point;
use crate::simple::{open, turn_at};

/// A point of a ring. `usize` converts to a vertex, and `(edge, fraction)` to a point of the edge that leaves a vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    from: usize,
    to: usize,
    fraction: f64,
}

impl Place {
    /// The point `fraction` of the way from vertex `from` to its neighbour `to`, which may be the one before it.
    pub fn between(from: usize, to: usize, fraction: f64) -> Self {
        match fraction {
            ..=0.0 => from.into(),
            1.0.. => to.into(),
            _ => Self { from, to, fraction },
        }
    }
}

impl From<usize> for Place {
    fn from(vertex: usize) -> Self {
        Self { from: vertex, to: vertex, fraction: 0.0 }
    }
}

impl From<(usize, f64)> for Place {
    fn from((edge, fraction): (usize, f64)) -> Self {
        Self::between(edge, edge + 1, fraction)
    }
}

/// The visibility graph of a simple ring, with all its shortest paths. Every predicate is exact.
///
/// Building takes O(n³). A query takes O(1) between vertices and O(n²) otherwise.
#[derive(Clone, Debug)]
pub struct Visibility {
    ring: Vec<Coord>,
    /// 1 if the interior is on the left of the edges, else -1.
    inward: i8,
    distance: Vec<Vec<f64>>,
    /// The vertex after `u` on the way to `v`.
    next: Vec<Vec<usize>>,
}

impl Visibility {
    /// The graph of a simple ring, closed or not, in either orientation. Vertices keep their indices.
    pub fn new(ring: &[Coord]) -> Self {
        let ring = open(ring).to_vec();
        let n = ring.len();
        let leftmost = (0..n).fold(0, |u, v| if ring[v].x_y() < ring[u].x_y() { v } else { u });
        let inward = turn_at(&ring, leftmost);
        let mut graph = Self { ring, inward, distance: Vec::new(), next: Vec::new() };
        let mut distance: Vec<Vec<f64>> =
            (0..n).map(|u| (0..n).map(|v| graph.hop(u.into(), v.into())).collect()).collect();
        let mut next = vec![(0..n).collect::<Vec<_>>(); n];
        for via in 0..n {
            for u in 0..n {
                for v in 0..n {
                    if distance[u][via] + distance[via][v] < distance[u][v] {
                        distance[u][v] = distance[u][via] + distance[via][v];
                        next[u][v] = next[u][via];
                    }
                }
            }
        }
        (graph.distance, graph.next) = (distance, next);
        graph
    }

    /// The length of the shortest path inside the ring.
    pub fn distance(&self, from: impl Into<Place>, to: impl Into<Place>) -> f64 {
        self.route(from.into(), to.into()).0
    }

    /// The points of the shortest path, both ends included, and with every vertex that it touches.
    ///
    /// Where two routes differ in length only by rounding, this may be either.
    pub fn path(&self, from: impl Into<Place>, to: impl Into<Place>) -> Vec<Coord> {
        let (from, to) = (from.into(), to.into());
        let mut path = vec![self.point_at(from)];
        if let Some((mut at, last)) = self.route(from, to).1 {
            path.push(self.ring[at]);
            while at != last {
                at = self.next[at][last];
                path.push(self.ring[at]);
            }
        }
        path.push(self.point_at(to));
        path.dedup();
        path
    }

    /// The coordinates of a place, rounded.
    pub fn point_at(&self, place: impl Into<Place>) -> Coord {
        self.point(place.into()).rounded()
    }

    /// The length of the shortest path, with the first and the last vertex on it if it has any.
    fn route(&self, from: Place, to: Place) -> (f64, Option<(usize, usize)>) {
        let direct = if from.fraction > 0.0 && to.fraction > 0.0 { self.hop(from, to) } else { f64::INFINITY };
        let mut best = (direct, None);
        if direct.is_infinite() {
            let exits = self.entries(to);
            for (u, head) in self.entries(from) {
                for &(v, tail) in &exits {
                    let length = head + self.distance[u][v] + tail;
                    if length < best.0 {
                        best = (length, Some((u, v)));
                    }
                }
            }
        }
        best
    }

    /// The vertices at which a path from `place` can join the graph, and how far each is.
    fn entries(&self, place: Place) -> Vec<(usize, f64)> {
        if place.fraction == 0.0 {
            return vec![(place.from % self.ring.len(), 0.0)];
        }
        (0..self.ring.len()).map(|v| (v, self.hop(place, v.into()))).filter(|entry| entry.1.is_finite()).collect()
    }

    /// The length of the segment between two places if it stays inside and passes no vertex, else infinity.
    fn hop(&self, from: Place, to: Place) -> f64 {
        let (p, q) = (self.point(from), self.point(to));
        if !self.leaves_inward(from, q) {
            return f64::INFINITY;
        }
        let mut side = p.turn(q, self.vertex(0));
        for edge in 0..self.ring.len() {
            let (r, s) = (self.vertex(edge), self.vertex(edge + 1));
            let next_side = p.turn(q, s);
            let holds = |place: Place| place.fraction > 0.0 && self.edge_of(place) == edge;
            let crosses = side * next_side < 0 && !holds(from) && !holds(to) && r.turn(s, p) * r.turn(s, q) < 0;
            let is_end = |place: Place| place.fraction == 0.0 && place.from == edge;
            if crosses || side == 0 && !is_end(from) && !is_end(to) && r.is_between(p, q) {
                return f64::INFINITY;
            }
            side = next_side;
        }
        p.distance(q)
    }

    /// Whether the direction from a place to `target` points into the polygon or along its boundary.
    fn leaves_inward(&self, from: Place, target: Point) -> bool {
        let inside = |edge: usize| self.inward * self.vertex(edge).turn(self.vertex(edge + 1), target) >= 0;
        let before = from.from + self.ring.len() - 1;
        if from.fraction > 0.0 {
            inside(self.edge_of(from))
        } else if self.inward * turn_at(&self.ring, from.from) >= 0 {
            inside(before) && inside(from.from)
        } else {
            inside(before) || inside(from.from)
        }
    }

    fn edge_of(&self, place: Place) -> usize {
        let n = self.ring.len();
        if (place.from + 1) % n == place.to % n { place.from % n } else { place.to % n }
    }

    fn vertex(&self, index: usize) -> Point {
        Point::at(self.ring[index % self.ring.len()])
    }

    fn point(&self, place: Place) -> Point {
        Point { from: self.vertex(place.from).from, to: self.vertex(place.to).from, fraction: place.fraction }
    }
}
