//! Water to test with.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use fastrand::Rng;
use geo::{Area, Contains, Coord, Intersects, LineString, MapCoords, Polygon};

/// The largest body of the pixels marked `#`, with a vertex at every pixel's corner. Land is traced apart where it
/// meets at a corner, so rings touch there.
pub fn traced(rows: &[impl AsRef<str>], pixel: f64) -> Polygon {
    let wet = |x: i32, y: i32| {
        let row = usize::try_from(rows.len() as i32 - 1 - y).ok().and_then(|y| rows.get(y));
        row.zip(usize::try_from(x).ok()).is_some_and(|(row, x)| row.as_ref().as_bytes().get(x) == Some(&b'#'))
    };
    let mut onward: BTreeMap<(i32, i32), Vec<(i32, i32)>> = BTreeMap::new();
    for (x, y) in (0..rows.len()).flat_map(|y| (0..rows[0].as_ref().len()).map(move |x| (x as i32, y as i32))) {
        for (from, way) in [((x, y), (1, 0)), ((x + 1, y), (0, 1)), ((x + 1, y + 1), (-1, 0)), ((x, y + 1), (0, -1))] {
            if wet(x, y) && !wet(x + way.1, y - way.0) {
                onward.entry(from).or_default().push(way);
            }
        }
    }
    let mut rings = Vec::new();
    while let Some((&start, ways)) = onward.iter().find(|(_, ways)| !ways.is_empty()) {
        let (mut at, mut way, mut ring, first) = (start, ways[0], Vec::new(), ways[0]);
        while ring.is_empty() || (at, way) != (start, first) {
            ring.push(Coord { x: f64::from(at.0) * pixel, y: f64::from(at.1) * pixel });
            onward.get_mut(&at).unwrap().retain(|&other| other != way);
            at = (at.0 + way.0, at.1 + way.1);
            let is_open = |next: &(i32, i32)| onward[&at].contains(next) || (at, *next) == (start, first);
            way = [(way.1, -way.0), way, (-way.1, way.0)].into_iter().find(is_open).unwrap();
        }
        rings.push(Polygon::new(LineString(ring), Vec::new()));
    }
    let (bodies, lands): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| ring.signed_area() > 0.0);
    let outline = bodies.iter().max_by(|p, q| p.signed_area().total_cmp(&q.signed_area())).unwrap();
    // A quarter of a pixel to the right of its first edge is inside a piece of land.
    let inside = |land: &Polygon| {
        let edge = land.exterior().lines().next().unwrap();
        (edge.start + edge.end) / 2.0 + Coord { x: edge.dy(), y: -edge.dx() } / 4.0
    };
    let is_island = |land: &&Polygon| {
        outline.contains(&inside(land)) && lands.iter().all(|other| other == *land || !other.contains(&inside(land)))
    };
    Polygon::new(
        outline.exterior().clone(),
        lands.iter().filter(is_island).map(|land| land.exterior().clone()).collect(),
    )
}

/// A rough ring round a centre.
pub fn blob(rng: &mut Rng, centre: Coord, radii: [f64; 2], roughness: f64, count: u32) -> LineString {
    let (sin, cos) = (TAU * rng.f64()).sin_cos();
    let point = |k: u32| {
        let (angle, part) = (TAU * f64::from(k) / f64::from(count), 1.0 - roughness * rng.f64());
        let (x, y) = (radii[0] * part * angle.cos(), radii[1] * part * angle.sin());
        centre + Coord { x: x * cos - y * sin, y: x * sin + y * cos }
    };
    let mut ring: LineString = (0..count).map(point).collect();
    ring.close();
    ring
}

fn pixels(rng: &mut Rng) -> Polygon {
    let (width, height) = (rng.usize(5..22), rng.usize(5..14));
    let (wet, rounds) = (0.55 + 0.3 * rng.f64(), rng.u8(..2));
    let mut grid: Vec<Vec<bool>> = (0..height).map(|_| (0..width).map(|_| rng.f64() < wet).collect()).collect();
    for _ in 0..rounds {
        let near = |x: usize, y: usize| (0..9).filter(|k| grid[(y + k / 3) % height][(x + k % 3) % width]).count();
        grid = (0..height).map(|y| (0..width).map(|x| near(x, y) as f64 >= 8.0 * wet).collect()).collect();
    }
    grid[2][2] = true;
    let rows: Vec<String> =
        grid.iter().map(|row| row.iter().map(|&wet| if wet { '#' } else { '.' }).collect()).collect();
    traced(&rows, 30.0)
}

/// Islands of all sizes in a lake. With `touching`, some reach out to a vertex of another ring.
fn lake(rng: &mut Rng, touching: bool) -> Polygon {
    let (radii, roughness, count) = ([100.0, 20.0 + 80.0 * rng.f64()], 0.6 * rng.f64(), rng.u32(5..50));
    let mut lake = Polygon::new(blob(rng, Coord::zero(), radii, roughness, count), Vec::new());
    for k in 0..rng.usize(5..120) {
        let centre = Coord { x: rng.f64() - 0.5, y: rng.f64() - 0.5 } * (20.0 + 8.0 * k as f64).min(180.0);
        let size = 80.0 * rng.f64().powi(2) + 1.0;
        let (radii, count) = ([size, size * (0.1 + 0.9 * rng.f64())], rng.u32(3..10));
        let mut island = blob(rng, centre, radii, 0.4, count);
        let rings = || [lake.exterior()].into_iter().chain(lake.interiors());
        if !lake.contains(&island[0]) || rings().any(|ring| ring.intersects(&Polygon::new(island.clone(), Vec::new())))
        {
            continue;
        }
        if touching {
            let gap = |p: &&Coord| (p.x - island[1].x).hypot(p.y - island[1].y).to_bits();
            let (shore, old) = (*rings().flat_map(LineString::coords).min_by_key(gap).unwrap(), island[1]);
            island.0[1] = shore;
            let reaching = Polygon::new(lake.exterior().clone(), [lake.interiors(), &[island.clone()]].concat());
            if geoleash::poly::region::Region::new(&reaching).is_err() {
                island.0[1] = old;
            }
        }
        lake.interiors_push(island);
    }
    lake
}

/// Pixel outlines, lakes, and lakes whose rings touch; some are turned, and some far from the origin.
pub fn seeded(seed: u64) -> Polygon {
    let rng = &mut Rng::with_seed(seed);
    let water = if seed.is_multiple_of(2) { pixels(rng) } else { lake(rng, seed % 4 == 3) };
    let angle = if rng.u8(..3) == 0 { TAU * rng.f64() } else { 0.0 };
    let offset = [0.0, 0.0, 5.5e6, -1e8][rng.usize(..4)];
    turned(&water, angle).map_coords(|p| p + Coord { x: offset / 8.0, y: offset })
}

pub fn turned(water: &Polygon, angle: f64) -> Polygon {
    let (sin, cos) = angle.sin_cos();
    water.map_coords(|p| Coord { x: p.x * cos - p.y * sin, y: p.x * sin + p.y * cos })
}

/// Each edge in one to five parts.
pub fn subdivided(water: &Polygon, rng: &mut Rng) -> Polygon {
    let mut split = |ring: &LineString| -> LineString {
        let parts = |edge: geo::Line| {
            let count = rng.u8(1..6);
            (0..count).map(move |k| edge.start + edge.delta() * (f64::from(k) / f64::from(count)))
        };
        ring.lines().flat_map(parts).collect()
    };
    Polygon::new(split(water.exterior()), water.interiors().iter().map(split).collect())
}
