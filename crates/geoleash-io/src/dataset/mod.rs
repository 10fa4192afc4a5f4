//! From files to shapes.
//!
//! A first pass over a file learns what is in it: its system, its attributes, and whether it holds one shape or many.
//! It also finds a damaged file before anything is written. A small file stays in memory, and a large one is read again.

mod pairing;
mod survey;
mod systems;

use std::path::{Path, PathBuf};

use geo_types::{Coord, Polygon};
use geoleash_crs::Crs;
use geoleash_message::words::count;
use geoleash_message::{Error, Result, bail};
use geoleash_survey::Shape;

use crate::read::{Request, Source, files_of};
use crate::value::{Field, Properties};
use survey::{Inventory, Survey};
use systems::Systems;

/// What to take from the input, and what its coordinates are.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The layer of a GeoPackage, a zip archive or a KML file. With two, the first holds `a` and the second `b`.
    pub layers: Vec<String>,
    /// Attributes, each with the value that a feature must have. Values given for the same attribute are alternatives.
    pub filters: Vec<(String, String)>,
    /// The attribute whose value pairs the lines.
    pub pair_by: Option<String>,
    /// What a table's columns are, as in `lat,lon` or `x=E,y=N`.
    pub columns: Option<String>,
    /// The system of the inputs that declare none. If all declare one, it replaces theirs.
    pub crs: Option<Crs>,
    /// Take the coordinates as they stand.
    pub planar: bool,
}

/// One shape of a [`Dataset`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Item {
    /// The index of its feature in the file, or of the first of them.
    pub feature: usize,
    /// Its index within the feature.
    pub part: usize,
    /// The feature's identifier.
    pub id: Option<String>,
    /// The feature's attributes, or those on which its features agree.
    pub properties: Properties,
    /// The shape, or why there is none.
    pub shape: Result<Shape>,
}

/// The shapes in one or two inputs.
#[derive(Debug)]
pub struct Dataset {
    selection: Selection,
    systems: Systems,
    warnings: Vec<String>,
    inventory: Inventory,
    is_many: bool,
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
            return Err(Error::wrong_call("--layer can be given twice at most: once for each curve"));
        }
        if first == Path::new("-") && second == Some(first) {
            return Err(Error::wrong_call("standard input can be read only once"));
        }
        let open = |(i, path): (usize, &Path)| {
            let layer = selection.layers.get(i).or(selection.layers.first()).cloned();
            Source::open(path, Request { layer, one_curve: second.is_some(), ..selection.request() })
        };
        let sources = [first].into_iter().chain(second).enumerate().map(open).collect::<Result<Vec<_>>>()?;
        if !selection.layers.is_empty() && !sources.iter().any(|source| source.has_layers) {
            return Err(Error::wrong_call(format_args!("{} has no layers to choose from", sources[0].name)));
        }
        let mut surveys =
            sources.into_iter().map(|source| Survey::new(source, &selection)).collect::<Result<Vec<_>>>()?;
        let mut warnings = Vec::new();
        let systems = Systems::unite(&mut surveys, &selection, &mut warnings)?;
        surveys.iter_mut().for_each(|survey| warnings.append(&mut survey.warnings));

        let (body, inventory) = match (&selection.pair_by, second) {
            (None, None) => surveys.swap_remove(0).into_shapes(&mut warnings)?,
            (key, _) => {
                let items = pairing::pair(surveys, key.as_deref())?;
                let inventory = Inventory::of(&items);
                (Body::Held(items), inventory)
            }
        };
        let is_many = inventory.items > 1 || selection.pair_by.is_some();
        Ok(Self { selection, systems, warnings, inventory, is_many, body })
    }

    /// The files that make up an input: the path itself, and the other parts of a shapefile.
    pub fn files_of(path: &Path) -> Vec<PathBuf> {
        files_of(path)
    }

    /// The system in which to measure, for [`Options::crs`](crate::Options::crs). None with [`Selection::planar`].
    pub fn crs(&self) -> Option<&Crs> {
        self.output_crs().filter(|_| !self.selection.planar)
    }

    /// The system of the coordinates, to be named in the output.
    pub fn output_crs(&self) -> Option<&Crs> {
        self.systems.crs.as_ref()
    }

    /// What was guessed or ignored while reading: one sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same as [`Self::warnings`], for a program to word.
    pub fn notes(&self) -> Vec<geoleash_message::Note> {
        self.warnings.iter().map(geoleash_message::Note::warning).collect()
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
        match self.body {
            Body::Held(items) => items.into_iter().try_for_each(each),
            Body::Streamed(source) => {
                let mut split =
                    |index, feature| survey::split(index, feature).items.into_iter().try_for_each(&mut each);
                survey::read_selected(&source, &self.selection, &mut split).map(drop)
            }
        }
    }

    /// The one polygon in another file, in this dataset's system. Warnings are added to the dataset's.
    pub fn read_polygon(&mut self, path: &Path) -> Result<Polygon> {
        let survey = self.survey_beside(path, false)?;
        let name = survey.source.name.clone();
        let items = pairing::shapes_of(survey)?;
        match <[Shape; 1]>::try_from(items) {
            Ok([Shape::Polygon(polygon)]) => Ok(polygon),
            Ok(_) => bail!("{name}: there are two curves where a polygon is needed"),
            Err(shapes) => bail!("{name}: there are {} where one polygon is needed", count(shapes.len(), "shape")),
        }
    }

    /// The points in another file, in this dataset's system. Warnings are added to the dataset's.
    pub fn read_points(&mut self, path: &Path) -> Result<Vec<Coord>> {
        let survey = self.survey_beside(path, true)?;
        let (name, mut points) = (&survey.source.name, Vec::new());
        for (index, feature) in survey.features {
            points.extend(
                feature.geometry.map_err(|error| error.context(format_args!("{name}: feature {index}")))?.points,
            );
        }
        if let Some(index) = points.iter().position(|p| !p.x.is_finite() || !p.y.is_finite()) {
            bail!("{name}: a coordinate of point {index} is not a finite number");
        }
        if points.is_empty() { bail!("{name}: there is no point") } else { Ok(points) }
    }

    fn survey_beside(&mut self, path: &Path, points: bool) -> Result<Survey> {
        let geographic = self.output_crs().map_or(Some(false), |crs| Some(crs.is_geographic()));
        let source = Source::open(path, Request { points, one_curve: true, geographic, ..Request::default() })?;
        let mut survey = Survey::new(source, &Selection::default())?;
        self.systems.bring(&mut survey)?;
        self.warnings.append(&mut survey.warnings);
        Ok(survey)
    }
}

impl Selection {
    fn request(&self) -> Request {
        Request {
            columns: self.columns.clone(),
            keys: self.filters.iter().map(|(key, _)| key).chain(&self.pair_by).cloned().collect(),
            geographic: if self.planar { Some(false) } else { self.crs.as_ref().map(Crs::is_geographic) },
            ..Request::default()
        }
    }
}
