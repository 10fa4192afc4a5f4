//! JSON, written straight into bytes.

use std::io::Write;

use geo_types::Coord;
use serde::Serialize;

use crate::value::Value;

/// A JSON object, built one member at a time. Numbers have the fewest digits that read back the same.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct JsonObject {
    members: Vec<u8>,
}

impl JsonObject {
    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        if !self.members.is_empty() {
            self.members.push(b',');
        }
        push_json(&mut self.members, key);
        self.members.push(b':');
        &mut self.members
    }

    /// Adds a value. A number that is not finite becomes null.
    pub fn value(&mut self, key: &str, value: &Value) -> &mut Self {
        push_value(self.key(key), value);
        self
    }

    /// Adds `[x, y]`.
    pub fn point(&mut self, key: &str, point: Coord) -> &mut Self {
        push_json(self.key(key), &point.x_y());
        self
    }

    /// Adds `[[x, y], ...]`.
    pub fn points(&mut self, key: &str, points: impl IntoIterator<Item = Coord>) -> &mut Self {
        push_json(self.key(key), &points.into_iter().map(|p| p.x_y()).collect::<Vec<_>>());
        self
    }

    /// Adds an object.
    pub fn object(&mut self, key: &str, object: &Self) -> &mut Self {
        object.push_to(self.key(key));
        self
    }

    /// Appends the object to `out`, on one line.
    pub fn push_to(&self, out: &mut Vec<u8>) {
        out.push(b'{');
        out.extend_from_slice(&self.members);
        out.push(b'}');
    }
}

/// Appends anything as JSON. Writing to memory cannot fail.
pub(super) fn push_json(out: &mut Vec<u8>, value: &(impl Serialize + ?Sized)) {
    _ = serde_json::to_writer(out, value);
}

pub(super) fn push_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Null => out.extend(b"null"),
        Value::Real(number) => push_json(out, number),
        Value::Text(text) => push_json(out, text),
        _ => _ = write!(out, "{value}"),
    }
}
