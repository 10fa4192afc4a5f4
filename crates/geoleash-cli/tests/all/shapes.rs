//! Ends, laps, islands and branches, on the small shapes of `fixtures/shapes`.

use serde_json::{Value, json};

use crate::scratch::{Scratch, assert_near, real};

fn features(call: &str) -> Vec<Value> {
    Scratch::of("shapes").run(&format!("{call} --planar")).json()["features"].as_array().unwrap().clone()
}

fn column(features: &[Value], name: &str) -> Vec<f64> {
    features.iter().map(|feature| real(&feature["properties"][name])).collect()
}

#[test]
fn centerlines_run_from_the_middle_of_each_end() {
    let cases = [
        ("end_not_quite_straight.wkt", 60.0, 0.005),
        ("pointed_ends.wkt", 40.0, 1e-9),
        ("pixel_strip.wkt", 40.0, 0.04),
        ("skew_lane.json", 20.0, 1e-9),
        ("ring_polygon.wkt", 118.8, 0.002),
        ("lap_first_row_not_repeated.csv", 313.3, 0.001),
        ("bend_tighter_than_half_width.csv", 21.45, 0.007),
    ];
    for (file, length, within) in cases {
        assert_near(column(&features(&format!("centerline {file}")), "length")[0], length, within);
    }
    assert!(column(&features("centerline pixel_strip.wkt"), "min_width")[0] > 6.5);
    assert_near(column(&features("centerline bend_tighter_than_half_width.csv"), "mean_width")[0], 4.0, 0.05);
}

#[test]
fn the_note_on_found_ends_gives_them_again() {
    let scratch = Scratch::of("shapes");
    for file in ["end_not_quite_straight.wkt", "pointed_ends.wkt", "pixel_strip.wkt", "rect.wkt", "round_pond.wkt"] {
        for reverse in ["", "--reverse"] {
            let found = scratch.run(&format!("sections {file} --planar {reverse}")).ok();
            let options = found.err.split_once("again, give ").unwrap().1.lines().next().unwrap();
            assert!(
                found.out == scratch.run(&format!("sections {file} --planar {reverse} {options}")).ok().out,
                "{file}"
            );
        }
    }
}

#[test]
fn sections_of_a_round_pond_are_as_square_as_the_distance_allows() {
    let sections = features("sections round_pond.wkt --count 11");
    assert_near(column(&sections, "width")[1], 11.9, 0.01);
    for (k, section) in sections.iter().enumerate().take(10).skip(1) {
        let line = &section["geometry"]["coordinates"];
        let [x, y] = [0, 1].map(|axis| real(&line[1][axis]) - real(&line[0][axis]));
        let (sin, cos) = real(&section["properties"]["heading"]).to_radians().sin_cos();
        let lean = ((x * sin + y * cos) / x.hypot(y)).asin().to_degrees().abs();
        // No section may be longer than the shortest diameter, which the file's rounding puts at 17°. Those near it lean too.
        assert!(lean < [18.0, 16.0, 13.0, 8.0, 1.0][k.abs_diff(5)], "section {k} leans by {lean}°");
    }
}

#[test]
fn a_place_has_the_same_width_in_both_directions() {
    let widths = |option: &str| column(&features(&format!("sections reverse_small.json --count 11 {option}")), "width");
    let (forward, backward) = (widths(""), widths("--reverse"));
    assert_eq!(forward.len(), 11);
    assert!(forward.iter().zip(backward.iter().rev()).all(|(p, q)| (p - q).abs() < 1e-9), "{forward:?} {backward:?}");
}

#[test]
fn a_bank_may_be_a_point_and_a_ramp_is_named() {
    let scratch = Scratch::of("shapes");
    assert_eq!(scratch.run("distance bound_is_one_point.json").number(), 5.0);
    let ramp = scratch.run("distance ramp_overlaps_itself.json");
    assert!(!ramp.err.contains("--trim"));
    ramp.refused(&["the lane overlaps itself"]);
}

#[test]
fn a_lap_starts_at_its_first_row_or_where_the_user_says() {
    let scratch = Scratch::of("shapes");
    for (options, start) in [("", [50.0, 0.0]), ("--start 0,-51", [0.0, -50.0])] {
        let run = scratch.run(&format!("centerline lap_first_row_not_repeated.csv {options}"));
        let line = run.says(&["measured as a lap; --open"]).json()["features"][0].clone();
        let points = line["geometry"]["coordinates"].as_array().unwrap();
        assert!(line["properties"]["sinuosity"].is_null() && points.first() == points.last());
        assert!((0..2).all(|axis| (real(&points[0][axis]) - start[axis]).abs() < 0.2), "{}", points[0]);
    }
    assert!(column(&features("centerline lap_first_row_not_repeated.csv --open"), "sinuosity")[0] > 20.0);
}

#[test]
fn sections_are_a_centre_line_with_widths() {
    let found = features("sections lap_first_row_not_repeated.csv --count 5 --smooth 15");
    for (name, expected) in [("cy", 50.0), ("width", 8.0), ("heading", 270.0), ("curvature", 0.02)] {
        assert_near(column(&found, name)[1], expected, 0.1);
    }
    assert_near(column(&found, "width_a")[1] + column(&found, "width_b")[1], column(&found, "width")[1], 1e-12);
    Scratch::of("shapes").run("sections rect.wkt --smooth -1").wrong_call(&["smooth"]);
}

#[test]
fn cells_tile_the_water() {
    let cells = features("sections rect.wkt --count 5 --as cells");
    assert_eq!(
        (column(&cells, "index"), column(&cells, "station")),
        (vec![0., 1., 2., 3.], vec![0., 250., 500., 750.])
    );
    column(&cells, "area").into_iter().for_each(|area| assert_near(area, 25_000.0, 1e-9));
    let in_feet = Scratch::of("shapes").run("sections rect.wkt --count 2 --as cells --crs 2222").json();
    assert_near(real(&in_feet["features"][0]["properties"]["area"]), 100_000.0 * 0.3048 * 0.3048, 1e-9);
}

#[test]
fn a_whole_outline_is_measured_honestly() {
    let (scratch, middle) = (Scratch::of("shapes"), &features("sections island.wkt --count 3 --channels none")[1..2]);
    assert_eq!(["width", "wet_width", "wet_parts"].map(|name| column(middle, name)[0]), [100.0, 40.0, 2.0]);
    let line = features("centerline island.wkt --channels none");
    assert_near(column(&line, "dry_length")[0], 400.0, 1e-9);
    assert_near(column(&line, "mean_wet_width")[0], 76.0, 0.01);
    scratch.run("centerline island.wkt --channels none").ok().says(&["crosses land for 400"]);
    assert_eq!(column(&features("centerline island.wkt"), "dry_length"), [0.0]);
    assert_eq!(scratch.run("centerline island.wkt --planar").ok().err.matches("warning").count(), 0);
}

#[test]
fn a_basin_is_a_channel_of_its_own() {
    let main = features("sections side_basin.wkt --count 21 --channels main");
    column(&main, "width").into_iter().for_each(|width| assert_near(width, 100.0, 1e-6));
    let lines = features("channels side_basin.wkt");
    let kin = |line: &Value| json!(["channel", "order", "leaves", "joins"].map(|key| &line["properties"][key]));
    assert_eq!(lines.iter().map(kin).collect::<Vec<_>>(), [json!([0, 0, null, null]), json!([1, 1, 0, null])]);
    let areas = features("channels side_basin.wkt --as areas");
    assert_eq!((&areas[0]["geometry"]["type"], column(&areas, "area").iter().sum()), (&json!("Polygon"), 230_000.0));
    let links = features("channels side_basin.wkt --as links");
    assert_eq!(column(&links, "channel"), [0.0, 0.0, 1.0]);
    assert_eq!(column(&links, "to_node")[0], column(&links, "to_node")[2]);
    assert_eq!(column(&links, "share"), [1.0, 1.0, 0.0]);

    let each = Scratch::of("shapes").run("distance side_basin.wkt --channels all").ok().lines();
    assert_eq!(
        each.iter().map(|it| json!([it["channel"], real(&it["distance"]).round()])).collect::<Vec<_>>(),
        [json!([0, 100.0]), json!([1, 60.0])]
    );
}

#[test]
fn nodes_say_where_the_flow_enters_and_leaves() {
    let nodes = |more: &str| {
        let found = features(&format!("channels side_basin.wkt --as nodes --start 2000,50 {more}"));
        let row =
            |it: &Value| json!([it["properties"]["node"], it["properties"]["kind"], it["geometry"]["coordinates"]]);
        found.iter().map(row).collect::<Vec<_>>()
    };
    let all = json!([
        [0, "inlet", [2000.0, 50.0]],
        [1, "junction", [1000.0, 50.0]],
        [2, "outlet", [0.0, 50.0]],
        [3, "end", [1000.0, 600.0]]
    ]);
    assert_eq!(json!(nodes("")), all);
    assert_eq!(nodes("--channels main"), all.as_array().unwrap()[..3]);
}

#[test]
fn a_note_says_which_way_the_flow_was_assumed() {
    let scratch = Scratch::of("shapes");
    scratch.write("two.wkt", scratch.read("side_basin.wkt") + "\n" + &scratch.read("rect.wkt"));
    scratch.write("banks.wkt", "MULTILINESTRING ((0 0, 90 0), (0 9, 90 9))");
    let notes = |args: &str| scratch.run(args).ok().err.matches("the flow was assumed").count();
    for args in ["channels --as links", "channels --as nodes", "channels -o map.svg", "plot --channels all -o map.svg"]
    {
        let each = ["side_basin.wkt", "side_basin.wkt --end 0,50", "banks.wkt", "ring_polygon.wkt"];
        assert_eq!(each.map(|input| notes(&format!("{args} {input}"))), [1, 0, 0, 0], "{args}");
    }
    assert_eq!([notes("channels side_basin.wkt"), notes("channels two.wkt --as links")], [0, 1]);

    // Its hint turns the flow round.
    let run = scratch.run("channels side_basin.wkt --as nodes");
    let start = run.err.split_once("--start").unwrap().1.trim().to_owned();
    let other = features(&format!("channels side_basin.wkt --as nodes --start {start}"));
    assert_eq!(other[0]["geometry"], run.json()["features"][2]["geometry"]);
}

#[test]
fn a_point_is_outside_only_if_it_is_in_no_channel() {
    let scratch = Scratch::of("shapes");
    scratch.write("gauges.wkt", "MULTIPOINT (1000 400, 5 500, 200 20)");
    let run = scratch.run("sections side_basin.wkt --channels all --at gauges.wkt").says(&["point 1 is outside"]);
    assert_eq!(run.err.matches("outside").count(), 1);
    let found = run.json()["features"].as_array().unwrap().clone();
    assert_eq!((column(&found, "index"), column(&found, "channel")), (vec![2.0, 0.0], vec![0.0, 1.0]));
}

#[test]
fn every_command_takes_channels() {
    let scratch = Scratch::of("shapes");
    scratch.write(
        "banks.wkt",
        "LINESTRING (0 100, 1000 100)\nLINESTRING (0 0, 1000 0)\nLINESTRING (300 20,700 20,700 80,300 80,300 20)",
    );
    let commands = [
        "distance",
        "hausdorff",
        "decide --delta 1",
        "match",
        "sections",
        "centerline --smooth",
        "morph",
        "plot --format svg",
    ];
    for input in
        ["island.wkt", "banks.wkt", "ring_polygon.wkt", "lap_first_row_not_repeated.csv", "island.wkt --reverse"]
    {
        for call in commands
            .iter()
            .flat_map(|command| ["main", "all"].map(|which| format!("{command} {input} --channels {which}")))
        {
            assert!(!scratch.run(&call).ok().err.contains("ignored"), "{call}");
        }
    }
    assert_eq!(scratch.run("channels banks.wkt").json()["features"].as_array().unwrap().len(), 2);
    assert!(scratch.run("channels island.wkt --format svg").ok().out.starts_with("<svg"));
}

#[test]
fn an_island_that_crosses_is_mended_unless_it_parts_the_water() {
    let river = "POLYGON ((0 0,1000 0,1000 100,0 100,0 0),(400 -10,600 -10,600 30,400 30,400 -10))";
    let scratch = Scratch::with(&[("bad.wkt", river), ("dam.wkt", &river.replace(" 30", " 130"))]);
    let mended = scratch.run("channels bad.wkt").says(&["warning: island 1 crosses", "00, 0)"]).json();
    assert_near(real(&mended["features"][0]["properties"]["area"]), 94_000.0, 1e-9);
    scratch.run("channels dam.wkt").refused(&["separate bodies"]);
    assert_eq!(scratch.run("distance dam.wkt").says(&["ignored 1 island"]).number(), 100.0);
}

#[test]
fn an_attribute_gives_way_to_a_field_of_its_name() {
    let strip = json!({"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [9, 2], [0, 2], [0, 0]]]});
    let feature = json!({"type": "Feature", "properties": {"length": 1, "A_side": "mine"}, "geometry": strip});
    let scratch = Scratch::with(&[("two.json", &format!("{feature}\n{feature}"))]);
    let out = scratch.run("centerline two.json --planar --format csv").ok().out;
    assert!(
        out.lines()
            .next()
            .unwrap()
            .ends_with(",a_side,mean_wet_width,dry_length,median_width,source_A_side,source_length,WKT"),
        "{out}"
    );
}
