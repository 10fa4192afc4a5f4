//! JSON, written straight into bytes.

use std::io::Write;

use geo_types::Coord;

use crate::value::Value;

/// A JSON object, built one member at a time. Numbers have the fewest digits that read back the same.
#[derive(Clone, Debug, Default)]
pub struct JsonObject {
    members: Vec<u8>,
}

impl JsonObject {
    fn key(&mut self, key: &str) -> &mut Vec<u8> {
        if !self.members.is_empty() {
            self.members.push(b',');
        }
        push_json_string(&mut self.members, key);
        self.members.push(b':');
        &mut self.members
    }

    /// Adds a value. A number that is not finite becomes null.
    pub fn value(&mut self, key: &str, value: &Value) -> &mut Self {
        push_json_value(self.key(key), value);
        self
    }

    /// Adds `[x, y]`.
    pub fn point(&mut self, key: &str, point: Coord) -> &mut Self {
        push_pair(self.key(key), point);
        self
    }

    /// Adds `[[x, y], ...]`.
    pub fn points(&mut self, key: &str, points: impl IntoIterator<Item = Coord>) -> &mut Self {
        push_pairs(self.key(key), points);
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

pub(super) fn push_number(out: &mut Vec<u8>, number: f64) {
    let mut buffer = zmij::Buffer::new();
    out.extend_from_slice(if number.is_finite() { buffer.format_finite(number).as_bytes() } else { b"null" });
}

fn push_pair(out: &mut Vec<u8>, point: Coord) {
    out.push(b'[');
    push_number(out, point.x);
    out.push(b',');
    push_number(out, point.y);
    out.push(b']');
}

pub(super) fn push_pairs(out: &mut Vec<u8>, points: impl IntoIterator<Item = Coord>) {
    out.push(b'[');
    for (i, point) in points.into_iter().enumerate() {
        if i > 0 {
            out.push(b',');
        }
        push_pair(out, point);
    }
    out.push(b']');
}

pub(crate) fn push_json_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Null => out.extend_from_slice(b"null"),
        Value::Real(number) => push_number(out, *number),
        Value::Text(text) => push_json_string(out, text),
        _ => _ = write!(out, "{value}"),
    }
}

pub(crate) fn push_json_string(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    for byte in text.bytes() {
        match byte {
            b'"' | b'\\' => out.extend_from_slice(&[b'\\', byte]),
            b'\n' => out.extend_from_slice(b"\\n"),
            ..0x20 => _ = write!(out, "\\u{byte:04x}"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
}
