//! Sections for a hydraulic model: over the floodplain, from left to right, with heights.

mod floodplain;
mod ground;
mod neighbours;
mod rows;

use std::sync::Arc;

pub use floodplain::floodplain_of;
use geo_types::LineString;
use geoleash::Section;
use geoleash::floodplain::{Cut, Floodplain};
use geoleash_message::words::{Place, count};
use geoleash_message::{Error, Note, Piece, Result, Setting, hint};
use geoleash_types::CrossSection;
pub(super) use ground::Heights;
pub use ground::Profile;
pub(crate) use ground::rises;
pub(super) use neighbours::Neighbours;
use rayon::prelude::*;
pub(super) use rows::{batches, table};

use super::places::Placed;
use super::sections::Sections;
use crate::prepared::Prepared;
use crate::question::{for_each, in_order};

/// So many sections that were left out are named, each with its place.
const NAMED: usize = 10;

/// The sections of one river, in order downstream. Their heights are read when they are asked for.
pub struct Model {
    shape: Prepared,
    heights: Option<Arc<Heights>>,
    sections: Vec<Laid>,
}

/// A section in the plane.
struct Laid {
    placed: Placed,
    cut: Cut,
    /// To the next one: on the left, in the channel and on the right.
    reaches: Option<[f64; 3]>,
}

impl Sections {
    /// Whether they go over a floodplain or have heights, and so are those of a [`Model`].
    pub fn is_model(&self) -> bool {
        self.floodplain != Floodplain::None || self.heights.is_some()
    }

    /// The model of each pair of one shape.
    pub fn models(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Model>> {
        if shapes.len() > 1 && self.floodplain != Floodplain::None {
            let hint = hint!["take ", Piece::Word(Setting::Channels, "river".into())];
            return Err(
                Error::wrong_call("the sections of several channels would cross on their floodplain").advise(hint)
            );
        }
        let each = self.map(shapes, notes, |shape, placed| Ok((shape.clone(), placed)))?;
        for_each(&each, notes, |(shape, placed), notes| self.model(shape, placed.clone(), notes))
    }

    fn model(&self, shape: &Prepared, mut placed: Vec<Placed>, notes: &mut Vec<Note>) -> Result<Model> {
        let mut model = Model { shape: shape.clone(), heights: self.heights.clone(), sections: Vec::new() };
        if placed.is_empty() {
            return Ok(model);
        }
        let valley = floodplain::valley(shape, &self.floodplain)?;
        let feet = |Placed { section, .. }: &Placed| shape.left_and_right([section.station_a, section.station_b]);
        placed.sort_by(|p, q| feet(p).iter().sum::<f64>().total_cmp(&feet(q).iter().sum()));
        let (cuts, mut lost) = (valley.cuts(&Vec::from_iter(placed.iter().map(feet))), Vec::new());
        for (placed, cut) in placed.into_iter().zip(cuts) {
            let Some(cut) = cut else {
                lost.push(model.named(&placed));
                continue;
            };
            if let Some(last) = model.sections.last_mut() {
                let [left, right] = valley.reaches(&last.cut, &cut);
                last.reaches = Some([left, (placed.section.station - last.placed.section.station).max(0.0), right]);
            }
            model.sections.push(Laid { placed, cut, reaches: None });
        }
        notes.extend(
            lost.iter().take(NAMED).map(|it| Note::warning(format_args!("there is no room for {it}; it is left out"))),
        );
        if let Some(more) = lost.len().checked_sub(NAMED).filter(|&more| more > 0) {
            notes.push(Note::warning(format_args!("there is no room for {} either", count(more, "more section"))));
        }
        if self.floodplain == Floodplain::None {
            return Ok(model);
        }
        self.neighbours.add(model.planar().map(|(_, cut)| shape.frame().line_to_input(cut.line().to_vec().into())));
        let mut bare = model.sections.iter().filter(|laid| laid.cut.line() == laid.cut.channel());
        if let Some(first) = bare.next() {
            let (number, first) = (count(1 + bare.count(), "section"), model.named(&first.placed));
            notes.push(Note::warning(format_args!("the floodplain adds nothing to {number}; the first is {first}")));
        }
        Ok(model)
    }
}

impl Model {
    /// The river as it was measured.
    pub fn shape(&self) -> &Prepared {
        &self.shape
    }

    /// Each section from bank to bank, and its whole line. Both are in the plane.
    pub fn planar(&self) -> impl ExactSizeIterator<Item = (&Section, &Cut)> {
        self.sections.iter().map(|laid| (&laid.placed.section, &laid.cut))
    }

    /// The ground under the section with this number among them. Without heights it is empty.
    pub fn profile(&self, section: usize) -> Result<Profile> {
        let Laid { placed, cut, .. } = &self.sections[section];
        let under = |heights: &Heights| heights.under(placed.index, cut.line(), self.shape.frame());
        self.heights.as_deref().map_or(Ok(Profile::default()), under)
    }

    /// The stream's line, and the sections as a model's file has them: some at a time, made on the thread pool.
    pub fn reach(&self) -> Result<(LineString, impl Iterator<Item = Result<Vec<CrossSection>>> + Send)> {
        let (frame, stream) = (self.shape.frame(), self.shape.planar_centerline()?);
        // The line of a channel is carried on to its parent, but stations count along its own.
        let own = self.shape.pair().centerline().map_err(|error| frame.error(error))?.length;
        let section = move |k: usize| {
            let (Laid { placed, cut, reaches }, profile) = (&self.sections[k], self.profile(k)?);
            Ok(CrossSection {
                station: frame.length((own - placed.section.station).max(0.0)),
                cut_line: frame.line_to_input(cut.line().to_vec().into()),
                banks: cut.banks().map(|length| frame.length(length)),
                reach_lengths: reaches.unwrap_or_default().map(|length| frame.length(length)),
                surface: profile.points.iter().zip(profile.heights).map(|(p, z)| [p.x, p.y, z]).collect(),
            })
        };
        let count = self.sections.len();
        let batch = move |first: usize| in_order((first..count.min(first + rows::BATCH)).into_par_iter().map(section));
        Ok((self.shape.centerline_to_input(stream).line, (0..count).step_by(rows::BATCH).map(batch)))
    }

    fn named(&self, Placed { index, section, .. }: &Placed) -> String {
        format!("section {index}, at {}", Place(self.shape.frame().to_input(section.centre)))
    }
}
