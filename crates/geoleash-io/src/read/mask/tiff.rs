//! TIFF and BigTIFF, a strip or a row of tiles at a time.

use std::io::{self, Read, Seek, SeekFrom};

use geoleash_message::{Error, Note, Result, bail, ensure};
use tiff::decoder::{ChunkType, Decoder, Limits};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::Rows;
use super::georeference::{GeoTags, Georeference};
use super::pixels::{Number, Pixels, Raster, check_block};
use crate::limits::IMAGE_BLOCK_BYTES;
use crate::read::blob::{Blob, Reader};
use crate::read::feature::Request;

/// The most bytes that the crate may take for a tag's values. It holds each in 32.
const TAG_BYTES: usize = 8 << 20;

fn damaged(error: TiffError) -> Error {
    let failure = Error::input(format_args!("cannot read the TIFF: {error}"));
    match error {
        TiffError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => error.into(),
        TiffError::UnsupportedError(_) => failure.with_hint("convert it with gdal_translate -co COMPRESS=DEFLATE"),
        _ => failure,
    }
}

pub(super) fn trace(blob: &Blob, place: &mut Georeference, request: &Request, notes: &mut Vec<Note>) -> Result<Rows> {
    let mut decoder = Decoder::new(AsGrey::new(blob)?).map_err(damaged)?;
    let mut limits = Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) = (TAG_BYTES, IMAGE_BLOCK_BYTES);
    decoder = decoder.with_limits(limits);
    place.add(geo_tags(&mut decoder).map_err(damaged)?)?;
    let (raster, planes, stored) = storage(&mut decoder).map_err(damaged)?;
    let mut pixels = Pixels::new(raster, place, request)?;

    let (chunk_width, chunk_height) = decoder.chunk_dimensions();
    let across = raster.width.div_ceil(chunk_width as usize);
    let (interleaved, per_plane) = (raster.bands / planes, stored.len() / planes);
    let (mut samples, mut row, file_size) = (Vec::new(), Vec::new(), blob.size()?);
    for (first, top) in (0..per_plane).step_by(across).zip((0..raster.height).step_by(chunk_height as usize)) {
        // Each chunk has its count of samples in a row, and its bytes unless the file leaves it out as empty.
        let (mut chunks, mut held) = (Vec::new(), 0_usize);
        for index in (0..planes).flat_map(|plane| (0..across).map(move |i| plane * per_plane + first + i)) {
            let length = decoder.image_chunk_buffer_layout(index as u32).map_err(damaged)?.len;
            let mut bytes = Vec::new();
            if stored[index] > 0 {
                held = held.saturating_add(length);
                check_block(held, file_size)?;
                bytes = vec![0; length];
                decoder.read_chunk_bytes(index as u32, &mut bytes).map_err(damaged)?;
            }
            chunks.push((decoder.chunk_data_dimensions(index as u32).0 as usize * interleaved, bytes));
        }
        for y in 0..(raster.height - top).min(chunk_height as usize) {
            samples.clear();
            for (count, bytes) in &chunks {
                match bytes.get(y * (count * raster.bits).div_ceil(8)..).filter(|bytes| !bytes.is_empty()) {
                    Some(bytes) => raster.unpack(bytes, *count, &mut samples)?,
                    None => samples.resize(samples.len() + count, place.no_data.unwrap_or(0.0)),
                }
            }
            ensure!(samples.len() == raster.width * raster.bands, "the TIFF's tiles do not fit its width");
            if planes > 1 {
                row.clear();
                row.extend((0..samples.len()).map(|i| samples[i % planes * raster.width + i / planes]));
            }
            pixels.row(if planes > 1 { &row } else { &samples })?;
        }
    }
    // Overviews and masks of validity say what they are in the bits 1 and 4.
    let is_page = |kind: Option<u32>| kind.unwrap_or(0) & 0b101 == 0;
    if decoder.next_image().is_ok() && decoder.find_tag_unsigned(Tag::NewSubfileType).is_ok_and(is_page) {
        notes.push(Note::warning("the TIFF has several pages, and only the first is read"));
    }
    Ok(pixels.rows)
}

/// The pixels' form, the number of planes in which their bands are stored, and the stored size of each chunk.
fn storage(decoder: &mut Decoder<AsGrey<'_>>) -> TiffResult<(Raster, usize, Vec<u64>)> {
    let (width, height) = decoder.dimensions()?;
    let mut numbers = |tag| decoder.find_tag_unsigned_vec::<u16>(tag).map(Option::unwrap_or_default);
    let first = |numbers: Vec<u16>| usize::from(numbers.first().copied().unwrap_or(1));
    let raster = Raster {
        width: width as usize,
        height: height as usize,
        bands: first(numbers(Tag::SamplesPerPixel)?),
        has_alpha: matches!(numbers(Tag::ExtraSamples)?[..], [.., 1 | 2]),
        number: match first(numbers(Tag::SampleFormat)?) {
            2 => Number::Signed,
            3 => Number::Float,
            _ => Number::Unsigned,
        },
        bits: first(numbers(Tag::BitsPerSample)?),
    };
    let planes = if first(numbers(Tag::PlanarConfiguration)?) == 2 { raster.bands } else { 1 };
    let is_tiled = decoder.get_chunk_type() == ChunkType::Tile;
    Ok((raster, planes, decoder.get_tag_u64_vec(if is_tiled { Tag::TileByteCounts } else { Tag::StripByteCounts })?))
}

fn geo_tags(decoder: &mut Decoder<AsGrey<'_>>) -> TiffResult<GeoTags> {
    let mut doubles = |tag| decoder.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec());
    let (matrix, scale) = (doubles(Tag::ModelTransformationTag)?, doubles(Tag::ModelPixelScaleTag)?);
    let tie_points = doubles(Tag::ModelTiepointTag)?;
    let mut text = |tag| decoder.get_tag_ascii_string(tag).unwrap_or_default();
    let (citations, no_data) = (text(Tag::GeoAsciiParamsTag), text(Tag::GdalNodata));
    let keys = decoder.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
    Ok(GeoTags { matrix, scale, tie_points, keys, citations, no_data })
}

/// A TIFF that says that its pixels are grey, whatever they are.
///
/// Only then does the `tiff` crate give the samples as they are stored, which is how GDAL and NumPy show them. It refuses
/// an image with a palette, which many masks have, and inverts one in which zero is white.
struct AsGrey<'a> {
    input: Box<dyn Reader + 'a>,
    position: u64,
    /// Where the photometric interpretation stands, and the bytes that are read there.
    at: u64,
    grey: [u8; 2],
}

impl<'a> AsGrey<'a> {
    fn new(blob: &'a Blob) -> Result<Self> {
        let (mut input, head, size) = (blob.reader_at(4)?, blob.head(4)?, blob.size()?);
        let big_endian = head[0] == b'M';
        let number = |input: &mut dyn Reader, bytes: u64| -> Result<u64> {
            let mut digits = [0; 8];
            input.read_exact(&mut digits[if big_endian { 8 - bytes as usize..8 } else { 0..bytes as usize }])?;
            Ok(if big_endian { u64::from_be_bytes(digits) } else { u64::from_le_bytes(digits) })
        };
        // The bytes in an offset or a count of values, and in the count of a directory's entries.
        let (word, short) = if head.contains(&b'+') { (8, 8) } else { (4, 2) };
        input.seek(SeekFrom::Start(word))?;
        let directory = number(&mut input, word)?.min(size);
        input.seek(SeekFrom::Start(directory))?;
        let mut at = None;
        for i in 0..number(&mut input, short)? {
            let [tag, _type, count, _value] = [2, 2, word, word].map(|bytes| number(&mut input, bytes));
            // The crate takes memory for what a tag states, before it can be given a limit.
            ensure!(count? <= size, "the TIFF is damaged: a tag has more values than the file has bytes");
            if tag? == u64::from(Tag::PhotometricInterpretation.to_u16()) {
                at = Some(directory + short + i * (4 + 2 * word) + 4 + word);
            }
        }
        let Some(at) = at else { bail!("the TIFF does not say what its pixels are") };
        Ok(Self { input: blob.reader()?, position: 0, at, grey: if big_endian { [0, 1] } else { [1, 0] } })
    }
}

impl Read for AsGrey<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(out)?;
        for (at, byte) in (self.at..).zip(self.grey) {
            if let Some(i) = at.checked_sub(self.position).filter(|&i| i < count as u64) {
                out[i as usize] = byte;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for AsGrey<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.input.seek(to).inspect(|&position| self.position = position)
    }
}
