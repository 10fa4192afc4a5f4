//! Zip archives: zipped shapefiles, KMZ, and any other format zipped.

use std::io::Read;

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};
use zip::ZipArchive;

use super::blob::{Blob, Reader, Sidecars};
use super::feature::{Request, choose_layer};
use super::kml;
use super::text::Text;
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
pub(super) fn open<T>(blob: &Blob, request: &mut Request, identify: fn(Blob, Sidecars<'_>) -> Result<T>) -> Result<T> {
    let mut archive = ZipArchive::new(blob.reader()?).map_err(damaged)?;
    let names: Vec<String> = (0..archive.len()).map(|i| name_at(&archive, i)).collect();
    ensure!(
        !names.iter().any(|name| name == "[Content_Types].xml" || name == "content.xml"),
        "this is a spreadsheet or a document: save it as CSV"
    );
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
    // In a KMZ, doc.kml is the main document, unless it only links to the others, as GDAL's does.
    if let Some(at) = members.iter().position(|&i| members.len() > 1 && names[i].eq_ignore_ascii_case("doc.kml")) {
        let main = members.remove(at);
        if kml::has_placemarks(&Text::new(unpack(main)?)?)? {
            members = vec![main];
        }
    }
    let stems: Vec<_> =
        members.iter().map(|&i| (split(&names[i]).0.rsplit('/').next().unwrap_or_default(), true)).collect();
    let has_own_layers = ["kml", "gpkg"].contains(&&*split(&names[members[0]]).1.to_lowercase());
    let member = match members[..] {
        [only] if has_own_layers => only,
        _ => members[choose_layer(&stems, request.layer.take().as_deref())?],
    };
    let (main, stem) = (unpack(member)?, split(&names[member]).0);
    identify(main, &mut |extension| {
        let wanted = format!("{stem}.{extension}");
        names.iter().position(|name| name.eq_ignore_ascii_case(&wanted)).map(&mut unpack).transpose()
    })
}

fn name_at(archive: &ZipArchive<Box<dyn Reader + '_>>, index: usize) -> String {
    archive.name_for_index(index).and_then(|name| name.ok()).unwrap_or_default().replace('\\', "/")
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
