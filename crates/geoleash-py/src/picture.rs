//! The picture that a result shows in a notebook.

use geo_types::LineString;
use geoleash::Method;
use geoleash_io::{Prepared, Result, Unit};
use geoleash_plot::{Options, Plot, Sketch, View};

use crate::question::Question;

/// The answer to a question as an SVG map. It is drawn in the pair's plane, where both axes have one scale.
pub(crate) fn svg(question: &Question, shape: &Prepared) -> Result<String> {
    let (pair, frame) = (shape.pair(), shape.frame());
    let mut options = Options::default();
    options.unit = (shape.unit() != Unit::Input).then(|| shape.unit().to_string());
    options.scale = frame.length(1.0);
    options.north_arrow = frame.is_local();

    let plot = |method| {
        let picture = Plot::new(pair, &options).with_method(method).picture(View::Map);
        picture.map(|picture| picture.to_svg()).map_err(|error| shape.explain(error))
    };
    let in_plane = |line: &LineString| line.coords().map(|&p| frame.to_plane(p)).collect::<Result<LineString>>();
    let mut sketch = Sketch::default();
    match *question {
        Question::Distance(method) | Question::Match(method) => return plot(method),
        Question::Sections(ref places) => {
            for (_, section) in places.sections(shape, &mut Vec::new())? {
                sketch.sections.push(in_plane(&section.line)?);
                sketch.widths.push((section.station / options.scale, section.width / options.scale));
            }
        }
        Question::Centerline => sketch.centerline = Some(in_plane(&shape.centerline()?.line)?),
        Question::Morph(frames) => sketch.frames = shape.morph(frames)?.iter().map(in_plane).collect::<Result<_>>()?,
        _ => return plot(Method::Exact),
    }
    sketch.curves = Some([pair.a(), pair.b()]);
    Ok(sketch.map(&options).to_svg())
}
