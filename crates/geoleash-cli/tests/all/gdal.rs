//! GDAL opens what we write, and we read what it writes. `.ci/gdal` runs these.

use serde_json::Value;

use crate::scratch::{Run, Scratch, assert_near, real};

/// Runs one of GDAL's programs, which may not even warn. Arguments are split at blanks, and `~` is a blank in one.
#[track_caller]
fn gdal(scratch: &Scratch, call: &str) -> String {
    let mut words = call.split_whitespace().map(|word| word.replace('~', " "));
    let output = scratch.program(&words.next().unwrap()).args(words).output().expect("GDAL is installed");
    let run = Run::new(call, output).ok();
    assert_eq!(run.err, "", "{call}");
    run.out
}

/// A file's features as GDAL sees them.
fn features(scratch: &Scratch, name: &str, options: &str) -> Vec<Value> {
    let call = format!("ogr2ogr -f GeoJSON /vsistdout/ {name} -lco SIGNIFICANT_FIGURES=17 {options}");
    serde_json::from_str::<Value>(&gdal(scratch, &call)).unwrap()["features"].as_array().unwrap().clone()
}

fn points(feature: &Value) -> Vec<[f64; 2]> {
    let positions = feature["geometry"]["coordinates"].as_array().unwrap();
    positions.iter().map(|position| [real(&position[0]), real(&position[1])]).collect()
}

/// Checks that GDAL found our lines and our values.
#[track_caller]
fn assert_same(found: &[Value], ours: &[Value], tolerance: f64, what: &str) {
    assert_eq!(found.len(), ours.len(), "{what}");
    for (found, ours) in found.iter().zip(ours) {
        // Sections as CSV have their ends in place of the line.
        let ends = || ["ax", "ay", "bx", "by"].map(|key| real(&found["properties"][key])).to_vec();
        let q = points(ours).concat();
        let (p, q) = match found["geometry"] {
            Value::Null => (ends(), [&q[..2], &q[q.len() - 2..]].concat()),
            _ => (points(found).concat(), q),
        };
        assert!(p.len() == q.len() && p.iter().zip(&q).all(|(p, q)| (p - q).abs() <= tolerance), "{what}: {p:?} {q:?}");
        for (name, value) in ours["properties"].as_object().unwrap() {
            let read = &found["properties"][name];
            // KML has no whole numbers of 64 bits, so it carries them as text. GDAL reads its booleans as numbers.
            let is_same = read == value
                || read.as_f64().zip(value.as_f64()).is_some_and(|(p, q)| (p - q).abs() <= 1e-14 * q.abs())
                || (what.contains("kml") && read.as_str() == Some(&value.to_string()))
                || (what.contains("kml") && value.as_bool().is_some_and(|flag| *read == u8::from(flag)));
            assert!(is_same, "{what}: {name} is {read}, and not {value}");
        }
    }
}

const COMMANDS: [&str; 4] = ["match", "sections --count 9", "centerline", "morph --frames 3"];

#[test]
#[ignore = "needs GDAL"]
fn gdal_opens_every_format_with_its_system_and_fields() {
    let scratch = Scratch::of("river");
    for input in ["left.shp right.shp", "years.csv --crs 32632 --pair-by year"] {
        for command in COMMANDS {
            let ours = scratch.run(&format!("{command} {input} --format geojson")).json();
            let ours = ours["features"].as_array().unwrap();
            for extension in ["geojson", "gpkg", "fgb", "csv", "kml"] {
                let (name, what) = (format!("out.{extension}"), format!("{command} {input} as {extension}"));
                scratch.run(&format!("{command} {input} -o {name}")).ok();
                let (code, options, tolerance) = match extension {
                    "csv" => (None, "-oo AUTODETECT_TYPE=YES", 1e-8),
                    "kml" => (Some(4326), "-t_srs EPSG:32632", 1e-3),
                    _ => (Some(32632), "", 1e-8),
                };
                let summary = gdal(&scratch, &format!("ogrinfo -so -al {name}"));
                assert!(
                    code.is_none_or(|code| summary.contains(&format!("\n    ID[\"EPSG\",{code}]]"))),
                    "{what}: {summary}"
                );
                assert_same(&features(&scratch, &name, options), ours, tolerance, &what);
            }
            gdal(&scratch, "/usr/bin/python3 -m osgeo_utils.samples.validate_gpkg out.gpkg");

            // GDAL reads WKT only as a column.
            let lines = scratch.run(&format!("{command} {input} --format wkt")).ok().out;
            scratch.write(
                "wkt.csv",
                format!("n,WKT\n{}", lines.lines().map(|line| format!("0,\"{line}\"\n")).collect::<String>()),
            );
            let bare: Vec<Value> =
                ours.iter().map(|it| serde_json::json!({"geometry": it["geometry"], "properties": {}})).collect();
            assert_same(&features(&scratch, "wkt.csv", ""), &bare, 1e-8, command);
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn we_read_what_gdal_writes() {
    let scratch = Scratch::of("formats");
    let expected = scratch.run("distance banks.geojson").number();
    let cases = [
        ("geojson", "-lco RFC7946=YES"),
        ("geojsonl", "-f GeoJSONSeq"),
        ("shp", ""),
        ("shp.zip", ""),
        ("gpkg", ""),
        ("fgb", ""),
        ("fgb", "-lco SPATIAL_INDEX=NO"),
        ("kml", "-f KML"),
        ("kml", "-f LIBKML"),
        ("kmz", "-f LIBKML"),
        ("csv", "-lco GEOMETRY=AS_WKT"),
        ("csv", "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -lco WRITE_BOM=YES"),
    ];
    for (i, (extension, options)) in cases.into_iter().enumerate() {
        for (k, form) in ["", "-dim XYZ -nlt PROMOTE_TO_MULTI", "-dim XYZM"].into_iter().enumerate() {
            if k == 2 && !["shp", "gpkg", "fgb", "csv"].contains(&extension) {
                continue;
            }
            let name = format!("out{i}{k}.{extension}");
            gdal(&scratch, &format!("ogr2ogr {name} banks.geojson {options} {form}"));
            let crs = if extension == "csv" { "--crs 4326" } else { "" };
            assert_near(scratch.run(&format!("distance {name} --where river=Öröm {crs}")).number(), expected, 1e-9);
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn we_read_gdals_polygons_with_their_parts_and_holes() {
    let lakes = r#"name,WKT
one,"MULTIPOLYGON (((0 0,9 0,9 4,0 4,0 0),(1 1,1 2,2 2,1 1)),((20 0,29 0,29 2,20 2,20 0)))"
two,"MULTIPOLYGON (((0 10,9 10,9 13,0 13,0 10)))"
"#;
    let scratch = Scratch::with(&[("lakes.csv", lakes)]);
    let results = |name: &str| {
        let run = scratch.run(&format!("distance {name} --planar")).ok().says(&["ignored 1 island"]);
        let mut found: Vec<_> =
            run.lines().iter().map(|line| (line["part"].to_string(), real(&line["distance"]))).collect();
        found.sort_by(|p, q| p.1.total_cmp(&q.1));
        found
    };
    let expected = results("lakes.csv");
    assert_eq!(expected.len(), 3);
    for (extension, driver) in [("geojson", ""), ("shp", ""), ("gpkg", ""), ("fgb", ""), ("kml", "-f KML")] {
        gdal(
            &scratch,
            &format!("ogr2ogr {driver} out.{extension} lakes.csv -a_srs EPSG:4326 -select name -nlt MULTIPOLYGON"),
        );
        for (found, expected) in results(&format!("out.{extension}")).iter().zip(&expected) {
            assert_eq!(found.0, expected.0);
            assert_near(found.1, expected.1, 1e-9);
        }
    }
}

/// From a shapefile in each system: the code is recognised, lengths are metres, and KML lands where GDAL puts it.
#[test]
#[ignore = "needs GDAL"]
fn systems_are_kept_and_converted_as_gdal_has_them() {
    let systems = [
        (25832, 9.5, 50.0),
        (28992, 5.4, 52.1),
        (27700, -1.0, 52.0),
        (2263, -73.9, 40.7),
        (2193, 174.0, -41.0),
        (2154, 3.0, 46.0),
        (2056, 8.0, 47.0),
        (3035, 10.0, 52.0),
        (3067, 26.0, 62.0),
        (3857, 20.0, 60.0),
        (4269, -90.0, 40.0),
        (5514, 15.0, 50.0),
        (31467, 9.0, 50.0),
    ];
    for (code, x, y) in systems {
        let line = |y: f64| format!("0,\"LINESTRING ({x} {y},{} {y})\"\n", x + 0.001);
        let scratch = Scratch::with(&[("in.csv", &format!("n,WKT\n{}{}", line(y), line(y + 0.001)))]);
        gdal(&scratch, &format!("ogr2ogr in.shp in.csv -select n -s_srs EPSG:4326 -t_srs EPSG:{code}"));
        assert_near(scratch.run("distance in.shp").number(), scratch.run("distance in.csv --crs 4326").number(), 1e-3);
        for extension in ["geojson", "gpkg", "fgb"] {
            scratch.run(&format!("match in.shp -o out.{extension}")).ok();
            assert_eq!(gdal(&scratch, &format!("gdalsrsinfo -o epsg out.{extension}")).trim(), format!("EPSG:{code}"));
        }
        scratch.run("match in.shp -o out.kml").ok();
        // About 1 m, but 10 m where GDAL chooses among several shifts by the place and we have only one.
        let tolerance = if [5514, 31467].contains(&code) { 1e-4 } else { 1e-5 };
        let [lon, lat] = points(&features(&scratch, "out.kml", "")[0])[0];
        assert!((lon - x).hypot(lat - y) < tolerance, "{code}: {lon}, {lat}");
    }
}

#[test]
#[ignore = "needs GDAL"]
fn a_system_without_a_code_is_kept_too() {
    let scratch = Scratch::of("formats");
    let system = "+proj=tmerc~+lon_0=103.25~+ellps=GRS80~+units=ft";
    gdal(&scratch, &format!("ogr2ogr own.shp banks.gpkg -select bank -t_srs {system}"));
    for by_option in [false, true] {
        for name in ["out.geojson", "out.gpkg", "out.fgb"] {
            let mut command = scratch.command(&format!("match own.shp -o {name}"));
            command.args(by_option.then(|| format!("--crs={}", system.replace('~', " "))));
            Run::new(name, command.output().unwrap()).ok();
            let [lon, lat] = points(&features(&scratch, name, "-t_srs EPSG:4326")[0])[0];
            assert!((lon - 103.2).hypot(lat - 46.101) < 1e-7, "{name}: {lon}, {lat}");
        }
    }
}
