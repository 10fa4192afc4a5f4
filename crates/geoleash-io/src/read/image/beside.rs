//! The files beside an image.

use geoleash_crs::{Crs, height_unit};
use geoleash_message::Result;

use super::georeference::{from_centre, six_numbers};
use super::metadata::Metadata;
use crate::read::blob::{Blob, Sidecars};
use crate::read::text::{SIDECAR_BYTES, Text};

#[derive(Debug)]
pub(super) struct Beside {
    aux_xml: Option<Text>,
    /// A TIFF with a mask of validity.
    pub msk: Option<Blob>,
    /// The transform of a world file. A fault in it matters only if it is needed.
    pub world: Option<Result<[f64; 6]>>,
    pub prj: Option<Result<Crs>>,
    /// The metres in the unit of the .prj's vertical system.
    pub height_unit: Option<f64>,
}

/// The extensions of the files that may stand beside an image with this one. The last three are world files.
pub(in crate::read) fn sidecars(own: &str) -> [String; 6] {
    let whole = |ending: &str| if own.is_empty() { ending.into() } else { format!("{own}.{ending}") };
    let short = own.chars().take(1).chain(own.chars().last()).chain(['w']).collect();
    [whole("aux.xml"), whole("msk"), "prj".into(), short, format!("{own}w"), "wld".into()]
}

impl Beside {
    pub fn gather(extension: &str, open: Sidecars<'_>) -> Result<Self> {
        let [aux_xml, msk, prj, worlds @ ..] = sidecars(extension);
        let head = |blob| Text::new(blob)?.head(SIDECAR_BYTES);
        let mut world = None;
        for extension in worlds {
            if let (None, Some(blob)) = (&world, open(&extension)?) {
                let numbers = six_numbers(head(blob)?.replace(',', ".").split_whitespace());
                let transform = numbers.map(|[a, d, b, e, c, f]| from_centre([a, b, c, d, e, f]));
                world = Some(transform.map_err(|error| error.context(format_args!("its .{extension}"))));
            }
        }
        let wkt = match open(&prj)? {
            // Beside a shapefile of the same name, it is the shapefile's.
            Some(blob) if open("shp")?.is_none() => Some(head(blob)?),
            _ => None,
        };
        let prj =
            wkt.as_ref().and_then(|wkt| Crs::from_wkt(wkt).map_err(|error| error.context("its .prj")).transpose());
        let height_unit = wkt.as_deref().and_then(height_unit);
        Ok(Self { aux_xml: open(&aux_xml)?.map(Text::new).transpose()?, msk: open(&msk)?, world, prj, height_unit })
    }

    /// What the image says of itself, overruled by its .aux.xml.
    pub fn overrule(&self, mut own: Metadata) -> Result<Metadata> {
        self.aux_xml.iter().try_for_each(|text| own.add(text)).map_err(|error| error.context("its .aux.xml"))?;
        Ok(own)
    }
}
