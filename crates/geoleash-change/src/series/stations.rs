//! Where the stations go: along the parts of the reference as they were drawn, wherever those have a partner.

use geoleash_sections::{MAX_SECTIONS, Spacing, round_down};

use super::Covered;
use super::route::route;
use crate::error::Error;
use crate::lines::Layer;

/// The default spacing is the largest round length that gives at least this many stations: enough to draw a map.
const DEFAULT_COUNT: f64 = 1000.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub part: usize,
    /// Along the line as it is held.
    pub held: f64,
    /// Along the line as it was drawn.
    pub drawn: f64,
    /// Along all measured parts, end to end.
    pub along: f64,
    /// Whether the station before is on the same measured stretch.
    pub follows: bool,
}

/// A measured stretch, in stations as drawn.
#[derive(Clone, Copy)]
struct Measured {
    part: usize,
    from: f64,
    to: f64,
}

/// The stations, and the length between them. By default that is round when multiplied by `scale`.
pub(crate) fn stations(
    layer: &Layer,
    covered: &[Covered],
    spacing: Spacing,
    scale: f64,
) -> Result<(Vec<Station>, f64), Error> {
    let stretches = measured(layer, covered);
    let total: f64 = stretches.iter().map(|stretch| stretch.to - stretch.from).sum();
    let line = |stretch: &Measured| &layer.parts[stretch.part].line;
    // The end of a whole ring is its start, and gets no second station.
    let is_lap = |stretch: &Measured| {
        line(stretch).is_ring() && stretch.to - stretch.from >= line(stretch).length() - 2.0 * line(stretch).slack
    };
    let step = match spacing {
        Spacing::Count(count) => total / (count - usize::from(!stretches.last().is_some_and(is_lap))) as f64,
        Spacing::Every(step) => step,
        _ => round_down(scale * total / DEFAULT_COUNT) / scale,
    };
    if total / step > MAX_SECTIONS as f64 {
        return Err(Error::TooManyStations { count: total / step });
    }
    let (mut stations, mut passed) = (Vec::new(), 0.0);
    for (index, stretch) in stretches.iter().enumerate() {
        let (line, Measured { part, from, to }) = (line(stretch), *stretch);
        // Stations are at `origin` plus the multiples of the step from `first` to before `end`.
        let (origin, first, end) = if let Spacing::Count(count) = spacing {
            let origin = from - passed;
            passed += to - from;
            let end = if index + 1 == stretches.len() { count } else { ((passed / step).ceil() as usize).min(count) };
            (origin, stations.len(), end)
        } else {
            let last = if is_lap(stretch) { to - line.slack } else { to + line.slack };
            (0.0, ((from - line.slack) / step).ceil() as usize, (last / step) as usize + 1)
        };
        stations.extend((first..end).map(|k| {
            let drawn = (origin + k as f64 * step).clamp(from - line.slack, to).max(0.0);
            let held = if line.reversed { line.length() - drawn } else { drawn };
            Station { part, held: line.wrap(held), drawn, along: drawn, follows: k > first }
        }));
    }
    Ok((along_the_route(layer, covered, &stations), step))
}

/// The stations, which come part by part, in the order of a walk along all parts.
fn along_the_route(layer: &Layer, covered: &[Covered], stations: &[Station]) -> Vec<Station> {
    let parts: Vec<usize> = (0..covered.len()).filter(|&part| !covered[part].is_empty()).collect();
    let (mut ordered, mut before) = (Vec::with_capacity(stations.len()), 0.0);
    for (part, turned) in route(layer, &parts) {
        let [first, end] = [part, part + 1].map(|part| stations.partition_point(|station| station.part < part));
        let (own, length) = (&stations[first..end], layer.parts[part].line.length());
        if turned {
            ordered.extend((0..own.len()).rev().map(|k| {
                let follows = own.get(k + 1).is_some_and(|next| next.follows);
                Station { along: before + (length - own[k].drawn), follows, ..own[k] }
            }));
        } else {
            ordered.extend(own.iter().map(|station| Station { along: before + station.drawn, ..*station }));
        }
        before += length;
    }
    ordered
}

fn measured(layer: &Layer, covered: &[Covered]) -> Vec<Measured> {
    let mut stretches = Vec::new();
    for (part, covered) in covered.iter().enumerate() {
        let line = &layer.parts[part].line;
        let stretch = |from, to| Measured { part, from, to };
        if line.reversed {
            stretches.extend(covered.iter().rev().map(|[from, to]| stretch(line.length() - to, line.length() - from)));
        } else {
            stretches.extend(covered.iter().map(|&[from, to]| stretch(from, to)));
        }
    }
    stretches
}
