//! A figure as the page's script takes it.

use geo_types::Coord;
use serde_json::{Value, json};

use crate::draw::svg::{attributes, data, document, escape};
use crate::figure::{Figure, Kind, Layer, Path, Role};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::sheet::{ramp_alone, swatch};
use crate::thin::thin;
use crate::viewport::{Detail, Viewport};

/// The longer side of a view before any zoom, in pixels, as far as thinning goes.
const SIDE: f64 = 1000.0;
/// The finest tolerance, which allows a zoom of a thousand.
const TOLERANCE: f64 = 1.0 / 1024.0;
/// As many vertices as a browser pans smoothly, in a map and in each of the smaller charts.
const MAP_VERTICES: usize = 50_000;
const CHART_VERTICES: usize = 12_000;
/// Thinning moves a line by 1.5 tolerances, and the rounds before the last add up to as much again.
const THINNING_ERROR: f64 = 3.0;

/// A figure on a grid of whole steps.
pub(super) struct Gridded {
    viewport: Viewport,
    /// The grid's steps to a pixel.
    steps: f64,
    pub data: Value,
}

impl Gridded {
    pub fn new(heading: &str, figure: &Figure, options: &Options) -> Self {
        let (window, is_map) = (figure.window, matches!(figure.kind, Kind::Map));
        let (viewport, vertices) = if is_map {
            let scale = SIDE / window.size.x.max(window.size.y);
            (Viewport::at(window.center, scale, window.size * scale + (2.0, 2.0).into()), MAP_VERTICES)
        } else {
            (Viewport { window, size: (SIDE, SIDE).into() }, CHART_VERTICES)
        };
        let layers: Vec<&Layer> = figure.layers.iter().collect();
        let (marks, tolerance) = viewport.marks(&layers, Detail { tolerance: TOLERANCE, vertices });
        let steps = 1.0 / tolerance;
        let per_unit = viewport.scale() * steps;

        let drawn = Vec::from_iter(layers.iter().zip(marks).filter(|(_, marks)| !marks.is_empty()));
        let mut keyed: Vec<&Layer> = Vec::new();
        let mut paths = String::new();
        for (layer, marks) in drawn {
            paths += &format!("<path {}{}", attributes(layer.ink), class(layer));
            if layer.key.is_some() {
                let known = keyed.iter().position(|first| first.key == layer.key);
                paths += &format!(" data-key='{}' data-count='{}'", known.unwrap_or(keyed.len()), layer.count());
                keyed.extend(known.is_none().then_some(*layer));
            }
            if layer.below_scale.is_finite() {
                paths += &format!(" data-below='{:.3e}'", layer.below_scale / per_unit);
            }
            paths += &format!(" data-from='{:.3e}' d='{}'/>", layer.from_scale / per_unit, data(&marks, steps, 1.0));
        }
        let mut legend = String::from_iter(figure.ramp.iter().map(|ramp| document(&ramp_alone(ramp))));
        legend.extend(keyed.iter().enumerate().map(|(index, first)| entry(index, first, figure)));
        if is_map && tolerance > TOLERANCE {
            let error = escape(&options.length(THINNING_ERROR / per_unit));
            legend += &format!("<small>Lines are drawn to within {error}</small>");
        }

        let labels = figure.labels.iter().map(|label| {
            json!({ "text": label.text, "at": (viewport.project(label.at) * steps).x_y(), "toward": label.toward.x_y() })
        });
        let data = json!({
            "heading": heading,
            "layers": paths,
            "legend": legend,
            "size": (viewport.size * steps).x_y(),
            "step": options.scale / per_unit,
            "grain": figure.focus.map(|focus| focus.grain * per_unit),
            "labels": labels.collect::<Value>(),
            "axes": axes(figure, options),
        });
        Self { viewport, steps, data }
    }

    /// In steps of the grid.
    pub fn place(&self, p: Coord) -> Coord {
        self.viewport.project(p) * self.steps
    }

    pub fn point(&self, p: Coord) -> [i64; 2] {
        <[f64; 2]>::from(self.place(p)).map(|step| step.round() as i64)
    }

    /// Groups of lines that have a number of `vertices` to themselves, and the tolerance that left so few, in steps.
    pub fn apart(&self, groups: impl Iterator<Item = Vec<Path>>, vertices: usize) -> (Vec<Vec<Path>>, f64) {
        let layers = Vec::from_iter(groups.map(|lines| Layer::new(Ink::Line(Color::TEXT, 1.0), lines)));
        // A bad date lies outside the figure's window, and is the very one that a reader looks for.
        let wide = Viewport::at(self.viewport.window.center, self.viewport.scale(), [2.0 * SIDE; 2].into());
        let (mut marks, tolerance) = wide.marks(&Vec::from_iter(&layers), Detail { tolerance: TOLERANCE, vertices });
        let corner = (wide.size - self.viewport.size) / 2.0;
        marks.iter_mut().flatten().flatten().for_each(|p| *p = (*p - corner) * self.steps);
        (marks, tolerance * self.steps)
    }

    pub fn path(&self, line: &[Coord]) -> String {
        let line: Path = line.iter().map(|&p| self.viewport.project(p)).collect();
        data(&[thin(&line, 1.0 / self.steps)], self.steps, 1.0)
    }
}

fn axes(figure: &Figure, options: &Options) -> Value {
    let Kind::Chart { axes, .. } = &figure.kind else { return Value::Null };
    let [low, high] = figure.window.corners();
    Value::from_iter(axes.iter().zip([[low.x, high.x], [low.y, high.y]]).map(|(axis, range)| {
        let unit = options.axis_unit(range[1].max(-range[0]));
        json!({ "name": axis.title(&unit.name), "range": range.map(|end| end * unit.factor) })
    }))
}

fn class(layer: &Layer) -> &'static str {
    match layer.role {
        Role::Bank => " class='bank'",
        Role::Graph => " class='graph'",
        Role::Plain | Role::Trim => "",
    }
}

/// The legend's entry for the layers that have the key of `first`. On a map it turns them on and off.
fn entry(index: usize, first: &Layer, figure: &Figure) -> String {
    let total: usize =
        figure.layers.iter().filter(|layer| layer.key == first.key).map(|layer| layer.count() + layer.omitted).sum();
    let tick = if first.is_optional { "" } else { " checked" };
    let input = matches!(figure.kind, Kind::Map)
        .then(|| format!("<input type='checkbox' autocomplete='off' value='{index}'{tick}>"))
        .unwrap_or_default();
    let class = match (first.ink, first.role) {
        (Ink::Area(_) | Ink::Between(_), _) => " class='area'",
        (_, Role::Bank) => class(first),
        _ => "",
    };
    let sample = format!("<path {}{class} d='{}'/>", attributes(first.ink), data(&[swatch(first.ink)], 1.0, 1.0));
    let key = escape(first.key.as_deref().unwrap_or_default());
    format!("<label data-total='{total}'>{input}<svg viewBox='0 -6 20 12'>{sample}</svg>{key}<small></small></label>")
}
