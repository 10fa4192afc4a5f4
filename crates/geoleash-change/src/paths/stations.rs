//! Where the stations go along the baseline.

use geo_types::Coord;
use geodesic_poly::plane::cross;
use geoleash_sections::{MAX_SECTIONS, Spacing, round_down};

use super::transect::Transect;
use crate::error::Error;
use crate::lines::Line;
use crate::options::Places;
use crate::series::{Series, route};

/// The default spacing is the largest round length that gives at least this many stations: enough to draw a map.
const DEFAULT_COUNT: f64 = 1000.0;

pub(crate) struct Station {
    pub index: usize,
    pub part: usize,
    /// Along the line as it is held.
    pub held: f64,
    /// Along the line as it was drawn.
    pub drawn: f64,
    /// Along all measured parts, end to end.
    pub along: f64,
    pub stretch: usize,
    /// At an end of what is measured, a survey counts that ends within this length. Elsewhere it is 0.
    pub reach: f64,
    pub transect: Option<Transect>,
}

/// The stations are made when they are asked for, since there may be millions.
pub(crate) struct Stations {
    places: Places,
    /// Whether there is a point on land, by which transects are turned.
    has_land: bool,
    /// Empty if the stations are given.
    rows: Vec<Row>,
    step: f64,
    /// For each part, the length of the route before it, and whether that walks it against the way it was drawn.
    route: Vec<(f64, bool)>,
}

/// The stations of one measured stretch: at `origin` plus the multiples of the step from `first` on.
struct Row {
    part: usize,
    /// Its ends, in stations as drawn.
    ends: [f64; 2],
    origin: f64,
    first: usize,
    indices: std::ops::Range<usize>,
}

impl Stations {
    /// By default the spacing is round when multiplied by `scale`.
    pub fn new(series: &Series, places: Places, scale: f64, has_land: bool) -> Result<Self, Error> {
        let (baseline, mut before) = (&series.baseline, 0.0);
        let mut walked = vec![(0.0, false); baseline.parts.len()];
        let measured = Vec::from_iter((0..walked.len()).filter(|&part| !series.covered[part].is_empty()));
        for (part, is_turned) in route(baseline, &measured) {
            walked[part] = (before, is_turned);
            before += baseline.parts[part].line.length();
        }
        let (rows, step) = match places {
            Places::Spaced(spacing) => rows(series, spacing, scale)?,
            _ => (Vec::new(), 0.0),
        };
        Ok(Self { places, has_land, rows, step, route: walked })
    }

    pub fn len(&self) -> usize {
        match &self.places {
            Places::Spaced(_) => self.rows.last().map_or(0, |row| row.indices.end),
            Places::Points(points) => points.len(),
            Places::Transects(lines) => lines.len(),
        }
    }

    pub fn spacing(&self) -> Option<f64> {
        matches!(self.places, Places::Spaced(_)).then_some(self.step)
    }

    pub fn get(&self, series: &Series, index: usize) -> Option<Station> {
        let line = |part: usize| &series.baseline.parts[part].line;
        let at = |part: usize, drawn: f64, stretch: usize| {
            let (before, is_turned) = self.route[part];
            let along = before + if is_turned { line(part).length() - drawn } else { drawn };
            let held = line(part).wrap(line(part).drawn(drawn));
            let ends = series.covered[part].as_flattened();
            let next = ends.get(ends.partition_point(|&end| end < held - series.blur()));
            let reach = if next.is_some_and(|&end| end <= held + series.blur()) { series.blur() } else { 0.0 };
            Station { index, part, held, drawn, along, stretch, reach, transect: None }
        };
        let near = |p: Coord| {
            let (part, nearest) = series.baseline.nearest_among(p, f64::INFINITY, |k| !series.covered[k].is_empty())?;
            let places = series.covered[part].iter().map(|&[from, to]| nearest.station.clamp(from, to));
            let held = places.min_by(|s, t| (s - nearest.station).abs().total_cmp(&(t - nearest.station).abs()))?;
            Some(at(part, line(part).drawn(held), part))
        };
        match &self.places {
            Places::Spaced(_) => {
                let stretch = self.rows.partition_point(|row| row.indices.end <= index);
                let Row { part, ends: [from, to], origin, first, indices } = self.rows.get(stretch)?;
                let drawn = origin + (first + index - indices.start) as f64 * self.step;
                Some(at(*part, drawn.clamp(from - line(*part).slack, *to).max(0.0), stretch))
            }
            Places::Points(points) => near(*points.get(index)?),
            Places::Transects(lines) => {
                let mut transect = Transect::new(Line::new(lines.get(index)?.0.clone())?);
                let (place, heading) = transect.shore(series)?;
                let station = near(place)?;
                let ahead = line(station.part).heading(station.held, series.spread);
                if self.has_land && cross(ahead, heading) * series.sides.left[station.part] < 0.0 {
                    transect.turn();
                }
                Some(Station { transect: Some(transect), ..station })
            }
        }
    }
}

/// The row of each measured stretch, and the length between stations.
fn rows(series: &Series, spacing: Spacing, scale: f64) -> Result<(Vec<Row>, f64), Error> {
    let line = |part: usize| &series.baseline.parts[part].line;
    let mut stretches = Vec::new();
    for (part, covered) in series.covered.iter().enumerate() {
        let drawn = covered.iter().map(|ends| ends.map(|end| line(part).drawn(end)));
        stretches.extend(drawn.map(|[s, t]| (part, [s.min(t), s.max(t)])));
    }
    stretches.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
    let total: f64 = stretches.iter().map(|(_, [from, to])| to - from).sum();
    // The end of a whole ring is its start, and gets no second station.
    let is_lap = |&(part, [from, to]): &(usize, [f64; 2])| {
        line(part).is_ring() && to - from >= line(part).length() - 2.0 * line(part).slack
    };
    let step = match spacing {
        Spacing::Count(count) => total / (count - usize::from(!stretches.last().is_some_and(is_lap))) as f64,
        Spacing::Every(step) => step,
        _ => round_down(scale * total / DEFAULT_COUNT) / scale,
    };
    if total / step > MAX_SECTIONS as f64 {
        return Err(Error::TooManyStations { count: total / step });
    }
    let (mut rows, mut passed, mut made) = (Vec::new(), 0.0, 0);
    for (index, stretch) in stretches.iter().enumerate() {
        let (&(part, [from, to]), slack) = (stretch, line(stretch.0).slack);
        let (origin, first, end) = if let Spacing::Count(count) = spacing {
            let origin = from - passed;
            passed += to - from;
            let end = if index + 1 == stretches.len() { count } else { ((passed / step).ceil() as usize).min(count) };
            (origin, made, end)
        } else {
            let last = if is_lap(stretch) { to - slack } else { to + slack };
            (0.0, ((from - slack) / step).ceil() as usize, (last / step) as usize + 1)
        };
        let indices = made..made + end.saturating_sub(first);
        made = indices.end;
        rows.push(Row { part, ends: [from, to], origin, first, indices });
    }
    Ok((rows, step))
}
