//! Small changes to rings, which leave their shape as it is.

use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{area, key, left, magnitude, norm, orient, project, rounding, unit};
use geodesic_poly::region::{Error, Mesh, Region};

/// Vertices within this part of a side's length from it only subdivide it.
const STRAIGHT: f64 = 1e-8;

/// The part of its edges that is cut off a corner where rings touch.
const CHAMFER: f64 = 1e-8;

/// The roundings that a cut is wide at the least, and more if the corner needs it.
const CHAMFER_ROUNDINGS: [f64; 5] = [32.0, 48.0, 128.0, 1e3, 1e5];

/// The [plain] water and its triangles, which are refined but for the edges that `is_whole` accepts.
pub(crate) fn refined(
    polygon: &Polygon,
    keep: &[Coord],
    is_whole: impl Fn([Coord; 2]) -> bool,
) -> Result<(Region, Mesh), Error> {
    let region = plain(polygon, keep)?;
    let mut mesh = region.mesh();
    mesh.refine(is_whole);
    Ok((region, mesh))
}

/// The same water with rings that neither touch nor have vertices along straight sides, but for those to `keep`.
fn plain(polygon: &Polygon, keep: &[Coord]) -> Result<Region, Error> {
    let given: Vec<&[Coord]> = [polygon.exterior()].into_iter().chain(polygon.interiors()).map(open).collect();
    let fixed = LazyCell::new(|| {
        let mut fixed = repeated(&given);
        fixed.extend(keep.iter().copied().map(key));
        fixed
    });
    let straight = given.iter().map(|ring| straightened(ring, |p| fixed.contains(&key(p)))).collect();
    // An error must count the given vertices, and an island may lie within the tolerance of a straightened side.
    Region::new(&assemble(straight)).and_then(Region::parted).or_else(|_| Region::new(polygon)?.parted())
}

/// The polygon of some rings, with the water on their left. Water that comes back to a vertex is parted there.
pub(crate) fn apart(mut rings: Vec<Vec<Coord>>) -> Result<Polygon, Error> {
    if rings.len() > 1 {
        rings.sort_by_cached_key(|ring| area(ring) < 0.0);
    }
    let slices: Vec<&[Coord]> = rings.iter().map(Vec::as_slice).collect();
    if repeated(&slices).is_empty() { Ok(assemble(rings)) } else { parted(&slices) }
}

/// Parts the rings of a channel where they touch, by cutting the least off the corners of its water there. One stays as it
/// is: that which is not convex, or else the sharpest, which has no room for a cut.
fn parted(rings: &[&[Coord]]) -> Result<Polygon, Error> {
    let touches = repeated(rings);
    let bluntness = |[before, p, after]: [Coord; 3]| match orient(before, p, after) > 0.0 {
        true => norm(unit(before - p) - unit(after - p)),
        false => -1.0,
    };
    let mut spared: HashMap<Key, [Coord; 3]> = HashMap::new();
    for corner in rings.iter().copied().flat_map(corners).filter(|corner| touches.contains(&key(corner[1]))) {
        let least = spared.entry(key(corner[1])).or_insert(corner);
        if bluntness(corner) < bluntness(*least) {
            *least = corner;
        }
    }
    let chamfered = |ring: &[Coord], roundings: f64, steps_back: bool| {
        let mut points = Vec::with_capacity(ring.len());
        for [before, p, after] in corners(ring) {
            if spared.get(&key(p)).is_some_and(|&spared| spared != [before, p, after]) {
                let [u, v] = chamfer([before, p, after], roundings);
                if 2.0 * norm(v - u) < norm(u - p) {
                    // An edge across a sharp corner would be lost in rounding.
                    points.push((u + v) / 2.0);
                } else if steps_back {
                    points.push(p + left(unit(v - u)) * (norm(u - p) / 2.0));
                } else {
                    points.extend([u, v]);
                }
            } else {
                points.push(p);
            }
        }
        points.dedup();
        points
    };
    let attempt = |roundings: f64, steps_back: bool| {
        let polygon = assemble(rings.iter().map(|ring| chamfered(ring, roundings, steps_back)).collect());
        match Region::new(&polygon) {
            Ok(region) if region.touches().is_empty() => Ok(polygon),
            still_touching => Err(still_touching.map(|_| polygon)),
        }
    };
    // If only a hairline lies between the edges of two corners, these must step back from it.
    with_least_chamfer(|roundings| attempt(roundings, false).or_else(|_| attempt(roundings, true))).or_else(|last| last)
}

/// The first of some attempts that succeeds. Each is given more roundings to cut off.
pub(crate) fn with_least_chamfer<T, E>(attempt: impl Fn(f64) -> Result<T, E>) -> Result<T, E> {
    CHAMFER_ROUNDINGS[1..].iter().fold(attempt(CHAMFER_ROUNDINGS[0]), |found, &more| found.or_else(|_| attempt(more)))
}

/// The two points that take the place of a corner, the middle one of three vertices.
pub(crate) fn chamfer(corner @ [before, p, after]: [Coord; 3], roundings: f64) -> [Coord; 2] {
    let shorter = norm(before - p).min(norm(after - p));
    let opening = norm(unit(before - p) - unit(after - p)).min(1.0);
    let cut = (CHAMFER * shorter).max(roundings * rounding(magnitude(&corner)) / opening);
    [before, after].map(|q| p + unit(q - p) * cut.min(shorter / 3.0))
}

/// A ring without its closing vertex.
pub(crate) fn open(ring: &LineString) -> &[Coord] {
    &ring.0[..ring.0.len() - usize::from(ring.0.len() > 1 && ring.is_closed())]
}

/// The polygon of an outline and its holes.
pub(crate) fn assemble(rings: Vec<Vec<Coord>>) -> Polygon {
    let mut rings = rings.into_iter().map(LineString);
    Polygon::new(rings.next().expect("there is an outline"), rings.collect())
}

/// Each vertex of an open ring, between its neighbours.
pub(crate) fn corners(ring: &[Coord]) -> impl Iterator<Item = [Coord; 3]> {
    let around = |k: usize| [k.checked_sub(1).unwrap_or(ring.len() - 1), if k + 1 < ring.len() { k + 1 } else { 0 }];
    (0..ring.len()).map(move |k| [ring[around(k)[0]], ring[k], ring[around(k)[1]]])
}

type Key = [u64; 2];

fn repeated(rings: &[&[Coord]]) -> HashSet<Key> {
    let distinct = |ring| corners(ring).filter(|[before, p, _]| before != p).map(|[_, p, _]| key(p));
    let mut keys = Vec::with_capacity(rings.iter().map(|ring| ring.len()).sum());
    rings.iter().copied().flat_map(distinct).for_each(|[x, y]| keys.push(u128::from(x) << 64 | u128::from(y)));
    keys.sort_unstable();
    keys.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| [(pair[0] >> 64) as u64, pair[0] as u64]).collect()
}

fn straightened(ring: &[Coord], is_fixed: impl Fn(Coord) -> bool) -> Vec<Coord> {
    let mut ring = ring.to_vec();
    ring.dedup();
    let blur = 2.0 * rounding(magnitude(&ring));
    let is_on = |from: Coord, p: Coord, to: Coord| project(p, from, to).distance <= blur + STRAIGHT * norm(to - from);
    let is_flat = |[before, p, after]: [Coord; 3]| is_on(before, p, after);
    let is_corner = |&(_, corner): &(usize, [Coord; 3])| !is_flat(corner) || is_fixed(corner[1]);
    if corners(&ring).enumerate().all(|corner| is_corner(&corner)) {
        return ring;
    }
    let kept: Vec<usize> = corners(&ring).enumerate().filter(is_corner).map(|(k, _)| k).collect();
    if kept.len() < 3 {
        return ring;
    }
    let at = |k: usize| ring[k % ring.len()];
    let sides = kept.iter().copied().zip(kept[1..].iter().copied().chain([kept[0] + ring.len()]));
    // A finely drawn curve is flat at every vertex, and yet not straight.
    let side = |(from, to)| from..if (from + 1..to).all(|k| is_on(at(from), at(k), at(to))) { from + 1 } else { to };
    sides.flat_map(side).map(at).collect()
}
