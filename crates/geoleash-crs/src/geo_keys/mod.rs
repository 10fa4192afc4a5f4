//! The keys in which a GeoTIFF has its system. One that is given by parameters is put into WKT 1.

mod methods;

use geoleash_message::{Result, bail};

use crate::catalog::{self, By, Listed};
use crate::crs::Crs;
use crate::definition::{Definition, Map};
use crate::ellipsoid::Ellipsoid;
use crate::grid::Grid;
use crate::kind::Kind;
use crate::{prj, read};
use methods::{FIRST, GRID_ANGLE, LONGITUDE, MERCATOR, METHODS, ORIGIN, Parameter, SCALE, SCALED};

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CODE: u16 = 2048;
const GEOGRAPHIC_CITATION: u16 = 2049;
const DATUM: u16 = 2050;
const ANGULAR_UNIT: u16 = 2054;
const ANGULAR_UNIT_SIZE: u16 = 2055;
const ELLIPSOID: u16 = 2056;
const MAJOR_RADIUS: u16 = 2057;
const MINOR_RADIUS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_CODE: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_CODE: u16 = 4096;
const VERTICAL_DATUM: u16 = 4098;
const VERTICAL_UNIT: u16 = 4099;

/// Values of those keys.
const GEOGRAPHIC_MODEL: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const USER_DEFINED: u16 = 32767;

/// The tags that hold the keys' other values.
const DOUBLES: u16 = 34736;
const TEXT: u16 = 34737;

/// The three tags of a GeoTIFF that give its coordinate system.
#[derive(Clone, Debug)]
pub struct GeoKeys {
    directory: Vec<u16>,
    doubles: Vec<f64>,
    text: String,
}

impl GeoKeys {
    /// From `GeoKeyDirectoryTag`, `GeoDoubleParamsTag` and `GeoAsciiParamsTag`. One that the file lacks is empty.
    pub fn new(directory: Vec<u16>, doubles: Vec<f64>, text: String) -> Self {
        Self { directory, doubles, text }
    }

    /// Whether the file's transform places the centres of its pixels, and not their corners.
    pub fn is_pixel_a_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    /// The system, or `None` if the keys give none.
    pub fn crs(&self) -> Result<Option<Crs>> {
        if let Some(wkt) = self.wkt() {
            return Crs::from_wkt(wkt);
        }
        match (self.short(MODEL_TYPE), self.code(GEOGRAPHIC_CODE), self.code(PROJECTED_CODE)) {
            (Some(GEOGRAPHIC_MODEL), Some(code), _) => Crs::from_epsg(code.into()).map(Some),
            (Some(GEOGRAPHIC_MODEL), None, _) => Crs::from_wkt(&self.geographic()?.0),
            (.., Some(code)) => self.in_own_unit(Crs::from_epsg(code.into())?),
            (None, ..) if self.code(METHOD).or(self.code(PROJECTION)).is_none() => Ok(None),
            _ => Crs::from_wkt(&self.projected()?),
        }
    }

    /// Whether the keys say anything of heights.
    pub fn has_vertical_system(&self) -> bool {
        [VERTICAL_CODE, VERTICAL_DATUM, VERTICAL_UNIT].into_iter().any(|key| self.short(key).is_some())
    }

    /// The metres in the unit of heights, if the keys tell.
    pub fn height_unit(&self) -> Option<f64> {
        // Lidar programs often give the code of a system in metres, and feet as its unit.
        let own = self.code(VERTICAL_UNIT).and_then(catalog::unit).map(|unit| unit.1);
        let listed =
            || [VERTICAL_CODE, PROJECTED_CODE].into_iter().find_map(|key| catalog::height_unit(self.code(key)?.into()));
        own.or_else(listed).or_else(|| read::height_unit(self.wkt()?))
    }

    /// ArcGIS and GDAL write out a system that the keys cannot hold.
    fn wkt(&self) -> Option<&str> {
        self.text.split_once("ESRI PE String = ")?.1.split('|').next()
    }

    /// A file may name a system by its code, and another unit for it.
    fn in_own_unit(&self, listed: Crs) -> Result<Option<Crs>> {
        let differs = |own: &f64| listed.metres().is_some_and(|metres| (own - metres).abs() > 1e-9);
        let Some(metres) = self.linear_unit().map(|unit| unit.1).filter(differs) else { return Ok(Some(listed)) };
        let meaning = listed.meaning();
        let written = || {
            let Map::Grid(grid) = &meaning.map else { return None };
            let terms = grid.terms.rsplit_once(" +to_meter")?.0;
            let map = Grid::new(terms, meaning.datum.as_ref()?.ellipsoid, metres).into();
            prj::write(&Definition { kind: Kind::Projected { metres }, map, ..meaning.clone() }, None)
        };
        let Some(wkt) = written() else { bail!("the image says that it is in {listed}, but in another unit") };
        Crs::from_wkt(&wkt)
    }

    /// Its WKT, and the degrees in its unit.
    fn geographic(&self) -> Result<(String, f64)> {
        if let Some(code) = self.code(GEOGRAPHIC_CODE) {
            let listed = Crs::from_epsg(code.into())?;
            if let (Kind::Geographic { degrees, .. }, Some(wkt)) = (listed.meaning().kind, listed.to_prj()) {
                return Ok((wkt, degrees));
            }
        }
        let code = self.code(DATUM);
        let listed = code.and_then(|code| Listed::find(By::Code, &code.to_string()).next());
        let by_code = || self.code(ELLIPSOID).and_then(catalog::ellipsoid).or(listed.map(|it| it.ellipsoid));
        let (major, inverse) = match (self.double(MAJOR_RADIUS), self.double(INVERSE_FLATTENING)) {
            (Some(major), Some(inverse)) => (major, inverse),
            (major, _) => {
                let own = major.zip(self.double(MINOR_RADIUS)).map(|(major, minor)| Ellipsoid::from_axes(major, minor));
                let Some(figure) = own.or_else(by_code) else {
                    bail!("the image's coordinate system has no known ellipsoid")
                };
                (figure.radius, figure.inverse_flattening())
            }
        };
        let (unit, degrees) = match (self.short(ANGULAR_UNIT), self.double(ANGULAR_UNIT_SIZE)) {
            (Some(USER_DEFINED), Some(radians)) => ("unknown", radians.to_degrees()),
            (Some(9101), _) => ("radian", 1_f64.to_degrees()),
            (Some(9103), _) => ("arc-minute", 1.0 / 60.0),
            (Some(9104), _) => ("arc-second", 1.0 / 3600.0),
            (Some(9105 | 9106), _) => ("grad", 0.9),
            _ => ("degree", 1.0),
        };
        let mut datum = format!(r#"SPHEROID["{}",{major},{inverse}]"#, self.cited("Ellipsoid").unwrap_or("unknown"));
        if let shift @ [_, _, _, ..] = self.doubles(TO_WGS84) {
            let numbers: [_; 7] = std::array::from_fn(|i| shift.get(i).unwrap_or(&0.0).to_string());
            datum += &format!(",TOWGS84[{}]", numbers.join(","));
        }
        datum.extend(code.map(|code| format!(r#",AUTHORITY["EPSG","{code}"]"#)));
        let meridian = self.double(PRIME_MERIDIAN).or(listed.map(|it| it.meridian / degrees)).unwrap_or(0.0);
        let wkt = format!(
            r#"GEOGCS["{}",DATUM["{}",{datum}],PRIMEM["{}",{meridian}],UNIT["{unit}",{}]]"#,
            self.cited("GCS Name").unwrap_or("unknown"),
            self.cited("Datum").or(listed.map(Listed::name)).unwrap_or("unknown"),
            if meridian == 0.0 { "Greenwich" } else { self.cited("Primem").unwrap_or("unknown") },
            degrees.to_radians(),
        );
        Ok((wkt, degrees))
    }

    fn projected(&self) -> Result<String> {
        let (unit, metres) = match (self.linear_unit(), self.short(LINEAR_UNIT)) {
            (Some(unit), _) => unit,
            (None, None) => ("metre", 1.0),
            (None, Some(code)) => bail!("the image's coordinate system has the unit {code}, which is not known"),
        };
        let (method, values) = self.projection(metres)?;
        let (base, degrees) = self.geographic()?;
        // GDAL has the angles in degrees, whatever their unit.
        let unit_of = |name: &str| if name == SCALE.0 || name.starts_with("false") { 1.0 } else { degrees };
        let parameters: String =
            values.iter().map(|(name, value)| format!(r#"PARAMETER["{name}",{}],"#, value / unit_of(name))).collect();
        let name = self.citation(CITATION).next().filter(|name| !name.contains('=')).unwrap_or("unknown");
        Ok(format!(r#"PROJCS["{name}",{base},PROJECTION["{method}"],{parameters}UNIT["{unit}",{metres}]]"#))
    }

    /// The method and its parameters.
    fn projection(&self, metres: f64) -> Result<(&'static str, Vec<(&'static str, f64)>)> {
        let (method, parameters) = match (self.code(METHOD), self.code(PROJECTION)) {
            // The zones of UTM, north and south.
            (_, Some(code @ (16001..=16060 | 16101..=16160))) => {
                let (meridian, northing) = (f64::from(code % 100) * 6.0 - 183.0, if code > 16100 { 1e7 } else { 0.0 });
                let names = SCALED.iter().chain(&ORIGIN).map(|parameter| parameter.0);
                let values = [0.0, meridian, 0.9996, 5e5 / metres, northing / metres];
                return Ok(("Transverse_Mercator", names.zip(values).collect()));
            }
            (Some(MERCATOR), _) if self.double(FIRST.1[0]).is_some() => ("Mercator_2SP", &[LONGITUDE, FIRST][..]),
            (Some(code), _) if let Some(method) = METHODS.iter().find(|it| it.0 == code) => (method.1, method.2),
            (Some(code), _) | (_, Some(code)) => {
                bail!("the image's coordinate system has the projection {code}, which is not known")
            }
            (None, None) => bail!("the image's coordinate system has neither a code nor a projection"),
        };
        let value = |&(name, keys): &Parameter| {
            // GDAL's values for those that are missing.
            let usual = if name == GRID_ANGLE.0 { 90.0 } else { f64::from(name == SCALE.0) };
            (name, keys.iter().find_map(|&key| self.double(key)).unwrap_or(usual))
        };
        Ok((method, parameters.iter().chain(&ORIGIN).map(value).collect()))
    }

    /// Its name and its metres.
    fn linear_unit(&self) -> Option<(&'static str, f64)> {
        self.code(LINEAR_UNIT).and_then(catalog::unit).or(self.double(LINEAR_UNIT_SIZE).map(|size| ("unknown", size)))
    }

    /// The count of a key's values in this tag, and where they start. In the tag 0 that is the value itself.
    fn entry(&self, key: u16, tag: u16) -> Option<[u16; 2]> {
        let mut entries = self.directory.as_chunks::<4>().0.iter().skip(1);
        entries.find(|entry| entry[..2] == [key, tag]).map(|entry| [entry[2], entry[3]])
    }

    fn short(&self, key: u16) -> Option<u16> {
        self.entry(key, 0).map(|[_, value]| value)
    }

    fn code(&self, key: u16) -> Option<u16> {
        self.short(key).filter(|&code| code != 0 && code != USER_DEFINED)
    }

    fn doubles(&self, key: u16) -> &[f64] {
        let [count, start] = self.entry(key, DOUBLES).unwrap_or_default().map(usize::from);
        self.doubles.get(start..start + count).unwrap_or_default()
    }

    fn double(&self, key: u16) -> Option<f64> {
        self.doubles(key).first().copied()
    }

    /// The parts of a key's text that can stand as names in WKT.
    fn citation(&self, key: u16) -> impl Iterator<Item = &str> {
        let [count, start] = self.entry(key, TEXT).unwrap_or_default().map(usize::from);
        let parts = self.text.get(start..start + count).unwrap_or_default().split('|');
        parts.filter(|part| !part.is_empty() && !part.contains('"'))
    }

    /// GDAL and ArcGIS keep names as `Datum = D_Hawaiian|`.
    fn cited(&self, what: &str) -> Option<&str> {
        self.citation(GEOGRAPHIC_CITATION).find_map(|part| part.strip_prefix(what)?.strip_prefix(" = "))
    }
}
