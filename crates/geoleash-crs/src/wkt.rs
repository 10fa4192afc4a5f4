//! What measuring needs from a coordinate system's WKT 1 or WKT 2: its kind, its unit and its ellipsoid.
//!
//! These are read here because they are wanted for every projection, also for those that `proj4wkt` cannot convert.

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};

use crate::kind::Kind;
use crate::local::Ellipsoid;

/// Levels of nesting that are read. A real definition has under ten.
const DEPTH: usize = 64;

pub(super) struct Description<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub code: Option<u32>,
    /// The text without any vertical system.
    pub horizontal: &'a str,
}

const GEOGRAPHIC: &[&str] =
    &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PLANE: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
const WRAPPERS: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
const UNITS: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT"];
const DATUMS: &[&str] = &["DATUM", "GEODETICDATUM", "ENSEMBLE", "TRF"];

pub(super) fn describe(text: &str) -> Result<Description<'_>> {
    let not_wkt = || Error::input(format_args!("{} is not the WKT of a coordinate system", quoted(text)));
    let mut depth = 0;
    for byte in text.bytes() {
        depth = if matches!(byte, b'[' | b'(') {
            depth + 1
        } else {
            depth - usize::from(depth > 0 && b"])".contains(&byte))
        };
        ensure!(depth <= DEPTH, "the content is nested more than {DEPTH} levels deep, which is the limit");
    }
    let node = horizontal(text).ok_or_else(not_wkt)?;
    let unit = node.child(UNITS).or_else(|| node.child(&["AXIS"])?.child(UNITS));
    let factor = unit.and_then(|unit| unit.number(1)).filter(|factor| (1e-12..1e12).contains(factor));
    let kind = if node.is(PLANE) {
        let method = node.child(&["PROJECTION"]).or_else(|| node.child(&["CONVERSION"])?.child(&["METHOD"]));
        let names = simplified(node.name()) + &simplified(method.map_or("", Node::name));
        let aliases =
            ["pseudomercator", "webmercator", "mercatorauxiliarysphere", "popularvisualisation", "googlemaps"];
        match factor {
            _ if aliases.iter().any(|alias| names.contains(alias)) => Kind::WebMercator,
            Some(metres) => Kind::Projected { metres },
            None => bail!("the coordinate system {} has no unit", quoted(node.name())),
        }
    } else if node.is(GEOGRAPHIC) && !unit.is_some_and(|unit| unit.is(&["LENGTHUNIT"])) {
        let shape = node.child(DATUMS).and_then(|datum| datum.child(&["SPHEROID", "ELLIPSOID"])).ok_or_else(not_wkt)?;
        let metres = shape.child(UNITS).and_then(|unit| unit.number(1)).unwrap_or(1.0);
        let (radius, inverse) = shape.number(1).zip(shape.number(2)).ok_or_else(not_wkt)?;
        ensure!((1.0..1e9).contains(&radius) && (inverse == 0.0 || inverse > 50.0), "the ellipsoid is not a planet's");
        let ellipsoid = Ellipsoid::new(radius * metres, if inverse == 0.0 { 0.0 } else { inverse.recip() });
        // Files give the degree in radians to a dozen digits or so.
        let degrees = factor.map(f64::to_degrees).filter(|degrees| (degrees - 1.0).abs() > 1e-6).unwrap_or(1.0);
        Kind::Geographic { ellipsoid, degrees }
    } else {
        bail!("the coordinate system {} is neither geographic nor projected", quoted(node.name()))
    };
    let authority = node.child(&["AUTHORITY", "ID"]).filter(|id| id.name().eq_ignore_ascii_case("EPSG"));
    let code = authority.and_then(|id| id.argument(1)?.parse().ok());
    Ok(Description { name: node.name(), kind, code, horizontal: node.text })
}

/// The names of the datum and of its geographic system, in a form on which ESRI's spelling and EPSG's mostly agree.
pub(super) fn datum_names(text: &str) -> Option<[String; 2]> {
    let node = horizontal(text)?;
    let base = if node.is(GEOGRAPHIC) { node } else { node.child(GEOGRAPHIC)? };
    Some([base.child(DATUMS)?.name(), base.name()].map(folded))
}

/// A name without what ESRI's spelling and EPSG's differ in, as `D_WGS_1984` and `WGS 84`.
pub(super) fn folded(name: &str) -> String {
    simplified(name.trim_start_matches("D_").trim_start_matches("GCS_")).replace("datum", "").replace("19", "")
}

/// Whether the system's axes point south and west, and its PROJ string does not say so.
pub(super) fn is_turned_unsaid(wkt: &str, proj_string: &str) -> bool {
    let is_classic_krovak = || {
        proj_string.contains("=krovak") && horizontal(wkt).is_some_and(|node| !simplified(node.name()).contains("east"))
    };
    !proj_string.contains("+axis=") && (wkt.contains(",WEST]") || is_classic_krovak())
}

/// WKT that carries a PROJ string, in the form that GDAL gives a projection without a name.
pub(super) fn around(proj_string: &str, kind: Kind, (major, minor): (f64, f64)) -> String {
    let inverse = if major == minor { 0.0 } else { major / (major - minor) };
    let extension = format!(r#"EXTENSION["PROJ4","{}"]"#, proj_string.replace('"', ""));
    let base = format!(
        r#"GEOGCS["unknown",DATUM["unknown",SPHEROID["unknown",{major},{inverse}]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]"#
    );
    match kind {
        Kind::Projected { metres } => {
            format!(r#"PROJCS["unknown",{base}],PROJECTION["custom_proj4"],UNIT["unknown",{metres}],{extension}]"#)
        }
        _ => format!("{base},{extension}]"),
    }
}

/// The PROJ string that WKT carries.
pub(super) fn carried(text: &str) -> Option<&str> {
    horizontal(text)?.child(&["EXTENSION"]).filter(|extension| extension.name() == "PROJ4")?.argument(1)
}

fn simplified(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

fn horizontal(text: &str) -> Option<Node<'_>> {
    let mut node = Node::parse(items(text).next()?)?;
    while node.is(WRAPPERS) {
        node = items(node.body).find_map(Node::parse)?;
    }
    Some(node)
}

/// `KEYWORD[body]`.
#[derive(Clone, Copy)]
struct Node<'a> {
    text: &'a str,
    keyword: &'a str,
    body: &'a str,
}

impl<'a> Node<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let (keyword, rest) = text.split_once(['[', '(']).filter(|_| !text.starts_with('"'))?;
        Some(Self { text, keyword: keyword.trim(), body: rest.strip_suffix([']', ')'])? })
    }

    fn is(self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    fn child(self, keywords: &[&str]) -> Option<Self> {
        items(self.body).filter_map(Self::parse).find(|node| node.is(keywords))
    }

    fn argument(self, index: usize) -> Option<&'a str> {
        items(self.body).nth(index).map(|item| item.trim_matches('"'))
    }

    fn name(self) -> &'a str {
        self.argument(0).unwrap_or_default()
    }

    fn number(self, index: usize) -> Option<f64> {
        self.argument(index)?.parse().ok()
    }
}

/// Splits at the commas outside brackets and quotes.
fn items(body: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut in_quotes) = (0_i32, false);
    body.split(move |c| {
        match c {
            '"' => in_quotes = !in_quotes,
            '[' | '(' if !in_quotes => depth += 1,
            ']' | ')' if !in_quotes => depth -= 1,
            _ => {}
        }
        c == ',' && depth == 0 && !in_quotes
    })
    .map(str::trim)
}
