//! Coordinate systems.

use std::fmt;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail};
use proj4rs::Proj;

use crate::kind::Kind;
use crate::local::Ellipsoid;
use crate::{catalog, wkt};

/// A coordinate system. Coordinates are always x first: longitude or easting, whatever order the authority gives.
///
/// Parse one from an EPSG code (`EPSG:32620`, `32620`, an OGC URN), from WKT, or from a PROJ string.
#[derive(Clone, Debug)]
pub struct Crs(Arc<Definition>);

#[derive(Debug)]
struct Definition {
    name: String,
    kind: Kind,
    wkt: Option<String>,
    proj_string: Option<String>,
    /// Looked up on first use if the definition names none, as a .prj never does.
    code: OnceLock<Option<u32>>,
    proj: OnceLock<Option<Proj>>,
}

const WEB_MERCATOR_ALIASES: [u32; 4] = [3785, 102_100, 102_113, 900_913];

impl Crs {
    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Self {
        static WGS84: OnceLock<Crs> = OnceLock::new();
        WGS84.get_or_init(|| Self::from_epsg(4326).expect("the catalogue has EPSG:4326")).clone()
    }

    /// The system with this EPSG code.
    pub fn from_epsg(code: u32) -> Result<Self> {
        let code = if WEB_MERCATOR_ALIASES.contains(&code) { 3857 } else { code };
        let Some(entry) = catalog::entry(code) else { bail!("EPSG:{code} is not a known coordinate system") };
        let described = wkt::describe(entry.wkt).map_err(|error| error.context(format_args!("EPSG:{code}")))?;
        Ok(Self::new(described.name, described.kind, Some(entry.wkt), Some(catalog::proj_string(entry)), Some(code)))
    }

    /// The system that a WKT text defines, or `None` if the text says that it is undefined.
    pub fn from_wkt(text: &str) -> Result<Option<Self>> {
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\0');
        let described = wkt::describe(text)?;
        if described.name.to_ascii_lowercase().contains("undefined") {
            return Ok(None);
        }
        // A code left on an edited definition must not change the unit.
        let listed = described.code.and_then(|code| Self::from_epsg(code).ok());
        if let Some(crs) = listed.as_ref().filter(|crs| crs.kind().measures_like(described.kind)) {
            return Ok(Some(crs.clone()));
        }
        let converted = || proj4wkt::wkt_to_projstring(described.horizontal).ok();
        let proj_string = wkt::carried(text).map(str::to_owned).or_else(converted);
        let code = described.code.filter(|_| listed.is_none());
        Ok(Some(Self::new(described.name, described.kind, Some(text), proj_string, code)))
    }

    fn from_proj_string(text: &str) -> Result<Self> {
        let proj = Proj::from_proj_string(text).map_err(|error| Error::input(error).context(quoted(text)))?;
        let (major, minor) = proj.ellipse_parameters();
        let kind = if proj.is_latlong() {
            Kind::Geographic { ellipsoid: Ellipsoid::new(major, 1.0 - minor / major), degrees: 1.0 }
        } else if proj.is_geocent() {
            bail!("a geocentric system has no plane to measure in")
        } else if proj.projname() == "webmerc" || (proj.projname() == "merc" && text.contains("+b=6378137")) {
            return Self::from_epsg(3857);
        } else {
            Kind::Projected { metres: proj.to_meter() }
        };
        Ok(Self::new(text, kind, None, Some(text.into()), None))
    }

    fn new(name: &str, kind: Kind, wkt: Option<&str>, proj_string: Option<String>, code: Option<u32>) -> Self {
        let code = code.map_or_else(OnceLock::new, |code| OnceLock::from(Some(code)));
        let proj_string = proj_string.filter(|text| !wkt.is_some_and(|wkt| wkt::is_turned_unsaid(wkt, text)));
        let (name, wkt) = (name.replace(char::is_control, " "), wkt.map(str::to_owned));
        Self(Arc::new(Definition { name, kind, wkt, proj_string, code, proj: OnceLock::new() }))
    }

    /// The system's name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The EPSG code that the definition names, or else that of a system with the same datum and projection.
    pub fn epsg(&self) -> Option<u32> {
        *self.0.code.get_or_init(|| match self.kind() {
            Kind::WebMercator => Some(3857),
            _ => catalog::identify(self.name(), self.kind(), self.wkt()?, self.proj()?),
        })
    }

    /// The definition as WKT, unless it came as a PROJ string.
    pub fn wkt(&self) -> Option<&str> {
        self.0.wkt.as_deref()
    }

    /// Whether the coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        matches!(self.kind(), Kind::Geographic { .. })
    }

    /// The metres in one unit of a system that is measured as it stands. The others need a [`Projection`](crate::Projection).
    pub fn metres(&self) -> Option<f64> {
        if let Kind::Projected { metres } = self.kind() { Some(metres) } else { None }
    }

    pub(crate) fn kind(&self) -> Kind {
        self.0.kind
    }

    /// The definition as WKT, for a format that takes nothing else.
    pub fn to_wkt(&self) -> Option<String> {
        let made = || Some(wkt::around(self.name(), self.kind(), self.proj()?.ellipse_parameters()));
        self.wkt().map(str::to_owned).or_else(made)
    }

    /// The definition in a form that other programs parse.
    pub fn definition(&self) -> &str {
        self.wkt().unwrap_or(self.name())
    }

    pub(crate) fn proj_string(&self) -> Option<&str> {
        self.0.proj_string.as_deref()
    }

    pub(crate) fn proj(&self) -> Option<&Proj> {
        self.0.proj.get_or_init(|| Proj::from_proj_string(self.0.proj_string.as_ref()?).ok()).as_ref()
    }
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        let carries = |a: &Self, b: &Self| a.wkt().and_then(wkt::carried) == Some(b.definition());
        self.definition() == other.definition()
            || carries(self, other)
            || carries(other, self)
            || (self.epsg().is_some() && self.epsg() == other.epsg())
    }
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        self.epsg().map_or(Ok(()), |code| write!(f, " (EPSG:{code})"))
    }
}

impl FromStr for Crs {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.starts_with('+') {
            return Self::from_proj_string(text);
        }
        if text.contains('[') {
            return Self::from_wkt(text)?.ok_or_else(|| Error::input("the coordinate system is undefined"));
        }
        let upper = text.to_ascii_uppercase();
        let last = upper.rsplit([':', '/']).next().unwrap_or_default().trim();
        match last.parse() {
            Ok(code) if last == upper || upper.contains("EPSG") => Self::from_epsg(code),
            Ok(code) if upper.contains("ESRI") && WEB_MERCATOR_ALIASES.contains(&code) => Self::from_epsg(code),
            _ if ["CRS84", "CRS84H", "WGS84", "WGS 84"].contains(&last) || upper == "CRS:84" => Ok(Self::wgs84()),
            _ => Err(Error::input(format_args!("{} is not a known coordinate system", quoted(text)))
                .with_hint("give a code such as EPSG:4326, WKT, or a PROJ string")),
        }
    }
}
