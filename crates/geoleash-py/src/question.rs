//! What can be asked about a prepared shape. Lengths are in the reported unit, and points are the input's.

use geo_types::{Coord, LineString};
use geoleash::{Along, Measurement, Method, Section, Spacing};
use geoleash_io::{Prepared, Result, Unit};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::picture;
use crate::places::Places;

pub(crate) enum Question {
    Curves,
    Distance(Method),
    /// With a δ for each shape.
    Decide(Method, Vec<f64>),
    Hausdorff,
    Match(Method),
    Leashes(Method),
    Sections(Places),
    Centerline,
    Morph(usize),
    /// The answer to another question, drawn.
    Picture(Box<Self>),
}

/// What the numbers of an [`Answer`] are called.
#[derive(Clone, Copy)]
pub(crate) struct Names {
    pub facts: &'static [&'static str],
    pub rows: &'static [&'static str],
}

/// All numbers are `f64`, with 0 and 1 for no and yes, and NaN for none.
#[derive(Default)]
pub(crate) struct Answer {
    /// About the whole shape. Those left off the end are NaN.
    pub facts: Vec<f64>,
    /// A table, row after row.
    pub rows: Vec<f64>,
    pub lines: Vec<LineString>,
    pub picture: Option<String>,
    pub unit: Option<Unit>,
    pub warnings: Vec<String>,
}

/// The directions of the curves, and then a measurement.
const MATCH: &[&str] = &[
    "a_reversed",
    "b_reversed",
    "distance",
    "ax",
    "ay",
    "bx",
    "by",
    "epsilon",
    "lower_bound",
    "near_slabs",
    "far_slabs",
    "anchors",
];

/// From an `_options.Question`.
impl<'py> FromPyObject<'_, 'py> for Question {
    type Error = PyErr;

    fn extract(question: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let text = |name: &str| question.getattr(name)?.extract::<String>();
        let numbers = |name: &str| PyResult::Ok(question.getattr(name)?.extract::<PyReadonlyArray1<f64>>()?.to_vec()?);
        let unknown = |name: &str| PyValueError::new_err(format!("{name:?} is not known"));
        let method = match text("method")?.as_str() {
            "exact" => Method::Exact,
            "convex" => Method::Convex,
            "quadratic" => Method::Quadratic,
            "approx" => {
                let epsilon = question.getattr("epsilon")?.extract()?;
                let checked = geoleash::frechet::approx::check_epsilon(epsilon);
                checked.map_err(|error| PyValueError::new_err(error.to_string()))?;
                Method::Approx { epsilon }
            }
            other => return Err(unknown(other)),
        };
        let asked = match text("name")?.as_str() {
            "curves" => Self::Curves,
            "distance" => Self::Distance(method),
            "decide" => Self::Decide(method, numbers("delta")?),
            "hausdorff" => Self::Hausdorff,
            "match" => Self::Match(method),
            "leashes" => Self::Leashes(method),
            "sections" if !question.getattr("at")?.is_none() => {
                Self::Sections(Places::At(numbers("at")?.as_chunks().0.iter().map(|&point| point.into()).collect()))
            }
            "sections" => {
                let along = if text("along")? == "banks" { Along::Banks } else { Along::Centerline };
                let every = question.getattr("spacing")?.extract::<Option<f64>>()?.map(Spacing::Every);
                let count = question.getattr("count")?.extract::<Option<usize>>()?.map(Spacing::Count);
                Self::Sections(Places::Along(along, every.or(count).unwrap_or(Spacing::Auto)))
            }
            "centerline" => Self::Centerline,
            "morph" => Self::Morph(question.getattr("frames")?.extract()?),
            other => return Err(unknown(other)),
        };
        Ok(if question.getattr("draws")?.extract()? { Self::Picture(Box::new(asked)) } else { asked })
    }
}

impl Question {
    pub fn names(&self) -> Names {
        let (facts, rows): (&[&str], &[&str]) = match self {
            Self::Curves => (&["a_reversed", "b_reversed", "start_x", "start_y", "end_x", "end_y"], &[]),
            Self::Distance(_) => (&MATCH[2..], &[]),
            Self::Decide(..) => (&["answer"], &[]),
            Self::Hausdorff => (&["distance"], &[]),
            Self::Match(_) => (MATCH, &["s", "t"]),
            Self::Leashes(_) => (&[], &["s", "t", "length"]),
            Self::Sections(_) => (&[], &["index", "station", "width", "station_a", "station_b", "bent"]),
            Self::Centerline => (&[], &["length", "sinuosity", "mean_width", "min_width", "max_width"]),
            Self::Morph(_) => (&[], &["t"]),
            Self::Picture(_) => (&[], &[]),
        };
        Names { facts, rows }
    }

    /// The answer for the shape with this index in its batch, in the order of [`Self::names`].
    pub fn answer(&self, index: usize, shape: &Prepared) -> Result<Answer> {
        let (pair, frame, explain) = (shape.pair(), shape.frame(), |error| shape.explain(error));
        let mut answer = Answer { unit: Some(shape.unit()), warnings: shape.warnings().into(), ..Answer::default() };
        match *self {
            Self::Curves => {
                answer.add_curves(shape);
                answer.add_points(shape.found_ends().into_iter().flatten());
            }
            Self::Distance(method) => answer.add_measurement(shape, &pair.measure(method).map_err(explain)?),
            Self::Decide(method, ref delta) => {
                let yes = pair.decide_with(method, frame.plane_length(delta[index])).map_err(explain)?;
                answer.facts.push(yes.into());
            }
            Self::Hausdorff => answer.facts.push(frame.length(pair.hausdorff())),
            Self::Match(method) => {
                let (found, matching) = pair.match_with(method).map_err(explain)?;
                answer.add_curves(shape);
                answer.add_measurement(shape, &found);
                answer.rows = matching.steps().iter().flat_map(|(s, t)| [s.to_f64(), t.to_f64()]).collect();
            }
            Self::Leashes(method) => {
                for &(s, t) in pair.match_with(method).map_err(explain)?.1.steps() {
                    let leash = pair.leash(s, t);
                    let length = frame.length(leash.lines().map(|edge| edge.dx().hypot(edge.dy())).sum());
                    answer.rows.extend([s.to_f64(), t.to_f64(), length]);
                    answer.lines.push(frame.line_to_input(leash));
                }
            }
            Self::Sections(ref places) => {
                for (index, section) in places.sections(shape, &mut answer.warnings)? {
                    let Section { line, station, width, station_a, station_b, bent, .. } = section;
                    answer.rows.extend([index as f64, station, width, station_a, station_b, bent.into()]);
                    answer.lines.push(line);
                }
            }
            Self::Centerline => {
                let found = shape.centerline()?;
                let min_width = found.min_width.unwrap_or(f64::NAN);
                answer.rows.extend([found.length, found.sinuosity, found.mean_width, min_width, found.max_width]);
                answer.lines.push(found.line);
            }
            Self::Morph(frames) => {
                answer.lines = shape.morph(frames)?;
                answer.rows.extend((0..frames).map(|k| k as f64 / (frames - 1) as f64));
            }
            Self::Picture(ref question) => answer.picture = Some(picture::svg(question, shape)?),
        }
        Ok(answer)
    }
}

impl Answer {
    fn add_points(&mut self, points: impl IntoIterator<Item = Coord>) {
        self.facts.extend(points.into_iter().flat_map(|p| [p.x, p.y]));
    }

    fn add_curves(&mut self, shape: &Prepared) {
        self.facts.extend([shape.a_reversed(), shape.b_reversed()].map(f64::from));
        self.lines.extend([shape.a(), shape.b()]);
    }

    fn add_measurement(&mut self, shape: &Prepared, found: &Measurement) {
        let frame = shape.frame();
        self.facts.push(frame.length(found.distance));
        self.add_points(found.bottleneck.map(|p| frame.to_input(p)));
        if let Some(approx) = found.approx {
            self.facts.extend([approx.epsilon, frame.length(approx.lower_bound)]);
            let stats = approx.stats;
            self.facts.extend([stats.near_slabs, stats.far_slabs, stats.anchors].map(|count| count as f64));
        }
    }
}
