//! What each command prints.

use serde_json::{Value, json};

use crate::scratch::{BINARY, BOX, Run, Scratch, assert_near, real};

#[test]
fn answers_come_bare_or_with_their_fields() {
    let scratch = Scratch::with(&[("box.json", BOX)]);
    let out = |call: &str| {
        let run = scratch.run(call).ok();
        assert_eq!(run.err, "");
        run.out
    };
    assert_eq!(out("distance box.json"), "3.0\n");
    assert_eq!(out("hausdorff box.json"), "3.0\n");
    assert_eq!([out("decide box.json --delta 3"), out("decide box.json --delta 2.999")], ["yes\n", "no\n"]);
    assert_eq!(
        out("distance box.json --format csv"),
        "distance,unit,method,ax,ay,bx,by\n3.0,input,exact,10.0,0.0,10.0,3.0\n"
    );
    let bottleneck = json!({"a": [10.0, 0.0], "b": [10.0, 3.0]});
    let distance = json!({"distance": 3.0, "unit": "input", "method": "exact", "bottleneck": bottleneck});
    assert_eq!(scratch.run("distance box.json --json").json(), distance);
    assert_eq!(scratch.run("hausdorff box.json --json --crs 32632").json(), json!({"distance": 3.0, "unit": "m"}));
}

#[test]
fn a_reported_distance_is_accepted_as_delta() {
    let scratch = Scratch::of("formats");
    for input in ["banks.geojson", "banks.wkt --crs 2263"] {
        let distance = scratch.run(&format!("distance {input}")).number();
        let decide = |delta: f64| scratch.run(&format!("decide {input} --delta {delta}")).ok().out;
        assert_eq!([decide(distance), decide(distance * (1.0 - 1e-9))], ["yes\n", "no\n"]);
    }
}

#[test]
fn a_matching_counts_the_vertices_of_the_curves_as_used() {
    let pair = r#"{"a": [[0, 0], [0, 0], [5, 0], [10, 0]], "b": [[10, 3], [4, 4], [4, 4], [0, 2]]}"#;
    let scratch = Scratch::with(&[("pair.json", pair)]);
    for (option, turned, first) in [("", [false, true], [0.0, 2.0]), ("--reverse", [true, false], [10.0, 3.0])] {
        for method in ["exact", "approx", "convex", "quadratic"] {
            let found =
                scratch.run(&format!("match pair.json --method {method} {option}")).says(&["b was reversed"]).json();
            assert_eq!(
                (json!([found["a_reversed"], found["b_reversed"]]), &found["b"][0]),
                (json!(turned), &json!(first))
            );
            let steps: Vec<[f64; 2]> = serde_json::from_value(found["matching"].clone()).unwrap();
            assert_eq!((steps[0], steps[steps.len() - 1]), ([0.0; 2], [3.0; 2]));
            let is_on_one_edge = |from: f64, to: f64| from <= to && to <= from.floor() + 1.0;
            assert!(steps.windows(2).all(|step| (0..2).all(|k| is_on_one_edge(step[0][k], step[1][k]))), "{steps:?}");
        }
    }
    assert_eq!(scratch.run("distance pair.json --quiet").ok().err, "");
}

#[test]
fn the_leashes_of_a_matching_can_be_written_as_lines() {
    let scratch = Scratch::of("formats");
    let leashes = scratch.run("match banks.gpkg --format geojson").json();
    let leashes = leashes["features"].as_array().unwrap();
    assert_eq!(leashes[0]["geometry"]["coordinates"], json!([[103.2, 46.101], [103.2001, 46.1003]]));
    let longest = leashes.iter().map(|leash| real(&leash["properties"]["length"])).fold(0.0, f64::max);
    assert_near(longest, scratch.run("distance banks.gpkg").number(), 1e-9);
}

#[test]
fn a_polygon_is_cut_where_the_user_says() {
    let scratch = Scratch::with(&[("ring.wkt", "POLYGON ((-10 0, 10 0, 10 4, -10 4, -10 0))")]);
    let found = scratch.run("match ring.wkt --planar --start -11,1 --end 10,1").json();
    assert_eq!((&found["a"][0], &found["distance"]), (&json!([-10.0, 1.0]), &json!(4.0)));
    scratch.run("distance ring.wkt --start -11,1 --end -12,1").refused(&["the same point", "(-10, 1)"]);
}

#[test]
fn every_format_gives_one_result_from_a_file_and_from_a_pipe() {
    let scratch = Scratch::of("formats");
    let expected = scratch.run("distance banks.geojson --method quadratic").number();
    for extension in ["geojson", "wkt", "csv", "shp", "zip", "gpkg", "fgb", "kml", "kmz", "osm"] {
        assert_near(scratch.run(&format!("distance banks.{extension}")).number(), expected, 1e-9);
        let bytes = std::fs::read(scratch.path(&format!("banks.{extension}"))).unwrap();
        assert_near(scratch.run_with_input("distance - --crs 4326", &bytes).number(), expected, 1e-9);
    }
}

#[test]
fn every_format_gives_the_same_lines_and_the_same_picture() {
    let scratch = Scratch::of("formats");
    for command in ["sections --count 5", "centerline", "morph --frames 3", "plot --format svg --title T"] {
        let [first, others @ ..] = ["geojson", "wkt", "csv", "shp", "zip", "gpkg", "kml", "kmz", "osm"]
            .map(|extension| scratch.run(&format!("{command} banks.{extension}")).ok().out);
        assert!(first.len() > 300 && others.iter().all(|other| *other == first), "{command}");
    }
}

#[test]
fn points_for_sections_may_be_in_another_system() {
    let scratch = Scratch::of("river");
    let widths = |points: &str| {
        let found = scratch.run(&format!("sections left.shp right.shp --at {points}")).json();
        found["features"].as_array().unwrap().iter().map(|it| real(&it["properties"]["width"])).collect::<Vec<_>>()
    };
    // The first gauge, converted by GDAL.
    scratch.write("gauge.json", r#"{"type": "Point", "coordinates": [9.0025934420, 47.8551593945]}"#);
    let (all, first) = (widths("gauges.csv"), widths("gauge.json"));
    assert_eq!((all.len(), first.len()), (3, 1));
    assert_near(first[0], all[0], 1e-5);
}

#[cfg(unix)]
#[test]
fn two_vertices_against_100_000_run_on_a_stack_of_1_mb() {
    let arc = (0..=100_000).map(|i| f64::from(i) / 1e5).map(|x| [x, 1.0 + (x - 0.5) * (x - 0.5)]);
    let pair = json!({"a": [[0, 0], [1, 0]], "b": arc.collect::<Vec<_>>()});
    let scratch = Scratch::with(&[("pair.json", &pair.to_string())]);
    for call in ["distance", "hausdorff", "match", "distance --method approx"] {
        let mut command = scratch.program("sh");
        let script = format!("ulimit -s 1024 && exec \"$0\" {call} pair.json --json");
        command.args(["-c", &script, BINARY]).env("RUST_MIN_STACK", "1048576");
        let found: Value = Run::new(call, command.output().unwrap()).json();
        assert_near(real(&found["distance"]), 1.25, if call.contains("approx") { 0.1 } else { 1e-9 });
    }
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let scratch = Scratch::new();
    let help = scratch.run("--help").ok().out;
    let listed =
        help.lines().skip_while(|line| *line != "Commands:").skip(1).map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = listed.filter(|&command| command != "help").collect();
    assert!(commands.len() >= 9, "{help}");
    let scripts = ["bash", "zsh", "fish"].map(|shell| scratch.run(&format!("completions {shell}")).ok().out);
    for command in commands {
        let help = scratch.run(&format!("{command} --help")).ok().out;
        assert!(help.split_once("Example").unwrap().1.contains(&format!("  geoleash {command} ")), "{help}");
        assert!(scripts.iter().all(|script| script.contains(command) && script.contains("pair-by")));
    }
}
