//! Readers. Each hands a file's features to a sink one at a time, and can do so again.

mod antimeridian;
#[cfg(feature = "zip")]
mod archive;
mod binary;
mod blob;
mod dbf;
mod feature;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
mod foreign;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
#[cfg(feature = "masks")]
mod image;
mod json;
mod kml;
mod osm;
mod rings;
mod shapefile;
mod sidecar;
mod table;
mod text;
#[cfg(feature = "geopackage")]
mod wkb;
mod wkt;
mod xml;

use std::path::Path;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Note, Result, bail, ensure};

pub(crate) use antimeridian::may_be_cut;
use blob::{Blob, Sidecars};
pub(crate) use feature::{Declared, Feature, Meta, Request, Sink};
#[cfg(feature = "masks")]
pub use image::{Dem, HeightUnit};
pub use table::{NamedColumns, columns_named};
pub(crate) use table::{Side, side_of};
use text::Text;

use crate::value::lookup;

/// How much of a text is looked at to tell its format.
const HEAD_BYTES: u64 = 1 << 13;
/// So many control characters in that head show that it is no text.
const CONTROLS: usize = 8;

/// An opened input.
#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it.
    pub name: String,
    pub request: Request,
    content: Content,
    /// Whether a layer can be chosen.
    pub has_layers: bool,
    /// Whether shapes that are cut at the antimeridian are joined. A file may say only at its end that it is in degrees.
    pub rejoins: bool,
    /// What was left out of an archive.
    notes: Vec<Note>,
}

#[derive(Debug)]
enum Content {
    Json(Text),
    Wkt(Text),
    Kml(Text),
    Osm(Text),
    Table(Text),
    #[cfg(feature = "flatgeobuf")]
    FlatGeobuf(Blob),
    #[cfg(feature = "geopackage")]
    GeoPackage(Blob),
    #[cfg(feature = "masks")]
    Image(image::Image),
    Shapefile(shapefile::Files),
}

impl Source {
    /// Opens a file, or standard input for `-`, and tells its format from its content.
    pub fn open(path: &Path, mut request: Request) -> Result<Self> {
        let name = if path == Path::new("-") { "standard input".into() } else { path.display().to_string() };
        let mut notes = Vec::new();
        let mut open = || {
            foreign::named(path).map_or(Ok(()), Err)?;
            let path = shapefile::main_file(path);
            let blob = Blob::open(&path)?;
            #[cfg(feature = "zip")]
            if matches!(blob.head(3)?[..], [b'P', b'K', ..8]) {
                return Ok((archive::open(&blob, &mut request, &mut notes)?, true));
            }
            let (own, mut beside) = (path.extension().unwrap_or_default().to_string_lossy(), sidecar::beside(&path));
            let content =
                Content::of(blob, &own, &mut |extension| beside(extension).map(|path| Blob::open(&path)).transpose())?;
            let has_layers = content.has_layers();
            Ok((content, has_layers))
        };
        let (content, has_layers) = open().map_err(|error: Error| error.context(&name))?;
        Ok(Self { name, request, content, has_layers, rejoins: false, notes })
    }

    pub fn is_image(&self) -> bool {
        match self.content {
            #[cfg(feature = "masks")]
            Content::Image(_) => true,
            _ => false,
        }
    }

    /// Reads the file from its start. The sink's errors are passed on as they are.
    pub fn read(&self, sink: Sink<'_>) -> Result<Meta> {
        let mut from_sink = None;
        let sink = &mut |mut feature: Feature| {
            feature.geometry.iter_mut().filter(|_| self.rejoins).for_each(antimeridian::rejoin);
            sink(feature).inspect_err(|error| from_sink = Some(error.clone()))
        };
        let meta = self.content.read(&self.request, sink);
        let meta = meta.map_err(|error| from_sink.unwrap_or_else(|| error.context(&self.name)))?;
        Ok(Meta { notes: [self.notes.clone(), meta.notes].concat(), ..meta })
    }
}

/// The files that belong to an input: the path itself, and those beside a shapefile or an image.
pub(crate) fn files_of(path: &Path) -> Vec<std::path::PathBuf> {
    let main = shapefile::main_file(path);
    let own = main.extension().unwrap_or_default().to_string_lossy();
    let extensions: Vec<String> = match &*own.to_lowercase() {
        "shp" => shapefile::PARTS.map(String::from).into(),
        #[cfg(feature = "masks")]
        "png" | "tif" | "tiff" => image::sidecars(&own).into(),
        _ => Vec::new(),
    };
    extensions.iter().map(String::as_str).filter_map(sidecar::beside(&main)).chain([path.to_owned()]).collect()
}

impl Content {
    /// The file's own extension only serves to find an image's sidecars.
    #[cfg_attr(not(feature = "masks"), expect(unused_variables))]
    fn of(blob: Blob, extension: &str, sidecars: Sidecars<'_>) -> Result<Self> {
        let head = blob.head(32)?;
        #[cfg(feature = "geopackage")]
        if head.starts_with(crate::sqlite::MAGIC) {
            return Ok(Self::GeoPackage(blob.on_disk()?));
        }
        #[cfg(feature = "flatgeobuf")]
        if head.starts_with(b"fgb") && head.get(4..7) == Some(b"fgb") {
            return Ok(Self::FlatGeobuf(blob));
        }
        #[cfg(feature = "masks")]
        if image::is_image(&head) {
            return Ok(Self::Image(image::Image::gather(blob, extension, sidecars)?));
        }
        if head.starts_with(&shapefile::MAGIC) {
            return Ok(Self::Shapefile(shapefile::Files::gather(blob, sidecars)?));
        } else if let Some(error) = foreign::binary(&head) {
            return Err(error);
        }

        let text = Text::new(blob)?;
        let head = text.head(HEAD_BYTES)?;
        let head = head.trim_start_matches(|c: char| c.is_whitespace() || c == geojson::RECORD_SEPARATOR as char);
        ensure!(head.bytes().filter(|&byte| byte < b'\t').count() < CONTROLS, "the format is not one that can be read");
        Ok(match head.as_bytes() {
            [] => bail!("the input is empty"),
            [b'{', ..] => Self::Json(text),
            [b'[', rest @ ..] if rest.trim_ascii_start().first().is_none_or(|byte| b"[]{".contains(byte)) => {
                Self::Json(text)
            }
            [b'<', ..] => match xml::root(&text)?.as_str() {
                "osm" => Self::Osm(text),
                "kml" | "Document" | "Folder" | "Placemark" => Self::Kml(text),
                other => {
                    foreign::xml(other).map_or(Ok(()), Err)?;
                    bail!("this is XML with the root {}, and neither KML nor OSM", quoted(other))
                }
            },
            _ if wkt::starts_geometry(head) => Self::Wkt(text),
            _ => foreign::text(head).map_or(Ok(Self::Table(text)), Err)?,
        })
    }

    fn read(&self, request: &Request, sink: Sink<'_>) -> Result<Meta> {
        match self {
            Self::Json(text) => geojson::read(text, request, sink),
            Self::Wkt(text) => wkt::read(text, sink),
            Self::Kml(text) => kml::read(text, request, sink),
            Self::Osm(text) => osm::read(text, sink),
            Self::Table(text) => table::read(text, request, sink),
            #[cfg(feature = "flatgeobuf")]
            Self::FlatGeobuf(blob) => flatgeobuf::read(blob, sink),
            #[cfg(feature = "geopackage")]
            Self::GeoPackage(blob) => geopackage::read(blob, request, sink),
            #[cfg(feature = "masks")]
            Self::Image(image) => image::mask::read(image, request, sink),
            Self::Shapefile(files) => shapefile::read(files, sink),
        }
    }

    /// Whether its first feature has this attribute.
    fn has_attribute(&self, key: &str, request: &Request) -> bool {
        let mut found = false;
        _ = self.read(request, &mut |feature| {
            found = lookup(&feature.properties, key).is_some();
            bail!("one feature is enough")
        });
        found
    }

    fn has_layers(&self) -> bool {
        match self {
            #[cfg(feature = "geopackage")]
            Self::GeoPackage(_) => true,
            other => matches!(other, Self::Kml(_)),
        }
    }
}
