//! Small polygons with holes.

use std::collections::BTreeSet;
use std::f64::consts::TAU;

use fastrand::Rng;
use geo_types::{Coord, Line, LineString, Polygon};

use crate::exact::turn;
use crate::simple::{crosses, open, touches};
use crate::{Sightlines, Small, between, is_simple, polar, uniform, xy};

type Rings = Vec<Vec<Coord>>;

/// A valid polygon with at least one hole, and about `size` vertices at most. Consecutive seeds go through four families:
///
/// - pixels, which touch at their corners;
/// - rows and columns of squares, among which many paths are equally short;
/// - triangles on a lattice, which touch each other and the outline at vertices and inside edges;
/// - [`Small`] shapes in one of their kind, with their needles and spirals.
///
/// The first two are turned half of the time, which leaves their vertices collinear but for rounding. Rings start anywhere
/// and run either way, and one polygon in four is moved by 10⁷.
pub fn lake(seed: u64, size: usize) -> Polygon {
    let rng = &mut Rng::with_seed(seed);
    let offset = if between(rng, 0, 3) == 0 { xy(1e7, -1e7) } else { Coord::zero() };
    loop {
        let size = between(rng, size / 3, size).max(12);
        let axis = if rng.bool() { polar(uniform(rng, 0.1, 30.0), TAU * rng.f64()) } else { xy(1.0, 0.0) };
        let turned = |p: Coord| offset + axis * p.x + xy(-axis.y, axis.x) * p.y;
        let mut rings = match seed % 4 {
            0 => moved(pixels(rng, size), turned),
            1 => moved(squares(rng, size), turned),
            2 => moved(triangles(rng, size), |p| p + offset),
            _ => nested(rng, size, offset),
        };
        for ring in &mut rings {
            let first = between(rng, 0, ring.len() - 1);
            ring.rotate_left(first);
            if rng.bool() {
                ring.reverse();
            }
        }
        if rings.len() > 1 {
            return polygon(&rings);
        }
    }
}

fn polygon(rings: &[Vec<Coord>]) -> Polygon {
    Polygon::new(rings[0].clone().into(), rings[1..].iter().cloned().map(LineString).collect())
}

fn moved(rings: Rings, by: impl Fn(Coord) -> Coord) -> Rings {
    rings.into_iter().map(|ring| ring.into_iter().map(&by).collect()).collect()
}

fn edges(ring: &[Coord]) -> impl Iterator<Item = Line> + Clone {
    (0..ring.len()).map(|k| Line::new(ring[k], ring[(k + 1) % ring.len()]))
}

fn square(x: usize, y: usize, side: usize) -> Vec<Coord> {
    [(x, y), (x + side, y), (x + side, y + side), (x, y + side)].map(|(x, y)| xy(x as f64, y as f64)).into()
}

/// The wet pixels that are joined to the first by sides or corners.
fn pixels(rng: &mut Rng, size: usize) -> Rings {
    let (side, share) = (size.isqrt() as i32, uniform(rng, 0.55, 0.9));
    let mut rest: BTreeSet<_> = (0..side * side).map(|k| (k / side, k % side)).filter(|_| rng.f64() < share).collect();
    let (mut open, mut shores) = (Vec::from_iter(rest.pop_first()), BTreeSet::new());
    while let Some((x, y)) = open.pop() {
        open.extend((0..9).filter_map(|k| rest.take(&(x + k / 3 - 1, y + k % 3 - 1))));
        let corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)];
        for (p, q) in (0..4).map(|k| (corners[k], corners[(k + 1) % 4])) {
            if !shores.remove(&(q, p)) {
                shores.insert((p, q));
            }
        }
    }
    // The least corner is on the outline, which so comes first. Turning right keeps to one piece of land.
    let mut rings = Vec::new();
    while let Some(&first) = shores.first() {
        let onward = |&(p, q): &((i32, i32), (i32, i32))| {
            let (dx, dy) = (q.0 - p.0, q.1 - p.1);
            let ways = [(dy, -dx), (dx, dy), (-dy, dx)].map(|(dx, dy)| (q, (q.0 + dx, q.1 + dy)));
            ways.into_iter().find(|way| shores.contains(way)).filter(|&way| way != first)
        };
        let ring: Vec<_> = std::iter::successors(Some(first), onward).collect();
        shores.retain(|shore| !ring.contains(shore));
        rings.push(ring.iter().map(|&((x, y), _)| xy(x.into(), y.into())).collect());
    }
    rings
}

fn squares(rng: &mut Rng, size: usize) -> Rings {
    let (count, side, gap) = ((size / 4).isqrt(), between(rng, 1, 3), between(rng, 1, 2));
    let island = |k: usize| square(gap + k / count * (side + gap), gap + k % count * (side + gap), side);
    let islands = (0..count * count).filter(|_| rng.f64() < 0.9).map(island);
    [square(0, 0, gap + count * (side + gap))].into_iter().chain(islands).collect()
}

fn triangles(rng: &mut Rng, size: usize) -> Rings {
    const SPAN: usize = 3;
    let side = SPAN + size.isqrt();
    let mut rings = vec![square(0, 0, side)];
    for _ in 0..2 * size {
        let [x, y] = [(); 2].map(|()| between(rng, 0, side - SPAN));
        let new = [(); 3].map(|()| xy(between(rng, x, x + SPAN) as f64, between(rng, y, y + SPAN) as f64));
        let keeps_out = |own: &[Coord], other: &[Coord]| {
            edges(own).any(|edge| other.iter().all(|&p| turn(edge.start, edge.end, p) <= 0))
        };
        let runs_along = |edge: Line, other: Line| {
            let ends = [(edge, other.start), (edge, other.end), (other, edge.start), (other, edge.end)];
            let shared = ends.into_iter().filter(|&(line, p)| touches(line.start, line.end, p)).map(|end| end.1);
            shared.clone().any(|p| shared.clone().any(|q| p != q))
        };
        if 3 * rings.len() < size
            && turn(new[0], new[1], new[2]) > 0
            && rings[1..].iter().all(|old| keeps_out(old, &new) || keeps_out(&new, old))
            && !rings.iter().flat_map(|old| edges(old)).any(|old| edges(&new).any(|edge| runs_along(edge, old)))
        {
            rings.push(new.into());
        }
    }
    rings
}

fn nested(rng: &mut Rng, size: usize, offset: Coord) -> Rings {
    // A ring within `radius` of `centre`, if rounding leaves it simple.
    let ring = |rng: &mut Rng, size: usize, centre: Coord, radius: f64| {
        let family = Small::ALL[between(rng, 0, Small::ALL.len() - 1)];
        let ring = family.shape_up_to(rng.u64(..), size).ring().0;
        let middle = ring.iter().fold(Coord::zero(), |sum, &p| sum + p) / ring.len() as f64;
        let reach = ring.iter().map(|&p| (p.x - middle.x).hypot(p.y - middle.y)).fold(0.0, f64::max);
        let ring: Vec<Coord> = open(&ring).iter().map(|&p| centre + (p - middle) * (radius / reach)).collect();
        is_simple(&ring).then_some(ring)
    };
    let Some(outline) = ring(rng, size / 2, offset, 1.0) else { return Vec::new() };
    let mut rings = vec![outline];
    for _ in 0..size / 2 {
        let (centre, radius) = (offset + polar(rng.f64(), TAU * rng.f64()), uniform(rng, 0.02, 0.3));
        let Some(new) = ring(rng, 8, centre, radius) else { continue };
        let meets = |Line { start: p, end: q }: Line, Line { start: r, end: s }: Line| {
            crosses(p, q, r, s) || touches(p, q, r) || touches(r, s, p)
        };
        let is_inside = |rings: &[Vec<Coord>], ring: &[Coord]| Sightlines::new(&polygon(rings)).sees(ring[0], ring[1]);
        if rings.iter().map(Vec::len).sum::<usize>() < size
            && !rings.iter().flat_map(|old| edges(old)).any(|old| edges(&new).any(|edge| meets(edge, old)))
            && is_inside(&rings, &new)
            && !rings.iter().any(|old| is_inside(std::slice::from_ref(&new), old))
        {
            rings.push(new);
        }
    }
    rings
}
