//! Real boundaries, from the folder that `GEOLEASH_DATA` names.

use std::path::{Path, PathBuf};

use geoleash::geo_types::LineString;
use geoleash::{Pair, Spacing};
use rayon::prelude::*;
use serde_json::Value;

use super::judge::Judge;

fn folder() -> PathBuf {
    std::env::var_os("GEOLEASH_DATA").expect("GEOLEASH_DATA is not set").into()
}

fn read(path: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn line(points: &Value) -> LineString {
    serde_json::from_value::<Vec<[f64; 2]>>(points.clone()).unwrap().into()
}

/// The name and the two curves of each pair.
pub fn pairs() -> Vec<(String, [LineString; 2])> {
    let pair = |path: PathBuf| {
        let json = read(&path);
        (path.file_stem().unwrap().to_string_lossy().into(), ["a", "b"].map(|key| line(&json[key])))
    };
    let pairs: Vec<_> = folder().join("pairs").read_dir().unwrap().map(|entry| pair(entry.unwrap().path())).collect();
    assert!(!pairs.is_empty());
    pairs
}

/// The name and the shore of each of Natural Earth's lakes, in degrees of latitude.
pub fn lakes() -> Vec<(String, [LineString; 1])> {
    let lake = |(k, feature): (usize, &Value)| {
        let mut shore = line(&feature["geometry"]["coordinates"][0]);
        let shrink = shore[0].y.to_radians().cos();
        shore.coords_mut().for_each(|p| p.x *= shrink);
        (format!("lake {k}"), [shore])
    };
    let json = read(&folder().join("raw/ne_50m_lakes.json"));
    let lakes: Vec<_> = json["features"].as_array().unwrap().iter().enumerate().map(lake).collect();
    assert!(!lakes.is_empty());
    lakes
}

#[test]
#[ignore = "needs a folder of real pairs"]
fn real_pairs() {
    pairs().par_iter().for_each(|(name, [a, b])| {
        let pair = Pair::new(a, b).unwrap();
        let judge = Judge::new(name, &pair);
        let sections = pair.sections(Spacing::Auto).unwrap();
        judge.sections(&sections);
        judge.stations(&sections);
        if a.0.len() + b.0.len() < 1000 {
            judge.all(500);
        }
    });
}
