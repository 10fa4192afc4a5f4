//! Well-known text. The `wkt` crate parses one geometry; this adds files of many, and what PostGIS writes.

use std::io::BufRead;

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result, ensure};
use wkt::Wkt;
use wkt::types::{LineString, Point, Polygon};

use super::feature::{Feature, Meta, Parts, Sink, curved};
use super::text::Text;
use crate::limits::{check_depth, check_text, check_vertices};

const STRAIGHT: [&str; 7] =
    ["POINT", "LINESTRING", "LINEARRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON"];
const CURVED: [&str; 5] = ["CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"];

/// What follows `word`, in any letter case, at the start of the text.
fn after<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then(|| rest.trim_start())
}

fn ends_with(text: &[u8], word: &str) -> bool {
    text[text.len().saturating_sub(word.len())..].eq_ignore_ascii_case(word.as_bytes())
}

/// Whether the text starts with a geometry, and not just with a word such as "Polygon".
pub(super) fn starts_geometry(text: &str) -> bool {
    let keywords = STRAIGHT.iter().chain(&CURVED).chain(&["GEOMETRYCOLLECTION"]);
    after(text, "SRID=").is_some()
        || keywords.filter_map(|keyword| after(text, keyword)).any(|rest| {
            let rest = ["ZM", "Z", "M"].iter().find_map(|tag| after(rest, tag)).unwrap_or(rest);
            rest.starts_with('(') || after(rest, "EMPTY").is_some()
        })
}

pub(super) fn read(text: &Text, sink: Sink<'_>) -> Result<Meta> {
    let (mut input, mut srid, mut offset) = (text.reader()?, Srid::default(), 0);
    loop {
        let mut piece = Vec::new();
        let found = next_geometry(&mut input, &mut piece);
        let geometry = str::from_utf8(&piece).map_err(Error::input)?.trim_start_matches(is_separator);
        if geometry.is_empty() {
            return found.map(|()| Meta::declaring(srid.crs()));
        }
        offset += piece.len();
        let parts = found.and_then(|()| parse(geometry, &mut srid));
        sink(Feature::bare(parts.map_err(|error| error.context(text.line_at((offset - geometry.len()) as u64)))?))?;
    }
}

/// The geometry that fills a table's cell.
pub(super) fn from_cell(cell: &str, srid: &mut Srid) -> Result<Parts> {
    let mut first = Vec::new();
    next_geometry(&mut cell.as_bytes(), &mut first)?;
    ensure!(first.len() == cell.len(), "the cell goes on after its geometry");
    parse(cell, srid)
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ';')
}

/// Takes the bytes up to the end of a geometry. The parser would ignore a second one, and knows no limits.
fn next_geometry(input: &mut impl BufRead, out: &mut Vec<u8>) -> Result<()> {
    let (mut depth, mut commas) = (0, 0);
    loop {
        let ahead = input.fill_buf()?;
        let is_mark = |byte: &u8| b"()Yy".contains(byte);
        let end = if depth == 0 { ahead.iter().position(is_mark) } else { memchr::memchr2(b'(', b')', ahead) };
        let piece = &ahead[..end.map_or(ahead.len(), |end| end + 1)];
        let (last, length) = (piece.last().copied(), piece.len());
        commas += memchr::memchr_iter(b',', piece).count();
        out.extend_from_slice(piece);
        input.consume(length);
        match last {
            Some(b'(') => depth += 1,
            Some(b')') if depth > 1 => depth -= 1,
            Some(b')') | None => return Ok(()),
            _ if depth == 0 && ends_with(out, "EMPTY") => return Ok(()),
            _ => {}
        }
        check_depth(depth).and(check_vertices(commas)).and(check_text(out.len()))?;
    }
}

/// The one SRID of a file.
#[derive(Default)]
pub(super) struct Srid(Option<u32>);

impl Srid {
    pub fn crs(&self) -> Result<Option<Crs>> {
        self.0.map(Crs::from_epsg).transpose()
    }
}

fn parse(mut text: &str, srid: &mut Srid) -> Result<Parts> {
    if let Some((code, rest)) = after(text, "SRID=").and_then(|rest| rest.split_once(';')) {
        // PostGIS writes 0 or -1 for an unknown system.
        if let code @ 1.. = code.trim().parse::<i32>().map_err(|_| Error::input("the SRID is not a number"))? {
            let first = *srid.0.get_or_insert(code as u32);
            ensure!(first == code as u32, "the file mixes SRID {first} and SRID {code}");
        }
        text = rest;
    }
    let is_curved = || CURVED.iter().any(|word| text.to_ascii_uppercase().contains(word));
    let failed = |cause| if is_curved() { curved() } else { Error::input(format_args!("this is not WKT: {cause}")) };
    let mut parts = Parts::default();
    add(&mut parts, &tagged(text).parse().map_err(failed)?);
    Ok(parts)
}

/// The text with the tags `Z` and `ZM`, which PostGIS and older programs leave out.
fn tagged(text: &str) -> String {
    let (mut out, mut from) = (String::with_capacity(text.len() + 4), 0);
    for (at, _) in text.match_indices('(') {
        if STRAIGHT.iter().any(|keyword| ends_with(text[..at].trim_end().as_bytes(), keyword)) {
            let first = text[at..].split([',', ')']).next().unwrap_or_default();
            let numbers = first.rsplit('(').next().unwrap_or_default().split_whitespace().count();
            out.extend([&text[from..at], ["", "", "", " Z", " ZM"].get(numbers).unwrap_or(&"")]);
            from = at;
        }
    }
    out + &text[from..]
}

fn add(parts: &mut Parts, geometry: &Wkt) {
    let point = |point: &Point| point.coord().map(|p| Coord { x: p.x, y: p.y });
    let line = |line: &LineString| line.coords().iter().map(|p| Coord { x: p.x, y: p.y }).collect::<Vec<_>>();
    let rings = |polygon: &Polygon| polygon.rings().iter().map(line).collect::<Vec<_>>();
    match geometry {
        Wkt::Point(one) => parts.points.extend(point(one)),
        Wkt::MultiPoint(many) => parts.points.extend(many.points().iter().filter_map(point)),
        Wkt::LineString(one) => parts.add_line(line(one)),
        Wkt::MultiLineString(many) => many.line_strings().iter().for_each(|one| parts.add_line(line(one))),
        Wkt::Polygon(one) => parts.add_polygon(rings(one)),
        Wkt::MultiPolygon(many) => many.polygons().iter().for_each(|one| parts.add_polygon(rings(one))),
        Wkt::GeometryCollection(many) => many.geometries().iter().for_each(|one| add(parts, one)),
    }
}
