//! One shape out of many, for a command that can take only one.

use geoleash_io::{Dataset, Item};
use geoleash_survey::{Error, Note, Result, Shape, Value};

/// Which of many shapes to take, by the numbers that the other commands report.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Choice {
    /// Of many shapes, the one with this index, as the other commands report it
    #[arg(long, value_name = "N", help_heading = crate::args::SELECT)]
    feature: Option<usize>,
    /// The part of a feature that has several [default: the one with the most vertices]
    #[arg(long, value_name = "N", help_heading = crate::args::SELECT)]
    part: Option<usize>,
}

impl Choice {
    /// The chosen shape, with a note if it is one of several parts.
    pub(super) fn take(self, dataset: Dataset, input: &str) -> Result<(Item, Option<Note>)> {
        let (shapes, mut chosen, mut parts) = (dataset.count(), None::<Item>, 0);
        let size = |item: &Item| item.shape.as_ref().map_or(0, Shape::vertices);
        dataset.for_each(|item| {
            if self.feature.is_some_and(|n| n != item.feature) || self.part.is_some_and(|n| n != item.part) {
                return Ok(());
            }
            match &chosen {
                Some(first) if first.feature != item.feature => return Err(too_many(input, shapes, first, &item)),
                Some(first) if size(first) >= size(&item) => {}
                _ => chosen = Some(item),
            }
            parts += 1;
            Ok(())
        })?;
        let item = chosen.ok_or_else(|| {
            Error::wrong_call(format_args!("{input} has no such feature or part"))
                .with_hint("they count from 0, and `geoleash distance` lists them")
        })?;
        let text = format!("took part {} of {parts}, with the most vertices; --part takes another", item.part);
        Ok((item, (parts > 1).then(|| Note::choice(text))))
    }
}

/// Suggests an attribute that tells the first two shapes apart.
fn too_many(input: &str, shapes: usize, first: &Item, second: &Item) -> Error {
    let telling = first.properties.iter().filter(|entry| entry.1 != Value::Null && !second.properties.contains(entry));
    let filter = match telling.min_by_key(|(key, _)| !key.eq_ignore_ascii_case("name")) {
        Some((key, value)) => format!("{:?}", format!("{key}={value}")),
        None => "KEY=VALUE".to_owned(),
    };
    Error::wrong_call(format_args!("{input} has {shapes} shapes, and a picture shows one"))
        .with_hint(format_args!("choose it, as with --where {filter} or --feature {}", first.feature))
}
