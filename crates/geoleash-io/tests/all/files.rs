//! Ways to put bytes in a file and read shapes from it.

use std::fmt::Debug;
use std::fs;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use geo_types::LineString;
use geoleash_io::{Dataset, Item, Result, Selection, Shape};
use geoleash_survey::{Options, prepare};
use tempfile::TempDir;

/// The path of a file in `fixtures/formats`, all of which hold [`banks`].
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/formats").join(name)
}

pub fn fixture_bytes(name: &str) -> Vec<u8> {
    fs::read(fixture(name)).unwrap()
}

/// The two banks of the fixtures, by another parser.
pub fn banks() -> [LineString; 2] {
    let json: serde_json::Value = serde_json::from_slice(&fixture_bytes("banks.geojson")).unwrap();
    let coordinates = |i: usize| json["features"][i]["geometry"]["coordinates"].clone();
    [0, 1].map(|i| serde_json::from_value::<Vec<[f64; 2]>>(coordinates(i)).unwrap().into())
}

pub fn line(points: &[(f64, f64)]) -> LineString {
    points.to_vec().into()
}

pub fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(&self.0).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

/// All that a dataset gives.
#[derive(Debug)]
pub struct Contents {
    pub items: Vec<Item>,
    pub warnings: String,
    pub options: Options,
}

impl Contents {
    /// The only shape.
    #[track_caller]
    pub fn shape(&self) -> Result<Shape> {
        assert_eq!(self.items.len(), 1, "{self:?}");
        self.items[0].shape.clone()
    }

    /// Its two curves, without what else is known of them.
    #[track_caller]
    pub fn curves(&self) -> Shape {
        let [a, b] = self.shape().unwrap().curves().expect("two curves").map(LineString::clone);
        Shape::Curves(a, b)
    }

    pub fn epsg(&self) -> Option<u32> {
        self.options.crs.as_ref()?.epsg()
    }

    #[track_caller]
    pub fn distance(&self) -> f64 {
        let prepared = prepare(&self.shape().unwrap(), &self.options).unwrap();
        prepared.frame().length(prepared.pair().distance())
    }
}

pub fn notes_of(dataset: &Dataset) -> String {
    dataset.notes().iter().map(|note| format!("{note}\n")).collect()
}

pub fn open(first: &Path, second: Option<&Path>, select: impl FnOnce(&mut Selection)) -> Result<Contents> {
    let mut selection = Selection::default();
    select(&mut selection);
    let dataset = Dataset::open(first, second, selection)?;
    let (mut items, warnings, count) = (Vec::new(), notes_of(&dataset), dataset.count());
    let mut options = Options::default();
    options.crs = dataset.crs().cloned();
    options.image = dataset.image().cloned();
    dataset.for_each(|item| {
        items.push(item);
        Ok(())
    })?;
    assert_eq!(items.len(), count);
    Ok(Contents { items, warnings, options })
}

/// Reads the bytes from a file whose name says nothing.
pub fn read_with(bytes: impl AsRef<[u8]>, select: impl FnOnce(&mut Selection)) -> Result<Contents> {
    open(&Folder::new().write("input", bytes), None, select)
}

pub fn read(bytes: impl AsRef<[u8]>) -> Result<Contents> {
    read_with(bytes, |_| {})
}

pub fn shape(bytes: impl AsRef<[u8]>) -> Result<Shape> {
    read(bytes)?.shape()
}

#[track_caller]
pub fn assert_says(text: &str, piece: &str) {
    assert!(text.contains(piece), "{piece:?} is not in {text:?}");
}

#[track_caller]
pub fn assert_refused<T: Debug>(result: Result<T>, piece: &str) {
    assert_says(&result.expect_err(piece).to_string(), piece);
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found} is not {expected} to {relative:e}");
}
