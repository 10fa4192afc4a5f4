//! From files to shapes.
//!
//! A first pass over a file learns what is in it: its system, its attributes, and whether it holds one shape or many.
//! It also finds a damaged file before anything is written. A small file stays in memory, and a large one is read again.

mod features;
mod item;
mod pairing;
mod pieces;
mod scan;
mod selection;
mod systems;

use std::path::{Path, PathBuf};

use geo_types::{Geometry, LineString, Polygon};
use geoleash_crs::{CommonSystem, Crs};
use geoleash_mask::{Footprint, note_pieces};
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Piece, Result, Setting, bail, ensure, hint};
use geoleash_types::{Shape, Sites, Value};

#[cfg(feature = "masks")]
use crate::read::{Dem, HeightUnit};
use crate::read::{Request, Source, files_of};
use crate::value::Field;
pub use features::{Feature, Features};
use item::Inventory;
pub use item::Item;
use scan::Scan;
pub use selection::Selection;

/// The shapes in one or two inputs.
#[derive(Debug)]
pub struct Dataset {
    selection: Selection,
    system: CommonSystem,
    notes: Vec<Note>,
    inventory: Inventory,
    is_many: bool,
    is_table: bool,
    image: Option<LineString>,
    footprint: Option<Footprint>,
    body: Body,
}

#[derive(Debug)]
enum Body {
    Held(Vec<Item>),
    Streamed(Box<Source>),
}

impl Dataset {
    /// Reads a file with two lines or any number of shapes, or two files with a curve each. `-` is standard input.
    pub fn open(first: &Path, second: Option<&Path>, selection: Selection) -> Result<Self> {
        let second = second.or((selection.layers.len() == 2).then_some(first));
        if selection.layers.len() > 2 {
            let hint = hint!["give ", Setting::Layer, " twice at most: once for each curve"];
            return Err(Error::wrong_call("there are more layers than curves").advise(hint));
        }
        if selection.dissolves() && (second.is_some() || selection.pair_by.is_some()) {
            let hint = hint!["leave out ", Setting::Dissolve, " and ", Setting::Gap];
            return Err(
                Error::wrong_call("polygons are joined within one input, and not where curves are paired").advise(hint)
            );
        }
        let paths: Vec<&Path> = [first].into_iter().chain(second).collect();
        let mut scans = Scan::all(&paths, &selection, &Request { one_curve: second.is_some(), ..selection.request() })?;
        let mut notes = Vec::new();
        let system = systems::unite(&mut scans, &selection, &mut notes)?;
        let is_table = matches!(&scans[..], [only] if only.is_table);
        let (image, footprint) =
            if let [only] = &mut scans[..] { (only.image.take(), only.footprint.take()) } else { (None, None) };
        // A labelled object at the edge is no open water.
        let image = image.filter(|_| !selection.labels);
        let held = |items: Vec<Item>| (Inventory::of(&items), Body::Held(items));
        let (inventory, body) = if second.is_some() || selection.pair_by.is_some() {
            held(pairing::pair(scans, selection.pair_by.as_deref(), &mut notes)?)
        } else {
            match scans.swap_remove(0) {
                Scan { streamed: Some(inventory), source, .. } => (inventory, Body::Streamed(Box::new(source))),
                scan if selection.dissolves() => {
                    let (name, items) = (scan.source.name.clone(), pairing::assemble(scan, &mut notes)?);
                    let joined = pieces::join(items, &selection, &[], system.crs.as_ref(), &mut notes);
                    held(joined.map_err(|error| error.context(name))?)
                }
                scan => held(pairing::assemble(scan, &mut notes)?),
            }
        };
        if let (true, Body::Held(items)) = (selection.labels, &body) {
            let label =
                |item: &Item| if let [(_, Value::Integer(label))] = item.properties[..] { Some(label) } else { None };
            notes.extend(note_pieces(&Vec::from_iter(items.iter().filter_map(label))));
        }
        let is_many = inventory.items > 1 || selection.pair_by.is_some() || (selection.labels && second.is_none());
        Ok(Self { selection, system, notes, inventory, is_many, is_table, image, footprint, body })
    }

    /// The files that make up an input: the path itself, and the other parts of a shapefile.
    pub fn files_of(path: &Path) -> Vec<PathBuf> {
        files_of(path)
    }

    /// The system in which to measure. None with [`Selection::planar`].
    pub fn crs(&self) -> Option<&Crs> {
        self.output_crs().filter(|_| !self.selection.planar)
    }

    /// The system of the coordinates, to be named in the output.
    pub fn output_crs(&self) -> Option<&Crs> {
        self.system.crs.as_ref()
    }

    /// The closed ring of the four outer corners of the image that the shapes were traced from, unless they are labels.
    pub fn image(&self) -> Option<&LineString> {
        self.image.as_ref()
    }

    /// The ground that the image shows, if the shapes were traced from one.
    pub fn footprint(&self) -> Option<&Footprint> {
        self.footprint.as_ref()
    }

    /// What was guessed or ignored while reading.
    pub fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }

    /// Whether results need to say which shape they are for.
    pub fn is_many(&self) -> bool {
        self.is_many
    }

    /// The number of items, which is at least 1.
    pub fn count(&self) -> usize {
        self.inventory.items
    }

    /// Every attribute that some item has, with a type that holds all its values.
    pub fn fields(&self) -> Vec<Field> {
        self.inventory.fields()
    }

    /// Whether some item has an identifier.
    pub fn has_ids(&self) -> bool {
        self.inventory.has_ids
    }

    /// Hands over the items in order, in memory that does not grow with their number, until `each` fails.
    pub fn for_each(self, mut each: impl FnMut(Item) -> Result<()>) -> Result<()> {
        let mut each = |item: Item| match self.is_table {
            true => each(Item { shape: item.shape.map(Shape::in_table), ..item }),
            false => each(item),
        };
        match self.body {
            Body::Held(items) => items.into_iter().try_for_each(each),
            Body::Streamed(source) => {
                let mut split = |index, feature| item::split(index, feature).items.into_iter().try_for_each(&mut each);
                selection::read_selected(&source, &self.selection, &mut split).map(drop)
            }
        }
    }

    /// The one polygon in another file, in this dataset's system. Warnings are added to the dataset's.
    pub fn read_polygon(&mut self, path: &Path) -> Result<Polygon> {
        let scan = scan_beside(path, one_curve(), &self.system, &mut self.notes)?;
        let name = scan.source.name.clone();
        let items = pairing::assemble(scan, &mut self.notes).map_err(for_other_file)?;
        let items = items
            .into_iter()
            .map(|item| item.shape)
            .collect::<Result<Vec<_>>>()
            .map_err(|error| error.context(&name))?;
        match <[Shape; 1]>::try_from(items) {
            Ok([Shape::Polygon(polygon)]) => Ok(polygon),
            Ok(_) => bail!("{name}: there are two curves where a polygon is needed"),
            Err(shapes) => bail!("{name}: there are {} where one polygon is needed", count(shapes.len(), "shape")),
        }
    }

    /// The points in another file with their attributes, in this dataset's system. Warnings are added to the dataset's.
    pub fn read_points(&mut self, path: &Path) -> Result<Sites> {
        let mut scan = scan_beside(path, Request { points: true, ..one_curve() }, &self.system, &mut self.notes)?;
        scan.drop_empty(&mut self.notes);
        let parts = scan.features.iter().flat_map(|(_, feature)| &feature.geometry);
        let others = parts.filter(|parts| parts.lines.len() + parts.shapes.len() > 0).count();
        scan.note_ignored(others, "feature", " with lines or polygons, where points are needed", &mut self.notes);
        let (name, mut points, mut inventory, mut owned) =
            (&scan.source.name, Vec::new(), Inventory::default(), Vec::new());
        for (index, feature) in scan.features {
            let own = feature.geometry.map_err(|error| error.context(format_args!("{name}: feature {index}")))?.points;
            if !own.is_empty() {
                inventory.add_attributes(&feature.properties);
                owned.extend(std::iter::repeat_n(feature.properties, own.len()));
                points.extend(own);
            }
        }
        if let Some(index) = points.iter().position(|p| !p.x.is_finite() || !p.y.is_finite()) {
            bail!("{name}: a coordinate of point {index} is not a finite number");
        }
        ensure!(!points.is_empty(), "{name}: there is no point");
        let values: Vec<Vec<Value>> = owned.into_iter().map(|properties| inventory.row(properties)).collect();
        Ok(Sites { points, fields: inventory.fields(), values })
    }

    /// All polygons and lines in another file, in this dataset's system. Warnings are added to the dataset's.
    ///
    /// Each is a [`Geometry::Polygon`] or a [`Geometry::LineString`], as the file has it: none is joined or checked,
    /// but for finite coordinates. A mask gives its bodies of water.
    pub fn read_geometries(&mut self, path: &Path) -> Result<Vec<Geometry>> {
        let scan = scan_beside(path, Request { is_held: true, ..Request::default() }, &self.system, &mut self.notes)?;
        let ((name, features), mut geometries) = (features::input(scan, &mut self.notes)?, Vec::new());
        for Feature { index, lines, polygons, .. } in features {
            let rings = polygons.iter().flat_map(|polygon| polygon.interiors().iter().chain([polygon.exterior()]));
            let is_finite = rings.chain(&lines).flatten().all(|p| p.x.is_finite() && p.y.is_finite());
            ensure!(is_finite, "{name}: a coordinate of feature {index} is not a finite number");
            geometries.extend(polygons.into_iter().map(Geometry::from).chain(lines.into_iter().map(Geometry::from)));
        }
        Ok(geometries)
    }

    /// A DEM, for points in this dataset's system. Its [notes](Dem::notes) are added to the dataset's, but its
    /// [warnings](crate::Ground::warnings) are known only after its use.
    #[cfg(feature = "masks")]
    pub fn read_dem(&mut self, path: &Path, unit: Option<HeightUnit>) -> Result<Dem> {
        let dem = Dem::beside(path, &self.system, self.crs().is_some(), unit)?;
        self.notes.extend(dem.notes());
        Ok(dem)
    }
}

fn one_curve() -> Request {
    Request { one_curve: true, ..Request::default() }
}

/// Reads a file that goes with the input, in the input's system.
fn scan_beside(path: &Path, request: Request, system: &CommonSystem, notes: &mut Vec<Note>) -> Result<Scan> {
    let (crs, planar) = (system.crs.clone(), system.crs.is_none());
    let source = Source::open(path, Request { crs, planar, ..request });
    let mut scan = source.and_then(|source| Scan::new(source, &Selection::default())).map_err(for_other_file)?;
    scan.notes.iter_mut().for_each(|note| note.hint = None);
    systems::bring(&mut scan, system)?;
    notes.append(&mut scan.notes);
    Ok(scan)
}

/// The selection is about the input, so a hint that names it does not help with another file.
fn for_other_file(error: Error) -> Error {
    let names = |setting| error.advice().is_some_and(|hint| hint.0.contains(&Piece::Setting(setting)));
    if names(Setting::Columns) {
        error.with_hint("give it a header, such as x,y or lon,lat")
    } else if [Setting::Layer, Setting::Where, Setting::PairBy, Setting::Threshold].into_iter().any(names) {
        error.with_hint("save what is needed in a file of its own")
    } else {
        error
    }
}
