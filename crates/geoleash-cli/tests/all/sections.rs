//! `sections`, `centerline` and `morph`.

use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_near, real};

fn scratch() -> Scratch {
    Scratch::with(&[
        ("box.wkt", "POLYGON ((0 0, 10 0, 10 2, 0 2, 0 0))"),
        ("banks.json", r#"{"a": [[0, 0], [1000, 0]], "b": [[0, 20], [1000, 20]]}"#),
        ("lens.json", r#"{"a": [[0, 0], [10, 2], [20, 0]], "b": [[0, 0], [10, -2], [20, 0]]}"#),
        ("gauges.wkt", "MULTIPOINT (700 3, 5 90, 200 20)"),
        ("dry.wkt", "POINT (5 90)"),
    ])
}

fn column(collection: &Value, name: &str) -> Vec<f64> {
    collection["features"].as_array().unwrap().iter().map(|feature| real(&feature["properties"][name])).collect()
}

#[test]
fn a_polygon_alone_is_enough() {
    let scratch = scratch();
    let found = scratch.run("centerline box.wkt").says(&["ends were found at 0,1 and 10,1"]).json();
    assert_eq!(found["features"][0]["geometry"]["coordinates"], json!([[0.0, 1.0], [10.0, 1.0]]));
    let figures = ["length", "sinuosity", "mean_width", "min_width", "max_width"].map(|name| column(&found, name)[0]);
    figures.into_iter().zip([10., 1., 2., 2., 2.]).for_each(|(figure, wanted)| assert_near(figure, wanted, 1e-12));
    assert_eq!(column(&scratch.run("sections box.wkt").says(&["spacing is 0.2"]).json(), "width"), [2.; 51]);
    assert_eq!(scratch.run("centerline lens.json").json()["features"][0]["properties"]["min_width"], Value::Null);
}

#[test]
fn the_csv_is_the_width_profile() {
    let out = scratch().run("sections banks.json --spacing 500 --format csv").ok().out;
    let wanted = "index,station,width,station_a,station_b,bent,ax,ay,bx,by,unit,\
                  cx,cy,width_a,width_b,heading,curvature,wet_width,wet_parts,flag\n\
                  0,0.0,20.0,0.0,0.0,false,0.0,0.0,0.0,20.0,input,0.0,10.0,10.0,10.0,90.0,0.0,20.0,1,\n\
                  1,500.0,20.0,500.0,500.0,false,500.0,0.0,500.0,20.0,input,500.0,10.0,10.0,10.0,90.0,0.0,20.0,1,\n\
                  2,1000.0,20.0,1000.0,1000.0,false,1000.0,0.0,1000.0,20.0,input,1000.0,10.0,10.0,10.0,90.0,0.0,20.0,1,\n";
    assert_eq!(out, wanted);
}

#[test]
fn stations_are_round_in_metres_when_the_file_is_in_feet() {
    let found = scratch().run("sections banks.json --crs 2263 --spacing 100").json();
    assert_eq!(column(&found, "station"), [0., 100., 200., 300.]);
    assert_near(column(&found, "width")[1], 20. * 1200. / 3937., 1e-12);
}

#[test]
fn fixed_points_keep_their_numbers_and_dry_ones_are_named() {
    let scratch = scratch();
    let found = scratch.run("sections banks.json --at gauges.wkt").says(&["point 1 is outside", "(5, 90)"]).json();
    assert_eq!(column(&found, "index"), [0., 2.]);
    column(&found, "station").into_iter().zip([700., 200.]).for_each(|(at, wanted)| assert_near(at, wanted, 1e-9));
    scratch.run("sections banks.json --at dry.wkt").refused(&["point 0 is outside", "(5, 90)"]);
}

#[test]
fn frames_run_from_a_to_b() {
    let found = scratch().run("morph banks.json --frames 3").json();
    assert_eq!(column(&found, "t"), [0., 0.5, 1.]);
    let line = found["features"][1]["geometry"]["coordinates"].as_array().unwrap().clone();
    assert!(line.iter().all(|p| real(&p[1]) == 10.) && line[line.len() - 1][0] == 1000.);
}

#[test]
fn wrong_calls_are_refused_before_any_work() {
    let scratch = scratch();
    for (options, cause) in [
        ("--spacing 0", "positive"),
        ("--spacing -5", "positive"),
        ("--spacing nan", "positive"),
        ("--spacing 1e-5", "10 million"),
        ("--count 10000001", "10 million"),
        ("--count 1", "at least 2"),
        ("--count 5 --spacing 1", "cannot be used with"),
        ("--method approx", "exact"),
        ("--within box.wkt", "--within"),
    ] {
        scratch.run(&format!("sections banks.json {options}")).wrong_call(&[cause]);
    }
    scratch.run("morph banks.json --frames 1").wrong_call(&["--frames"]);
    scratch.run("morph banks.json --frames 4000000000").wrong_call(&["frames at most"]);
}
