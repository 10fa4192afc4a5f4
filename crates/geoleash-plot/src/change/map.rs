//! The surveys from above, and the paths between them in the colours of their values.

use geo_types::Coord;
use geoleash::change::Change;

use super::summary::{Brief, Summary};
use super::words::{FLAGGED, PATH_FLAGS, flag_name};
use crate::crowd::{self, Crowd, finest_stride};
use crate::figure::{Figure, Focus, Kind, Layer, Window, length};
use crate::ink::{Color, Ink};
use crate::ramp::{COLORS, MIDDLE, Ramp, quantile};
use crate::ruler::counted;

/// The paths' usual length is this quantile: the long ones are those that a reader wants to see.
const USUAL: f64 = 0.9;
/// Paths are drawn where that length is so many pixels. Below, a band along the line has their colours.
const PATHS_FROM: f64 = 10.0;
/// Among many lines, thin paths show little colour, so the band stays until they are this long.
const BAND_AMONG_MANY_BELOW: f64 = 60.0;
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
/// Of many, those between are sand, which is no colour of a path.
const BETWEEN: [Color; 2] = [Color(0xe6daa8), Color(0xc9b87c)];
/// More of those than this would run together, and tint the paths.
const MOST_BETWEEN: usize = 24;
/// Up to so many paths are drawn boldly, since they do not make an area of colour.
const FEW_PATHS: usize = 40;

/// `name` gives that of a survey.
pub(super) fn figure(summary: &Summary, ramp: Ramp, name: impl Fn(usize) -> String) -> Figure {
    let (change, paths) = (summary.change, &summary.paths);
    // A stray survey may lie anywhere, so the window is that of what was measured.
    let outlines = change.lenses().iter().map(|lens| &lens.polygon.exterior().0);
    let Window { center, size } = Window::around(outlines.chain(paths.iter().map(|path| &path.line)).flatten());
    let extent = size.x.max(size.y);
    let usual =
        |paths: &mut dyn Iterator<Item = &Brief>| quantile(paths.map(|path| length(&path.line)).collect(), USUAL);
    let grain = usual(&mut summary.unflagged()).or_else(|| usual(&mut paths.iter()));
    let room = (SURROUNDINGS * extent).max(grain.filter(|_| !summary.is_spaced()).unwrap_or_default());
    let window = Window { center, size: size + Coord::from([2.0 * room; 2]) };

    let least_scale = PATHS_FROM / grain.unwrap_or(f64::EPSILON * extent);
    let below_scale =
        least_scale * if change.surveys().len() > NAMED { BAND_AMONG_MANY_BELOW / PATHS_FROM } else { 1.0 };
    let mut layers = Vec::from_iter(lenses(change).map(|layer| Layer { from_scale: least_scale, ..layer }));
    let (colors, lines) = (path_layers(paths, &ramp, least_scale), survey_layers(summary, name));
    // Two lines are the edges of the colours, but more would hide them.
    layers.extend(if change.surveys().len() == 2 { [colors, lines] } else { [lines, colors] }.into_iter().flatten());
    layers.extend(band(summary, &ramp).into_iter().map(|layer| Layer { below_scale, ..layer }));

    let fastest = summary.unflagged().max_by(|p, q| p.value.abs().total_cmp(&q.value.abs()));
    let focus = fastest.or(paths.first()).zip(grain).map(|(path, grain)| Focus::on(&path.line, grain));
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

fn path_layers(paths: &[Brief], ramp: &Ramp, least_scale: f64) -> Vec<Layer> {
    let gaps = paths.windows(2).map(|pair| pair[1].along - pair[0].along).collect();
    let strides = [paths.len().next_power_of_two(), finest_stride(paths.len())];
    let crowd = Crowd { gap: quantile(gaps, 0.5).unwrap_or(f64::INFINITY), least_scale, strides };
    let of = |ink, key: &str, belongs: &dyn Fn(&Brief) -> bool| {
        let paths = paths.iter().enumerate().filter(|(_, path)| belongs(path));
        crowd::layers(ink, key, paths.map(|(index, path)| (crowd.scale(index), path.line.as_slice())))
    };
    // The legend shows the first ink, and the grey in the middle stands best for them all.
    let mut classes = Vec::from_iter(0..COLORS.len());
    classes.sort_by_key(|class| class.abs_diff(MIDDLE));
    let width = if paths.len() <= FEW_PATHS { BAND } else { 1.5 };
    let mut layers = Vec::from_iter(classes.into_iter().flat_map(|class| {
        of(Ink::Line(COLORS[class], width), "Paths", &|path| path.flag.is_none() && ramp.class(path.value) == class)
    }));
    for (flag, color, _) in PATH_FLAGS {
        layers.extend(of(Ink::Dashes(color, 0.4 * width), flag_name(flag), &|path| path.flag == Some(flag)));
    }
    layers
}

fn survey_layers(summary: &Summary, name: impl Fn(usize) -> String) -> Vec<Layer> {
    let (surveys, order) = (summary.change.surveys(), summary.in_time());
    let last = order.len() - 1;
    let layer = |rank: usize, [from, to]: [Color; 2], width| {
        let lines = surveys[order[rank]].parts().iter().map(|part| part.0.clone());
        Layer::new(Ink::Line(from.toward(to, rank as f64 / last as f64), width), lines)
    };
    let named = |rank: usize| layer(rank, SURVEYS, 1.0).keyed(name(order[rank]));
    if surveys.len() <= NAMED {
        return (0..=last).map(named).collect();
    }
    let stride = (last - 1).div_ceil(MOST_BETWEEN);
    let key = format!("{} between", counted(last - 1, "survey"));
    let mut layers = Vec::from_iter((1..last).step_by(stride).map(|rank| layer(rank, BETWEEN, 0.8).keyed(&key)));
    let lines: usize = order[1..last].iter().map(|&survey| surveys[survey].parts().len()).sum();
    layers[0].omitted = lines - layers.iter().map(Layer::count).sum::<usize>();
    layers.extend([0, last].map(named));
    layers
}

/// The line through the stations, each with its colour as far as halfway to its neighbours.
fn band(summary: &Summary, ramp: &Ramp) -> Vec<Layer> {
    let paths = Vec::from_iter(summary.paths.iter().step_by(finest_stride(summary.paths.len())));
    // Flagged paths come after the colours.
    let class = |path: &Brief| if path.flag.is_some() { COLORS.len() } else { ramp.class(path.value) };
    let is_banded = summary.is_spaced() && paths.len() >= BANDED;
    let mut pieces = vec![Vec::<Vec<Coord>>::new(); COLORS.len() + 1];
    for (before, path) in paths[..paths.len().min(1)].iter().chain(&paths).zip(&paths) {
        let (from, to) = (before.origin, path.origin);
        let is_joined = is_banded && path.stretch == before.stretch && path.along > before.along;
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
