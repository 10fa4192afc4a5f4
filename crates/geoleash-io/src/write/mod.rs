//! Writers for geometries with attributes.

mod dbf;
mod destination;
mod figure;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
#[cfg(feature = "geopackage")]
mod geopackage;
mod json;
mod layer;
mod replace;
mod shapefile;
mod spool;
mod text;

use std::collections::HashSet;
use std::io::Write;

use geo_types::{Geometry, LineString};
use geoleash_message::{Error, Note, Result, ensure};
use geoleash_survey::GeometryKind;

use crate::limits::{COLUMNS, FIELDS};
use crate::value::Value;
pub use destination::Destination;
use figure::Figure;
pub use json::JsonObject;
use layer::Encoder;
pub use layer::{Format, Layer};

/// Writes features, one at a time.
pub struct Writer<W> {
    out: W,
    encoder: Box<dyn Encoder>,
    format: Format,
    kind: GeometryKind,
    columns: usize,
}

impl<W: Write> Writer<W> {
    /// Starts a file. Nothing is written before the first row, or [`Self::finish`].
    pub fn new(format: Format, mut layer: Layer, out: W) -> Result<Self> {
        let columns = layer.fields.len();
        ensure!(columns <= COLUMNS, "the input has more than {FIELDS} different attributes, which is the limit");
        let mut taken: HashSet<String> = format.own_columns().iter().map(|&name| name.into()).collect();
        for field in &mut layer.fields {
            field.name.retain(|c| c != '\0');
            while field.name.is_empty() || !taken.insert(field.name.to_lowercase()) {
                field.name.insert_str(0, "source_");
            }
        }
        let kind = layer.geometry;
        let encoder: Box<dyn Encoder> = match format {
            #[cfg(feature = "geopackage")]
            Format::GeoPackage => Box::new(geopackage::GeoPackage::new(layer)?),
            #[cfg(feature = "flatgeobuf")]
            Format::FlatGeobuf => Box::new(flatgeobuf::FlatGeobuf::new(layer)?),
            Format::Shapefile => Box::new(shapefile::Shapefile::new(layer)?),
            _ if format.is_binary() => {
                return Err(Error::wrong_call(format_args!("the feature for {format:?} is off")));
            }
            _ => Box::new(text::Text::new(format, layer)?),
        };
        Ok(Self { out, encoder, format, kind, columns })
    }

    /// Writes a line, with one value for each of the layer's fields.
    pub fn row(&mut self, line: &LineString, values: &[Value]) -> Result<()> {
        self.write(Figure::of_line(line, self.kind)?, values)
    }

    /// Writes a geometry of the layer's type, with one value for each of its fields. Rings may run either way.
    pub fn feature(&mut self, geometry: &Geometry, values: &[Value]) -> Result<()> {
        self.write(Figure::new(geometry, self.kind)?, values)
    }

    fn write(&mut self, figure: Figure<'_>, values: &[Value]) -> Result<()> {
        if values.len() != self.columns {
            return Err(Error::wrong_call(format_args!(
                "a row has {} values for {} fields",
                values.len(),
                self.columns
            )));
        }
        self.encoder.row(figure, values, &mut self.out)
    }

    /// Ends the file, and gives the stream back.
    pub fn finish(mut self) -> Result<W> {
        if self.format == Format::Shapefile {
            return Err(needs_a_name());
        }
        self.encoder.finish(&mut self.out)?;
        Ok(self.out)
    }
}

impl Writer<Destination> {
    /// Ends the output, and puts all of its files in their places or none. The notes say what the format could not hold.
    pub fn commit(mut self) -> Result<Vec<Note>> {
        if self.format == Format::Shapefile && !self.out.is_file() {
            return Err(needs_a_name());
        }
        let ending = self.encoder.finish(&mut self.out)?;
        self.out.commit_with(ending.sidecars).map(|()| ending.notes)
    }
}

fn needs_a_name() -> Error {
    Error::wrong_call("a shapefile is several files, so it needs a name and cannot go to a stream")
}
