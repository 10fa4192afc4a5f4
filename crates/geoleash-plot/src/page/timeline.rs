//! Positions through time and the lines of their dates, as the page's script takes them.
//!
//! There may be hundreds of thousands, so they are packed into text, which the script unpacks when it shows them.

use geo_types::Coord;
use geoleash::change::{Flag, Visit};
use serde_json::{Value, json};

use super::content::{Course, Timeline};
use super::pane::Gridded;
use crate::figure::{Axis, Window};
use crate::options::Options;
use crate::ruler::round_down;

/// The lines of all dates together keep so many vertices, at four bytes each. Only one date is drawn at a time.
const VERTICES: usize = 300_000;
/// A course is rounded to one part in so many of its extent, or finer, which is less than a pixel of its chart.
const PARTS: f64 = 1000.0;
/// The first half end a number, and the second half have more digits after them.
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE: u64 = 32;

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
        "digits": String::from_utf8_lossy(DIGITS),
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

/// All x and then all y, in whole steps.
fn pack_points(points: &[Coord], step: f64) -> String {
    pack(differences(points.iter().map(|p| p.x / step).chain(points.iter().map(|p| p.y / step))))
}

/// Of the rounded numbers, so that the errors do not add up.
fn differences(numbers: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
    numbers.map(f64::round).scan(0.0, |before, number| Some(number - std::mem::replace(before, number)))
}

/// Whole numbers, each with its sign in the lowest bit and its lowest digit first.
fn pack(numbers: impl Iterator<Item = f64>) -> String {
    let mut text = String::new();
    for number in numbers {
        let mut rest = (2.0 * number.abs()) as u64 | u64::from(number < 0.0);
        while rest >= BASE {
            text.push(DIGITS[(BASE + rest % BASE) as usize].into());
            rest /= BASE;
        }
        text.push(DIGITS[rest as usize].into());
    }
    text
}
