//! Folders of `{"a", "b"}` files, and the distances expected of them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use geo_types::LineString;
use geoleash_shapes::Shape;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// The relative error that the product promises to stay within.
pub const TOLERANCE: f64 = 1e-9;

pub const EXPECTED: &str = "expected.json";

/// An entry of `expected.json`, under the name of its pair.
#[derive(Deserialize, Serialize)]
pub struct Expected {
    pub distance: f64,
    /// The method or program that gave the distance.
    #[serde(default)]
    pub from: String,
}

#[derive(Deserialize, Serialize)]
struct Curves {
    a: Vec<[f64; 2]>,
    b: Vec<[f64; 2]>,
}

/// The files of pairs in `dir/pairs`, or else in `dir`, by name.
pub fn list(dir: &Path) -> Result<BTreeMap<String, PathBuf>> {
    let dir = if dir.join("pairs").is_dir() { dir.join("pairs") } else { dir.to_owned() };
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(&dir).with_context(|| format!("cannot list {}", dir.display()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "json") && !path.ends_with(EXPECTED) {
            files.insert(name_of(&path), path);
        }
    }
    ensure!(!files.is_empty(), "{} holds no pairs (.json files)", dir.display());
    Ok(files)
}

pub fn read(path: &Path) -> Result<Shape> {
    let Curves { a, b } = read_json(path)?;
    Ok(Shape::new(name_of(path), a, b))
}

pub fn write(dir: &Path, shape: &Shape) -> Result<()> {
    let points = |curve: &LineString| curve.coords().map(|p| [p.x, p.y]).collect();
    let text = serde_json::to_string(&Curves { a: points(&shape.a), b: points(&shape.b) })?;
    write_text(&dir.join(format!("{}.json", shape.name)), &(text + "\n"))
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    let read = || anyhow::Ok(serde_json::from_str(fs::read_to_string(path)?.trim_start_matches('\u{feff}'))?);
    read().with_context(|| format!("cannot read {}", path.display()))
}

/// Writes a file, and makes its folder if need be.
pub fn write_text(path: &Path, text: &str) -> Result<()> {
    let made = path.parent().map_or(Ok(()), fs::create_dir_all);
    made.and_then(|()| fs::write(path, text)).with_context(|| format!("cannot write {}", path.display()))
}

/// Whether `found` is within [`TOLERANCE`] of `expected`. NaN is not.
pub fn agrees(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= TOLERANCE * expected.abs()
}

fn name_of(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}
