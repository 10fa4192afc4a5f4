//! The input for sections over a floodplain.

use std::io::Write;

use anyhow::Result;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use geo::Densify;
use geo_types::LineString;
use geoleash::floodplain::{Floodplain, Valley};
use geoleash::{Pair, Spacing};
use geoleash_shapes::Valley as Made;

use super::child::{Curves, Input};

/// The length along a made valley for each vertex of a bank.
const PACE: f64 = 9.0;

/// A valley with so many vertices on each bank, which are then `density` times as many. The last curve holds the number
/// of its sections, and the length by which to extend them in place of the floodplain, if that is not 0.
pub fn valley(vertices: usize, density: f64, sections: usize, extend: f64) -> Result<Input> {
    let Made { left, right, floodplain, .. } = Made::long(vertices);
    let dense = |line: LineString| geo::Euclidean.densify(&line, 20.0 / density);
    Input::of(&[vec![dense(left), dense(right), dense(floodplain), vec![(sections as f64, extend)].into()]])
}

/// The length of all sections of a [`valley`].
pub fn cuts(curves: &Curves) -> Result<f64> {
    let (count, extend) = curves[3][0].x_y();
    let sections = Pair::new(&curves[0], &curves[1])?.sections(Spacing::Count(count as usize))?;
    let places = Vec::from_iter(sections.iter().map(|section| [section.station_a, section.station_b]));
    let floodplain =
        if extend > 0.0 { Floodplain::Extend(extend) } else { Floodplain::Within(vec![curves[2].clone()]) };
    let cuts = Valley::new(&curves[0].0, &curves[1].0, &floodplain)?.cuts(&places);
    Ok(cuts.iter().flatten().map(|cut| cut.length()).sum())
}

/// The files of a valley that runs from the top of a square DEM to its bottom, and so needs every strip of it.
pub fn files(pixels: usize) -> Result<Input> {
    let Made { left, right, floodplain, .. } = Made::long((pixels as f64 / PACE) as usize);
    let text = |line: &LineString| Vec::from_iter(line.coords().map(|p| format!("{} {}", p.y, -p.x))).join(",");
    Input::of(&[])?
        .with("banks.wkt", format!("MULTILINESTRING (({}),({}))", text(&left), text(&right)))?
        .with("flood.wkt", format!("POLYGON (({}))", text(&floodplain)))?
        .with("dem.tfw", format!("1\n0\n0\n-1\n-{}\n400\n", pixels / 2))?
        .with("dem.tif", dem(pixels as u32)?)
}

/// A TIFF of floats in compressed strips of one row, as GDAL writes them by default. Its ground is a terraced V.
fn dem(pixels: u32) -> Result<Vec<u8>> {
    let mut row = ZlibEncoder::new(Vec::new(), Compression::default());
    (0..pixels).try_for_each(|x| row.write_all(&((x.abs_diff(pixels / 2) / 50) as f32).to_le_bytes()))?;
    let (row, offsets) = (row.finish()?, 8 + 2 + 9 * 12 + 4);
    let (size, counts, rows) = (row.len() as u32, offsets + 4 * pixels, offsets + 8 * pixels);
    // Width, height, bits, Deflate, grey, the strips' places, rows and sizes, and floats.
    let tags = [
        (256, pixels),
        (257, pixels),
        (258, 32),
        (259, 8),
        (262, 1),
        (273, offsets),
        (278, 1),
        (279, counts),
        (339, 3),
    ];
    let mut file = b"II*\0\x08\0\0\0\x09\0".to_vec();
    for (tag, value) in tags {
        let count = if matches!(tag, 273 | 279) { pixels } else { 1 };
        file.extend([tag | 4 << 16, count, value].map(u32::to_le_bytes).concat());
    }
    let lists = (0..pixels).map(|k| rows + k * size).chain((0..pixels).map(|_| size));
    file.extend([0].into_iter().chain(lists).flat_map(u32::to_le_bytes));
    file.extend(row.repeat(pixels as usize));
    Ok(file)
}
