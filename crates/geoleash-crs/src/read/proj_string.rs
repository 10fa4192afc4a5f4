//! PROJ strings.

use geo_types::coord;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};
use proj4rs::Proj;

use crate::catalog::{By, Listed};
use crate::datum::{Datum, Helmert};
use crate::definition::{Definition, Map};
use crate::ellipsoid::Ellipsoid;
use crate::grid::Grid;
use crate::kind::Kind;

/// What `+datum` can be, with the datum's name in the catalogue and its ellipsoid.
const DATUMS: [(&str, &str, &str); 10] = [
    ("WGS84", "WGS_1984", "WGS84"),
    ("NAD83", "North_American_Datum_1983", "GRS80"),
    ("NAD27", "North_American_Datum_1927", "clrk66"),
    ("GGRS87", "Greek_Geodetic_Reference_System_1987", "GRS80"),
    ("potsdam", "Deutsches_Hauptdreiecksnetz", "bessel"),
    ("carthage", "Carthage", "clrk80ign"),
    ("hermannskogel", "Militar_Geographische_Institut", "bessel"),
    ("ire65", "TM65", "mod_airy"),
    ("nzgd49", "New_Zealand_Geodetic_Datum_1949", "intl"),
    ("OSGB36", "Ordnance_Survey_of_Great_Britain_1936", "airy"),
];

/// The keys of the projection that `proj4rs` follows. It would ignore others without a word.
const PROJECTION: &str = "proj zone south lon_0 lat_0 lat_1 lat_2 lat_ts lon_1 lon_2 lonc alpha gamma x_0 y_0 k k_0 axis \
                          no_uoff no_off no_rot czech guam hyperbolic h approx algo over";
const FIGURE: &str = "ellps a b rf f es e R";
const OTHER: &str = "datum towgs84 nadgrids pm units to_meter R_A";
/// The keys that say nothing about a place in the plane.
const IDLE: &str = "no_defs wktext type vunits vto_meter geoidgrids geoid_crs lon_wrap";

struct Terms<'a>(Vec<(&'a str, Option<&'a str>)>);

impl<'a> Terms<'a> {
    fn get(&self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|term| term.0 == key).map(|term| term.1.unwrap_or_default())
    }

    /// The PROJ string of some of the keys.
    fn only(&self, keys: &str) -> String {
        let kept = self.0.iter().filter(|(key, _)| keys.split(' ').any(|other| other == *key));
        let each = kept.map(|(key, value)| value.map_or_else(|| format!("+{key}"), |value| format!("+{key}={value}")));
        each.collect::<Vec<_>>().join(" ")
    }

    fn are_among(&self, lists: &[&str]) -> bool {
        self.0.iter().all(|(key, _)| lists.iter().flat_map(|keys| keys.split(' ')).any(|other| other == *key))
    }
}

pub(crate) fn proj_string(text: &str) -> Result<Definition> {
    read(text).map_err(|error| error.context(quoted(text)))
}

fn read(text: &str) -> Result<Definition> {
    let each = text.split_whitespace().map(|term| term.trim_start_matches('+'));
    let terms = Terms(each.map(|term| term.split_once('=').map_or((term, None), |it| (it.0, Some(it.1)))).collect());
    let named = terms.get("datum").or(terms.only(FIGURE).is_empty().then_some("WGS84"));
    let named = named.map(|word| DATUMS.into_iter().find(|it| it.0.eq_ignore_ascii_case(word)).ok_or(word));
    let named =
        named.transpose().map_err(|word| Error::input(format_args!("{} is not a known datum", quoted(word))))?;
    let figure = match named {
        Some((.., ellipsoid)) if terms.only(FIGURE).is_empty() => format!("+ellps={ellipsoid}"),
        _ => terms.only(FIGURE),
    };
    let parse = |text: String| Proj::from_proj_string(&text).map_err(Error::input);
    let (major, minor) = parse(format!("+proj=longlat {figure}"))?.ellipse_parameters();
    let proj = parse(format!("{} {figure} {}", terms.only(PROJECTION), terms.only("pm units to_meter")))?;
    ensure!(!proj.is_geocent(), "a geocentric system has no plane to measure in");
    let (figure, metres) = (Ellipsoid::from_axes(major, minor), proj.to_meter());
    ensure!((1e-12..1e12).contains(&metres), "the unit is not a length");

    let is_sphere_of_wgs84 = figure == Ellipsoid::new(Ellipsoid::WGS84.radius, 0.0);
    let is_web = proj.projname() == "webmerc" || (proj.projname() == "merc" && is_sphere_of_wgs84);
    // The null grid says that the longitudes and latitudes are those of WGS 84, whatever the figure.
    let datum = if terms.get("nadgrids") == Some("@null")
        || (is_web && (is_sphere_of_wgs84 || figure.is_like(Ellipsoid::WGS84)))
    {
        Datum::wgs84()
    } else {
        let name = named.map_or(if terms.get("nadgrids").is_some() { text } else { "unknown" }, |it| it.1);
        let listed = named.and_then(|it| Listed::find(By::Name, it.1).find(|it| it.meridian == 0.0));
        Datum::new(name, figure, listed, terms.get("towgs84").map(helmert).transpose()?)
    };

    let (ellipsoid, mut meridian) = (datum.ellipsoid, proj.from_greenwich().to_degrees());
    let is_plain = proj.is_normalized_axis();
    let (kind, map) = if proj.is_latlong() {
        (Kind::Geographic { ellipsoid, degrees: 1.0 }, is_plain.then_some(Map::Plain))
    } else if is_web && is_plain {
        meridian += proj.longitude_of_origin().to_degrees();
        let origin = coord! { x: proj.false_easting(), y: proj.false_northing() } / metres;
        (Kind::WebMercator { ellipsoid, radius: major * proj.scaling_factor() / metres, origin }, Some(Map::Plain))
    } else {
        let figure = terms.get("R_A").map_or(figure, |_| Ellipsoid::new(figure.authalic_radius(), 0.0));
        (Kind::Projected { metres }, Some(Grid::new(&terms.only(PROJECTION), figure, metres).into()))
    };
    let map = map.filter(|_| terms.are_among(&[PROJECTION, FIGURE, OTHER, IDLE])).unwrap_or(Map::Unsupported);
    Ok(Definition { name: text.into(), kind, datum: Some(datum), meridian, map, code: None })
}

fn helmert(text: &str) -> Result<Helmert> {
    let numbers = text.split(',').map(|number| number.parse().ok().filter(|number: &f64| number.is_finite()));
    match numbers.collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[x, y, z]) => Ok([x, y, z, 0.0, 0.0, 0.0, 0.0]),
        Some(&[x, y, z, rx, ry, rz, scale]) => Ok([x, y, z, rx, ry, rz, scale]),
        _ => bail!("+towgs84 takes three numbers or seven"),
    }
}
