//! Images with classes, labels and no-data. A pixel has 10 by 10 units, and row 0 is at y = 600.

use std::fs::File;

use serde_json::Value;
use tiff::encoder::TiffEncoder;
use tiff::encoder::colortype::Gray16;
use tiff::tags::Tag;

use crate::scratch::*;

pub const NO_DATA: u16 = 9999;

/// Writes an image of 100 by 60 pixels, with the value at each pixel's centre.
pub fn draw(scratch: &Scratch, name: &str, no_data: u16, value: impl Fn(f64, f64) -> u16) {
    let pixels = Vec::from_iter((0..6000).map(|i| value(f64::from(i % 100) + 0.5, f64::from(i / 100) + 0.5)));
    let mut encoder = TiffEncoder::new(File::create(scratch.path(&format!("{name}.tif"))).unwrap()).unwrap();
    let mut image = encoder.new_image::<Gray16>(100, 60).unwrap();
    image.encoder().write_tag(Tag::GdalNodata, no_data.to_string().as_str()).unwrap();
    image.write_data(&pixels).unwrap();
    scratch.write(&format!("{name}.tfw"), "10 0 0 -10 5 595");
}

/// A folder with the image `m.tif`.
pub fn image(value: impl Fn(f64, f64) -> u16) -> Scratch {
    let scratch = Scratch::new();
    draw(&scratch, "m", NO_DATA, value);
    scratch
}

/// The fields of each row.
pub fn rows(scratch: &Scratch, args: &str) -> Vec<Value> {
    features(scratch.run(&format!("{args} --format geojson")))
        .into_iter()
        .map(|row| row["properties"].clone())
        .collect()
}

fn mean_width(scratch: &Scratch, options: &str) -> f64 {
    let [row] = &rows(scratch, &format!("centerline m.tif {options}"))[..] else { panic!("{options}") };
    real(&row["mean_width"])
}

#[test]
fn a_cloud_is_no_water() {
    let is_cloud = |x: f64, y: f64| (40.0..60.0).contains(&x) && (10.0..27.0).contains(&y);
    let scratch = image(|x, y| if is_cloud(x, y) { 253 } else { u16::from((25.0..35.0).contains(&y)) });
    let values = "0 (4700 pixels), 1 (960 pixels), 253 (340 pixels)";
    scratch.run("centerline m.tif").refused(&[values, "--water", "--threshold"]);
    assert_near(mean_width(&scratch, "--water 1"), 96.0, 0.005);
    assert_eq!(mean_width(&scratch, "--water -1,1,253"), mean_width(&scratch, "--threshold 0"));
    scratch.run("centerline m.tif --water 2,3").refused(&["no pixel of 2 or 3", values]);
    scratch.run("centerline m.tif --water 1 --labels").wrong_call(&["--labels"]);
    Scratch::with(&[("box.json", BOX)])
        .run("centerline box.json --water 1")
        .wrong_call(&["--water is only for images"]);
}

#[test]
fn a_border_is_no_water_and_zero_may_be() {
    let is_inside = |x: f64, y: f64| (5.0..95.0).contains(&x) && (5.0..55.0).contains(&y);
    for water in [0, 1] {
        let class = |y: f64| if (25.0..35.0).contains(&y) { water } else { 1 - water };
        let scratch = image(|x, y| if is_inside(x, y) { class(y) } else { 255 });
        scratch.run("centerline m.tif").refused(&[&format!("{water} (900 pixels)"), "255 (1500 pixels)"]);
        let found = rows(&scratch, &format!("centerline m.tif --water {water}"));
        assert_near(real(&found[0]["median_width"]), 100.0, 1e-6);
    }
}

#[test]
fn labels_that_touch_have_their_own_results() {
    // Five rods with round ends lie side by side.
    let scratch = image(|x, y| {
        let rod = ((y - 5.0) / 10.0).floor();
        let is_in = (0.0..5.0).contains(&rod) && (x - x.clamp(20.0, 50.0)).hypot(y - 10.0 - 10.0 * rod) < 5.0;
        if is_in { 500 - 100 * rod as u16 } else { 0 }
    });
    let found = rows(&scratch, "centerline m.tif --labels");
    assert_eq!(Vec::from_iter(found.iter().map(|row| real(&row["label"]))), [100.0, 200.0, 300.0, 400.0, 500.0]);
    for row in &found {
        assert_near(real(&row["length"]), 400.0, 0.01);
        assert_near(real(&row["median_width"]), 100.0, 0.01);
    }
    assert_eq!(rows(&scratch, "centerline m.tif --labels --where label=300")[0]["label"], 300);
    assert_eq!(rows(&scratch, "centerline m.tif --labels --gap 20").len(), 5);
}

#[test]
fn a_label_in_pieces_is_named() {
    let scratch = image(|x, y| match (10.0..90.0).contains(&x) && (25.0..35.0).contains(&y) {
        true if (48.0..52.0).contains(&x) => 0,
        is_in => 7 * u16::from(is_in),
    });
    let parts = |run: Run| column(&features(run), "part");
    assert_eq!(parts(scratch.run("centerline m.tif --labels").says(&["the 2 pieces of label 7", "--gap"])), [0.0, 1.0]);
    let joined = scratch.run("centerline m.tif --labels --gap 50");
    assert!(!joined.err.contains("pieces"), "{}", joined.err);
    assert_eq!(column(&features(joined), "label"), [7.0]);
}
