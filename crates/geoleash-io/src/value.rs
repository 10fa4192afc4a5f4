//! Attributes.

pub use geoleash_types::attributes::Properties;
pub(crate) use geoleash_types::attributes::{kind_of, label, lookup, shared, union};
pub use geoleash_types::{Field, FieldKind, Value};

/// The number in a cell that its format declares numeric. A cell that holds none stays text.
pub(crate) fn from_numeric_text(text: &str) -> Value {
    let text = text.trim();
    if text.is_empty() {
        return Value::Null;
    }
    let real = || text.parse().map_or_else(|_| text.into(), Value::Real);
    text.parse().map_or_else(|_| real(), Value::Integer)
}

/// A number of single precision, as the decimal that it shows: 0.1 and not 0.10000000149.
pub(crate) fn from_single(number: f32) -> Value {
    Value::Real(number.to_string().parse().unwrap_or(number.into()))
}

/// A cell of no stated type: a number if it reads back the same, so that "007" and "1e3" stay text.
pub(crate) fn from_cell(cell: &str) -> Value {
    let number = from_numeric_text(cell);
    let is_same = number.to_string() == cell && cell.parse().is_ok_and(f64::is_finite);
    if is_same || cell.is_empty() { number } else { cell.into() }
}

/// Whether this is what a user means by `text`: `2018` finds the number 2018.0 as well as the text.
pub(crate) fn matches(value: &Value, text: &str) -> bool {
    match value {
        Value::Null => text.is_empty() || text == "null",
        Value::Bool(value) => text.eq_ignore_ascii_case(&value.to_string()) || text.parse() == Ok(u8::from(*value)),
        Value::Integer(value) => text.parse::<i64>().map_or(text.parse() == Ok(*value as f64), |n| n == *value),
        Value::Real(value) => text.parse() == Ok(*value),
        _ => value.to_string().trim() == text.trim(),
    }
}
