//! The first pass over a file.

use std::path::Path;

use geo_types::{Coord, LineString};
use geoleash_crs::Input;
use geoleash_mask::Footprint;
use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_plane::is_closed;
use geoleash_types::Shape;

use super::item::{Inventory, split, stands_alone};
use super::selection::{Selection, read_selected};
use crate::read::{Declared, Feature, Meta, Request, Source, may_be_cut};

/// Features that weigh more than this, in vertices, are dropped once it is clear that each is a shape of its own.
const HELD: usize = 200_000;
/// The weight of a feature, or of one of its attributes, apart from its vertices.
const OVERHEAD: usize = 16;

pub(super) struct Scan {
    pub source: Source,
    pub declared: Declared,
    pub notes: Vec<Note>,
    pub is_table: bool,
    pub image: Option<LineString>,
    pub footprint: Option<Footprint>,
    /// The first point that cannot be a longitude and a latitude.
    pub off_globe: Option<Coord>,
    /// The selected features with their indices, unless `streamed` counts them instead.
    pub features: Vec<(usize, Feature)>,
    pub streamed: Option<Inventory>,
}

impl Scan {
    /// Reads some inputs, each from its own layer or all from the one that is named.
    pub fn all(paths: &[&Path], selection: &Selection, request: &Request) -> Result<Vec<Self>> {
        if paths.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
            return Err(Error::wrong_call("standard input can be read only once"));
        }
        let layer = |i: usize| selection.layers.get(i).or(selection.layers.first()).cloned();
        let open = |(i, path): (usize, &&Path)| Source::open(path, Request { layer: layer(i), ..request.clone() });
        let sources = paths.iter().enumerate().map(open).collect::<Result<Vec<_>>>()?;
        if !selection.layers.is_empty() && !sources.iter().any(|source| source.has_layers) {
            return Err(Error::wrong_call(format_args!("{} has no layers to choose from", sources[0].name)));
        }
        let for_pixels = [
            (Setting::Threshold, selection.threshold.is_some()),
            (Setting::Water, !selection.water.is_empty()),
            (Setting::Labels, selection.labels),
            (Setting::Band, selection.band.is_some()),
            (Setting::MinArea, selection.min_area.is_some()),
        ];
        if let Some((setting, _)) = for_pixels.into_iter().find(|own| own.1 && !sources.iter().any(Source::is_image)) {
            let hint = hint![setting, " is only for images"];
            return Err(Error::wrong_call(format_args!("{} has no pixels", sources[0].name)).advise(hint));
        }
        sources.into_iter().map(|source| Self::new(source, selection)).collect()
    }

    /// Takes out the features that have no geometry, and counts them in a note.
    pub fn drop_empty(&mut self, notes: &mut Vec<Note>) {
        let before = self.features.len();
        self.features.retain(|(_, feature)| !feature.geometry.as_ref().is_ok_and(|parts| parts.is_empty()));
        self.note_ignored(before - self.features.len(), "feature", " without a geometry", notes);
    }

    pub fn note_ignored(&self, number: usize, noun: &str, why: &str, notes: &mut Vec<Note>) {
        let name = &self.source.name;
        notes.extend((number > 0).then(|| Note::warning(format_args!("{name}: ignored {}{why}", count(number, noun)))));
    }

    pub fn new(mut source: Source, selection: &Selection) -> Result<Self> {
        // An image's shapes are all in memory before the first one comes.
        let is_held = source.request.is_held || source.request.one_curve || source.is_image();
        let can_stream = selection.pair_by.is_none() && !selection.dissolves() && !is_held;
        let (mut features, mut streamed, mut off_globe) = (Vec::new(), None::<Inventory>, None);
        let (mut weight, mut shapes, mut has_open_lines, mut points) = (0, 0, false, 0);
        let (mut is_cut, mut lines, mut without_length) = (false, 0, Vec::new());
        let meta = read_selected(&source, selection, &mut |index, feature| {
            weight += OVERHEAD * (1 + feature.properties.len());
            if let Ok(parts) = &feature.geometry {
                off_globe = off_globe.or_else(|| parts.coords().find(Input::is_off_globe));
                weight += parts
                    .shapes
                    .iter()
                    .map(Shape::vertices)
                    .chain(parts.lines.iter().map(|line| line.0.len()))
                    .sum::<usize>();
                points += parts.points.len();
                is_cut |= may_be_cut(parts);
                lines += parts.lines.len();
                let is_a_point = |line: &LineString| line.0.iter().all(|&p| p == line.0[0]);
                without_length.extend(parts.lines.iter().filter(|line| is_a_point(line)).map(|_| index));
                // Closed lines beside open ones may be the islands of a river.
                has_open_lines |= parts.lines.len() != 2 && parts.lines.iter().any(|line| !is_closed(&line.0));
                shapes += parts.shapes.len() + usize::from(!has_open_lines && stands_alone(&parts.lines));
            }
            features.push((index, feature));
            if can_stream && shapes > 2 && weight > HELD {
                let inventory = streamed.get_or_insert_default();
                features
                    .drain(..)
                    .flat_map(|(index, feature)| split(index, feature).items)
                    .for_each(|item| inventory.add(&item));
            }
            Ok(())
        })?;
        let Meta { declared, mut notes, is_table, image, footprint } = meta;
        let is_in_degrees = source.request.geographic().unwrap_or(match &declared {
            Declared::Known(crs) => crs.is_geographic(),
            other => matches!(other, Declared::Implied),
        });
        if is_cut && is_in_degrees && !source.rejoins {
            source.rejoins = true;
            return Self::new(source, selection);
        }
        let is_joined = !source.request.surveys && lines > if source.request.one_curve { 1 } else { 2 };
        if let Some(first) = without_length.first().filter(|_| is_joined) {
            let lines = count(without_length.len(), "line");
            notes.push(Note::warning(format_args!(
                "{lines} without length, from feature {first}, cannot be joined to others"
            )));
        }
        if points > 0 && !source.request.points && !source.request.surveys {
            notes.push(Note::warning(format_args!("ignored {}", count(points, "point"))));
        }
        notes.iter_mut().for_each(|note| note.text = format!("{}: {}", source.name, note.text));
        Ok(Self { source, declared, notes, is_table, image, footprint, off_globe, features, streamed })
    }
}
