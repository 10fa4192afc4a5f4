//! PNG. A pixel of an image with a palette is its index, as it is to GDAL.

use geoleash_mask::Tracer;
use geoleash_message::{Error, Result};
use png::{BitDepth, ColorType, DecodingError, Info};

use super::beside::Beside;
use super::georeference::Georeference;
use super::metadata::Metadata;
use super::pixels::Pixels;
use super::samples::{Number, Raster, check_block};
use super::tiff::Validity;
use crate::read::blob::Blob;
use crate::read::feature::Request;

fn damaged(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(error) => error.into(),
        error => Error::input(format_args!("cannot read the PNG: {error}")),
    }
}

pub(super) fn trace(blob: &Blob, beside: &Beside, request: &Request) -> Result<(Tracer, Georeference)> {
    let mut reader = png::Decoder::new(blob.reader()?).read_info().map_err(damaged)?;
    let info = reader.info();
    let raster = Raster {
        width: info.width as usize,
        height: info.height as usize,
        bands: info.color_type.samples(),
        has_alpha: matches!(info.color_type, ColorType::GrayscaleAlpha | ColorType::Rgba),
        number: Number::Unsigned(info.bit_depth as usize),
    }
    .checked()?;
    let metadata = beside.overrule(Metadata { transparent: transparent(info), ..Metadata::default() })?;
    let place = Georeference::of_png(&metadata, beside)?;
    let pixels = Pixels::new(raster, &metadata, request.band)?;
    let mut validity = Validity::rows(Validity::beside(beside, raster, pixels.band)?, blob, beside)?;
    let (mut tracer, mut samples, mut y) = (pixels.header(place.transform).tracer(request), Vec::new(), 0);
    let mut add = |bytes: &[u8]| {
        samples.clear();
        if raster.number.bits() == 16 {
            samples.extend(wide(bytes));
        } else {
            raster.number.unpack(bytes, raster.width * raster.bands, &mut samples)?;
        }
        pixels.interpret(&mut samples, &validity(y)?)?;
        y += 1;
        tracer.row(&samples)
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
    Ok((tracer, place))
}

/// The colour, the grey or the entries of a palette that are wholly transparent.
fn transparent(info: &Info<'_>) -> Vec<Vec<f64>> {
    let Some(bytes) = info.trns.as_deref() else { return Vec::new() };
    match (info.color_type, info.bit_depth) {
        (ColorType::Indexed, _) => {
            (0..=u8::MAX).zip(bytes).filter(|&(_, &alpha)| alpha == 0).map(|(index, _)| vec![index.into()]).collect()
        }
        (_, BitDepth::Sixteen) => vec![wide(bytes).collect()],
        _ => vec![bytes.iter().map(|&byte| byte.into()).collect()],
    }
}

/// Samples of 16 bits.
fn wide(bytes: &[u8]) -> impl Iterator<Item = f64> {
    bytes.as_chunks().0.iter().map(|&sample| u16::from_be_bytes(sample).into())
}
