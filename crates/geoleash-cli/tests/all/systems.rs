//! Files whose coordinate system is easy to misread. The right values are PROJ's.

use crate::scratch::*;

/// The first point of some KML.
fn first_place(run: Run) -> [f64; 2] {
    let text = run.ok().out;
    let mut numbers = text.split_once("<coordinates>").unwrap().1.split([',', ' ']);
    [0, 1].map(|_| numbers.next().unwrap().parse().unwrap())
}

#[test]
fn a_bank_in_a_national_grid_meets_one_in_degrees() {
    let scratch = Scratch::of("systems");
    for country in ["itm", "greek", "austria", "agd"] {
        let run = scratch.run(&format!("distance {country}_left.shp {country}_right.geojson"));
        assert_near(run.says(&["was converted"]).number(), 100.0, 1e-3);
    }
}

#[test]
fn web_mercator_is_read_with_its_unit() {
    assert_near(Scratch::of("systems").run("distance merc_feet.shp").number(), 29.45, 1e-3);
}

#[test]
fn kml_is_where_proj_puts_it() {
    let scratch = Scratch::of("systems");
    let places = [
        ("merc_pacific.shp", [-175.508_424, 40.916_274]),
        ("fatu.wkt --crs 4688", [-138.651_598, -10.479_065]),
        ("miller.shp", [10.0, 60.0]),
    ];
    for (input, [x, y]) in places {
        let [lon, lat] = first_place(scratch.run(&format!("sections {input} --count 2 --format kml")));
        assert!((lon - x).hypot(lat - y) < 1e-5, "{input}: {lon}, {lat}");
    }
}

#[test]
fn a_scale_that_is_off_or_cannot_be_checked_is_told() {
    let scratch = Scratch::of("systems");
    for name in ["vandergrinten.shp", "eckert4.shp"] {
        scratch.run(&format!("distance {name}")).ok().says(&["cannot be checked", "ogr2ogr"]);
    }
    for name in ["miller.shp", "g_8857.gpkg"] {
        scratch.run(&format!("distance {name}")).ok().says(&["differ from the ground's", "ogr2ogr"]);
    }
}

#[test]
fn the_forms_that_gdal_writes_are_read() {
    let scratch = Scratch::of("systems");
    for (name, metres) in [("g_9518.gpkg", 111.41), ("c_EPSG22636360.geojson", 30.48), ("c_ESRI102718.geojson", 30.48)]
    {
        assert_near(scratch.run(&format!("distance {name}")).number(), metres, 1e-4);
    }
}

#[test]
fn crs_takes_every_form() {
    let scratch = Scratch::with(&[("box.json", BOX)]);
    let projjson = r#"{"type": "EngineeringCRS", "name": "site", "datum": {"name": "peg"}, "coordinate_system": {
        "subtype": "Cartesian", "axis": [{"name": "x", "direction": "east",
        "unit": {"type": "LinearUnit", "name": "foot", "conversion_factor": 0.3048}}]}}"#;
    let systems = [
        ("EPSG:32632+5773", 3.0),
        ("ESRI:102003", 3.0),
        ("8857", 3.0),
        ("+proj=utm +zone=15 +datum=NAD27", 3.0),
        (projjson, 0.9144),
    ];
    for (system, metres) in systems {
        let output = scratch.command("distance box.json --json").arg(format!("--crs={system}")).output().unwrap();
        let found = Run::new(system, output).json();
        assert_eq!(found["unit"], "m");
        assert_near(real(&found["distance"]), metres, 1e-12);
    }
}

#[test]
fn a_rough_conversion_is_told_and_an_impossible_one_refused() {
    let scratch = Scratch::with(&[
        ("nad27.wkt", "SRID=4267;LINESTRING (-93 45,-92.99 45)"),
        ("wgs84.wkt", "SRID=4326;LINESTRING (-93 45.001,-92.99 45.001)"),
        ("box.json", BOX),
    ]);
    scratch.run("distance wgs84.wkt nad27.wkt").ok().says(&["may be off by up to"]);
    scratch.write("both.wkt", "SRID=4267;MULTILINESTRING ((-93 45,-92.99 45),(-93 45.001,-92.99 45.001))");
    scratch.run("sections both.wkt -o out.kml").ok().says(&["may be off by up to"]);
    scratch.run("sections box.json --crs 27200 --format kml").refused(&["ogr2ogr -s_srs EPSG:27200 -t_srs EPSG:4326"]);
}
