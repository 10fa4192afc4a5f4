//! The three tables of a change.

use geo_types::Point;
use geoleash::change::{Flag, Lens, Path, Spacing};
use geoleash_types::FieldKind::{Integer, Real, Text};
use geoleash_types::{GeometryKind, Row, Table, Value};

use super::measured::Change;

/// What each row of a change stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A station: the line that its point takes through the dates.
    #[default]
    Paths,
    /// A station at one date.
    Points,
    /// A lens of two consecutive dates.
    Areas,
}

impl Rows {
    /// The table for surveys with dates, or for those without.
    pub fn table(self, dated: bool) -> Table {
        let if_dated = |names: &'static [&'static str]| if dated { names } else { &[] };
        let table = match self {
            Self::Paths => Table::new("paths", Some(GeometryKind::Line))
                .with(Integer, &["index", "line"])
                .with(Real, &["station", "shift"])
                .with(Text, &["flag"])
                .with(Integer, if_dated(&["dates"]))
                .with(Text, if_dated(&["from", "to"]))
                .with(Real, if_dated(&["rate", "trend", "trend_ci", "r2", "envelope"]))
                .with(Real, &["along"]),
            Self::Points => Table::new("points", Some(GeometryKind::Point))
                .with(Integer, &["index"])
                .with(Text, &["date"])
                .with(Real, &["position"])
                .with(Text, &["flag"]),
            Self::Areas => Table::new("areas", Some(GeometryKind::Polygon))
                .with(Real, &["area", "distance"])
                .with(Text, &["flag"])
                .with(Text, if_dated(&["from", "to"])),
        };
        table.with(Text, &["unit"])
    }
}

impl Change {
    /// What the [rows](Self::rows) hold.
    pub fn table(&self, rows: Rows) -> Table {
        rows.table(self.is_dated)
    }

    /// The rows of one table, in the input's coordinates and the reported unit.
    pub fn rows(&self, rows: Rows) -> impl Iterator<Item = Row> {
        let mut paths: Vec<&Path> = self.planar.paths().iter().collect();
        paths.sort_by(|a, b| a.line.cmp(&b.line).then(a.station.total_cmp(&b.station)));
        let paths = paths.into_iter().enumerate();
        let rows: Box<dyn Iterator<Item = Row>> = match rows {
            Rows::Paths => Box::new(paths.map(|(index, path)| self.path(index, path))),
            Rows::Points => Box::new(paths.flat_map(|(index, path)| self.points(index, path))),
            Rows::Areas => Box::new(self.planar.lenses().iter().map(|lens| self.area(lens))),
        };
        rows.map(|mut row| {
            row.values.push(self.frame.unit().into());
            row
        })
    }

    fn length(&self, plane: impl Into<Option<f64>>) -> Value {
        plane.into().map(|plane| self.frame.length(plane)).into()
    }

    fn date(&self, survey: usize) -> Value {
        self.is_dated.then_some(self.names[survey].as_str()).into()
    }

    fn path(&self, index: usize, path: &Path) -> Row {
        let station = match (self.spacing, self.frame.length(path.station)) {
            // A multiple of the spacing stays one through the change of unit.
            (Spacing::Every(step), station) => (station / step).round() * step,
            (_, station) => station,
        };
        let mut values = vec![index.into(), path.line.into(), station.into(), self.length(path.shift)];
        values.push(path.flag.map(Flag::name).into());
        if let (Some(rates), [first, .., last]) = (path.rates, &path.visits[..]) {
            values.extend([path.visits.len().into(), self.date(first.survey), self.date(last.survey)]);
            values.extend([self.length(rates.rate), self.length(rates.trend), self.length(rates.trend_ci)]);
            values.extend([rates.r2.into(), self.length(rates.envelope)]);
        }
        values.push(self.length(path.along));
        Row::new(self.frame.line_to_input(path.geometry.clone()), values)
    }

    fn points(&self, index: usize, path: &Path) -> impl Iterator<Item = Row> {
        path.visits.iter().map(move |visit| {
            let values = [index.into(), self.date(visit.survey), self.length(visit.position)];
            let values = values.into_iter().chain([path.flag.map(Flag::name).into()]).collect();
            Row::new(Point(self.frame.to_input(visit.point)), values)
        })
    }

    fn area(&self, lens: &Lens) -> Row {
        let mut values = vec![self.frame.area(lens.area).into(), self.length(lens.distance)];
        values.push(lens.flag.map(Flag::name).into());
        values.extend([lens.from, lens.to].into_iter().filter(|_| self.is_dated).map(|survey| self.date(survey)));
        Row::new(self.frame.polygon_to_input(lens.polygon.clone()), values)
    }
}
