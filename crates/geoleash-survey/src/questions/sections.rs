//! Cross-sections, and the water between them.

use std::sync::Arc;

use geo_types::Polygon;
use geoleash::floodplain::{self, Floodplain};
use geoleash::{Cell, Section, SectionBatches, Smoothing};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_plane::{area, bounds, distance};
use geoleash_types::FieldKind::{Bool, Integer, Real, Text};
use geoleash_types::{GeometryKind, Ground, Row, Table, Value};
use rayon::prelude::*;

use super::model::{self, Heights, Neighbours};
use super::places::{Placed, Places, spaced};
use crate::batches::Batches;
use crate::options::Channels;
use crate::planar::bodies;
use crate::prepared::Prepared;
use crate::question::{Question, for_each, in_order};

/// The flag of a section that ends on no real bank.
const NO_DATA: &str = "nodata";

/// The columns of a profile that stand before those of its ends.
const BEFORE_ENDS: usize = 6;

/// The rows of a batch: about a megabyte.
const BATCH: usize = 2048;

/// Cross-sections with their widths.
#[derive(Debug)]
#[non_exhaustive]
pub struct Sections {
    /// Where they go.
    pub places: Places,
    /// How they and the centerline are smoothed.
    pub smoothing: Smoothing,
    /// What the rows are.
    pub form: SectionsAs,
    /// How far they go on beyond the banks, in the input's coordinates or the reported unit.
    pub floodplain: Floodplain,
    pub(super) heights: Option<Arc<Heights>>,
    pub(super) neighbours: Neighbours,
}

/// The rows that [`Sections`] gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SectionsAs {
    /// Each section as a line.
    #[default]
    Lines,
    /// Each section with its two ends as columns, and no line: the width profile.
    Profile,
    /// The water between each two neighbouring sections.
    Cells,
    /// Each point of a section at which its height is taken.
    Points,
}

/// What a row says of the water that its section crosses, in the reported unit.
pub(super) struct River {
    index: usize,
    wet_width: f64,
    wet_parts: usize,
    is_known: bool,
    offset: Option<f64>,
}

impl River {
    pub fn new(shape: &Prepared, &Placed { index, ref section, point }: &Placed) -> Self {
        let (frame, islands) = (shape.frame(), shape.wet());
        let wet = (!islands.is_empty()).then(|| islands.wet(&section.line));
        let (dry_length, wet_parts) = wet.map_or((0.0, 1), |wet| (wet.dry_length, wet.parts));
        let toward_a = point.map(|point| frame.length(section.width_a - section.length_to(point)));
        Self {
            index,
            wet_width: (frame.length(section.width) - frame.length(dry_length)).max(0.0),
            wet_parts,
            is_known: shape.pair().is_known(section),
            offset: toward_a.map(|toward_a| shape.left_and_right([toward_a, -toward_a])[0] + 0.0),
        }
    }
}

impl Sections {
    /// Sections as lines, without smoothing.
    pub fn new(places: Places) -> Self {
        Self {
            places,
            smoothing: Smoothing::None,
            form: SectionsAs::Lines,
            floodplain: Floodplain::None,
            heights: None,
            neighbours: Neighbours::default(),
        }
    }

    /// The same with heights from this ground.
    #[must_use]
    pub fn on(self, ground: impl Ground + 'static) -> Self {
        Self { heights: Some(Arc::new(Heights::new(Box::new(ground)))), ..self }
    }

    /// Whether its form goes with its floodplain and its ground.
    pub fn check(&self) -> Result<()> {
        match self.form {
            _ if matches!(self.floodplain, Floodplain::Extend(length) if !(length > 0.0 && length.is_finite())) => {
                Err(Error::wrong_call(floodplain::Error::BadLength))
            }
            SectionsAs::Cells if self.is_model() => Err(Error::wrong_call("cells have no floodplain and no heights")),
            SectionsAs::Points if self.heights.is_none() => {
                Err(Error::wrong_call("the points of sections are those of their heights")
                    .advise(hint!["give ", Setting::Dem]))
            }
            _ => Ok(()),
        }
    }

    /// The sections of each pair in the plane, as a picture needs them.
    pub fn planar(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Section>>> {
        self.map(shapes, notes, |_, sections| Ok(sections.into_iter().map(|placed| placed.section).collect()))
    }

    /// Finds the sections of each pair, and hands them to `finish` with the smoothed pair.
    pub(super) fn map<T: Send>(
        &self,
        shapes: &[Prepared],
        notes: &mut Vec<Note>,
        finish: impl Fn(&Prepared, Vec<Placed>) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let smoothed = self.smoothed(shapes, notes)?;
        let shapes = smoothed.as_deref().unwrap_or(shapes);
        let each = self.places.sections(shapes, notes)?;
        in_order(shapes.par_iter().zip(each).map(|(shape, sections)| finish(shape, sections)))
    }

    /// `None` without smoothing.
    fn smoothed(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Option<Arc<[Prepared]>>> {
        let smooth = |shape: &Prepared, _: &mut Vec<Note>| Ok(shape.smoothed(self.smoothing)?.into_owned());
        (self.smoothing != Smoothing::None).then(|| for_each(shapes, notes, smooth).map(Arc::from)).transpose()
    }

    /// The batches of one of the pairs.
    fn batches_of(
        &self,
        shapes: Arc<[Prepared]>,
        pair: usize,
        mut sections: SectionBatches,
    ) -> impl Iterator<Item = Result<Vec<Row>>> + Send {
        let (count, mut last) = (sections.left(), None);
        (0..count).step_by(BATCH).map(move |first| {
            let shape = &shapes[pair];
            let taken = sections.take(shape.pair(), BATCH).map_err(|error| shape.frame().error(error))?;
            let mut placed = Placed::numbered(first, taken);
            if self.form == SectionsAs::Cells {
                // A cell lies between two batches too.
                let before = std::mem::replace(&mut last, placed.last().cloned());
                placed.splice(..0, before);
            }
            self.rows_for(shape, placed)
        })
    }

    fn rows_for(&self, shape: &Prepared, sections: Vec<Placed>) -> Result<Vec<Row>> {
        match self.form {
            SectionsAs::Cells => self.cell_rows(shape, sections),
            _ => self.line_rows(shape, sections),
        }
    }

    fn line_rows(&self, shape: &Prepared, sections: Vec<Placed>) -> Result<Vec<Row>> {
        let step = self.places.step(shape)?;
        let row = |placed: Placed| {
            let river = River::new(shape, &placed);
            self.line_row(shape, river, placed.section, step, Vec::new())
        };
        Ok(sections.into_iter().map(row).collect())
    }

    /// The row of a `section` that may go on beyond the `river`, with `more` values before those of its point.
    pub(super) fn line_row(
        &self,
        shape: &Prepared,
        river: River,
        section: Section,
        step: Option<f64>,
        more: Vec<Value>,
    ) -> Row {
        let section = shape.section_to_input(section, step);
        let mut values = vec![
            river.index.into(),
            section.station.into(),
            section.width.into(),
            section.station_a.into(),
            section.station_b.into(),
            section.bent.into(),
            shape.unit().into(),
            section.centre.x.into(),
            section.centre.y.into(),
            section.width_a.into(),
            section.width_b.into(),
            section.heading.into(),
            section.curvature.into(),
            river.wet_width.into(),
            river.wet_parts.into(),
            (!river.is_known).then_some(NO_DATA).into(),
        ];
        values.extend(more);
        if self.form == SectionsAs::Profile {
            let (a, b) = (section.line[0], section.line[section.line.0.len() - 1]);
            values.splice(BEFORE_ENDS..BEFORE_ENDS, [a.x, a.y, b.x, b.y].map(Value::from));
        }
        if let (Some(offset), Places::At(points)) = (river.offset, &self.places) {
            values.push(offset.into());
            values.extend_from_slice(&points.sites.values[river.index]);
        }
        if self.form == SectionsAs::Profile { Row::bare(values) } else { Row::new(section.line, values) }
    }

    /// Two sections with no water between them give no row.
    fn cell_rows(&self, shape: &Prepared, sections: Vec<Placed>) -> Result<Vec<Row>> {
        let (step, frame) = (self.places.step(shape)?, shape.frame());
        let (indices, sections): (Vec<usize>, Vec<Section>) =
            sections.into_iter().map(|placed| (placed.index, placed.section)).unzip();
        let mut cells = shape.pair().cells(&sections);
        cells.par_iter_mut().for_each(|cell| remove_islands(cell, shape));
        let row = |cell: Cell| {
            let (station, area) = (shape.station_to_input(cell.station, step), frame.area(cell.area));
            let polygons = cell.shape.into_iter().map(|polygon| frame.polygon_to_input(polygon));
            let values = vec![indices[cell.index].into(), station.into(), area.into(), shape.unit().into()];
            Row::new(polygons.collect::<geo_types::MultiPolygon>(), values)
        };
        Ok(cells.into_iter().filter(|cell| !cell.shape.0.is_empty()).map(row).collect())
    }
}

fn remove_islands(cell: &mut Cell, shape: &Prepared) {
    let (low, high) = bounds(cell.shape.iter().flat_map(|part| part.exterior().coords().copied()));
    let near = || shape.wet().near((low + high) / 2.0, distance(low, high) / 2.0).map(|k| shape.islands()[k].clone());
    if !cell.shape.0.is_empty() && near().next().is_some() {
        let wet = cell.shape.iter().flat_map(|part| bodies(&Polygon::new(part.exterior().clone(), near().collect())));
        cell.shape = wet.collect();
        let size = |ring: &geo_types::LineString| area(&ring.0).abs();
        cell.area =
            cell.shape.iter().map(|part| size(part.exterior()) - part.interiors().iter().map(size).sum::<f64>()).sum();
    }
}

impl Question for Sections {
    fn table(&self) -> Table {
        if self.form == SectionsAs::Cells {
            let table = Table::new("cells", Some(GeometryKind::MultiPolygon)).with(Integer, &["index"]);
            return table.with(Real, &["station", "area"]).with(Text, &["unit"]);
        }
        let is_profile = self.form == SectionsAs::Profile;
        let mut table = Table::new("sections", (!is_profile).then_some(GeometryKind::Line))
            .with(Integer, &["index"])
            .with(Real, &["station", "width", "station_a", "station_b"])
            .with(Bool, &["bent"])
            .with(Real, if is_profile { &["ax", "ay", "bx", "by"] } else { &[] })
            .with(Text, &["unit"])
            .with(Real, &["cx", "cy", "width_a", "width_b", "heading", "curvature", "wet_width"])
            .with(Integer, &["wet_parts"])
            .with(Text, &["flag"]);
        if self.is_model() {
            table = model::table(self, table);
        }
        if let Places::At(points) = &self.places
            && self.form != SectionsAs::Points
        {
            table = table.with(Real, &["offset"]);
            table.columns.extend_from_slice(&points.sites.fields);
        }
        table
    }

    fn channels(&self) -> Channels {
        Channels::River
    }

    fn ground(&self) -> Option<&dyn Ground> {
        self.heights.as_ref().map(|heights| &*heights.ground)
    }

    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        Ok(self.rows_of_each(std::slice::from_ref(shape), notes)?.swap_remove(0))
    }

    /// A point is outside only if it is in no channel.
    fn rows_of_each(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Row>>> {
        self.check()?;
        if !self.is_model() {
            return self.map(shapes, notes, |shape, sections| self.rows_for(shape, sections));
        }
        let rows = |model| Ok(model::batches(self, model).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect());
        self.models(shapes, notes)?.into_iter().map(rows).collect()
    }

    /// Sections through points are made at once, since the points are all in memory anyway.
    fn batches(&self, shapes: &Arc<[Prepared]>, notes: &mut Vec<Note>) -> Result<Batches<'_>> {
        self.check()?;
        if self.is_model() {
            let models = self.models(shapes, notes)?;
            let count = models.iter().map(|model| model.planar().len()).sum();
            return Ok(Batches::new(models.into_iter().map(|model| model::batches(self, model)), count));
        }
        let Places::Along(along, spacing) = self.places else {
            return self.rows_of_each(shapes, notes).map(Batches::made);
        };
        let shapes = self.smoothed(shapes, notes)?.unwrap_or_else(|| shapes.clone());
        let each = spaced(&shapes, along, spacing, notes, |shape| shape.planar_batches(along, spacing))?;
        let count = each.iter().map(SectionBatches::left).sum();
        let sources =
            each.into_iter().enumerate().map(|(pair, sections)| self.batches_of(shapes.clone(), pair, sections));
        Ok(Batches::new(sources, count))
    }

    fn close(&self) -> Result<Vec<Note>> {
        Ok([
            self.places.close()?,
            self.heights.as_ref().map_or(Ok(Vec::new()), |it| it.close())?,
            Vec::from_iter(self.neighbours.warning()),
        ]
        .concat())
    }
}
