//! Exact checks of a ring, by brute force.

use geo_types::Coord;

use crate::exact::turn;

/// Whether a ring, closed or not, has three or more vertices and neither crosses nor touches itself.
///
/// A repeated vertex counts as touching. Every pair of edges is compared.
pub fn is_simple(ring: &[Coord]) -> bool {
    let ring = open(ring);
    ring.len() >= 3 && (0..ring.len()).all(|edge| is_clear(ring, edge))
}

/// Whether a simple ring, closed or not, never turns both ways. Collinear vertices are allowed.
pub fn is_convex(ring: &[Coord]) -> bool {
    let ring = open(ring);
    let turns = || (0..ring.len()).map(|i| turn_at(ring, i));
    turns().all(|t| t >= 0) || turns().all(|t| t <= 0)
}

/// The ring without a closing vertex.
pub(crate) fn open(ring: &[Coord]) -> &[Coord] {
    match ring {
        [first, .., last] if first == last => &ring[..ring.len() - 1],
        _ => ring,
    }
}

pub(crate) fn turn_at(ring: &[Coord], i: usize) -> i8 {
    turn(ring[(i + ring.len() - 1) % ring.len()], ring[i], ring[(i + 1) % ring.len()])
}

/// Whether `edge` meets the other edges only at the vertices it shares with its neighbours.
pub(crate) fn is_clear(ring: &[Coord], edge: usize) -> bool {
    let next = |i: usize| (i + 1) % ring.len();
    let (p, q) = (ring[edge], ring[next(edge)]);
    (0..ring.len()).filter(|&other| other != edge).all(|other| {
        let (r, s) = (ring[other], ring[next(other)]);
        if other == next(edge) {
            !touches(p, q, s) && !touches(r, s, p)
        } else if edge == next(other) {
            !touches(p, q, r) && !touches(r, s, q)
        } else {
            !(crosses(p, q, r, s) || touches(p, q, r) || touches(p, q, s) || touches(r, s, p) || touches(r, s, q))
        }
    })
}

/// Whether the segments `pq` and `rs` cross at a point inside both.
pub(crate) fn crosses(p: Coord, q: Coord, r: Coord, s: Coord) -> bool {
    turn(p, q, r) * turn(p, q, s) < 0 && turn(r, s, p) * turn(r, s, q) < 0
}

/// Whether `v` lies on the closed segment `pq`.
pub(crate) fn touches(p: Coord, q: Coord, v: Coord) -> bool {
    let spans = |p: f64, q: f64, v: f64| p.min(q) <= v && v <= p.max(q);
    spans(p.x, q.x, v.x) && spans(p.y, q.y, v.y) && turn(p, q, v) == 0
}
