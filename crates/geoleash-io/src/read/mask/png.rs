//! PNG. A pixel of an image with a palette is its index, as it is to GDAL.

use geoleash_message::{Error, Result};
use png::ColorType;

use super::Rows;
use super::georeference::Georeference;
use super::pixels::{Number, Pixels, Raster, check_block};
use crate::read::blob::Blob;
use crate::read::feature::Request;

fn damaged(error: png::DecodingError) -> Error {
    Error::input(format_args!("cannot read the PNG: {error}"))
}

pub(super) fn trace(blob: &Blob, place: &Georeference, request: &Request) -> Result<Rows> {
    let mut reader = png::Decoder::new(blob.reader()?).read_info().map_err(damaged)?;
    let info = reader.info();
    let raster = Raster {
        width: info.width as usize,
        height: info.height as usize,
        bands: info.color_type.samples(),
        has_alpha: matches!(info.color_type, ColorType::GrayscaleAlpha | ColorType::Rgba),
        number: Number::Unsigned,
        bits: info.bit_depth as usize,
    };
    let transparent = info.trns.as_deref().and_then(|bytes| match info.color_type {
        ColorType::Grayscale => Some(bytes.iter().take(2).fold(0.0, |value, &byte| 256.0 * value + f64::from(byte))),
        ColorType::Indexed => bytes.iter().position(|&alpha| alpha == 0).map(|index| index as f64),
        _ => None,
    });
    let place = Georeference { no_data: place.no_data.or(transparent), ..place.clone() };
    let (mut pixels, mut samples) = (Pixels::new(raster, &place, request)?, Vec::new());
    let mut add = |bytes: &[u8]| {
        samples.clear();
        if raster.bits == 16 {
            samples.extend(bytes.as_chunks().0.iter().map(|&sample| f64::from(u16::from_be_bytes(sample))));
        } else {
            raster.unpack(bytes, raster.width * raster.bands, &mut samples)?;
        }
        pixels.row(&samples)
    };
    if info.interlaced {
        // Its rows come in seven passes, so it must be held whole.
        let size = reader.output_buffer_size().unwrap_or(usize::MAX);
        check_block(size, blob.size()?)?;
        let mut image = vec![0; size];
        let frame = reader.next_frame(&mut image).map_err(damaged)?;
        image.chunks(frame.line_size).try_for_each(add)?;
    } else {
        while let Some(row) = reader.next_row().map_err(damaged)? {
            add(row.data())?;
        }
    }
    Ok(pixels.rows)
}
