//! The points that paths join, and what they are called.

use std::collections::HashSet;

use geoleash_message::words::{Place, listed, quoted};
use geoleash_message::{Error, Result, ensure};
use geoleash_types::attributes::label;
use geoleash_types::{Field, FieldKind, Sites};

/// The attributes that name points if the user chooses none, before any other with text.
const USUAL_NAMES: [&str; 2] = ["name", "id"];

/// The points of one file or argument.
#[derive(Clone, Debug)]
pub struct Points {
    /// What messages call them.
    pub(super) input: String,
    pub(super) sites: Sites,
    names: Option<Vec<String>>,
}

impl Points {
    /// Points in the water's coordinate system. One with a NaN keeps its index, and has no paths.
    ///
    /// They are named by the attribute `key`. Without one, an attribute is found that tells them all apart, or else they
    /// go by their indices.
    pub fn new(input: impl Into<String>, sites: Sites, key: Option<&str>) -> Result<Self> {
        let input = input.into();
        ensure!(!sites.points.is_empty(), "{input}: there is no point");
        let names = match key {
            Some(key) => Some(names_by(&sites, key).map_err(|error| error.context(&input))?),
            None => {
                let texts = sites.fields.iter().filter(|field| field.kind == FieldKind::Text);
                let mut keys = USUAL_NAMES.into_iter().chain(texts.map(|field| &*field.name));
                keys.find_map(|key| names_by(&sites, key).ok())
            }
        };
        Ok(Self { input, sites, names })
    }

    pub(super) fn len(&self) -> usize {
        self.sites.points.len()
    }

    pub(super) fn is_missing(&self, index: usize) -> bool {
        self.sites.points[index].x.is_nan() || self.sites.points[index].y.is_nan()
    }

    pub(super) fn name(&self, index: usize) -> String {
        self.names.as_ref().map_or_else(|| index.to_string(), |names| names[index].clone())
    }

    /// A point as a message tells of it.
    pub(super) fn describe(&self, index: usize) -> String {
        let (name, p) = (self.names.as_ref().map(|names| quoted(&names[index])), self.sites.points[index]);
        let name = name.map_or(String::new(), |name| format!(" ({name})"));
        let place = if self.is_missing(index) { String::new() } else { format!(" at {}", Place(p)) };
        format!("{}: point {index}{name}{place}", self.input)
    }

    /// The attributes, as the columns of one end of a path.
    pub(super) fn fields(&self, end: &str) -> impl Iterator<Item = Field> {
        self.sites.fields.iter().map(move |field| Field::new(format!("{end}_{}", field.name), field.kind))
    }
}

/// The values of an attribute, if they can head the columns of a table.
fn names_by(sites: &Sites, key: &str) -> Result<Vec<String>> {
    let keys = || sites.fields.iter().map(|field| &field.name);
    let column = keys().position(|own| own == key).or_else(|| keys().position(|own| own.eq_ignore_ascii_case(key)));
    let Some(column) = column else {
        let error = Error::input(format_args!("no point has the attribute {}", quoted(key)));
        return Err(match sites.fields.is_empty() {
            true => error,
            false => error.with_hint(format_args!("the attributes are {}", listed(keys()))),
        });
    };
    let (names, mut taken) = (Vec::from_iter(sites.values.iter().map(|row| label(&row[column]))), HashSet::new());
    for (index, name) in names.iter().enumerate() {
        ensure!(!name.is_empty(), "point {index} has no value for {}", quoted(key));
        ensure!(taken.insert(name.to_lowercase()), "point {index} is the second with the name {}", quoted(name));
    }
    Ok(names)
}
