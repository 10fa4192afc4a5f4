//! TIFF and BigTIFF.
//!
//! Libraries unpack the blocks, but the `tiff` crate is not among them. Its version 0.11 refuses many valid tiles in LZW,
//! palettes, masks of validity and odd numbers of bits. It ignores the order of bits, needs C for ZSTD, and takes the
//! memory that a damaged tag asks for.

mod blocks;
mod compression;
mod directory;
mod patches;
mod rows;
mod validity;

use geoleash_crs::GeoKeys;
use geoleash_mask::Tracer;
use geoleash_message::{Note, Result};

use super::beside::Beside;
use super::georeference::{GeoTags, Georeference};
use super::metadata::Metadata;
use super::pixels::Pixels;
use crate::read::blob::Blob;
use crate::read::feature::Request;
use blocks::Blocks;
use directory::{Directory, Tag};
pub(super) use patches::Patches;
use rows::Rows;
pub(super) use validity::{Validity, ValiditySource};

/// The bits by which a directory says that it is an overview, or a mask of validity, of the page before it.
const OVERVIEW: usize = 1;
const VALIDITY: usize = 4;
/// The most directories that are looked at, since they may form a loop. Each halving of a page adds two.
const DIRECTORIES: usize = 256;
/// The models of colour for red, green and blue, and for a palette.
const COLOURED: [usize; 2] = [2, 3];

/// All that is known of a TIFF's first image before its pixels are read.
pub(super) struct Page {
    pub blocks: Blocks,
    pub pixels: Pixels,
    pub validity: Option<Validity>,
    pub metadata: Metadata,
    pub place: Georeference,
    /// Whether it says that its samples are colours.
    pub is_picture: bool,
}

impl Page {
    /// The band counts from 1.
    pub fn first(blob: &Blob, beside: &Beside, band: Option<usize>, notes: &mut Vec<Note>) -> Result<Self> {
        let page = Directory::first(blob)?;
        let (blocks, tags) = (Blocks::new(&page)?, geo_tags(&page)?);
        let (raster, mut own) = (blocks.raster, page.metadata()?);
        if let (Some([scale, offset]), 1) = (tags.scaling(), raster.bands) {
            let band = own.bands.entry(0).or_default();
            if band.scale.or(band.offset).is_none() {
                (band.scale, band.offset) = (Some(scale), Some(offset));
            }
        }
        let metadata = beside.overrule(own)?;
        let place = Georeference::of_tiff(&tags, &metadata, beside)?;
        let pixels = Pixels::new(raster, &metadata, band)?;
        let validity = match own_validity(&page, notes).map_err(|error| error.context("after its first image"))? {
            Some(directory) => Some(Validity::within(&directory, raster, pixels.band)?),
            None => Validity::beside(beside, raster, pixels.band)?,
        };
        let is_picture = COLOURED.contains(&page.number(Tag::PhotometricInterpretation, 1)?);
        Ok(Self { blocks, pixels, validity, metadata, place, is_picture })
    }
}

pub(super) fn trace(
    blob: &Blob,
    beside: &Beside,
    request: &Request,
    notes: &mut Vec<Note>,
) -> Result<(Tracer, Georeference)> {
    let Page { blocks, pixels, validity, place, .. } = Page::first(blob, beside, request.band, notes)?;
    let height = blocks.raster.height;
    let (mut rows, mut validity) = (Rows::new(blocks, blob)?, Validity::rows(validity, blob, beside)?);
    let (mut tracer, mut samples) = (pixels.header(place.transform).tracer(request), Vec::new());
    for y in 0..height {
        rows.row(y, pixels.absent(), &mut samples)?;
        pixels.interpret(&mut samples, &validity(y)?)?;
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
