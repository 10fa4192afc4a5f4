//! The line midway between the curves.

use geoleash_message::{Note, Result};

use crate::prepare::Prepared;
use crate::question::Question;
use crate::table::{GeometryKind, Row, Table};
use crate::value::FieldKind::{Real, Text};

/// The centerline, with its length and the widths along it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Centerline {}

impl Question for Centerline {
    fn table(&self) -> Table {
        Table::new("centerline", Some(GeometryKind::Line))
            .with(Real, &["length", "sinuosity", "mean_width", "min_width", "max_width"])
            .with(Text, &["unit"])
    }

    fn rows(&self, shape: &Prepared, _: &mut Vec<Note>) -> Result<Vec<Row>> {
        let geoleash::Centerline { line, length, sinuosity, mean_width, min_width, max_width, .. } =
            shape.centerline()?;
        let mut values = vec![length.into(), sinuosity.into(), mean_width.into(), min_width.into(), max_width.into()];
        values.push(shape.unit().into());
        Ok(vec![Row::new(line, values)])
    }
}
