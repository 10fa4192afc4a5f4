//! The rows of a change, as they are made.

use std::sync::atomic::Ordering::Relaxed;

use geo_types::Point;
use geoleash::change::{Flag, Lens, Mean, Path, Spacing, Visit};
use geoleash_message::{Note, Result};
use geoleash_types::attributes::Properties;
use geoleash_types::{Field, Row, Value};

use super::Progress;
use super::measured::Change;
use super::notes::Tally;
use super::options::Stations;
use super::tables::Rows;
use crate::survey::guarded;

impl Change<'_> {
    /// Hands over the rows in the input's coordinates and the reported unit, until `each` fails. None is kept.
    ///
    /// They are made on the caller's thread pool. The notes tell what was flagged among them.
    pub fn rows(&self, progress: Progress<'_>, each: impl FnMut(Row) -> Result<()>) -> Result<Vec<Note>> {
        guarded(|| self.stream(progress, each))
    }

    fn stream(&self, progress: Progress<'_>, mut each: impl FnMut(Row) -> Result<()>) -> Result<Vec<Note>> {
        let (mut tally, mut done) = (Tally::default(), 0);
        let mut paths = self.planar.stream().inspect(|path| {
            tally.add(path);
            self.site.stations.get(path.index).inspect(|&&k| self.study.given[k].has_path.store(true, Relaxed));
            progress((path.index + 1 - done) as f64 / self.planar.stations() as f64);
            done = path.index + 1;
        });
        // Spaced stations are numbered as they come, and given ones keep their indices.
        let index = |order: usize, path: &Path| self.site.stations.get(path.index).copied().unwrap_or(order);
        match self.study.rows {
            Rows::Paths => paths.by_ref().enumerate().try_for_each(|(k, path)| each(self.path(index(k, &path), path))),
            Rows::Points => paths.by_ref().enumerate().try_for_each(|(k, path)| {
                path.visits.iter().try_for_each(|visit| each(self.point(index(k, &path), &path, visit)))
            }),
            Rows::Dates => self.planar.means(paths.by_ref()).iter().try_for_each(|mean| each(self.mean(mean))),
            Rows::Areas => self.planar.lenses().iter().try_for_each(|lens| each(self.area(lens))),
        }?;
        drop(paths);
        Ok(self.flagged(&tally))
    }

    fn path(&self, index: usize, path: Path) -> Row {
        let station = match (&self.study.options.stations, self.frame().length(path.station)) {
            // A multiple of the spacing stays one through the change of unit.
            (Stations::Spaced(Spacing::Every(step)), station) => (station / step).round() * step,
            (_, station) => station,
        };
        let mut values = vec![index.into(), path.line.into(), station.into(), self.length(path.shift)];
        values.push(path.flag.map(Flag::name).into());
        if let Some(rates) = path.rates {
            let ends = [path.counted().next(), path.counted().next_back()];
            values.push(path.counted().count().into());
            values.extend(ends.map(|visit| visit.map_or(Value::Null, |visit| self.date(visit.survey))));
            values.extend([self.length(rates.rate), self.length(rates.trend), self.length(rates.trend_ci)]);
            values.extend([rates.r2.into(), self.length(rates.envelope)]);
            if self.study.options.uncertainty.is_some() {
                values.extend([self.length(rates.weighted_trend), self.length(rates.weighted_ci)]);
            }
        }
        values.push(self.length(path.along));
        Row::new(self.frame().line_to_input(path.geometry), self.with_attributes(values, Some(index), None))
    }

    fn point(&self, index: usize, path: &Path, visit: &Visit) -> Row {
        let mut values = vec![index.into(), self.date(visit.survey), self.length(visit.position)];
        values.extend([visit.flag.or(path.flag).map(Flag::name).into(), self.length(visit.offset)]);
        let values = self.with_attributes(values, Some(index), Some(visit.survey));
        Row::new(Point(self.frame().to_input(visit.point)), values)
    }

    fn area(&self, lens: &Lens) -> Row {
        let mut values = vec![self.frame().area(lens.area).into(), self.length(lens.distance)];
        values.push(lens.flag.map(Flag::name).into());
        values.extend([lens.from, lens.to].into_iter().filter(|_| self.study.is_dated).map(|survey| self.date(survey)));
        Row::new(self.frame().polygon_to_input(lens.polygon.clone()), self.with_attributes(values, None, None))
    }

    fn mean(&self, mean: &Mean) -> Row {
        let values = vec![self.date(mean.survey), self.length(mean.position), mean.stations.into()];
        Row::bare(self.with_attributes(values, None, Some(mean.survey)))
    }

    /// Adds what all tables end with.
    fn with_attributes(&self, mut values: Vec<Value>, station: Option<usize>, survey: Option<usize>) -> Vec<Value> {
        let (study, fields) = (self.study, &self.study.attributes);
        values.push(self.frame().unit().into());
        values.extend(study.options.by.as_ref().map(|_| self.site.value.clone()));
        if let Some(given) = station.and_then(|index| study.given.get(index)) {
            values.extend(cells(&fields.stations, &given.attributes));
        }
        if let Some(survey) = survey {
            values.extend(cells(&fields.surveys, &self.plane.surveys[survey].record.attributes));
        }
        values
    }

    fn length(&self, plane: impl Into<Option<f64>>) -> Value {
        plane.into().map(|plane| self.frame().length(plane)).into()
    }

    fn date(&self, survey: usize) -> Value {
        self.study.is_dated.then_some(self.names[survey].as_str()).into()
    }
}

fn cells(fields: &[Field], attributes: &Properties) -> impl Iterator<Item = Value> {
    let cell = |field: &Field| attributes.iter().find(|(name, _)| **name == *field.name).map(|own| own.1.clone());
    fields.iter().map(move |field| cell(field).into())
}
