//! GeoJSON, CSV, WKT and KML.

use std::io::Write;

use geoleash_crs::{Crs, Transform};
use geoleash_message::{Error, Result, Setting, hint};
use geoleash_types::GeometryKind;

use super::figure::{Figure, Path, simple_feature};
use super::json::{push_json, push_value};
use super::layer::{Encoder, Ending, Format, Layer};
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
                    .advise(hint!["name it with ", Setting::Crs, ", or choose another format"]));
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
    fn row(&mut self, mut figure: Figure<'_>, values: &[Value], sink: &mut dyn Write) -> Result<()> {
        let (out, layer) = (&mut self.pending, &self.layer);
        match (self.format, &self.to_wgs84) {
            (Format::GeoJson, _) => geojson_row(out, layer, &figure, values, self.rows == 0),
            (_, Some(transform)) => {
                for path in &mut figure.paths {
                    path.points = path.points.iter().map(|&p| transform.apply(p)).collect::<Result<_>>()?;
                }
                kml_row(out, layer, &figure, values);
            }
            (Format::Csv, _) => {
                csv_cells(out, values);
                if layer.has_geometry {
                    push(out, if values.is_empty() { "\"" } else { ",\"" });
                    wkt(out, &figure);
                    out.push(b'"');
                }
                out.push(b'\n');
            }
            (format, _) => {
                if let Some(code) = layer.crs.as_ref().filter(|_| format == Format::Ewkt).and_then(Crs::epsg) {
                    push(out, &format!("SRID={code};"));
                }
                wkt(out, &figure);
                out.push(b'\n');
            }
        }
        self.rows += 1;
        sink.write_all(out).map_err(Error::output)?;
        out.clear();
        Ok(())
    }

    fn finish(mut self: Box<Self>, sink: &mut dyn Write) -> Result<Ending> {
        match self.format {
            Format::GeoJson => push(&mut self.pending, "\n]}\n"),
            Format::Kml => push(&mut self.pending, "</Folder>\n</Document>\n</kml>\n"),
            _ => {}
        }
        sink.write_all(&self.pending).map_err(Error::output)?;
        Ok(Ending { notes: self.to_wgs84.iter().filter_map(Transform::note).collect(), ..Ending::default() })
    }
}

fn push(out: &mut Vec<u8>, text: &str) {
    out.extend_from_slice(text.as_bytes());
}

fn separated<T>(out: &mut Vec<u8>, items: impl IntoIterator<Item = T>, between: &str, each: impl Fn(&mut Vec<u8>, T)) {
    for (i, item) in items.into_iter().enumerate() {
        push(out, if i > 0 { between } else { "" });
        each(out, item);
    }
}

/// A path's points, with these marks before, within and after each, and between them.
fn points(out: &mut Vec<u8>, path: &Path<'_>, [before, within, after, between]: [&str; 4]) {
    separated(out, path.positions(), between, |out, position| {
        push(out, before);
        separated(out, position, within, |out, number| push_json(out, &number));
        push(out, after);
    });
}

/// The coordinates in as many brackets as their kind has, which is the same for WKT and GeoJSON but for a point.
fn nested(out: &mut Vec<u8>, figure: &Figure<'_>, [open, close]: [&str; 2], marks: [&str; 4]) {
    let within = |out: &mut Vec<u8>, is_bracketed: bool, content: &dyn Fn(&mut Vec<u8>)| {
        push(out, if is_bracketed { open } else { "" });
        content(out);
        push(out, if is_bracketed { close } else { "" });
    };
    let has_path = figure.kind != GeometryKind::Point || marks[0].is_empty();
    let path = |out: &mut Vec<u8>, path: &Path<'_>| within(out, has_path, &|out| points(out, path, marks));
    let part = |out: &mut Vec<u8>, paths: &[Path<'_>]| {
        within(out, figure.kind == GeometryKind::MultiPolygon, &|out| separated(out, paths, ",", path));
    };
    let is_one_path = figure.paths.len() == 1 && matches!(figure.kind, GeometryKind::Point | GeometryKind::Line);
    within(out, !is_one_path, &|out| separated(out, figure.parts(), ",", part));
}

fn wkt(out: &mut Vec<u8>, figure: &Figure<'_>) {
    out.extend(simple_feature(figure.kind).0.bytes().map(|byte| byte.to_ascii_uppercase()).chain([b' ']));
    push(out, if figure.heights().is_empty() { "" } else { "Z " });
    if figure.paths.is_empty() { push(out, "EMPTY") } else { nested(out, figure, ["(", ")"], ["", " ", "", ","]) }
}

fn geojson_head(out: &mut Vec<u8>, layer: &Layer) {
    push(out, r#"{"type":"FeatureCollection","name":"#);
    push_json(out, &layer.name);
    match layer.crs.as_ref().map(Crs::geojson_name) {
        Some(None) => {}
        Some(Some(name)) => {
            push(out, r#","crs":{"type":"name","properties":{"name":"#);
            push_json(out, &name);
            push(out, "}}");
        }
        // Without this member the coordinates would pass for longitude and latitude.
        None => push(out, r#","crs":null"#),
    }
    push(out, r#","features":["#);
}

fn geojson_row(out: &mut Vec<u8>, layer: &Layer, figure: &Figure<'_>, values: &[Value], is_first: bool) {
    push(out, if is_first { "\n" } else { ",\n" });
    push(out, r#"{"type":"Feature","properties":{"#);
    separated(out, layer.fields.iter().zip(values), ",", |out, (field, value)| {
        push_json(out, &field.name);
        out.push(b':');
        push_value(out, value);
    });
    if !layer.has_geometry {
        return push(out, r#"},"geometry":null}"#);
    }
    push(out, r#"},"geometry":{"type":"#);
    push_json(out, simple_feature(figure.kind).0);
    push(out, r#","coordinates":"#);
    nested(out, figure, ["[", "]"], ["[", ",", "]", ","]);
    push(out, "}}");
}

fn csv_cells(out: &mut Vec<u8>, values: &[Value]) {
    separated(out, values, ",", |out, value| match value {
        Value::Text(text) | Value::Json(text) => csv_text(out, text),
        Value::Real(number) if !number.is_finite() => {}
        Value::Null => {}
        _ => push_value(out, value),
    });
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

/// KML's whole numbers have 32 bits, which only our own counts are sure to fit.
const COUNTS: [&str; 13] = [
    "index",
    "feature",
    "part",
    "point",
    "line",
    "channel",
    "order",
    "leaves",
    "joins",
    "node",
    "from_node",
    "to_node",
    "wet_parts",
];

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
            FieldKind::Integer if COUNTS.contains(&field.name.as_str()) => "int",
            FieldKind::Real => "double",
            _ => "string",
        };
        push(out, &format!("<SimpleField name=\"{}\" type=\"{kind}\"/>\n", xml(&field.name)));
    }
    push(out, &format!("</Schema>\n<Folder><name>{name}</name>\n"));
}

fn kml_row(out: &mut Vec<u8>, layer: &Layer, figure: &Figure<'_>, values: &[Value]) {
    push(out, "<Placemark><ExtendedData><SchemaData schemaUrl=\"#fields\">");
    for (field, value) in layer.fields.iter().zip(values).filter(|(_, value)| **value != Value::Null) {
        let text = if let Value::Bool(flag) = value { u8::from(*flag).to_string() } else { xml(&value.to_string()) };
        push(out, &format!("<SimpleData name=\"{}\">{text}</SimpleData>", xml(&field.name)));
    }
    let (is_multi, has_heights) = (figure.kind == GeometryKind::MultiPolygon, !figure.heights().is_empty());
    push(out, if is_multi { "</SchemaData></ExtendedData><MultiGeometry>" } else { "</SchemaData></ExtendedData>" });
    for paths in figure.parts() {
        for (i, path) in paths.iter().enumerate() {
            let (open, close) = match figure.kind {
                // Without this mode, viewers ignore the heights.
                GeometryKind::Point if has_heights => ("<Point><altitudeMode>absolute</altitudeMode>", "</Point>"),
                GeometryKind::Line if has_heights => {
                    ("<LineString><altitudeMode>absolute</altitudeMode>", "</LineString>")
                }
                GeometryKind::Point => ("<Point>", "</Point>"),
                GeometryKind::Line => ("<LineString><tessellate>1</tessellate>", "</LineString>"),
                _ if i == 0 => ("<Polygon><outerBoundaryIs><LinearRing>", "</LinearRing></outerBoundaryIs>"),
                _ => ("<innerBoundaryIs><LinearRing>", "</LinearRing></innerBoundaryIs>"),
            };
            push(out, &format!("{open}<coordinates>"));
            points(out, path, ["", ",", "", " "]);
            push(out, &format!("</coordinates>{close}"));
        }
        push(
            out,
            if matches!(figure.kind, GeometryKind::Polygon | GeometryKind::MultiPolygon) { "</Polygon>" } else { "" },
        );
    }
    push(out, if is_multi { "</MultiGeometry></Placemark>\n" } else { "</Placemark>\n" });
}
