//! The rows of all shapes in one layer.

use std::ops::Range;

use geo_types::LineString;
use geoleash_io::{Crs, Destination, Format, Layer, Writer};
use geoleash_survey::{Field, FieldKind, Note, Question, Result, Row, Table, Value};

use crate::job::{Job, Origin};

/// With many shapes, each row also says whose it is, and has that shape's attributes.
pub(super) fn write(job: Job, format: Format, out: Destination, question: &dyn Question) -> Result<()> {
    let (dataset, has_ids) = (&job.dataset, job.dataset.has_ids());
    let (mut leading, mut attributes) = (Vec::new(), Vec::new());
    if dataset.is_many() {
        leading.extend(["feature", "part"].map(|name| Field::new(name, FieldKind::Integer)));
        leading.extend(has_ids.then(|| Field::new("id", FieldKind::Text)));
        attributes = dataset.fields();
    }
    let mut sink = Sink::new(format, out, &job.table(question), dataset.output_crs(), [&leading, &attributes])?;
    let tally = job.run_rows(question, |rows, origin| {
        if let Some(origin) = origin {
            let own = [origin.feature.into(), origin.part.into()].into_iter();
            let own = own.chain(has_ids.then(|| origin.id.as_deref().into()));
            sink.share(own.chain(attributes.iter().enumerate().map(|(i, field)| attribute(origin, i, field))));
        }
        rows.into_iter().try_for_each(|row| sink.row(row))
    })?;
    tally.close(&sink.commit()?)
}

fn attribute(origin: &Origin, likely_at: usize, field: &Field) -> Value {
    let mut candidates = origin.properties.get(likely_at).into_iter().chain(&origin.properties);
    candidates.find(|(name, _)| **name == *field.name).map_or(Value::Null, |(_, value)| value.clone())
}

/// Writes the rows of a table, among fields that runs of rows share.
pub(crate) struct Sink {
    writer: Writer,
    /// The row that is being written.
    values: Vec<Value>,
    /// Where the table's columns stand in it. The fields before and after them are shared.
    own: Range<usize>,
}

impl Sink {
    /// The fields are the leading ones, the table's columns, and the attributes.
    pub fn new(
        format: Format,
        out: Destination,
        table: &Table,
        crs: Option<&Crs>,
        [leading, attributes]: [&[Field]; 2],
    ) -> Result<Self> {
        let fields = [leading, &table.columns, attributes].concat();
        let own = leading.len()..leading.len() + table.columns.len();
        let values = vec![Value::Null; fields.len()];
        let mut layer = Layer::new(table.name, fields, crs.cloned());
        (layer.has_geometry, layer.geometry) = (table.geometry.is_some(), table.geometry.unwrap_or(layer.geometry));
        layer.has_heights = table.has_heights;
        Ok(Self { writer: Writer::new(format, layer, out)?, values, own })
    }

    fn share(&mut self, values: impl Iterator<Item = Value>) {
        let shared = (0..self.own.start).chain(self.own.end..self.values.len());
        shared.zip(values).for_each(|(at, value)| self.values[at] = value);
    }

    pub fn row(&mut self, row: Row) -> Result<()> {
        for (at, value) in self.own.clone().zip(row.values) {
            // Such as the sinuosity of a lap. Most formats have no infinity.
            self.values[at] =
                if matches!(value, Value::Real(number) if !number.is_finite()) { Value::Null } else { value };
        }
        let geometry = row.geometry.unwrap_or_else(|| LineString::empty().into());
        self.writer.row_with_heights(&geometry, &row.heights, &self.values)
    }

    /// Puts the output in its place. The notes say what its format could not hold.
    pub fn commit(self) -> Result<Vec<Note>> {
        self.writer.commit()
    }
}
