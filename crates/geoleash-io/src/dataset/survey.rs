//! The first pass over a file.

use std::collections::HashMap;
use std::sync::Arc;

use geo_types::{Coord, LineString};
use geoleash_crs::is_on_globe;
use geoleash_message::words::{count, listed, quoted};
use geoleash_message::{Error, Result};
use geoleash_survey::Shape;
use geoleash_survey::join::join;
use geoleash_survey::planar::is_closed;

use super::{Body, Item, Selection, pairing};
use crate::limits::FIELDS;
use crate::read::{Declared, Feature, Meta, Source};
use crate::value::{Field, FieldKind, Value, lookup};

/// Features that weigh more than this, in vertices, are dropped once it is clear that each is a shape of its own.
const HELD: usize = 200_000;
/// The weight of a feature, or of one of its attributes, apart from its vertices.
const OVERHEAD: usize = 16;

pub(super) struct Survey {
    pub source: Source,
    pub declared: Declared,
    pub warnings: Vec<String>,
    /// The first point that cannot be a longitude and a latitude.
    pub off_globe: Option<Coord>,
    /// The selected features with their indices, unless `streamed` counts them instead.
    pub features: Vec<(usize, Feature)>,
    streamed: Option<Inventory>,
}

impl Survey {
    pub fn new(source: Source, selection: &Selection) -> Result<Self> {
        let can_stream = selection.pair_by.is_none() && !source.request.one_curve;
        let (mut features, mut streamed, mut off_globe) = (Vec::new(), None::<Inventory>, None);
        let (mut weight, mut shapes, mut has_open_lines, mut points) = (0, 0, false, 0);
        let meta = read_selected(&source, selection, &mut |index, feature| {
            weight += OVERHEAD * (1 + feature.properties.len());
            if let Ok(parts) = &feature.geometry {
                let is_off = |p: &Coord| (p.x + p.y).is_finite() && !is_on_globe(*p, 180.0);
                off_globe = off_globe.or_else(|| parts.coords().find(is_off));
                weight += parts
                    .shapes
                    .iter()
                    .map(Shape::vertices)
                    .chain(parts.lines.iter().map(|line| line.0.len()))
                    .sum::<usize>();
                points += parts.points.len();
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
        let Meta { declared, mut warnings } = meta;
        if points > 0 && !source.request.points {
            warnings.push(format!("ignored {}", count(points, "point")));
        }
        let warnings = warnings.into_iter().map(|warning| format!("{}: {warning}", source.name)).collect();
        Ok(Self { source, declared, warnings, off_globe, features, streamed })
    }

    /// The shapes of a file that is the only input.
    pub fn into_shapes(self, warnings: &mut Vec<String>) -> Result<(Body, Inventory)> {
        if let Some(inventory) = self.streamed {
            return Ok((Body::Streamed(Box::new(self.source)), inventory));
        }
        let name = &self.source.name;
        let (items, warning) = pairing::assemble(self.features, &self.declared).map_err(|error| error.context(name))?;
        warnings.extend(warning.map(|warning| format!("{name}: {warning}")));
        let inventory = Inventory::of(&items);
        Ok((Body::Held(items), inventory))
    }
}

/// Whether a feature's lines are surely a shape without those of any other feature.
pub(super) fn stands_alone(lines: &[LineString]) -> bool {
    match lines {
        [] => false,
        [a, b] if !is_closed(&a.0) => join(vec![ends(a), ends(b)])
            .is_ok_and(|joined| joined.len() == 2 || joined.iter().any(LineString::is_closed)),
        _ => lines.iter().all(|line| is_closed(&line.0)),
    }
}

fn ends(line: &LineString) -> LineString {
    [line.0.first(), line.0.last()].into_iter().flatten().copied().collect()
}

/// Reads the features that pass the filters, each with its index in the file.
pub(super) fn read_selected(
    source: &Source,
    selection: &Selection,
    each: &mut dyn FnMut(usize, Feature) -> Result<()>,
) -> Result<Meta> {
    let (mut index, mut selected) = (0, 0);
    // For the message if nothing passes: some attribute names, and some values of the first filter's attribute.
    let (mut names, mut values) = (Vec::<Arc<str>>::new(), Vec::<String>::new());
    let meta = source.read(&mut |feature| {
        index += 1;
        let passes = |(key, _): &(String, String)| {
            let value = attribute(&feature, index - 1, key).unwrap_or(Value::Null);
            selection.filters.iter().any(|(other, wanted)| other == key && crate::value::matches(&value, wanted))
        };
        let Some((key, _)) = selection.filters.iter().find(|filter| !passes(filter)) else {
            selected += 1;
            return each(index - 1, feature);
        };
        if names.is_empty() {
            names.extend(feature.properties.iter().map(|(name, _)| name.clone()));
        }
        let value = (values.len() <= 20 && *key == selection.filters[0].0)
            .then(|| attribute(&feature, index - 1, key))
            .flatten();
        values.extend(value.map(|value| value.to_string()).filter(|value| !values.contains(value)));
        Ok(())
    })?;
    if selected == 0 && index > 0 {
        let wanted: Vec<String> =
            selection.filters.iter().map(|(key, value)| format!("{key}={}", quoted(value))).collect();
        let help = match (values.is_empty(), names.is_empty()) {
            (false, _) => format!("{} has values such as {}", selection.filters[0].0, listed(&values)),
            (true, false) => format!("the attributes are {}", listed(&names)),
            (true, true) => "there are no attributes".into(),
        };
        return Err(
            Error::input(format_args!("{}: no feature has {}", source.name, wanted.join(" and "))).with_hint(help)
        );
    }
    Ok(meta)
}

/// A feature's attribute. Unless they are attributes, `id` is its identifier and `feature` its index.
pub(super) fn attribute(feature: &Feature, index: usize, key: &str) -> Option<Value> {
    lookup(&feature.properties, key).cloned().or_else(|| match key {
        "id" => feature.id.as_deref().map(Value::from),
        "feature" => Some(index.into()),
        _ => None,
    })
}

/// A feature as it counts among many.
pub(super) struct Split {
    pub items: Vec<Item>,
    /// Whether the items are only errors that say that the feature is no shape by itself.
    pub is_filler: bool,
}

pub(super) fn split(index: usize, Feature { id, properties, geometry }: Feature) -> Split {
    let mut is_filler = false;
    let shapes = geometry.map_or_else(
        |error| vec![Err(error)],
        |parts| {
            let mut shapes: Vec<Result<Shape>> = parts.shapes.into_iter().map(Ok).collect();
            let has_lines = !parts.lines.is_empty();
            shapes.extend(pairing::shapes_of_lines(parts.lines));
            is_filler = shapes.iter().all(Result::is_err);
            if !has_lines && shapes.is_empty() && parts.points.is_empty() {
                shapes.push(Err(Error::input("the feature has no geometry")));
            }
            shapes
        },
    );
    let attributes = std::iter::repeat_n((id, properties), shapes.len());
    let item = |(part, (shape, (id, properties)))| Item { feature: index, part, id, properties, shape };
    Split { items: shapes.into_iter().zip(attributes).enumerate().map(item).collect(), is_filler }
}

/// What the writers must know of the items before the first one comes.
#[derive(Debug, Default)]
pub(super) struct Inventory {
    pub items: usize,
    pub has_ids: bool,
    fields: Vec<(Arc<str>, Option<FieldKind>)>,
    index: HashMap<Arc<str>, usize>,
}

impl Inventory {
    pub fn of(items: &[Item]) -> Self {
        let mut inventory = Self::default();
        items.iter().for_each(|item| inventory.add(item));
        inventory
    }

    fn add(&mut self, item: &Item) {
        self.items += 1;
        self.has_ids |= item.id.is_some();
        for (name, value) in &item.properties {
            if self.fields.len() <= FIELDS && !self.index.contains_key(name) {
                self.index.insert(name.clone(), self.fields.len());
                self.fields.push((name.clone(), None));
            }
            if let Some((&at, new)) = self.index.get(name).zip(crate::value::kind_of(value)) {
                self.fields[at].1 = Some(self.fields[at].1.map_or(new, |kind| crate::value::union(kind, new)));
            }
        }
    }

    pub fn fields(&self) -> Vec<Field> {
        self.fields.iter().map(|(name, kind)| Field::new(&**name, kind.unwrap_or(FieldKind::Text))).collect()
    }
}
