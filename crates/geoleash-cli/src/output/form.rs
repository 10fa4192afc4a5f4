//! Which form of output is asked for.

use geoleash_io::Format;
use geoleash_survey::{Error, Result};

use crate::args::Output;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// The bare answer. With many it is JSON all the same.
    Text,
    Json,
    Rows(Format),
    /// HEC-RAS's GIS import file, which only sections have.
    Sdf,
}

/// The formats of a command that gives geometries.
pub(crate) const FEATURES: &[&str] = &["geojson", "csv", "wkt", "ewkt", "gpkg", "fgb", "kml", "shp"];
/// The formats that can do without a geometry.
pub(crate) const TABLES: &[&str] = &["csv", "geojson", "gpkg"];
/// The formats of a command that gives one answer a shape.
const ANSWERS: &[&str] = &["text", "json", "csv"];

impl Form {
    /// The form that `--format` or the output's extension asks for, out of `names`. The first of them is the default.
    pub fn choose(output: &Output, names: &[&str]) -> Result<Self> {
        let named = |name: &str| match name {
            "text" | "txt" => Some(Self::Text),
            "json" | "jsonl" | "ndjson" if names.contains(&"json") => Some(Self::Json),
            "sdf" => Some(Self::Sdf),
            other => Format::from_name(other).map(Self::Rows),
        };
        let name = output.format_name().unwrap_or_else(|| names[0].into());
        let is_offered = |form: &Self| names.iter().any(|name| named(name) == Some(*form));
        match named(&name) {
            Some(form @ Self::Rows(Format::Shapefile))
                if is_offered(&form) && output.file.as_deref().is_none_or(|path| path == "-") =>
            {
                Err(Error::wrong_call("a shapefile is several files").with_hint("name the .shp with -o"))
            }
            // A bare number may go into a file of any name that does not promise something else.
            None if output.format.is_none() && names[0] == "text" => Ok(Self::Text),
            form => form.filter(is_offered).ok_or_else(|| not_offered(&name, names)),
        }
    }

    /// The form of a command that gives one answer a shape, and has `--json`.
    pub fn of_answer(output: &Output, json: bool) -> Result<Self> {
        match Self::choose(output, ANSWERS)? {
            Self::Rows(_) if json => Err(Error::wrong_call("--json does not go with another format")),
            Self::Text if json => Ok(Self::Json),
            form => Ok(form),
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Rows(format) if format.is_binary())
    }
}

pub(crate) fn not_offered(name: &str, names: &[&str]) -> Error {
    Error::wrong_call(format_args!("this command cannot write {name:?}"))
        .with_hint(format_args!("its formats are {}", names.join(", ")))
}
