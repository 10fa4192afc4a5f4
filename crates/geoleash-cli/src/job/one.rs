//! A job for a command that can take only one shape.

use std::panic::{AssertUnwindSafe, catch_unwind};

use geoleash_io::{Error, ErrorKind, Item, Result, Shape, Value, prepare};

use super::{Job, Task};
use crate::wrong_call;

/// Which of many shapes to take, by the numbers that the other commands report.
#[derive(Clone, Copy, Debug, clap::Args)]
pub(crate) struct Choice {
    /// Of many shapes, the one with this index, as the other commands report it
    #[arg(long, value_name = "N", help_heading = "Choosing from the input")]
    feature: Option<usize>,
    /// The part of a feature that has several [default: the one with the most vertices]
    #[arg(long, value_name = "N", help_heading = "Choosing from the input")]
    part: Option<usize>,
}

impl Job {
    /// Runs `work` on the chosen shape, with its name if it has one. No other shape is prepared.
    pub fn run_one<T: Send>(
        self,
        choice: Choice,
        work: impl FnOnce(&mut Task, Option<String>) -> Result<T> + Send,
    ) -> Result<T> {
        let (shapes, dataset, messages) = (self.dataset.count(), self.dataset, self.messages);
        dataset.warnings().iter().for_each(|warning| messages.warning(warning));
        let (mut chosen, mut parts) = (None::<Item>, 0);
        let size = |item: &Item| item.shape.as_ref().map_or(0, Shape::vertices);
        dataset.for_each(|item| {
            if choice.feature.is_some_and(|n| n != item.feature) || choice.part.is_some_and(|n| n != item.part) {
                return Ok(());
            }
            match &chosen {
                Some(first) if first.feature != item.feature => return Err(too_many(&self.name, shapes, first, &item)),
                Some(first) if size(first) >= size(&item) => {}
                _ => chosen = Some(item),
            }
            parts += 1;
            Ok(())
        })?;
        let item = chosen.ok_or_else(|| {
            wrong_call(format_args!("{} has no such feature or part", self.name))
                .with_hint("they count from 0, and `geoleash distance` lists them")
        })?;
        if parts > 1 {
            messages
                .note(format_args!("took part {} of {parts}, with the most vertices; --part takes another", item.part));
        }

        let name =
            item.properties.iter().find(|(key, value)| key.eq_ignore_ascii_case("name") && *value != Value::Null);
        let (name, options) = (name.map(|(_, name)| name.to_string()), &self.options);
        let attempt = || {
            let shape = prepare(&item.shape?, options)?;
            shape.warnings().iter().for_each(|warning| messages.warning(warning));
            if let Some([start, end]) = shape.found_ends() {
                messages.note(format_args!("the ends were found at {},{} and {},{}", start.x, start.y, end.x, end.y));
            }
            let mut task = Task { shape, warnings: Vec::new(), notes: Vec::new() };
            let result = work(&mut task, name);
            task.warnings.iter().for_each(|warning| messages.warning(warning));
            task.notes.iter().for_each(|note| messages.note(note));
            result
        };
        let bug = |_| Err(Error::new(ErrorKind::Input, "this shape ran into a bug in geoleash: please report it"));
        let result = self.pool.install(|| catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(bug));
        result.map_err(|error| error.context(&self.name))
    }
}

/// Suggests an attribute that tells the first two shapes apart.
fn too_many(input: &str, shapes: usize, first: &Item, second: &Item) -> Error {
    let telling = first.properties.iter().filter(|entry| entry.1 != Value::Null && !second.properties.contains(entry));
    let filter = match telling.min_by_key(|(key, _)| !key.eq_ignore_ascii_case("name")) {
        Some((key, value)) => format!("{:?}", format!("{key}={value}")),
        None => "KEY=VALUE".to_owned(),
    };
    wrong_call(format_args!("{input} has {shapes} shapes, and a picture shows one"))
        .with_hint(format_args!("choose it, as with --where {filter} or --feature {}", first.feature))
}
