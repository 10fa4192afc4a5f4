//! Whether the sections of one shape meet those of another. Each shape is laid out alone.

use std::sync::{Mutex, PoisonError};

use geo_types::{Line, LineString};
use geoleash_message::words::Place;
use geoleash_message::{Note, Setting, hint};
use geoleash_plane::{index, line_of, meeting, precedes};

/// The edges of the sections of each model so far, in the input's coordinates.
#[derive(Debug, Default)]
pub(in crate::questions) struct Neighbours(Mutex<Vec<Vec<Line>>>);

impl Neighbours {
    pub(super) fn add(&self, cuts: impl Iterator<Item = LineString>) {
        let edges = cuts.flat_map(|cut| Vec::from_iter(cut.lines())).collect();
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(edges);
    }

    /// The warning if any meet. It names the place that is furthest west, so that the order of the shapes is no matter.
    pub fn warning(&self) -> Option<Note> {
        let models = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let models = Some(&*models).filter(|models| models.len() > 1)?;
        let owners = Vec::from_iter(models.iter().enumerate().flat_map(|(k, edges)| edges.iter().map(move |_| k)));
        let edges = index(models.iter().flatten().copied());
        let pairs =
            edges.intersection_candidates_with_other_tree(&edges).filter(|(s, t)| owners[s.data] != owners[t.data]);
        let places = pairs.filter_map(|(s, t)| {
            let [s, t] = [s, t].map(line_of).map(|edge| [edge.start, edge.end]);
            Some(meeting(s, t)?.0)
        });
        let place = Place(places.reduce(|p, q| if precedes(q, p) { q } else { p })?);
        let note = Note::warning(format_args!("the sections of two shapes meet, at {place}"));
        Some(note.advise(hint!["if they are one river, join them with ", Setting::Dissolve, " and ", Setting::Gap]))
    }
}
