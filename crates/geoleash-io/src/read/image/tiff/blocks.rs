//! The strips or tiles of one image in a TIFF. Each can be decoded by itself.

use std::io::{Read, SeekFrom};
use std::ops::Range;

use geoleash_message::{Error, Result, bail, ensure};

use super::compression::{Compression, Predictor};
use super::directory::{Directory, Tag};
use crate::read::blob::Reader;
use crate::read::image::samples::{Number, Raster, check_block};

/// A block is read up to so many times its unpacked size, and so many bytes more. Only noise in a fax comes near that.
const GROWTH: [u64; 2] = [16, 1024];

pub(in crate::read::image) struct Blocks {
    pub raster: Raster,
    pub file_size: u64,
    /// The columns and rows of pixels in a block.
    pub size: [usize; 2],
    /// 1, or the number of bands if each has blocks of its own.
    pub planes: usize,
    /// The offset and the packed size of each block.
    places: Vec<[u64; 2]>,
    compression: Compression,
    predictor: Predictor,
    big_endian: bool,
    lowest_bit_first: bool,
}

/// A block, or a part of one that starts with a whole byte.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Window {
    plane: usize,
    /// The column and the row of its first pixel in the image.
    corner: [usize; 2],
    /// Its columns and rows. A tile's columns may reach past the image.
    pub size: [usize; 2],
}

/// A window's bytes as the file has them.
pub(super) struct Packed {
    bytes: Vec<u8>,
    is_cut_short: bool,
}

impl Blocks {
    pub(super) fn new(directory: &Directory<'_>) -> Result<Self> {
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
            file_size: directory.blob.size()?,
            size,
            planes,
            places,
            compression,
            predictor: Predictor::new(predictor, raster.number)?,
            big_endian: directory.big_endian,
            lowest_bit_first: directory.number(Tag::FillOrder, 1)? == 2,
        })
    }

    /// The window of up to this size from a pixel on, within that pixel's block.
    pub(super) fn window(&self, plane: usize, corner: [usize; 2], size: [usize; 2]) -> Window {
        let [columns, rows] = [0, 1].map(|axis| size[axis].min(self.size[axis] - corner[axis] % self.size[axis]));
        Window { plane, corner, size: [columns, rows.min(self.raster.height - corner[1])] }
    }

    pub(super) fn block_of(&self, Window { plane, corner, .. }: Window) -> Window {
        self.window(plane, [0, 1].map(|axis| corner[axis] - corner[axis] % self.size[axis]), self.size)
    }

    /// Where each row of a window is among the unpacked bytes of its block.
    pub(super) fn rows_of(&self, window: Window) -> impl Iterator<Item = Range<usize>> {
        let [left, top] = [0, 1].map(|axis| window.corner[axis] % self.size[axis]);
        (top..top + window.size[1]).map(move |row| {
            let start = row.saturating_mul(self.bytes(self.size[0])).saturating_add(self.bytes(left));
            start..start.saturating_add(self.bytes(window.size[0]))
        })
    }

    /// Whether only whole blocks can be read.
    pub fn is_packed(&self) -> bool {
        !matches!(self.compression, Compression::None)
    }

    /// `None` if the file leaves the block out.
    pub(super) fn read(&self, input: &mut dyn Reader, window: Window) -> Result<Option<Packed>> {
        let [across, down] = [0, 1].map(|axis| window.corner[axis] / self.size[axis]);
        let row = window.plane * self.raster.height.div_ceil(self.size[1]) + down;
        let index = row * self.raster.width.div_ceil(self.size[0]) + across;
        let [offset, stated @ (1..)] = self.places[index] else { return Ok(None) };
        let length = self.length(window);
        check_block(length, self.file_size)?;

        let mut packed =
            Packed { bytes: Vec::with_capacity(length.min(stated.min(self.file_size) as usize)), is_cut_short: false };
        let mut add = |start: usize, wanted: u64| {
            input.seek(SeekFrom::Start(offset.saturating_add(start as u64).min(self.file_size)))?;
            let found = (&mut *input).take(wanted).read_to_end(&mut packed.bytes);
            found.map(|found| packed.is_cut_short |= found as u64 != wanted)
        };
        if self.is_packed() {
            add(0, stated.min(length as u64 * GROWTH[0] + GROWTH[1]))?;
        } else if window == self.block_of(window) {
            add(0, length as u64)?;
        } else {
            self.rows_of(window).try_for_each(|row| add(row.start, row.len() as u64))?;
        }
        Ok(Some(packed))
    }

    /// The rows of a window as [`Number::unpack`] takes them.
    pub(super) fn unpack(&self, mut packed: Packed, window: Window) -> Result<Vec<u8>> {
        if self.lowest_bit_first {
            packed.bytes.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        let Some(mut bytes) = self.compression.unpack(packed.bytes, window.size[0], self.length(window)) else {
            ensure!(!packed.is_cut_short, "the file is cut short");
            let [left, top] = window.corner;
            bail!("the TIFF is damaged: its pixels from column {left}, row {top} cannot be unpacked")
        };
        for row in bytes.chunks_exact_mut(self.bytes(window.size[0])) {
            self.predictor.undo(row, self.raster.number, self.raster.bands / self.planes, self.big_endian);
        }
        Ok(bytes)
    }

    /// The bytes of a window, unpacked.
    pub(super) fn length(&self, window: Window) -> usize {
        self.bytes(window.size[0]).saturating_mul(window.size[1])
    }

    /// The bytes of so many pixels in a row of a block.
    pub fn bytes(&self, columns: usize) -> usize {
        columns.saturating_mul(self.raster.bands / self.planes * self.raster.number.bits()).div_ceil(8)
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
