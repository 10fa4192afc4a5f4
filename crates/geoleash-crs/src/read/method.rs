//! The projections of WKT, by the names that EPSG, GDAL and ESRI give them, as terms of a PROJ string.
//!
//! A parameter is never ignored: one that has no meaning here makes the projection unsupported.

use std::collections::BTreeMap;

use geo_types::{Coord, coord};

use super::node::Node;
use crate::catalog::folded;
use crate::ellipsoid::Ellipsoid;

/// Our key for each parameter, and its names.
const PARAMETERS: &[(&str, &str)] = &[
    ("x_0", "falseeasting eastingatfalseorigin eastingatprojectioncentre"),
    ("y_0", "falsenorthing northingatfalseorigin northingatprojectioncentre"),
    ("lon_0", "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin"),
    ("lon_0", "longitudeoffalseorigin longitudeofprojectioncentre"),
    ("lat_0", "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeofprojectioncentre"),
    ("lat_false", "latitudeoffalseorigin"),
    ("lat_1", "standardparallel1 latitudeof1ststandardparallel latitudeofstandardparallel"),
    ("lat_2", "standardparallel2 latitudeof2ndstandardparallel"),
    ("lat_pseudo", "pseudostandardparallel1 latitudeofpseudostandardparallel"),
    ("alpha", "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis"),
    ("gamma", "rectifiedgridangle anglefromrectifiedtoskewgrid xyplanerotation"),
    ("k_0", "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre"),
    ("k_0", "scalefactoronpseudostandardparallel ellipsoidscalingfactor"),
    ("k_x", "xscale"),
    ("k_y", "yscale"),
    ("sphere", "auxiliaryspheretype"),
];

/// Each projection as PROJ calls it, the keys that it takes beside the origin's, and its names.
///
/// "Orthographic" is left out, since ESRI and GDAL mean different projections by it.
const METHODS: &[(&str, &str, &str)] = &[
    (
        "tmerc",
        "lat_0 k_0",
        "transversemercator gausskruger transversemercatorcomplex transversemercatorsouthorientated",
    ),
    ("lcc", "lat_0 lat_1 lat_2 k_0", "lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp"),
    ("lcc", "lat_0 lat_1 lat_2 k_0", "lambertconicconformal1sp lambertconicconformal1spvariantb"),
    ("lcc", "lat_0 lat_1 lat_2 k_0", "lambertconicconformal2sp lambertconicconformal2spmichigan"),
    ("aea", "lat_0 lat_1 lat_2", "albers albersconicequalarea albersequalarea"),
    ("eqdc", "lat_0 lat_1 lat_2", "equidistantconic"),
    ("sterea", "lat_0 k_0", "obliquestereographic doublestereographic"),
    ("stere", "lat_0 k_0", "stereographic"),
    (POLAR, "lat_0 lat_ts k_0", "polarstereographic polarstereographicvarianta polarstereographicvariantb"),
    (POLAR, "lat_0 lat_ts k_0", "stereographicnorthpole stereographicsouthpole"),
    ("merc", "lat_ts k_0", "mercator mercator1sp mercator2sp mercatorvarianta mercatorvariantb"),
    ("omerc", OBLIQUE, "hotineobliquemercatorazimuthcenter hotineobliquemercatorvariantb obliquemercator"),
    ("omerc", OBLIQUE, "rectifiedskeworthomorphiccenter"),
    ("omerc +no_uoff", OBLIQUE, "hotineobliquemercator hotineobliquemercatorazimuthnaturalorigin"),
    ("omerc +no_uoff", OBLIQUE, "hotineobliquemercatorvarianta rectifiedskeworthomorphicnaturalorigin"),
    ("somerc", "lat_0 k_0", "swissobliquecylindrical"),
    ("krovak", "lat_0 k_0", "krovak krovaknorthorientated"),
    ("cass", "lat_0", "cassini cassinisoldner"),
    ("poly", "lat_0", "polyconic americanpolyconic"),
    ("laea", "lat_0", "lambertazimuthalequalarea lambertazimuthalequalareaspherical"),
    ("aeqd", "lat_0", "azimuthalequidistant modifiedazimuthalequidistant"),
    ("cea", "lat_ts", "cylindricalequalarea lambertcylindricalequalarea lambertcylindricalequalareaspherical behrmann"),
    ("eqc", "lat_0 lat_ts", "equirectangular equidistantcylindrical equidistantcylindricalspherical platecarree"),
    ("mill", "", "millercylindrical"),
    ("sinu", "", "sinusoidal"),
    ("moll", "", "mollweide"),
    ("robin", "", "robinson"),
    ("eqearth", "", "equalearth"),
];
const POLAR: &str = "polar";
const OBLIQUE: &str = "lat_0 lonc alpha gamma k_0";

fn lists(words: &str, word: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

pub(super) struct Method {
    name: String,
    system: String,
    /// In metres and degrees.
    values: BTreeMap<&'static str, f64>,
}

impl Method {
    /// That of a projected system with these units.
    pub fn read(system: Node<'_>, metres: f64, degrees: f64) -> Option<Self> {
        let conversion = system.child(&["CONVERSION"]).unwrap_or(system);
        let mut values = BTreeMap::new();
        for parameter in conversion.children(&["PARAMETER"]) {
            let (name, value) = (folded(parameter.name()), parameter.number(1)?);
            let &(key, _) = PARAMETERS.iter().find(|(_, names)| lists(names, &name))?;
            let unit = match key {
                "x_0" | "y_0" => parameter.unit().unwrap_or(metres),
                "k_0" | "k_x" | "k_y" | "sphere" => parameter.unit().unwrap_or(1.0),
                _ => parameter.degrees().unwrap_or(degrees),
            };
            if values.insert(key, value * unit).is_some_and(|earlier| earlier != value * unit) {
                return None;
            }
        }
        let name = folded(conversion.child(&["PROJECTION", "METHOD"])?.name());
        Some(Self { name, system: folded(system.name()), values })
    }

    pub fn is_web_mercator(&self) -> bool {
        // WKT 1 has no word for the method. Old programs wrote the plain Mercator's under one of these names.
        let systems = "wgs84pseudomercator wgs1984webmercator popularvisualisationcrsmercator googlemapsglobalmercator";
        lists("mercatorauxiliarysphere popularvisualisationpseudomercator mercator1spspherical", &self.name)
            || (lists("mercator mercator1sp", &self.name) && lists(systems, &self.system))
    }

    /// The central meridian, the scale at the equator and the false origin of a Web Mercator.
    pub fn mercator(mut self) -> Option<(f64, f64, Coord)> {
        let scale = self.take("k_0", 1.0) * self.take("lat_1", 0.0).to_radians().cos();
        let (meridian, origin) =
            (self.take("lon_0", 0.0), coord! { x: self.take("x_0", 0.0), y: self.take("y_0", 0.0) });
        (scale > 1e-9 && self.values.values().all(|&value| value == 0.0)).then_some((meridian, scale, origin))
    }

    /// The terms, and the figure to project from. `turned` has the axes' directions if they are not east and north.
    pub fn terms(mut self, ellipsoid: Ellipsoid, turned: Option<Vec<String>>) -> Option<(String, Ellipsoid)> {
        let &(mut proj, mut keys, _) = METHODS.iter().find(|(_, _, names)| lists(names, &self.name))?;
        if self.values.contains_key("lat_false") {
            self.rename("lat_0", "lat_1");
            self.rename("lat_false", "lat_0");
        }
        match proj {
            "tmerc" if self.name.ends_with("southorientated") || self.get("k_0").is_some_and(|k| k < 0.0) => {
                let has_origin = self.take("x_0", 0.0) != 0.0 || self.take("y_0", 0.0) != 0.0;
                (!has_origin && turned.as_ref().is_none_or(|axes| axes == &["west", "south"])).then_some(())?;
                self.values.entry("k_0").and_modify(|scale| *scale = scale.abs());
                proj = "tmerc +axis=wsu";
            }
            _ if turned.is_some() => return None,
            "lcc" if self.get("lat_1").is_none() => drop(self.values.insert("lat_1", self.get("lat_0")?)),
            "lcc" => drop(self.values.entry("lat_0").or_insert(0.0)),
            "merc" | "cea" | "eqc" => {
                let usual = if self.name == "behrmann" { 30.0 } else { 0.0 };
                let parallel = self.take("lat_1", usual);
                self.values.extend((parallel != 0.0).then_some(("lat_ts", parallel)));
            }
            POLAR => {
                let parallel = self.values.remove("lat_1").or(self.get("lat_0"))?;
                self.values.extend([("lat_0", 90_f64.copysign(parallel)), ("lat_ts", parallel)]);
                proj = "stere";
            }
            "omerc" if self.take_if(&[("alpha", 90.0), ("gamma", 90.0)]) => (proj, keys) = ("somerc", "lat_0 k_0"),
            "omerc" | "omerc +no_uoff" => {
                let azimuth = self.get("alpha")?;
                self.values.entry("gamma").or_insert(azimuth);
                self.rename("lon_0", "lonc");
            }
            "krovak" => {
                // ESRI says by the last three that the axes point east and north.
                let fixed = [("alpha", 30.288_14), ("lat_pseudo", 78.5), ("k_x", -1.0), ("k_y", 1.0), ("gamma", 90.0)];
                self.take_if(&fixed).then_some(())?;
            }
            _ => {}
        }
        let mut terms = format!("+proj={proj}");
        for (key, value) in self.values {
            if lists("x_0 y_0 lon_0", key) || lists(keys, key) {
                terms += &format!(" +{key}={value}");
            } else if value != f64::from(key.starts_with("k_")) {
                return None;
            }
        }
        let is_authalic = proj == "mill" || (lists("laea cea", proj) && self.name.ends_with("spherical"));
        Some((terms, if is_authalic { Ellipsoid::new(ellipsoid.authalic_radius(), 0.0) } else { ellipsoid }))
    }

    fn get(&self, key: &str) -> Option<f64> {
        self.values.get(key).copied()
    }

    fn take(&mut self, key: &str, default: f64) -> f64 {
        self.values.remove(key).unwrap_or(default)
    }

    /// Removes some parameters, if those that are given have these values.
    fn take_if(&mut self, fixed: &[(&str, f64)]) -> bool {
        let agree = fixed.iter().all(|&(key, value)| self.get(key).is_none_or(|own| (own - value).abs() < 1e-6));
        self.values.retain(|key, _| !(agree && fixed.iter().any(|(other, _)| other == key)));
        agree
    }

    fn rename(&mut self, from: &str, to: &'static str) {
        if let Some(value) = self.values.remove(from) {
            self.values.insert(to, value);
        }
    }
}
