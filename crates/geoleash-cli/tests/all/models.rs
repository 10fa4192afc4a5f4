//! Sections over a floodplain, with heights, on valleys whose answer is known.

use std::path::Path;

use serde_json::Value;

use crate::scratch::{Scratch, assert_near, column, features, line, real};
use crate::sdf::Sdf;

/// It flows east along y = 0, and is 20 wide. The right bank comes first.
const BANKS: &str = "MULTILINESTRING ((0 -10,1000 -10),(0 10,1000 10))";

fn straight(floodplain: &str, options: &str) -> Vec<Value> {
    let scratch = Scratch::with(&[("banks.wkt", BANKS), ("flood.wkt", floodplain)]);
    features(scratch.run(&format!("sections banks.wkt --planar --floodplain flood.wkt {options}")).ok())
}

fn wings(sections: &[Value]) -> Vec<[f64; 2]> {
    let ends = |section| [line(section)[0][1], line(section).last().unwrap()[1]].map(f64::round);
    sections.iter().map(ends).collect()
}

fn with_heights(section: &Value) -> Vec<[f64; 3]> {
    serde_json::from_value(section["geometry"]["coordinates"].clone()).unwrap()
}

#[test]
fn a_floodplain_gives_the_same_sections_however_it_is_drawn() {
    for floodplain in [
        "POLYGON ((0 -200,1000 -200,1000 100,0 100,0 -200))",
        "POLYGON ((-5000 -200,-5000 100,9000 100,9000 -200,-5000 -200))",
        "MULTILINESTRING ((0 100,1000 100),(1000 -200,0 -200))",
        "MULTILINESTRING ((-50 100,400 100),(1050 100,400 100),(-50 -200,1050 -200))",
        "POLYGON ((0 -200,1000 -200,1000 100,0 100,0 -200),(400 -150,600 -150,600 -50,400 -50,400 -150))",
        "MULTIPOLYGON (((-90 10,1090 10,1090 100,-90 100,-90 10)),((-90 -10,1090 -10,1090 -200,-90 -200,-90 -10)))",
        "MULTIPOLYGON (((0 -200,600 -200,600 100,0 100,0 -200)),((500 -200,1000 -200,1000 100,500 100,500 -200)))",
    ] {
        let sections = straight(floodplain, "--count 5");
        assert_eq!(wings(&sections), [[100.0, -200.0]; 5], "{floodplain}");
        for (section, x) in sections.iter().zip([0.0, 250.0, 500.0, 750.0, 1000.0]) {
            assert!(
                line(section).len() == 4 && line(section).iter().all(|p| (p[0] - x).abs() < 2.0),
                "{floodplain}: {section}"
            );
            let lengths = [
                ("width", 300.0),
                ("width_a", 200.0),
                ("left_bank", 90.0),
                ("right_bank", 110.0),
                ("channel_width", 20.0),
            ];
            lengths
                .into_iter()
                .for_each(|(name, length)| assert_near(real(&section["properties"][name]), length, 1e-3));
        }
        for name in ["reach_left", "reach_channel", "reach_right"] {
            column(&sections[..4], name).into_iter().for_each(|length| assert_near(length, 250.0, 0.01));
            assert!(sections[4]["properties"][name].is_null());
        }
    }
}

#[test]
fn wings_pass_side_valleys_by_and_end_where_the_floodplain_does() {
    let side_valley = "POLYGON ((0 -200,1000 -200,1000 100,520 100,520 900,480 900,480 100,0 100,0 -200))";
    assert_eq!(wings(&straight(side_valley, "--spacing 10")), [[100.0, -200.0]; 101]);

    let wide_mouth = "POLYGON ((0 -200,1000 -200,1000 100,690 100,690 2000,310 2000,310 100,0 100,0 -200))";
    let sections = straight(wide_mouth, "--spacing 10");
    assert!(sections.iter().all(|it| (line(it)[0][0] - line(it)[1][0]).abs() < 40.0 && line(it)[0][1] < 200.0));

    let wider_than_long = "POLYGON ((0 -4000,1000 -4000,1000 3000,0 3000,0 -4000))";
    assert_eq!(wings(&straight(wider_than_long, "--count 9")), [[3000.0, -4000.0]; 9]);

    let staggered = "MULTILINESTRING ((-50 100,400 100),(600 -200,1050 -200))";
    let found = wings(&straight(staggered, "--count 11"));
    assert_eq!((found[1], found[9]), ([100.0, -10.0], [10.0, -200.0]));

    let askew = "POLYGON ((-300 -500,700 -500,1300 500,300 500,-300 -500))";
    assert_eq!(wings(&straight(askew, "--count 3"))[1], [500.0, -500.0]);

    let across_a_bank = "POLYGON ((0 -200,1000 -200,1000 100,700 100,650 0,350 0,300 100,0 100,0 -200))";
    assert_eq!(wings(&straight(across_a_bank, "--count 3")), [[100.0, -200.0], [10.0, -200.0], [100.0, -200.0]]);

    let scratch =
        Scratch::with(&[("banks.wkt", BANKS), ("short.wkt", "POLYGON ((400 -90,1000 -90,1000 90,400 90,400 -90))")]);
    let run = scratch.run("sections banks.wkt --planar --count 5 --floodplain short.wkt").ok();
    let sections = features(run.says(&["adds nothing to 2 sections", "section 0, at (0, 0)"]));
    assert_eq!(wings(&sections), [[10.0, -10.0], [10.0, -10.0], [90.0, -90.0], [90.0, -90.0], [90.0, -90.0]]);
}

/// The river meanders along y = 0, and each floodplain is cut off square to that.
#[test]
fn wings_cross_the_valley_and_do_not_head_for_the_end_of_the_map() {
    let (mut at, mut banks) = ([0.0, 0.0], [Vec::new(), Vec::new()]);
    for k in 0..=320 {
        let (sin, cos) = (1.3 * (f64::from(k) * std::f64::consts::TAU / 80.0).cos()).sin_cos();
        banks[0].push(format!("{} {}", at[0] - 15.0 * sin, at[1] + 15.0 * cos));
        banks[1].push(format!("{} {}", at[0] + 15.0 * sin, at[1] - 15.0 * cos));
        at = [at[0] + 10.0 * cos, at[1] + 10.0 * sin];
    }
    let river = format!("MULTILINESTRING (({}),({}))", banks[0].join(","), banks[1].join(","));
    for [west, east, south, north] in [[-100, 2100, -200, 2500], [-1000, 3000, -300, 2500], [-30, 2030, -1200, 300]] {
        let flood = format!("POLYGON (({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))");
        let scratch = Scratch::with(&[("banks.wkt", &river), ("flood.wkt", &flood)]);
        let sections = features(scratch.run("sections banks.wkt --planar --floodplain flood.wkt --count 60").ok());
        assert_eq!(wings(&sections), [[north, south].map(f64::from); 60]);
        assert!(
            sections.iter().map(line).all(|it| (it[0][0] - it[it.len() - 1][0]).abs() < 0.2 * f64::from(north - south))
        );
    }
}

#[test]
fn sections_through_points_keep_their_order_and_a_repeated_one_is_left_out() {
    let scratch = Scratch::with(&[("banks.wkt", BANKS), ("at.csv", "x,y,z_min\n700,0,a\n100,5,b\n700,3,c\n")]);
    let run = scratch.run("sections banks.wkt --planar --extend 50 --at at.csv").ok();
    let sections = features(run.says(&["no room for section 2, at (700, 0)"]));
    assert_eq!((column(&sections, "station"), column(&sections, "offset")), (vec![700.0, 100.0], vec![0.0, 5.0]));
    assert_eq!((wings(&sections), column(&sections[1..], "reach_channel")), (vec![[60.0, -60.0]; 2], vec![600.0]));
}

#[test]
fn sections_of_two_rivers_that_meet_are_warned_of() {
    let two = "MULTIPOLYGON (((0 0,900 0,900 20,0 20,0 0)),((0 100,900 200,900 220,0 120,0 100)))";
    let scratch = Scratch::with(&[("two.wkt", two)]);
    let run = |length: u32| scratch.run(&format!("sections two.wkt --planar --spacing 5 --extend {length}")).ok();
    run(70).says(&["the sections of two shapes meet"]);
    assert!(!run(30).err.contains("meet"));
}

#[test]
fn reach_lengths_round_a_bend_are_those_of_the_middles_of_the_wings() {
    let arc = |radius: f64| {
        let point = |k: i32| (f64::from(k) / 2.0).to_radians().sin_cos();
        Vec::from_iter((0..=360).map(point).map(|(y, x)| format!("{} {}", radius * x, radius * y))).join(",")
    };
    let scratch = Scratch::with(&[("bend.wkt", &format!("MULTILINESTRING (({}),({}))", arc(990.0), arc(1010.0)))]);
    let sections = features(scratch.run("sections bend.wkt --planar --extend 200 --count 31").ok());
    for (name, radius) in [("reach_left", 890.0), ("reach_channel", 1000.0), ("reach_right", 1110.0)] {
        column(&sections[3..27], name)
            .into_iter()
            .for_each(|length| assert_near(length, radius * 6_f64.to_radians(), 0.02));
    }
}

#[test]
fn a_hairline_and_a_far_extension_get_their_sections() {
    let scratch =
        Scratch::with(&[("banks.wkt", BANKS), ("hair.wkt", "MULTILINESTRING ((0 0,1e6 0),(0 0.001,1e6 0.001))")]);
    for (input, extend, width) in [("banks.wkt", 1e7, 2e7), ("hair.wkt", 0.001, 0.003)] {
        let sections = features(scratch.run(&format!("sections {input} --planar --count 3 --extend {extend}")).ok());
        assert_near(line(&sections[1])[0][1] - line(&sections[1])[3][1], width, 0.01);
    }
}

#[test]
fn what_makes_no_model_is_refused() {
    let scratch = Scratch::of("valley");
    scratch.write("line.wkt", "LINESTRING (0 0,9 9)");
    scratch.write("far.wkt", "POLYGON ((0 0,9 0,9 9,0 0))");
    scratch.write("elsewhere.wkt", BANKS);
    let run = |options: &str| scratch.run(&format!("sections {options} -o out.gpkg"));
    run("banks.geojson --floodplain line.wkt").refused(&["line.wkt", "one line"]);
    run("banks.geojson --floodplain far.wkt").refused(&["does not reach the river"]);
    run("elsewhere.wkt --crs EPSG:32632 --dem dem.tif").refused(&["no height under any section"]);
    run("banks.geojson --extend 1e300").refused(&["million times"]);
    run("banks.geojson --extend -5").wrong_call(&["positive"]);
    run("banks.geojson --extend 5 --as cells").wrong_call(&["cells"]);
    run("banks.geojson --as points").wrong_call(&["--dem"]);
    assert!(!scratch.path("out.gpkg").exists());
}

/// The fixture's floor falls by 1 in 500 toward the east, from 100, and its river is 3 deep.
#[test]
fn heights_are_taken_at_least_every_pixel_in_lines_points_and_the_model() {
    let scratch = Scratch::of("valley");
    let command = "sections banks.geojson --floodplain flood.geojson --dem dem.tif --spacing 100";
    let (sections, points) =
        (features(scratch.run(command).ok()), features(scratch.run(&format!("{command} --as points")).ok()));
    scratch.run(&format!("{command} -o model.sdf")).ok();
    let file = Sdf::parse(&scratch.read("model.sdf"));
    assert_eq!((sections.len(), file.sections.len(), file.header.text("UNITS")), (36, 36, "METRIC"));
    let vertices: Vec<_> = sections.iter().flat_map(with_heights).collect();
    assert_eq!(
        Vec::from_iter(points.iter().map(|point| real(&point["properties"]["z"]))),
        Vec::from_iter(vertices.iter().map(|p| p[2]))
    );
    for (section, own) in sections.iter().zip(&file.sections) {
        let (value, line) = (|name: &str| real(&section["properties"][name]), with_heights(section));
        assert!(line.windows(2).all(|p| (p[0][0] - p[1][0]).hypot(p[0][1] - p[1][1]) <= 10.0 + 1e-6));
        assert!((value("z_min") - (97.0 - (value("cx") - 5e5) / 500.0)).abs() < 0.7, "{}", section["properties"]);
        assert_eq!(own.rows("SURFACE LINE").len(), line.len());
        assert!(own.rows("CUT LINE").len() <= 8);
        assert!((own.numbers("BANK POSITIONS")[0] * value("width") - value("left_bank")).abs() < 0.01);
        let above_the_first = own.numbers("STATION")[0] - file.sections[0].numbers("STATION")[0];
        assert!((above_the_first + value("station")).abs() < 0.02);
    }
    assert_eq!(file.sections[0].numbers("REACH LENGTHS")[1], 100.0);
}

#[test]
fn a_river_that_would_flow_uphill_is_turned_round_unless_its_direction_is_given() {
    let scratch = Scratch::of("valley");
    let mut banks: Value = serde_json::from_str(&scratch.read("banks.geojson")).unwrap();
    for bank in banks["features"].as_array_mut().unwrap() {
        bank["geometry"]["coordinates"].as_array_mut().unwrap().reverse();
    }
    scratch.write("uphill.geojson", banks.to_string());
    let run = |input: &str| scratch.run(&format!("sections {input} --extend 90 --dem dem.tif --count 9")).ok();
    let left_ends = |run| Vec::from_iter(features(run).iter().map(|section| with_heights(section)[0].map(f64::round)));
    let downhill = left_ends(run("banks.geojson"));
    assert_eq!(left_ends(run("uphill.geojson").says(&["the ground rises", "turned round", "--start"])), downhill);
    assert_eq!(left_ends(run("uphill.geojson --start 500000,5500000")), downhill);
    let uphill = left_ends(run("banks.geojson --reverse").says(&["given as downstream"]));
    assert!(uphill[0][0] > uphill[8][0] && downhill[0][0] < downhill[8][0]);
    assert_eq!(left_ends(run("uphill.geojson --start 502300,5500000").says(&["given as downstream"])), uphill);
}

mod raw {
    use super::*;

    #[test]
    #[ignore = "needs GEOLEASH_RAW and GDAL"]
    fn the_odra_goes_to_a_model_with_the_heights_of_gdal() {
        let folder =
            Path::new(&std::env::var_os("GEOLEASH_RAW").expect("GEOLEASH_RAW names the folder")).join("../judged");
        let scratch = Scratch::new();
        for name in ["odra.gpkg", "odra_dem.tif"] {
            scratch.write(name, std::fs::read(folder.join(name)).unwrap());
        }
        let banks = "odra.gpkg --layer banks --where feature=0 --where feature=5";
        scratch.run(&format!("sections {banks} --extend 150 --spacing 50 --dem odra_dem.tif -o odra.sdf")).ok();
        let file = Sdf::parse(&scratch.read("odra.sdf"));
        // It flows north, though its banks are not both drawn that way.
        let stream = file.reaches[0].rows("CENTERLINE");
        assert!(file.sections.len() > 15 && stream[0][1] + 800.0 < stream[stream.len() - 1][1]);
        for section in &file.sections {
            let surface = section.rows("SURFACE LINE");
            assert!(surface.len() > 30 && surface[0][0] < surface[surface.len() - 1][0]);
            for point in surface.iter().step_by(25) {
                // A single pixel round the point, too small for GDAL to average over.
                let edges =
                    [point[0] - 0.01, point[1] - 0.01, point[0] + 0.01, point[1] + 0.01].map(|it| it.to_string());
                let mut warp = scratch.program("gdalwarp");
                warp.args("-q -overwrite -r bilinear -ot Float64 -ts 1 1 odra_dem.tif one.tif -te".split(' '))
                    .args(edges);
                assert!(warp.status().unwrap().success());
                let value =
                    scratch.program("gdallocationinfo").args(["-valonly", "one.tif", "0", "0"]).output().unwrap();
                let height: f64 = String::from_utf8(value.stdout).unwrap().trim().parse().unwrap();
                assert!((height - point[2]).abs() <= 1e-3, "{point:?} for {height}");
            }
        }
    }
}
