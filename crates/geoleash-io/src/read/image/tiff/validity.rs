//! Masks of validity, which have a zero for each pixel that is not known. They are TIFFs, also beside a PNG.

use geoleash_message::{Error, Result, ensure};

use super::blocks::Blocks;
use super::directory::Directory;
use super::rows::Rows;
use crate::read::blob::Blob;
use crate::read::image::beside::Beside;
use crate::read::image::is_image;
use crate::read::image::samples::Raster;

/// The bit by which a .msk says that its first band serves all of the image's.
const FOR_ALL_BANDS: u32 = 2;

/// That of one band.
pub(in crate::read::image) struct Validity {
    pub blocks: Blocks,
    pub source: ValiditySource,
}

/// Where a mask of validity is kept.
#[derive(Clone, Copy)]
pub(in crate::read::image) struct ValiditySource {
    /// Whether it is in the .msk, and not in the image's own file.
    pub is_beside: bool,
    /// Which of the mask's own bands it is.
    band: usize,
}

impl Validity {
    /// From a directory of the image's own file.
    pub(super) fn within(directory: &Directory<'_>, image: Raster, band: usize) -> Result<Self> {
        let open = |blocks: Blocks| {
            let band = if blocks.raster.bands == 1 { 0 } else { band };
            Self::new(blocks, image, ValiditySource { is_beside: false, band })
        };
        Blocks::new(directory).and_then(open).map_err(|error| error.context(name(false)))
    }

    /// From a .msk. As for GDAL, it counts only for the bands that it has flags for.
    pub fn beside(beside: &Beside, image: Raster, band: usize) -> Result<Option<Self>> {
        let Some(blob) = &beside.msk else { return Ok(None) };
        let open = || {
            ensure!(matches!(&blob.head(4)?[..], head @ [b'I' | b'M', ..] if is_image(head)), "this is not a TIFF");
            let directory = Directory::first(blob)?;
            let flags = directory.metadata()?.items.remove(&format!("INTERNAL_MASK_FLAGS_{}", band + 1));
            let Some(flags) = flags else { return Ok(None) };
            let is_shared = flags.parse().is_ok_and(|flags: u32| flags & FOR_ALL_BANDS != 0);
            let source = ValiditySource { is_beside: true, band: if is_shared { 0 } else { band } };
            Self::new(Blocks::new(&directory)?, image, source).map(Some)
        };
        open().map_err(|error: Error| error.context(name(true)))
    }

    fn new(blocks: Blocks, image: Raster, source: ValiditySource) -> Result<Self> {
        let Raster { width, height, bands, .. } = blocks.raster;
        ensure!(
            (width, height) == (image.width, image.height),
            "it has {width} by {height} pixels, and the image has {} by {}",
            image.width,
            image.height
        );
        ensure!(source.band < bands, "it has no band {}", source.band + 1);
        Ok(Self { blocks, source })
    }

    /// What gives a number for each pixel of a row, or none if there is no mask.
    pub fn rows<'a>(
        validity: Option<Self>,
        own: &'a Blob,
        beside: &'a Beside,
    ) -> Result<impl FnMut(usize) -> Result<Vec<f64>>> {
        let open = |Self { blocks, source }| {
            Rows::new(blocks, beside.msk.as_ref().filter(|_| source.is_beside).unwrap_or(own))
                .map(|rows| (rows, source))
        };
        let mut mask = validity.map(open).transpose()?;
        Ok(move |y| {
            let Some((rows, source)) = &mut mask else { return Ok(Vec::new()) };
            let mut samples = Vec::new();
            source.choose(rows.row(y, 0.0, &mut samples).map(|()| samples), rows.bands())
        })
    }
}

impl ValiditySource {
    /// Its own samples, out of those that were read for all bands of the mask.
    pub fn choose(self, samples: Result<Vec<f64>>, bands: usize) -> Result<Vec<f64>> {
        let samples = samples.map_err(|error| error.context(name(self.is_beside)))?;
        Ok(if bands == 1 { samples } else { samples.into_iter().skip(self.band).step_by(bands).collect() })
    }
}

/// What messages call it.
fn name(is_beside: bool) -> &'static str {
    if is_beside { "its .msk" } else { "its mask of validity" }
}
