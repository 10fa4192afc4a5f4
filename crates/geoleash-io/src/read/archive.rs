//! Zip archives: zipped shapefiles, KMZ, and any other format zipped.

use std::io::Read;

use geoleash_message::words::{count, quoted};
use geoleash_message::{Error, Note, Result, bail, ensure};
use zip::ZipArchive;

use super::blob::{Blob, Reader};
use super::feature::{Request, choose_layer};
use super::text::Text;
use super::{Content, foreign, kml, sidecar};
use crate::limits::{UNZIPPED_BYTES, UNZIPPED_FREELY, UNZIPPED_RATIO};

/// The extensions of members that hold geometry. A later group counts only if there is none of an earlier one, so that
/// a read-me beside a shapefile is no rival.
const GROUPS: [&[&str]; 4] = [
    &["shp", "kml", "gpkg", "fgb", "geojson", "osm", "wkt"],
    &["json", "csv", "tsv", "xyc"],
    &["tif", "tiff", "png"],
    &["txt"],
];

fn damaged(error: zip::result::ZipError) -> Error {
    Error::input(format_args!("cannot read the zip archive: {error}"))
}

/// Unpacks the member that holds the geometry. Nothing is written under a name from the archive.
///
/// If the request's layer chooses the member, it is taken out of the request.
pub(super) fn open(blob: &Blob, request: &mut Request, notes: &mut Vec<Note>) -> Result<Content> {
    let mut archive = ZipArchive::new(blob.reader()?).map_err(damaged)?;
    let names: Vec<String> = (0..archive.len()).map(|i| name_at(&archive, i)).collect();
    names.iter().find_map(|name| foreign::member(name)).map_or(Ok(()), Err)?;
    let members_in = |group: &[&str]| -> Vec<usize> {
        let suits = |name: &str| {
            let is_resource_fork =
                name.starts_with("__MACOSX") || name.rsplit('/').next().is_some_and(|file| file.starts_with('.'));
            !is_resource_fork && group.iter().any(|extension| extension.eq_ignore_ascii_case(split(name).1))
        };
        (0..names.len()).filter(|&i| suits(&names[i])).collect()
    };
    let Some(mut members) = GROUPS.into_iter().map(members_in).find(|members| !members.is_empty()) else {
        bail!("the zip archive holds no file with geometry")
    };
    let (mut room, size) = (UNZIPPED_BYTES, blob.size()?);
    let mut unpack =
        |i: usize| unpack(&mut archive, i, size, &mut room).map_err(|error| error.context(quoted(&names[i])));
    // A KMZ's main document is doc.kml or else its first, unless that only links to the others, as GDAL's does.
    let is_kml = |i: usize| split(&names[i]).1.eq_ignore_ascii_case("kml");
    let is_named = |i: usize| request.layer.as_ref().is_some_and(|layer| stem(&names[i]).eq_ignore_ascii_case(layer));
    let first = (members.iter().all(|&i| is_kml(i) && !is_named(i)))
        .then(|| members.iter().position(|&i| !names[i].contains('/')).unwrap_or(0));
    let main = members.iter().position(|&i| names[i].eq_ignore_ascii_case("doc.kml")).or(first);
    if let Some(at) = main.filter(|_| members.len() > 1) {
        let main = members.remove(at);
        if kml::has_placemarks(&Text::new(unpack(main)?)?)? {
            let (others, main_name) = (count(members.len(), "other file"), quoted(&names[main]));
            notes.push(Note::warning(format_args!("read the main document {main_name}, and ignored {others}")));
            members = vec![main];
        }
    }
    let mut content = |member: usize| {
        let (main, name) = (unpack(member)?, &names[member]);
        Content::of(main, split(name).1, &mut |extension| {
            sidecar::among(&names, name, extension).map(&mut unpack).transpose()
        })
    };
    let date = request.date.as_deref().filter(|_| request.layer.is_none() && members.len() > 1);
    let mut suits = |i| date.is_none_or(|key| content(i).is_ok_and(|content| content.has_attribute(key, request)));
    let stems: Vec<_> = members.iter().map(|&i| (stem(&names[i]), suits(i))).collect();
    let has_own_layers = ["kml", "gpkg"].contains(&&*split(&names[members[0]]).1.to_lowercase());
    content(match members[..] {
        [only] if has_own_layers => only,
        _ => members[choose_layer(&stems, request.layer.take().as_deref())?],
    })
}

fn name_at(archive: &ZipArchive<Box<dyn Reader + '_>>, index: usize) -> String {
    archive.name_for_index(index).and_then(|name| name.ok()).unwrap_or_default().replace('\\', "/")
}

/// A member's name without its folder and its extension.
fn stem(name: &str) -> &str {
    split(name).0.rsplit('/').next().unwrap_or_default()
}

fn split(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or((name, ""))
}

fn unpack(
    archive: &mut ZipArchive<Box<dyn Reader + '_>>,
    index: usize,
    archive_size: u64,
    room: &mut u64,
) -> Result<Blob> {
    let member = archive.by_index(index).map_err(damaged)?;
    let (size, packed) = (member.size(), member.compressed_size().min(archive_size));
    ensure!(size <= *room, "it would unzip to more than {} GiB, which is the limit", UNZIPPED_BYTES >> 30);
    ensure!(
        size <= UNZIPPED_FREELY.max(packed.saturating_mul(UNZIPPED_RATIO)),
        "it would unzip to more than {UNZIPPED_RATIO} times its size, which is the limit"
    );
    *room -= size;
    // The stated size may be a lie. Reading one byte more also reaches the end, where the checksum is tested.
    let blob = Blob::from_stream(member.take(size + 1))?;
    ensure!(blob.size()? == size, "its size is not the one that the archive states");
    Ok(blob)
}
