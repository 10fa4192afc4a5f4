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
mod signals;
mod spool;
mod text;

use geo_types::Geometry;
use geoleash_message::{Error, Note, Result, ensure};
use geoleash_types::GeometryKind;

use crate::limits::{COLUMNS, FIELDS};
use crate::value::Value;
pub use destination::Destination;
use figure::Figure;
use layer::Encoder;
pub use layer::{Format, Layer};
pub use signals::hold_interrupts;

/// Writes features, one at a time.
pub struct Writer {
    out: Destination,
    encoder: Box<dyn Encoder>,
    kind: GeometryKind,
    columns: usize,
}

impl Writer {
    /// Starts a file. Nothing is written before the first row, or [`Self::commit`].
    pub fn new(format: Format, mut layer: Layer, out: Destination) -> Result<Self> {
        if format == Format::Shapefile && !out.is_file() {
            return Err(Error::wrong_call(
                "a shapefile is several files, so it needs a name and cannot go to a stream",
            ));
        }
        let columns = layer.fields.len();
        ensure!(columns <= COLUMNS, "the input has more than {FIELDS} different attributes, which is the limit");
        if format == Format::Shapefile {
            dbf::use_short_names(&mut layer.fields);
        }
        layer.make_names_unique(format);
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
        Ok(Self { out, encoder, kind, columns })
    }

    /// Writes a geometry of the layer's type, with one value for each of its fields. Rings may run either way.
    pub fn row(&mut self, geometry: &(impl Clone + Into<Geometry>), values: &[Value]) -> Result<()> {
        if values.len() != self.columns {
            return Err(Error::wrong_call(format_args!(
                "a row has {} values for {} fields",
                values.len(),
                self.columns
            )));
        }
        self.encoder.row(Figure::new(&geometry.clone().into(), self.kind)?, values, &mut self.out)
    }

    /// Ends the output, and puts all of its files in their places or none. The notes say what the format could not hold.
    pub fn commit(mut self) -> Result<Vec<Note>> {
        let ending = self.encoder.finish(&mut self.out)?;
        self.out.commit_with(ending.sidecars).map(|()| ending.notes)
    }
}
