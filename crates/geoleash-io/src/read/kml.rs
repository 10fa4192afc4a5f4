//! KML 2.2. Each placemark is a feature, and each folder a layer.

use std::collections::HashMap;

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result};
use quick_xml::events::BytesStart;

use super::feature::{Feature, Meta, Parts, Request, Sink, choose_layer};
use super::text::Text;
use super::xml::{self, Handler, attribute};
use crate::limits::{SAMPLES, check_attributes, check_vertices};
use crate::value::Value;

pub(super) fn read(text: &Text, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let mut reader = Reader { sink, layer: request.layer.as_deref(), state: State::default() };
    xml::walk(text, &mut reader)?;
    if request.layer.is_some() && !reader.state.found_layer {
        choose_layer(&reader.state.layers.iter().map(|name| (name.as_str(), true)).collect::<Vec<_>>(), reader.layer)?;
    }
    Ok(Meta::declaring(Ok(Some(Crs::wgs84()))))
}

pub(super) fn has_placemarks(text: &Text) -> Result<bool> {
    let mut found = false;
    read(text, &Request::default(), &mut |_| {
        found = true;
        Ok(())
    })?;
    Ok(found)
}

struct Reader<'a, 's> {
    sink: Sink<'s>,
    layer: Option<&'a str>,
    state: State,
}

#[derive(Default)]
struct State {
    /// The elements that are open.
    path: Vec<String>,
    /// The depth of the open folder that was asked for.
    layer_depth: Option<usize>,
    found_layer: bool,
    /// The first few folders, for a message.
    layers: Vec<String>,
    /// The type of each field, by its schema's id or name and its own name.
    types: HashMap<[String; 2], String>,
    /// The id and the name of the schema that is being defined, or else the one that is being used.
    schema: Vec<String>,
    feature: Option<Feature>,
    field: String,
    vertices: usize,
    /// The rings of the open polygon, the outer one first.
    rings: Vec<Vec<Coord>>,
    track: Vec<Coord>,
}

impl Handler for Reader<'_, '_> {
    fn open(&mut self, name: &str, element: &BytesStart<'_>) -> Result<()> {
        let state = &mut self.state;
        state.path.push(name.to_owned());
        match name {
            "Placemark" => {
                state.feature = Some(Feature { id: attribute(element, "id")?, ..Feature::bare(Parts::default()) });
                state.vertices = 0;
            }
            "Data" | "SimpleData" => state.field = attribute(element, "name")?.unwrap_or_default(),
            "Schema" => {
                state.schema = [attribute(element, "id")?, attribute(element, "name")?].into_iter().flatten().collect()
            }
            "SchemaData" => {
                let url = attribute(element, "schemaUrl")?.unwrap_or_default();
                state.schema = url.rsplit('#').take(1).map(String::from).collect();
            }
            "SimpleField" => {
                if let Some((field, kind)) = attribute(element, "name")?.zip(attribute(element, "type")?) {
                    state
                        .types
                        .extend(state.schema.iter().map(|schema| ([schema.clone(), field.clone()], kind.clone())));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, text: &str) -> Result<()> {
        let state = &mut self.state;
        state.path.pop();
        let depth = state.path.len();
        if name == "Placemark"
            && let Some(feature) = state.feature.take().filter(|_| self.layer.is_none() || state.layer_depth.is_some())
        {
            return (self.sink)(feature);
        }
        if name == "name" && state.path.last().is_some_and(|parent| parent == "Folder" || parent == "Document") {
            if self.layer.is_some_and(|layer| layer.eq_ignore_ascii_case(text)) {
                state.found_layer = true;
                state.layer_depth.get_or_insert(depth);
            }
            state.layers.extend((state.layers.len() < SAMPLES).then(|| text.to_owned()));
        }
        state.layer_depth = state.layer_depth.filter(|&layer| layer <= depth);
        state.add_attribute(name, text);
        if let (Err(error), Some(feature)) = (state.add_geometry(name, text), &mut state.feature) {
            feature.geometry = Err(error);
        }
        check_attributes(state.feature.as_ref().map_or(0, |feature| feature.properties.len()))?;
        check_vertices(state.vertices)
    }
}

impl State {
    fn add_attribute(&mut self, name: &str, text: &str) {
        let Some(feature) = self.feature.as_mut() else { return };
        let (key, value) = match (self.path.last().map(String::as_str), name) {
            (Some("Placemark"), "name" | "description") => (name, text.into()),
            (Some("Data"), "value") => (self.field.as_str(), text.into()),
            (_, "SimpleData") => (
                self.field.as_str(),
                match self.types.get(&[self.schema.concat(), self.field.clone()]).map(String::as_str) {
                    Some("int" | "uint" | "short" | "ushort" | "float" | "double") => {
                        crate::value::from_numeric_text(text)
                    }
                    Some("bool") => Value::Bool(text == "1" || text == "true"),
                    _ => text.into(),
                },
            ),
            _ => return,
        };
        feature.properties.retain(|(other, _)| **other != *key);
        feature.properties.push((key.into(), value));
    }

    fn add_geometry(&mut self, name: &str, text: &str) -> Result<()> {
        let Some(Feature { geometry: Ok(parts), .. }) = &mut self.feature else {
            self.rings.clear();
            self.track.clear();
            return Ok(());
        };
        let mut ancestors = self.path.iter().rev().map(String::as_str);
        match name {
            "coordinates" => {
                let points = tuples(text, &mut self.vertices)?;
                match (ancestors.next(), ancestors.next()) {
                    (Some("Point"), _) => parts.points.extend(points),
                    (_, Some("outerBoundaryIs")) => self.rings.insert(0, points),
                    (_, Some("innerBoundaryIs")) => self.rings.push(points),
                    (Some("LineString" | "LinearRing"), _) => parts.add_line(points),
                    _ => {}
                }
            }
            "Polygon" => parts.add_polygon(self.rings.drain(..)),
            "coord" => {
                let tuple = text.split_ascii_whitespace().collect::<Vec<_>>().join(",");
                self.track.extend(tuples(&tuple, &mut self.vertices)?);
            }
            "Track" => parts.add_line(std::mem::take(&mut self.track)),
            _ => {}
        }
        Ok(())
    }
}

/// Parses `lon,lat[,height] ...`. Blanks beside the commas, and commas between the tuples, are against the standard,
/// but Google Earth and GDAL take them.
fn tuples(text: &str, vertices: &mut usize) -> Result<Vec<Coord>> {
    let (mut points, mut rest) = (Vec::new(), text.trim_ascii_start());
    while !rest.is_empty() {
        let tuple = rest;
        let bad = || {
            let shown = quoted(tuple.split_ascii_whitespace().next().unwrap_or_default());
            Error::input(format_args!("vertex {} is {shown}, and not longitude,latitude", points.len()))
        };
        let (mut xyz, mut count) = ([0.0; 3], 0);
        loop {
            let (number, length) = fast_float2::parse_partial(rest).map_err(|_| bad())?;
            xyz[count] = number;
            count += 1;
            let after = &rest[length..];
            rest = after.trim_ascii_start();
            match rest.strip_prefix(',') {
                Some(next) => {
                    rest = next.trim_ascii_start();
                    // In "10,60, 11,61" the blank shows that there is no height.
                    let is_pair = || {
                        let word = rest.split_ascii_whitespace().next().unwrap_or_default();
                        rest.len() < next.len() && word.trim_end_matches(',').contains(',')
                    };
                    if count == 3 || (count == 2 && (rest.is_empty() || is_pair())) {
                        break;
                    }
                }
                None if count >= 2 && (rest.is_empty() || rest.len() < after.len()) => break,
                None => return Err(bad()),
            }
        }
        *vertices += 1;
        check_vertices(*vertices)?;
        points.push((xyz[0], xyz[1]).into());
    }
    Ok(points)
}
