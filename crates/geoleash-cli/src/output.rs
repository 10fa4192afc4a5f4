//! The two forms of output: a report for each shape, or rows of lines with attributes.

use std::io::Write;

use geo_types::LineString;
use geoleash_io::{Destination, Error, Field, FieldKind, Format, JsonObject, Layer, Result, Value, Writer};

use crate::args::Common;
use crate::job::{Job, Origin, Task};
use crate::wrong_call;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    /// The bare answer. With many shapes it is JSON all the same.
    Text,
    Json,
    Rows(Format),
}

/// The formats of a command that gives lines.
pub(crate) const LINES: &[&str] = &["geojson", "csv", "wkt", "ewkt", "gpkg", "fgb", "kml"];
/// The formats of a command that gives one answer a shape.
pub(crate) const ANSWERS: &[&str] = &["text", "json", "csv"];

impl Form {
    /// The form that `--format` or the output's extension asks for, out of `names`. The first of them is the default.
    pub fn choose(common: &Common, names: &[&str]) -> Result<Self> {
        let named = |name: &str| match name.to_ascii_lowercase().as_str() {
            "text" | "txt" => Some(Self::Text),
            "json" | "jsonl" | "ndjson" if names.contains(&"json") => Some(Self::Json),
            other => Format::from_name(other).map(Self::Rows),
        };
        let extension =
            common.output.as_deref().and_then(|path| path.extension()).map(|extension| extension.to_string_lossy());
        let name = common.format.as_deref().or(extension.as_deref()).unwrap_or(names[0]);
        let is_offered = |form: &Self| names.iter().any(|name| named(name) == Some(*form));
        match named(name) {
            // A bare number may go into a file of any name that does not promise something else.
            None if common.format.is_none() && names[0] == "text" && name != "shp" => Ok(Self::Text),
            form => form.filter(is_offered).ok_or_else(|| {
                wrong_call(format_args!("this command cannot write {name:?}"))
                    .with_hint(format_args!("its formats are {}", names.join(", ")))
            }),
        }
    }

    /// As [`Self::choose`] out of [`ANSWERS`], for a command that has `--json`.
    pub fn of_answer(common: &Common, json: bool) -> Result<Self> {
        match Self::choose(common, ANSWERS)? {
            Self::Rows(_) if json => Err(wrong_call("--json does not go with another format")),
            Self::Text if json => Ok(Self::Json),
            form => Ok(form),
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Rows(format) if format.is_binary())
    }
}

/// The format of a command that draws lines from the tight matching, which no other method and no `--within` gives.
pub(crate) fn line_format(common: &Common, command: &str) -> Result<Format> {
    common.require_exact(command)?;
    if common.within.is_some() {
        return Err(wrong_call(format_args!("{command} does not go with --within")));
    }
    match Form::choose(common, LINES)? {
        Form::Rows(format) => Ok(format),
        Form::Text | Form::Json => unreachable!("all formats of lines have rows"),
    }
}

/// Writes a line for each shape. `work` adds the members of its JSON object, and returns the bare answer.
pub(crate) fn write_reports(
    job: Job,
    form: Form,
    mut out: Destination,
    work: impl Fn(&mut Task, &mut JsonObject) -> Result<Value> + Sync,
) -> Result<()> {
    let report = |task: &mut Task, origin: Option<&Origin>| {
        let mut json = start_report(origin);
        let answer = work(task, &mut json)?;
        if form == Form::Text && origin.is_none() {
            return Ok(format!("{answer}\n").into_bytes());
        }
        if let Some([start, end]) = task.shape.found_ends() {
            json.point("start", start).point("end", end);
        }
        Ok(finish_report(json, origin))
    };
    let tally = job.run(report, |line, origin| {
        let line = line.unwrap_or_else(|error| {
            let mut json = start_report(origin);
            json.value("error", &Value::Text(error.to_string()));
            if let Some(place) = error.place() {
                json.point("place", place);
            }
            finish_report(json, origin)
        });
        out.write_all(&line).map_err(Error::output)
    })?;
    tally.commit(out)
}

fn start_report(origin: Option<&Origin>) -> JsonObject {
    let mut json = JsonObject::default();
    if let Some(origin) = origin {
        json.value("feature", &origin.feature.into()).value("part", &origin.part.into());
        if let Some(id) = &origin.id {
            json.value("id", &id.as_str().into());
        }
    }
    json
}

fn finish_report(mut json: JsonObject, origin: Option<&Origin>) -> Vec<u8> {
    if let Some(origin) = origin {
        let mut properties = JsonObject::default();
        for (name, value) in &origin.properties {
            properties.value(name, value);
        }
        json.object("properties", &properties);
    }
    let mut line = Vec::new();
    json.push_to(&mut line);
    line.push(b'\n');
    line
}

/// The rows that a command gives.
pub(crate) struct Table<'a> {
    pub name: &'a str,
    pub columns: &'a [(&'a str, FieldKind)],
    pub has_geometry: bool,
}

/// A line in the input's coordinates, and a value for each column.
pub(crate) type Row = (LineString, Vec<Value>);

/// Writes the rows of all shapes into one layer. With many shapes, each row also says whose it is.
pub(crate) fn write_rows(
    job: Job,
    format: Format,
    out: Destination,
    table: Table<'_>,
    work: impl Fn(&mut Task) -> Result<Vec<Row>> + Sync,
) -> Result<()> {
    let dataset = &job.dataset;
    let (has_ids, attributes) = (dataset.has_ids(), if dataset.is_many() { dataset.fields() } else { Vec::new() });
    let origin_columns = [("feature", FieldKind::Integer), ("part", FieldKind::Integer), ("id", FieldKind::Text)];
    let origin_columns = &origin_columns[..if dataset.is_many() { 2 + usize::from(has_ids) } else { 0 }];
    let own = origin_columns.iter().chain(table.columns).map(|&(name, kind)| Field::new(name, kind));
    let mut layer =
        Layer::new(table.name, own.chain(attributes.iter().cloned()).collect(), dataset.output_crs().cloned());
    layer.has_geometry = table.has_geometry;
    let mut writer = Writer::new(format, layer, out)?;

    let tally = job.run(
        |task, _| work(task),
        |rows, origin| {
            let mut values = Vec::new();
            if let Some(origin) = origin {
                values.extend([origin.feature.into(), origin.part.into()]);
                values.extend(has_ids.then(|| origin.id.as_deref().into()));
            }
            values.resize(origin_columns.len() + table.columns.len(), Value::Null);
            values.extend(
                origin
                    .into_iter()
                    .flat_map(|origin| attributes.iter().enumerate().map(|(i, field)| attribute(origin, i, field))),
            );
            for (line, own) in rows.unwrap_or_default() {
                values.splice(origin_columns.len()..origin_columns.len() + table.columns.len(), own);
                writer.row(&line, &values)?;
            }
            Ok(())
        },
    )?;
    tally.commit(writer.finish()?)
}

fn attribute(origin: &Origin, likely_at: usize, field: &Field) -> Value {
    let mut candidates = origin.properties.get(likely_at).into_iter().chain(&origin.properties);
    candidates.find(|(name, _)| **name == *field.name).map_or(Value::Null, |(_, value)| value.clone())
}

/// Writes one answer a shape, in any of [`ANSWERS`]. The first column is the bare answer.
pub(crate) fn write_answers(
    job: Job,
    form: Form,
    out: Destination,
    columns: &[(&str, FieldKind)],
    work: impl Fn(&mut Task) -> Result<Vec<Value>> + Sync,
) -> Result<()> {
    if let Form::Rows(format) = form {
        let table = Table { name: columns[0].0, columns, has_geometry: false };
        return write_rows(job, format, out, table, |task| Ok(vec![(LineString::empty(), work(task)?)]));
    }
    write_reports(job, form, out, |task, json| {
        let mut values = work(task)?;
        for ((name, _), value) in columns.iter().zip(&values) {
            json.value(name, value);
        }
        Ok(values.swap_remove(0))
    })
}
