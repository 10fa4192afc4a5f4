//! The shift or the rate along the line.

use geo_types::Coord;

use super::summary::{Brief, Summary};
use super::words::{PATH_FLAGS, flag_name};
use crate::figure::{self, Axis, Figure, Kind, Layer, Role, Window};
use crate::ink::{Color, Ink};
use crate::ramp::{COLORS, MIDDLE, quantile};
use crate::views::profile::HEADROOM;

/// The width over the height. It is flatter than a profile of widths, to leave room for the map above it.
const ASPECT: f64 = 4.0;
/// The axis has room for this share of the intervals. A few wide ones would flatten the trends.
const INTERVALS: f64 = 0.9;
/// Given stations have bars, which are thin if there are more than these.
const FEW_BARS: usize = 60;

/// `signs` are the words for negative and for positive.
pub(super) fn figure(summary: &Summary, signs: [&str; 2]) -> Figure {
    let is_spaced = summary.is_spaced();
    let is_joined = |last: &Brief, next: &Brief| is_spaced && next.stretch == last.stretch && last.flag == next.flag;
    let runs = Vec::from_iter(summary.paths.chunk_by(is_joined));
    let plain = || runs.iter().filter(|run| run[0].flag.is_none());
    let graph =
        |run: &[Brief], y: &dyn Fn(&Brief) -> f64| Vec::from_iter(run.iter().map(|p| Coord { x: p.along, y: y(p) }));
    let values = |run: &[Brief]| graph(run, &|path| path.value);
    let window = window(summary);
    let [lower, upper] = window.corners();

    let mut layers = Vec::new();
    for (sign, color, word) in [(-1.0, COLORS[MIDDLE - 1], signs[0]), (1.0, COLORS[MIDDLE + 1], signs[1])] {
        let layer = if is_spaced {
            Layer::new(Ink::Area(color), plain().map(|run| area(&values(run), sign)))
        } else {
            let bars = summary.unflagged().filter(|path| path.value * sign > 0.0);
            let ink = Ink::Line(color, if runs.len() > FEW_BARS { 1.5 } else { 6.0 });
            Layer::new(ink, bars.map(|path| [0.0, path.value].map(|y| Coord { x: path.along, y }).into()))
        };
        let is_named = !word.is_empty() && summary.unflagged().any(|path| path.value * sign > 0.0);
        layers.push(Layer { key: is_named.then(|| word.into()), ..layer });
    }
    let with_margins = plain().flat_map(|run| run.split(|path| path.margin.is_none())).filter(|run| !run.is_empty());
    let bounds = Vec::from_iter(with_margins.flat_map(|run| {
        let bounds = [-1.0, 1.0].map(|sign| graph(run, &|path| path.value + sign * path.margin.unwrap_or_default()));
        if run.len() == 1 { vec![bounds.concat()] } else { bounds.into() }
    }));
    layers.push(Layer::new(Ink::Line(Color::NOTE, 0.6), [vec![(lower.x, 0.0).into(), (upper.x, 0.0).into()]]));
    if !bounds.is_empty() {
        let ink = Ink::Line(Color::SECTION, if is_spaced { 0.5 } else { 1.2 });
        layers.push(Layer::new(ink, bounds).keyed("95% interval of the trend"));
    }
    let (lone, lines): (Vec<_>, Vec<_>) = plain().map(|run| values(run)).partition(|line| line.len() == 1);
    let dot = if runs.len() > FEW_BARS { 3.0 } else { 6.0 };
    layers.push(Layer::new(Ink::Line(Color::CENTERLINE, 1.0), lines).with_role(Role::Graph));
    layers.push(Layer::new(Ink::Dots(Color::CENTERLINE, dot), lone).with_role(Role::Graph));
    // The value of a flagged path is left out, since the jump of one cut-off would flatten all the others.
    for (flag, color, _) in PATH_FLAGS {
        let stretches = runs.iter().filter(|run| run[0].flag == Some(flag));
        let stretches = Vec::from_iter(
            stretches.map(|run| [&run[0], &run[run.len() - 1]].map(|path| Coord { x: path.along, y: 0.0 }).to_vec()),
        );
        if !stretches.is_empty() {
            layers.push(
                Layer::new(Ink::Line(color, 5.0), stretches).keyed(format!("{} in the profile", flag_name(flag))),
            );
        }
    }
    let name =
        if summary.has_parts() { "Along the baseline, its parts end to end" } else { "Station along the baseline" };
    Figure::new(Kind::Chart { axes: [Axis::of_length(name), summary.axis], aspect: ASPECT }, window, layers)
}

fn window(summary: &Summary) -> Window {
    let widest = quantile(summary.unflagged().filter_map(|path| path.margin).collect(), INTERVALS).unwrap_or_default();
    let (low, high) = summary.unflagged().fold((0.0_f64, 0.0_f64), |(low, high), path| {
        let margin = path.margin.unwrap_or_default().min(widest);
        (low.min(path.value - margin), high.max(path.value + margin))
    });
    let height = if high > low { high - low } else { 1.0 };
    let along = Window::around(&Vec::from_iter(summary.paths.iter().map(|path| Coord { x: path.along, y: 0.0 })));
    let room = 2.0 * HEADROOM - 1.0;
    Window {
        center: (along.center.x, low.midpoint(high)).into(),
        // The first and the last bar must not hide in the frame.
        size: (along.size.x * if summary.is_spaced() { 1.0 } else { room }, room * height).into(),
    }
}

/// The ring between the axis and the parts of a graph that have this sign.
fn area(graph: &[Coord], sign: f64) -> figure::Path {
    let mut ring = vec![Coord { y: 0.0, ..graph[0] }];
    for (from, &to) in graph[..1].iter().chain(graph).zip(graph) {
        if from.y * to.y < 0.0 {
            ring.push(Coord { x: from.x + (to.x - from.x) * from.y / (from.y - to.y), y: 0.0 });
        }
        ring.push(Coord { y: sign * (sign * to.y).max(0.0), ..to });
    }
    ring.push(Coord { y: 0.0, ..graph[graph.len() - 1] });
    ring
}
