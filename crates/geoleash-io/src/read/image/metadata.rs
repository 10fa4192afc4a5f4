//! What GDAL says of an image in XML: in a tag of a TIFF, or in an .aux.xml, which ArcGIS writes too.

use std::collections::BTreeMap;

use geoleash_crs::{Crs, height_unit};
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result};
use quick_xml::events::BytesStart;

use super::georeference::six_numbers;
use super::names::Names;
use crate::read::text::Text;
use crate::read::xml::{self, Handler, attribute};

#[derive(Default)]
pub(super) struct Metadata {
    pub transform: Option<[f64; 6]>,
    pub crs: Option<Result<Crs>>,
    /// The metres in the unit of that system's vertical part.
    pub height_unit: Option<f64>,
    pub has_control_points: bool,
    /// For the bands that have none of their own.
    pub no_data: Option<f64>,
    /// Pixels that are not known, each with a number for every band.
    pub transparent: Vec<Vec<f64>>,
    /// From 0.
    pub bands: BTreeMap<usize, Band>,
    /// The whole image's keys and values.
    pub items: BTreeMap<String, String>,
}

#[derive(Default)]
pub(super) struct Band {
    pub no_data: Option<f64>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    pub is_alpha: Option<bool>,
    unit: Option<String>,
    names: Names,
    items: BTreeMap<String, String>,
}

impl Band {
    /// The name of its unit: GDAL's, or else that of NetCDF's conventions.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_ref().or(self.items.get("units")).map(|name| name.trim()).filter(|name| !name.is_empty())
    }
}

impl Metadata {
    /// Adds a document, which overrules what is known so far.
    pub fn add(&mut self, text: &Text) -> Result<()> {
        xml::walk(text, &mut Reader { metadata: self, path: Vec::new(), band: None, key: String::new() })
    }

    /// The names of a band's stored values.
    pub fn names(&self, band: usize) -> Vec<(f64, String)> {
        // As NetCDF's conventions have them.
        let flags = |items: &BTreeMap<String, String>| {
            let values = items.get("flag_values")?.split(['{', '}', ',', ' ']).filter_map(|word| word.parse().ok());
            Some(values.zip(items.get("flag_meanings")?.split_whitespace().map(String::from)).collect())
        };
        let own = self.bands.get(&band).and_then(|band| band.names.list().or_else(|| flags(&band.items)));
        own.or_else(|| flags(&self.items)).unwrap_or_default()
    }
}

/// A number as C prints it in any locale, or `None` for no text.
pub(super) fn number(text: &str) -> Result<Option<f64>> {
    let plain = text.trim().replace(',', ".");
    // Old libraries on Windows print `-1.#INF` and `1.#QNAN`.
    let plain = plain
        .split_once("1.#")
        .map_or(plain.clone(), |(sign, word)| format!("{sign}{}", if word.starts_with("INF") { "inf" } else { "nan" }));
    let parsed = (!plain.is_empty()).then(|| plain.parse()).transpose();
    parsed.map_err(|_| Error::input(format_args!("{} is not a number", quoted(text))))
}

struct Reader<'a> {
    metadata: &'a mut Metadata,
    /// The open elements.
    path: Vec<String>,
    band: Option<usize>,
    /// The role or the name of the open item.
    key: String,
}

impl Handler for Reader<'_> {
    fn open(&mut self, name: &str, element: &BytesStart<'_>) -> Result<()> {
        let index = |key| Ok::<_, Error>(attribute(element, key)?.and_then(|text| text.trim().parse::<usize>().ok()));
        match (self.path.len(), name) {
            (1, "PAMRasterBand") => self.band = index("band")?.and_then(|band| band.checked_sub(1)),
            (1, "Item") => {
                self.band = index("sample")?;
                let role = attribute(element, "role")?.map(|role| format!("role {}", role.to_lowercase()));
                self.key = role.or(attribute(element, "name")?).unwrap_or_default();
            }
            (1, _) => self.band = None,
            (_, "MDI") => self.key = attribute(element, "key")?.unwrap_or_default(),
            _ => {}
        }
        self.path.push(name.into());
        self.band.map_or(Ok(()), |band| self.metadata.bands.entry(band).or_default().names.open(name, element))
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        self.path.pop();
        let Self { metadata, path, band, key } = self;
        let is_in = |parent: &str| path.last().is_some_and(|last| last == parent);
        let what = if name == "Item" && key.starts_with("role ") { key.as_str() } else { name };
        if let Some(band) = band {
            let band = metadata.bands.entry(*band).or_default();
            match what {
                "NoDataValue" => band.no_data = number(text)?,
                "Scale" | "role scale" => band.scale = number(text)?,
                "Offset" | "role offset" => band.offset = number(text)?,
                "UnitType" | "role unittype" => band.unit = Some(text.into()),
                "ColorInterp" | "role colorinterp" => band.is_alpha = Some(text.eq_ignore_ascii_case("alpha")),
                "Item" | "MDI" => drop(band.items.insert(key.clone(), text.into())),
                _ => band.names.close(name, text)?,
            }
            return Ok(());
        }
        match what {
            "SRS" if path.len() == 1 && !text.is_empty() => {
                (metadata.crs, metadata.height_unit) = (Some(text.parse()), height_unit(text));
            }
            // ArcGIS has its system here, and older ones in the history of the file.
            "WKT" if path.ends_with(&["GeodataXform".into(), "SpatialReference".into()]) && !text.is_empty() => {
                metadata.crs = metadata.crs.take().or_else(|| Crs::from_wkt(text).transpose());
                metadata.height_unit = metadata.height_unit.or_else(|| height_unit(text));
            }
            "GeoTransform" if path.len() == 1 && !text.is_empty() => {
                metadata.transform = Some(six_numbers(text.split(',')).map(|[c, a, b, f, d, e]| [a, b, c, d, e, f])?);
            }
            "GCP" | "Double" if is_in("GCPList") || is_in("SourceGCPs") => metadata.has_control_points = true,
            "Item" | "MDI" if key == "NODATA_VALUES" => {
                let colour = text.split_whitespace().filter_map(|word| number(word).transpose());
                metadata.transparent = vec![colour.collect::<Result<_>>()?];
            }
            "Item" | "MDI" => drop(metadata.items.insert(key.clone(), text.into())),
            _ => {}
        }
        Ok(())
    }
}
