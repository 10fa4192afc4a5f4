//! Writers for lines with attributes.

mod destination;
mod flatgeobuf;
mod geopackage;
mod json;
mod text;

use std::collections::HashSet;
use std::io::Write;
use std::path::Path;

use geo_types::LineString;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result, ensure};

use crate::limits::FIELDS;
use crate::value::{Field, Value};
pub use destination::Destination;
pub(crate) use geopackage::sql_name;
pub use json::JsonObject;
pub(crate) use json::{push_json_string, push_json_value};

/// A format that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// One FeatureCollection, with a `crs` member unless it is in WGS 84.
    GeoJson,
    /// A header and a row for each line, with the geometry in a last column `WKT`.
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
            _ => return None,
        })
    }

    /// The format that a file's extension names.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::from_name(path.extension()?.to_str()?)
    }

    /// Whether the format is not text.
    pub fn is_binary(self) -> bool {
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

/// What a [`Writer`] is going to be given.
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
    /// False leaves the column `WKT` out of a CSV.
    pub has_geometry: bool,
}

impl Layer {
    /// A layer of lines.
    pub fn new(name: impl Into<String>, fields: Vec<Field>, crs: Option<Crs>) -> Self {
        Self { name: name.into(), fields, crs, has_geometry: true }
    }
}

trait Encoder {
    fn row(&mut self, line: &LineString, values: &[Value], out: &mut dyn Write) -> Result<()>;
    fn finish(self: Box<Self>, out: &mut dyn Write) -> Result<()>;
}

/// Writes lines with attributes, one at a time.
pub struct Writer<W> {
    out: W,
    encoder: Box<dyn Encoder>,
    columns: usize,
}

impl<W: Write> Writer<W> {
    /// Starts a file. Nothing is written before the first row, or [`Self::finish`].
    pub fn new(format: Format, mut layer: Layer, out: W) -> Result<Self> {
        let columns = layer.fields.len();
        ensure!(columns <= FIELDS, "the input has about {FIELDS} different attributes or more, which is the limit");
        let mut taken: HashSet<String> = format.own_columns().iter().map(|&name| name.into()).collect();
        for field in &mut layer.fields {
            field.name.retain(|c| c != '\0');
            while field.name.is_empty() || !taken.insert(field.name.to_lowercase()) {
                field.name.insert_str(0, "source_");
            }
        }
        let encoder: Box<dyn Encoder> = match format {
            Format::GeoPackage => Box::new(geopackage::GeoPackage::new(layer)?),
            Format::FlatGeobuf => Box::new(flatgeobuf::FlatGeobuf::new(layer)?),
            _ => Box::new(text::Text::new(format, layer)?),
        };
        Ok(Self { out, encoder, columns })
    }

    /// Writes a line, with one value for each of the layer's fields.
    pub fn row(&mut self, line: &LineString, values: &[Value]) -> Result<()> {
        if values.len() != self.columns {
            return Err(Error::wrong_call(format_args!(
                "a row has {} values for {} fields",
                values.len(),
                self.columns
            )));
        }
        self.encoder.row(line, values, &mut self.out)
    }

    /// Ends the file, and gives the stream back.
    pub fn finish(mut self) -> Result<W> {
        self.encoder.finish(&mut self.out)?;
        Ok(self.out)
    }
}

fn cannot_write(error: impl std::fmt::Display) -> Error {
    Error::output(std::io::Error::other(error.to_string()))
}
