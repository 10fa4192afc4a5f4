//! One HTML page with all the views.
//!
//! Each view's paths are written once, in whole steps of a fine grid. The script moves them, and draws what depends on
//! the window's size and the zoom: axes, labels and the scale bar.

use geo_types::Coord;
use serde_json::{Value, json};

use crate::draw::svg::{attributes, data, escape};
use crate::figure::{Figure, Ink, Kind, Layer, Path};
use crate::options::Options;
use crate::scene::Scene;
use crate::sheet::swatch;
use crate::thin::thin;
use crate::viewport::{Detail, Viewport};
use crate::views::freespace;
use crate::views::map::Map;
use crate::views::slabs::{FAR, Slabs};

/// The longer side of a view before any zoom, in pixels, as far as thinning goes.
const SIDE: f64 = 1000.0;
/// The finest tolerance, which allows a zoom of a thousand.
const TOLERANCE: f64 = 1.0 / 1024.0;

pub(crate) fn html(scene: &Scene) -> String {
    let (walk, options) = (scene.walk, scene.options);
    let slabs = Slabs::new(walk);
    let map = Pane::new("map", "Map", &Map { tints: slabs.pockets(), ..scene.map() }.figure(), options);
    let profile = Pane::new("profile", "Profile", &scene.profile(), options);
    let free_space = Pane::new("freespace", "Free space", &freespace::figure(walk, options), options);
    // A line may break between two facts, but not inside one.
    let facts = Vec::from_iter(scene.facts().into_iter().chain(slabs.facts()).map(|fact| fact.replace(' ', "\u{a0}")));
    let slabs = Pane::new("slabs", "Slabs", &slabs.diagram(), options);

    let stops = walk.stops(walk.count(3.0, 600..=4000));
    let stop = |&place: &Coord| {
        let leash: Path = walk.leash(place).into_iter().map(|p| map.viewport.project(p)).collect();
        let (leash, length) = (thin(&leash, 2.0 / map.steps), walk.length(place));
        let grid = |pane: &Pane, p| (pane.viewport.project(p) * pane.steps).x_y();
        let [(a, b), (x, y)] = [grid(&free_space, place), grid(&profile, (scene.station(place), length).into())];
        let places = [a, b, x, y].map(|step| step.round() as i64);
        json!([data(&[leash], map.steps, 1.0), options.length(length), places])
    };
    let script = json!({
        "unit": options.unit,
        "north": options.north_arrow,
        "stops": stops.iter().map(stop).collect::<Value>(),
        "bottleneck": stops.iter().position(|&place| place == walk.bottleneck),
        "panes": [map.facts, profile.facts, free_space.facts, slabs.facts],
    });
    format!(
        include_str!("page.html"),
        title = escape(if options.title.is_empty() { "geoleash" } else { &options.title }),
        facts = escape(&facts.join(" · ")),
        panes = [map.html, profile.html, free_space.html, slabs.html].concat(),
        last = stops.len() - 1,
        // No text can end the element that holds it.
        data = script.to_string().replace('<', "\\u003c"),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
    )
}

struct Pane {
    viewport: Viewport,
    /// The grid's steps to a pixel.
    steps: f64,
    html: String,
    /// What the script needs to know.
    facts: Value,
}

impl Pane {
    fn new(id: &str, heading: &str, figure: &Figure, options: &Options) -> Self {
        let window = figure.window;
        let (viewport, vertices) = match figure.kind {
            Kind::Map => {
                let scale = SIDE / window.size.x.max(window.size.y);
                (Viewport::at(window.center, scale, window.size * scale + (2.0, 2.0).into()), 50_000)
            }
            Kind::Chart { .. } => (Viewport { window, size: (SIDE, SIDE).into() }, 12_000),
        };
        let layers: Vec<&Layer> = figure.layers.iter().collect();
        let (marks, tolerance) = viewport.marks(&layers, Detail { tolerance: TOLERANCE, vertices });
        let steps = 1.0 / tolerance;
        let per_unit = viewport.scale() * steps;

        let (mut keys, mut paths, mut legend) = (Vec::new(), String::new(), String::new());
        for (layer, marks) in
            layers.iter().zip(marks).filter(|(layer, marks)| !marks.is_empty() && layer.from_scale.is_finite())
        {
            let key = layer.key.as_deref().map_or(String::new(), |key| {
                let index = keys.iter().position(|&known| known == key).unwrap_or_else(|| {
                    // The map has its slabs for those who ask.
                    legend +=
                        &entry(keys.len(), key, layer.ink, matches!(figure.kind, Kind::Map).then_some(key != FAR));
                    keys.push(key);
                    keys.len() - 1
                });
                format!(r#" data-key="{index}""#)
            });
            let (ink, from, data) = (attributes(layer.ink), layer.from_scale / per_unit, data(&marks, steps, 1.0));
            paths += &format!("<path {ink}{key} data-from=\"{from:.3e}\" d=\"{data}\"/>\n");
        }
        let html =
            format!(include_str!("pane.html"), id = id, heading = escape(heading), paths = paths, legend = legend);

        let labels = figure.labels.iter().map(|label| {
            json!({ "text": label.text, "at": (viewport.project(label.at) * steps).x_y(), "toward": label.toward.x_y() })
        });
        let axes = match figure.kind {
            Kind::Map => Value::Null,
            Kind::Chart { names, .. } => {
                Value::from_iter([window.size.x, window.size.y].iter().zip(names).map(|(&end, name)| {
                    let unit = options.axis_unit(end);
                    json!({ "name": name, "unit": unit.name, "end": end * unit.factor })
                }))
            }
        };
        let facts = json!({
            "id": id,
            "size": (viewport.size * steps).x_y(),
            "step": options.scale / per_unit,
            "grain": figure.focus.map(|focus| focus.grain * per_unit),
            "labels": labels.collect::<Value>(),
            "axes": axes,
        });
        Self { viewport, steps, html, facts }
    }
}

/// An entry of the legend. With a `switch`, it turns its layers on and off.
fn entry(index: usize, key: &str, ink: Ink, switch: Option<bool>) -> String {
    let input = |is_on| format!(r#"<input type="checkbox" value="{index}"{}>"#, if is_on { " checked" } else { "" });
    let edge = if matches!(ink, Ink::Area(_) | Ink::Between(_)) { r#" class="area""# } else { "" };
    format!(
        r#"<label>{}<svg viewBox="0 -6 20 12"><path {}{edge} d="{}"/></svg>{}</label>"#,
        switch.map(input).unwrap_or_default(),
        attributes(ink),
        data(&[swatch(ink)], 1.0, 1.0),
        escape(key),
    )
}
