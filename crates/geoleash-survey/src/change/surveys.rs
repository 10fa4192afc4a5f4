//! From the records of a site to one survey for each instant.

use geo_types::{Line, LineString, Polygon};
use geoleash_mask::Footprint;
use geoleash_message::words::{Place, count, listed, quoted};
use geoleash_message::{Error, Note, Result, bail, ensure};
use geoleash_types::attributes::shared;

use super::calendar::Calendar;
use super::dates::Date;
use super::joined::joined;
use super::options::{Options, Uncertainty, is_length};
use super::points::lines_through;
use super::records::{Input, Record};

const NO_LINE: &str = "there is no line with a length, and no polygon";

/// The lines of one instant and one uncertainty, with the attributes on which their records agree.
#[derive(Debug)]
pub(super) struct Survey {
    /// The index of the input of its first record.
    input: usize,
    pub date: Option<Date>,
    pub uncertainty: Option<f64>,
    /// Once the surveys are gathered, its name is the date, or else that of the input.
    pub record: Record,
    /// For each of the record's polygons, that of its mask.
    pub footprints: Vec<Option<Footprint>>,
}

impl Survey {
    fn time(&self) -> f64 {
        self.date.map_or(self.input as f64, Date::years)
    }

    /// Whether an edge of the polygon with this index is a real shore.
    pub fn is_shore(&self, polygon: usize, edge: Line) -> bool {
        self.footprints[polygon].as_ref().is_none_or(|footprint| footprint.shows(edge.start + edge.delta() / 2.0))
    }

    fn has_shore(&self) -> bool {
        let has_shore = |(index, polygon): (usize, &Polygon)| {
            let rings = [polygon.exterior()].into_iter().chain(polygon.interiors());
            rings.flat_map(LineString::lines).any(|edge| self.is_shore(index, edge))
        };
        !self.record.lines.is_empty() || self.record.polygons.iter().enumerate().any(has_shore)
    }

    fn is_vertex(&self) -> bool {
        self.record.points.len() == 1
    }
}

/// The surveys in order of time, from records that each have the index of their input. Without dates there is no calendar.
pub(super) fn gather(
    records: Vec<(usize, Record)>,
    inputs: &[Input],
    calendar: Option<&Calendar>,
    options: &Options,
    notes: &mut Vec<Note>,
) -> Result<Vec<Survey>> {
    let (mut pieces, mut empty) = (Vec::new(), Vec::new());
    // The many points of one survey have their date read once.
    let mut last: Option<(String, Date)> = None;
    for (input, record) in records {
        record.check()?;
        if !record.has_length() && record.points.is_empty() {
            empty.push(record.name);
            continue;
        }
        if let Some(calendar) = calendar {
            let (name, text) = match &options.date {
                Some(key) => (&record.name, record.text(key)),
                None => (&inputs[input].name, inputs[input].date.clone().unwrap_or_default()),
            };
            if last.as_ref().is_none_or(|last| last.0 != text) {
                let date = calendar.read(&text).map_err(|error| error.context(name))?;
                last = Some((text, date));
            }
        }
        let uncertainty = uncertainty(&record, options)?;
        let footprints = vec![record.footprint.clone(); record.polygons.len()];
        pieces.push(Survey { input, date: last.as_ref().map(|last| last.1), uncertainty, record, footprints });
    }
    let mut pieces = into_lines(pieces, options, notes);
    empty.extend(pieces.extract_if(.., |piece| !piece.record.has_length()).map(|piece| piece.record.name));
    if let Some(first) = empty.first() {
        let all = count(empty.len(), "shape");
        notes.push(Note::warning(format_args!("ignored {all} without a length, first {first}")));
    }

    let mut surveys = merged(pieces, |piece| piece.uncertainty.unwrap_or_default());
    for Survey { input, date, record, .. } in &mut surveys {
        record.name = date.map_or_else(|| inputs[*input].name.clone(), |date| date.to_string());
        record.lines = joined(std::mem::take(&mut record.lines));
    }
    for Survey { record, .. } in surveys.extract_if(.., |survey| !survey.has_shore()).collect::<Vec<_>>() {
        let cause = format!("{}: all the water's edge borders no-data or the edge of the image", record.name);
        ensure!(surveys.len() > 1, "{cause}");
        notes.push(Note::warning(format_args!("ignored {cause}")));
    }
    let is_lacking = |&input: &usize| calendar.is_none() && surveys.iter().all(|survey| survey.input != input);
    if let Some(input) = (0..inputs.len()).find(is_lacking) {
        bail!("{}: {NO_LINE}", inputs[input].name);
    }
    let Some((first, last)) = surveys.first().zip(surveys.last()) else { bail!("{NO_LINE}") };
    ensure!(first.time() < last.time(), "all lines have the date {}, and a change needs two", first.record.name);
    Ok(surveys)
}

/// The survey of this date, or of those within this day or year the one with the most vertices.
pub(super) fn find(surveys: &[Survey], wanted: Date) -> Result<usize> {
    let is_held = |&index: &usize| surveys[index].date.is_some_and(|date| wanted.holds(date));
    let size = |&index: &usize| surveys[index].record.parts().map(|part| part.0.len()).sum::<usize>();
    (0..surveys.len()).filter(is_held).max_by_key(size).ok_or_else(|| {
        let dates = listed(surveys.iter().map(|survey| &survey.record.name));
        Error::input(format_args!("there is no survey of {wanted}")).with_hint(format_args!("there are {dates}"))
    })
}

fn uncertainty(record: &Record, options: &Options) -> Result<Option<f64>> {
    let text = match &options.uncertainty {
        None => return Ok(None),
        Some(Uncertainty::Length(length)) => return Ok(Some(*length)),
        Some(Uncertainty::Attribute(key)) => record.text(key),
    };
    ensure!(!text.is_empty(), "{}: the uncertainty is missing", record.name);
    let length = text.parse().ok().filter(|&length| is_length(length));
    ensure!(length.is_some(), "{}: the uncertainty {} is not a length above 0", record.name, quoted(&text));
    Ok(length)
}

/// Makes lines of all points. Records of a single point are the vertices of one line for each instant.
fn into_lines(pieces: Vec<Survey>, options: &Options, notes: &mut Vec<Note>) -> Vec<Survey> {
    let (mut vertices, mut pieces): (Vec<_>, Vec<_>) = pieces.into_iter().partition(Survey::is_vertex);
    let mut times = Vec::from_iter(vertices.iter().map(Survey::time));
    times.sort_by(f64::total_cmp);
    times.dedup();
    // The log of a walk along the shore has a time for each point.
    if 2 * times.len() > vertices.len() {
        vertices.iter_mut().for_each(|vertex| vertex.date = vertex.date.map(Date::without_time));
    }
    pieces.extend(merged(vertices, |_| 0.0));
    let mut gaps = Vec::new();
    for Survey { record, .. } in pieces.iter_mut().filter(|piece| !piece.record.points.is_empty()) {
        record.lines = lines_through(&std::mem::take(&mut record.points), options.crs.as_ref());
        gaps.extend(record.lines[1..].iter().map(|line| line[0]));
    }
    if let Some(&first) = gaps.first() {
        let (all, place) = (count(gaps.len(), "gap"), Place(first));
        notes.push(Note::warning(format_args!(
            "the points jump {all}, where no line is drawn; the first ends at {place}"
        )));
    }
    pieces
}

/// Those of one time and one key as one, with the greatest of their uncertainties.
fn merged(mut pieces: Vec<Survey>, key: impl Fn(&Survey) -> f64) -> Vec<Survey> {
    pieces.sort_by(|a, b| a.time().total_cmp(&b.time()).then(key(a).total_cmp(&key(b))));
    pieces.dedup_by(|next, last| {
        let is_same = next.time() == last.time() && key(next) == key(last);
        if is_same {
            last.uncertainty = last.uncertainty.zip(next.uncertainty).map(|(a, b)| a.max(b));
            last.footprints.append(&mut next.footprints);
            let (last, next) = (&mut last.record, &mut next.record);
            last.attributes = shared([&last.attributes, &next.attributes].into_iter());
            last.lines.append(&mut next.lines);
            last.polygons.append(&mut next.polygons);
            last.points.append(&mut next.points);
        }
        is_same
    });
    pieces
}
