//! The names of rivers and reaches, as HEC-RAS can take them.

use std::collections::{HashMap, HashSet};

use deunicode::deunicode;
use geoleash_message::Note;
use geoleash_message::words::{count, quoted};

/// The characters that it has for a name.
const CHARACTERS: usize = 16;

#[derive(Default)]
pub(super) struct Names {
    /// Each river's name as it was given, with the one that is written and those of its reaches.
    rivers: HashMap<String, (String, Taken)>,
    taken: Taken,
    /// The names that were changed, and what they became.
    changes: Vec<[String; 2]>,
}

impl Names {
    /// A river keeps one name for all its reaches, and no two rivers, nor two reaches of one, get the same.
    pub fn add(&mut self, river: &str, reach: &str) -> [String; 2] {
        let Self { rivers, taken, changes } = self;
        let mut settle = |given: &str, usual, taken: &mut Taken| {
            let name = taken.free(&plain(given).unwrap_or(usual));
            changes.extend((name != given).then(|| [given.into(), name.clone()]));
            name
        };
        let (river, reaches) =
            rivers.entry(river.into()).or_insert_with(|| (settle(river, "River".into(), taken), Taken::default()));
        [river.clone(), settle(reach, "Reach".into(), reaches)]
    }

    pub fn note(&self) -> Option<Note> {
        let [given, written] = self.changes.first()?.each_ref().map(|name| quoted(name));
        Some(Note::warning(format_args!(
            "changed {}, such as {given} to {written}, since HEC-RAS needs distinct ones of up to {CHARACTERS} plain characters",
            count(self.changes.len(), "name")
        )))
    }
}

/// Names that must differ in more than their letter case.
#[derive(Default)]
struct Taken {
    names: HashSet<String>,
    /// The last number that told one from another.
    number: usize,
}

impl Taken {
    fn free(&mut self, wanted: &str) -> String {
        let fitted = |ending: &str| [wanted[..wanted.len().min(CHARACTERS - ending.len())].trim_end(), ending].concat();
        let mut name = fitted("");
        while !self.names.insert(name.to_ascii_lowercase()) {
            self.number = self.number.max(1) + 1;
            name = fitted(&format!(" {}", self.number));
        }
        name
    }
}

/// In ASCII, without the marks that part keywords, values and comments here or in HEC-RAS's own files.
fn plain(name: &str) -> Option<String> {
    let ascii = deunicode(name);
    let words =
        ascii.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.()".contains(c)).filter(|word| !word.is_empty());
    Some(Vec::from_iter(words).join(" ")).filter(|name| !name.is_empty())
}
