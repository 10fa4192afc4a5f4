//! From a question of `_questions.py` to the answer for one shape.

use geoleash_survey::questions::{self, ChannelsAs, Places, SectionsAs};
use geoleash_survey::{
    Along, Channels, Error, Method, Note, Question, Report, Result, Row, Smoothing, Spacing, Survey, Unit,
};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::geometries::points;
use crate::model::Model;
use crate::picture::Subject;
use crate::wording::{refused, wrong_value};

/// A question, and the form in which Python wants its answer.
pub(crate) enum Asked {
    Rows(Box<dyn Question>),
    /// The rows of a decision, with a length for each shape.
    Decisions(Method, Vec<f64>),
    Reports(Box<dyn Question>),
    /// Of the pair with this index, among those that answer the question.
    Picture(Subject, Box<Self>, usize),
}

/// What one shape answered, in the form that was asked for.
#[derive(Default)]
pub(crate) struct Answer {
    pub rows: Vec<Row>,
    pub reports: Vec<Report>,
    pub picture: Option<String>,
    pub unit: Option<Unit>,
    pub notes: Vec<Note>,
}

impl<'py> FromPyObject<'_, 'py> for Asked {
    type Error = PyErr;

    fn extract(question: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let own = |name: &str| question.getattr(name);
        let rows = |question| Ok(Self::Rows(question));
        let distance = || -> PyResult<Box<dyn Question>> {
            let method = method(&own("method")?)?;
            Ok(if own("certify")?.extract()? {
                Box::new(questions::Certified)
            } else {
                Box::new(questions::Distance(method))
            })
        };
        match &*question.get_type().name()?.to_cow()? {
            "Curves" => Ok(Self::Reports(Box::new(questions::Curves))),
            "Distance" => rows(distance()?),
            "Measure" => Ok(Self::Reports(distance()?)),
            "Decide" => {
                let delta: PyReadonlyArray1<f64> = own("delta")?.extract()?;
                Ok(Self::Decisions(method(&own("method")?)?, delta.to_vec()?))
            }
            "Hausdorff" => rows(Box::new(questions::Hausdorff)),
            "Match" => Ok(Self::Reports(Box::new(questions::Match(method(&own("method")?)?)))),
            "Leashes" => rows(Box::new(questions::Match(method(&own("method")?)?))),
            "LeashesAt" => rows(Box::new(questions::Leashes(points(&own("steps")?.extract()?)?))),
            "Sections" => rows(Box::new(question.extract::<Sections>()?.question()?)),
            "Centerline" => rows(Box::new(questions::Centerline::new(own("smooth")?.extract::<Smooth>()?.into()))),
            "Channels" => {
                let forms = [
                    ("lines", ChannelsAs::Lines),
                    ("areas", ChannelsAs::Areas),
                    ("links", ChannelsAs::Links),
                    ("nodes", ChannelsAs::Nodes),
                ];
                rows(Box::new(named(&own("form")?, forms)?))
            }
            "Morph" => rows(Box::new(questions::Morph(own("frames")?.extract()?))),
            "Picture" => {
                let (subject, of) = (own("subject")?.extract()?, own("question")?.extract()?);
                Ok(Self::Picture(subject, Box::new(of), own("channel")?.extract()?))
            }
            other => Err(PyTypeError::new_err(format!("{other} is no question"))),
        }
    }
}

#[derive(FromPyObject)]
pub(crate) struct Sections<'py> {
    spacing: Option<f64>,
    count: Option<usize>,
    at: Option<PyReadonlyArray1<'py, f64>>,
    along: Bound<'py, PyAny>,
    smooth: Smooth,
    form: Bound<'py, PyAny>,
    model: Model,
}

impl Sections<'_> {
    pub fn question(self) -> PyResult<questions::Sections> {
        let along = named(&self.along, [("centerline", Along::Centerline), ("banks", Along::Banks)])?;
        let mut question = questions::Sections::new(match &self.at {
            Some(at) => Places::at(points(at)?),
            None => Places::Along(along, spacing(self.spacing, self.count)),
        });
        question.smoothing = self.smooth.into();
        question.form = named(
            &self.form,
            [("lines", SectionsAs::Lines), ("cells", SectionsAs::Cells), ("points", SectionsAs::Points)],
        )?;
        let question = self.model.add_to(question)?;
        question.check().map_err(refused)?;
        Ok(question)
    }
}

#[derive(FromPyObject)]
enum Smooth {
    Switch(bool),
    Length(f64),
}

impl From<Smooth> for Smoothing {
    fn from(smooth: Smooth) -> Self {
        match smooth {
            Smooth::Switch(false) => Self::None,
            Smooth::Switch(true) => Self::Width,
            Smooth::Length(length) => Self::Length(length),
        }
    }
}

pub(crate) fn spacing(length: Option<f64>, count: Option<usize>) -> Spacing {
    length.map(Spacing::Every).or(count.map(Spacing::Count)).unwrap_or_default()
}

/// A `_questions.Method`.
pub(crate) fn method(method: &Bound<'_, PyAny>) -> PyResult<Method> {
    let epsilon: Option<f64> = method.getattr("epsilon")?.extract()?;
    epsilon.map(geoleash::frechet::approx::check_epsilon).transpose().map_err(wrong_value)?;
    let approx = epsilon.map(|epsilon| Method::Approx { epsilon });
    let methods = [Method::Exact, Method::Convex, Method::Quadratic].into_iter().chain(approx);
    named(&method.getattr("name")?, methods.map(|method| (method.name(), method)))
}

/// The choice that a word stands for.
pub(crate) fn named<T>(word: &Bound<'_, PyAny>, choices: impl IntoIterator<Item = (&'static str, T)>) -> PyResult<T> {
    let word: String = word.extract()?;
    let found = choices.into_iter().find(|(name, _)| *name == word);
    found.map(|(_, choice)| choice).ok_or_else(|| wrong_value(format_args!("{word:?} is not known")))
}

impl Asked {
    /// The table of the rows, if rows are asked for.
    pub fn table(&self, options: &geoleash_survey::Options) -> Option<geoleash_survey::Table> {
        match self {
            Self::Rows(question) => Some(Survey::table(&**question, options)),
            Self::Decisions(method, _) => Some(Survey::table(&questions::Decide(*method, 0.0), options)),
            Self::Reports(_) | Self::Picture(..) => None,
        }
    }

    /// The water that it is about, unless the options say.
    fn channels(&self) -> Channels {
        match self {
            Self::Rows(question) | Self::Reports(question) => question.channels(),
            Self::Decisions(method, _) => questions::Decide(*method, 0.0).channels(),
            Self::Picture(_, question, _) => question.channels(),
        }
    }

    /// The answer for the shape with this index in its batch.
    pub fn answer(&self, index: usize, survey: &Survey) -> Result<Answer> {
        let mut answer = Answer { unit: Some(survey.unit()), ..Answer::default() };
        let notes = &mut answer.notes;
        match self {
            Self::Rows(question) => answer.rows = survey.rows(&**question, notes)?,
            Self::Decisions(method, delta) => {
                answer.rows = survey.rows(&questions::Decide(*method, delta[index]), notes)?
            }
            Self::Reports(question) => answer.reports = survey.reports(&**question, notes)?,
            Self::Picture(subject, _, pair) => {
                let pair = survey.pairs(self.channels(), notes)?.get(*pair);
                answer.picture = Some(subject.svg(pair.ok_or_else(|| Error::input("there is no such channel"))?)?);
            }
        }
        Ok(answer)
    }

    /// What is left to say when every shape has been asked.
    pub fn close(&self) -> Result<Vec<Note>> {
        if let Self::Rows(question) = self { question.close() } else { Ok(Vec::new()) }
    }
}
