//! What a user should know about a change.

use geoleash::Spacing;
use geoleash::change::Flag;
use geoleash_message::words::{count, rounded};
use geoleash_message::{Note, Setting, hint};

use super::measured::{Change, Options};
use crate::frame::Unit;

/// The surveys that the warning on unmeasured line names. The rest are in its total.
const NAMED: usize = 3;

impl Change {
    pub(super) fn remarks(&self, options: &Options) -> Vec<Note> {
        let mut notes: Vec<Note> = self.left_out().into_iter().chain(self.flagged()).collect();
        if self.planar.paths().is_empty() {
            let advice = hint!["give a smaller ", Setting::Spacing, ", or a ", Setting::Count];
            notes.push(Note::warning("no station falls on the stretch that is measured").advise(advice));
        }
        if self.names.len() > 2 && options.reference.is_none() {
            let text = format!("the stations are on the line of {}", self.names[self.planar.reference()]);
            notes.push(Note::choice(text).advise(hint![Setting::Reference, " takes another"]));
        }
        if let (Spacing::Auto, Some(spacing)) = (options.spacing, self.planar.spacing()) {
            let text = format!("there is a station every {}", self.frame.show_length(spacing));
            notes.push(Note::choice(text).advise(hint![Setting::Spacing, " sets another"]));
        }
        if options.land.is_none() {
            let text = format!("positive is {}", self.signs[0].to_lowercase());
            notes.push(Note::choice(text).advise(hint!["with ", Setting::Land, " it is away from the land"]));
        }
        notes.extend((self.names.len() == 2).then(|| self.balance()));
        notes
    }

    fn left_out(&self) -> Option<Note> {
        let mut left: Vec<_> = self.planar.unmeasured().iter().copied().zip(&self.names).collect();
        left.retain(|&(length, _)| length > 0.0);
        left.sort_by(|a, b| b.0.total_cmp(&a.0));
        let total = self.frame.show_length(left.iter().map(|entry| entry.0).sum());
        let named =
            left.iter().take(NAMED).map(|(length, name)| format!("{} of {name}", self.frame.show_length(*length)));
        let named = named.chain((left.len() > NAMED).then(|| "and less of others".into())).collect::<Vec<_>>();
        let text =
            format!("a length of {total} is unmeasured, since no other survey runs alongside it: {}", named.join(", "));
        (!left.is_empty()).then(|| Note::warning(text))
    }

    fn flagged(&self) -> impl Iterator<Item = Note> {
        let meanings = [
            (Flag::Cutoff, "cut-off", "where a shift is a jump and no migration"),
            (Flag::Tangle, "tangle", "where lines cross themselves, or each other out of order"),
        ];
        meanings.into_iter().filter_map(|(flag, noun, meaning)| {
            let lenses = self.planar.lenses().iter().filter(|lens| lens.flag == Some(flag)).count();
            let paths = self.planar.paths().iter().filter(|path| path.flag == Some(flag)).count();
            let found = if lenses > 0 { count(lenses, noun) } else { format!("a {noun}") };
            let text = format!("found {found}, {meaning}, and flagged {} as {}", count(paths, "path"), flag.name());
            (lenses + paths > 0).then(|| Note::warning(text))
        })
    }

    /// The areas gained and lost.
    fn balance(&self) -> Note {
        let [ahead, behind] = [1.0, -1.0].map(|sign: f64| {
            let sum: f64 = self.planar.lenses().iter().map(|lens| (sign * lens.area).max(0.0)).sum();
            rounded(self.frame.area(sum.abs()), 4) + if self.frame.unit() == Unit::Metre { " m²" } else { "" }
        });
        Note::choice(format_args!("the positive areas add up to {ahead}, and the negative ones to {behind}"))
    }
}
