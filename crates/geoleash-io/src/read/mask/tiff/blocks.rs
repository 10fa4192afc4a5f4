//! The strips or tiles of one image in a TIFF. Each can be decoded by itself.

use std::io::{Read, Seek, SeekFrom};

use geoleash_message::{Error, Result, bail, ensure};

use super::compression::{Compression, Predictor};
use super::directory::{Directory, Tag};
use crate::read::blob::Reader;
use crate::read::mask::samples::{Number, Raster, check_block};

/// A block is read up to so many times its unpacked size, and so many bytes more. Only noise in a fax comes near that.
const GROWTH: [u64; 2] = [16, 1024];

pub(super) struct Blocks<'a> {
    pub raster: Raster,
    input: Box<dyn Reader + 'a>,
    file_size: u64,
    /// The columns and rows of pixels in a block.
    size: [usize; 2],
    /// 1, or the number of bands if each has blocks of its own.
    planes: usize,
    /// The offset and the packed size of each block.
    places: Vec<[u64; 2]>,
    compression: Compression,
    predictor: Predictor,
    big_endian: bool,
    lowest_bit_first: bool,
    /// Which row of blocks is decoded, and its blocks, plane after plane.
    held: (Option<usize>, Vec<Option<Vec<u8>>>),
}

impl<'a> Blocks<'a> {
    pub fn new(directory: &Directory<'a>) -> Result<Self> {
        let compression = Compression::new(directory.number(Tag::Compression, 1)?)?;
        let raster = raster(directory)?;
        let size = match directory.number(Tag::TileWidth, 0)? {
            0 => [raster.width, directory.number(Tag::RowsPerStrip, raster.height)?.min(raster.height)],
            width => [width, directory.number(Tag::TileLength, 0)?],
        };
        ensure!(size.iter().all(|&side| (1..1 << 31).contains(&side)), "the TIFF is damaged: its blocks have no size");
        let planes = if directory.number(Tag::PlanarConfiguration, 1)? == 2 { raster.bands } else { 1 };
        // Some programs list tiles under the tags for strips.
        let list = |tiles, strips| match directory.numbers(tiles)? {
            none if none.is_empty() => directory.numbers(strips),
            numbers => Ok(numbers),
        };
        let offsets = list(Tag::TileOffsets, Tag::StripOffsets)?;
        let sizes = list(Tag::TileByteCounts, Tag::StripByteCounts)?;
        let places: Vec<_> = offsets.into_iter().zip(sizes).map(|(at, size)| [at as u64, size as u64]).collect();
        let (listed, needed) =
            (places.len(), planes * raster.width.div_ceil(size[0]) * raster.height.div_ceil(size[1]));
        ensure!(
            listed == needed,
            "the TIFF is damaged: it lists {listed} blocks of pixels, and its size takes {needed}"
        );
        let predictor = if compression.is_predicted() { directory.number(Tag::Predictor, 1)? } else { 1 };
        Ok(Self {
            raster,
            input: directory.blob.reader()?,
            file_size: directory.blob.size()?,
            size,
            planes,
            places,
            compression,
            predictor: Predictor::new(predictor, raster.number)?,
            big_endian: directory.big_endian,
            lowest_bit_first: directory.number(Tag::FillOrder, 1)? == 2,
            held: (None, Vec::new()),
        })
    }

    /// Gives a row's samples, with the bands of each pixel together, and `absent` where the file leaves a block out.
    pub fn row(&mut self, y: usize, absent: f64, samples: &mut Vec<f64>) -> Result<()> {
        let (Raster { width, bands, number, .. }, planes) = (self.raster, self.planes);
        let (across, down) = (width.div_ceil(self.size[0]), y / self.size[1]);
        if self.held.0 != Some(down) {
            self.held = (None, Vec::new());
            let mut bytes = 0;
            for i in 0..planes * across {
                let block = self.block(i / across, [i % across, down], &mut bytes)?;
                self.held.1.push(block);
            }
            self.held.0 = Some(down);
        }
        samples.clear();
        let start = y % self.size[1] * self.row_bytes();
        for (i, block) in self.held.1.iter().enumerate() {
            let count = self.size[0].min(width - i % across * self.size[0]) * bands / planes;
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

    /// The rows of one block as [`Number::unpack`] takes them, or `None` if the file leaves it out.
    ///
    /// `held` counts the bytes of the blocks that the caller keeps.
    fn block(&mut self, plane: usize, [across, down]: [usize; 2], held: &mut usize) -> Result<Option<Vec<u8>>> {
        let Raster { width, height, bands, number, .. } = self.raster;
        let index = (plane * height.div_ceil(self.size[1]) + down) * width.div_ceil(self.size[0]) + across;
        let [offset, stated @ (1..)] = self.places[index] else { return Ok(None) };
        let (top, row_bytes) = (down * self.size[1], self.row_bytes());
        let length = row_bytes.saturating_mul(self.size[1].min(height - top));
        *held = held.saturating_add(length);
        check_block(*held, self.file_size)?;

        let wanted = match self.compression {
            Compression::None => length as u64,
            _ => stated.min(length as u64 * GROWTH[0] + GROWTH[1]),
        };
        let mut packed = Vec::with_capacity(wanted.min(self.file_size) as usize);
        self.input.seek(SeekFrom::Start(offset.min(self.file_size)))?;
        let is_whole = self.input.by_ref().take(wanted).read_to_end(&mut packed)? as u64 == wanted;
        if self.lowest_bit_first {
            packed.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let Some(mut bytes) = self.compression.unpack(packed, self.size[0], length) else {
            ensure!(is_whole, "the file is cut short");
            bail!("the TIFF is damaged: its pixels from column {}, row {top} cannot be unpacked", across * self.size[0])
        };
        for row in bytes.chunks_exact_mut(row_bytes) {
            self.predictor.undo(row, number, bands / self.planes, self.big_endian);
        }
        Ok(Some(bytes))
    }

    /// The bytes in one row of a block.
    fn row_bytes(&self) -> usize {
        self.size[0].saturating_mul(self.raster.bands / self.planes * self.raster.number.bits()).div_ceil(8)
    }
}

fn raster(directory: &Directory<'_>) -> Result<Raster> {
    let bits = directory.number(Tag::BitsPerSample, 1)?;
    let number = match directory.number(Tag::SampleFormat, 1)? {
        2 => Number::Signed(bits),
        3 => Number::Float(bits),
        5 | 6 => bail!("the image has complex numbers, which cannot be read"),
        _ => Number::Unsigned(bits),
    };
    // This refuses the numbers that cannot be read.
    number.unpack(&[], 0, &mut Vec::new())?;
    // GDAL converts these to red, green and blue. All others it gives as they are stored, also if zero is white.
    let model = match directory.number(Tag::PhotometricInterpretation, 1)? {
        5 => Some("CMYK"),
        6 => Some("YCbCr"),
        8 => Some("CIELAB"),
        _ => None,
    };
    if let Some(model) = model {
        return Err(Error::input(format_args!("the TIFF has its colours in {model}, which cannot be read"))
            .with_hint("convert it with gdal_translate"));
    }
    Raster {
        width: directory.number(Tag::ImageWidth, 0)?,
        height: directory.number(Tag::ImageLength, 0)?,
        bands: directory.number(Tag::SamplesPerPixel, 1)?,
        has_alpha: matches!(directory.numbers(Tag::ExtraSamples)?[..], [.., 1.0 | 2.0]),
        number,
    }
    .checked()
}
