//! The user's own stations and points on land, and the sites that they belong to.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use geo_types::{Coord, LineString};
use geoleash_message::words::{Place, count};
use geoleash_message::{Error, Note, Result, Setting, ensure, hint};
use geoleash_plane::distance;
use geoleash_types::attributes::{Properties, lookup};
use geoleash_types::join::join_into_one;
use rayon::prelude::*;

use super::options::{Options, Stations};
use super::records::Record;
use super::site::Site;

/// So many stations without a path are named. The rest are in their number.
const NAMED: usize = 10;

#[derive(Debug)]
pub(super) struct Given {
    /// A transect, or one point. It is empty for a feature without a geometry, which keeps its index.
    pub line: LineString,
    pub attributes: Properties,
    pub has_path: AtomicBool,
}

/// Those that the options give, if any.
pub(super) fn given(stations: &Stations) -> Result<Vec<Given>> {
    let (records, is_points) = match stations {
        Stations::Spaced(_) => return Ok(Vec::new()),
        Stations::At(records) => (records, true),
        Stations::Transects(records) => (records, false),
    };
    let mut all = Vec::new();
    for record in records {
        let mut lines = geometries(record, is_points)?;
        lines.resize(lines.len().max(1), LineString::empty());
        let given = |line| Given { line, attributes: record.attributes.clone(), has_path: false.into() };
        all.extend(lines.into_iter().map(given));
    }
    ensure!(all.iter().any(|given| !given.line.0.is_empty()), "no station is given");
    Ok(all)
}

fn geometries(record: &Record, is_points: bool) -> Result<Vec<LineString>> {
    record.check()?;
    let (name, has_parts) = (&record.name, record.parts().next().is_some());
    if is_points {
        ensure!(!has_parts, "{name}: a station must be a point");
        return Ok(record.points.iter().map(|&p| LineString(vec![p])).collect());
    }
    if !has_parts && record.points.is_empty() {
        return Ok(Vec::new());
    }
    ensure!(record.polygons.is_empty() && record.has_length(), "{name}: a transect must be a line with a length");
    Ok(vec![join_into_one(record.lines.clone()).map_err(|error| error.context(name))?])
}

/// A transect goes to each site that it may cross, and a point to the nearest. Each site takes the nearest land.
pub(super) fn share_out(sites: &mut [Site], given: &[Given], options: &Options) {
    let mut usable = Vec::from_iter((0..given.len()).filter(|&k| !given[k].line.0.is_empty()));
    if let Stations::Transects(_) = options.stations {
        for site in &mut *sites {
            let reaches = |&k: &usize| site.plane.as_ref().is_ok_and(|plane| plane.is_reached_by(&given[k].line));
            site.stations = usable.iter().copied().filter(reaches).collect();
        }
        usable.clear();
    }
    if let [only] = sites
        && options.land.len() <= 1
    {
        only.land = options.land.first().copied();
        return only.stations.append(&mut usable);
    }
    let points: Vec<Coord> = options.land.iter().copied().chain(usable.iter().map(|&k| given[k].line[0])).collect();
    if points.is_empty() {
        return;
    }
    let measure = |site: &Site| {
        site.plane.as_ref().map_or_else(|_| vec![f64::INFINITY; points.len()], |plane| plane.distances(&points))
    };
    let distances: Vec<Vec<f64>> = sites.par_iter().map(measure).collect();
    let owner = |point: usize| least(distances.iter().map(|own| own[point]));
    for (k, &station) in usable.iter().enumerate() {
        if let Some(site) = owner(options.land.len() + k) {
            sites[site].stations.push(station);
        }
    }
    for (index, (site, own)) in sites.iter_mut().zip(&distances).enumerate() {
        let (Ok(plane), Some(k)) = (&site.plane, least(own[..options.land.len()].iter().copied())) else { continue };
        site.land = Some(options.land[k]);
        if owner(k) != Some(index) && own[k] > distance(plane.extent.0, plane.extent.1) {
            let (place, length) = (Place(options.land[k]), plane.frame.show_length(own[k]));
            let text =
                format!("its signs may be reversed, since the point on land {place} is {length} away, at another site");
            site.notes.push(Note::warning(text).advise(hint!["give ", Setting::Land, " a point for each site"]));
        }
    }
}

/// The index of the least.
fn least(lengths: impl Iterator<Item = f64>) -> Option<usize> {
    lengths.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

/// The warning on those that gave no path. If none did, they were meant for another place.
pub(super) fn missed(given: &[Given], stations: &Stations) -> Result<Option<Note>> {
    let missed = Vec::from_iter((0..given.len()).filter(|&k| !given[k].has_path.load(Relaxed)));
    let name = |&k: &usize| lookup(&given[k].attributes, "name").map_or(k.to_string(), |name| format!("{k} ({name})"));
    let names = Vec::from_iter(missed.iter().take(NAMED).map(name).chain((missed.len() > NAMED).then(|| "...".into())));
    let noun = if matches!(stations, Stations::Transects(_)) { "transect" } else { "point" };
    let all = count(missed.len(), noun);
    let text = format!("there is no path for {all}, where fewer than two dates have a line: {}", names.join(", "));
    match missed.len() {
        0 => Ok(None),
        number if number == given.len() => Err(Error::input(text).with_hint("check their coordinate system")),
        _ => Ok(Some(Note::warning(text))),
    }
}
