//! Given stations, uncertainties, outliers, sites and the table of dates.

use serde_json::{Value, json};

use super::made::{LAND, assert_all, collection, feature, file, line, straight, with};
use super::{column, features, numbers};
use crate::scratch::Scratch;

fn retreat() -> Scratch {
    let surveys = [(2000, 0.0, 10.0), (2010, -30.0, 5.0), (2020, -40.0, 5.0)];
    file(surveys.map(|(year, y, error)| with(straight(year, y), "error", error)))
}

#[test]
fn transects_keep_their_indices_and_attributes() {
    let transect = |name, points: Value| feature(json!({"name": name, "shift": "own"}), "LineString", points);
    let scratch = retreat();
    let lines = [
        transect("far", json!([[5000, -100], [5000, 100]])),
        transect("slant", json!([[100, -120], [280, 120]])),
        transect("landward", json!([[700, 50], [700, -100]])),
    ];
    scratch.write("lines.geojson", collection(lines));
    let run = scratch.change(&format!("{LAND} --transects lines.geojson")).says(&["no path for 1 transect", "0 (far)"]);
    let paths = features(run);
    assert_eq!(json!([column(&paths, "index"), column(&paths, "name")]), json!([[1, 2], ["slant", "landward"]]));
    assert_all(&numbers(&paths, "shift")[..1], -50.0, 1e-9);
    assert_all(&numbers(&paths, "shift")[1..], -40.0, 1e-9);
    assert_eq!(column(&paths, "source_shift"), ["own"; 2]);
    let points = scratch.ashore("--transects lines.geojson --as points");
    assert_eq!(numbers(&points, "offset")[3..], [100.0, 70.0, 60.0]);
    assert_eq!(json!([column(&points, "name")[3], column(&points, "error")[3]]), json!(["landward", 10.0]));

    scratch.write("far.wkt", "LINESTRING (5000 -100, 5000 100)");
    scratch.change("--transects far.wkt -o out.csv").refused(&["no path for 1 transect", "coordinate system"]);
    assert!(!scratch.path("out.csv").exists());
    scratch.write("point.wkt", "POINT (5 5)");
    scratch.change("--transects point.wkt").refused(&["point.wkt: feature 0: a transect must be a line"]);
    scratch.change("--at far.wkt").refused(&["far.wkt: feature 0: a station must be a point"]);
    scratch.change("--transects far.wkt --as areas").wrong_call(&["areas have no stations"]);
    scratch.change("--transects lines.geojson -o lines.geojson").says(&["error: "]);
    assert!(scratch.read("lines.geojson").contains("far"));
}

#[test]
fn stations_are_brought_into_the_system_of_the_surveys() {
    let scratch = Scratch::with(&[
        ("a.wkt", "SRID=32632;LINESTRING (499000 0, 501000 0)"),
        ("b.wkt", "SRID=32632;LINESTRING (499000 20, 501000 20)"),
        ("at.csv", "name,lon,lat\npier,9,0.001\n"),
    ]);
    let paths = features(scratch.run("change a.wkt b.wkt --at at.csv"));
    assert_all(&numbers(&paths, "station"), 1000.0, 1e-6);
    assert_eq!(json!([column(&paths, "name"), column(&paths, "shift")]), json!([["pier"], [20.0]]));
}

#[test]
fn uncertainties_weight_the_trend() {
    // With the weights 1, 4 and 4, the sums about the means are 400 for the years and -2000/3 for the products.
    let (scratch, trend) = (retreat(), -5.0 / 3.0);
    let paths = scratch.ashore("--count 2 --uncertainty error");
    assert_all(&numbers(&paths, "trend"), -2.0, 1e-9);
    assert_all(&numbers(&paths, "weighted_trend"), trend, 1e-9);
    let even = scratch.ashore("--count 2 --uncertainty 3");
    assert_all(&numbers(&even, "weighted_trend"), -2.0, 1e-9);
    assert_all(&numbers(&even, "weighted_ci"), numbers(&even, "trend_ci")[0], 1e-9);
    let feet = features(scratch.run("change in.geojson --crs 2263 --date date --uncertainty error --count 2"));
    assert_all(&numbers(&feet, "weighted_trend"), trend * 0.3048, 1e-5);

    scratch.change("--uncertainty 0").wrong_call(&["more than 0"]);
    scratch.change("--uncertainty sigma").refused(&["no attribute \"sigma\"", "\"error\""]);
    for (error, words) in [(json!(null), "is missing"), (json!(0), "above 0"), (json!("high"), "above 0")] {
        let scratch = file([with(straight(2000, 0.0), "error", "2.5"), with(straight(2010, 5.0), "error", error)]);
        scratch.change("--uncertainty error").refused(&["feature 1: the uncertainty", words]);
    }
}

#[test]
fn outliers_are_left_out_unless_they_are_kept() {
    let scratch = file((0..11).map(|k| straight(2000 + k, if k == 8 { 102.0 } else { -f64::from(k) })));
    let paths =
        features(scratch.change(&format!("{LAND} --count 2")).says(&["2 outliers among 22", "--keep-outliers"]));
    assert_all(&numbers(&paths, "trend"), -1.0, 1e-9);
    assert_eq!(numbers(&paths, "dates"), [10.0; 2]);
    let flags = column(&scratch.ashore("--count 2 --as points"), "flag");
    assert_eq!(json!(flags[7..10]), json!([null, "outlier", null]));
    // It is 110 off, and 3 years after the middle of a series whose years have the sum of squares 110.
    assert_all(&numbers(&scratch.ashore("--count 2 --keep-outliers"), "trend"), 2.0, 1e-9);
}

#[test]
fn dates_are_a_table_without_geometry() {
    let scratch = retreat();
    let rows = scratch.ashore("--count 5 --as dates --format geojson");
    assert_eq!(numbers(&rows, "position"), [0.0, -30.0, -40.0]);
    assert!(numbers(&rows, "stations") == [5.0; 3] && rows[0]["geometry"].is_null());
    assert!(scratch.change("--as dates").ok().out.starts_with("date,position,stations,unit,source_date,error\n2000,"));
    scratch.change("--as dates -o dates.gpkg").ok();
    scratch.change("--as dates -o dates.shp").wrong_call(&["csv, geojson, gpkg"]);
}

/// Two beaches that face each other across a sound and retreat by 1 and 2 a year, and one with a single date.
fn beaches() -> Scratch {
    let south = [2000, 2010].map(|year| with(straight(year, f64::from(2000 - year)), "beach", "south"));
    let north = [2000, 2010].map(|year| with(straight(year, f64::from(2 * year + 5000)), "beach", "north"));
    let lone = with(line(2000, &[[9000.0, 0.0], [9500.0, 0.0]]), "beach", "lone");
    file(south.into_iter().chain([lone]).chain(north))
}

#[test]
fn each_site_is_a_series_with_the_nearest_land() {
    let (scratch, both) = (beaches(), "--by beach --where beach=south --where beach=north");
    let run = scratch.change("--by beach --land 500,-900 --land 500,9900 --count 2");
    let run = run.says(&["error: beach \"lone\": all lines have the date 2000", "1 of 3 sites failed"]);
    assert_eq!(run.status, Some(1));
    let paths: Vec<Value> =
        serde_json::from_value(serde_json::from_str::<Value>(&run.out).unwrap()["features"].take()).unwrap();
    assert_eq!(column(&paths, "beach"), ["south", "south", "north", "north"]);
    assert_eq!(numbers(&paths, "rate"), [-1.0, -1.0, -2.0, -2.0]);

    scratch.change(&format!("{both} {LAND}")).ok().says(&["beach \"north\": its signs may be reversed"]);
    scratch.write("at.wkt", "MULTIPOINT (300 8000, 700 100)");
    let paths = features(scratch.change(&format!("{both} --at at.wkt")));
    assert_eq!(json!([column(&paths, "index"), column(&paths, "beach")]), json!([[1, 0], ["south", "north"]]));
    scratch.change("--by beach -o map.svg").wrong_call(&["one site", "--where"]);
    scratch.change("--by beach --where beach=north -o map.svg").ok();
    scratch.change("--land 0,5 --land 0,6").wrong_call(&["--by"]);
}

#[test]
fn sites_far_apart_each_have_their_own_plane() {
    let front = |name, year, [lon, lat]: [f64; 2]| with(line(year, &[[lon, lat], [lon + 0.01, lat]]), "name", name);
    let scratch = Scratch::with(&[
        ("old.geojson", &collection([front("a", 0, [0.0, 0.0]), front("b", 0, [150.0, 80.0])])),
        ("new.geojson", &collection([front("b", 0, [150.0, 80.001]), front("a", 0, [0.0, 0.001])])),
    ]);
    let rows = features(scratch.run("change old.geojson new.geojson --by name --count 2 --land 0,-1 --land 150,81"));
    assert_all(&numbers(&rows, "shift")[..2], 110.574, 0.01);
    assert_all(&numbers(&rows, "shift")[2..], -111.66, 0.01);
}
