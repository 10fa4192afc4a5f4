//! Which of many shapes a result is for.

use std::fmt;

use geoleash_io::{Properties, Value};

pub(crate) struct Origin {
    pub feature: usize,
    pub part: usize,
    pub id: Option<String>,
    pub properties: Properties,
}

/// The attribute that names a shape.
pub(crate) fn name_in(properties: &Properties) -> Option<&Value> {
    let found = properties.iter().find(|(key, value)| key.eq_ignore_ascii_case("name") && *value != Value::Null);
    found.map(|(_, name)| name)
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "feature {}", self.feature)?;
        if self.part > 0 {
            write!(f, ", part {}", self.part)?;
        }
        match (name_in(&self.properties), &self.id) {
            (Some(name), _) => write!(f, " ({name})"),
            (None, Some(id)) => write!(f, " (id {id})"),
            (None, None) => match &self.properties[..] {
                [(key, label)] if &**key == "label" => write!(f, " (label {label})"),
                _ => Ok(()),
            },
        }
    }
}
