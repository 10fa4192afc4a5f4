//! The ground under sections, as the page's script takes it.

use geo_types::Coord;
use serde_json::{Value, json};

use super::packing::pack_points;
use crate::figure::{Axis, Path, Window, length};
use crate::model::ModelSection;
use crate::options::Options;
use crate::thin::thin;

/// The ground of all sections together keeps so many vertices, at three bytes each.
const VERTICES: usize = 400_000;
/// Offsets and heights are rounded to one part in so many of their ranges, or finer. That allows a zoom along the line.
const PARTS: [f64; 2] = [2000.0, 500.0];

/// `None` if no section has any ground. Of those that have none, each is null.
pub(crate) fn pack_ground(sections: &[Option<&ModelSection>], options: &Options) -> Option<Value> {
    let count = sections.iter().flatten().filter(|section| !section.ground.is_empty()).count();
    let vertices = VERTICES.checked_div(count)?;
    let unit = options.unit.as_deref().unwrap_or("input units");
    Some(json!({
        "axes": (["Offset from the left end", "Height"].map(|name| Axis::of_length(name).title(unit))),
        "sections": Value::from_iter(sections.iter().map(|section| section.and_then(|own| pack(own, vertices, options)))),
    }))
}

fn pack(ModelSection { line, banks, ground }: &ModelSection, vertices: usize, options: &Options) -> Option<Value> {
    let is_known = |p: &Coord| (p.x + p.y).is_finite();
    let lowest = ground.iter().filter(|p| is_known(p)).min_by(|p, q| p.y.total_cmp(&q.y))?;
    let (whole, relief) = (length(&line.0) * options.scale, Window::around(ground).size.y);
    // With powers of ten, every digit that the page shows is right.
    let step = |range: f64, parts: f64| 10_f64.powf((if range > 0.0 { range } else { 1.0 } / parts).log10().floor());
    let steps = [step(whole, PARTS[0]), step(relief, PARTS[1])];
    let place = |p: &Coord| Coord { x: p.x * options.scale / steps[0], y: p.y / steps[1] };
    let runs = ground.split(|p| !is_known(p)).filter(|run| !run.is_empty());
    let runs: Vec<Path> = runs.map(|run| run.iter().map(place).collect()).collect();

    // The bed is what a reader looks for, so its lowest point stays.
    let thinned = |run: &Path, tolerance: f64| match run.iter().position(|&p| p == place(lowest)) {
        Some(at) => [&thin(&run[..=at], tolerance), &thin(&run[at..], tolerance)[1..]].concat(),
        None => thin(run, tolerance),
    };
    let mut tolerance = 0.5;
    let runs = loop {
        let kept = Vec::from_iter(runs.iter().map(|run| thinned(run, tolerance)));
        if kept.iter().map(Vec::len).sum::<usize>() <= vertices || tolerance > PARTS[1] {
            break kept;
        }
        tolerance *= 2.0;
    };
    let [whole, left, right] = [whole, banks[0] * options.scale, banks[1] * options.scale].map(|length| length as f32);
    let runs = Value::from_iter(runs.iter().map(|run| pack_points(run, 1.0)));
    Some(json!([whole, [left, right], steps, tolerance > 0.5, runs]))
}
