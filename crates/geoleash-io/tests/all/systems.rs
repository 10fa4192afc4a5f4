//! Which coordinate system a file is in, and how two files are brought together.

use geo_types::Coord;
use geoleash_io::{Crs, Transform};

use crate::files::*;

const BOX: &str = "MULTILINESTRING ((0 0,10 0),(0 2,10 3))";

fn crs(text: &str) -> Crs {
    text.parse().unwrap()
}

/// A .prj as ArcGIS writes it.
fn prj(name: &str, datum: &str, spheroid: &str, projection: &str, parameters: &[(&str, f64)], unit: f64) -> Crs {
    let parameters: String =
        parameters.iter().map(|(name, value)| format!(r#"PARAMETER["{name}",{value}],"#)).collect();
    crs(&format!(
        r#"PROJCS["{name}",GEOGCS["GCS_{datum}",DATUM["D_{datum}",SPHEROID["S",{spheroid}]],PRIMEM["Greenwich",0.0],
           UNIT["Degree",0.0174532925199433]],PROJECTION["{projection}"],{parameters}UNIT["U",{unit}]]"#
    ))
}

fn utm(name: &str, datum: &str, spheroid: &str, meridian: f64, unit: f64) -> Crs {
    let parameters = [("False_Easting", 500_000.0), ("Central_Meridian", meridian), ("Scale_Factor", 0.9996)];
    prj(name, datum, spheroid, "Transverse_Mercator", &parameters, unit)
}

#[test]
fn a_prj_gets_the_code_that_its_users_know() {
    let grs80 = "6378137.0,298.257222101";
    assert_eq!(utm("ETRS_1989_UTM_Zone_32N", "ETRS_1989", grs80, 9.0, 1.0).epsg(), Some(25832));
    assert_eq!(utm("EUREF_FIN_TM35FIN", "ETRS_1989", grs80, 27.0, 1.0).epsg(), Some(3067));
    assert_eq!(utm("mine", "WGS_1984", "6378137.0,298.257223563", -63.0, 1.0).epsg(), Some(32620));
    assert_eq!(
        utm("NAD_1927_UTM_Zone_15N", "North_American_1927", "6378206.4,294.9786982", -93.0, 1.0).epsg(),
        Some(26715)
    );
    let gda = r#"GEOGCS["GDA2020",DATUM["D_GDA2020",SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0],
        UNIT["Degree",0.0174532925199433]]"#;
    assert_eq!(crs(gda).epsg(), Some(7844), "and not its twin with heights");
    // A name alone is not enough.
    assert_eq!(utm("ETRS_1989_UTM_Zone_32N", "ETRS_1989", grs80, 9.5, 1.0).epsg(), None);
    assert_eq!(utm("ETRS_1989_UTM_Zone_32N", "ETRS_1989", grs80, 9.0, 0.3048).epsg(), None);
}

#[test]
fn a_code_can_be_written_in_many_ways() {
    for text in ["32620", "epsg:32620", "urn:ogc:def:crs:EPSG::32620", "http://www.opengis.net/def/crs/EPSG/0/32620"] {
        assert_eq!(crs(text).epsg(), Some(32620));
    }
    assert_eq!(crs("urn:ogc:def:crs:OGC:1.3:CRS84"), Crs::wgs84());
    assert_refused("EPSG:1".parse::<Crs>(), "not a known coordinate system");
    assert_refused("EPSG:4978".parse::<Crs>(), "neither geographic nor projected");
}

#[test]
fn projected_systems_are_measured_as_they_stand_and_feet_give_metres() {
    let in_system = |crs: Crs| read_with(BOX, |it| it.crs = Some(crs)).unwrap().distance();
    assert_eq!(in_system(crs("32632")), 3.0);
    assert_near(in_system(crs("2263")), 3.0 * 1200.0 / 3937.0, 1e-14);
    assert_near(in_system(crs("+proj=utm +zone=15 +datum=WGS84 +units=ft")), 0.9144, 1e-14);
    assert_near(in_system(prj("odd", "Odd", "6378137,298", "Unheard_Of", &[], 0.3048)), 0.9144, 1e-14);
}

#[test]
fn geojson_is_in_degrees_unless_it_or_the_user_says_otherwise() {
    let text =
        |crs: &str| format!(r#"{{"type":"MultiLineString","coordinates":[[[0,0],[500,0]],[[0,2],[500,3]]]{crs}}}"#);
    let error = read(text("")).unwrap_err().to_string();
    ["(500, 0)", "`planar`", "`crs`"].iter().for_each(|piece| assert_says(&error, piece));
    assert_eq!(read_with(text(""), |it| it.planar = true).unwrap().distance(), 3.0);
    assert_eq!(read(text(r#","crs":{"type":"name","properties":{"name":"EPSG:28992"}}"#)).unwrap().epsg(), Some(28992));
    assert_says(&read(text(r#","crs":null"#)).unwrap().warnings, "the file's own units");
    assert_eq!(read(r#"{"a":[[0,0],[10,0]],"b":[[0,2],[10,3]]}"#).unwrap().warnings, "");
}

#[test]
fn two_files_are_brought_together_or_refused() {
    let folder = Folder::new();
    let left = folder.write("left.wkt", "SRID=32632;LINESTRING (500000 100,500000 1100)");
    let beside = |text: &str| open(&left, Some(&folder.write("right.wkt", text)), |_| {});
    let found = beside("SRID=4326;LINESTRING (9.001 0,9.001 0.01)").unwrap();
    assert_says(&found.warnings, "was converted from WGS 84");
    let east = 6_378_137.0 * 0.001_f64.to_radians() * 0.9996;
    assert_near(found.distance(), east.hypot(100.0), 1e-7);
    assert_refused(beside("LINESTRING (500100 100,500100 1100)"), "right.wkt is not known");
    assert_refused(beside("SRID=26715;LINESTRING (500100 100,500100 1100)"), "the shift between their datums");
}

#[test]
fn a_datum_is_shifted() {
    // The tower of Amersfoort is the origin of the Dutch grid.
    let tower =
        Transform::new(&crs("28992"), &Crs::wgs84()).unwrap().apply(Coord { x: 155_000.0, y: 463_000.0 }).unwrap();
    assert!((tower.x - 5.387_206).abs() < 1e-5 && (tower.y - 52.155_174).abs() < 1e-5, "{tower:?}");
}

#[test]
fn a_system_whose_axes_the_projection_would_turn_is_not_converted() {
    assert_refused(Transform::new(&crs("5513"), &Crs::wgs84()), "not supported");
    assert!(Transform::new(&crs("5514"), &Crs::wgs84()).is_ok());
}
