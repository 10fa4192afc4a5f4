//! The sections of a model as rows.

use geo_types::{LineString, Point};
use geoleash::poly::Side;
use geoleash_message::Result;
use geoleash_plane::{length, length_to};
use geoleash_types::FieldKind::{Integer, Real, Text};
use geoleash_types::{GeometryKind, Row, Table, Value};
use rayon::prelude::*;

use super::ground::lowest;
use super::{Laid, Model};
use crate::question::in_order;
use crate::questions::sections::River;
use crate::questions::{Sections, SectionsAs};

/// The sections of a batch. Each may have thousands of heights.
pub(super) const BATCH: usize = 32;

/// The table of a model's points, or that of its sections, which starts with the columns of all sections.
pub(in crate::questions) fn table(question: &Sections, sections: Table) -> Table {
    let has_heights = question.heights.is_some();
    let mut table = if question.form == SectionsAs::Points {
        let table = Table::new("points", Some(GeometryKind::Point)).with(Integer, &["index"]);
        table.with(Real, &["station", "offset", "z", "from_left"]).with(Text, &["unit"])
    } else {
        sections
            .with(Real, &["left_bank", "right_bank", "channel_width", "reach_left", "reach_channel", "reach_right"])
            .with(Real, if has_heights { &["z_min"] } else { &[] })
    };
    table.has_heights = has_heights && table.geometry.is_some();
    table
}

/// The rows, in the order of the sections' indices.
pub(in crate::questions) fn batches(
    question: &Sections,
    model: Model,
) -> impl Iterator<Item = Result<Vec<Row>>> + Send {
    let mut order = Vec::from_iter(0..model.sections.len());
    order.sort_by_key(|&k| model.sections[k].placed.index);
    (0..order.len()).step_by(BATCH).map(move |first| {
        let (batch, step) = (&order[first..order.len().min(first + BATCH)], question.places.step(&model.shape)?);
        let rows = |&k: &usize| match question.form {
            SectionsAs::Points => model.point_rows(k, step),
            _ => model.line_row(question, k, step).map(|row| vec![row]),
        };
        Ok(in_order(batch.par_iter().map(rows))?.into_iter().flatten().collect())
    })
}

fn known(height: f64) -> Value {
    (!height.is_nan()).then_some(height).into()
}

impl Model {
    fn line_row(&self, question: &Sections, k: usize, step: Option<f64>) -> Result<Row> {
        let (Laid { placed, cut, reaches }, frame, profile) = (&self.sections[k], self.shape.frame(), self.profile(k)?);
        let [left, right] = cut.banks();
        let lengths = [left, right, length(cut.channel())].map(Some).into_iter();
        let lengths = lengths.chain([0, 1, 2].map(|k| reaches.map(|reaches| reaches[k])));
        let mut values: Vec<Value> = lengths.map(|length| length.map(|it| frame.length(it)).into()).collect();
        values.extend(self.heights.is_some().then(|| known(lowest(&profile.heights))));

        let (mut whole, centre) = (placed.section.clone(), self.centre(k));
        whole.line = cut.line().to_vec().into();
        if self.shape.pair().leashes().outline().right() == Side::A {
            whole.line.0.reverse();
        }
        whole.width = cut.length();
        [whole.width_a, whole.width_b] = self.shape.left_and_right([centre, whole.width - centre]);
        let mut row = question.line_row(&self.shape, River::new(&self.shape, placed), whole, step, values);
        if row.geometry.is_some() {
            let line = self.heights.is_some().then_some(LineString(profile.points));
            row.geometry = Some(line.unwrap_or_else(|| frame.line_to_input(cut.line().to_vec().into())).into());
            row.heights = profile.heights;
        }
        Ok(row)
    }

    fn point_rows(&self, k: usize, step: Option<f64>) -> Result<Vec<Row>> {
        let (placed, frame, profile) = (&self.sections[k].placed, self.shape.frame(), self.profile(k)?);
        let (station, centre) = (self.shape.station_to_input(placed.section.station, step), self.centre(k));
        let row = |((&point, &length), &z)| {
            let [offset, from_left] = [centre - length, length].map(|length| frame.length(length).into());
            let values = vec![placed.index.into(), station.into(), offset, known(z), from_left, frame.unit().into()];
            let mut row = Row::new(Point(point), values);
            row.heights.push(z);
            row
        };
        Ok(profile.points.iter().zip(&profile.lengths).zip(&profile.heights).map(row).collect())
    }

    /// The length along a section from its left end to the centerline.
    fn centre(&self, k: usize) -> f64 {
        let Laid { placed, cut, .. } = &self.sections[k];
        cut.banks()[0] + length_to(cut.channel(), placed.section.centre)
    }
}
