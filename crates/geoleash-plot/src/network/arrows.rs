//! Arrowheads that show the flow.
//!
//! They keep about one size on the screen, so each step of zoom has a layer of its own.

use std::collections::HashMap;
use std::f64::consts::SQRT_2;
use std::iter::successors;

use geo_types::Coord;
use geoleash::network::{Link, Stations};
use geoleash::poly::plane::{left, norm, unit};

use crate::figure::{Layer, Path, Role, Window};
use crate::ink::{Color, Ink};

/// The length of an arrowhead in pixels, in the middle of its layer's scales, and its half width as a part of that.
const SIZE: f64 = 8.0;
const SPREAD: f64 = 0.33;
/// In lengths of an arrowhead: the least room between two, the step along a link, and the shortest link that has one.
const ROOM: f64 = 4.0;
const STEP: f64 = 16.0;
const SHORTEST: f64 = 2.5;
/// The pixels across the whole map from which the first layer is drawn. Each layer is for twice the last.
const FIRST: f64 = 180.0;
/// The last layer is for the scale at which a usual link is so many pixels wide, or the map so many.
const LAST: [f64; 2] = [500.0, 500_000.0];
/// No layer has more arrows than this, which bounds the size of a page.
const MOST: f64 = 2000.0;

pub(super) fn layers(links: &[Link], window: Window) -> Vec<Layer> {
    let mut links = Vec::from_iter(links);
    links.sort_by(|p, q| q.share.total_cmp(&p.share).then(q.length.total_cmp(&p.length)));
    let lines = Vec::from_iter(links.iter().map(|link| Stations::new(link.line.clone())));
    let side = window.size.x.max(window.size.y);
    let width = links.iter().map(|link| link.mean_width).sum::<f64>() / links.len() as f64;
    let last = (LAST[0] / width).min(LAST[1] / side);
    let next = |scale: f64| Some(2.0 * scale).filter(|&next| next < last);
    let layer = |from_scale: f64| {
        let heads = heads(&lines, SIZE / (from_scale * SQRT_2), window.center);
        let layer = Layer::new(Ink::Arrows(Color::CENTERLINE), heads).keyed("Flow").with_role(Role::Trim);
        Layer { from_scale, below_scale: next(from_scale).unwrap_or(f64::INFINITY), ..layer }
    };
    successors(Some(FIRST / side), |&scale| next(scale)).map(layer).filter(|layer| !layer.paths.is_empty()).collect()
}

/// Arrowheads of this size, on the earlier lines where there is no room for all.
fn heads(lines: &[Stations], size: f64, origin: Coord) -> Vec<Path> {
    let step = (STEP * size).max(2.0 * lines.iter().map(Stations::length).sum::<f64>() / MOST);
    // The cells are as wide as the room, so only the neighbouring ones can hold an arrow that is too near.
    let (mut cells, mut heads) = (HashMap::<[i64; 2], Vec<Coord>>::new(), Vec::new());
    for line in lines.iter().filter(|line| line.length() >= SHORTEST * size) {
        let count = (line.length() / step).round().max(1.0);
        for station in (0..count as usize).map(|k| (k as f64 + 0.5) / count * line.length()) {
            let (at, way) = (line.at(station), line.at(station + size / 2.0) - line.at(station - size / 2.0));
            let [x, y] = <[f64; 2]>::from((at - origin) / (ROOM * size)).map(|cell| cell.floor() as i64);
            let mut near = (0..9).filter_map(|k| cells.get(&[x + k % 3 - 1, y + k / 3 - 1])).flatten();
            if heads.len() < MOST as usize && norm(way) > 0.0 && near.all(|&other| norm(other - at) >= ROOM * size) {
                cells.entry([x, y]).or_default().push(at);
                heads.push(head(at, unit(way) * size));
            }
        }
    }
    heads
}

/// A triangle round a point, as long as `way`. Its tip comes first.
fn head(at: Coord, way: Coord) -> Path {
    vec![at + way / 2.0, at - way / 2.0 + left(way) * SPREAD, at - way / 2.0 - left(way) * SPREAD]
}
