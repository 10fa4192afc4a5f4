//! A map of the paths between points.

use geo_types::Coord;
use geoleash::poly::plane::{norm, unit};
use geoleash_survey::paths::Map;

use crate::draw::picture::Picture;
use crate::figure::{Figure, Focus, Kind, Label, Layer, Role, Window};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::ruler::{counted, fixed};
use crate::sheet;

/// More points than these get no names, which would hide the map.
const NAMED: usize = 40;
/// The letters of a name that are shown.
const LETTERS: usize = 24;
/// The paths are magnified unless this share of their extent is large enough to read.
const GRAIN: f64 = 0.04;
/// More paths than these are drawn finer.
const FEW: usize = 500;

/// The waters to scale, with the points and the paths between them.
pub fn draw_paths(map: &Map, options: &Options) -> Picture {
    let shores = Vec::from_iter(map.waters.iter().map(|water| water.exterior().0.clone()));
    let islands = Vec::from_iter(map.waters.iter().flat_map(|water| water.interiors()).map(|ring| ring.0.clone()));
    let rings = [&shores[..], &islands].concat();
    let mut layers = vec![Layer::new(Ink::Area(Color::LAND), islands)];
    // Each by itself, since one may overlap another, or lie on its island.
    layers.extend(map.waters.iter().map(|water| {
        let rings = [water.exterior()].into_iter().chain(water.interiors());
        Layer::new(Ink::Area(Color::WATER), rings.map(|ring| ring.0.clone()))
    }));
    layers.push(Layer::new(Ink::Line(Color::SHORE, 0.7), rings).with_role(Role::Trim));

    let [paths, drawn] = map.counts;
    if let Some((line, length)) = &map.longest {
        let stretches = map.stretches.iter().map(|stretch| vec![stretch.start, stretch.end]);
        let ink = Ink::Line(Color::A, if drawn > FEW { 0.5 } else { 1.0 });
        layers.push(Layer { omitted: paths - drawn, ..Layer::new(ink, stretches).keyed("Paths") });
        let key = format!("Longest, {}", options.length(*length));
        layers.push(Layer::new(Ink::Line(Color::BOTTLENECK, 2.0), [line.0.clone()]).keyed(key));
    }
    let [from, to] = &map.points;
    let sets = [
        (from, Color::CENTERLINE, if to.is_empty() { "Points" } else { "From" }),
        (to, Color::B, "To"),
        (&map.lost, Color::UNKNOWN, "In no water"),
    ];
    for (points, color, key) in sets.into_iter().filter(|(points, ..)| !points.is_empty()) {
        let size = if points.len() > NAMED { 4.0 } else { 7.0 };
        layers.push(Layer::new(Ink::Dots(color, size), [points.iter().map(|(p, _)| *p).collect()]).keyed(key));
    }

    let placed = || from.iter().chain(to).map(|(p, _)| p);
    // A point that is far from all water does not shrink the map.
    let window = Window::around(shores.iter().flatten().chain(placed()));
    let Window { center, size } = Window::around(placed().chain(map.stretches.iter().map(|stretch| &stretch.start)));
    let span = size.x.max(size.y);
    let focus = Some(Focus { center, grain: GRAIN * span, span: 1.25 * span });
    let named = Vec::from_iter(from.iter().chain(to).chain(&map.lost));
    let labels = named.iter().filter(|_| named.len() <= NAMED).map(|(p, name)| label(*p, name, center)).collect();

    let mut facts = vec![counted(named.len(), "point"), counted(paths, "path")];
    facts.extend((map.without_path > 0).then(|| format!("{} without a way", fixed(map.without_path as f64, 0))));
    sheet::compose(&[Figure { labels, focus, ..Figure::new(Kind::Map, window, layers) }], &facts, options)
}

/// A name on the side away from the middle, where the fewest paths are.
fn label(at: Coord, name: &str, middle: Coord) -> Label {
    let text = name.chars().take(LETTERS).chain(name.chars().nth(LETTERS).map(|_| '…')).collect();
    Label { text, at, toward: if norm(at - middle) > 0.0 { unit(at - middle) } else { (0.0, 1.0).into() } }
}
