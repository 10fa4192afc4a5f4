//! A line of text or JSON for each answer.

use std::io::Write;

use geoleash_io::Destination;
use geoleash_survey::{Error, Member, Question, Report, Result, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::job::{Job, Origin};
use crate::messages::word;

/// Writes the first value of the one shape's answer.
pub(super) fn write_bare(job: Job, mut out: Destination, question: &dyn Question) -> Result<()> {
    let tally = job.run(
        |survey, _, notes| survey.rows(question, notes),
        |rows, _| rows?.iter().try_for_each(|row| writeln!(out, "{}", row.values[0])).map_err(Error::output),
    )?;
    tally.commit(out)
}

/// Writes each report as a JSON object, and for a shape that fails its error.
pub(super) fn write(job: Job, mut out: Destination, question: &dyn Question) -> Result<()> {
    let tally = job.run(
        |survey, origin, notes| Ok(lines(&survey.reports(question, notes)?, origin)),
        |found, origin| {
            let found = found.unwrap_or_else(|error| {
                let text = ("error", Member::Value(Value::Text(error.worded(word))));
                lines(&[[text].into_iter().chain(error.place().map(|p| ("place", Member::Point(p)))).collect()], origin)
            });
            out.write_all(&found).map_err(Error::output)
        },
    )?;
    tally.commit(out)
}

fn lines(reports: &[Report], origin: Option<&Origin>) -> Vec<u8> {
    let mut lines = Vec::new();
    for report in reports {
        serde_json::to_writer(&mut lines, &Json((report, origin))).expect("all keys are text");
        lines.push(b'\n');
    }
    lines
}

/// Gives the types of other crates their form in JSON.
struct Json<T>(T);

impl Serialize for Json<(&Report, Option<&Origin>)> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (Json((report, origin)), mut object) = (self, out.serialize_map(None)?);
        if let Some(origin) = origin {
            object.serialize_entry("feature", &origin.feature)?;
            object.serialize_entry("part", &origin.part)?;
            origin.id.iter().try_for_each(|id| object.serialize_entry("id", id))?;
        }
        report.iter().try_for_each(|(name, member)| object.serialize_entry(name, &Json(member)))?;
        origin.iter().try_for_each(|&origin| object.serialize_entry("properties", &Json(origin)))?;
        object.end()
    }
}

impl Serialize for Json<&Origin> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.properties.iter().map(|(name, value)| (&**name, Json(value))))
    }
}

impl Serialize for Json<&Member> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Member::Value(value) => Json(value).serialize(out),
            Member::Point(p) => p.x_y().serialize(out),
            Member::Points(points) => out.collect_seq(points.iter().map(|p| p.x_y())),
            Member::Report(report) => Json((report, None)).serialize(out),
            _ => out.serialize_none(),
        }
    }
}

impl Serialize for Json<&Value> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Null => out.serialize_none(),
            Value::Bool(value) => value.serialize(out),
            Value::Integer(value) => value.serialize(out),
            Value::Real(value) => value.serialize(out),
            Value::Json(text) if let Ok(raw) = serde_json::from_str::<&serde_json::value::RawValue>(text) => {
                raw.serialize(out)
            }
            other => out.collect_str(other),
        }
    }
}
