//! The EPSG code of a definition. GeoJSON and EWKT can name a system only by its code, and a .prj has none.

use crate::catalog::{self, folded};
use crate::definition::Definition;
use crate::read;

/// Whether a definition is still that of the code which it names. A code is often left on one that was edited.
pub(crate) fn agrees(own: &Definition, listed: &Definition) -> bool {
    let same_datum = own.datum.as_ref().zip(listed.datum.as_ref()).is_some_and(|(own, listed)| {
        // Datums are renamed now and then.
        let is_renamed = own.listed.is_none() && own.own.is_none() && own.ellipsoid.is_like(listed.ellipsoid);
        own.is_same(listed) || is_renamed
    });
    let cannot_be_tried = !own.is_supported() && !listed.is_supported() && own.kind.measures_like(listed.kind);
    same_datum && (cannot_be_tried || own.maps_like(listed))
}

/// The code of a system on the same datum that puts coordinates in the same places.
///
/// Many systems have twins that differ only in the order of their axes, so the most similar name is tried first.
pub(crate) fn identify(own: &Definition) -> Option<u32> {
    let datum = own.datum.as_ref().filter(|_| own.is_supported())?.listed?;
    // ESRI writes years in full.
    let short = |name: &str| folded(name.trim_start_matches("GCS_")).replace("19", "");
    let own_name = short(&own.name);
    let mut candidates: Vec<_> = datum.systems().collect();
    candidates.sort_by_cached_key(|(_, name)| (name.ends_with("(deprecated)"), unlikeness(&own_name, &short(name))));
    candidates.into_iter().map(|(code, _)| code).find(|&code| {
        let other = catalog::wkt(code).and_then(|text| read::wkt(&text).ok());
        // A compound system names the code of its horizontal part.
        other.is_some_and(|other| other.code == Some(code) && own.maps_like(&other))
    })
}

/// The number of pairs of neighbouring letters that only one of two names has.
fn unlikeness(a: &str, b: &str) -> usize {
    let lacking = |a: &str, b: &str| {
        a.as_bytes().windows(2).filter(|&pair| !b.as_bytes().windows(2).any(|other| other == pair)).count()
    };
    lacking(a, b) + lacking(b, a)
}
