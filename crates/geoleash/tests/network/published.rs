//! Published rivers, from the folder that `GEOLEASH_RAW` names. GDAL reads, projects and traces them.

use std::process::Command;

use geo::{Area, BoundingRect, LineString, Polygon};
use geoleash::Network;
use rayon::prelude::*;
use serde_json::Value;

use crate::judge::Judge;

fn raw(name: &str) -> String {
    format!("{}/{name}", std::env::var("GEOLEASH_RAW").expect("GEOLEASH_RAW names the folder"))
}

/// The polygons in the GeoJSON that a program writes, but for those of pixels that are 0.
fn polygons(program: &str, arguments: &[&str]) -> Vec<Polygon> {
    let output = Command::new(program).args(arguments).output().expect("GDAL is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let layer: Value = serde_json::from_slice(&output.stdout).unwrap();
    let polygon = |feature: &Value| {
        let rings: Vec<Vec<(f64, f64)>> = serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        let mut rings = rings.into_iter().map(LineString::from);
        Polygon::new(rings.next().unwrap(), rings.collect())
    };
    layer["features"].as_array().unwrap().iter().filter(|it| it["properties"]["DN"] != 0).map(polygon).collect()
}

fn features(name: &str, system: &str, selection: &[&str]) -> Vec<Polygon> {
    let common = ["-f", "GeoJSON", "/vsistdout/", &raw(name), "-t_srs", system, "-explodecollections", "-dim", "XY"];
    polygons("ogr2ogr", &[&common, selection].concat())
}

fn mask(name: &str) -> Vec<Polygon> {
    polygons("gdal_polygonize.py", &["-q", &raw(name), "-f", "GeoJSON", "/vsistdout/"])
}

/// Judges the largest of some polygons, which has so many islands.
fn judged(name: &str, polygons: Vec<Polygon>, islands: usize) -> (Polygon, Network) {
    let water = polygons.into_iter().max_by(|p, q| p.unsigned_area().total_cmp(&q.unsigned_area())).unwrap();
    assert_eq!(water.interiors().len(), islands, "{name}");
    let network = Network::new(&water).unwrap();
    Judge::new(name, &water, &network).all(25);
    (water, network)
}

fn check_runs_from_south_to_north((water, network): (Polygon, Network)) {
    let (bounds, main) = (water.bounding_rect().unwrap(), &network.centerlines().unwrap()[0]);
    let ends = [main.line[0].y, main.line[main.line.0.len() - 1].y];
    let misses = [ends[0].min(ends[1]) - bounds.min().y, bounds.max().y - ends[0].max(ends[1])];
    assert!(misses.iter().all(|&miss| miss < 0.01 * bounds.height()), "{misses:?}");
}

const WATERS: &str = "gis_osm_water_a_free_1.shp";

#[test]
#[ignore = "needs GEOLEASH_RAW and GDAL"]
fn rivers_round_karlsruhe() {
    let select = |filter: &str| features(&format!("osm_karlsruhe/{WATERS}"), "EPSG:32632", &["-where", filter]);
    let rivers = select("fclass = 'riverbank'");
    assert!(rivers.len() > 54);
    rivers.par_iter().enumerate().for_each(|(k, water)| {
        Judge::new(&format!("river {k}"), water, &Network::new(water).unwrap()).all(25);
    });
    let (_, rhine) = judged("Rhine", select("osm_id = '14024734'"), 1);
    assert!(rhine.centerlines().unwrap()[0].max_width < 300.0);
}

#[test]
#[ignore = "needs GEOLEASH_RAW and GDAL"]
fn rhine_with_the_neckar() {
    check_runs_from_south_to_north(judged("Neckar", features("../derived/rhine_neckar.gpkg", "EPSG:32632", &[]), 56));
}

#[test]
#[ignore = "needs GEOLEASH_RAW and GDAL"]
fn vistula_and_new_hope() {
    judged("Vistula", features(&format!("osm_warsaw/{WATERS}"), "EPSG:32634", &["-where", "osm_id = '944790'"]), 25);
    judged("New Hope", features("new_hope.gpkg", "EPSG:32617", &["NHDWaterbody", "-where", "COMID = 166755060"]), 13);
}

#[test]
#[ignore = "needs GEOLEASH_RAW and GDAL"]
fn colville_delta() {
    judged("Colville", mask("Colville_mask.tif"), 106);
}

#[test]
#[ignore = "needs GEOLEASH_RAW and GDAL"]
fn brahmaputra() {
    check_runs_from_south_to_north(judged("Brahmaputra", mask("cropped.tif"), 534));
}
