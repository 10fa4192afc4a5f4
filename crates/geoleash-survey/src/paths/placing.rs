//! Which water each point is in, or is taken to.

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::{Note, Result, bail, ensure};
use geoleash_plane::{distance, in_range};
use geoleash_types::limits::COORDINATE;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::ashore::{self, Fate};
use super::basin::{Basin, Site};
use super::{Options, Points, Water};

/// The default tolerance, as a share of the square root of the area. That root lies between a river's width and its
/// length, so the one share suits a creek and a lake.
const ASHORE: f64 = 0.1;
/// A point that is ashore by less than this share of that root was meant to be on the shore.
const ON_SHORE: f64 = 1e-9;
/// The share of its size by which a water's box is grown: for the tolerance, and for the bulge of the globe.
const MARGIN: f64 = 2.0 * ASHORE;

/// A point as it would be taken to one water.
#[derive(Clone, Copy)]
struct Visit {
    site: Site,
    /// How far it is ashore, in the reported unit.
    gap: f64,
    is_near: bool,
}

/// The numbers of the points that may be in a water, and that water with their visits.
type Candidate = (Vec<usize>, Result<(Basin, Vec<Visit>)>);

/// The waters that hold a point, and the notes on them and on the points that were in none.
pub(super) fn place(waters: Vec<Water>, sets: &[&Points], options: &Options) -> Result<(Vec<Basin>, Vec<Note>)> {
    ensure!(!waters.is_empty(), "there is no polygon of water");
    let (mut sound, mut faulty) = (Vec::new(), Vec::new());
    for (near, visited) in candidates(waters, sets, options)? {
        match visited {
            Ok(visited) => sound.push(visited),
            Err(error) => faulty.push((near, error)),
        }
    }
    // For each point the nearest water, even if it is too small to take the point.
    let mut best: Vec<Option<(usize, Visit)>> = vec![None; sets.iter().map(|set| set.len()).sum()];
    for (water, &visit) in sound.iter().enumerate().flat_map(|(k, (_, visits))| visits.iter().map(move |it| (k, it))) {
        let own = &mut best[visit.site.number];
        if own.is_none_or(|(_, other)| visit.gap < other.gap) {
            *own = Some((water, visit));
        }
    }
    let mut notes = Vec::new();
    for (near, error) in faulty {
        if near.iter().any(|&point| best[point].is_none_or(|(_, visit)| visit.gap > 0.0)) {
            return Err(error);
        }
        notes.push(Note::warning(format_args!("{}, so that water was left out", error.cause())));
    }
    let fate = |own: &Option<(usize, Visit)>| match *own {
        None => Fate::Far,
        Some((_, visit)) if visit.gap == 0.0 => Fate::Afloat,
        Some((water, visit)) if visit.is_near => Fate::Moved(visit.gap, &sound[water].0),
        Some((water, visit)) => Fate::Stranded(visit.gap, &sound[water].0),
    };
    notes.extend(ashore::notes(sets, best.iter().map(fate))?);

    let mut basins = Vec::new();
    for (water, (mut basin, visits)) in sound.into_iter().enumerate() {
        let is_best = |visit: &Visit| best[visit.site.number].is_some_and(|(own, _)| own == water);
        let own = visits.iter().filter(|visit| visit.gap == 0.0 || (visit.is_near && is_best(visit)));
        basin.sites.extend(own.map(|visit| visit.site));
        if !basin.sites.is_empty() {
            notes.extend(basin.notes());
            basins.push(basin);
        }
    }
    Ok((basins, notes))
}

/// Prepares the waters whose boxes hold a point. The boxes are in space, since a file can cover the globe.
fn candidates(waters: Vec<Water>, sets: &[&Points], options: &Options) -> Result<Vec<Candidate>> {
    let (crs, is_alone) = (options.crs.as_ref(), waters.len() == 1);
    let (mut points, mut entries) = (Vec::new(), Vec::new());
    for set in sets {
        for (index, &p) in set.sites.points.iter().enumerate() {
            match in_space(crs, p) {
                Some(place) => entries.push(GeomWithData::new(place, points.len())),
                None if set.is_missing(index) => {}
                None => bail!("{} is out of range for the water's coordinates", set.describe(index)),
            }
            points.push(p);
        }
    }
    let tree = RTree::bulk_load(entries);
    let candidate = |water: Water| {
        let corners: Option<Vec<_>> = water.polygon.exterior().coords().map(|&p| in_space(crs, p)).collect();
        // With one water, each point learns its distance. One without a box will say what is wrong with it.
        let mut near: Vec<usize> = match corners.filter(|corners| !is_alone && !corners.is_empty()) {
            None => tree.iter().map(|entry| entry.data).collect(),
            Some(corners) => {
                let bounds = AABB::from_points(&corners);
                let (low, high) = (bounds.lower(), bounds.upper());
                let size = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
                let margin = MARGIN * size + options.tolerance.unwrap_or(0.0).min(COORDINATE);
                let grown = AABB::from_corners(low.map(|v| v - margin), high.map(|v| v + margin));
                tree.locate_in_envelope(grown).map(|entry| entry.data).collect()
            }
        };
        near.sort_unstable();
        let visited = (!near.is_empty()).then(|| visit(water, &near, &points, options))?;
        Some((near, visited))
    };
    Ok(waters.into_par_iter().filter_map(candidate).collect())
}

fn visit(water: Water, near: &[usize], points: &[Coord], options: &Options) -> Result<(Basin, Vec<Visit>)> {
    let basin = Basin::new(water, options)?;
    let (frame, size) = (basin.frame(), basin.area().sqrt());
    let visit = |&number: &usize| {
        let given = frame.to_plane(points[number])?;
        let plane = basin.foot(given)?;
        let gap = frame.length(distance(given, plane));
        let (gap, input) = if gap <= ON_SHORE * size { (0.0, points[number]) } else { (gap, frame.to_input(plane)) };
        let is_near = gap <= options.tolerance.unwrap_or(ASHORE * size);
        Ok(Visit { site: Site { number, plane, input }, gap, is_near })
    };
    let visits = near.iter().map(visit).collect::<Result<_>>()?;
    Ok((basin, visits))
}

fn in_space(crs: Option<&Crs>, p: Coord) -> Option<[f64; 3]> {
    in_range(p).then(|| crs.map_or(Some([p.x, p.y, 0.0]), |crs| crs.in_space(p)))?
}
