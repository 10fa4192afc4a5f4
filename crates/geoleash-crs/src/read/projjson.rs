//! PROJJSON, which is WKT 2 in another syntax. It is put back into that, which more formats can carry.

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result};
use serde_json::Value;

pub(crate) fn projjson_to_wkt(text: &str) -> Result<String> {
    let refusal =
        || Error::input(format_args!("{} is not the PROJJSON of a geographic or projected system", quoted(text)));
    system(&serde_json::from_str(text).map_err(|_| refusal())?).ok_or_else(refusal)
}

fn system(crs: &Value) -> Option<String> {
    match crs["type"].as_str()? {
        "CompoundCRS" => system(&crs["components"][0]),
        "BoundCRS" => {
            let (source, target) = (system(&crs["source_crs"])?, system(&crs["target_crs"])?);
            let Some(shift) = operation("ABRIDGEDTRANSFORMATION", &crs["transformation"], abridged) else {
                // It names a grid file, which we could not follow.
                return Some(source);
            };
            Some(format!("BOUNDCRS[SOURCECRS[{source}],TARGETCRS[{target}],{shift}]"))
        }
        "GeographicCRS" | "GeodeticCRS" => node("GEOGCRS", crs, [datum(crs)?, axes(crs)?]),
        "ProjectedCRS" => {
            let base = node("BASEGEOGCRS", &crs["base_crs"], [datum(&crs["base_crs"])?])?;
            node("PROJCRS", crs, [base, operation("CONVERSION", &crs["conversion"], with_unit)?, axes(crs)?])
        }
        "EngineeringCRS" => node("ENGCRS", crs, [node("EDATUM", &crs["datum"], [])?, axes(crs)?]),
        _ => None,
    }
}

/// `KEYWORD["name",parts,ID[...]]`.
fn node(keyword: &str, object: &Value, parts: impl IntoIterator<Item = String>) -> Option<String> {
    let id = object.get("id").unwrap_or(&object["ids"][0]);
    let code = id["code"].as_u64().or_else(|| id["code"].as_str()?.parse().ok());
    let id = text(&id["authority"]).zip(code).map(|(authority, code)| format!("ID[{authority},{code}]"));
    let all: Vec<_> = [text(&object["name"])?].into_iter().chain(parts).chain(id).collect();
    Some(format!("{keyword}[{}]", all.join(",")))
}

fn text(value: &Value) -> Option<String> {
    Some(format!("\"{}\"", value.as_str()?.replace('"', "\"\"")))
}

/// The datum and the prime meridian.
fn datum(crs: &Value) -> Option<String> {
    let datum = crs.get("datum").or(crs.get("datum_ensemble"))?;
    let figure = &datum["ellipsoid"];
    let length = |key: &str| measure(&figure[key], "metre");
    let major = length("semi_major_axis").or(length("radius"))?;
    let by_minor = || length("semi_minor_axis").filter(|&minor| minor != major).map(|minor| major / (major - minor));
    let inverse = figure["inverse_flattening"].as_f64().or_else(by_minor).unwrap_or(0.0);
    let figure = node("ELLIPSOID", figure, [format!(r#"{major},{inverse},LENGTHUNIT["metre",1]"#)])?;
    let meridian = &datum["prime_meridian"];
    let longitude = measure(&meridian["longitude"], "degree").unwrap_or(0.0).to_degrees();
    let name = text(&meridian["name"]).unwrap_or(r#""Greenwich""#.into());
    Some(format!("{},PRIMEM[{name},{longitude},{}]", node("DATUM", datum, [figure])?, unit(&"degree".into())?.1))
}

fn axes(crs: &Value) -> Option<String> {
    let system = &crs["coordinate_system"];
    let word = |value: &Value| Some(value.as_str()?.replace(|c: char| !c.is_ascii_alphabetic(), ""));
    let axis = |axis: &Value| {
        let longitude = measure(&axis["meridian"]["longitude"], "degree").map(f64::to_degrees);
        let meridian = longitude.zip(unit(&"degree".into())).map(|(x, unit)| format!("MERIDIAN[{x},{}]", unit.1));
        node("AXIS", axis, [word(&axis["direction"])?].into_iter().chain(meridian).chain([unit(&axis["unit"])?.1]))
    };
    let each = system["axis"].as_array()?.iter().map(axis).collect::<Option<Vec<_>>>()?;
    Some(format!("CS[{},{}],{}", word(&system["subtype"])?, each.len(), each.join(",")))
}

fn operation(keyword: &str, object: &Value, value: fn(&Value) -> Option<String>) -> Option<String> {
    let parameters =
        object["parameters"].as_array().into_iter().flatten().map(|it| node("PARAMETER", it, [value(it)?]));
    let parts = [node("METHOD", &object["method"], [])].into_iter().chain(parameters).collect::<Option<Vec<_>>>()?;
    node(keyword, object, parts)
}

fn with_unit(parameter: &Value) -> Option<String> {
    Some(format!("{},{}", parameter["value"].as_f64()?, unit(parameter.get("unit").unwrap_or(&"unity".into()))?.1))
}

/// A parameter of a shift in the units that WKT implies: metres, arcseconds, and a scale as a factor.
fn abridged(parameter: &Value) -> Option<String> {
    let (value, name) = (measure(parameter, "unity")?, parameter["name"].as_str()?.to_ascii_lowercase());
    let value = if name.contains("rotation") { value.to_degrees() * 3600.0 } else { value };
    Some((value + f64::from(name.contains("scale"))).to_string())
}

/// A bare number in the usual unit, or a value with its own, in metres or radians.
fn measure(value: &Value, usual: &str) -> Option<f64> {
    let factor = unit(value.get("unit").unwrap_or(&usual.into()))?.0;
    Some(value.get("value").unwrap_or(value).as_f64()? * factor)
}

/// A unit's factor, and its WKT.
fn unit(unit: &Value) -> Option<(f64, String)> {
    let (keyword, factor) = match unit.as_str().or(unit["type"].as_str())? {
        "metre" => ("LENGTHUNIT", 1.0),
        "degree" => ("ANGLEUNIT", 1_f64.to_radians()),
        "unity" => ("SCALEUNIT", 1.0),
        "LinearUnit" => ("LENGTHUNIT", unit["conversion_factor"].as_f64()?),
        "AngularUnit" => ("ANGLEUNIT", unit["conversion_factor"].as_f64()?),
        "ScaleUnit" => ("SCALEUNIT", unit["conversion_factor"].as_f64()?),
        _ => return None,
    };
    Some((factor, format!("{keyword}[{},{factor}]", text(unit.get("name").unwrap_or(unit))?)))
}
