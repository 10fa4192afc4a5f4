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
mod sdf;
mod shapefile;
mod signals;
mod spool;
mod text;

use geo_types::Geometry;
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, ensure, hint};
use geoleash_types::GeometryKind;

use crate::limits::{COLUMNS, FIELDS};
use crate::value::Value;
pub use destination::Destination;
use figure::Figure;
use layer::Encoder;
pub use layer::{Format, Layer};
pub use sdf::SdfWriter;
pub use signals::hold_interrupts;

/// Writes features, one at a time.
pub struct Writer {
    out: Destination,
    encoder: Box<dyn Encoder>,
    format: Format,
    kind: GeometryKind,
    has_heights: bool,
    columns: usize,
    /// The features with an unknown height that the format could not hold.
    gapped: usize,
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
        let (kind, has_heights) = (layer.geometry, layer.has_heights && layer.has_geometry);
        if has_heights && !matches!(kind, GeometryKind::Point | GeometryKind::Line) {
            return Err(Error::wrong_call("only points and lines can have heights"));
        }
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
        Ok(Self { out, encoder, format, kind, has_heights, columns, gapped: 0 })
    }

    /// Writes a geometry of the layer's type, with one value for each of its fields. Rings may run either way.
    pub fn row(&mut self, geometry: &(impl Clone + Into<Geometry>), values: &[Value]) -> Result<()> {
        self.row_with_heights(&geometry.clone().into(), &[], values)
    }

    /// The same with a height for each vertex, if the layer [has heights](Layer::has_heights). NaN is an unknown one.
    ///
    /// GeoPackage and FlatGeobuf keep the NaN. The other formats leave such a vertex out of a line. A point, or a line
    /// with under two heights, is then written without z, and in a shapefile without a geometry.
    pub fn row_with_heights(&mut self, geometry: &Geometry, heights: &[f64], values: &[Value]) -> Result<()> {
        if values.len() != self.columns {
            return Err(Error::wrong_call(format_args!(
                "a row has {} values for {} fields",
                values.len(),
                self.columns
            )));
        }
        let mut figure = Figure::new(geometry, self.kind)?;
        if self.has_heights {
            figure.raise(heights)?;
            self.gapped += usize::from(!self.format.has_unknown_heights() && figure.keep_known_heights());
        }
        self.encoder.row(figure, values, &mut self.out)
    }

    /// Ends the output, and puts all of its files in their places or none. The notes say what the format could not hold.
    pub fn commit(mut self) -> Result<Vec<Note>> {
        let gaps = self.note_gaps();
        let mut ending = self.encoder.finish(&mut self.out)?;
        ending.notes.extend(gaps);
        self.out.commit_with(ending.sidecars).map(|()| ending.notes)
    }

    fn note_gaps(&self) -> Option<Note> {
        let loss = match (self.kind, self.format) {
            _ if self.gapped == 0 => return None,
            (GeometryKind::Point, Format::Shapefile) => format!("the place of {}", count(self.gapped, "point")),
            // It only lacks its z.
            (GeometryKind::Point, _) => return None,
            _ => format!("such vertices of {}", count(self.gapped, "line")),
        };
        let note = Note::warning(format_args!("this format cannot hold an unknown height, so it leaves out {loss}"));
        Some(note.advise(hint!["a GeoPackage or FlatGeobuf keeps every vertex"]))
    }
}
