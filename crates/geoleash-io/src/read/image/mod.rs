//! Images, as GeoTIFF, TIFF or PNG: masks of water, and DEMs.

mod beside;
mod dem;
mod georeference;
pub(super) mod mask;
mod metadata;
mod names;
mod pixels;
mod png;
mod samples;
mod tiff;

use geoleash_message::Result;

use super::blob::{Blob, Sidecars};
use beside::Beside;
pub(super) use beside::sidecars;
pub use dem::{Dem, HeightUnit};

#[derive(Debug)]
pub(super) struct Image {
    blob: Blob,
    is_png: bool,
    beside: Beside,
}

pub(super) fn is_image(head: &[u8]) -> bool {
    [b"\x89PNG", b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"].iter().any(|magic| head.starts_with(*magic))
}

impl Image {
    pub fn gather(blob: Blob, extension: &str, sidecars: Sidecars<'_>) -> Result<Self> {
        let is_png = blob.head(1)? == [0x89];
        Ok(Self { beside: Beside::gather(extension, sidecars)?, blob, is_png })
    }
}
