//! The shape from above.

use geo_types::{Coord, LineString};
use geoleash::poly::plane::{cross, dot, left, norm, unit};

use crate::figure::{APART, Color, Figure, Focus, Ink, Kind, Label, Layer, Path, Window, length};
use crate::options::Options;
use crate::ruler::fixed;
use crate::walk::Walk;

/// No more sections than these are drawn at any scale, which bounds the size of a page.
const MOST_SECTIONS: usize = 16_000;
/// About so many sections are drawn however close they are.
const LEAST_SECTIONS: usize = 16;
/// More frames of a morph than these would fill the shape.
const MOST_FRAMES: usize = 64;
/// A shape that is this many times as long as it is wide is a mere line on the map.
const SLENDER: f64 = 200.0;
/// Fewer sections than these on such a line, as through a river's gauges, get dots by which to find them.
const DOTTED: usize = 50;
/// The ends of a lap are within so many widths of each other.
const LAP_GAP: f64 = 10.0;

#[derive(Default)]
pub(crate) struct Map<'a> {
    pub curves: Option<[&'a [Coord]; 2]>,
    /// The polygon, if it is more than the curves bound.
    pub ring: Option<&'a [Coord]>,
    /// Drawn on the water, under all lines.
    pub tints: Vec<Layer>,
    pub sections: Vec<&'a [Coord]>,
    pub sections_key: String,
    pub centerline: Option<&'a [Coord]>,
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
        layers.append(&mut self.tints);
        layers.extend(section_layers(&self.sections, &self.sections_key, least_scale(APART)));
        layers.extend(frame_layers(self.frames, least_scale(2.0 * APART)));
        if let Some(line) = self.centerline {
            let layer = Layer::new(Ink::Line(Color::CENTERLINE, 1.3), [line.to_vec()]).keyed("Centerline");
            layers.push(Layer { from_scale: least_scale(1.5 * APART), ..layer });
        }
        for (curve, (color, key)) in self.curves.iter().flatten().zip([(Color::A, "Curve a"), (Color::B, "Curve b")]) {
            layers.push(Layer::new(Ink::Line(color, 1.4), [curve.to_vec()]).keyed(key));
        }
        if let (Some(width), Some([a, _])) = (width, self.curves)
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
        Figure { kind: Kind::Map, window, layers, labels, focus }
    }

    fn guess_width(&self) -> Option<f64> {
        if !self.sections.is_empty() {
            return Some(self.sections.iter().map(|line| length(line)).sum::<f64>() / self.sections.len() as f64);
        }
        let [a, b] = self.curves?;
        Some(twice_area(a, b).abs() / (length(a) + length(b)))
    }

    fn focus(&self, grain: f64) -> Option<Focus> {
        let section = self.sections.get(self.sections.len() / 2).copied();
        let vertex = self.curves.map(|[a, _]| &a[a.len() / 2..=a.len() / 2]);
        let part = self.focus.as_deref().or(section).or(vertex)?;
        let Window { center, size } = Window::around(part);
        let span = if length(part) > 0.0 { 1.25 * size.x.max(size.y) } else { 0.0 };
        Some(Focus { center, grain, span })
    }
}

/// Beyond each end of the shape. A lap has one, beside its outer edge.
fn labels([a, b]: [&[Coord]; 2], width: f64) -> Vec<Label> {
    let direction = |v: Coord| if norm(v) > 0.0 { unit(v) } else { (0.0, 1.0).into() };
    let reach = width.max((length(a) + length(b)) / SLENDER);
    // Which way a curve leaves its end, judged a little way along it.
    let inward = |mut curve: Box<dyn Iterator<Item = &Coord> + '_>| {
        let end = *curve.next().expect("curves are not empty");
        direction(curve.map(|&p| p - end).reduce(|v, next| if norm(v) < reach { next } else { v }).unwrap_or_default())
    };
    let label = |text, [p, q]: [Coord; 2], turn: f64, inward: Coord| {
        let across_cap = left(q - p) * turn;
        Label { text, at: (p + q) / 2.0, toward: direction(if p == q { -inward } else { across_cap }) }
    };
    let turn = twice_area(a, b).signum();
    let start = label("start", [a[0], b[0]], turn, inward(Box::new(a.iter())) + inward(Box::new(b.iter())));
    let end =
        label("end", [last(a), last(b)], -turn, inward(Box::new(a.iter().rev())) + inward(Box::new(b.iter().rev())));
    let gap = end.at - start.at;
    let is_facing = dot(gap, start.toward) >= -1e-6 * width;
    if is_facing && norm(gap) < reach.min(LAP_GAP * width) && a[0] != b[0] {
        let (outer, inner) = if length(a) > length(b) { (a[0], b[0]) } else { (b[0], a[0]) };
        return vec![Label { at: outer, toward: direction(outer - inner), ..start }];
    }
    vec![start, end]
}

/// Positive if `a` runs counter-clockwise.
fn twice_area(a: &[Coord], b: &[Coord]) -> f64 {
    let ring: Path = a.iter().chain(b.iter().rev()).map(|&p| p - a[0]).collect();
    ring.windows(2).map(|edge| cross(edge[0], edge[1])).sum()
}

fn last(path: &[Coord]) -> Coord {
    path[path.len() - 1]
}

/// Layers that each halve the gaps left by those before, and are drawn from the scale at which there is room.
fn section_layers(sections: &[&[Coord]], key: &str, least_scale: f64) -> Vec<Layer> {
    let gap = |pair: &[&[Coord]]| (norm(pair[1][0] - pair[0][0]) + norm(last(pair[1]) - last(pair[0]))) / 2.0;
    let gap = sections.windows(2).map(gap).sum::<f64>() / sections.len() as f64;
    let coarsest = (sections.len() / LEAST_SECTIONS).max(1).next_power_of_two();
    let mut layers = Vec::new();
    for stride in (0..=coarsest.ilog2()).rev().map(|power| 1 << power) {
        let (first, step) = if stride == coarsest { (0, stride) } else { (stride, 2 * stride) };
        let lines = sections.iter().skip(first).step_by(step).map(|line| line.to_vec());
        let is_drawn = sections.len() / stride <= MOST_SECTIONS;
        let from_scale = match () {
            () if !is_drawn => f64::INFINITY,
            () if stride == coarsest => least_scale,
            () => least_scale.max(APART / (gap * stride as f64)),
        };
        let layer = Layer::new(Ink::Line(Color::SECTION, 0.8), lines.take_while(|_| is_drawn));
        layers.push(Layer { from_scale, ..layer.keyed(key) });
    }
    layers.retain(|_| !sections.is_empty());
    layers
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
    let mut stations: Vec<f64> = stations.collect();
    stations.sort_by(f64::total_cmp);
    let mut gaps = stations.windows(2).map(|pair| pair[1] - pair[0]);
    match gaps.next() {
        Some(gap) if gap > 0.0 && count > 2 && gaps.all(|other| (other - gap).abs() < 1e-6 * gap) => {
            format!("Sections every {}", options.length(gap))
        }
        _ if count == 1 => "1 section".into(),
        _ => format!("{} sections", fixed(count as f64, 0)),
    }
}
