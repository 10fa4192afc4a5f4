//! ESRI shapefiles: the .shp, its index, a table, and the system and the encoding.
//!
//! The `shapefile` crate writes its table through `dbase`, which would round whole numbers to `f64` and small numbers
//! to a fixed count of decimals.

use std::fs::File;
use std::io::{self, Write};

use geo_types::Coord;
use geoleash_message::{Error, Note, Result, ensure};
use geoleash_plane::bounds;
use geoleash_types::GeometryKind;

use super::dbf::Dbf;
use super::figure::Figure;
use super::layer::{Encoder, Ending, Layer};
use super::spool::Spool;
use crate::limits::SHAPEFILE_BYTES;
use crate::value::Value;

const HEADER_BYTES: usize = 100;
/// Indexes and definitions that other programs put beside a shapefile, and that would not fit a new one.
const STALE: [&str; 4] = ["qix", "sbn", "sbx", "qpj"];
/// What heights add to the code of a type.
const WITH_Z: u32 = 10;
/// A point with a height must have a measure too. One under -1e38 is none.
const NO_MEASURE: f64 = -1e39;

pub(super) struct Shapefile {
    shape_type: u32,
    prj: Option<String>,
    has_crs: bool,
    shapes: Spool,
    index: Spool,
    table: Dbf,
    extent: Option<(Coord, Coord)>,
    /// The least and the greatest height.
    relief: Option<[f64; 2]>,
    count: usize,
}

impl Shapefile {
    pub fn new(layer: Layer) -> Result<Self> {
        let shape_type = match layer.geometry {
            GeometryKind::Point => 1,
            GeometryKind::Line => 3,
            _ => 5,
        } + if layer.has_heights { WITH_Z } else { 0 };
        let (prj, has_crs) = (layer.crs.as_ref().and_then(|crs| crs.to_prj()), layer.crs.is_some());
        let (shapes, index, table) = (Spool::new()?, Spool::new()?, Dbf::new(layer.fields)?);
        Ok(Self { shape_type, prj, has_crs, shapes, index, table, extent: None, relief: None, count: 0 })
    }

    fn record(&mut self, mut figure: Figure<'_>) -> Vec<u8> {
        if figure.paths.is_empty() || (self.shape_type > WITH_Z && figure.heights().is_empty()) {
            return vec![0; 4];
        }
        let (low, high) = bounds(figure.points());
        self.extent = Some(bounds(self.extent.into_iter().flat_map(<[Coord; 2]>::from).chain([low, high])));
        let mut record = self.shape_type.to_le_bytes().to_vec();
        if figure.kind != GeometryKind::Point {
            record.extend([low, high].into_iter().flat_map(bytes_of));
            let starts =
                figure.paths.iter().scan(0, |end, path| Some(std::mem::replace(end, *end + path.points.len())));
            let counts = [figure.paths.len(), figure.points().count()].into_iter().chain(starts);
            record.extend(counts.flat_map(|count| (count as u32).to_le_bytes()));
        }
        if matches!(figure.kind, GeometryKind::Polygon | GeometryKind::MultiPolygon) {
            // Here outer rings run clockwise.
            figure.paths.iter_mut().for_each(|ring| ring.points.to_mut().reverse());
        }
        record.extend(figure.points().flat_map(bytes_of));
        if let Some(own) = range(figure.heights().iter().copied()) {
            self.relief = range(self.relief.into_iter().flatten().chain(own));
            let numbers = match figure.kind {
                GeometryKind::Point => [figure.heights(), &[NO_MEASURE]],
                _ => [&own, figure.heights()],
            };
            record.extend(numbers.into_iter().flatten().flat_map(|number| number.to_le_bytes()));
        }
        record
    }

    /// The header of the .shp or of the .shx, before so many bytes.
    fn header(&self, bytes: usize) -> Vec<u8> {
        let mut header = [&9994_u32.to_be_bytes()[..], &[0; 20], &words(HEADER_BYTES + bytes)].concat();
        header.extend([1000, self.shape_type].into_iter().flat_map(u32::to_le_bytes));
        header.extend(self.extent.into_iter().flat_map(<[Coord; 2]>::from).flat_map(bytes_of));
        header.extend(self.relief.into_iter().flatten().flat_map(f64::to_le_bytes));
        header.resize(HEADER_BYTES, 0);
        header
    }
}

fn range(heights: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    heights.map(|z| [z, z]).reduce(|[low, high], [z, _]| [low.min(z), high.max(z)])
}

fn bytes_of(p: Coord) -> impl Iterator<Item = u8> {
    [p.x, p.y].into_iter().flat_map(f64::to_le_bytes)
}

/// So many bytes as a big-endian count of 16-bit words.
fn words(bytes: usize) -> [u8; 4] {
    (bytes as u32 / 2).to_be_bytes()
}

impl Encoder for Shapefile {
    fn row(&mut self, figure: Figure<'_>, values: &[Value], _: &mut dyn Write) -> Result<()> {
        let (record, offset) = (self.record(figure), HEADER_BYTES + self.shapes.len());
        ensure!(offset + record.len() < SHAPEFILE_BYTES, "a shapefile holds 2 GiB at most");
        self.count += 1;
        self.index.push(&[words(offset), words(record.len())].concat())?;
        self.shapes.push(&[&(self.count as u32).to_be_bytes()[..], &words(record.len()), &record].concat())?;
        self.table.row(values)
    }

    fn finish(self: Box<Self>, out: &mut dyn Write) -> Result<Ending> {
        let (head, index_head) = (self.header(self.shapes.len()), self.header(self.index.len()));
        let file = |content: &mut dyn io::Read| -> Result<File> {
            let mut file = tempfile::tempfile().map_err(Error::output)?;
            io::copy(content, &mut file).map(|_| file).map_err(Error::output)
        };
        io::copy(&mut io::Read::chain(&head[..], self.shapes.read()?), out).map_err(Error::output)?;
        let (table, mut notes) = self.table.finish()?;
        if self.has_crs && self.prj.is_none() {
            notes.push(Note::warning("the coordinate system cannot be written as a .prj, so the shapefile names none"));
        }
        let mut sidecars = vec![
            ("shx", Some(file(&mut io::Read::chain(&index_head[..], self.index.read()?))?)),
            ("dbf", Some(table)),
            ("cpg", Some(file(&mut &b"UTF-8"[..])?)),
            ("prj", self.prj.map(|prj| file(&mut prj.as_bytes())).transpose()?),
        ];
        sidecars.extend(STALE.map(|extension| (extension, None)));
        Ok(Ending { sidecars, notes })
    }
}
