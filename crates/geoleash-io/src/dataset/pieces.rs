//! Which polygons belong together.

use std::collections::HashMap;

use geo_types::Polygon;
use geoleash_crs::Crs;
use geoleash_dissolve::dissolve;
use geoleash_mask::LABEL;
use geoleash_message::words::{count, listed, quoted};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_types::Shape;

use super::item::{Inventory, Item};
use super::selection::Selection;
use crate::value::{label, lookup, shared};

/// The items with their polygons joined, as far as they agree in the selection's key, their label and `other_keys`.
///
/// A joined shape takes the place of its first piece, and has the attributes on which all its pieces agree.
pub(super) fn join(
    items: Vec<Item>,
    selection: &Selection,
    other_keys: &[&str],
    crs: Option<&Crs>,
    notes: &mut Vec<Note>,
) -> Result<Vec<Item>> {
    let key = selection.dissolve_by.as_deref();
    if let Some(key) = key.filter(|key| items.iter().all(|item| value_of(item, key).is_none())) {
        let fields = Inventory::of(&items).fields();
        let error = Error::input(format_args!("no feature has the attribute {}", quoted(key)));
        return Err(match fields.is_empty() {
            true => error.advise(hint!["give ", Setting::Dissolve, " without a key"]),
            false => error.with_hint(format_args!("the attributes are {}", listed(fields.iter().map(|it| &it.name)))),
        });
    }
    let (mut groups, mut index, mut joined) = (Vec::<(Vec<_>, Vec<Item>)>::new(), HashMap::new(), Vec::new());
    for mut item in items {
        let Ok(Shape::Polygon(polygon)) = &mut item.shape else {
            joined.push(item);
            continue;
        };
        let polygon = std::mem::replace(polygon, Polygon::empty());
        let keys = key.iter().chain(other_keys).chain(selection.labels.then_some(&LABEL));
        let values = Vec::from_iter(keys.map(|key| value_of(&item, key).filter(|value| !value.is_empty())));
        let at = *index.entry(values).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Default::default);
        groups[at].0.push(polygon);
        groups[at].1.push(item);
    }
    if groups.is_empty() {
        let hint = hint![Setting::Dissolve, " and ", Setting::Gap, " are only for polygons and masks"];
        return Err(Error::wrong_call("there is no polygon to join").advise(hint));
    }
    let (mut pieces, mut shapes) = (0, 0);
    for (polygons, items) in groups {
        for body in dissolve(&polygons, selection.gap.unwrap_or(0.0), crs.filter(|_| !selection.planar))? {
            let (first, own) = (&items[body.pieces[0]], || body.pieces.iter().map(|&i| &items[i]));
            let id = first.id.clone().filter(|_| own().all(|item| item.id == first.id));
            let properties = shared(own().map(|item| &item.properties));
            if body.pieces.len() > 1 {
                (pieces, shapes) = (pieces + body.pieces.len(), shapes + 1);
            }
            joined.push(Item { id, properties, shape: Ok(Shape::Polygon(body.polygon)), ..*first });
        }
    }
    notes.push(Note::choice(match shapes {
        0 => "no polygons were joined".into(),
        _ => format!("joined {pieces} polygons into {}", count(shapes, "shape")),
    }));
    joined.sort_by_key(|item| (item.feature, item.part));
    Ok(joined)
}

/// Unless they are attributes, `id` is the identifier and `feature` the index.
fn value_of(item: &Item, key: &str) -> Option<String> {
    lookup(&item.properties, key).map(label).or_else(|| match key {
        "id" => item.id.clone(),
        "feature" => Some(item.feature.to_string()),
        _ => None,
    })
}
