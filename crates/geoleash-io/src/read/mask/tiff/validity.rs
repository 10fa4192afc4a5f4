//! Masks of validity, which have a zero for each pixel that is not known. They are TIFFs, also beside a PNG.

use geoleash_message::{Error, Result, ensure};

use super::blocks::Blocks;
use super::directory::Directory;
use crate::read::mask::beside::Beside;
use crate::read::mask::is_image;
use crate::read::mask::samples::Raster;

/// The bit by which a .msk says that its first band serves all of the image's.
const FOR_ALL_BANDS: u32 = 2;

/// That of one band, which may have none.
#[derive(Default)]
pub(in crate::read::mask) struct Validity<'a> {
    blocks: Option<Blocks<'a>>,
    /// Which of the mask's own bands it is.
    band: usize,
    /// What messages call it.
    name: &'static str,
    row: Vec<f64>,
}

impl<'a> Validity<'a> {
    /// From a directory of the image's own file.
    pub(super) fn within(directory: &Directory<'a>, image: Raster, band: usize) -> Result<Self> {
        const NAME: &str = "its mask of validity";
        let open = |blocks: Blocks<'a>| {
            let band = if blocks.raster.bands == 1 { 0 } else { band };
            Self::new(blocks, image, band, NAME)
        };
        Blocks::new(directory).and_then(open).map_err(|error| error.context(NAME))
    }

    /// From a .msk. As for GDAL, it counts only for the bands that it has flags for.
    pub fn beside(beside: &'a Beside, image: Raster, band: usize) -> Result<Self> {
        const NAME: &str = "its .msk";
        let Some(blob) = &beside.msk else { return Ok(Self::default()) };
        let open = || {
            ensure!(matches!(&blob.head(4)?[..], head @ [b'I' | b'M', ..] if is_image(head)), "this is not a TIFF");
            let directory = Directory::first(blob)?;
            let flags = directory.metadata()?.items.remove(&format!("INTERNAL_MASK_FLAGS_{}", band + 1));
            let Some(flags) = flags else { return Ok(Self::default()) };
            let is_shared = flags.parse().is_ok_and(|flags: u32| flags & FOR_ALL_BANDS != 0);
            Self::new(Blocks::new(&directory)?, image, if is_shared { 0 } else { band }, NAME)
        };
        open().map_err(|error: Error| error.context(NAME))
    }

    fn new(blocks: Blocks<'a>, image: Raster, band: usize, name: &'static str) -> Result<Self> {
        let Raster { width, height, bands, .. } = blocks.raster;
        ensure!(
            (width, height) == (image.width, image.height),
            "it has {width} by {height} pixels, and the image has {} by {}",
            image.width,
            image.height
        );
        ensure!(band < bands, "it has no band {}", band + 1);
        Ok(Self { blocks: Some(blocks), band, name, row: Vec::new() })
    }

    /// A number for each pixel of a row, or none if there is no mask.
    pub fn row(&mut self, y: usize) -> Result<&[f64]> {
        if let Some(blocks) = &mut self.blocks {
            blocks.row(y, 0.0, &mut self.row).map_err(|error| error.context(self.name))?;
            if blocks.raster.bands > 1 {
                self.row = self.row.iter().copied().skip(self.band).step_by(blocks.raster.bands).collect();
            }
        }
        Ok(&self.row)
    }
}
