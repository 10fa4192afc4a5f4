//! Well-known text (OGC Simple Features), with PostGIS's `SRID=...;`. A file may hold any number of geometries.

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result, bail, ensure};

use super::blob::Blob;
use super::scan::Scanner;
use super::{Feature, Meta, Parts, Sink};
use crate::limits::{check_depth, check_vertices};

const KEYWORDS: [&str; 9] = [
    "POINT",
    "LINESTRING",
    "LINEARRING",
    "POLYGON",
    "TRIANGLE",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];
const CURVED: [&str; 5] = ["CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"];

/// Whether the text starts with a geometry, and not just with a word such as "Polygon".
pub(super) fn starts_geometry(text: &[u8]) -> bool {
    fn strip<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
        let (start, rest) = text.split_at_checked(word.len())?;
        start.eq_ignore_ascii_case(word.as_bytes()).then(|| rest.trim_ascii_start())
    }
    let mut after_keyword = KEYWORDS.iter().chain(&CURVED).filter_map(|keyword| strip(text, keyword));
    strip(text, "SRID=").is_some()
        || after_keyword.any(|rest| {
            let rest = ["ZM", "Z", "M"].iter().find_map(|tag| strip(rest, tag)).unwrap_or(rest);
            rest.starts_with(b"(") || strip(rest, "EMPTY").is_some()
        })
}

pub(super) fn read(blob: &Blob, sink: Sink<'_>) -> Result<Meta> {
    let mut input = blob.reader()?;
    let (mut scanner, mut srid) = (Scanner::new(&mut input), Srid::default());
    while scanner.next_token()?.is_some() {
        let parts = parse(&mut scanner, &mut srid).map_err(|error| error.context(blob.locate(scanner.offset())))?;
        sink(Feature::bare(parts))?;
        let _ = scanner.eat(b',')? || scanner.eat(b';')?;
    }
    let mut meta = Meta::default();
    srid.declare(&mut meta);
    Ok(meta)
}

/// The geometry that fills a table's cell.
pub(super) fn from_cell(text: &str, srid: &mut Srid) -> Result<Parts> {
    let mut input = text.as_bytes();
    let mut scanner = Scanner::new(&mut input);
    let parts = parse(&mut scanner, srid)?;
    if scanner.next_token()?.is_some() { Err(scanner.unexpected("the end of the cell")) } else { Ok(parts) }
}

/// The one SRID of a file.
#[derive(Default)]
pub(super) struct Srid(Option<u32>);

impl Srid {
    pub fn declare(&self, meta: &mut Meta) {
        meta.declare(self.0.map(Crs::from_epsg).transpose());
    }
}

fn parse(scanner: &mut Scanner<'_>, srid: &mut Srid) -> Result<Parts> {
    if scanner.eat_word("SRID=")? {
        let code = scanner.number()?.ok_or_else(|| scanner.unexpected("a number"))? as u32;
        scanner.expect(b';')?;
        // PostGIS writes 0 or -1 for an unknown system.
        if code > 0 {
            let first = *srid.0.get_or_insert(code);
            ensure!(first == code, "the file mixes SRID {first} and SRID {code}");
        }
    }
    let mut parser = Parser { scanner, parts: Parts::default(), vertices: 0 };
    parser.geometry(0)?;
    Ok(parser.parts)
}

struct Parser<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    parts: Parts,
    vertices: usize,
}

impl Parser<'_, '_> {
    fn keyword(&mut self) -> Result<&'static str> {
        for keyword in KEYWORDS.into_iter().chain(CURVED) {
            if self.scanner.eat_word(keyword)? {
                let _ = self.scanner.eat_word("ZM")? || self.scanner.eat_word("Z")? || self.scanner.eat_word("M")?;
                return Ok(keyword);
            }
        }
        Err(self.scanner.unexpected("a geometry such as LINESTRING or POLYGON"))
    }

    fn geometry(&mut self, depth: usize) -> Result<()> {
        check_depth(depth)?;
        match self.keyword()? {
            "POINT" | "MULTIPOINT" => self.list(|parser| {
                // The points of a multipoint may have brackets of their own.
                if !parser.scanner.eat_word("EMPTY")? {
                    let bracketed = parser.scanner.eat(b'(')?;
                    let point = parser.position()?;
                    parser.parts.points.push(point);
                    if bracketed {
                        parser.scanner.expect(b')')?;
                    }
                }
                Ok(())
            }),
            "LINESTRING" | "LINEARRING" => self.line(),
            "MULTILINESTRING" => self.list(Self::line),
            "POLYGON" | "TRIANGLE" => self.polygon(),
            "MULTIPOLYGON" => self.list(Self::polygon),
            "GEOMETRYCOLLECTION" => self.list(|parser| parser.geometry(depth + 1)),
            _ => Err(super::wkb::curved()),
        }
    }

    fn list(&mut self, mut each: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.scanner.eat_word("EMPTY")? {
            return Ok(());
        }
        self.scanner.expect(b'(')?;
        each(self)?;
        while self.scanner.eat(b',')? {
            each(self)?;
        }
        if self.scanner.eat(b')')? { Ok(()) } else { Err(self.scanner.unexpected("',' or ')'")) }
    }

    fn line(&mut self) -> Result<()> {
        self.positions().map(|line| self.parts.add_line(line))
    }

    fn polygon(&mut self) -> Result<()> {
        let mut rings = Vec::new();
        self.list(|parser| parser.positions().map(|ring| rings.extend((!ring.is_empty()).then_some(ring))))?;
        self.parts.add_polygon(rings);
        Ok(())
    }

    fn positions(&mut self) -> Result<Vec<Coord>> {
        let (mut line, mut dimensions) = (Vec::new(), None);
        self.list(|parser| {
            let (point, count) = parser.numbers()?;
            // A missing comma would otherwise turn a vertex into the Z and M of the one before.
            let first = *dimensions.get_or_insert(count);
            ensure!(count == first, "a position has {count} numbers where the first has {first}");
            line.push(point);
            Ok(())
        })?;
        Ok(line)
    }

    fn position(&mut self) -> Result<Coord> {
        self.numbers().map(|(point, _)| point)
    }

    fn numbers(&mut self) -> Result<(Coord, usize)> {
        self.vertices += 1;
        check_vertices(self.vertices)?;
        let (mut xy, mut count) = ([0.0; 2], 0);
        while !matches!(self.scanner.next_token()?, Some(b',' | b')')) || count < 2 {
            let number = self.scanner.number()?.ok_or_else(|| self.missing_number(count))?;
            // "1.5.2" is not two numbers.
            if self.scanner.ahead()?.first().is_some_and(|byte| b".+-".contains(byte)) {
                return Err(self.scanner.unexpected("a blank"));
            }
            match count {
                0 | 1 => xy[count] = number,
                2 | 3 => {}
                _ => bail!("a position has more than four numbers"),
            }
            count += 1;
        }
        Ok((xy.into(), count))
    }

    fn missing_number(&self, count: usize) -> Error {
        self.scanner.unexpected(if count < 2 { "a number" } else { "',' or ')'" })
    }
}
