//! GeoJSON (RFC 7946, RFC 8142 and the older `crs` member), and the plain forms of JSON.

use geo_types::LineString;
use geoleash_crs::Crs;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};
use geoleash_survey::Shape;
use geoleash_survey::planar::{covers, is_closed};

use super::blob::Blob;
use super::json::{Nest, Parser};
use super::scan::Scanner;
use super::{Declared, Feature, Meta, Parts, Request, Sink, table};
use crate::limits::FIELDS;
use crate::value::{Properties, Value};

pub(super) fn read(blob: &Blob, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let mut input = blob.reader()?;
    let mut parser = Parser::new(Scanner::new(&mut input));
    let mut reader = Reader { request, sink, meta: Meta::default(), has_crs: false, unusable: None };
    while parser.scanner.next_token()?.is_some() && reader.unusable.is_none() {
        reader.text(&mut parser).map_err(|error| error.context(blob.locate(parser.scanner.offset())))?;
    }
    reader.unusable.map_or(Ok(reader.meta), Err)
}

struct Reader<'a, 's> {
    request: &'a Request,
    sink: Sink<'s>,
    meta: Meta,
    has_crs: bool,
    /// Why a text that is valid JSON holds no geometry. Such an error has no line.
    unusable: Option<Error>,
}

/// The members of an object, which may come in any order.
#[derive(Default)]
struct Members {
    kind: Option<String>,
    id: Option<String>,
    properties: Properties,
    coordinates: Option<Nest>,
    /// Those of `geometry` or `geometries`.
    children: Vec<Members>,
    has_geometry: bool,
    has_features: bool,
    /// Arrays under other names.
    arrays: Vec<(String, Nest)>,
}

impl Reader<'_, '_> {
    /// Reads one top-level value.
    fn text(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        if parser.scanner.next_token()? != Some(b'[') {
            return self.feature(parser);
        }
        if parser.scanner.ahead()?[1..].trim_ascii_start().starts_with(b"{") {
            return parser.array(|parser| self.feature(parser));
        }
        parser.vertices = 0;
        let geometry = self.bare_array(parser.nest()?);
        (self.sink)(Feature { id: None, properties: Vec::new(), geometry })
    }

    fn feature(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        parser.vertices = 0;
        if parser.scanner.next_token()? != Some(b'{') {
            parser.value()?;
            let geometry = Err(Error::input("a feature must be an object"));
            return (self.sink)(Feature { id: None, properties: Vec::new(), geometry });
        }
        let mut members = self.members(parser)?;
        let (id, properties) = (members.id.take(), std::mem::take(&mut members.properties));
        let is_feature = members.has_geometry || members.kind.as_deref() == Some("feature");
        if members.has_features || is_feature || members.coordinates.is_some() || !members.children.is_empty() {
            self.imply(Declared::Implied);
            let mut parts = Parts::default();
            let added = members.add_to(&mut parts);
            if self.is_in_degrees() {
                parts.lines.dedup_by(|next, line| continue_past_antimeridian(line, next));
            }
            let geometry = added.map(|()| parts);
            return if members.has_features { Ok(()) } else { (self.sink)(Feature { id, properties, geometry }) };
        }
        for names in [["a", "b"], ["left", "right"]] {
            let find = |name: &str| members.arrays.iter().position(|(key, _)| key.eq_ignore_ascii_case(name));
            let [Some(a), Some(b)] = names.map(find) else { continue };
            let mut curve = |i: usize| {
                let line = std::mem::replace(&mut members.arrays[i].1, Nest::List(Vec::new())).into_line();
                line.map(LineString).map_err(|error| error.context(format_args!("curve {}", members.arrays[i].0)))
            };
            let geometry = curve(a).and_then(|a| Ok(Parts::of(Shape::Curves(a, curve(b)?))));
            self.imply(Declared::Planar);
            return (self.sink)(Feature { id, properties, geometry });
        }
        self.parallel_arrays(members)
    }

    /// An object whose arrays of numbers are the columns of a table.
    fn parallel_arrays(&mut self, members: Members) -> Result<()> {
        let columns = members.arrays.into_iter().filter_map(|(name, nest)| match nest {
            Nest::Numbers(numbers) => Some((name, Ok(numbers))),
            Nest::Bad(error) => Some((name, Err(error))),
            _ => None,
        });
        match table::from_columns(columns.collect(), self.request, &mut self.meta) {
            Ok(Some(features)) => return features.into_iter().try_for_each(&mut *self.sink),
            Ok(None) if members.kind.as_deref() == Some("topology") => {
                self.unusable = Some(Error::input("this is TopoJSON: convert it to GeoJSON"));
            }
            Ok(None) => {
                let forms = r#"GeoJSON, {"a": [[x, y], ...], "b": [[x, y], ...]}, or arrays of x and of y"#;
                self.unusable = Some(Error::input(format_args!("there is no geometry in this JSON: expected {forms}")));
            }
            Err(error) => self.unusable = Some(error),
        }
        Ok(())
    }

    /// A line, two lines, a polygon's rings, or several polygons.
    fn bare_array(&self, nest: Nest) -> Result<Parts> {
        let mut parts = Parts::default();
        match nest {
            Nest::Line(points) if self.request.points => parts.points = points,
            Nest::List(list) if matches!(list.first(), Some(Nest::List(_))) => {
                for polygon in list {
                    parts.add_polygon(polygon.into_lines()?);
                }
            }
            Nest::List(_) => {
                let lines = nest.into_lines()?;
                // Rings need not be closed here, so only their places tell an island from a second curve.
                let is_island = |outer: &[_], inner: &[_]| {
                    is_closed(outer)
                        || (inner.len() > 2
                            && inner.iter().step_by(inner.len().div_ceil(16)).all(|&p| covers(outer, p)))
                };
                match lines.as_slice() {
                    [a, b] if !is_island(a, b) => lines.into_iter().for_each(|line| parts.add_line(line)),
                    _ => parts.add_polygon(lines),
                }
            }
            _ => parts.add_line(nest.into_line()?),
        }
        Ok(parts)
    }

    fn is_in_degrees(&self) -> bool {
        self.request.geographic.unwrap_or_else(|| match &self.meta.declared {
            Declared::Known(crs) => crs.is_geographic(),
            other => matches!(other, Declared::Implied),
        })
    }

    fn imply(&mut self, declared: Declared) {
        if !self.has_crs {
            self.meta.declared = declared;
        }
    }

    fn members(&mut self, parser: &mut Parser<'_>) -> Result<Members> {
        let mut members = Members::default();
        parser.object(|parser, key| {
            match (key.as_str(), parser.scanner.next_token()?) {
                ("type", _) => members.kind = Some(parser.value()?.to_string().to_ascii_lowercase()),
                ("id", _) => {
                    members.id = Some(parser.value()?).filter(|id| *id != Value::Null).map(|id| id.to_string())
                }
                ("coordinates", _) => members.coordinates = Some(parser.nest()?),
                ("crs", _) => self.crs(parser)?,
                ("properties", Some(b'{')) => parser.object(|parser, key| {
                    members.properties.push((key.into(), parser.value()?));
                    ensure!(
                        members.properties.len() <= FIELDS,
                        "a feature has more than {FIELDS} attributes, which is the limit"
                    );
                    Ok(())
                })?,
                ("geometry", next) => {
                    members.has_geometry = true;
                    if next == Some(b'{') {
                        members.children.push(self.members(parser)?)
                    } else {
                        drop(parser.value()?)
                    }
                }
                ("geometries", Some(b'[')) => {
                    members.has_geometry = true;
                    parser.array(|parser| self.members(parser).map(|child| members.children.push(child)))?;
                }
                ("features", Some(b'[')) => {
                    members.has_features = true;
                    parser.array(|parser| self.feature(parser))?;
                }
                (_, Some(b'[')) if members.arrays.len() < FIELDS => members.arrays.push((key, parser.nest()?)),
                _ => drop(parser.value()?),
            }
            Ok(())
        })?;
        Ok(members)
    }

    /// `{"type": "name", "properties": {"name": ...}}`, the older `{"properties": {"code": ...}}`, a bare name, or
    /// null for "no system can be assumed".
    fn crs(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        let mut name;
        if parser.scanner.next_token()? == Some(b'{') {
            name = "".into();
            parser.object(|parser, key| match (key.as_str(), parser.scanner.next_token()?) {
                ("properties", Some(b'{')) => parser.object(|parser, key| {
                    let value = parser.value()?;
                    if ["name", "code", "href"].contains(&key.as_str()) {
                        name = value;
                    }
                    Ok(())
                }),
                _ => parser.value().map(drop),
            })?;
        } else {
            name = parser.value()?;
        }
        let crs = (name != Value::Null).then(|| name.to_string().parse::<Crs>()).transpose();
        if !std::mem::replace(&mut self.has_crs, true) {
            self.meta.declare(crs);
        } else if let (Ok(Some(crs)), Declared::Known(first)) = (crs, &self.meta.declared) {
            ensure!(crs == *first, "the file mixes {first} and {crs}");
        }
        Ok(())
    }
}

/// RFC 7946 cuts a line in two at the antimeridian. If these are such halves, the second is added to the first.
fn continue_past_antimeridian(line: &mut LineString, next: &LineString) -> bool {
    let ends = line.0.last().zip(next.0.first());
    let is_cut = ends.is_some_and(|(p, q)| p.x.abs() == 180.0 && q.x == -p.x && p.y == q.y);
    if is_cut {
        line.0.extend(&next.0[1..]);
    }
    is_cut
}

impl Members {
    fn add_to(&mut self, parts: &mut Parts) -> Result<()> {
        let kind = self.kind.as_deref().unwrap_or_default();
        let Some(coordinates) = self.coordinates.take() else {
            ensure!(self.has_geometry || self.has_features || kind == "feature", "a geometry has no coordinates");
            return self.children.iter_mut().try_for_each(|child| child.add_to(parts));
        };
        match (kind, coordinates) {
            ("point", Nest::Numbers(numbers)) => {
                parts.points.extend(numbers.first_chunk::<2>().map(|&xy| geo_types::Coord::from(xy)))
            }
            ("point", _) => bail!("a point's coordinates must be [x, y]"),
            ("multipoint", nest) => parts.points.extend(nest.into_line()?),
            ("linestring" | "linearring", nest) => parts.add_line(nest.into_line()?),
            ("multilinestring", nest) => nest.into_lines()?.into_iter().for_each(|line| parts.add_line(line)),
            ("polygon", nest) => parts.add_polygon(nest.into_lines()?),
            ("multipolygon", nest) => {
                for polygon in nest.into_list()? {
                    parts.add_polygon(polygon.into_lines()?);
                }
            }
            ("", _) => bail!("a geometry has no type"),
            _ => bail!("{} is not a type of geometry", quoted(kind)),
        }
        Ok(())
    }
}
