//! The named values that come with a user's features.

use std::collections::HashSet;
use std::sync::Arc;

use crate::value::{Field, FieldKind, Value};

/// What a field gets before its name if that is taken.
pub const PREFIX: &str = "source_";

/// A shape's attributes, in the file's order.
pub type Properties = Vec<(Arc<str>, Value)>;

/// The attribute with this name, or else with this name in another letter case.
pub fn lookup<'a>(properties: &'a Properties, key: &str) -> Option<&'a Value> {
    let exact = properties.iter().find(|(name, _)| **name == *key);
    exact.or_else(|| properties.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))).map(|(_, value)| value)
}

/// The text by which features are grouped: 2018 in one file is 2018.0 in another.
pub fn label(value: &Value) -> String {
    if let Value::Real(number) = value { number.to_string() } else { value.to_string() }
}

/// The attributes on which all agree.
pub fn shared<'a>(mut all: impl Iterator<Item = &'a Properties>) -> Properties {
    let mut shared = all.next().cloned().unwrap_or_default();
    all.for_each(|other| shared.retain(|(name, value)| lookup(other, name) == Some(value)));
    shared
}

/// The type of a value, unless it is null.
pub fn kind_of(value: &Value) -> Option<FieldKind> {
    match value {
        Value::Null => None,
        Value::Bool(_) => Some(FieldKind::Bool),
        Value::Integer(_) => Some(FieldKind::Integer),
        Value::Real(_) => Some(FieldKind::Real),
        _ => Some(FieldKind::Text),
    }
}

/// The type that holds the values of both.
pub fn union(kind: FieldKind, other: FieldKind) -> FieldKind {
    match (kind, other) {
        _ if kind == other => kind,
        (FieldKind::Integer, FieldKind::Real) | (FieldKind::Real, FieldKind::Integer) => FieldKind::Real,
        _ => FieldKind::Text,
    }
}

/// Gives the [`PREFIX`] to each name that an earlier one has in any letter case, or that is `reserved`.
pub fn make_names_unique(fields: &mut [Field], reserved: &[&str]) {
    let mut taken: HashSet<String> = reserved.iter().chain(&[""]).map(|&name| name.into()).collect();
    let clashes: Vec<_> = fields.iter_mut().filter(|field| !taken.insert(field.name.to_lowercase())).collect();
    for field in clashes {
        while !taken.insert(field.name.to_lowercase()) {
            field.name.insert_str(0, PREFIX);
        }
    }
}
