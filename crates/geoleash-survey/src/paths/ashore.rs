//! What is said of the points that are not in the water.

use geoleash_message::words::count;
use geoleash_message::{Error, Note, Result, Setting, hint};

use super::Points;
use super::basin::Basin;

/// So many points of a kind get a warning each, and the rest share one.
const TOLD: usize = 10;

/// What became of a point. Its distance from a water is in the reported unit.
pub(super) enum Fate<'a> {
    Afloat,
    Moved(f64, &'a Basin),
    /// It is beyond the tolerance.
    Stranded(f64, &'a Basin),
    /// No water is near enough to be looked at.
    Far,
}

/// The warnings on the points of all sets, whose fates come in turn. A set without any point in the water is an error.
pub(super) fn notes<'a>(sets: &[&Points], mut fates: impl Iterator<Item = Fate<'a>>) -> Result<Vec<Note>> {
    let show = |gap: f64, basin: &Basin| basin.frame().show_length(basin.frame().plane_length(gap));
    let (mut moved, mut lost) = (Vec::new(), Vec::new());
    for &set in sets {
        let before = lost.len();
        for (index, fate) in (0..set.len()).zip(&mut fates) {
            match fate {
                Fate::Afloat => {}
                Fate::Moved(gap, basin) => moved.push((gap, basin, set, index)),
                Fate::Stranded(gap, basin) => {
                    lost.push((set, index, format!("is {} from {}", show(gap, basin), basin.name)))
                }
                Fate::Far if set.is_missing(index) => lost.push((set, index, "has no coordinates".into())),
                Fate::Far => lost.push((set, index, "is far from all water".into())),
            }
        }
        if lost.len() - before == set.len() {
            let others = if set.len() > 1 { ", and no other is in the water either" } else { "" };
            let error = Error::input(format_args!("{} {}{others}", set.describe(0), lost[before].2));
            let hint = hint!["check the coordinate system and the order of x and y, or give a ", Setting::Tolerance];
            return Err(error.with_place((!set.is_missing(0)).then_some(set.sites.points[0])).advise(hint));
        }
    }
    moved.sort_by(|p, q| q.0.total_cmp(&p.0));
    let mut notes = Vec::from_iter(moved.iter().take(TOLD).map(|&(gap, basin, set, index)| {
        let (point, gap) = (set.describe(index), show(gap, basin));
        Note::warning(format_args!("{point} is {gap} ashore, and was taken to the nearest water"))
    }));
    notes.extend(moved.get(TOLD).map(|&(gap, basin, ..)| {
        let more = count(moved.len() - TOLD, "more point");
        Note::warning(format_args!("likewise {more}, by up to {}", show(gap, basin)))
    }));
    notes.extend(lost.iter().take(TOLD).map(|(set, index, fault)| {
        let note = Note::warning(format_args!("{} {fault}, and has no paths", set.describe(*index)));
        let hint = hint!["a greater ", Setting::Tolerance, " takes it to the water"];
        if set.is_missing(*index) { note } else { note.advise(hint) }
    }));
    if lost.len() > TOLD {
        notes.push(Note::warning(format_args!("likewise {}", count(lost.len() - TOLD, "more point"))));
    }
    Ok(notes)
}
