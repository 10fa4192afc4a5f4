//! The shift or the rate along the line.

use geo_types::Coord;
use geoleash::change::{Change, Flag, Path};

use super::quantity::{self, FLAGGED, flag_name, unflagged, value};
use crate::figure::{self, Axis, Figure, Kind, Layer, Role, Window};
use crate::ink::{Color, Ink};
use crate::ramp::{COLORS, MIDDLE};
use crate::views::profile::HEADROOM;

/// The width over the height. It is flatter than a profile of widths, to leave room for the map above it.
const ASPECT: f64 = 4.0;

pub(super) fn figure(change: &Change) -> Figure {
    let (paths, axis) = (change.paths(), quantity::axis(change));
    let runs = Vec::from_iter(paths.chunk_by(|last, next| next.stretch == last.stretch && last.flag == next.flag));
    let plain = || runs.iter().filter(|run| run[0].flag.is_none());
    let graph =
        |run: &[Path], y: &dyn Fn(&Path) -> f64| Vec::from_iter(run.iter().map(|p| Coord { x: p.along, y: y(p) }));

    let (low, high) = unflagged(change).map(value).fold((0.0, 0.0), |(low, high), y| (y.min(low), y.max(high)));
    let height = if high > low { high - low } else { 1.0 };
    let along = Window::around(&graph(paths, &|_| 0.0));
    let window = Window {
        center: (along.center.x, low.midpoint(high)).into(),
        size: (along.size.x, (2.0 * HEADROOM - 1.0) * height).into(),
    };
    let [lower, upper] = window.corners();

    let mut layers = Vec::new();
    for (sign, color) in [(-1.0, COLORS[MIDDLE - 1]), (1.0, COLORS[MIDDLE + 1])] {
        layers.push(Layer::new(Ink::Area(color), plain().map(|run| area(&graph(run, &value), sign))));
    }
    let margin = |path: &Path| path.rates.and_then(|rates| rates.trend_ci);
    let with_margins = plain().flat_map(|run| run.split(|path| margin(path).is_none())).filter(|run| run.len() > 1);
    let bounds = Vec::from_iter(with_margins.flat_map(|run| {
        [-1.0, 1.0].map(|sign| graph(run, &|path| value(path) + sign * margin(path).unwrap_or_default()))
    }));
    layers.push(Layer::new(Ink::Line(Color::NOTE, 0.6), [vec![(lower.x, 0.0).into(), (upper.x, 0.0).into()]]));
    if !bounds.is_empty() {
        layers.push(Layer::new(Ink::Line(Color::SECTION, 0.5), bounds).keyed("95% interval of the trend"));
    }
    let (lone, lines): (Vec<_>, Vec<_>) = plain().map(|run| graph(run, &value)).partition(|line| line.len() == 1);
    layers.push(Layer::new(Ink::Line(Color::CENTERLINE, 1.0), lines).with_role(Role::Graph));
    layers.push(Layer::new(Ink::Dots(Color::CENTERLINE, 3.0), lone).with_role(Role::Graph));
    // The value of a flagged path is left out, since the jump of one cut-off would flatten all the others.
    for (flag, ink) in [(Flag::Cutoff, Ink::Line(FLAGGED, 5.0)), (Flag::Tangle, Ink::Line(Color::FRAME, 5.0))] {
        let stretches = runs.iter().filter(|run| run[0].flag == Some(flag));
        let stretches = Vec::from_iter(
            stretches.map(|run| [&run[0], &run[run.len() - 1]].map(|path| Coord { x: path.along, y: 0.0 }).to_vec()),
        );
        if !stretches.is_empty() {
            layers.push(Layer::new(ink, stretches).keyed(format!("{} in the profile", flag_name(flag))));
        }
    }
    let has_parts = paths.iter().any(|path| path.line != paths[0].line);
    let name = if has_parts { "Along the reference, its parts end to end" } else { "Station along the reference" };
    Figure::new(Kind::Chart { axes: [Axis::of_length(name), axis], aspect: ASPECT }, window, layers)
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
