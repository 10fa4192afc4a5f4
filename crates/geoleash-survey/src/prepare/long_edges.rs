//! Shapes that are simple in their own coordinates, but whose long edges cut across nearby vertices once the projection
//! has straightened them.

use geo_types::{LineString, Polygon};
use geoleash_message::{Note, Result};
use geoleash_types::Shape;
use geoleash_types::limits::VERTICES;

use crate::frame::Frame;
use crate::options::Options;

/// The shares of the worst bow that are left in a long edge once it is split: the first try, and a finer one.
const BOWS_LEFT: [f64; 2] = [1e-3, 1e-6];

/// Gives those edges vertices along their course, if the shape is such a one, and makes another `attempt`. The note
/// says so.
pub(super) fn follow<T>(
    shape: &Shape,
    options: &Options,
    attempt: impl Fn(&Shape, &Options) -> Result<T>,
) -> Option<(T, Note)> {
    let input: Vec<&LineString> = shape.lines().into_iter().map(|(_, line)| line).collect();
    let (frame, _) = Frame::fit(options.crs.as_ref(), &input).ok().filter(|(frame, _)| frame.is_local())?;
    let worst = input.iter().flat_map(|line| line.lines()).map(|edge| frame.bow(edge)).fold(0.0, f64::max);
    if worst == 0.0 || options.within.is_some() {
        return None;
    }
    attempt(shape, &Options { crs: None, repair: false, ..options.clone() }).ok()?;
    BOWS_LEFT.into_iter().find_map(|share| {
        let split = |line: &LineString| -> LineString {
            let pieces = line.lines().flat_map(|edge| {
                let (frame, pieces) = (&frame, (frame.bow(edge) / (share * worst)).sqrt().ceil().max(1.0));
                (0..pieces as usize).map(move |i| frame.along(edge, i as f64 / pieces))
            });
            pieces.chain(line.0.last().copied()).take(VERTICES + 1).collect()
        };
        let finer = match shape {
            Shape::Curves(a, b) => Shape::Curves(split(a), split(b)),
            Shape::Banks { a, b, islands, is_table } => Shape::Banks {
                a: split(a),
                b: split(b),
                islands: islands.iter().map(split).collect(),
                is_table: *is_table,
            },
            Shape::Lane(a, b) => Shape::Lane(split(a), split(b)),
            Shape::Polygon(polygon) => {
                Shape::Polygon(Polygon::new(split(polygon.exterior()), polygon.interiors().iter().map(split).collect()))
            }
            _ => return None,
        };
        super::check(&finer, options).ok()?;
        let made = attempt(&finer, options).ok()?;
        let added = finer.vertices() - shape.vertices();
        let reason = "which would cross their neighbours if they were straight on the ground";
        Some((made, Note::warning(format_args!("added {added} vertices to long edges, {reason}"))))
    })
}
