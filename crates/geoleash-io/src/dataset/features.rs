//! Lines, polygons and points as the files have them.

use std::path::Path;

use geo_types::{Coord, LineString, Polygon};
use geoleash_crs::{CommonSystem, Crs};
use geoleash_mask::Footprint;
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, Setting, bail, ensure, hint};
use geoleash_types::Shape;

use super::item::Item;
use super::scan::Scan;
use super::selection::Selection;
use super::systems::unite;
use super::{one_curve, pieces, scan_beside};
use crate::read::Request;
use crate::value::{Properties, Value, lookup};

/// The selected features of some inputs, in one coordinate system. No lines are paired or joined.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Features {
    /// For each input, what messages call it and its features, of which there is at least one.
    pub inputs: Vec<(String, Vec<Feature>)>,
    /// The system in which to measure. None with [`Selection::planar`].
    pub crs: Option<Crs>,
    /// The system of the coordinates, to be named in the output.
    pub output_crs: Option<Crs>,
    /// What was guessed or ignored while reading.
    pub notes: Vec<Note>,
    system: CommonSystem,
}

/// A feature with its geometry taken apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Feature {
    /// Its index in its file.
    pub index: usize,
    /// Its identifier.
    pub id: Option<String>,
    /// Its attributes. Where a format has a type for dates, they come as ISO 8601 text.
    pub properties: Properties,
    /// Its lines, open or closed.
    pub lines: Vec<LineString>,
    /// Its polygons.
    pub polygons: Vec<Polygon>,
    /// The ground that the image shows, if they were traced from one.
    pub footprint: Option<Footprint>,
    /// Its points, in their order.
    pub points: Vec<Coord>,
}

impl Feature {
    /// The attribute with this name, or else with this name in another letter case.
    pub fn attribute(&self, name: &str) -> Option<&Value> {
        lookup(&self.properties, name)
    }

    fn is_empty(&self) -> bool {
        self.lines.is_empty() && self.polygons.is_empty() && self.points.is_empty()
    }
}

impl Features {
    /// Reads the files, or several layers of one file. A table of coordinates gives a line for each value of `key`.
    pub fn read(paths: &[impl AsRef<Path>], selection: &Selection, key: Option<&str>) -> Result<Self> {
        Self::grouped(paths, selection, Request::default(), key.as_slice())
    }

    /// The same for surveys, with the attributes that hold their dates and their sites. Of several layers the one with
    /// the dates is taken, and a table of coordinates with dates gives points.
    pub fn read_surveys(
        paths: &[impl AsRef<Path>],
        selection: &Selection,
        date: Option<&str>,
        site: Option<&str>,
    ) -> Result<Self> {
        let request = Request { surveys: true, date: date.map(String::from), ..Request::default() };
        Self::grouped(paths, selection, request, &Vec::from_iter(date.into_iter().chain(site)))
    }

    /// Every feature of another file, in this system: of its points, or else of its lines. Warnings join the notes.
    pub fn read_beside(&mut self, path: &Path, points: bool) -> Result<Vec<Feature>> {
        let scan = scan_beside(path, Request { points, ..one_curve() }, &self.system, &mut self.notes)?;
        if scan.is_table && !points {
            let cause = format!("{}: rows of coordinates do not tell one line from the next", scan.source.name);
            return Err(Error::input(cause).with_hint("give each line as WKT in a column"));
        }
        Ok(taken_apart(scan)?.1)
    }

    fn grouped(paths: &[impl AsRef<Path>], selection: &Selection, own: Request, keys: &[&str]) -> Result<Self> {
        let (layers, mut paths) = (selection.layers.len(), paths.iter().map(AsRef::as_ref).collect::<Vec<_>>());
        if let [path] = paths[..] {
            paths.resize(layers.max(1), path);
        }
        if paths.is_empty() || (layers > 1 && layers != paths.len()) {
            let cause = format!("there are {} for {}", count(layers, "layer"), count(paths.len(), "input"));
            return Err(Error::wrong_call(cause).advise(hint!["give ", Setting::Layer, " once, or once for each"]));
        }
        let mut request = Request { one_curve: true, surveys: own.surveys, date: own.date, ..selection.request() };
        request.keys.extend(keys.iter().map(|&key| key.into()));
        let (mut scans, mut notes) = (Scan::all(&paths, selection, &request)?, Vec::new());
        let system = unite(&mut scans, selection, &mut notes)?;
        let output_crs = system.crs.clone();
        let mut inputs = scans.into_iter().map(|scan| input(scan, &mut notes)).collect::<Result<Vec<_>>>()?;
        for (name, features) in inputs.iter_mut().filter(|_| selection.dissolves()) {
            let joined = pieces::join(take_polygons(features), selection, keys, output_crs.as_ref(), &mut notes);
            put_polygons(features, joined.map_err(|error| error.context(name))?);
        }
        Ok(Self { inputs, crs: output_crs.clone().filter(|_| !selection.planar), output_crs, notes, system })
    }
}

pub(super) fn input(mut scan: Scan, notes: &mut Vec<Note>) -> Result<(String, Vec<Feature>)> {
    scan.drop_empty(notes);
    let takes_points = scan.source.request.surveys;
    let (name, mut features) = taken_apart(scan)?;
    features.retain(|feature| takes_points || feature.lines.len() + feature.polygons.len() > 0);
    ensure!(!features.is_empty(), "{name}: there is no line and no polygon");
    Ok((name, features))
}

fn taken_apart(scan: Scan) -> Result<(String, Vec<Feature>)> {
    let has_dated_rows = scan.is_table && scan.source.request.date.is_some();
    let (name, mut features) = (scan.source.name, Vec::new());
    for (index, feature) in scan.features {
        let parts = feature.geometry.map_err(|error| error.context(format_args!("{name}: feature {index}")))?;
        let (mut lines, mut polygons, mut points) = (parts.lines, Vec::new(), parts.points);
        if has_dated_rows {
            points.extend(lines.drain(..).flatten());
        }
        for shape in parts.shapes {
            match shape {
                Shape::Polygon(polygon) => polygons.push(polygon),
                Shape::Curves(a, b) | Shape::Lane(a, b) => lines.extend([a, b]),
                _ => bail!("{name}: a centre line with widths is a pair already"),
            }
        }
        let (id, properties, footprint) = (feature.id, feature.properties, scan.footprint.clone());
        features.push(Feature { index, id, properties, lines, polygons, footprint, points });
    }
    Ok((name, features))
}

fn take_polygons(features: &mut [Feature]) -> Vec<Item> {
    let mut items = Vec::new();
    for Feature { index, id, properties, polygons, .. } in features {
        items.extend(polygons.drain(..).enumerate().map(|(part, polygon)| Item {
            feature: *index,
            part,
            id: id.clone(),
            properties: properties.clone(),
            shape: Ok(Shape::Polygon(polygon)),
        }));
    }
    items
}

/// Gives each polygon to the feature of its first piece, which keeps all its attributes, and drops those left empty.
fn put_polygons(features: &mut Vec<Feature>, items: Vec<Item>) {
    for Item { feature, shape, .. } in items {
        if let (Ok(at), Ok(Shape::Polygon(polygon))) = (features.binary_search_by_key(&feature, |it| it.index), shape) {
            features[at].polygons.push(polygon);
        }
    }
    features.retain(|feature| !feature.is_empty());
}
