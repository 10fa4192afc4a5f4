//! Attributes.

use std::fmt;
use std::sync::Arc;

/// A shape's attributes, in the file's order.
pub type Properties = Vec<(Arc<str>, Value)>;

/// The value of an attribute.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// True or false.
    Bool(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Real(f64),
    /// Text.
    Text(String),
    /// Valid JSON that fits no other variant: an array, an object, or a whole number beyond 64 bits.
    Json(String),
}

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldKind {
    /// True or false.
    Bool,
    /// 64-bit whole numbers.
    Integer,
    /// 64-bit floating-point numbers.
    Real,
    /// Text, and values of mixed types.
    Text,
}

/// A column of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name.
    pub name: String,
    /// Its type.
    pub kind: FieldKind,
}

impl Field {
    /// A column with this name and type.
    pub fn new(name: impl Into<String>, kind: FieldKind) -> Self {
        Self { name: name.into(), kind }
    }
}

impl FieldKind {
    /// The type that holds the values of both.
    pub(crate) fn union(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer, Self::Real) | (Self::Real, Self::Integer) => Self::Real,
            _ => Self::Text,
        }
    }
}

impl Value {
    pub(crate) fn kind(&self) -> Option<FieldKind> {
        match self {
            Self::Null => None,
            Self::Bool(_) => Some(FieldKind::Bool),
            Self::Integer(_) => Some(FieldKind::Integer),
            Self::Real(_) => Some(FieldKind::Real),
            Self::Text(_) | Self::Json(_) => Some(FieldKind::Text),
        }
    }

    /// The number in a cell that its format declares numeric. A cell that holds none stays text.
    pub(crate) fn from_numeric_text(text: &str) -> Self {
        let text = text.trim();
        if text.is_empty() {
            return Self::Null;
        }
        let real = || text.parse().map_or_else(|_| text.into(), Self::Real);
        text.parse().map_or_else(|_| real(), Self::Integer)
    }

    /// Whether this is what a user means by `text`: `2018` finds the number 2018.0 as well as the text.
    pub(crate) fn matches(&self, text: &str) -> bool {
        match self {
            Self::Null => text.is_empty() || text == "null",
            Self::Bool(value) => text.eq_ignore_ascii_case(&value.to_string()) || text.parse() == Ok(u8::from(*value)),
            Self::Integer(value) => text.parse::<i64>().map_or(text.parse() == Ok(*value as f64), |n| n == *value),
            Self::Real(value) => text.parse() == Ok(*value),
            Self::Text(value) | Self::Json(value) => value.trim() == text.trim(),
        }
    }
}

/// The value as a cell shows it; nothing for [`Value::Null`].
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => f.write_str(zmij::Buffer::new().format(*value)),
            Self::Text(text) | Self::Json(text) => f.write_str(text),
        }
    }
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Bool(value)
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or(Self::Real(value as f64), Self::Integer)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// The attribute with this name, or else with this name in another letter case.
pub(crate) fn lookup<'a>(properties: &'a Properties, key: &str) -> Option<&'a Value> {
    let exact = properties.iter().find(|(name, _)| **name == *key);
    exact.or_else(|| properties.iter().find(|(name, _)| name.eq_ignore_ascii_case(key))).map(|(_, value)| value)
}
