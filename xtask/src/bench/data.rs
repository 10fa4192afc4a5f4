//! The shapes on which the peers are met: from the user's files, or else generated. `None` is not wanted.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use geo::CoordsIter;
use geo_types::{LineString, Polygon};
use geoleash::change::{Change, Survey};
use geoleash::poly::plane::{left, unit};
use geoleash_io::{Crs, Feature, Features, Selection};
use geoleash_shapes::{Large, Shape};
use geoleash_survey::Frame;
use geoleash_survey::change::{self, Input, Record, Rows, Study};

use super::child::Curves;
use super::made;
use super::options::Options;
use crate::pairs;

pub fn pairs(options: &Options) -> Result<Vec<Shape>> {
    let like_real = |size| [Large::Meander, Large::Lake, Large::Bays].map(|family| family.shape(size));
    let mut shapes = match &options.data {
        Some(dir) => pairs::list(dir)?.values().map(|path| pairs::read(path)).collect::<Result<_>>()?,
        None => [300, options.size(30_000)].map(like_real).concat(),
    };
    shapes.retain(|shape| options.wants(&shape.name));
    Ok(shapes)
}

/// The polygons of each file with their islands, each in its own plane, under the file's name.
pub fn small(options: &Options) -> Result<Vec<(String, Vec<Curves>)>> {
    if !options.wants("small") {
        return Ok(Vec::new());
    }
    if options.small.is_empty() {
        return Ok(vec![("small".into(), made::ponds(options.size(5_000)))]);
    }
    let of_file = |path: &PathBuf| {
        let (features, crs) = read(path)?;
        let polygons = features.iter().flat_map(|feature| &feature.polygons);
        let shapes = polygons.map(|polygon| rings(crs.as_ref(), polygon)).collect::<Result<_>>()?;
        Ok((short_name(path, &options.small), shapes))
    };
    options.small.iter().map(of_file).collect()
}

/// The last part of a path that the others do not have, since extracts of OpenStreetMap differ only in their folders.
fn short_name(path: &Path, all: &[PathBuf]) -> String {
    let is_own = |part: &&OsStr| all.iter().all(|other| other == path || other.iter().all(|it| it != *part));
    path.iter().rfind(is_own).unwrap_or(path.as_os_str()).display().to_string()
}

pub fn water(options: &Options) -> Result<Option<Curves>> {
    if !options.wants("water") {
        return Ok(None);
    }
    let Some(path) = &options.water else { return Ok(Some(made::ladder(options.size(1_000)))) };
    largest(path).map(Some)
}

/// The waters for shortest paths, each under its file's name.
pub fn waters(options: &Options) -> Result<Vec<(String, Curves)>> {
    if !options.wants("paths") {
        return Ok(Vec::new());
    }
    if options.paths.is_empty() {
        return Ok(vec![("paths".into(), made::archipelago(options.size(20_000)))]);
    }
    options.paths.iter().map(|path| Ok((short_name(path, &options.paths), largest(path)?))).collect()
}

fn largest(path: &Path) -> Result<Curves> {
    let (features, crs) = read(path)?;
    let polygons = features.iter().flat_map(|feature| &feature.polygons);
    let largest = polygons.max_by_key(|it| it.coords_count());
    rings(crs.as_ref(), largest.with_context(|| format!("{} has no polygon", path.display()))?)
}

/// The old line, the new one, and the bank opposite the new one.
pub fn surveys(options: &Options) -> Result<Option<Curves>> {
    if !options.wants("surveys") {
        return Ok(None);
    }
    if options.surveys.is_empty() {
        let Shape { a, b, .. } = Large::Meander.shape(options.size(15_000));
        return Ok(Some(vec![a.coords().map(|p| (p.x + 0.5, p.y)).collect(), a, b]));
    }
    let files = options.surveys.iter().map(|path| read(path)).collect::<Result<Vec<_>>>()?;
    let lines: Option<Vec<_>> = files.iter().map(|(features, _)| features[0].lines.first()).collect();
    planar(files[0].1.as_ref(), &lines.context("a file of --surveys has no line")?).map(Some)
}

/// Straight transects at the stations of a series, a line through its dates, and its surveys.
pub fn series(options: &Options) -> Result<Option<Vec<Curves>>> {
    if !options.wants("series") {
        return Ok(None);
    }
    let surveys = match &options.series {
        Some(path) => dated(path)?,
        None => (2000..)
            .zip(made::surveys(options.size(200), 1, 20, 300))
            .map(|(year, parts)| Survey::lines(parts).dated(year.into()))
            .collect(),
    };
    let change = Change::new(surveys, &geoleash::change::Options::default().lenses(false))?;
    let paths = change.paths();
    let transect = |paths: &[geoleash::change::Path]| {
        let (across, visits) = (left(unit(paths[2].origin - paths[0].origin)), paths[1].counted());
        let reach = 1.5 * visits.map(|visit| visit.offset.abs()).fold(0.0, f64::max);
        LineString(vec![paths[1].origin - across * reach, paths[1].origin + across * reach])
    };
    let dates = change.surveys().iter().filter_map(|survey| Some((survey.date()?, 0.0))).collect();
    let surveys = change.surveys().iter().map(|survey| survey.parts().to_vec());
    Ok(Some([paths.windows(3).map(transect).collect(), vec![dates]].into_iter().chain(surveys).collect()))
}

/// The surveys of a file, in the plane.
fn dated(path: &Path) -> Result<Vec<Survey>> {
    let ((features, crs), mut options) = (read(path)?, change::Options::default());
    (options.crs, options.date) = (crs, Some("date".into()));
    let record = |feature: Feature| {
        let mut record = Record::new(format!("feature {}", feature.index), feature.index, feature.properties);
        record.lines = feature.lines;
        record
    };
    let input = Input::new(path.display().to_string(), None, features.into_iter().map(record).collect());
    let study = Study::new(vec![input], options, Rows::Paths)?;
    Ok(study.measure(&study.sites()[0], &mut Vec::new(), &|_| ())?.planar().surveys().to_vec())
}

fn read(path: &Path) -> Result<(Vec<Feature>, Option<Crs>)> {
    let mut file = Features::read(&[path], &Selection::default(), None)?;
    Ok((file.inputs.swap_remove(0).1, file.crs))
}

fn rings(crs: Option<&Crs>, polygon: &Polygon) -> Result<Curves> {
    planar(crs, &Vec::from_iter([polygon.exterior()].into_iter().chain(polygon.interiors())))
}

fn planar(crs: Option<&Crs>, lines: &[&LineString]) -> Result<Curves> {
    Ok(Frame::fit(crs, lines)?.1.into_iter().map(|line| line.into_owned()).collect())
}
