//! Masks of pixels. `fixtures/formats/mask.*` hold one bend of a river, 40 by 30 pixels of 10 m.

use geo_types::{Coord, Polygon};
use geoleash_io::{Item, Selection, Shape};
use geoleash_survey::prepare;
use png::{BitDepth, ColorType};

use crate::files::*;

fn png_of(width: usize, height: usize, (color, depth): (ColorType, BitDepth), bytes: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    encoder.set_color(color);
    encoder.set_depth(depth);
    encoder.write_header().unwrap().write_image_data(bytes).unwrap();
    file
}

/// An image of 8 bits, with the value at each pixel's centre.
fn grey(width: usize, height: usize, value: impl Fn(f64, f64) -> u8) -> Vec<u8> {
    let pixels: Vec<u8> =
        (0..width * height).map(|i| value((i % width) as f64 + 0.5, (i / width) as f64 + 0.5)).collect();
    png_of(width, height, (ColorType::Grayscale, BitDepth::Eight), &pixels)
}

fn polygon(item: &Item) -> Polygon {
    let Ok(Shape::Polygon(polygon)) = &item.shape else { panic!("{item:?}") };
    polygon.clone()
}

#[test]
fn a_strip_has_its_width_at_any_angle() {
    let mut rng = fastrand::Rng::with_seed(1);
    for width in [5.0, 5.0, 5.0, 5.0, 6.5, 8.0, 12.0, 30.0] {
        let (angle, shift) = (rng.f64() * 180.0, rng.f64());
        let (sin, cos) = angle.to_radians().sin_cos();
        let across = |x: f64, y: f64| (y - 200.0) * cos - (x - 200.0) * sin + shift;
        let found = read(grey(400, 400, |x, y| u8::from(across(x, y).abs() < width / 2.0))).unwrap();
        let strip = prepare(&found.shape().unwrap(), &found.options).unwrap();
        let mean = strip.centerline().unwrap().mean_width;
        assert!((mean / width - 1.0).abs() < 0.01, "{mean} for {width} at {angle} degrees");
    }
}

#[test]
fn every_form_of_a_mask_gives_the_same_water_in_the_same_place() {
    let expected = open(&fixture("mask.tif"), None, |_| {}).unwrap();
    let ring = polygon(&expected.items[0]).into_inner().0;
    assert_eq!((expected.epsg(), expected.warnings.as_str(), expected.items.len()), (Some(32632), "", 1));
    // The river enters through the rows 5 to 11 of the first column.
    assert!([5_299_950.0, 5_299_880.0].iter().all(|&y| ring.0.contains(&Coord { x: 500_000.0, y })), "{ring:?}");
    for name in ["mask_tiled.tif", "mask_bits.tif", "mask.png"] {
        let found = open(&fixture(name), None, |_| {}).unwrap();
        assert_eq!((found.shape().unwrap(), found.epsg()), (expected.shape().unwrap(), Some(32632)), "{name}");
    }
    let zipped =
        zipped(&[("m.png", &fixture_bytes("mask.png")), ("m.pgw", b"10\r\n0\r\n0\r\n-10\r\n500005\r\n5299995\r\n")]);
    assert_eq!(shape(zipped).unwrap(), expected.shape().unwrap());

    let bare = read(fixture_bytes("mask.png")).unwrap();
    assert_says(&bare.warnings, "lengths are in pixels");
    assert!(polygon(&bare.items[0]).exterior().0.contains(&Coord { x: 0.0, y: 5.0 }));
}

#[test]
fn a_mask_tells_its_edge() {
    let edge = |name: &str| open(&fixture(name), None, |_| {}).unwrap().options.image;
    let ([west, east], [north, south]) = ([500_000.0, 500_400.0], [5_300_000.0, 5_299_700.0]);
    let corners = vec![(west, north), (east, north), (east, south), (west, south), (west, north)];
    assert_eq!([edge("mask.tif"), edge("banks.wkt")], [Some(corners.into()), None]);
}

#[test]
fn a_png_may_have_any_depth_and_equal_colours() {
    let expected = shape(grey(4, 1, |x, _| u8::from((1.0..3.0).contains(&x)))).unwrap();
    let forms: [(ColorType, BitDepth, &[u8]); 5] = [
        (ColorType::Grayscale, BitDepth::One, &[0b0110_1111]),
        (ColorType::Grayscale, BitDepth::Four, &[0x07, 0x70]),
        (ColorType::Grayscale, BitDepth::Sixteen, &[0, 0, 1, 0, 1, 0, 0, 0]),
        (ColorType::Rgb, BitDepth::Eight, &[0, 0, 0, 9, 9, 9, 9, 9, 9, 0, 0, 0]),
        (ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 255, 9, 255, 9, 128, 9, 0]),
    ];
    for (color, depth, bytes) in forms {
        assert_eq!(shape(png_of(4, 1, (color, depth), bytes)).unwrap(), expected, "{color:?} {depth:?}");
    }
    let coloured = png_of(4, 1, (ColorType::Rgb, BitDepth::Eight), &[7, 0, 0, 0, 0, 9, 0, 0, 9, 0, 0, 0]);
    assert_refused(read(&coloured), "`band`");
    assert_eq!(read_with(&coloured, |it| it.band = Some(3)).unwrap().shape().unwrap(), expected);
    assert_refused(read_with(&coloured, |it| it.band = Some(4)), "there is no band 4");
}

#[test]
fn a_picture_needs_a_threshold() {
    let picture = grey(20, 5, |x, _| x as u8);
    assert_refused(read(&picture), "say above which value a pixel is water with `threshold`");
    assert_eq!(
        read_with(&picture, |it| it.threshold = Some(14.0)).unwrap().shape().unwrap(),
        shape(grey(20, 5, |x, _| u8::from(x > 15.0))).unwrap()
    );
    assert_refused(read_with(&picture, |it| it.threshold = Some(19.0)), "no pixel above 19");
    assert_refused(open(&fixture("banks.wkt"), None, |it| it.threshold = Some(1.0)), "has no pixels");
}

#[test]
fn small_bodies_are_left_out_by_their_area_on_the_ground() {
    let folder = Folder::new();
    let path = folder.write("m.png", grey(20, 10, |x, _| u8::from(!(2.0..15.0).contains(&x))));
    let count = |crs: &str, least| {
        let select = |it: &mut Selection| (it.crs, it.min_area) = (Some(crs.parse().unwrap()), Some(least));
        open(&path, None, select).map(|found| found.items.len())
    };
    // A pixel has 10 by 10 feet, and then 11.1 by 5.6 m.
    folder.write("m.wld", "10 0 0 -10 1000000 200000");
    assert_eq!([185.0, 186.0].map(|least| count("2263", least).unwrap()), [2, 1]);
    folder.write("m.wld", "0.0001 0 0 -0.0001 10 60");
    assert_eq!([1230.0, 1250.0].map(|least| count("4326", least).unwrap()), [2, 1]);
    assert_refused(count("4326", 1e6), "lower `min_area`");
}

#[test]
fn an_image_past_the_limit_is_refused_before_it_is_decoded() {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 70_000, 70_000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, b"not even pixels").unwrap();
    drop(writer);
    assert_refused(read(file), "70000 by 70000 pixels in 1 band, and the limit is");
}
