//! ESRI shapefiles. Only the .shp is needed.
//!
//! `shapefile` 0.9 is no faster, and trusts the counts: it took 1.6 GB for a damaged file of 400 bytes.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, bail, ensure};

use super::binary::{Bytes, read_record};
use super::blob::{Blob, Sidecars};
use super::dbf::Dbf;
use super::feature::{Feature, Meta, Parts, Sink};
use super::sidecar;
use super::text::{SIDECAR_BYTES, Text};

pub(super) const MAGIC: [u8; 4] = 9994_u32.to_be_bytes();
pub(super) const PARTS: [&str; 5] = ["shp", "shx", "dbf", "prj", "cpg"];

#[derive(Debug)]
pub(super) struct Files {
    shp: Blob,
    shx: Option<Blob>,
    dbf: Option<Blob>,
    prj: Option<Text>,
    cpg: Option<Blob>,
}

impl Files {
    pub fn gather(shp: Blob, open: Sidecars<'_>) -> Result<Self> {
        Ok(Self {
            shp,
            shx: open("shx")?,
            dbf: open("dbf")?,
            prj: open("prj")?.map(Text::new).transpose()?,
            cpg: open("cpg")?,
        })
    }
}

/// The .shp, if `path` is another part of a shapefile; else `path`.
pub(super) fn main_file(path: &Path) -> PathBuf {
    let is_part = path.extension().is_some_and(|own| PARTS[1..].iter().any(|part| own.eq_ignore_ascii_case(part)));
    is_part.then(|| sidecar::beside(path)("shp")).flatten().unwrap_or_else(|| path.to_owned())
}

pub(super) fn read(files: &Files, sink: Sink<'_>) -> Result<Meta> {
    let crs = files.prj.as_ref().map_or(Ok(None), |prj| Crs::from_wkt(&prj.head(SIDECAR_BYTES)?));
    let mut meta = Meta::declaring(crs.map_err(|error| error.context("its .prj")));
    let code_page = files.cpg.as_ref().map(|cpg| cpg.head(64)).transpose()?;
    let in_dbf = |error: Error| error.context("its .dbf");
    let mut dbf = files.dbf.as_ref().map(|dbf| Dbf::open(dbf, code_page.as_deref())).transpose().map_err(in_dbf)?;

    let mut shp = files.shp.reader()?;
    let mut header = [0; 100];
    shp.read_exact(&mut header)?;
    let stated = words(&header[24..28]);
    ensure!(stated <= files.shp.size()?, "the file is cut short");
    // An edited file can have gaps between its records, which only the index shows.
    let mut shx = files.shx.as_ref().map(|shx| shx.reader_at(100)).transpose()?;
    let (mut position, mut record, mut number) = (100, Vec::new(), 0);
    let mut deleted = 0;
    let mut room = files.shp.size()?;
    loop {
        let mut entry = [0; 8];
        if shx.as_mut().map_or(Ok(position >= stated), |shx| shx.fill_buf().map(<[u8]>::is_empty))? {
            break;
        }
        let offset =
            shx.as_mut().map_or(Ok(position), |shx| shx.read_exact(&mut entry).map(|()| words(&entry[..4])))?;
        ensure!((100..stated).contains(&offset), "its .shx does not fit it");
        shp.seek_relative(offset as i64 - position as i64)?;
        shp.read_exact(&mut entry)?;
        record.clear();
        read_record(&mut shp, words(&entry[4..]), &mut record)?;
        position = offset + 8 + record.len() as u64;
        // An index that names one record again and again would make a small file endless.
        room = room.checked_sub(position - offset).ok_or_else(|| Error::input("its .shx does not fit it"))?;
        number += 1;
        let row = dbf.as_mut().map(Dbf::next_row).transpose().map_err(in_dbf)?;
        if let Some(properties) = row.unwrap_or(Some(Vec::new())) {
            sink(Feature { id: None, properties, geometry: geometry(&record) })?;
        } else {
            deleted += 1;
        }
    }
    let rows = dbf.map_or(number, |dbf| dbf.rows);
    ensure!(rows == number, "it has {number} shapes, but its .dbf has {rows} rows");
    let ignored =
        || Note::warning(format_args!("ignored {} that its .dbf marks as deleted", count(deleted, "feature")));
    meta.notes.extend((deleted > 0).then(ignored));
    Ok(meta)
}

/// A big-endian count of 16-bit words, in bytes.
fn words(bytes: &[u8]) -> u64 {
    2 * bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte))
}

fn geometry(record: &[u8]) -> Result<Parts> {
    let (mut bytes, mut parts) = (Bytes::new(record), Parts::default());
    // Z and M follow all the points, so the types that have them start as the plain ones do.
    let kind = bytes.u32()?;
    match kind {
        0 => {}
        1 | 11 | 21 => parts.points = bytes.points(1, 2)?,
        8 | 18 | 28 => {
            let count = bytes.take(32).and_then(|_| bytes.count())?;
            parts.points = bytes.points(count, 2)?;
        }
        3 | 13 | 23 => lines(&mut bytes)?.into_iter().for_each(|line| parts.add_line(line)),
        5 | 15 | 25 => parts.add_rings(lines(&mut bytes)?),
        _ => bail!("the shape type {kind} is not supported"),
    }
    Ok(parts)
}

fn lines(bytes: &mut Bytes<'_>) -> Result<Vec<Vec<Coord>>> {
    bytes.take(32)?;
    let (count, points) = (bytes.count()?, bytes.count()?);
    crate::limits::check_vertices(points)?;
    let mut starts = (0..count).map(|_| bytes.count()).collect::<Result<Vec<_>>>()?;
    starts.push(points);
    ensure!(starts[0] == 0 && starts.is_sorted(), "the parts of a shape are out of order");
    starts.windows(2).map(|part| bytes.points(part[1] - part[0], 2)).collect()
}
