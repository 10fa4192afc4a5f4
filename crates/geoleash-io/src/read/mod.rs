//! Readers. Each hands a file's features to a sink one at a time, and can do so again.

mod archive;
mod binary;
mod blob;
mod dbf;
mod flatgeobuf;
mod geojson;
mod geopackage;
mod json;
mod kml;
mod osm;
mod scan;
mod shapefile;
mod table;
mod wkb;
mod wkt;
mod xml;

use std::io::Read;
use std::path::Path;

use geo_types::{Coord, LineString, Polygon};
use geoleash_crs::Crs;
use geoleash_message::words::{listed, quoted};
use geoleash_message::{Error, Result, bail, ensure};
use geoleash_survey::Shape;

use crate::value::Properties;
use blob::Blob;

/// One record of a file.
#[derive(Debug)]
pub(crate) struct Feature {
    pub id: Option<String>,
    pub properties: Properties,
    /// An error here spoils only this feature.
    pub geometry: Result<Parts>,
}

impl Feature {
    fn bare(geometry: Parts) -> Self {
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
    fn of(shape: Shape) -> Self {
        Self { shapes: vec![shape], ..Self::default() }
    }

    fn add_line(&mut self, line: Vec<Coord>) {
        self.lines.extend((!line.is_empty()).then_some(LineString(line)));
    }

    /// Adds the polygon with this outer ring and these holes.
    fn add_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Coord>>) {
        let mut rings = rings.into_iter().map(LineString);
        if let Some(outer) = rings.next().filter(|ring| !ring.0.is_empty()) {
            self.shapes.push(Shape::Polygon(Polygon::new(outer, rings.collect())));
        }
    }

    pub fn coords(&self) -> impl Iterator<Item = Coord> {
        let in_shapes = self.shapes.iter().flat_map(Shape::lines).map(|(_, line)| line);
        self.lines.iter().chain(in_shapes).flat_map(|line| &line.0).chain(&self.points).copied()
    }
}

/// What a file says of its coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) enum Declared {
    #[default]
    Unknown,
    /// The format has no coordinate system, by definition.
    Planar,
    /// Longitude and latitude, because nothing else is said.
    Implied,
    Known(Crs),
}

/// What a reader learns about the file as a whole.
#[derive(Debug, Default)]
pub(crate) struct Meta {
    pub declared: Declared,
    pub warnings: Vec<String>,
}

impl Meta {
    /// Records a file's system. One that cannot be understood is a warning, so that `--crs` can stand in for it.
    fn declare(&mut self, crs: Result<Option<Crs>>) {
        self.declared = match crs {
            Ok(crs) => crs.map_or(Declared::Unknown, Declared::Known),
            Err(error) => {
                self.warnings.push(error.cause().to_owned());
                Declared::Unknown
            }
        };
    }
}

/// What the user asks of a reader.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub layer: Option<String>,
    pub columns: Option<String>,
    /// The attributes by which features will be chosen or grouped.
    pub keys: Vec<String>,
    /// Whether the user has said that the coordinates are longitude and latitude, or that they are not.
    pub geographic: Option<bool>,
    /// Whether points are wanted, and not lines and polygons.
    pub points: bool,
    /// Whether the file is one of two, and so holds one curve.
    pub one_curve: bool,
}

pub(crate) type Sink<'a> = &'a mut dyn FnMut(Feature) -> Result<()>;

/// An opened input.
#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub name: String,
    pub request: Request,
    content: Content,
    /// Whether a layer can be chosen.
    pub has_layers: bool,
}

#[derive(Debug)]
enum Content {
    Json(Blob),
    Wkt(Blob),
    Kml(Blob),
    Osm(Blob),
    Table(Blob),
    FlatGeobuf(Blob),
    GeoPackage(Blob),
    Shapefile(shapefile::Files),
}

impl Source {
    /// Opens a file, or standard input for `-`, and tells its format from its content.
    pub fn open(path: &Path, mut request: Request) -> Result<Self> {
        let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let mut open = || {
            let path = shapefile::main_file(path);
            let blob = Blob::open(&path)?;
            if blob.head(4)?.starts_with(b"PK") && blob.head(4)?.get(2).is_some_and(|&byte| byte < 8) {
                return Ok((archive::open(&blob, &mut request)?, true));
            }
            let content = Content::of(blob, &mut |extension| {
                shapefile::sidecar(&path, extension).map(|path| Blob::open(&path)).transpose()
            })?;
            let has_layers = matches!(content, Content::GeoPackage(_) | Content::Kml(_));
            Ok((content, has_layers))
        };
        let (content, has_layers) = open().map_err(|error: Error| error.context(&name))?;
        Ok(Self { name, request, content, has_layers })
    }

    /// Reads the file from its start. The sink's errors are passed on as they are.
    pub fn read(&self, sink: Sink<'_>) -> Result<Meta> {
        let mut from_sink = None;
        let sink = &mut |feature| sink(feature).inspect_err(|error| from_sink = Some(error.clone()));
        let request = &self.request;
        let meta = match &self.content {
            Content::Json(blob) => geojson::read(blob, request, sink),
            Content::Wkt(blob) => wkt::read(blob, sink),
            Content::Kml(blob) => kml::read(blob, request, sink),
            Content::Osm(blob) => osm::read(blob, sink),
            Content::Table(blob) => table::read(blob, request, sink),
            Content::FlatGeobuf(blob) => flatgeobuf::read(blob, sink),
            Content::GeoPackage(blob) => geopackage::read(blob, request, sink),
            Content::Shapefile(files) => shapefile::read(files, sink),
        };
        meta.map_err(|error| from_sink.unwrap_or_else(|| error.context(&self.name)))
    }
}

/// The files that belong to an input: the path itself, and a shapefile's other parts.
pub(crate) fn files_of(path: &Path) -> Vec<std::path::PathBuf> {
    let main = shapefile::main_file(path);
    let is_shapefile = main.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("shp"));
    let parts = shapefile::PARTS.iter().filter(|_| is_shapefile).filter_map(|part| shapefile::sidecar(&main, part));
    parts.chain([path.to_owned()]).collect()
}

/// Opens the file beside the main one that has the given extension.
type Sidecars<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Blob>>;

impl Content {
    fn of(blob: Blob, sidecars: Sidecars<'_>) -> Result<Self> {
        let head = blob.head(16)?;
        let unsupported: [(&[u8], &str); 7] = [
            (b"\x1f\x8b", "gzip data: unpack it first"),
            (b"\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV"),
            (b"PAR1", "Parquet, which is not supported"),
            (b"\x89PNG", "an image"),
            (b"II*\0", "an image"),
            (b"MM\0*", "an image"),
            (b"%PDF", "a PDF"),
        ];
        if head.starts_with(b"SQLite format 3\0") {
            return Ok(Self::GeoPackage(blob.on_disk()?));
        } else if head.starts_with(b"fgb") && head.get(4..7) == Some(b"fgb") {
            return Ok(Self::FlatGeobuf(blob));
        } else if head.starts_with(&shapefile::MAGIC) {
            return Ok(Self::Shapefile(shapefile::Files::gather(blob, sidecars)?));
        } else if let Some((_, what)) = unsupported.iter().find(|(magic, _)| head.starts_with(magic)) {
            bail!("this is {what}");
        }

        let blob = blob.into_utf8()?;
        let skipped = {
            let mut reader = blob.reader()?;
            let mut scanner = scan::Scanner::new(&mut reader);
            scanner.next_token()?;
            scanner.offset()
        };
        let mut head = Vec::new();
        blob.reader_at(skipped)?.take(1 << 16).read_to_end(&mut head)?;
        ensure!(!head.is_empty(), "the input is empty");
        let controls = head.iter().take(1024).filter(|&&byte| byte < 9).count();
        ensure!(controls < 8, "the format is not one that can be read");
        let after_bracket = head[1..].trim_ascii_start().first();
        Ok(match head[0] {
            b'{' => Self::Json(blob),
            b'[' if after_bracket.is_none_or(|byte| b"[]{".contains(byte)) => Self::Json(blob),
            b'<' => match xml::root(&blob)?.as_str() {
                "osm" => Self::Osm(blob),
                "kml" | "Document" | "Folder" | "Placemark" => Self::Kml(blob),
                other => bail!("this is XML with the root {}, and neither KML nor OSM", quoted(other)),
            },
            _ if wkt::starts_geometry(&head) => Self::Wkt(blob),
            _ => Self::Table(blob),
        })
    }
}

/// The index of the layer that is asked for, or else of the only one that suits. Each has a name and whether it suits.
fn choose_layer(layers: &[(&str, bool)], wanted: Option<&str>) -> Result<usize> {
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
        _ => Err(Error::input(format_args!("there are several layers: {}", names()))
            .with_hint("choose one with --layer, or give it twice for a curve from each")),
    }
}

/// Text that should be UTF-8. Where it is not, it is nearly always Windows-1252.
fn decode(bytes: &[u8]) -> std::borrow::Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0, Into::into)
}
