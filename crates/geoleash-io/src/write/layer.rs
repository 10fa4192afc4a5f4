//! What a writer is told before the first feature, and what each format must do.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use geoleash_crs::Crs;
use geoleash_message::{Error, Note, Result};
use geoleash_types::{GeometryKind, attributes};

use super::figure::Figure;
use crate::value::{Field, Value};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One FeatureCollection, with a `crs` member unless it is in WGS 84.
    GeoJson,
    /// A header and a row for each feature, with the geometry in a last column `WKT`.
    Csv,
    /// One geometry a line, without attributes.
    Wkt,
    /// WKT with `SRID=...;` before each geometry.
    Ewkt,
    /// A GeoPackage with one layer.
    GeoPackage,
    /// FlatGeobuf without an index, which would change the order.
    FlatGeobuf,
    /// KML, always in WGS 84.
    Kml,
    /// An ESRI shapefile. It is several files, so it cannot go to a stream.
    Shapefile,
}

impl Format {
    /// The format with this name or extension, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Some(match name.to_ascii_lowercase().as_str() {
            "geojson" | "json" => Self::GeoJson,
            "csv" => Self::Csv,
            "wkt" => Self::Wkt,
            "ewkt" => Self::Ewkt,
            "gpkg" | "geopackage" => Self::GeoPackage,
            "fgb" | "flatgeobuf" => Self::FlatGeobuf,
            "kml" => Self::Kml,
            "shp" | "shapefile" => Self::Shapefile,
            _ => return None,
        })
    }

    /// The format that a file's extension names.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::from_name(path.extension()?.to_str()?)
    }

    /// Whether the format is not text.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::GeoPackage | Self::FlatGeobuf | Self::Shapefile)
    }

    /// Whether a height may be NaN. A shapefile forbids it, and GDAL reads a missing height in text as 0.
    pub(super) fn has_unknown_heights(self) -> bool {
        matches!(self, Self::GeoPackage | Self::FlatGeobuf)
    }

    /// The names that the format itself gives to columns.
    fn own_columns(self) -> &'static [&'static str] {
        match self {
            Self::Csv => &["wkt"],
            Self::GeoPackage => &["fid", "geom"],
            _ => &[],
        }
    }
}

/// What a [`Writer`](crate::Writer) is going to be given.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layer {
    /// The layer's name, where the format has one.
    pub name: String,
    /// The columns. One whose name is taken, in any letter case, by an earlier one or by the format gets the prefix
    /// `source_`.
    pub fields: Vec<Field>,
    /// The system of the coordinates.
    pub crs: Option<Crs>,
    /// False makes a plain table of a CSV, a GeoJSON file or a GeoPackage.
    pub has_geometry: bool,
    /// The type of every feature.
    pub geometry: GeometryKind,
    /// Whether its points or lines have a third coordinate.
    pub has_heights: bool,
}

impl Layer {
    /// A layer of lines.
    pub fn new(name: impl Into<String>, fields: Vec<Field>, crs: Option<Crs>) -> Self {
        Self { name: name.into(), fields, crs, has_geometry: true, geometry: GeometryKind::Line, has_heights: false }
    }

    /// Makes the names differ. One that is free stays as it is, even if it starts with the prefix.
    pub(super) fn make_names_unique(&mut self, format: Format) {
        self.fields.iter_mut().for_each(|field| field.name.retain(|c| c != '\0'));
        attributes::make_names_unique(&mut self.fields, format.own_columns());
    }
}

pub(super) trait Encoder {
    fn row(&mut self, figure: Figure<'_>, values: &[Value], out: &mut dyn Write) -> Result<()>;
    fn finish(self: Box<Self>, out: &mut dyn Write) -> Result<Ending>;
}

/// What is left to do once the main file is written.
#[derive(Default)]
pub(super) struct Ending {
    /// The files beside it, by extension. One without content must not be there.
    pub sidecars: Vec<(&'static str, Option<File>)>,
    pub notes: Vec<Note>,
}

pub(super) fn cannot_write(error: impl std::fmt::Display) -> Error {
    Error::output(std::io::Error::other(error.to_string()))
}
