//! The picture that a result shows in a notebook.

use geo_types::LineString;
use geoleash_plot::{NetworkPlot, Options, Plot, Sketch, View};
use geoleash_survey::{Method, Prepared, Result};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::geometries::Geometries;
use crate::question::method;

/// What a picture shows.
pub(crate) enum Subject {
    Matching(Method),
    Network { has_flow: bool },
    Lines(Box<Lines>),
}

/// The attributes of `_questions.Lines`.
#[derive(FromPyObject)]
pub(crate) struct Lines {
    sections: Geometries,
    stations: Vec<f64>,
    centerline: Geometries,
    frames: Geometries,
    lines: Geometries,
}

impl<'py> FromPyObject<'_, 'py> for Subject {
    type Error = PyErr;

    fn extract(subject: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match &*subject.get_type().name()?.to_cow()? {
            "Method" => Ok(Self::Matching(method(&subject)?)),
            "Network" => Ok(Self::Network { has_flow: subject.getattr("has_flow")?.extract()? }),
            "Lines" => Ok(Self::Lines(Box::new(subject.extract()?))),
            other => Err(PyTypeError::new_err(format!("{other} cannot be drawn"))),
        }
    }
}

impl Subject {
    /// An SVG map. It is drawn in the pair's plane, where both axes have one scale.
    pub fn svg(&self, shape: &Prepared) -> Result<String> {
        let (options, explain) = (Options::from(shape.frame()), |error| shape.explain(error));
        let picture = match self {
            Self::Matching(method) => {
                let plot = Plot::new(shape.pair(), &options).with_method(*method).with_islands(shape.islands());
                shape.whole().into_iter().fold(plot, Plot::with_whole).picture(View::Map).map_err(explain)?
            }
            Self::Network { has_flow } => {
                let (network, _) = shape.channel().expect("the question cuts the shape into channels");
                let plot = NetworkPlot::new(network, &options).without_sections();
                if *has_flow { plot } else { plot.without_flow() }.map().map_err(explain)?
            }
            Self::Lines(lines) => lines.sketch(shape)?.map(&options),
        };
        Ok(picture.to_svg())
    }
}

impl Lines {
    fn sketch(&self, shape: &Prepared) -> Result<Sketch> {
        let (pair, frame) = (shape.pair(), shape.frame());
        let in_plane = |given: &Geometries| -> Result<Vec<LineString>> {
            given.paths().map(|path| frame.line_to_plane(path)).collect()
        };
        let mut sketch = Sketch::default();
        sketch.curves = Some([pair.a(), pair.b()]);
        sketch.islands = shape.islands().into();
        sketch.whole = shape.whole().cloned();
        sketch.sections = in_plane(&self.sections)?;
        // A map shows the stations' spacing, and no widths.
        sketch.widths = self.stations.iter().map(|&station| (frame.plane_length(station), 0.0)).collect();
        sketch.centerline = in_plane(&self.centerline)?.pop();
        sketch.frames = in_plane(&self.frames)?;
        sketch.lines = in_plane(&self.lines)?;
        Ok(sketch)
    }
}
