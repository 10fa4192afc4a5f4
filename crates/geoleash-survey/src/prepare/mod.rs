//! From a shape and the user's options to a pair that can be measured.

mod build;
mod lap;
mod repair;
mod track;
mod trim;

use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};
use geoleash::Pair;
use geoleash::poly::plane::orient;
use geoleash_message::words::{Place, count, rounded};
use geoleash_message::{Error, Note, Result, Setting, hint};

use crate::frame::{Frame, Unit};
use crate::limits::{COORDINATE, check_vertices};
use crate::options::Options;
use crate::planar::{area, length, ring_of};
use crate::shape::Shape;
use build::{Builder, Built};

/// The error of a length from which the projection is warned of. The README promises less.
const PROJECTION_ERROR: f64 = 1e-3;
/// The error of a projected system's scale from which it is warned of. National grids stay well below it.
const SCALE_ERROR: f64 = 0.01;
/// The share of the mean width by which an edge may bow without a warning.
const BOW: f64 = 0.01;
/// The shares of the worst bow that are left in a long edge once it is split: the first try, and a finer one.
const BOWS_LEFT: [f64; 2] = [1e-3, 1e-6];

/// A checked pair in a plane, with the way back to the input's coordinates and units.
pub struct Prepared {
    built: Built,
    frame: Frame,
    warnings: OnceLock<Vec<String>>,
}

/// Projects, repairs, trims and cuts a shape as the options say, and checks the result.
///
/// The places in errors and warnings are in the input's coordinates.
pub fn prepare(shape: &Shape, options: &Options) -> Result<Prepared> {
    check(shape, options)?;
    let error = match attempt(shape, options) {
        Ok(prepared) => return Ok(prepared),
        Err(error) => error,
    };
    follow_long_edges(shape, options).ok_or(error)
}

fn check(shape: &Shape, options: &Options) -> Result<()> {
    let is_polygon = matches!(shape, Shape::Polygon(_));
    if options.ends.is_some() && !is_polygon {
        return Err(Error::wrong_call("a start and an end cut a polygon, but this input is two curves already")
            .advise(hint!["leave out ", Setting::Start, " and ", Setting::End]));
    }
    if options.within.is_some() && (options.trim || !matches!(shape, Shape::Curves(..))) {
        return Err(Error::wrong_call("only two open, untrimmed curves can lie on the boundary of another polygon"));
    }
    if options.ends.iter().flatten().any(|p| !p.x.is_finite() || !p.y.is_finite()) {
        return Err(Error::wrong_call("the start and the end must be finite"));
    }
    check_vertices(shape.vertices())?;
    for (name, line) in lines(shape, options) {
        let Some(index) = line.0.iter().position(|p| !(p.x.abs() < COORDINATE && p.y.abs() < COORDINATE)) else {
            continue;
        };
        let p = line.0[index];
        let fault = if p.x.is_finite() && p.y.is_finite() { "is too large" } else { "is not a finite number" };
        return Err(Error::input(format_args!("a coordinate {fault}: vertex {index} of {name} is {}", Place(p))));
    }
    Ok(())
}

fn lines<'a>(shape: &'a Shape, options: &'a Options) -> Vec<(&'static str, &'a LineString)> {
    let mut lines = shape.lines();
    lines.extend(options.within.as_ref().map(|polygon| ("the enclosing polygon", polygon.exterior())));
    lines
}

fn attempt(shape: &Shape, options: &Options) -> Result<Prepared> {
    let input: Vec<&LineString> = lines(shape, options).into_iter().map(|(_, line)| line).collect();
    let (mut frame, plane) = Frame::fit(options.crs.as_ref(), &input)?;
    if frame.is_local() && !matches!(shape, Shape::Track(..)) && is_flat(&input, &frame) {
        // The projection would open the shape into a sliver. Its own coordinates give the true reason to refuse it.
        attempt(shape, &Options { crs: None, ..options.clone() })?;
    }
    let edges = input.iter().filter(|_| frame.is_local()).flat_map(|line| line.lines());
    let bow = edges.map(|edge| (frame.bow(edge), edge.start)).max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();

    let mut built = Builder { frame: &frame, options, bow: bow.0 }.build(shape, &plane)?;
    frame.pin(&built.stand_ins);
    if options.reverse {
        built = built.reversed().map_err(|error| frame.error(error))?;
    }

    let holes = |polygon: &Polygon| polygon.interiors().len();
    let islands = options.within.as_ref().map_or(0, holes) + if let Shape::Polygon(p) = shape { holes(p) } else { 0 };
    if islands > 0 {
        built.notes.insert(0, Note::warning(format_args!("ignored {}", count(islands, "island"))));
    }
    let percent = |share: f64| rounded(100.0 * share, 2);
    if let Some(error) =
        frame.projection().map(|projection| projection.error()).filter(|&error| error > PROJECTION_ERROR)
    {
        let error = percent(error);
        built.warn(format!("the shape is so large that lengths may differ from the ellipsoid's by {error}%"));
    }
    if let Some(crs) = &options.crs
        && let Some(error) = input[0].0.first().and_then(|&p| crs.distortion_at(p)).filter(|&error| error > SCALE_ERROR)
    {
        let (name, error) = (crs.name(), percent(error));
        built.warn(format!("lengths are those of {name}, which differ from the ground's by {error}% here"));
    }
    if bow.0 > 0.0 {
        let ring = ring_of(&built.pair.a().0, &built.pair.b().0);
        if bow.0 > BOW * (2.0 * area(&ring).abs() / length(&ring)) {
            built.warn(format!(
                "the edge from {} is taken as straight on the ground, up to {} from the line that is straight in its \
                 coordinates; add vertices if it should follow that line",
                Place(bow.1),
                frame.show_length(bow.0),
            ));
        }
    }
    Ok(Prepared { built, frame, warnings: OnceLock::new() })
}

/// Whether all points lie on one line of the input's coordinates, and no edge crosses the antimeridian.
fn is_flat(lines: &[&LineString], frame: &Frame) -> bool {
    let mut points = lines.iter().flat_map(|line| line.0.iter().copied());
    let Some(first) = points.next() else { return false };
    let Some(second) = points.find(|&p| p != first) else { return false };
    let wraps = |edge: geo_types::Line| (frame.along(edge, 1.0).x - edge.end.x).abs() > 1.0;
    points.all(|p| orient(first, second, p) == 0.0) && !lines.iter().flat_map(|line| line.lines()).any(wraps)
}

/// Prepares a shape that is simple in its own coordinates, but whose long edges, once straightened by the projection,
/// cut across nearby vertices. Those edges get vertices along their course.
fn follow_long_edges(shape: &Shape, options: &Options) -> Option<Prepared> {
    let input: Vec<&LineString> = shape.lines().into_iter().map(|(_, line)| line).collect();
    let (frame, _) = Frame::fit(options.crs.as_ref(), &input).ok().filter(|(frame, _)| frame.is_local())?;
    let worst = input.iter().flat_map(|line| line.lines()).map(|edge| frame.bow(edge)).fold(0.0, f64::max);
    if worst == 0.0 || options.within.is_some() {
        return None;
    }
    attempt(shape, &Options { trim: options.trim, ends: options.ends, ..Options::default() }).ok()?;
    BOWS_LEFT.into_iter().find_map(|share| {
        let split = |line: &LineString| -> LineString {
            let pieces = line.lines().flat_map(|edge| {
                let (frame, pieces) = (&frame, (frame.bow(edge) / (share * worst)).sqrt().ceil().max(1.0));
                (0..pieces as usize).map(move |i| frame.along(edge, i as f64 / pieces))
            });
            pieces.chain(line.0.last().copied()).take(crate::limits::VERTICES + 1).collect()
        };
        let finer = match shape {
            Shape::Curves(a, b) => Shape::Curves(split(a), split(b)),
            Shape::Lane(a, b) => Shape::Lane(split(a), split(b)),
            Shape::Polygon(polygon) => {
                Shape::Polygon(Polygon::new(split(polygon.exterior()), polygon.interiors().into()))
            }
            Shape::Track(..) => return None,
        };
        let mut prepared = check(&finer, options).and_then(|()| attempt(&finer, options)).ok()?;
        let added = finer.vertices() - shape.vertices();
        let reason = "which would cross their neighbours if they were straight on the ground";
        prepared.built.warn(format!("added {added} vertices to long edges, {reason}"));
        Some(prepared)
    })
}

impl Prepared {
    /// The pair. Its points and lengths are those of the plane: convert them with [`Self::frame`].
    pub fn pair(&self) -> &Pair {
        &self.built.pair
    }

    /// The way between the plane and the input.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The unit of reported lengths.
    pub fn unit(&self) -> Unit {
        self.frame.unit()
    }

    /// What was changed or ignored, and what limits the accuracy: one sentence each.
    pub fn warnings(&self) -> &[String] {
        self.warnings.get_or_init(|| self.notes().iter().map(Note::to_string).collect())
    }

    /// The same as [`Self::warnings`], for a program to word.
    pub fn notes(&self) -> &[Note] {
        &self.built.notes
    }

    /// Curve `a` as used, in the input's coordinates.
    pub fn a(&self) -> LineString {
        self.frame.line_to_input(self.pair().a())
    }

    /// Curve `b` as used, in the input's coordinates.
    pub fn b(&self) -> LineString {
        self.frame.line_to_input(self.pair().b())
    }

    /// Whether `a` runs against the input's direction.
    pub fn a_reversed(&self) -> bool {
        self.built.turned[0] != self.pair().a_reversed()
    }

    /// Whether `b` runs against the input's direction.
    pub fn b_reversed(&self) -> bool {
        self.built.turned[1] != self.pair().b_reversed()
    }

    /// If a polygon's ends were found and not given: the middle of the first and of the last leash, in the input's
    /// coordinates.
    pub fn found_ends(&self) -> Option<[Coord; 2]> {
        self.built.found_ends.then(|| {
            let (a, b) = (self.pair().a().0, self.pair().b().0);
            [(a[0], b[0]), (a[a.len() - 1], b[b.len() - 1])].map(|(p, q)| self.frame.to_input((p + q) / 2.0))
        })
    }

    /// An error from one of the pair's methods, with its place in the input's coordinates.
    pub fn explain(&self, error: geoleash::Error) -> Error {
        let error = self.frame.error(error);
        if self.frame.is_local() && error.place().is_some() && self.is_convex_in_input() {
            let reason = "the shape is convex in its own coordinates but not on the ground, where parallels are curved";
            return error.advise(hint![reason, "; use another method, or ", Setting::Planar]);
        }
        error
    }

    fn is_convex_in_input(&self) -> bool {
        let mut ring = ring_of(&self.a().0, &self.b().0);
        ring.extend_from_within(..1);
        ring.dedup();
        ring.extend_from_within(1..2);
        let turns = || ring.windows(3).map(|corner| orient(corner[0], corner[1], corner[2]));
        turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prepared")
            .field("unit", &self.unit())
            .field("warnings", &self.warnings())
            .finish_non_exhaustive()
    }
}
