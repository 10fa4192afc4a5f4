//! TIFF and BigTIFF, a strip or a row of tiles at a time.
//!
//! Libraries unpack the blocks, but the `tiff` crate is not among them. Its version 0.11 refuses many valid tiles in LZW,
//! palettes, masks of validity and odd numbers of bits. It ignores the order of bits, needs C for ZSTD, and takes the
//! memory that a damaged tag asks for.

mod blocks;
mod compression;
mod directory;
mod validity;

use geoleash_crs::GeoKeys;
use geoleash_mask::Tracer;
use geoleash_message::{Note, Result};

use super::beside::Beside;
use super::georeference::{GeoTags, Georeference};
use super::pixels::Pixels;
use crate::read::blob::Blob;
use crate::read::feature::Request;
use blocks::Blocks;
use directory::{Directory, Tag};
pub(super) use validity::Validity;

/// The bits by which a directory says that it is an overview, or a mask of validity, of the page before it.
const OVERVIEW: usize = 1;
const VALIDITY: usize = 4;
/// The most directories that are looked at, since they may form a loop. Each halving of a page adds two.
const DIRECTORIES: usize = 256;

pub(super) fn trace(
    blob: &Blob,
    beside: &Beside,
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<(Tracer, Georeference)> {
    let page = Directory::first(blob)?;
    let mut blocks = Blocks::new(&page)?;
    let raster = blocks.raster;
    let metadata = beside.overrule(page.metadata()?)?;
    let place = Georeference::of_tiff(&geo_tags(&page)?, &metadata, beside)?;
    let pixels = Pixels::new(raster, &metadata, request.band)?;
    let mut validity = match own_validity(&page, notes).map_err(|error| error.context("after its first image"))? {
        Some(directory) => Validity::within(&directory, raster, pixels.band)?,
        None => Validity::beside(beside, raster, pixels.band)?,
    };
    let (mut tracer, mut samples) = (pixels.header(place.transform).tracer(request), Vec::new());
    for y in 0..raster.height {
        blocks.row(y, pixels.absent(), &mut samples)?;
        pixels.interpret(&mut samples, validity.row(y)?)?;
        tracer.row(&samples)?;
    }
    Ok((tracer, place))
}

/// The directory of the first page's mask of validity.
fn own_validity<'a>(page: &Directory<'a>, notes: &mut Vec<Note>) -> Result<Option<Directory<'a>>> {
    let (mut found, mut next) = (None, page.next()?);
    for _ in 0..DIRECTORIES {
        let Some(directory) = next else { break };
        let kind = directory.number(Tag::NewSubfileType, 0)? & (OVERVIEW | VALIDITY);
        if kind == 0 {
            notes.push(Note::warning("the TIFF has several pages, and only the first is read"));
            break;
        }
        next = directory.next()?;
        found = found.or((kind == VALIDITY).then_some(directory));
    }
    Ok(found)
}

fn geo_tags(page: &Directory<'_>) -> Result<GeoTags> {
    let keys = page.numbers(Tag::GeoKeyDirectory)?.into_iter().map(|number| number as u16).collect();
    Ok(GeoTags {
        matrix: page.numbers(Tag::ModelTransformation)?,
        scale: page.numbers(Tag::ModelPixelScale)?,
        tie_points: page.numbers(Tag::ModelTiepoint)?,
        keys: GeoKeys::new(keys, page.numbers(Tag::GeoDoubleParams)?, page.text(Tag::GeoAsciiParams)?),
    })
}
