//! What every reader is asked, and what it answers.

use geo_types::{Coord, LineString, Polygon};
use geoleash_crs::Crs;
pub(crate) use geoleash_crs::Declared;
use geoleash_mask::Footprint;
use geoleash_message::words::{listed, quoted};
use geoleash_message::{Error, Note, Result, Setting, bail, hint};
use geoleash_types::Shape;

use super::rings::{are_in_order, close_if_rounded, nested, run_as_holes};
use crate::value::Properties;

/// One record of a file.
#[derive(Debug)]
pub(crate) struct Feature {
    pub id: Option<String>,
    pub properties: Properties,
    /// An error here spoils only this feature.
    pub geometry: Result<Parts>,
}

impl Feature {
    pub fn bare(geometry: Parts) -> Self {
        Self { id: None, properties: Vec::new(), geometry: Ok(geometry) }
    }
}

/// A geometry, taken apart.
#[derive(Debug, Default)]
pub(crate) struct Parts {
    pub points: Vec<Coord>,
    pub lines: Vec<LineString>,
    /// Polygons, and whatever else the format says is one shape.
    pub shapes: Vec<Shape>,
}

impl Parts {
    pub fn of(mut shape: Shape) -> Self {
        match &mut shape {
            Shape::Curves(a, b) => [a, b].into_iter().for_each(|line| close_if_rounded(&mut line.0)),
            Shape::Track(center, _) => close_if_rounded(&mut center.0),
            _ => {}
        }
        Self { shapes: vec![shape], ..Self::default() }
    }

    pub fn add_line(&mut self, mut line: Vec<Coord>) {
        close_if_rounded(&mut line);
        self.lines.extend((!line.is_empty()).then_some(LineString(line)));
    }

    /// Adds what the format calls a polygon: an outer ring and its holes, unless their places say otherwise.
    pub fn add_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Coord>>) {
        let rings: Vec<_> = rings.into_iter().filter(|ring| !ring.is_empty()).collect();
        if are_in_order(&rings) {
            return self.add_in_order(rings);
        }
        nested(rings, |i| i > 0).into_iter().for_each(|rings| self.add_in_order(rings));
    }

    /// Adds the polygons of a shapefile, whose rings come in any order.
    pub fn add_rings(&mut self, mut rings: Vec<Vec<Coord>>) {
        rings.retain(|ring| !ring.is_empty());
        let holes = if rings.len() > 1 { run_as_holes(&rings) } else { Vec::new() };
        nested(rings, |i| holes[i]).into_iter().for_each(|rings| self.add_in_order(rings));
    }

    fn add_in_order(&mut self, mut rings: Vec<Vec<Coord>>) {
        rings.iter_mut().for_each(|ring| close_if_rounded(ring));
        let mut rings = rings.into_iter().map(LineString);
        if let Some(outer) = rings.next() {
            self.shapes.push(Shape::Polygon(Polygon::new(outer, rings.collect())));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.lines.is_empty() && self.shapes.is_empty()
    }

    pub fn coords(&self) -> impl Iterator<Item = Coord> {
        let in_shapes = self.shapes.iter().flat_map(Shape::lines).map(|(_, line)| line);
        self.lines.iter().chain(in_shapes).flat_map(|line| &line.0).chain(&self.points).copied()
    }
}

/// What a reader learns about the file as a whole.
#[derive(Debug, Default)]
pub(crate) struct Meta {
    pub declared: Declared,
    pub notes: Vec<Note>,
    /// Whether the lines were rows of coordinates.
    pub is_table: bool,
    /// The closed edge of an image.
    pub image: Option<LineString>,
    pub footprint: Option<Footprint>,
}

impl Meta {
    /// Of a file in this system. One that cannot be understood is a warning, so that the user can name another.
    pub fn declaring(crs: Result<Option<Crs>>) -> Self {
        match crs {
            Ok(crs) => Self { declared: crs.map_or(Declared::Unknown, Declared::Known), ..Self::default() },
            Err(error) => Self { notes: vec![Note::warning(error.cause())], ..Self::default() },
        }
    }
}

/// What the user asks of a reader.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub layer: Option<String>,
    pub columns: Option<String>,
    /// The attributes by which features will be chosen or grouped.
    pub keys: Vec<String>,
    /// What the user has said of the coordinates.
    pub crs: Option<Crs>,
    pub planar: bool,
    /// What is water in an image.
    pub threshold: Option<f64>,
    pub water: Vec<f64>,
    pub labels: bool,
    pub band: Option<usize>,
    pub min_area: Option<f64>,
    /// Whether points are wanted, and not lines and polygons.
    pub points: bool,
    /// Whether the file is one of two, and so holds one curve.
    pub one_curve: bool,
    /// Whether all features are needed at once, however many shapes they are.
    pub is_held: bool,
    /// Whether the file holds surveys, which may be points too.
    pub surveys: bool,
    /// The attribute with their dates. A layer without it is not the one that is meant.
    pub date: Option<String>,
}

impl Request {
    /// Whether the user has said that the coordinates are longitude and latitude, or that they are not.
    pub fn geographic(&self) -> Option<bool> {
        if self.planar { Some(false) } else { self.crs.as_ref().map(Crs::is_geographic) }
    }
}

pub(crate) type Sink<'a> = &'a mut dyn FnMut(Feature) -> Result<()>;

/// The index of the layer that is asked for, or else of the only one that suits. Each has a name and whether it suits.
pub(super) fn choose_layer(layers: &[(&str, bool)], wanted: Option<&str>) -> Result<usize> {
    let names = || listed(layers.iter().map(|layer| layer.0));
    if let Some(wanted) = wanted {
        let exact = layers.iter().position(|layer| layer.0 == wanted);
        let found = exact.or_else(|| layers.iter().position(|layer| layer.0.eq_ignore_ascii_case(wanted)));
        return found
            .ok_or_else(|| Error::input(format_args!("there is no layer {}, only {}", quoted(wanted), names())));
    }
    let mut suitable = (0..layers.len()).filter(|&i| layers[i].1 || layers.len() == 1);
    match (suitable.next(), suitable.next()) {
        (Some(only), None) => Ok(only),
        _ if layers.is_empty() => bail!("there is no layer of features"),
        _ => Err(Error::input(format_args!("there are several layers: {}", names())).advise(hint![
            "choose one with ",
            Setting::Layer,
            ", or give it twice for a curve from each"
        ])),
    }
}

pub(super) fn curved() -> Error {
    Error::input("curved geometry types are not supported")
        .with_hint("convert them with ogr2ogr -nlt CONVERT_TO_LINEAR")
}

/// The system of a file that may give both a definition and a code. The definition counts, if it can be read.
pub(super) fn defined(wkt: Option<&str>, code: Option<String>) -> Result<Option<Crs>> {
    let named = || code.as_ref().map(|code| code.parse()).transpose();
    match wkt.filter(|text| text.contains('[')) {
        Some(wkt) => Crs::from_wkt(wkt).or_else(|error| named().ok().flatten().map(Some).ok_or(error)),
        None => named(),
    }
}
