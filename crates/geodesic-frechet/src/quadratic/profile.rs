//! The geodesic distance from one vertex to every point of a curve.
//!
//! The paths to the two ends of an edge part at an *apex* and form a funnel. The path to a point of the edge leaves the
//! funnel at one of its vertices and then runs straight. Extending the funnel's edges cuts the edge into one piece for
//! each such vertex.

use geo_types::Coord;
use geodesic_poly::Polygon;

/// The distance from a source along each edge of a curve, as a function of the fraction.
pub(super) struct Profile {
    /// To each vertex of the curve.
    corners: Vec<f64>,
    lengths: Vec<f64>,
    pieces: Vec<Piece>,
    /// The index of each edge's first piece, and lastly the number of pieces.
    starts: Vec<u32>,
}

/// The part of an edge, from the piece before up to the fraction `end`, whose paths last bend at the same vertex.
struct Piece {
    end: f64,
    /// The geodesic distance to that vertex.
    base: f64,
    /// Where the vertex is: along the edge from its start, and off its line.
    along: f64,
    off: f64,
}

impl Profile {
    /// `source` and `curve` index the polygon's vertices.
    pub fn new(polygon: &Polygon, source: usize, curve: &[usize]) -> Self {
        let points = polygon.vertices();
        let tree = polygon.shortest_path_tree_from_vertex(source);
        let parent = |v: usize| tree.parent(v).unwrap_or(source);
        let depths = depths(points.len(), source, parent);
        let corners = curve.iter().map(|&v| tree.distance(v)).collect();
        let mut profile = Self { corners, lengths: Vec::new(), pieces: Vec::new(), starts: vec![0] };
        for edge in curve.windows(2) {
            let (p, q) = (points[edge[0]], points[edge[1]]);
            let length = (q.x - p.x).hypot(q.y - p.y);
            let funnel = funnel(edge[0], edge[1], &depths, parent);
            let mut start = 0.0;
            for (k, &v) in funnel.iter().enumerate() {
                let end = funnel.get(k + 1).map_or(1.0, |&next| meeting(points[v], points[next], p, q));
                if end > start {
                    let along = ((points[v].x - p.x) * (q.x - p.x) + (points[v].y - p.y) * (q.y - p.y)) / length;
                    let off = precise_area(p, q, points[v]).abs() / length;
                    profile.pieces.push(Piece { end, base: tree.distance(v), along, off });
                    start = end;
                }
            }
            profile.lengths.push(length);
            profile.starts.push(profile.pieces.len() as u32);
        }
        profile.pieces.shrink_to_fit();
        profile
    }

    /// The distance to the point at fraction `t` of an edge.
    pub fn at(&self, edge: usize, t: f64) -> f64 {
        match self.pieces(edge).find(|(_, piece)| t <= piece.end) {
            Some((_, piece)) if 0.0 < t && t < 1.0 => {
                piece.base + (t * self.lengths[edge] - piece.along).hypot(piece.off)
            }
            _ => self.corners[edge + usize::from(t > 0.0)],
        }
    }

    /// The fraction at which an edge is nearest.
    pub fn nearest(&self, edge: usize) -> f64 {
        // The distance is convex: it falls until the first piece that does not fall all the way.
        let mut feet =
            self.pieces(edge).map(|(start, piece)| ((piece.along / self.lengths[edge]).max(start), piece.end));
        feet.find(|(foot, end)| foot < end).map_or(1.0, |(foot, _)| foot)
    }

    /// The first and the last fraction of an edge that are within `delta`. By convexity, so are all between.
    pub fn within(&self, edge: usize, delta: f64) -> Option<(f64, f64)> {
        let (first, last) = (self.corners[edge] <= delta, self.corners[edge + 1] <= delta);
        if first && last {
            return Some((0.0, 1.0));
        }
        let length = self.lengths[edge];
        let chords = self.pieces(edge).filter_map(|(start, piece)| {
            let radius = delta - piece.base;
            let half = (radius >= piece.off).then(|| (radius - piece.off).sqrt() * (radius + piece.off).sqrt())?;
            let (low, high) = (start.max((piece.along - half) / length), piece.end.min((piece.along + half) / length));
            (low <= high).then_some((low, high))
        });
        let ends = first.then_some((0.0, 0.0)).into_iter().chain(last.then_some((1.0, 1.0)));
        chords.chain(ends).reduce(|p, q| (p.0.min(q.0), p.1.max(q.1)))
    }

    /// The pieces of an edge, each with the fraction at which it starts.
    fn pieces(&self, edge: usize) -> impl Iterator<Item = (f64, &Piece)> {
        let pieces = &self.pieces[self.starts[edge] as usize..self.starts[edge + 1] as usize];
        [0.0].into_iter().chain(pieces.iter().map(|piece| piece.end)).zip(pieces)
    }
}

/// How many edges of the tree lie between each vertex and the source.
fn depths(vertices: usize, source: usize, parent: impl Fn(usize) -> usize) -> Vec<usize> {
    const UNKNOWN: usize = usize::MAX;
    let mut depths = vec![UNKNOWN; vertices];
    depths[source] = 0;
    let mut waiting = Vec::new();
    for mut v in 0..vertices {
        while depths[v] == UNKNOWN {
            waiting.push(v);
            v = parent(v);
        }
        while let Some(v) = waiting.pop() {
            depths[v] = depths[parent(v)] + 1;
        }
    }
    depths
}

/// The vertices at which paths to the edge `pq` last bend, in the order of the edge: up from `p` to the apex and down to `q`.
fn funnel(mut p: usize, mut q: usize, depths: &[usize], parent: impl Fn(usize) -> usize) -> Vec<usize> {
    let (mut up, mut down) = (Vec::new(), Vec::new());
    while p != q {
        let (deeper, chain) = if depths[p] >= depths[q] { (&mut p, &mut up) } else { (&mut q, &mut down) };
        chain.push(*deeper);
        *deeper = parent(*deeper);
    }
    // An end of the edge serves no point but itself, unless it is the apex.
    up.into_iter().skip(1).chain([p]).chain(down.into_iter().skip(1).rev()).collect()
}

/// The fraction of `pq` at which the line through `u` and `v` meets it. It does, since `uv` is an edge of its funnel.
fn meeting(u: Coord, v: Coord, p: Coord, q: Coord) -> f64 {
    let (before, after) = (precise_area(u, v, p).abs(), precise_area(u, v, q).abs());
    if before == 0.0 { 0.0 } else { before / (before + after) }
}

/// Twice the signed area of a triangle, worked out in twice the precision.
///
/// In a needle the plain formula cancels to noise, and an exact sign is not enough: [`meeting`] divides two of these.
fn precise_area(p: Coord, q: Coord, r: Coord) -> f64 {
    // Each step gives its rounded result and what the rounding lost.
    let minus = |u: f64, v: f64| {
        let rounded = u - v;
        let taken = u - rounded;
        (rounded, (u - (rounded + taken)) + (taken - v))
    };
    let times = |u: (f64, f64), v: (f64, f64)| (u.0 * v.0, u.0.mul_add(v.0, -(u.0 * v.0)) + (u.0 * v.1 + u.1 * v.0));
    let (left, right) = (times(minus(q.x, p.x), minus(r.y, p.y)), times(minus(q.y, p.y), minus(r.x, p.x)));
    (left.0 - right.0) + (left.1 - right.1)
}

#[cfg(test)]
mod tests {
    use geoleash_shapes::{Visibility, small};

    use super::*;

    #[test]
    fn profiles_agree_with_the_visibility_graph() {
        for seed in 0..400 {
            let (shape, mut rng) = (small(seed), fastrand::Rng::with_seed(seed));
            let polygon = Polygon::new(&shape.ring()).unwrap();
            let (n, graph) = (polygon.vertices().len(), Visibility::new(polygon.vertices()));
            let source = rng.usize(..n);
            let profile = Profile::new(&polygon, source, &(0..=n).map(|v| v % n).collect::<Vec<_>>());
            for edge in 0..n {
                let truth = |t: f64| graph.distance(source, (edge, t));
                let nearest = profile.nearest(edge);
                let least = truth(nearest);
                for t in [0.0, 0.5, rng.f64(), nearest, 1.0] {
                    let delta = truth(t);
                    assert!((profile.at(edge, t) - delta).abs() < 1e-13, "{} {edge} {t}", shape.name);
                    assert!(least < delta + 1e-13, "{} {edge} {t}", shape.name);
                    let (low, high) = profile.within(edge, delta + 1e-13).unwrap();
                    assert!(low <= t && t <= high, "{} {edge} {t}", shape.name);
                    assert!(truth(low).max(truth(high)) < delta + 2e-13, "{} {edge} {t}", shape.name);
                }
                assert_eq!(profile.within(edge, least - 1e-13), None, "{} {edge}", shape.name);
            }
        }
    }
}
