//! Which features are wanted.

use std::sync::Arc;

use geoleash_crs::Crs;
use geoleash_message::words::{listed, quoted};
use geoleash_message::{Error, Result};

use crate::limits::SAMPLES;
use crate::read::{Feature, Meta, Request, Source};
use crate::value::{Value, lookup};

/// What to take from the input, and what its coordinates are.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The layer of a GeoPackage, a zip archive or a KML file. With two, the first holds `a` and the second `b`.
    pub layers: Vec<String>,
    /// Attributes, each with the value that a feature must have. Values given for the same attribute are alternatives.
    pub filters: Vec<(String, String)>,
    /// The attribute whose value pairs the lines.
    pub pair_by: Option<String>,
    /// What a table's columns are, as in `lat,lon` or `x=E,y=N`.
    pub columns: Option<String>,
    /// The system of the inputs that declare none. If all declare one, it replaces theirs.
    pub crs: Option<Crs>,
    /// Take the coordinates as they stand.
    pub planar: bool,
    /// Water is every pixel of an image above this. Without this or one of the next two, the image must be a mask.
    pub threshold: Option<f64>,
    /// The values of an image that are water.
    pub water: Vec<f64>,
    /// Each value of an image other than zero is a feature, with the attribute `label`.
    pub labels: bool,
    /// The band of an image, from 1.
    pub band: Option<usize>,
    /// The least area of a body of water in an image: in square metres, or in the square of the input's own unit.
    pub min_area: Option<f64>,
    /// Polygons that adjoin or overlap are one shape. Each of the next two implies it.
    pub dissolve: bool,
    /// The attribute whose value such polygons must share.
    pub dissolve_by: Option<String>,
    /// The length up to which gaps between them are closed: in metres, or in the input's own unit.
    pub gap: Option<f64>,
}

impl Selection {
    pub(super) fn dissolves(&self) -> bool {
        self.dissolve || self.dissolve_by.is_some() || self.gap.is_some()
    }

    pub(super) fn request(&self) -> Request {
        Request {
            columns: self.columns.clone(),
            keys: self
                .filters
                .iter()
                .map(|(key, _)| key)
                .chain(&self.pair_by)
                .chain(&self.dissolve_by)
                .cloned()
                .collect(),
            crs: self.crs.clone(),
            planar: self.planar,
            threshold: self.threshold,
            water: self.water.clone(),
            labels: self.labels,
            band: self.band,
            min_area: self.min_area,
            ..Request::default()
        }
    }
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
        let value = (values.len() < SAMPLES && *key == selection.filters[0].0)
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
