//! Masks of pixels, as GeoTIFF, TIFF or PNG. Each body of water is a feature, or else each label.

use geo_types::Polygon;
use geoleash_crs::Crs;
use geoleash_mask::{LABEL, Options, Traced, Tracer};
use geoleash_message::words::{count, rounded};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_plane::area;
use geoleash_types::{Shape, Value};

use super::{Image, png, tiff};
use crate::metres::in_metres;
use crate::read::feature::{Declared, Feature, Meta, Parts, Request, Sink};

/// What a decoder knows before the first row.
pub(super) struct Header {
    pub width: usize,
    /// Whether the values are floats of 32 bits.
    pub is_single: bool,
    pub transform: Option<[f64; 6]>,
    /// The file's names for its values.
    pub names: Vec<(f64, String)>,
}

impl Header {
    /// A number as a pixel would hold it: one that shows as 0.1 must equal the 0.1 that is typed.
    fn stored(&self, value: f64) -> f64 {
        if self.is_single { f64::from(value as f32) } else { value }
    }

    /// What takes the decoder's rows, with one value for each pixel and NaN for one that is not known.
    pub fn tracer(self, request: &Request) -> Tracer {
        let mut options = Options::default();
        options.threshold = request.threshold.map(|value| self.stored(value));
        options.water = request.water.iter().map(|&value| self.stored(value)).collect();
        (options.labels, options.names) = (request.labels, self.names);
        options.transform = self.transform.unwrap_or(options.transform);
        Tracer::new(self.width, options)
    }
}

pub(in crate::read) fn read(image: &Image, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let mut notes = Vec::new();
    let (tracer, place) = if image.is_png {
        png::trace(&image.blob, &image.beside, request)?
    } else {
        tiff::trace(&image.blob, &image.beside, request, &mut notes)?
    };
    let (edge, Traced { mut bodies, footprint, notes: chosen, lack, .. }) = (tracer.edge(), tracer.trace()?);
    lack.map_or(Ok(()), Err)?;
    notes.extend(chosen);

    let mut meta = Meta::declaring(place.crs.transpose());
    if place.transform.is_none() {
        meta = Meta { declared: Declared::Planar, ..Meta::default() };
        notes.push(Note::choice("the image has no georeference, so lengths are in pixels"));
    }
    if let Some(least) = request.min_area {
        let own = if let Declared::Known(crs) = &meta.declared { Some(crs) } else { None };
        let crs = request.crs.as_ref().or(own).filter(|_| !request.planar);
        notes.extend(keep_large(&mut bodies, least, crs)?);
    }
    let mut bodies = bodies.into_iter().peekable();
    while let Some((label, body)) = bodies.next() {
        let pieces = std::iter::from_fn(|| bodies.next_if(|next| request.labels && next.0 == label));
        let shapes = [body].into_iter().chain(pieces.map(|piece| piece.1)).map(Shape::Polygon).collect();
        let properties = Vec::from_iter(request.labels.then(|| (LABEL.into(), Value::Integer(label))));
        sink(Feature { properties, ..Feature::bare(Parts { shapes, ..Parts::default() }) })?;
    }
    meta.notes.extend(notes);
    Ok(Meta { image: Some(edge), footprint: Some(footprint), ..meta })
}

/// Leaves out the bodies with less water than this, in the square of the unit in which lengths are given.
fn keep_large(bodies: &mut Vec<(i64, Polygon)>, least: f64, crs: Option<&Crs>) -> Result<Option<Note>> {
    if !(0.0..f64::INFINITY).contains(&least) {
        return Err(Error::wrong_call("the least area must be a finite number, 0 or more"));
    }
    let water = |(_, body): &(i64, Polygon)| {
        let rings: Vec<_> = [body.exterior()].into_iter().chain(body.interiors()).map(|ring| &ring.0[..]).collect();
        // Islands run the other way round, so they count against the outline.
        Ok(in_metres(crs, &rings)?.iter().map(|ring| area(ring)).sum::<f64>().abs())
    };
    let areas = bodies.iter().map(water).collect::<Result<Vec<f64>>>()?;
    let mut is_large = areas.iter().map(|&area| area >= least);
    bodies.retain(|_| is_large.next() == Some(true));
    if bodies.is_empty() {
        let largest = rounded(areas.into_iter().fold(0.0, f64::max), 6);
        return Err(Error::input(format_args!("the largest body of water has an area of only {largest}"))
            .advise(hint!["lower ", Setting::MinArea]));
    }
    let small = areas.len() - bodies.len();
    Ok((small > 0).then(|| Note::choice(format_args!("left out {} with an area under {least}", count(small, "shape")))))
}
