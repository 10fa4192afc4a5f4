//! `paths`, on waters whose answers are known.

use crate::masks::{NO_DATA, image};
use crate::scratch::*;

/// Its island makes the way from `WEST` to `EAST` 30 + 40 + 30 long, along the south.
const LAKE: &str = "POLYGON((0 0, 100 0, 100 100, 0 100, 0 0), (30 10, 70 10, 70 90, 30 90, 30 10))";
const SITES: &str = "name,x,y,depth\nwest,12,34,1.5\neast,88,34,2\nnorth,12,74,\n";
const PONDS: &str = "POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))\nPOLYGON((100 0, 200 0, 200 100, 100 100, 100 0))";

fn lake(sites: &str) -> Scratch {
    Scratch::with(&[("lake.wkt", LAKE), ("ponds.wkt", PONDS), ("sites.csv", sites)])
}

/// The lengths in a matrix.
fn cells(run: Run) -> Vec<Vec<Option<f64>>> {
    run.ok().out.lines().skip(1).map(|row| row.split(',').skip(1).map(|cell| cell.parse().ok()).collect()).collect()
}

#[test]
fn each_pair_has_its_line_and_the_attributes_of_both() {
    let rows = features(lake(SITES).run("paths lake.wkt sites.csv"));
    assert_eq!((column(&rows, "from"), column(&rows, "to")), (vec![0.0, 0.0, 1.0], vec![1.0, 2.0, 2.0]));
    assert_eq!(line(&rows[0]), [[12.0, 34.0], [30.0, 10.0], [70.0, 10.0], [88.0, 34.0]]);
    let expected = serde_json::json!({"from": 0, "to": 2, "length": 40.0, "unit": "input",
        "from_name": "west", "from_depth": 1.5, "to_name": "north", "to_depth": null});
    assert_eq!(rows[1]["properties"], expected);
    assert_near(real(&rows[2]["properties"]["length"]), 18_f64.hypot(56.0) + 40.0 + 18_f64.hypot(16.0), 1e-14);
}

#[test]
fn a_matrix_is_headed_by_names_that_stay_text() {
    let scratch = lake("code,x,y,kind\n7,12,34,=A1\n8,88,34,buoy\n");
    scratch.write("to.csv", "x,y\n12,74\n12,34\n12,33\n");
    let matrix = |args: &str| scratch.run(&format!("paths lake.wkt {args} --as matrix"));
    assert_eq!(matrix("sites.csv").ok().out, "from,\"'=A1\",buoy\n\"'=A1\",0.0,100.0\nbuoy,100.0,0.0\n");
    assert_eq!(matrix("sites.csv --name code").ok().out, "from,7,8\n7,0.0,100.0\n8,100.0,0.0\n");
    assert!(matrix("sites.csv to.csv").ok().out.starts_with("from,0,1,2\n\"'=A1\",40.0,0.0,1.0\nbuoy,"));
    matrix("sites.csv --name site").refused(&["sites.csv: no point has the attribute \"site\"", "\"code\""]);
    matrix("sites.csv --nearest").wrong_call(&["--nearest"]);
    matrix("sites.csv -o m.png").wrong_call(&["csv, geojson, gpkg"]);
    scratch.write("twice.csv", "name,x,y\na,1,1\nA,2,2\n");
    assert!(matrix("twice.csv").ok().out.starts_with("from,0,1\n"));
    matrix("twice.csv --name name").refused(&["point 1 is the second with the name \"A\""]);
    scratch.write("many.csv", "x,y\n".to_owned() + &"1,1\n".repeat(1901));
    matrix("sites.csv many.csv").refused(&["1900", "--as pairs"]);
}

#[test]
fn the_nearest_is_the_least_of_the_matrix_on_any_number_of_threads() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sites = |count| {
        let points = std::iter::repeat_with(|| (100.0 * rng.f64(), 100.0 * rng.f64()));
        let wet = points.filter(|(x, y)| !(30.0..70.0).contains(x) || !(10.0..90.0).contains(y)).take(count);
        wet.fold(String::from("x,y\n"), |text, (x, y)| format!("{text}{x},{y}\n"))
    };
    for (count, files) in [(2, "sites.csv"), (129, "sites.csv"), (64, "sites.csv"), (70, "sites.csv to.csv")] {
        let scratch = lake(&sites(count));
        scratch.write("to.csv", sites(5));
        let run = |options: &str| scratch.run(&format!("paths lake.wkt {files} {options}"));
        let (matrix, nearest) = (cells(run("--as matrix")), features(run("--nearest")));
        assert_eq!(nearest.len(), count);
        for (from, (row, found)) in matrix.iter().zip(&nearest).enumerate() {
            let is_one_set = files == "sites.csv";
            assert!(!is_one_set || row.iter().enumerate().all(|(to, cell)| *cell == matrix[to][from]));
            let others = row.iter().flatten().enumerate().filter(|&(to, _)| !is_one_set || to != from);
            let (to, &least) = others.min_by(|p, q| p.1.total_cmp(q.1)).unwrap();
            assert_eq!((&found["properties"]["from"], &found["properties"]["to"]), (&from.into(), &to.into()));
            assert_near(real(&found["properties"]["length"]), least, 1e-12);
            let start = scratch.read("sites.csv").lines().nth(from + 1).unwrap().to_owned();
            assert_eq!(format!("{},{}", line(found)[0][0], line(found)[0][1]), start);
        }
        assert_eq!(run("--threads 1").out, run("--threads 5").out);
        assert_eq!(run("--nearest --threads 1").out, run("--nearest --threads 5").out);
    }
}

#[test]
fn a_point_ashore_is_taken_to_the_water_or_keeps_its_rows() {
    let scratch = lake("name,x,y\nbuoy,12,50\nquay,-3,50\nhut,50,50\nshore,0,45\n");
    let run = scratch.run("paths lake.wkt sites.csv --as matrix --planar").says(&[
        "warning: sites.csv: point 1 (\"quay\") at (-3, 50) is 3 ashore",
        "warning: sites.csv: point 2 (\"hut\") at (50, 50) is 20 from lake.wkt, and has no paths",
    ]);
    assert_eq!(run.err.lines().count(), 2, "{}", run.err);
    assert_eq!(cells(run)[0], [Some(0.0), Some(12.0), None, Some(13.0)]);
    assert_eq!(cells(scratch.run("paths lake.wkt sites.csv --as matrix --tolerance 0"))[0][1], None);
    assert!(cells(scratch.run("paths lake.wkt sites.csv --as matrix --tolerance 20"))[0][2].is_some());
    assert_eq!(line(&features(scratch.run("paths lake.wkt sites.csv"))[0]), [[12.0, 50.0], [0.0, 50.0]]);

    scratch.write("many.csv", (1..=13).fold(String::from("x,y\n"), |text, k| format!("{text}-{}.5,50\n", k / 2)));
    scratch.run("paths lake.wkt many.csv").ok().says(&["is 6.5 ashore", "likewise 3 more points, by up to 1.5"]);
    scratch.write("far.csv", "x,y\n500,50\n600,50\n");
    scratch.run("paths lake.wkt sites.csv far.csv -o out.gpkg").refused(&["far.csv: point 0", "is 400 from"]);
    assert!(!scratch.path("out.gpkg").exists());
}

#[test]
fn separate_waters_have_no_way_until_they_are_joined() {
    let scratch = lake("x,y,tag\n50,50,1\n150,50,2\n100,50,3\n");
    let run = |options: &str| scratch.run(&format!("paths ponds.wkt sites.csv {options}"));
    // The last point is on the shore of both.
    let apart = run("--as matrix").says(&["no way by water joins 1 pair", "--dissolve"]);
    assert_eq!(cells(apart)[..2], [[Some(0.0), None, Some(50.0)], [None, Some(0.0), Some(50.0)]]);
    assert_eq!(cells(run("--as matrix --dissolve"))[0][1], Some(100.0));
    for name in ["gpkg", "fgb", "shp", "csv", "wkt", "svg", "png"] {
        run(&format!("-o out.{name}")).ok();
    }
    assert!(scratch.read("out.svg").contains("3 points · 2 paths · 1 without a way"));
    scratch.write("to.csv", "x,y,tag\n20,10,9\n");
    let rows = "0,0,50.0,input,1,9\n1,,,input,2,\n";
    assert!(run("to.csv --nearest --as pairs").says(&["leads from 1 point"]).out.contains(rows));
}

#[test]
fn only_a_water_that_matters_must_be_sound() {
    let scratch = lake("x,y\n10,10\n40,50\n");
    let spiked = "POLYGON((0 0, 100 0, 100 100, 50 100, 50 150, 50 100, 0 100, 0 0))";
    scratch.write("spiked.wkt", spiked);
    scratch.run("paths spiked.wkt sites.csv").refused(&["spiked.wkt: ", "--repair"]);
    assert_eq!(
        cells(scratch.run("paths spiked.wkt sites.csv --repair --as matrix").says(&["spike"]))[0][1],
        Some(50.0)
    );
    scratch.write("both.wkt", format!("{PONDS}\nPOLYGON((900 0, 990 90, 990 0, 900 90, 900 0))"));
    assert_eq!(scratch.run("paths both.wkt sites.csv --planar").ok().err, "");
    scratch.write("box.json", BOX);
    scratch.run("paths box.json sites.csv").refused(&["as a polygon"]);
    scratch.run("paths sites.csv lake.wkt").refused(&["sites.csv: ", "the water's file comes first"]);
    scratch.write("tiny.csv", "x,y\n1,1\n1e-200,5\n");
    scratch.run("paths lake.wkt tiny.csv").refused(&["tiny.csv: point 1", "out of range"]);
    scratch.write("one.csv", "x,y\n1,1\n");
    scratch.run("paths lake.wkt one.csv").refused(&["only one point"]);
    scratch.run("paths lake.wkt sites.csv -o sites.csv").says(&["error: "]);
    assert_eq!(scratch.read("sites.csv"), "x,y\n10,10\n40,50\n");
}

#[test]
fn lengths_are_metres_in_any_system() {
    // Two waters far apart, of which one spans the antimeridian. A degree of the equator is 111,319.49 m.
    let waters = "POLYGON((179 -1, -179 -1, -179 1, 179 1, 179 -1))\nPOLYGON((0 59, 3 59, 3 61, 0 61, 0 59))";
    let scratch = lake("lon,lat\n179.5,0\n-179.5,0\n0.5,60\n2.5,60\n");
    scratch.write("seas.wkt", waters);
    let rows = features(scratch.run("paths seas.wkt sites.csv --crs 4326 --nearest"));
    assert_near(real(&rows[0]["properties"]["length"]), 111_319.49, 1e-4);
    // The way along a parallel is not the shortest, which bows 421 m toward the pole.
    let north = line(&rows[2]);
    assert_eq!([north[0], north[north.len() - 1]], [[0.5, 60.0], [2.5, 60.0]]);
    assert_near(north.iter().map(|p| p[1] - 60.0).fold(0.0, f64::max) * 111_412.0, 421.0, 0.01);

    let feet = lake(SITES).run("paths lake.wkt sites.csv --crs 2263 --as matrix");
    assert_near(cells(feet)[0][1].unwrap(), 100.0 * 1200.0 / 3937.0, 1e-12);
}

#[test]
fn a_mask_is_many_waters_and_a_cloud_within_one_is_no_island() {
    let is_cloud = |x: f64, y: f64| (20.0..25.0).contains(&x) && (25.0..35.0).contains(&y);
    let is_water = |x: f64, y: f64| (20.0..40.0).contains(&y) && !(50.0..52.0).contains(&x);
    let scratch = image(|x, y| if is_cloud(x, y) { NO_DATA } else { u16::from(is_water(x, y)) });
    scratch.write("sites.csv", "x,y\n100,300\n400,300\n900,300\n");
    let matrix = |options: &str| scratch.run(&format!("paths m.tif sites.csv --as matrix {options}"));
    assert_eq!(cells(matrix("").says(&["edge of the image"]))[0], [Some(0.0), Some(300.0), None]);
    assert_eq!(cells(matrix("--gap 30"))[0][2], Some(800.0));
}

#[test]
fn a_picture_names_its_points_and_a_program_sees_progress() {
    let scratch = lake("name,x,y\n<west>,12,34\neast,88,34\n");
    let run = scratch.run("paths lake.wkt sites.csv --format svg --messages json").ok();
    assert!(run.out.contains("&lt;west&gt;") && run.out.contains("Longest, 100"), "{}", run.out);
    run.says(&[r#""done":50"#, r#""done":100"#]);
    scratch.run("paths lake.wkt sites.csv -o map.html").wrong_call(&["svg, png"]);
}

#[test]
fn a_point_is_never_taken_past_a_nearer_water() {
    let waters = "POLYGON((0 0, 5000 0, 5000 5000, 0 5000, 0 0))\nPOLYGON((5350 0, 5380 0, 5380 30, 5350 30, 5350 0))";
    let scratch = Scratch::with(&[("waters.wkt", waters), ("sites.csv", "x,y\n100,10\n5346,10\n")]);
    let run = scratch.run("paths waters.wkt sites.csv --as matrix").says(&["point 1", "is 4 from"]);
    assert_eq!(cells(run)[0][1], None);
}
