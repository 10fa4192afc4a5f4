//! One window on a figure, with its axes or its scale bar.

use std::f64::consts::PI;

use geo_types::Coord;

use crate::clip;
use crate::draw::canvas::{Anchor, Canvas, Text};
use crate::draw::font::text_width;
use crate::figure::{Axis, Figure, Focus, Kind, Layer, Path, Role, Window, rectangle};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::ruler::round_down;
use crate::viewport::{Detail, Viewport};

/// The room round a map for its labels.
const PADDING: Coord = Coord { x: 38.0, y: 20.0 };
/// The least width of a sheet between its margins, which leaves room for a title and a legend.
pub(super) const LEAST_WIDTH: f64 = 600.0;
/// A figure whose grain is fewer pixels than this cannot be read, and gets a magnified panel.
const READABLE_GRAIN: f64 = 7.0;
/// The pixels to the grain in that panel.
const MAGNIFIED_GRAIN: f64 = 24.0;
/// Magnifying less than this is not worth a panel.
const LEAST_MAGNIFICATION: f64 = 2.5;
/// Two banks that are fewer pixels apart than this run together.
const MERGED_GRAIN: f64 = 3.0;
/// No eye sees a tenth of a pixel, and so many vertices make an SVG of about 200 kB.
const DETAIL: Detail = Detail { tolerance: 0.1, vertices: 20_000 };

pub(super) struct Panel<'a> {
    pub figure: &'a Figure,
    viewport: Viewport,
    part: Part,
}

enum Part {
    /// With the window of the magnified panel, if there is one.
    Whole(Option<Window>),
    Magnified,
}

impl<'a> Panel<'a> {
    /// `is_shared` makes room for another figure.
    pub fn whole(figure: &'a Figure, is_shared: bool) -> Self {
        let mut viewport = fit(figure, if is_shared { (520.0, 560.0) } else { (900.0, 700.0) }.into());
        if !is_shared && matches!(figure.kind, Kind::Map) {
            // The scale bar then lines up with the title.
            let size = (viewport.size.x.max(LEAST_WIDTH), viewport.size.y).into();
            viewport = Viewport::at(viewport.window.center, viewport.scale(), size);
        }
        Self { figure, viewport, part: Part::Whole(None) }
    }

    /// The whole figure and its focus, if that needs magnifying.
    pub fn with_magnified(figure: &'a Figure) -> Option<[Self; 2]> {
        let scale = Self::whole(figure, false).viewport.scale();
        let (whole, near) = magnify(figure, figure.focus.filter(|focus| focus.grain * scale < READABLE_GRAIN)?)?;
        let whole = Self { figure, viewport: whole, part: Part::Whole(Some(near.window)) };
        Some([whole, Self { figure, viewport: near, part: Part::Magnified }])
    }

    /// The room on the left and below.
    fn margins(&self) -> Coord {
        match self.figure.kind {
            Kind::Map => (0.0, 36.0).into(),
            Kind::Chart { .. } => (64.0, 42.0).into(),
        }
    }

    pub fn outer(&self) -> Coord {
        self.viewport.size + self.margins()
    }

    pub fn has_magnified(&self) -> bool {
        matches!(self.part, Part::Whole(Some(_)))
    }

    pub fn shows(&self, layer: &Layer) -> bool {
        // What would only just fit is better seen in the magnified panel. Arrows are drawn for one scale.
        let gives_way = self.has_magnified() && !matches!(layer.ink, Ink::Arrows(_));
        let scale = self.viewport.scale() / if gives_way { 2.0 } else { 1.0 };
        (layer.from_scale..layer.below_scale).contains(&scale)
    }

    pub fn draw(&self, canvas: &mut Canvas, corner: Coord, options: &Options) {
        let (corner, size) = (corner + (self.margins().x, 0.0).into(), self.viewport.size);
        let shift = |paths: Vec<Path>| paths.into_iter().map(|path| path.into_iter().map(|p| p + corner).collect());
        match self.figure.kind {
            Kind::Map => self.scale_bar(canvas, corner, options),
            Kind::Chart { axes, .. } => self.axes(canvas, corner, axes, options),
        }
        let layers: Vec<&Layer> = self.figure.layers.iter().filter(|layer| self.shows(layer)).collect();
        let (marks, _) = self.viewport.marks(&layers, DETAIL);
        let grain = self.figure.focus.map_or(f64::INFINITY, |focus| focus.grain * self.viewport.scale());
        let mut taken = marks.concat();
        for (layer, paths) in layers.iter().zip(marks) {
            // Finer banks keep a thin river's bends apart. Where they run together, two colours would make mud.
            let ink = match (layer.ink, layer.role) {
                (Ink::Line(color, width), Role::Bank) if grain < READABLE_GRAIN => {
                    Ink::Line(if self.has_magnified() && grain < MERGED_GRAIN { Color::A } else { color }, width / 2.0)
                }
                (ink, _) => ink,
            };
            canvas.paths(ink, shift(paths));
        }
        match (&self.part, &self.figure.kind) {
            (Part::Magnified, _) => canvas.paths(Ink::Line(Color::TEXT, 1.0), [rectangle(corner, corner + size)]),
            (_, Kind::Chart { .. }) => canvas.paths(Ink::Line(Color::FRAME, 1.0), [rectangle(corner, corner + size)]),
            (_, Kind::Map) => {}
        }
        if let Part::Whole(Some(window)) = self.part {
            let middle = self.viewport.project(window.center);
            let half = (self.viewport.project(window.center + window.size / 2.0) - middle).x_y();
            let half = Coord { x: half.0.max(5.0), y: half.1.abs().max(5.0) };
            let frame = clip::line(&rectangle(middle - half, middle + half), size);
            taken.extend_from_slice(&frame);
            canvas.paths(Ink::Line(Color::TEXT, 1.0), shift(frame));
        }
        self.labels(canvas, corner, taken);
    }

    /// Each label goes where it covers the least of the `taken` lines, as near to its own side as may be.
    fn labels(&self, canvas: &mut Canvas, corner: Coord, mut taken: Vec<Path>) {
        for label in &self.figure.labels {
            let (point, size) = (self.viewport.project(label.at), self.viewport.size);
            if !clip::holds(point, size) {
                continue;
            }
            let half = Coord { x: text_width(&label.text, 12.0) / 2.0 + 2.0, y: 7.0 };
            let place = |(turn, gap): (i32, f64)| {
                let (sin, cos) = (label.toward.y.atan2(label.toward.x) + f64::from(turn) * PI / 8.0).sin_cos();
                let at = point + (cos * (half.x + gap), -sin * (half.y + gap)).into();
                let covered = taken.iter().map(|path| clip::length_in(path, at - half, half * 2.0)).sum::<f64>();
                (covered + f64::from(turn.abs()) + gap / 2.0, at)
            };
            let places = (-8..8).flat_map(|turn| [5.0, 12.0, 20.0].map(|gap| (turn, gap))).map(place);
            let inside = places.filter(|&(_, at)| clip::holds(at - half, size - half * 2.0));
            if let Some((_, at)) = inside.min_by(|p, q| p.0.total_cmp(&q.0)) {
                let text = Text::new(&label.text, corner + at + (0.0, 4.0).into(), Anchor::Middle);
                canvas.text(Text { has_halo: true, ..text });
                taken.extend([1.0, 0.5].map(|share| rectangle(at - half * share, at + half * share)));
            }
        }
    }

    fn axes(&self, canvas: &mut Canvas, corner: Coord, axes: [Axis; 2], options: &Options) {
        let Viewport { window, size } = self.viewport;
        let [low, high] = window.corners();
        let (x, y) = (options.axis(low.x, high.x, size.x / 130.0), options.axis(low.y, high.y, size.y / 110.0));
        let (left, bottom) = (corner.x, corner.y + size.y);
        let (mut grid, mut marks): (Vec<Path>, Vec<Path>) = Default::default();
        for (value, label) in x.0 {
            let at = left + self.viewport.project((value, low.y).into()).x;
            grid.push(vec![(at, corner.y).into(), (at, bottom).into()]);
            marks.push(vec![(at, bottom).into(), (at, bottom + 4.0).into()]);
            canvas.text(Text::new(label, (at, bottom + 17.0), Anchor::Middle));
        }
        for (value, label) in y.0 {
            let at = corner.y + self.viewport.project((low.x, value).into()).y;
            grid.push(vec![(left, at).into(), (left + size.x, at).into()]);
            marks.push(vec![(left - 4.0, at).into(), (left, at).into()]);
            canvas.text(Text::new(label, (left - 7.0, at + 4.0), Anchor::End));
        }
        canvas.paths(Ink::Line(Color::GRID, 1.0), grid);
        canvas.paths(Ink::Line(Color::FRAME, 1.0), marks);
        let name = |axis: Axis, unit: String, at| Text {
            color: Color::TEXT,
            ..Text::new(axis.title(&unit), at, Anchor::Middle)
        };
        canvas.text(name(axes[0], x.1, (left + size.x / 2.0, bottom + 36.0)));
        canvas.text(Text { is_upright: true, ..name(axes[1], y.1, (left - 54.0, corner.y + size.y / 2.0)) });
    }

    /// Under the map, where it cannot cover anything.
    fn scale_bar(&self, canvas: &mut Canvas, corner: Coord, options: &Options) {
        let (size, scale) = (self.viewport.size, self.viewport.scale());
        let length = round_down((size.x * 0.45).min(200.0) / scale * options.scale) / options.scale;
        let at = |x: f64, y: f64| corner + (x, size.y + 20.0 + y).into();
        let (width, left) = (length * scale, if matches!(self.part, Part::Magnified) { 0.0 } else { 3.0 });
        canvas.paths(Ink::Area(Color::TEXT), [rectangle(at(left, 0.0), at(left + width / 2.0, 4.0))]);
        canvas.paths(Ink::Line(Color::TEXT, 0.8), [rectangle(at(left, 0.0), at(left + width, 4.0))]);
        canvas.text(Text {
            color: Color::TEXT,
            ..Text::new(options.length(length), at(left + width + 7.0, 6.0), Anchor::Start)
        });
        if options.north_arrow && !matches!(self.part, Part::Magnified) {
            let x = size.x - 8.0;
            canvas.paths(Ink::Area(Color::TEXT), [vec![at(x, -14.0), at(x + 6.0, 6.0), at(x, 1.0), at(x - 6.0, 6.0)]]);
            canvas.text(Text { color: Color::TEXT, ..Text::new("N", at(x - 10.0, 6.0), Anchor::End) });
        }
    }
}

/// All of the figure, as large as `room` allows.
fn fit(figure: &Figure, room: Coord) -> Viewport {
    let Window { center, size } = figure.window;
    match figure.kind {
        Kind::Map => {
            let inner = room - PADDING * 2.0;
            let scale = (inner.x / size.x).min(inner.y / size.y);
            let used = size * scale + PADDING * 2.0;
            Viewport::at(center, scale, (used.x.round().max(240.0), used.y.round()).into())
        }
        Kind::Chart { aspect, .. } => {
            let width = (room.x - 64.0).min((room.y - 140.0).max(456.0) * aspect).round();
            Viewport { window: figure.window, size: (width, (width / aspect).round()).into() }
        }
    }
}

/// The whole and the focus, unless the second would not be much larger.
fn magnify(figure: &Figure, focus: Focus) -> Option<(Viewport, Viewport)> {
    let window = figure.window;
    let is_flat = figure.is_flat();
    let whole = fit(figure, if is_flat { (900.0, 420.0) } else { (520.0, 640.0) }.into());
    let size = match figure.kind {
        Kind::Map if is_flat => (whole.size.x, 340.0).into(),
        Kind::Map => (480.0, whole.size.y.max(400.0)).into(),
        Kind::Chart { .. } => whole.size,
    };
    let scale = (MAGNIFIED_GRAIN / focus.grain).min(size.x.min(size.y) / focus.span);
    let mut near = Viewport::at(focus.center, scale, size);
    // It stays within the whole, so that little of it is empty.
    let padding = if matches!(figure.kind, Kind::Map) { PADDING * 2.0 / scale } else { Coord::zero() };
    let slack = (window.size - near.window.size) / 2.0 + padding;
    let hold = |at: f64, middle: f64, slack: f64| middle + (at - middle).clamp(-slack.max(0.0), slack.max(0.0));
    near.window.center =
        (hold(focus.center.x, window.center.x, slack.x), hold(focus.center.y, window.center.y, slack.y)).into();
    (scale.is_finite() && scale > LEAST_MAGNIFICATION * whole.scale()).then_some((whole, near))
}
