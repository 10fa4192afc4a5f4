//! Single pixels of a TIFF, for several threads at once, in bounded memory.
//!
//! The cache holds patches of blocks. Whole strips would not do: a section across them needs a little of each, and all
//! of them do not fit.

use std::sync::{Arc, Mutex, PoisonError};

use geoleash_message::Result;
use quick_cache::sync::Cache;

use super::blocks::{Blocks, Window};
use crate::read::blob::Blob;

/// The most bytes in a row of a patch. A wider one spares unpacking a strip again, and a narrower one lets more rows in.
const ROW_BYTES: usize = 8 << 10;
/// The most bytes in a patch. The usual tiles fit.
const PATCH_BYTES: usize = 4 << 20;
/// What a patch counts for at least, since the cache needs memory to list it.
const LEAST_BYTES: usize = 1 << 10;

/// `None` for a block that the file leaves out.
type Patch = Option<Arc<Vec<u8>>>;

pub(in crate::read::image) struct Patches {
    blocks: Blocks,
    /// The readers of one blob may share a position.
    blob: Arc<Mutex<Blob>>,
    /// The columns and rows in a patch.
    size: [usize; 2],
    /// By the plane, and the column and the row of the first pixel.
    cache: Cache<(usize, [usize; 2]), Patch>,
    /// The last block of over [`PATCH_BYTES`] that was unpacked. The threads take turns with those.
    large: Mutex<Option<(Window, Option<Vec<u8>>)>>,
}

impl Patches {
    /// The cache holds about so many bytes.
    pub fn new(blocks: Blocks, blob: Arc<Mutex<Blob>>, cache_bytes: usize) -> Self {
        // Eight pixels end with a whole byte.
        let columns = blocks.size[0].min(8 * (ROW_BYTES / blocks.bytes(8)).max(1));
        let rows = blocks.size[1].min((PATCH_BYTES / blocks.bytes(columns)).max(1));
        let cache = Cache::new(cache_bytes / (rows * blocks.bytes(columns)).max(LEAST_BYTES));
        Self { blocks, blob, size: [columns, rows], cache, large: Mutex::default() }
    }

    pub fn bands(&self) -> usize {
        self.blocks.raster.bands
    }

    /// The samples of the pixels in these columns and rows, with the bands of each together, and `absent` where the file
    /// leaves a block out.
    pub fn samples(&self, pixels: &[[usize; 2]], absent: f64) -> Result<Vec<f64>> {
        let (Self { blocks, size, .. }, mut samples) = (self, Vec::new());
        let (number, each) = (blocks.raster.number, self.bands() / blocks.planes);
        let mut last = None;
        for (pixel, plane) in pixels.iter().flat_map(|pixel| (0..blocks.planes).map(move |plane| (pixel, plane))) {
            let [x, y] = [0, 1].map(|axis| pixel[axis] % blocks.size[axis] % size[axis]);
            let key = (plane, [pixel[0] - x, pixel[1] - y]);
            let window = blocks.window(key.0, key.1, *size);
            let (_, patch) = match last.take() {
                Some((held, patch)) if held == key => last.insert((held, patch)),
                _ => last.insert((key, self.cache.get_or_insert_with(&key, || self.load(window))?)),
            };
            let (Some(bytes), end) = (patch, samples.len()) else {
                samples.resize(samples.len() + each, absent);
                continue;
            };
            // A pixel of an odd number of bits may start within a byte.
            let before = if number.bits().is_multiple_of(8) { 0 } else { x % 8 };
            let start = y * blocks.bytes(window.size[0]) + blocks.bytes(x - before);
            number.unpack(&bytes[start..], (before + 1) * each, &mut samples)?;
            samples.drain(end..end + before * each);
        }
        Ok(samples)
    }

    fn load(&self, window: Window) -> Result<Patch> {
        let read = |window| {
            let packed = {
                let blob = self.blob.lock().unwrap_or_else(PoisonError::into_inner);
                self.blocks.read(&mut *blob.reader()?, window)?
            };
            packed.map(|packed| self.blocks.unpack(packed, window)).transpose()
        };
        let whole = self.blocks.block_of(window);
        if window == whole || !self.blocks.is_packed() {
            return Ok(read(window)?.map(Arc::new));
        }
        let cut = |block: &Option<Vec<u8>>| {
            let parts = |bytes: &Vec<u8>| Vec::from_iter(self.blocks.rows_of(window).map(|row| &bytes[row])).concat();
            block.as_ref().map(parts).map(Arc::new)
        };
        if self.blocks.length(whole) <= PATCH_BYTES {
            return Ok(cut(&read(whole)?));
        }
        let mut large = self.large.lock().unwrap_or_else(PoisonError::into_inner);
        let held = large.take().filter(|(held, _)| *held == whole);
        Ok(cut(&large.insert(held.map_or_else(|| read(whole).map(|block| (whole, block)), Ok)?).1))
    }
}
