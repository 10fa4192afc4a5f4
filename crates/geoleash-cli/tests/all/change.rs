//! The `change` command.

mod made;
mod options;
mod raw;
mod series;
mod surveys;

use serde_json::{Value, json};

use crate::scratch::{Run, Scratch, assert_near, real};

const SHORE: &str = "change shorelines.geojson --date date --land 498000,6003000";

/// The features that a run has written.
fn features(run: Run) -> Vec<Value> {
    serde_json::from_value(run.json()["features"].take()).unwrap()
}

fn column(features: &[Value], name: &str) -> Vec<Value> {
    features.iter().map(|feature| feature["properties"][name].clone()).collect()
}

fn numbers(features: &[Value], name: &str) -> Vec<f64> {
    column(features, name).iter().map(real).collect()
}

/// A file with a line along x for each date, each 10 further north than the one before.
fn dated(dates: &[Value]) -> Scratch {
    let feature = |(k, date): (usize, &Value)| {
        let line = json!({"type": "LineString", "coordinates": [[0, 10 * k], [500, 10 * k]]});
        json!({"type": "Feature", "properties": {"When": date}, "geometry": line})
    };
    let all: Vec<_> = dates.iter().enumerate().map(feature).collect();
    Scratch::with(&[("lines.geojson", &json!({"type": "FeatureCollection", "features": all}).to_string())])
}

fn old_and_new() -> Scratch {
    Scratch::with(&[("old.wkt", "LINESTRING (0 0, 80 0, 100 0)"), ("new.wkt", "LINESTRING (80 0, 60 -5, 20 5, 0 0)")])
}

#[test]
fn two_files_give_shifts_and_areas() {
    let scratch = old_and_new();
    let paths = scratch.run("change old.wkt new.wkt --planar --count 3 --format csv").ok();
    assert!(paths.out.starts_with("index,line,station,shift,flag,along,unit"), "{}", paths.out);
    paths.says(&["a length of 20 is unmeasured", "20 of old.wkt", "positive is to the left", "add up to 100"]);
    let areas = features(scratch.run("change old.wkt new.wkt --planar --as areas"));
    assert_eq!(areas[1]["properties"], json!({"area": -100.0, "distance": 5.0, "flag": null, "unit": "input"}));
    assert_eq!(areas[1]["geometry"]["type"], "Polygon");
    let turned = features(scratch.run("change old.wkt new.wkt --planar --as areas --land 50,100"));
    assert_eq!(numbers(&turned, "area"), [-100.0, 100.0]);
}

#[test]
fn dates_of_files_set_their_order() {
    let call = "change old.wkt new.wkt --planar --dates 2010,2000 --as areas --land 50,-100";
    let areas = features(old_and_new().run(call));
    assert_eq!(numbers(&areas, "area"), [100.0, -100.0]);
    assert_eq!((&areas[0]["properties"]["from"], &areas[0]["properties"]["to"]), (&json!("2000"), &json!("2010")));
}

#[test]
fn the_made_up_shore_gives_the_rates_that_it_was_made_with() {
    let scratch = Scratch::of("shore");
    let paths =
        features(scratch.run(&format!("{SHORE} --spacing 50")).says(&["the baseline is made from the survey of"]));
    let trends = numbers(&paths, "trend");
    // The noise in the lines is up to 7 m, which over 47 years is worth a tenth of these.
    assert_near(trends.iter().copied().fold(0.0, f64::max), 2.2, 0.1);
    assert_near(trends.iter().copied().fold(0.0, f64::min), -2.6, 0.1);
    let dates = numbers(&paths, "dates");
    // The surveys end in different places, and two have a gap.
    assert!(dates.contains(&5.0) && dates[2..dates.len() - 3].iter().all(|&count| count == 5.0 || count == 6.0));
    let points = features(scratch.run(&format!("{SHORE} --spacing 50 --as points")));
    assert_eq!(points.len() as f64, dates.iter().sum::<f64>());
    assert_eq!(points[dates[0] as usize - 1]["properties"]["position"], paths[0]["properties"]["shift"]);
    assert_eq!(points[0]["geometry"]["coordinates"], paths[0]["geometry"]["coordinates"][0]);

    let later = features(scratch.run(&format!("{SHORE} --spacing 50 --reference 1995")));
    // Other surveys fill its gap.
    assert!(numbers(&later, "line").iter().all(|&line| line == 0.0) && later.len().abs_diff(paths.len()) <= 2);
    scratch.run(&format!("{SHORE} --reference 1996")).refused(&["no survey of 1996", "1995-05-21"]);
}

#[test]
fn every_format_takes_every_kind_of_row() {
    let scratch = Scratch::of("shore");
    for kind in ["paths", "points", "areas"] {
        for format in ["csv", "wkt", "gpkg", "fgb", "kml"] {
            scratch.run(&format!("{SHORE} --count 9 --as {kind} -o {kind}.{format}")).ok();
        }
    }
    for (kind, name) in [("paths", "LINESTRING"), ("points", "POINT"), ("areas", "POLYGON")] {
        assert!(scratch.read(&format!("{kind}.wkt")).starts_with(name));
    }
    scratch.run(&format!("{SHORE} --title Bay -o map.svg")).ok();
    assert!(["Bay", "Accretion", "Erosion"].iter().all(|word| scratch.read("map.svg").contains(word)));
}

#[test]
fn lengths_are_metres_in_degrees_and_in_feet() {
    let lines = [("a.wkt", "LINESTRING (0 0, 0.01 0)"), ("b.wkt", "LINESTRING (0 0.001, 0.01 0.001)")];
    let paths = features(Scratch::with(&lines).run("change a.wkt b.wkt --crs 4326 --spacing 500 --land 0,1"));
    numbers(&paths, "shift").into_iter().for_each(|shift| assert_near(shift, -110.574, 1e-4));
    assert_near(real(&paths[1]["geometry"]["coordinates"][1][1]), 0.001, 1e-4);

    let lines = [("a.wkt", "LINESTRING (1e6 2e5, 1001000 2e5)"), ("b.wkt", "LINESTRING (1e6 200100, 1001000 200100)")];
    let scratch = Scratch::with(&lines);
    let paths = features(scratch.run("change a.wkt b.wkt --crs 2263 --spacing 70 --dates 2000,2010"));
    assert_eq!(numbers(&paths, "station"), [0.0, 70.0, 140.0, 210.0, 280.0]);
    assert_near(numbers(&paths, "trend")[2], 3.048, 1e-5);
    let paths = features(scratch.run("change a.wkt b.wkt --crs 2263").says(&["a station every 0.2 m"]));
    assert_near(numbers(&paths, "station")[5], 1.0, 1e-12);
    assert_near(numbers(&features(scratch.run("change a.wkt b.wkt --crs 2263 --as areas")), "area")[0], 9290.3, 1e-5);
}

#[test]
fn pieces_that_meet_are_one_line_and_polygons_grow_outward() {
    let scratch = Scratch::with(&[
        ("old.wkt", "MULTILINESTRING ((0 0, 0 10, 10 10), (0 0, 10 0, 10 10))"),
        ("new.wkt", "POLYGON ((-1 -1, 11 -1, 11 11, -1 11, -1 -1))"),
    ]);
    let areas = features(scratch.run("change old.wkt new.wkt --planar --as areas").says(&["positive is outward"]));
    assert_eq!(areas.len(), 1);
    assert_near(numbers(&areas, "area")[0], 44.0, 1e-12);
}

#[test]
fn the_order_of_day_and_month_is_told_or_asked_for() {
    let call = "change lines.geojson --planar --date when --count 2";
    let ends = |run| {
        features(run)
            .iter()
            .take(1)
            .flat_map(|path| ["from", "to"].map(|end| path["properties"][end].clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(ends(dated(&[json!("02/01/2000"), json!("13/01/2010")]).run(call)), ["2000-01-02", "2010-01-13"]);
    assert_eq!(ends(dated(&[json!(2000), json!(2010.0)]).run(call)), ["2000", "2010"]);
    let doubtful = dated(&[json!("02/01/2000"), json!("03/01/2010")]);
    doubtful.run(call).refused(&["02/01/2000", "--date-format dmy or --date-format mdy"]);
    assert_eq!(ends(doubtful.run(&format!("{call} --date-format mdy"))), ["2000-02-01", "2010-03-01"]);
}

#[test]
fn faults_are_named() {
    let call = "change lines.geojson --planar --date When";
    dated(&[json!(2000), json!(null)]).run(call).refused(&["lines.geojson: feature 1: the date is missing"]);
    dated(&[json!(2000), json!("spring")]).run(call).refused(&["feature 1: \"spring\" is not a date"]);
    dated(&[json!(2000), json!("2000")]).run(call).refused(&["all lines have the date 2000"]);
    let scratch = dated(&[json!(2000), json!(2010)]);
    scratch.run("change lines.geojson --planar --date Year").refused(&["no attribute \"Year\"", "\"When\""]);
    scratch.run("change lines.geojson --planar").wrong_call(&["--date", "--dates"]);
    scratch.run("change lines.geojson --planar --dates 2000,2005,2010").wrong_call(&["one date for each input"]);
    scratch.run("change lines.geojson --planar --dates 2000,2010").ok();
    scratch.run(&format!("{call} --spacing 0")).wrong_call(&["spacing"]);
    scratch.run(&format!("{call} --spacing 1e-9")).wrong_call(&["stations"]);
    scratch.run(&format!("{call} --land 5,0")).wrong_call(&["point on land"]);
    scratch.run(&format!("{call} -o rates.xyz")).wrong_call(&["geojson", "png"]);

    let scratch = old_and_new();
    scratch.write("far.wkt", "LINESTRING (9000 0, 9100 0)");
    scratch.run("change old.wkt far.wkt --planar -o out.csv").refused(&["no other survey runs alongside old.wkt"]);
    assert!(!scratch.path("out.csv").exists());
}
