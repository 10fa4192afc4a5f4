//! GeoJSON, CSV, WKT and KML.

use std::io::Write;

use geo_types::{Coord, LineString};
use geoleash_crs::{Crs, Transform};
use geoleash_message::{Error, Result};

use super::json::{push_json_string, push_json_value, push_number, push_pairs};
use super::{Encoder, Format, Layer};
use crate::value::{FieldKind, Value};

pub(super) struct Text {
    format: Format,
    layer: Layer,
    to_wgs84: Option<Transform>,
    /// What is still to be written: at first the file's head.
    pending: Vec<u8>,
    rows: usize,
}

impl Text {
    pub fn new(format: Format, layer: Layer) -> Result<Self> {
        let to_wgs84 = match (&layer.crs, format) {
            (Some(crs), Format::Kml) => Some(Transform::new(crs, &Crs::wgs84())?),
            (None, Format::Kml) => {
                return Err(Error::input("KML is in longitude and latitude, and the coordinate system is not known")
                    .with_hint("name it with --crs, or choose another format"));
            }
            _ => None,
        };
        let mut pending = Vec::new();
        match format {
            Format::GeoJson => geojson_head(&mut pending, &layer),
            Format::Kml => kml_head(&mut pending, &layer),
            Format::Csv => {
                let names =
                    layer.fields.iter().map(|field| field.name.as_str()).chain(layer.has_geometry.then_some("WKT"));
                csv_cells(&mut pending, &names.map(Value::from).collect::<Vec<_>>());
                pending.push(b'\n');
            }
            _ => {}
        }
        Ok(Self { format, layer, to_wgs84, pending, rows: 0 })
    }
}

impl Encoder for Text {
    fn row(&mut self, line: &LineString, values: &[Value], sink: &mut dyn Write) -> Result<()> {
        let (out, layer) = (&mut self.pending, &self.layer);
        match (self.format, &self.to_wgs84) {
            (Format::GeoJson, _) => geojson_row(out, layer, line, values, self.rows == 0),
            (_, Some(transform)) => {
                let points = line.0.iter().map(|&p| transform.apply(p)).collect::<Result<Vec<_>>>()?;
                kml_row(out, layer, &points, values);
            }
            (Format::Csv, _) => {
                csv_cells(out, values);
                if layer.has_geometry {
                    push(out, if values.is_empty() { "\"" } else { ",\"" });
                    wkt(out, line);
                    out.push(b'"');
                }
                out.push(b'\n');
            }
            (format, _) => {
                if let Some(code) = layer.crs.as_ref().filter(|_| format == Format::Ewkt).and_then(Crs::epsg) {
                    push(out, &format!("SRID={code};"));
                }
                wkt(out, line);
                out.push(b'\n');
            }
        }
        self.rows += 1;
        sink.write_all(out).map_err(Error::output)?;
        out.clear();
        Ok(())
    }

    fn finish(mut self: Box<Self>, sink: &mut dyn Write) -> Result<()> {
        match self.format {
            Format::GeoJson => push(&mut self.pending, "\n]}\n"),
            Format::Kml => push(&mut self.pending, "</Folder>\n</Document>\n</kml>\n"),
            _ => {}
        }
        sink.write_all(&self.pending).map_err(Error::output)
    }
}

fn push(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(text.as_bytes());
}

fn points(out: &mut Vec<u8>, points: &[Coord], within: u8, between: u8) {
    for (i, point) in points.iter().enumerate() {
        if i > 0 {
            out.push(between);
        }
        push_number(out, point.x);
        out.push(within);
        push_number(out, point.y);
    }
}

fn wkt(out: &mut Vec<u8>, line: &LineString) {
    if line.0.is_empty() {
        return push(out, "LINESTRING EMPTY");
    }
    push(out, "LINESTRING (");
    points(out, &line.0, b' ', b',');
    out.push(b')');
}

fn geojson_head(out: &mut Vec<u8>, layer: &Layer) {
    push(out, r#"{"type":"FeatureCollection","name":"#);
    push_json_string(out, &layer.name);
    match layer.crs.as_ref().map(|crs| (crs, crs.epsg())) {
        Some((_, Some(4326))) => {}
        Some((crs, code)) => {
            push(out, r#","crs":{"type":"name","properties":{"name":"#);
            push_json_string(
                out,
                &code.map_or_else(|| crs.definition().to_owned(), |code| format!("urn:ogc:def:crs:EPSG::{code}")),
            );
            push(out, "}}");
        }
        // Without this member the coordinates would pass for longitude and latitude.
        None => push(out, r#","crs":null"#),
    }
    push(out, r#","features":["#);
}

fn geojson_row(out: &mut Vec<u8>, layer: &Layer, line: &LineString, values: &[Value], is_first: bool) {
    push(out, if is_first { "\n" } else { ",\n" });
    push(out, r#"{"type":"Feature","properties":{"#);
    for (i, (field, value)) in layer.fields.iter().zip(values).enumerate() {
        if i > 0 {
            out.push(b',');
        }
        push_json_string(out, &field.name);
        out.push(b':');
        push_json_value(out, value);
    }
    push(out, r#"},"geometry":{"type":"LineString","coordinates":"#);
    push_pairs(out, line.0.iter().copied());
    push(out, "}}");
}

fn csv_cells(out: &mut Vec<u8>, values: &[Value]) {
    for (i, value) in values.iter().enumerate() {
        if i > 0 {
            out.push(b',');
        }
        match value {
            Value::Text(text) | Value::Json(text) => csv_text(out, text),
            Value::Real(number) if !number.is_finite() => {}
            Value::Null => {}
            _ => push_json_value(out, value),
        }
    }
}

fn csv_text(out: &mut Vec<u8>, text: &str) {
    // A spreadsheet would run such text as a formula. An apostrophe keeps it text.
    let is_formula = (text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']))
        && !text.parse().is_ok_and(f64::is_finite);
    if is_formula || text.contains([',', ';', '\t', '"', '\n', '\r']) {
        push(out, if is_formula { "\"'" } else { "\"" });
        push(out, &text.replace('"', "\"\""));
        out.push(b'"');
    } else {
        push(out, text);
    }
}

fn xml(text: &str) -> String {
    let is_allowed = |c: &char| (*c >= ' ' || matches!(c, '\t' | '\n' | '\r')) && !matches!(c, '\u{fffe}' | '\u{ffff}');
    quick_xml::escape::escape(text.chars().filter(is_allowed).collect::<String>()).into_owned()
}

fn kml_head(out: &mut Vec<u8>, layer: &Layer) {
    let name = xml(&layer.name);
    push(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\">\n<Document>\n",
    );
    push(out, &format!("<Schema name=\"{name}\" id=\"fields\">\n"));
    for field in &layer.fields {
        let kind = match field.kind {
            FieldKind::Bool => "bool",
            // KML's whole numbers have 32 bits, which only our own counts are sure to fit.
            FieldKind::Integer if ["index", "feature", "part", "point"].contains(&field.name.as_str()) => "int",
            FieldKind::Real => "double",
            _ => "string",
        };
        push(out, &format!("<SimpleField name=\"{}\" type=\"{kind}\"/>\n", xml(&field.name)));
    }
    push(out, &format!("</Schema>\n<Folder><name>{name}</name>\n"));
}

fn kml_row(out: &mut Vec<u8>, layer: &Layer, line: &[Coord], values: &[Value]) {
    push(out, "<Placemark><ExtendedData><SchemaData schemaUrl=\"#fields\">");
    for (field, value) in layer.fields.iter().zip(values).filter(|(_, value)| **value != Value::Null) {
        let text = if let Value::Bool(flag) = value { u8::from(*flag).to_string() } else { xml(&value.to_string()) };
        push(out, &format!("<SimpleData name=\"{}\">{text}</SimpleData>", xml(&field.name)));
    }
    push(out, "</SchemaData></ExtendedData><LineString><tessellate>1</tessellate><coordinates>");
    points(out, line, b',', b' ');
    push(out, "</coordinates></LineString></Placemark>\n");
}
