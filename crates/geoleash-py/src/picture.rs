//! The picture that a result shows in a notebook.

use geoleash_plot::{Options, Plot, Sketch, View};
use geoleash_survey::{Method, Result, Survey, questions};

/// What a picture shows.
pub(crate) enum Subject {
    Matching(Method),
    Sections(questions::Sections),
    Centerline,
    Morph(usize),
}

impl Subject {
    /// An SVG map. It is drawn in the pair's plane, where both axes have one scale.
    pub fn svg(&self, survey: &Survey) -> Result<String> {
        let shape = &survey.pairs()[0];
        let (pair, options, explain) = (shape.pair(), Options::from(shape.frame()), |error| shape.explain(error));
        let mut sketch = Sketch::default();
        match self {
            Self::Matching(method) => {
                return Ok(Plot::new(pair, &options)
                    .with_method(*method)
                    .picture(View::Map)
                    .map_err(explain)?
                    .to_svg());
            }
            Self::Sections(question) => {
                for (_, section) in question.planar(shape, &mut Vec::new())? {
                    sketch.widths.push((section.station, section.width));
                    sketch.sections.push(section.line);
                }
            }
            Self::Centerline => sketch.centerline = Some(pair.centerline().map_err(explain)?.line),
            Self::Morph(frames) => sketch.frames = pair.morph(*frames).map_err(explain)?,
        }
        sketch.curves = Some([pair.a(), pair.b()]);
        Ok(sketch.map(&options).to_svg())
    }
}
