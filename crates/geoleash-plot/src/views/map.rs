//! The shape from above.

use geo_types::{Coord, LineString, Polygon};
use geoleash::poly::plane::{area, ring_of};

use super::ends::{SLENDER, labels, last};
use crate::crowd::{self, Crowd, finest_stride, mean_gap};
use crate::figure::{APART, Figure, Focus, Kind, Layer, Path, Role, Window, length};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::ruler::{counted, fixed};
use crate::walk::Walk;
use crate::widths::UNKNOWN;

/// About so many sections are drawn however close they are.
const LEAST_SECTIONS: usize = 16;
/// More frames of a morph than these would fill the shape.
const MOST_FRAMES: usize = 64;
/// Fewer sections than these on a slender shape, as through a river's gauges, get dots by which to find them.
const DOTTED: usize = 50;

#[derive(Default)]
pub(crate) struct Map<'a> {
    pub curves: Option<[&'a [Coord]; 2]>,
    /// The polygon, if it is more than the curves bound.
    pub ring: Option<&'a [Coord]>,
    /// Drawn on the water, under all lines.
    pub tints: Vec<Layer>,
    pub islands: &'a [LineString],
    /// All the water, if the curves bound only a part of it.
    pub whole: Option<&'a Polygon>,
    pub sections: Vec<&'a [Coord]>,
    pub sections_key: String,
    /// Whether the sections go on past the banks.
    pub is_model: bool,
    /// The edges of the floodplain.
    pub floodplain: &'a [LineString],
    /// Further sections, which end on no real bank.
    pub unknown: Vec<&'a [Coord]>,
    pub centerline: Option<&'a [Coord]>,
    pub lines: &'a [LineString],
    pub frames: &'a [LineString],
    pub bottleneck: Option<(Path, String)>,
    /// About how wide the shape is, if that is known.
    pub width: Option<f64>,
    /// What a magnified panel should hold. By default it is halfway.
    pub focus: Option<Path>,
}

impl<'a> Map<'a> {
    /// The polygon and its two curves.
    pub fn of(walk: &Walk<'a>) -> Self {
        let outline = walk.leashes.outline();
        let (curves, ring) =
            (Some(walk.curves().map(|curve| curve.points())), outline.is_within().then(|| outline.ring()));
        Self { curves, ring, width: Some(walk.width), focus: Some(walk.leash(walk.focus())), ..Self::default() }
    }

    pub fn figure(mut self) -> Figure {
        self.sections.retain(|section| !section.is_empty());
        self.curves = self.curves.filter(|curves| curves.iter().all(|curve| !curve.is_empty()));
        let width = self.width.or_else(|| self.guess_width()).filter(|&width| width > 0.0);
        // Without banks, the lines between them are all there is to see.
        let least_scale = |pixels: f64| width.filter(|_| self.curves.is_some()).map_or(0.0, |width| pixels / width);

        let edge = Ink::Line(Color::FRAME, 1.0);
        let mut layers = match (self.ring, self.curves) {
            (Some(ring), _) => {
                let ring: Path = ring.iter().chain(&ring[..1]).copied().collect();
                vec![Layer::new(Ink::Area(Color::WATER), [ring.clone()]), Layer::new(edge, [ring])]
            }
            (None, Some([a, b])) => vec![
                Layer::new(Ink::Between(Color::WATER), [a.to_vec(), b.to_vec()]),
                Layer::new(edge, [vec![a[0], b[0]], vec![last(a), last(b)]]),
            ],
            (None, None) => Vec::new(),
        };
        layers.splice(..0, self.whole.into_iter().flat_map(left_out_layers));
        layers.append(&mut self.tints);
        // Sections and the centerline are drawn over islands, as they are measured.
        layers.extend(island_layers(self.islands));
        if !self.floodplain.is_empty() {
            let edges = self.floodplain.iter().map(|edge| edge.0.clone());
            layers.push(Layer::new(Ink::Line(Color::SHORE, 1.0), edges).keyed("Floodplain"));
        }
        // Over a floodplain they can be seen however thin the river is.
        let from_scale = if self.is_model { 0.0 } else { least_scale(APART) };
        layers.extend(section_layers(&self.sections, Color::SECTION, &self.sections_key, from_scale));
        if !self.unknown.is_empty() {
            layers.extend(section_layers(&self.unknown, Color::UNKNOWN, UNKNOWN, from_scale));
        }
        layers.extend(frame_layers(self.frames, least_scale(2.0 * APART)));
        if !self.lines.is_empty() {
            let paths = self.lines.iter().map(|line| line.0.clone());
            layers.push(Layer::new(Ink::Line(Color::CENTERLINE, 1.3), paths).keyed(counted(self.lines.len(), "line")));
        }
        if let Some(line) = self.centerline {
            let layer = Layer::new(Ink::Line(Color::CENTERLINE, 1.3), [line.to_vec()]).keyed("Centerline");
            layers.push(Layer { from_scale: least_scale(1.5 * APART), ..layer });
        }
        for (curve, (color, key)) in self.curves.iter().flatten().zip([(Color::A, "Curve a"), (Color::B, "Curve b")]) {
            layers.push(Layer::new(Ink::Line(color, 1.4), [curve.to_vec()]).keyed(key).with_role(Role::Bank));
        }
        if let (Some(width), Some([a, _])) = (width, self.curves)
            && !self.is_model
            && (1..DOTTED).contains(&self.sections.len())
            && length(a) > SLENDER * width
        {
            let middles = self.sections.iter().map(|line| (line[0] + last(line)) / 2.0).collect();
            layers.push(Layer::new(Ink::Dots(Color::CENTERLINE, 5.0), [middles]).keyed("Where sections are"));
        }
        let window = Window::around(layers.iter().flat_map(|layer| &layer.paths).flatten());
        let focus = width.and_then(|width| self.focus(width));
        if let Some((leash, key)) = self.bottleneck.take() {
            let ends = vec![leash[0], last(&leash)];
            layers.push(Layer::new(Ink::Line(Color::BOTTLENECK, 2.2), [leash]).keyed(&key));
            layers.push(Layer::new(Ink::Dots(Color::BOTTLENECK, 5.0), [ends]).keyed(key));
        }
        let labels = self.curves.zip(width).map(|(curves, width)| labels(curves, width)).unwrap_or_default();
        Figure { labels, focus, ..Figure::new(Kind::Map, window, layers) }
    }

    fn guess_width(&self) -> Option<f64> {
        if !self.sections.is_empty() {
            return Some(self.sections.iter().map(|line| length(line)).sum::<f64>() / self.sections.len() as f64);
        }
        let [a, b] = self.curves?;
        Some(2.0 * area(&ring_of(a, b)).abs() / (length(a) + length(b)))
    }

    fn focus(&self, grain: f64) -> Option<Focus> {
        let section = self.sections.get(self.sections.len() / 2).copied();
        let vertex = self.curves.map(|[a, _]| &a[a.len() / 2..=a.len() / 2]);
        Some(Focus::on(self.focus.as_deref().or(section).or(vertex)?, grain))
    }
}

/// The measured water is drawn over them, so only the rest is seen.
fn left_out_layers(whole: &Polygon) -> [Layer; 2] {
    let (rings, key) = ([whole.exterior()].into_iter().chain(whole.interiors()).map(|ring| ring.0.clone()), "Left out");
    let shores = Layer::new(Ink::Line(Color::FRAME, 0.7), rings.clone()).keyed(key).with_role(Role::Trim);
    [Layer::new(Ink::Area(Color::GRID), rings).keyed(key), shores]
}

/// They are the colour of sand, since the paper's is too near to that of the water.
fn island_layers(islands: &[LineString]) -> Vec<Layer> {
    let rings = Vec::from_iter(islands.iter().filter(|ring| ring.0.len() > 2).map(|ring| {
        let mut ring = ring.clone();
        ring.close();
        ring.0
    }));
    if rings.is_empty() {
        return Vec::new();
    }
    let key = counted(rings.len(), "island");
    let land = Layer::new(Ink::Area(Color::LAND), rings.clone()).keyed(&key);
    vec![land, Layer::new(Ink::Line(Color::SHORE, 0.7), rings).keyed(key).with_role(Role::Trim)]
}

fn section_layers(sections: &[&[Coord]], color: Color, key: &str, least_scale: f64) -> Vec<Layer> {
    let strides = [(sections.len() / LEAST_SECTIONS).next_power_of_two(), finest_stride(sections.len())];
    let crowd = Crowd { gap: mean_gap(sections), least_scale, strides };
    let lines = sections.iter().enumerate().map(|(index, &line)| (crowd.scale(index), line));
    crowd::layers(Ink::Line(color, 0.8), key, lines)
}

fn frame_layers(frames: &[LineString], from_scale: f64) -> Vec<Layer> {
    let step = frames.len().div_ceil(MOST_FRAMES).max(1);
    let key =
        format!("Morph in {} frames{}", fixed(frames.len() as f64, 0), if step > 1 { " (not all drawn)" } else { "" });
    let layer = |(k, frame): (usize, &LineString)| {
        let color = Color::A.toward(Color::B, k as f64 / (frames.len() - 1).max(1) as f64);
        Layer { from_scale, ..Layer::new(Ink::Line(color, 0.8), [frame.0.clone()]).keyed(&key) }
    };
    frames.iter().enumerate().step_by(step).map(layer).collect()
}

/// The spacing if the stations have one, and else the number.
pub(crate) fn sections_key(count: usize, stations: impl Iterator<Item = f64>, options: &Options) -> String {
    spacing_key(stations, options).filter(|_| count > 2).unwrap_or_else(|| counted(count, "section"))
}

/// The spacing in words, if the stations have one.
pub(crate) fn spacing_key(stations: impl Iterator<Item = f64>, options: &Options) -> Option<String> {
    let mut stations: Vec<f64> = stations.collect();
    stations.sort_by(f64::total_cmp);
    let mut gaps = stations.windows(2).map(|pair| pair[1] - pair[0]);
    let gap = gaps.next().filter(|&gap| gap > 0.0 && gaps.all(|other| (other - gap).abs() < 1e-6 * gap))?;
    Some(format!("Sections every {}", options.length(gap)))
}
