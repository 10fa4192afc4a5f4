//! WKT 1 for a definition that came in another form. Its projection is a PROJ string, as GDAL writes one without a name.

use crate::definition::{Definition, Map};
use crate::kind::Kind;

/// `original` is the PROJ string that the definition came as, if it did.
pub(crate) fn write(definition: &Definition, original: Option<&str>) -> Option<String> {
    let Definition { kind, meridian, .. } = *definition;
    let datum = definition.datum.as_ref()?;
    let (major, minor) = (datum.ellipsoid.radius, datum.ellipsoid.polar_radius());
    let inverse = datum.ellipsoid.inverse_flattening();
    let shift = datum.own.map(|helmert| helmert.map(|number| number.to_string()).join(","));
    let degrees = if let Kind::Geographic { degrees, .. } = kind { degrees } else { 1.0 };
    let base = format!(
        r#"GEOGCS["unknown",DATUM["{}",SPHEROID["unknown",{major},{inverse}]{}],PRIMEM["{}",{}],UNIT["{}",{}]"#,
        datum.name.replace('"', ""),
        shift.as_ref().map_or(String::new(), |shift| format!(",TOWGS84[{shift}]")),
        if meridian == 0.0 { "Greenwich" } else { "unknown" },
        meridian / degrees,
        if degrees == 1.0 { "degree" } else { "unknown" },
        degrees.to_radians(),
    );
    let figure = format!("+a={major} +b={minor}{}", shift.map_or(String::new(), |shift| format!(" +towgs84={shift}")));
    let (metres, terms) = match (kind, &definition.map) {
        (Kind::Geographic { .. }, Map::Plain) => return Some(base + "]"),
        (Kind::Projected { metres }, Map::Grid(grid)) => {
            let meridian = if meridian == 0.0 { String::new() } else { format!(" +pm={meridian}") };
            (metres, Some(format!("{} {figure}{meridian}", grid.terms)))
        }
        (Kind::Projected { metres }, _) => (metres, None),
        (Kind::WebMercator { radius, .. }, _) => (major / radius, None),
        (Kind::Geographic { .. }, _) => return Some(format!("{base},{}]", extension(original?))),
    };
    let extension = extension(original.or(terms.as_deref())?);
    Some(format!(r#"PROJCS["unknown",{base}],PROJECTION["custom_proj4"],UNIT["unknown",{metres}],{extension}]"#))
}

fn extension(proj_string: &str) -> String {
    format!(r#"EXTENSION["PROJ4","{}"]"#, proj_string.replace('"', ""))
}
