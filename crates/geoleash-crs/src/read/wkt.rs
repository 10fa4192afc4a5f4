//! WKT 1, in GDAL's and ESRI's dialects, and WKT 2.

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};

use super::method::Method;
use super::node::Node;
use super::proj_string::proj_string;
use crate::catalog::{By, Listed, folded};
use crate::datum::{Datum, Helmert};
use crate::definition::{Definition, Map};
use crate::ellipsoid::Ellipsoid;
use crate::grid::Grid;
use crate::kind::Kind;

/// Levels of nesting that are read. A real definition has under ten.
const DEPTH: usize = 64;

const GEOGRAPHIC: &[&str] =
    &["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS", "GEODCRS", "GEODETICCRS", "BASEGEOGCRS", "BASEGEODCRS"];
const PLANE: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
const WRAPPERS: &[&str] = &["COMPD_CS", "COMPOUNDCRS", "BOUNDCRS", "SOURCECRS"];
const DATUMS: &[&str] = &["DATUM", "GEODETICDATUM", "ENSEMBLE", "TRF"];

/// GDAL and ESRI give this meridian in degrees also where the system's unit is the grad.
const PARIS: f64 = 2.337_229_17;

pub(crate) fn is_wkt1(text: &str) -> bool {
    Node::first(text).is_some_and(|node| node.keyword.to_ascii_uppercase().ends_with("CS"))
}

pub(crate) fn wkt(text: &str) -> Result<Definition> {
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
    let (mut node, mut bound) = (Node::first(text).ok_or_else(not_wkt)?, None);
    while node.is(WRAPPERS) {
        bound = bound.or_else(|| bound_shift(node));
        node = node.nodes().next().ok_or_else(not_wkt)?;
    }

    let base = if node.is(GEOGRAPHIC) { Some(node) } else { node.child(GEOGRAPHIC) };
    let datum = base.and_then(|base| datum(base, bound));
    let degrees = base.and_then(Node::degrees).unwrap_or(1.0);
    let (kind, map) = if node.is(PLANE) {
        let Some(metres) = node.unit() else { bail!("the coordinate system {} has no unit", quoted(node.name())) };
        (Kind::Projected { metres }, Map::Unsupported)
    } else if node.is(GEOGRAPHIC) && !node.unit_node().is_some_and(|unit| unit.is(&["LENGTHUNIT"])) {
        let ellipsoid = datum.as_ref().ok_or_else(not_wkt)?.ellipsoid;
        let is_planet = (1.0..1e9).contains(&ellipsoid.radius) && (0.96..=1.0).contains(&ellipsoid.squash);
        ensure!(is_planet, "the ellipsoid is not a planet's");
        (Kind::Geographic { ellipsoid, degrees }, if is_turned(node) { Map::Unsupported } else { Map::Plain })
    } else {
        bail!("the coordinate system {} is neither geographic nor projected", quoted(node.name()))
    };
    let (name, code) = (node.name().into(), node.code().and_then(|code| code.parse().ok()));
    let meridian = base.and_then(prime_meridian).unwrap_or(0.0);
    let mut definition = Definition { name, kind, datum, meridian, map, code };
    if let Some(carried) = node.child(&["EXTENSION"]).filter(|extension| extension.name() == "PROJ4") {
        follow_proj_string(&mut definition, carried.argument(1).unwrap_or_default());
    } else {
        add_projection(&mut definition, node, degrees);
    }
    Ok(definition)
}

/// GDAL adds a PROJ string where WKT 1 cannot say what is meant.
fn follow_proj_string(definition: &mut Definition, text: &str) {
    match proj_string(text) {
        Ok(carried) => {
            let datum = carried.datum.filter(|datum| !datum.is_unstated()).or(definition.datum.take());
            let kind = if definition.kind.measures_like(carried.kind) { definition.kind } else { carried.kind };
            *definition = Definition { name: definition.name.clone(), code: definition.code, kind, datum, ..carried };
        }
        Err(_) => definition.map = Map::Unsupported,
    }
}

fn add_projection(definition: &mut Definition, node: Node<'_>, degrees: f64) -> Option<()> {
    let Kind::Projected { metres } = definition.kind else { return None };
    let ellipsoid = definition.datum.as_ref()?.ellipsoid;
    let method = Method::read(node, metres, degrees)?;
    if !method.is_web_mercator() {
        let (terms, figure) = method.terms(ellipsoid, is_turned(node).then(|| directions(node)))?;
        definition.map = Grid::new(&terms, figure, metres).into();
    } else if !is_turned(node) {
        let (meridian, scale, origin) = method.mercator()?;
        // The first definitions of Web Mercator put its sphere in the place of WGS 84.
        if ellipsoid == Ellipsoid::new(Ellipsoid::WGS84.radius, 0.0) {
            definition.datum = Some(Datum::wgs84());
        }
        let ellipsoid = definition.datum.as_ref()?.ellipsoid;
        let radius = scale * ellipsoid.radius / metres;
        definition.kind = Kind::WebMercator { ellipsoid, radius, origin: origin / metres };
        definition.meridian += meridian;
        definition.map = Map::Plain;
    }
    Some(())
}

fn datum(base: Node<'_>, bound: Option<Helmert>) -> Option<Datum> {
    let node = base.child(DATUMS)?;
    let figure = node.child(&["SPHEROID", "ELLIPSOID"])?;
    let (radius, inverse) = (figure.number(1)? * figure.unit().unwrap_or(1.0), figure.number(2)?);
    let ellipsoid = Ellipsoid::new(radius, if inverse == 0.0 { 0.0 } else { inverse.recip() });
    // The name says which datum it is. Where several have that name, the code decides, and then the meridian.
    let coded =
        [(By::Code, node), (By::System, base)].into_iter().find_map(|(by, it)| Listed::find(by, it.code()?).next());
    let meridian = prime_meridian(base).unwrap_or(0.0);
    let named = || {
        let each = Listed::find(By::Name, node.name()).filter(|it| it.ellipsoid.is_like(ellipsoid));
        each.min_by_key(|it| (it.meridian - meridian).abs() > 1e-3)
    };
    let listed = coded.filter(|it| it.is_named(node.name())).or_else(named).or(coded);
    let own = node.child(&["TOWGS84"]).map(|shift| std::array::from_fn(|i| shift.number(i).unwrap_or(0.0)));
    Some(Datum::new(node.name(), ellipsoid, listed, own.or(bound)))
}

fn prime_meridian(base: Node<'_>) -> Option<f64> {
    let node = base.child(&["PRIMEM", "PRIMEMERIDIAN"])?;
    let value = node.number(1)?;
    let implied = base.degrees().filter(|_| (value - PARIS).abs() > 1e-6);
    Some(value * node.degrees().or(implied).unwrap_or(1.0))
}

/// What `TOWGS84` has become in WKT 2.
fn bound_shift(node: Node<'_>) -> Option<Helmert> {
    let target = datum(node.child(&["TARGETCRS"])?.child(GEOGRAPHIC)?, None)?;
    let shift = node.child(&["ABRIDGEDTRANSFORMATION"]).filter(|_| target.listed == Some(Listed::wgs84()))?;
    let method = folded(shift.child(&["METHOD"])?.name());
    let senses = [("geocentrictranslation", 1.0), ("positionvector", 1.0), ("coordinateframe", -1.0)];
    let (_, sense) = senses.into_iter().find(|(name, _)| method.starts_with(name))?;
    let value = |name: &str| shift.children(&["PARAMETER"]).find(|it| folded(it.name()) == name)?.number(1);
    let [x, y, z] = ["x", "y", "z"].map(|axis| value(&format!("{axis}axistranslation")));
    let [rx, ry, rz] = ["x", "y", "z"].map(|axis| sense * value(&format!("{axis}axisrotation")).unwrap_or(0.0));
    Some([x?, y?, z?, rx, ry, rz, value("scaledifference").map_or(0.0, |factor| (factor - 1.0) * 1e6)])
}

fn directions(node: Node<'_>) -> Vec<String> {
    node.children(&["AXIS"]).take(2).map(|axis| folded(axis.argument(1).unwrap_or_default())).collect()
}

/// Whether an axis points west or south. About a pole both are said to point north, or both south, but are as usual.
fn is_turned(node: Node<'_>) -> bool {
    matches!(&directions(node)[..], [a, b] if a != b && [a, b].iter().any(|way| ["west", "south"].contains(&way.as_str())))
}
