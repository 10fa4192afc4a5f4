//! Where an image lies. As for GDAL, an .aux.xml comes first, then the image's own tags, then a world file and a .prj.

use geoleash_crs::Crs;
use geoleash_message::{Error, Result, bail, ensure};
use quick_xml::events::BytesStart;

use crate::read::blob::Sidecars;
use crate::read::text::{SIDECAR_BYTES, Text};
use crate::read::xml::{self, Handler};

/// The extensions of the files that may stand beside a PNG, and beside a TIFF.
pub(in crate::read) const SIDECARS: [&[&str]; 2] = [
    &["png.aux.xml", "pgw", "pngw", "wld", "prj"],
    &["tif.aux.xml", "tiff.aux.xml", "tfw", "tifw", "tiffw", "wld", "prj"],
];

/// GeoTIFF's keys, and the values of them that matter here.
const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_CODE: u16 = 2048;
const PROJECTED_CODE: u16 = 3072;
const LINEAR_UNIT: u16 = 3076;
const GEOGRAPHIC_MODEL: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;
const UNITS: [(u16, f64); 3] = [(9001, 1.0), (9002, 0.3048), (9003, 1200.0 / 3937.0)];

#[derive(Clone, Debug, Default)]
pub(super) struct Georeference {
    /// In the order of [`geoleash_mask::Options::transform`].
    pub transform: Option<[f64; 6]>,
    pub crs: Option<Result<Crs>>,
    pub no_data: Option<f64>,
    /// Whether an .aux.xml gave the transform, and the system.
    pub is_final: [bool; 2],
}

/// The tags of a GeoTIFF. Those that it lacks are empty.
pub(super) struct GeoTags {
    pub matrix: Vec<f64>,
    pub scale: Vec<f64>,
    pub tie_points: Vec<f64>,
    pub keys: Vec<u16>,
    pub citations: String,
    pub no_data: String,
}

impl Georeference {
    pub fn beside(is_png: bool, open: Sidecars<'_>) -> Result<Self> {
        let mut place = Self::default();
        for &extension in SIDECARS[usize::from(!is_png)] {
            if let Some(blob) = open(extension)? {
                place
                    .add_file(extension, &Text::new(blob)?)
                    .map_err(|error| error.context(format_args!("its .{extension}")))?;
            }
        }
        Ok(place)
    }

    fn add_file(&mut self, extension: &str, text: &Text) -> Result<()> {
        if extension.ends_with("xml") {
            xml::walk(text, self)?;
            self.is_final = [self.transform.is_some(), self.crs.is_some()];
        } else if extension == "prj" {
            self.crs = self.crs.take().or(Crs::from_wkt(&text.head(SIDECAR_BYTES)?).transpose());
        } else if self.transform.is_none() {
            let [a, d, b, e, c, f] = six_numbers(text.head(SIDECAR_BYTES)?.replace(',', ".").split_whitespace())?;
            self.transform = Some(from_centre([a, b, c, d, e, f]));
        }
        Ok(())
    }

    pub fn add(&mut self, tags: GeoTags) -> Result<()> {
        let transform = match (&tags.matrix[..], &tags.scale[..], &tags.tie_points[..]) {
            (_, &[width, height, ..], &[column, row, _, x, y, ..]) => {
                Some([width, 0.0, x - column * width, 0.0, -height, y + row * height])
            }
            (&[a, b, _, c, d, e, _, f, ..], ..) => Some([a, b, c, d, e, f]),
            (.., [_, ..]) if self.transform.is_none() => {
                return Err(
                    Error::input("the image is placed by control points").with_hint("put it on a grid with gdalwarp")
                );
            }
            _ => None,
        };
        if let Some(transform) = transform.filter(|_| !self.is_final[0]) {
            self.transform =
                Some(if tags.key(RASTER_TYPE) == Some(PIXEL_IS_POINT) { from_centre(transform) } else { transform });
        }
        if !self.is_final[1] {
            self.crs = match (tags.crs().transpose(), self.crs.take()) {
                (Some(Ok(own)), _) => Some(Ok(own)),
                (failure, beside) => beside.or(failure),
            };
        }
        self.no_data = self.no_data.or(tags.no_data.trim().parse().ok());
        Ok(())
    }
}

impl GeoTags {
    /// The value of a key that is one small number.
    fn key(&self, key: u16) -> Option<u16> {
        self.keys.as_chunks::<4>().0.iter().skip(1).find(|entry| entry[..2] == [key, 0]).map(|entry| entry[3])
    }

    fn crs(&self) -> Result<Option<Crs>> {
        // ArcGIS and GDAL write out a system that the keys cannot hold.
        if let Some((_, wkt)) = self.citations.split_once("ESRI PE String = ") {
            return Crs::from_wkt(wkt.split('|').next().unwrap_or_default());
        }
        let model = self.key(MODEL_TYPE);
        let code = match self.key(if model == Some(GEOGRAPHIC_MODEL) { GEOGRAPHIC_CODE } else { PROJECTED_CODE }) {
            None if model.is_none() => return Ok(None),
            Some(code @ 1..USER_DEFINED) => code,
            _ => bail!("the image gives its coordinate system by parameters and not by a code, and these are not read"),
        };
        let crs = Crs::from_epsg(code.into())?;
        let unit = UNITS.iter().find(|unit| Some(unit.0) == self.key(LINEAR_UNIT));
        let is_same = unit.zip(crs.metres()).is_none_or(|(unit, metres)| (unit.1 - metres).abs() < 1e-9);
        ensure!(is_same, "the image says that it is in {crs}, but in another unit");
        Ok(Some(crs))
    }
}

/// Reads the .aux.xml in which GDAL keeps what an image's format cannot hold.
impl Handler for Georeference {
    fn open(&mut self, _: &str, _: &BytesStart<'_>) -> Result<()> {
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        match name {
            "SRS" if !text.is_empty() => self.crs = Some(text.parse()),
            "NoDataValue" => self.no_data = text.parse().ok(),
            "GeoTransform" => {
                self.transform = Some(six_numbers(text.split(',')).map(|[c, a, b, f, d, e]| [a, b, c, d, e, f])?)
            }
            _ => {}
        }
        Ok(())
    }
}

fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers: Vec<f64> = words.take(6).map_while(|word| word.trim().parse().ok()).collect();
    numbers.try_into().map_err(|_| Error::input("expected the six numbers that place an image"))
}

/// The transform for the corner of the first pixel, from that for its centre.
fn from_centre([a, b, c, d, e, f]: [f64; 6]) -> [f64; 6] {
    [a, b, c - (a + b) / 2.0, d, e, f - (d + e) / 2.0]
}
