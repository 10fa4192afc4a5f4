//! A polygon as one body of water, which is not cut into curves.

use geo_types::Polygon;
use geoleash_message::{Note, Result};
use geoleash_types::Shape;

use super::builder::Builder;
use super::plane::Plane;
use super::{check, long_edges};
use crate::frame::Frame;
use crate::options::{Channels, Options};
use crate::prepared::History;

/// What was made of a polygon in its plane.
pub(crate) struct Body<T> {
    pub made: T,
    pub polygon: Polygon,
    pub frame: Frame,
    /// Whether some of its shore is only where a mask ends.
    pub is_cut: bool,
    pub notes: Vec<Note>,
}

/// Projects a polygon and hands it to `make`. If that refuses it, it is mended as the options allow.
pub(crate) fn body<T>(
    polygon: Polygon,
    options: &Options,
    make: impl Fn(&Polygon) -> Result<T, geoleash::Error>,
) -> Result<Body<T>> {
    let attempt = |shape: &Shape, options: &Options| {
        let (plane, mut history) = (Plane::of(shape, options)?, History::default());
        let builder = Builder::new(&plane, options, Channels::All);
        let mut polygon = Polygon::new(builder.outline().into_owned(), builder.islands(&mut history));
        let is_cut = builder.view(&mut polygon)?.is_some();
        let made = match make(&polygon) {
            Ok(made) => made,
            Err(_) => {
                polygon = builder.mend(polygon, &mut history)?;
                make(&polygon).map_err(|error| plane.frame.error(error))?
            }
        };
        history.notes.extend(plane.notes_on_accuracy(shape, options));
        Ok(Body { made, polygon, frame: Frame::clone(&plane.frame), is_cut, notes: history.notes })
    };
    let shape = Shape::Polygon(polygon);
    check(&shape, options)?;
    attempt(&shape, options).or_else(|error| {
        let (mut body, note) = long_edges::follow(&shape, options, attempt).ok_or(error)?;
        body.notes.push(note);
        Ok(body)
    })
}
