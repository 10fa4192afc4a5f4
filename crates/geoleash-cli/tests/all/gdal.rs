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
                    "csv" => (None, "-oo AUTODETECT_TYPE=YES -oo EMPTY_STRING_AS_NULL=YES", 1e-8),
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

#[test]
#[ignore = "needs GDAL"]
fn gdal_opens_our_shapefiles_with_their_system_fields_and_accents() {
    let lakes = "name,WKT\nMüritz 湖,\"POLYGON ((0 0,90 0,90 9,0 9,0 0),(40 3,44 3,44 5,40 3))\"\nÖröm,\"POLYGON ((0 20,90 20,90 25,0 25,0 20))\"";
    let scratch = Scratch::with(&[("lakes.csv", lakes)]);
    for (command, kind) in
        [("sections --count 3", "Line String"), ("centerline", "Line String"), ("channels --as areas", "Polygon")]
    {
        for code in [32632, 2263] {
            let call = format!("{command} lakes.csv --crs {code}");
            scratch.run(&format!("{call} -o out.shp")).ok();
            assert!(gdal(&scratch, "ogrinfo -so -al out.shp").contains(&format!("Geometry: {kind}\n")), "{call}");
            assert_eq!(gdal(&scratch, "gdalsrsinfo -o epsg out.shp").trim(), format!("EPSG:{code}"));
            let (ours, found) =
                (scratch.run(&format!("{call} --format geojson")).json(), features(&scratch, "out.shp", ""));
            assert_eq!(found.len(), ours["features"].as_array().unwrap().len());
            for (found, ours) in found.iter().zip(ours["features"].as_array().unwrap()) {
                let lengths = |it: &Value| {
                    it["geometry"]["coordinates"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .map(|part| part.as_array().unwrap().len())
                        .collect::<Vec<_>>()
                };
                assert_eq!(lengths(found), lengths(ours), "{call}");
                for (name, value) in ours["properties"].as_object().unwrap() {
                    let read = &found["properties"][&name[..name.len().min(10)]];
                    // Before version 3.9, GDAL shows a truth value as its letter.
                    let is_same = read == value
                        || read.as_f64().zip(value.as_f64()).is_some_and(|(p, q)| p == q)
                        || value.as_bool().is_some_and(|flag| read == if flag { "T" } else { "F" });
                    assert!(is_same, "{call}: {name} is {read}, and not {value}");
                }
            }
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_reads_a_null_of_any_kind_as_null() {
    let geometry = r#"{"type": "Polygon", "coordinates": [[[0, 0], [9, 0], [9, 1], [0, 1], [0, 0]]]}"#;
    let rows = [["false", "0", "0.5", "\"x\"", "[1]"], ["null"; 5]].map(|[b, i, r, t, j]| {
        format!(r#"{{"properties": {{"b": {b}, "i": {i}, "r": {r}, "t": {t}, "j": {j}}}, "geometry": {geometry}}}"#)
    });
    let scratch = Scratch::with(&[("in.json", &format!("[{}]", rows.join(",")))]);
    for extension in ["geojson", "gpkg", "fgb", "kml", "csv", "shp"] {
        scratch.run(&format!("centerline in.json --crs 32632 -o out.{extension}")).ok();
        let options = if extension == "csv" { "-oo EMPTY_STRING_AS_NULL=YES" } else { "" };
        let found = features(&scratch, &format!("out.{extension}"), options);
        for name in ["b", "i", "r", "t", "j"] {
            let [given, null] = [0, 1].map(|row| &found[row]["properties"][name]);
            // Before version 3.9, GDAL shows a shapefile's truth values as their marks.
            let expected = if given == "F" { "?".into() } else { Value::Null };
            assert!(!given.is_null() && *null == expected, "{name} in {extension}: {given}, {null}");
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_opens_our_polygons_in_every_format() {
    let scratch = Scratch::with(&[(
        "lake.wkt",
        "SRID=4326;POLYGON ((0 0,0.9 0,0.9 0.1,0 0.1,0 0),(0.4 0.03,0.41 0.03,0.41 0.04,0.4 0.03))",
    )]);
    let ours = scratch.run("channels lake.wkt --as areas --format geojson").json();
    for extension in ["gpkg", "fgb", "kml", "csv"] {
        scratch.run(&format!("channels lake.wkt --as areas -o out.{extension}")).ok();
        let found = features(&scratch, &format!("out.{extension}"), "");
        let rings = |it: &Value| it["geometry"]["coordinates"].as_array().unwrap().len();
        assert_eq!(
            (&found[0]["geometry"]["type"], rings(&found[0])),
            (&ours["features"][0]["geometry"]["type"], 2),
            "{extension}"
        );
    }
    gdal(&scratch, "/usr/bin/python3 -m osgeo_utils.samples.validate_gpkg out.gpkg");
}

#[test]
#[ignore = "needs GDAL"]
fn we_read_the_masks_that_gdal_writes_where_it_puts_them() {
    let scratch = Scratch::of("formats");
    let line = |name: &str| points(&scratch.run(&format!("centerline {name}")).json()["features"][0]);
    let expected = line("mask.tif");
    let forms = [
        "-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Int16 -scale 0 1 0 -300",
        "-co COMPRESS=LZW -co PREDICTOR=3 -ot Float64 -co TILED=YES -co BLOCKXSIZE=32 -co BLOCKYSIZE=16",
        "-co COMPRESS=CCITTFAX4 -co NBITS=1",
        "-co COMPRESS=CCITTFAX4 -co NBITS=1 -co PHOTOMETRIC=MINISWHITE",
        "-co PHOTOMETRIC=MINISWHITE -co NBITS=4",
        "-b 1 -b 1 -b 1 -co PHOTOMETRIC=RGB",
        "-b 1 -b 1 -b 1 -co INTERLEAVE=BAND -co BLOCKYSIZE=7 -ot UInt16 -co ENDIANNESS=BIG",
        "-scale 0 1 255 1 -a_nodata 255",
        "-co PROFILE=BASELINE",
        "-of COG",
        "-of PNG -ot UInt16",
        "-of PNG -scale 0 1 7 1 -a_nodata 7 -co WORLDFILE=YES",
    ];
    for (i, form) in forms.into_iter().enumerate() {
        let name = format!("out{i}.{}", if form.contains("PNG") { "png" } else { "tif" });
        gdal(&scratch, &format!("gdal_translate -q mask.tif {name} {form}"));
        assert_eq!(line(&name), expected, "{form}");
    }

    // Turned and sheared, as a matrix in the file and as a world file. The river starts in the middle of the row 8.
    scratch.write("turned.tif", std::fs::read(scratch.path("mask.tif")).unwrap());
    let turn = "from~osgeo~import~gdal;gdal.Open('turned.tif',1).SetGeoTransform([5e5,8,5,53e5,6,-9])";
    gdal(&scratch, &format!("/usr/bin/python3 -W ignore -c {turn}"));
    gdal(
        &scratch,
        "gdal_translate -q turned.tif world.tif -co PROFILE=BASELINE -co TFW=YES --config GDAL_PAM_ENABLED NO",
    );
    for name in ["turned.tif", "world.tif"] {
        let is_start = |[x, y]: &[f64; 2]| (x - 500_042.5).hypot(y - 5_299_923.5) < 1e-3;
        let found = line(name);
        assert!(is_start(&found[0]) || is_start(&found[found.len() - 1]), "{name}: {found:?}");
    }
}
