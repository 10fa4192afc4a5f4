//! The files of a change, as a study takes them.

use std::path::Path;

use geoleash_io::{Feature, Features};
use geoleash_survey::change::{Input, Record};
use geoleash_survey::{Error, Note, Result};

/// An input for each file, with the dates that are listed for them.
pub(super) fn surveys(features: &mut Features, has_keys: bool, dates: &[String]) -> Result<Vec<Input>> {
    if let Some(inputs) = two_lines(&features.inputs, dates).filter(|_| !has_keys) {
        features.notes.push(Note::warning("the first line is taken for the old survey, and the second for the new"));
        return Ok(inputs);
    }
    let files = std::mem::take(&mut features.inputs);
    if !dates.is_empty() && dates.len() != files.len() {
        let cause = format!("--dates needs one date for each input: {}, not {}", files.len(), dates.len());
        return Err(Error::wrong_call(cause));
    }
    let input = |(k, (name, features)): (usize, (String, _))| {
        Input::new(&name, dates.get(k).cloned(), records(&name, features))
    };
    Ok(files.into_iter().enumerate().map(input).collect())
}

/// The points or the transects in a file, in the surveys' system.
pub(super) fn stations(features: &mut Features, path: &Path, points: bool) -> Result<Vec<Record>> {
    Ok(records(&path.to_string_lossy(), features.read_beside(path, points)?))
}

fn records(file: &str, features: Vec<Feature>) -> Vec<Record> {
    let record = |Feature { index, properties, lines, polygons, footprint, points, .. }| {
        let mut record = Record::new(format!("{file}: feature {index}"), index, properties);
        (record.lines, record.polygons, record.footprint, record.points) = (lines, polygons, footprint, points);
        record
    };
    features.into_iter().map(record).collect()
}

/// The old survey and the new one, if all the input is one file of two lines, as the other commands take it.
/// Attributes may hold their dates, so their order counts only without any, or with dates for both.
fn two_lines(files: &[(String, Vec<Feature>)], dates: &[String]) -> Option<Vec<Input>> {
    let ([(file, features)], 0 | 2) = (files, dates.len()) else { return None };
    let lines =
        Vec::from_iter(features.iter().flat_map(|feature| feature.lines.iter().map(move |line| (feature, line))));
    let input = |k: usize| {
        let (name, (feature, line)) = (format!("{file}: line {k}"), lines[k]);
        let mut record = Record::new(&name, feature.index, feature.properties.clone());
        record.lines.push(line.clone());
        Input::new(name, dates.get(k).cloned(), vec![record])
    };
    let is_plain =
        |feature: &Feature| feature.polygons.is_empty() && (feature.properties.is_empty() || !dates.is_empty());
    (lines.len() == 2 && features.iter().all(is_plain)).then(|| [0, 1].map(input).into())
}
