//! The tags of one image in a TIFF. A tag's values are read only when they are asked for.

use geoleash_message::{Result, bail, ensure};

use crate::read::binary::{Bytes, read_record};
use crate::read::blob::Blob;
use crate::read::image::metadata::{Metadata, number};
use crate::read::image::samples::Number;
use crate::read::text::Text;

/// The most bytes in a tag: two million places of blocks in a BigTIFF, or four million in a TIFF.
const TAG_BYTES: u64 = 16 << 20;

#[derive(Clone, Copy, Debug)]
pub(super) enum Tag {
    NewSubfileType = 254,
    ImageWidth = 256,
    ImageLength = 257,
    BitsPerSample = 258,
    Compression = 259,
    PhotometricInterpretation = 262,
    FillOrder = 266,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Predictor = 317,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    ExtraSamples = 338,
    SampleFormat = 339,
    ModelPixelScale = 33550,
    ModelTiepoint = 33922,
    ModelTransformation = 34264,
    GeoKeyDirectory = 34735,
    GeoDoubleParams = 34736,
    GeoAsciiParams = 34737,
    GdalMetadata = 42112,
    GdalNoData = 42113,
}

pub(super) struct Directory<'a> {
    pub blob: &'a Blob,
    pub big_endian: bool,
    /// The bytes in an offset or a count: 4, or 8 in a BigTIFF.
    word: usize,
    entries: Vec<u8>,
    /// Where the next directory is, or 0.
    next: u64,
}

impl<'a> Directory<'a> {
    pub fn first(blob: &'a Blob) -> Result<Self> {
        let head = blob.head(4)?;
        let word = if head.contains(&b'+') { 8 } else { 4 };
        let mut header = Self { blob, big_endian: head.starts_with(b"M"), word, entries: Vec::new(), next: 0 };
        header.next = header.whole(&header.bytes_at(word as u64, word as u64)?);
        let Some(first) = header.next()? else { bail!("the TIFF has no image: its writing was not finished") };
        Ok(first)
    }

    pub fn next(&self) -> Result<Option<Self>> {
        if self.next == 0 {
            return Ok(None);
        }
        let (word, counter) = (self.word as u64, if self.word == 8 { 8 } else { 2 });
        let count = self.whole(&self.bytes_at(self.next, counter)?);
        ensure!(count <= u16::MAX.into(), "the TIFF is damaged: it has more tags than there are");
        let (start, size) = (self.next + counter, count * (4 + 2 * word));
        let entries = self.bytes_at(start, size)?;
        // Some programs end the file with the last tag.
        let is_last = start + size == self.blob.size()?;
        let next = if is_last { 0 } else { self.whole(&self.bytes_at(start + size, word)?) };
        Ok(Some(Self { entries, next, ..*self }))
    }

    /// A tag's values, or none if it is missing.
    pub fn numbers(&self, tag: Tag) -> Result<Vec<f64>> {
        let mut numbers = Vec::new();
        if let Some((number, mut bytes)) = self.values(tag)? {
            if self.big_endian {
                bytes.chunks_exact_mut(number.bits() / 8).for_each(<[u8]>::reverse);
            }
            number.unpack(&bytes, usize::MAX, &mut numbers)?;
        }
        Ok(numbers)
    }

    /// A tag's value, which must be the same for all bands.
    pub fn number(&self, tag: Tag, usual: usize) -> Result<usize> {
        let numbers = self.numbers(tag)?;
        ensure!(numbers.windows(2).all(|pair| pair[0] == pair[1]), "the TIFF's bands differ in their {tag:?}");
        Ok(numbers.first().map_or(usual, |&number| number as usize))
    }

    pub fn text(&self, tag: Tag) -> Result<String> {
        let bytes = self.values(tag)?.map(|(_, bytes)| bytes).unwrap_or_default();
        Ok(String::from_utf8_lossy(&bytes).trim_end_matches('\0').into())
    }

    /// What GDAL's two tags say.
    pub fn metadata(&self) -> Result<Metadata> {
        let no_data = number(&self.text(Tag::GdalNoData)?).map_err(|error| error.context("its no-data"))?;
        let mut metadata = Metadata { no_data, ..Metadata::default() };
        let text = Text::new(Blob::Memory(self.text(Tag::GdalMetadata)?.into()))?;
        metadata.add(&text).map_err(|error| error.context("the XML of its metadata"))?;
        Ok(metadata)
    }

    fn values(&self, tag: Tag) -> Result<Option<(Number, Vec<u8>)>> {
        let mut entries = self.entries.chunks_exact(4 + 2 * self.word);
        let Some(entry) = entries.find(|entry| self.whole(&entry[..2]) == tag as u64) else { return Ok(None) };
        let mut entry = Bytes::new(&entry[2..]);
        let number = match self.whole(entry.take(2)?) {
            1 | 2 | 7 => Number::Unsigned(8),
            3 => Number::Unsigned(16),
            4 | 13 => Number::Unsigned(32),
            16 | 18 => Number::Unsigned(64),
            6 => Number::Signed(8),
            8 => Number::Signed(16),
            9 => Number::Signed(32),
            17 => Number::Signed(64),
            11 => Number::Float(32),
            12 => Number::Float(64),
            _ => bail!("the TIFF is damaged: its tag {tag:?} has values of a wrong type"),
        };
        let size = self.whole(entry.take(self.word)?).saturating_mul(number.bits() as u64 / 8);
        ensure!(size <= TAG_BYTES, "the TIFF's tag {tag:?} has over {} MiB, which is the limit", TAG_BYTES >> 20);
        // What fits stands in the place of the offset.
        let inline = entry.rest.get(..size as usize).map(|bytes| Ok(bytes.to_vec()));
        Ok(Some((number, inline.unwrap_or_else(|| self.bytes_at(self.whole(entry.rest), size))?)))
    }

    fn bytes_at(&self, offset: u64, size: u64) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        read_record(self.blob.reader_at(offset.min(self.blob.size()?))?, size, &mut bytes)?;
        Ok(bytes)
    }

    /// A whole number in the file's order of bytes.
    fn whole(&self, bytes: &[u8]) -> u64 {
        let add = |sum: u64, &byte: &u8| sum << 8 | u64::from(byte);
        if self.big_endian { bytes.iter().fold(0, add) } else { bytes.iter().rfold(0, add) }
    }
}
