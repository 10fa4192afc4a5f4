//! Cutting a ring at caps and vertices.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::norm;
use geodesic_poly::{Error, Leashes, Outline};

#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Near(Coord),
    At(Coord),
    Cap(Coord, Coord),
}

pub(crate) fn cut_near_ends(ring: &LineString, ends: [End; 2]) -> Result<Leashes, Error> {
    let ring = crate::rings::open(ring);
    let n = ring.len();
    let index = |p: Coord| (0..n).min_by_key(|&k| norm(ring[k] - p).to_bits()).unwrap_or(0);
    let [start, end] = ends.map(|end| match end {
        End::Near(p) | End::At(p) => [index(p); 2],
        End::Cap(p, q) if (index(p) + 1) % n == index(q) => [index(p), index(q)],
        End::Cap(p, q) => [index(q), index(p)],
    });
    let chain =
        |from: usize, to: usize| -> Vec<Coord> { (0..=(to + n - from) % n).map(|k| ring[(from + k) % n]).collect() };
    let (a, mut b) = (chain(start[1], end[0]), chain(end[1], start[0]));
    b.reverse();
    Leashes::new(Outline::new(&a.into(), &b.into())?)
}

pub(crate) fn cut_with_caps(ring: &LineString, start: Coord, end: Coord) -> Result<Leashes, Error> {
    cut_near_ends(ring, [End::At(start), End::At(end)])
}
