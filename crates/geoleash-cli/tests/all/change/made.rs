//! Surveys that are made in code. The land is to the south.

use serde_json::{Value, json};

use super::features;
use crate::scratch::{Run, Scratch};

pub type Point = [f64; 2];

pub const CALL: &str = "change in.geojson --planar --date date";
pub const LAND: &str = "--land 500,-900";

pub fn feature(properties: Value, kind: &str, coordinates: Value) -> Value {
    json!({"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}})
}

pub fn line(date: impl Into<Value>, points: &[Point]) -> Value {
    feature(json!({"date": date.into()}), "LineString", json!(points))
}

/// A kilometre of shore along x.
pub fn straight(date: impl Into<Value>, y: f64) -> Value {
    line(date, &[[0.0, y], [1000.0, y]])
}

/// A shore with a vertex at each `step` of x.
pub fn curve(date: impl Into<Value>, length: usize, step: usize, mut y: impl FnMut(f64) -> f64) -> Value {
    line(date, &Vec::from_iter((0..=length).step_by(step).map(|x| [x as f64, y(x as f64)])))
}

pub fn polygon(date: i32, rings: &[&[Point]]) -> Value {
    let closed = Vec::from_iter(rings.iter().map(|ring| [ring, &ring[..1]].concat()));
    feature(json!({"date": date}), "Polygon", json!(closed))
}

pub fn with(mut feature: Value, key: &str, value: impl Into<Value>) -> Value {
    feature["properties"][key] = value.into();
    feature
}

pub fn collection(features: impl IntoIterator<Item = Value>) -> String {
    json!({"type": "FeatureCollection", "features": Vec::from_iter(features)}).to_string()
}

pub fn file(features: impl IntoIterator<Item = Value>) -> Scratch {
    Scratch::with(&[("in.geojson", &collection(features))])
}

impl Scratch {
    /// Runs [`CALL`] with further options.
    pub fn change(&self, options: &str) -> Run {
        self.run(&format!("{CALL} {options}"))
    }

    /// What that writes, with a point on land.
    pub fn ashore(&self, options: &str) -> Vec<Value> {
        features(self.change(&format!("{LAND} {options}")))
    }
}

pub fn unflagged(paths: &[Value]) -> Vec<Value> {
    paths.iter().filter(|path| path["properties"]["flag"].is_null()).cloned().collect()
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

#[track_caller]
pub fn assert_all(values: &[f64], expected: f64, within: f64) {
    let worst = values.iter().max_by(|a, b| (*a - expected).abs().total_cmp(&(*b - expected).abs())).unwrap();
    assert!((worst - expected).abs() <= within, "{worst} is not within {within} of {expected}");
}
