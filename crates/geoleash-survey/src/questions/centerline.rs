//! The line midway between the curves.

use geoleash::Smoothing;
use geoleash::network::mean_wet_width;
use geoleash_message::words::rounded;
use geoleash_message::{Note, Result};
use geoleash_types::FieldKind::{Real, Text};
use geoleash_types::{GeometryKind, Row, Table, Value};

use crate::options::Channels;
use crate::prepared::Prepared;
use crate::question::Question;

/// The centerline, with its length and the widths along it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Centerline {
    /// How it is smoothed.
    pub smoothing: Smoothing,
}

impl Centerline {
    /// The centerline, smoothed in this way.
    pub fn new(smoothing: Smoothing) -> Self {
        Self { smoothing }
    }
}

impl Question for Centerline {
    fn table(&self) -> Table {
        Table::new("centerline", Some(GeometryKind::Line))
            .with(Real, &["length", "sinuosity", "mean_width", "min_width", "max_width"])
            .with(Text, &["unit"])
            .with(Text, &["a_side"])
            .with(Real, &["mean_wet_width", "dry_length", "median_width"])
    }

    fn channels(&self) -> Channels {
        Channels::River
    }

    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        let (shape, frame) = (shape.smoothed(self.smoothing)?, shape.frame());
        let found = shape.planar_centerline()?;
        let dry_length = shape.wet().wet(&found.line).dry_length;
        let wet_width = mean_wet_width(shape.pair(), &found, shape.wet()).map_err(|error| frame.error(error))?;
        if dry_length > 0.0 {
            notes
                .push(Note::warning(format_args!("the centerline crosses land for {}", frame.show_length(dry_length))));
        }
        notes.extend(shape.doubt()?.into_iter().chain(note_unknown(found.known)));
        let is_known = found.known > 0.0;
        let width = |width: Option<f64>| Value::from(width.filter(|_| is_known));
        let geoleash::Centerline {
            line,
            length,
            sinuosity,
            mean_width,
            min_width,
            max_width,
            median_width,
            a_side,
            ..
        } = shape.centerline_to_input(found);
        let mut values = vec![length.into(), sinuosity.into()];
        values.extend([Some(mean_width), min_width, Some(max_width)].map(width));
        values.extend([
            shape.unit().into(),
            a_side.name().into(),
            width(Some(frame.length(wet_width))),
            frame.length(dry_length).into(),
            width(Some(median_width)),
        ]);
        Ok(vec![Row::new(line, values)])
    }
}

/// What to say if the width is known along only this share of the centerline.
fn note_unknown(known: f64) -> Option<Note> {
    let why = "sections end at no-data or at the image's edge";
    if known == 0.0 {
        return Some(Note::warning(format_args!("the width is unknown: the {why}")));
    }
    let percent = (known < 1.0).then(|| rounded(100.0 * (1.0 - known), 2))?;
    Some(Note::choice(format_args!("the widths leave out {percent}% of the centerline, where {why}")))
}
