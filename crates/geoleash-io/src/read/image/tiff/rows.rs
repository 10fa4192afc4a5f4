//! A TIFF from top to bottom, a strip or a row of tiles at a time.

use geoleash_message::Result;

use super::blocks::Blocks;
use crate::read::blob::{Blob, Reader};
use crate::read::image::samples::{Raster, check_block};

pub(super) struct Rows<'a> {
    blocks: Blocks,
    input: Box<dyn Reader + 'a>,
    /// The first row of the blocks that are decoded, and those blocks, plane after plane.
    held: (Option<usize>, Vec<Option<Vec<u8>>>),
}

impl<'a> Rows<'a> {
    pub fn new(blocks: Blocks, blob: &'a Blob) -> Result<Self> {
        Ok(Self { blocks, input: blob.reader()?, held: (None, Vec::new()) })
    }

    pub fn bands(&self) -> usize {
        self.blocks.raster.bands
    }

    /// Gives a row's samples, with the bands of each pixel together, and `absent` where the file leaves a block out.
    pub fn row(&mut self, y: usize, absent: f64, samples: &mut Vec<f64>) -> Result<()> {
        let Blocks { raster: Raster { width, bands, number, .. }, planes, size, .. } = self.blocks;
        let (across, top) = (width.div_ceil(size[0]), y - y % size[1]);
        if self.held.0 != Some(top) {
            self.held = (None, Vec::new());
            let mut bytes = 0;
            for i in 0..planes * across {
                let window = self.blocks.window(i / across, [i % across * size[0], top], size);
                let packed = self.blocks.read(&mut *self.input, window)?;
                bytes += packed.as_ref().map_or(0, |_| self.blocks.length(window));
                check_block(bytes, self.blocks.file_size)?;
                self.held.1.push(packed.map(|packed| self.blocks.unpack(packed, window)).transpose()?);
            }
            self.held.0 = Some(top);
        }
        samples.clear();
        let start = (y - top) * self.blocks.bytes(size[0]);
        for (i, block) in self.held.1.iter().enumerate() {
            let count = size[0].min(width - i % across * size[0]) * bands / planes;
            match block {
                Some(bytes) => number.unpack(&bytes[start..], count, samples)?,
                None => samples.resize(samples.len() + count, absent),
            }
        }
        if planes > 1 {
            *samples = (0..samples.len()).map(|i| samples[i % planes * width + i / planes]).collect();
        }
        Ok(())
    }
}
