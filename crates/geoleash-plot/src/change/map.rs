//! The surveys from above, and the paths between them in the colours of their values.

use geo_types::Coord;
use geoleash::change::{Change, Flag, Path};
use geoleash::poly::plane::norm;

use super::quantity::{FLAGGED, flag_name, in_time, unflagged, value};
use crate::crowd::{self, Crowd, finest_stride};
use crate::figure::{Figure, Focus, Kind, Layer, Window, length};
use crate::ink::{Color, Ink};
use crate::ramp::{COLORS, MIDDLE, Ramp, quantile};
use crate::ruler::counted;

/// The paths' usual length is this quantile: the long ones are those that a reader wants to see.
const USUAL: f64 = 0.9;
/// Paths are drawn where that length is so many pixels. Below, a band along the line has their colours.
const PATHS_FROM: f64 = 10.0;
/// The width of that band, in pixels.
const BAND: f64 = 4.0;
/// Fewer paths than this are too far apart for a band through them to follow the line, and get dots.
const BANDED: usize = 300;
/// The legend names up to so many surveys, and of more only the first and the last.
const NAMED: usize = 4;
/// The room round the paths, as a share of their extent, in which the surveys are seen to go on.
const SURROUNDINGS: f64 = 0.02;
/// The surveys darken from the first to the last.
const SURVEYS: [Color; 2] = [Color(0xa8a8a8), Color(0x111111)];

/// `name` gives that of a survey.
pub(super) fn figure(change: &Change, ramp: Ramp, name: impl Fn(usize) -> String) -> Figure {
    let paths = change.paths();
    // A stray survey may lie anywhere, so the window is that of what was measured.
    let measured =
        change.lenses().iter().map(|lens| lens.polygon.exterior()).chain(paths.iter().map(|path| &path.geometry));
    let Window { center, size } = Window::around(measured.flat_map(|line| &line.0));
    let extent = size.x.max(size.y);
    let window = Window { center, size: size + Coord::from([2.0 * SURROUNDINGS * extent; 2]) };

    let grain = quantile(unflagged(change).map(|path| length(&path.geometry.0)).collect(), USUAL);
    let least_scale = PATHS_FROM / grain.unwrap_or(f64::EPSILON * extent);
    let mut layers = Vec::from_iter(lenses(change).map(|layer| Layer { from_scale: least_scale, ..layer }));
    layers.extend(path_layers(paths, &ramp, least_scale));
    layers.extend(survey_layers(change, name));
    layers.extend(band(change, &ramp).into_iter().map(|layer| Layer { below_scale: least_scale, ..layer }));

    let fastest = unflagged(change).max_by(|p, q| value(p).abs().total_cmp(&value(q).abs()));
    let focus = fastest.zip(grain).map(|(path, grain)| Focus::on(&path.geometry.0, grain));
    Figure { focus, ramp: Some(ramp), ..Figure::new(Kind::Map, window, layers) }
}

/// The ground that was lost and gained. In a series it would overlap, and is left out.
fn lenses(change: &Change) -> impl Iterator<Item = Layer> {
    let lenses = if change.surveys().len() == 2 { change.lenses() } else { &[] };
    [(-1.0, COLORS[MIDDLE - 1]), (1.0, COLORS[MIDDLE + 1])].into_iter().map(move |(sign, color)| {
        let lenses = lenses.iter().filter(|lens| lens.flag.is_none() && lens.area * sign > 0.0);
        let rings = lenses
            .map(|lens| lens.polygon.clone().into_inner())
            .flat_map(|(outline, holes)| holes.into_iter().chain([outline]));
        Layer::new(Ink::Area(color.toward(Color::PAPER, 0.7)), rings.map(|ring| ring.0))
    })
}

fn path_layers(paths: &[Path], ramp: &Ramp, least_scale: f64) -> Vec<Layer> {
    let gaps = paths.windows(2).map(|pair| pair[1].along - pair[0].along).collect();
    let strides = [paths.len().next_power_of_two(), finest_stride(paths.len())];
    let crowd = Crowd { gap: quantile(gaps, 0.5).unwrap_or(f64::INFINITY), least_scale, strides };
    let of = |ink, key: &str, belongs: &dyn Fn(&Path) -> bool| {
        let paths = paths.iter().enumerate().filter(|(_, path)| belongs(path));
        crowd::layers(ink, key, paths.map(|(index, path)| (crowd.scale(index), path.geometry.0.as_slice())))
    };
    // The legend shows the first ink, and the grey in the middle stands best for them all.
    let mut classes = Vec::from_iter(0..COLORS.len());
    classes.sort_by_key(|class| class.abs_diff(MIDDLE));
    let mut layers = Vec::from_iter(classes.into_iter().flat_map(|class| {
        of(Ink::Line(COLORS[class], 1.5), "Paths", &|path| path.flag.is_none() && ramp.class(value(path)) == class)
    }));
    for (flag, color) in [(Flag::Cutoff, FLAGGED), (Flag::Tangle, Color::FRAME)] {
        layers.extend(of(Ink::Dashes(color, 0.6), flag_name(flag), &|path| path.flag == Some(flag)));
    }
    layers
}

fn survey_layers(change: &Change, name: impl Fn(usize) -> String) -> Vec<Layer> {
    let (surveys, order) = (change.surveys(), in_time(change));
    let last = order.len() - 1;
    let layer = |(rank, index): (usize, usize)| {
        let is_named = surveys.len() <= NAMED || rank == 0 || rank == last;
        let key = if is_named { name(index) } else { format!("{} between", counted(last - 1, "survey")) };
        let ink = Ink::Line(SURVEYS[0].toward(SURVEYS[1], rank as f64 / last as f64), if is_named { 1.0 } else { 0.5 });
        Layer::new(ink, surveys[index].parts().iter().map(|part| part.0.clone())).keyed(key)
    };
    order.into_iter().enumerate().map(layer).collect()
}

/// The line through the stations, each with its colour as far as halfway to its neighbours.
fn band(change: &Change, ramp: &Ramp) -> Vec<Layer> {
    let paths = Vec::from_iter(change.paths().iter().step_by(finest_stride(change.paths().len())));
    let point =
        |path: &Path| path.visits.iter().find(|v| v.survey == change.reference()).unwrap_or(&path.visits[0]).point;
    // Flagged paths come after the colours.
    let class = |path: &Path| if path.flag.is_some() { COLORS.len() } else { ramp.class(value(path)) };
    let is_banded = paths.len() >= BANDED;
    let mut pieces = vec![Vec::<Vec<Coord>>::new(); COLORS.len() + 1];
    for (before, path) in paths[..paths.len().min(1)].iter().chain(&paths).zip(&paths) {
        let (from, to) = (point(before), point(path));
        // Neighbours that lack the reference's own date may begin far apart.
        let is_joined =
            is_banded && path.stretch == before.stretch && norm(to - from) < 2.0 * (path.along - before.along);
        let middle = (from + to) / 2.0;
        if let Some(piece) = pieces[class(before)].last_mut().filter(|_| is_joined) {
            piece.push(middle);
        }
        match pieces[class(path)].last_mut() {
            Some(piece) if is_joined && class(before) == class(path) => piece.push(to),
            _ => pieces[class(path)].push(vec![if is_joined { middle } else { to }, to]),
        }
    }
    let ink = |color, width| if is_banded { Ink::Line(color, width) } else { Ink::Dots(color, 1.5 * width) };
    let flagged = pieces.pop().unwrap_or_default();
    let mut layers = vec![Layer::new(ink(Color::SHORE, BAND + 1.0), pieces.concat())];
    let mut colored = Vec::from_iter(pieces.into_iter().enumerate());
    colored.sort_by_key(|(class, _)| class.abs_diff(MIDDLE));
    layers.extend(colored.into_iter().map(|(class, pieces)| Layer::new(ink(COLORS[class], BAND), pieces)));
    if !flagged.is_empty() {
        layers.push(Layer::new(ink(FLAGGED, BAND / 2.0), flagged).keyed("Flagged stretch"));
    }
    layers
}
