//! What a user should know about a change.

use std::collections::BTreeMap;

use geoleash::Spacing;
use geoleash::change::{Flag, Path};
use geoleash_message::words::{count, rounded};
use geoleash_message::{Note, Setting, hint};

use super::measured::Change;
use super::options::Stations;
use super::tables::Rows;
use crate::frame::Unit;

/// The surveys that the warning on unmeasured line names. The rest are in its total.
const NAMED: usize = 3;

/// What was flagged among the paths that went by.
#[derive(Default)]
pub(super) struct Tally {
    paths: usize,
    visits: usize,
    /// For each flag, the paths that have it, and the visits that were left out for it.
    flags: BTreeMap<Flag, [usize; 2]>,
}

impl Tally {
    pub fn add(&mut self, path: &Path) {
        (self.paths, self.visits) = (self.paths + 1, self.visits + path.visits.len());
        path.flag.into_iter().for_each(|flag| self.flags.entry(flag).or_default()[0] += 1);
        let left_out = path.visits.iter().filter(|visit| !visit.counts).filter_map(|visit| visit.flag);
        left_out.for_each(|flag| self.flags.entry(flag).or_default()[1] += 1);
    }

    fn of(&self, flag: Flag) -> [usize; 2] {
        self.flags.get(&flag).copied().unwrap_or_default()
    }
}

impl Change<'_> {
    /// What is known before any path is read.
    pub(super) fn remarks(&self) -> Vec<Note> {
        let (options, planar) = (&self.study.options, &self.planar);
        let is_spaced = matches!(options.stations, Stations::Spaced(_));
        let mut notes = Vec::from_iter(self.left_out().filter(|_| is_spaced));
        if let Some(survey) = planar.land_was_sea() {
            let text = format!("the point on land was in the water in {}", self.names[survey]);
            notes.push(Note::warning(text + ", so the latest survey tells the land from the water"));
        }
        if planar.repeats() > 0 {
            let lines = count(planar.repeats(), "line");
            notes.push(Note::warning(format_args!(
                "found {lines} alongside a longer one of the same date; each counts as a survey of its own"
            )));
        }
        if planar.is_series() && options.reference.is_none() {
            let text = format!("the baseline is made from the survey of {}", self.names[planar.reference()]);
            notes.push(Note::choice(text).advise(hint![Setting::Reference, " takes another"]));
        }
        if let (Stations::Spaced(Spacing::Auto), Some(spacing)) = (&options.stations, planar.spacing()) {
            let text = format!("there is a station every {}", self.frame().show_length(spacing));
            notes.push(Note::choice(text).advise(hint![Setting::Spacing, " sets another"]));
        }
        if self.site.land.is_none() {
            let text = format!("positive is {}", self.signs()[0].to_lowercase());
            notes.push(Note::choice(text).advise(hint!["with ", Setting::Land, " it is away from the land"]));
        }
        notes.extend((self.names.len() == 2).then(|| self.balance()));
        notes
    }

    fn left_out(&self) -> Option<Note> {
        let mut left: Vec<_> = self.planar.unmeasured().iter().copied().zip(&self.names).collect();
        left.retain(|&(length, _)| length > 0.0);
        left.sort_by(|a, b| b.0.total_cmp(&a.0));
        let total = self.frame().show_length(left.iter().map(|entry| entry.0).sum());
        let named =
            left.iter().take(NAMED).map(|(length, name)| format!("{} of {name}", self.frame().show_length(*length)));
        let named = named.chain((left.len() > NAMED).then(|| "and less of others".into())).collect::<Vec<_>>();
        let text =
            format!("a length of {total} is unmeasured, since no other survey runs alongside it: {}", named.join(", "));
        (!left.is_empty()).then(|| Note::warning(text))
    }

    pub(super) fn flagged(&self, tally: &Tally) -> Vec<Note> {
        let mut notes = Vec::new();
        if tally.paths == 0 && self.study.rows != Rows::Areas && self.planar.spacing().is_some() {
            let advice = hint!["give a smaller ", Setting::Spacing, ", or a ", Setting::Count];
            notes.push(Note::warning("no station falls on the stretch that is measured").advise(advice));
        }
        let meanings = [
            (Flag::Cutoff, "cut-off", "where a shift is a jump and no migration"),
            (Flag::Tangle, "tangle", "where lines cross themselves, or each other out of order"),
        ];
        for (flag, noun, meaning) in meanings {
            let lenses = self.planar.lenses().iter().filter(|lens| lens.flag == Some(flag)).count();
            let [paths, visits] = tally.of(flag);
            let found = if lenses > 0 { count(lenses, noun) } else { format!("{noun}s") };
            let mut text = format!("found {found}, {meaning}");
            text.extend((visits > 0).then(|| format!(", and left {} out of the rates", count(visits, "position"))));
            text.extend((paths > 0).then(|| format!(", and flagged {} as {}", count(paths, "path"), flag.name())));
            notes.extend((lenses + paths + visits > 0).then(|| Note::warning(text)));
        }
        if let [_, outliers @ (1..)] = tally.of(Flag::Outlier) {
            let text = format!("left {} among {} positions out of the rates", count(outliers, "outlier"), tally.visits);
            notes.push(Note::warning(text).advise(hint![Setting::KeepOutliers, " fits them too"]));
        }
        if let [short @ (1..), _] = tally.of(Flag::Short) {
            let text = format!(
                "flagged {short} of {} as short, for spanning under half of the period",
                count(tally.paths, "path")
            );
            notes.push(Note::warning(text));
        }
        notes
    }

    /// The areas gained and lost.
    fn balance(&self) -> Note {
        let [ahead, behind] = [1.0, -1.0].map(|sign: f64| {
            let sum: f64 = self.planar.lenses().iter().map(|lens| (sign * lens.area).max(0.0)).sum();
            rounded(self.frame().area(sum.abs()), 4) + if self.frame().unit() == Unit::Metre { " m²" } else { "" }
        });
        Note::choice(format_args!("the positive areas add up to {ahead}, and the negative ones to {behind}"))
    }
}
