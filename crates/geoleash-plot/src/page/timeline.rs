//! Positions through time and the lines of their dates, as the page's script takes them.
//!
//! There may be hundreds of thousands, so they are packed into text, which the script unpacks when it shows them.

use geoleash::change::{Flag, Visit};
use serde_json::{Value, json};

use super::content::{Course, Timeline};
use super::packing::{differences, pack, pack_points};
use super::pane::Gridded;
use crate::figure::{Axis, Window};
use crate::options::Options;
use crate::ruler::round_down;

/// The lines of all dates together keep so many vertices, at four bytes each. Only one date is drawn at a time.
const VERTICES: usize = 300_000;
/// A course is rounded to one part in so many of its extent, or finer, which is less than a pixel of its chart.
const PARTS: f64 = 1000.0;

pub(super) fn data(timeline: &Timeline, map: &Gridded, options: &Options) -> Value {
    let (lines, step) = map.apart(timeline.dates.iter().map(|date| date.lines.clone()), VERTICES);
    let dates = timeline.dates.iter().zip(lines).map(|(date, lines)| {
        json!([date.name, date.time, Value::from_iter(lines.iter().map(|line| pack_points(line, step)))])
    });
    let mut flags =
        Vec::from_iter(timeline.courses.iter().flat_map(|course| &course.visits).filter_map(|visit| visit.flag));
    flags.sort_unstable();
    flags.dedup();
    json!({
        "axis": Axis::of_length("Position").title(options.unit.as_deref().unwrap_or("input units")),
        "trend": timeline.is_dated.then_some(timeline.trend),
        "dates": Value::from_iter(dates),
        "step": step,
        "flags": Value::from_iter(flags.iter().copied().map(timeline.flag_name)),
        "courses": Value::from_iter(timeline.courses.iter().map(|course| pack_course(course, &flags, map, options))),
    })
}

fn pack_course(Course { visits, trend }: &Course, flags: &[Flag], map: &Gridded, options: &Options) -> Value {
    // A flagged visit may be far off, and must neither coarsen the others nor outgrow a whole number.
    let size = |visit: &Visit| visit.position.abs() * options.scale / if visit.counts { 1.0 } else { PARTS };
    let farthest = visits.iter().map(size).fold(0.0, f64::max);
    let unit = round_down(if farthest > 0.0 { farthest } else { 1.0 } / PARTS);
    let counted = visits.iter().filter(|visit| visit.counts);
    let size = Window::around(&Vec::from_iter(counted.map(|visit| map.place(visit.point)))).size;
    let step = (size.x.max(size.y) / PARTS).log2().floor().max(-8.0).exp2();
    // A date, a flag and whether it counts make one number, which is nearly always one digit.
    let mut before = 0.0;
    let heads = visits.iter().map(|visit| {
        let flag = flags.iter().position(|&flag| Some(flag) == visit.flag).map_or(0, |index| index + 1);
        let gap = visit.survey as f64 - std::mem::replace(&mut before, visit.survey as f64);
        (gap * (flags.len() + 1) as f64 + flag as f64) * 2.0 + f64::from(visit.counts)
    });
    json!({
        "heads": pack(heads),
        "positions": pack(differences(visits.iter().map(|visit| visit.position * options.scale / unit))),
        "unit": unit,
        "points": pack_points(&Vec::from_iter(visits.iter().map(|visit| map.place(visit.point))), step),
        "step": step,
        "trend": trend.map(|trend| (trend * options.scale) as f32),
    })
}
