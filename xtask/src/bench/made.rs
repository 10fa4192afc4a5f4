//! Generated input that only the benchmark needs. Each function takes the size that is to grow.

use std::f64::consts::TAU;
use std::io::Write;

use anyhow::Result;
use geo_types::{Coord, LineString, Rect};
use geoleash_shapes::{Large, Shape};

use super::child::Curves;

fn polar(radius: f64, turns: f64) -> Coord {
    Coord { x: radius * (TAU * turns).cos(), y: radius * (TAU * turns).sin() }
}

fn circle(radius: f64, vertices: usize) -> LineString {
    (0..=vertices).map(|k| polar(radius, (k % vertices) as f64 / vertices as f64)).collect()
}

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> LineString {
    Rect::new((x, y), (x + width, y + height)).to_polygon().into_inner().0
}

pub fn pair(family: Large, vertices: usize) -> Curves {
    let Shape { a, b, .. } = family.shape(vertices);
    vec![a, b]
}

/// Like the water of a city's map: rough ovals with a median of 13 vertices, and a few with many more.
pub fn ponds(count: usize) -> Vec<Curves> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut pond = || {
        let (vertices, stretch) = ((6.5 / rng.f64().max(0.02)) as usize, 1.0 + 4.0 * rng.f64());
        let corners =
            (0..vertices).map(|k| polar(20.0 + 100.0 * rng.f64() / vertices as f64, k as f64 / vertices as f64));
        let mut ring: LineString = corners.map(|p| (p.x * stretch + p.y, p.y)).collect();
        ring.close();
        vec![ring]
    };
    (0..count).map(|_| pond()).collect()
}

/// Two concentric circles.
pub fn lap(vertices: usize) -> Curves {
    vec![circle(1.0, vertices), circle(1.2, vertices)]
}

/// A circle of radius 1, and as many points round its centre at another radius.
pub fn circle_with_points(vertices: usize, radius: f64) -> Curves {
    vec![circle(1.0, vertices), circle(radius, vertices)]
}

/// A table of short strips side by side, and one of a point in each.
pub fn strips_with_gauges(count: usize) -> [String; 2] {
    let bank = |k: usize, y: usize| format!("{k},\"LINESTRING (0 {y},5 {y},10 {y})\"\n");
    let strips: String = (0..count).map(|k| bank(k, 4 * k) + &bank(k, 4 * k + 2)).collect();
    let gauges: String = (0..count).map(|k| format!("3,{}\n", 4 * k + 1)).collect();
    [format!("strip,WKT\n{strips}"), format!("x,y\n{gauges}")]
}

/// A basin with rows and columns of square islands, one to each unit square.
pub fn islands(count: usize, size: f64) -> Curves {
    let columns = (count / 2).isqrt();
    let rows = count / columns;
    let island = |k: usize| rectangle((k / columns + 1) as f64 - size, (k % columns + 1) as f64 - size, size, size);
    let basin = rectangle(0.0, 0.0, (rows + 1) as f64 - size, (columns + 1) as f64 - size);
    [basin].into_iter().chain((0..rows * columns).map(island)).collect()
}

/// A square lake with rough islands of many sizes, one somewhere in each unit square.
pub fn archipelago(vertices: usize) -> Curves {
    const CORNERS: usize = 20;
    let (mut rng, side) = (fastrand::Rng::with_seed(1), (vertices / CORNERS).isqrt());
    let island = |k: usize| {
        let radius = 0.05 + 0.4 * rng.f64() * rng.f64();
        let [x, y] = [k / side, k % side].map(|low| low as f64 + radius + (1.0 - 2.0 * radius) * rng.f64());
        let corner = |k: usize| Coord { x, y } + polar(radius * (0.7 + 0.3 * rng.f64()), k as f64 / CORNERS as f64);
        let mut ring: LineString = (0..CORNERS).map(corner).collect();
        ring.close();
        ring
    };
    [rectangle(0.0, 0.0, side as f64, side as f64)].into_iter().chain((0..side * side).map(island)).collect()
}

/// A straight river with a row of long islands.
pub fn ladder(count: usize) -> Curves {
    let islands = (0..count).map(|k| rectangle((10 * k + 1) as f64, 1.0, 9.0, 6.0));
    [rectangle(0.0, 0.0, (10 * count + 1) as f64, 8.5)].into_iter().chain(islands).collect()
}

/// A stretch of a gently curved shore. Each date ripples about it out of step with the others.
fn shore(date: usize, ripples: usize, vertices: usize) -> impl Iterator<Item = Coord> {
    (0..vertices).map(move |k| {
        let along = k as f64 / vertices as f64;
        let ripple = (TAU * ripples as f64 * along + date as f64).sin();
        polar(1.0 + 0.005 * ripple / ripples as f64, 0.2 * along)
    })
}

/// Surveys of a shore, each in `parts` pieces, with gaps in other places at each date.
pub fn surveys(dates: usize, parts: usize, ripples: usize, vertices: usize) -> Vec<Curves> {
    let survey = |date| {
        let (line, part): (Vec<Coord>, _) = (shore(date, ripples, vertices).collect(), vertices / parts);
        let (first, rest) = line.split_at(part - (7 * date) % (part / 2));
        [first].into_iter().chain(rest.chunks(part)).filter(|it| it.len() > 1).map(|it| it.to_vec().into()).collect()
    };
    (0..dates).map(survey).collect()
}

/// A winding river as WKT, with a thousand vertices on each bank. It is a little over `length` long.
pub fn river(length: usize) -> String {
    let step = length as f64 / 1000.0;
    let bank = |side: f64| {
        let point =
            |k: f64| format!("{} {}", step * k, step * (2.0 * (k / 15.0).sin() + side * (5.0 + (k / 4.0).sin())));
        Vec::from_iter((0..=1000).map(f64::from).map(point)).join(",")
    };
    format!("MULTILINESTRING (({}),({}))", bank(1.0), bank(-1.0))
}

/// A square PNG of a river whose strands part and meet again.
pub fn mask(pixels: usize) -> Result<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, pixels as u32, pixels as u32);
    encoder.set_compression(png::Compression::Fastest);
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer()?;
    let (mut row, size) = (vec![0; pixels], pixels as f64);
    for y in 0..pixels {
        row.fill(0);
        for strand in (0..4).map(f64::from) {
            let x = size * (0.5 + 0.3 * (TAU * (2.0 + strand) * y as f64 / size + strand).sin());
            row[x as usize..(x + size * (0.05 - 0.01 * strand)) as usize].fill(255);
        }
        stream.write_all(&row)?;
    }
    stream.finish()?;
    writer.finish()?;
    Ok(file)
}
