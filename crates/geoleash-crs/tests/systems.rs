//! Definitions and conversions. The places are PROJ's, and `against_proj.py` tries the whole catalogue.

use geo_types::Coord;
use geoleash_crs::{Crs, Projection, Transform};

type Point = (f64, f64);

fn crs(text: &str) -> Crs {
    text.parse().unwrap()
}

/// A listed system's WKT, edited but still with its code.
fn edited(code: u32, from: &str, to: &str) -> Crs {
    let text = Crs::from_epsg(code).unwrap().to_wkt().unwrap();
    assert!(text.contains(from), "{text}");
    crs(&text.replace(from, to))
}

/// The point in longitude and latitude, and the note on that.
fn degrees(system: &Crs, p: Point) -> Result<(Coord, String), String> {
    let transform = Transform::new(system, &Crs::wgs84()).map_err(|error| error.to_string())?;
    let place = transform.apply(p.into()).map_err(|error| error.to_string())?;
    Ok((place, transform.note().map(|note| note.to_string()).unwrap_or_default()))
}

#[track_caller]
fn assert_at(system: &Crs, p: Point, place: Point) {
    let found = degrees(system, p).unwrap().0;
    assert!((found.x - place.0).hypot(found.y - place.1) < 2e-6, "{system}: {found:?}");
}

fn scale_note(system: &str, points: &[Point]) -> String {
    crs(system).scale_note(points.iter().map(|&p| p.into())).map(|note| note.text).unwrap_or_default()
}

#[test]
fn national_grids_convert_both_ways() {
    let places = [
        ("31287", (397545.1, 400058.2), (13.3, 47.5)),
        ("31256", (5044.9, 340178.9), (16.4, 48.2)),
        ("2100", (473511.1, 4205569.6), (23.7, 38.0)),
        ("29903", (313389.0, 229065.8), (-6.3, 53.3)),
        ("2157", (713315.5, 729093.3), (-6.3, 53.3)),
        ("27700", (531979.3, 179606.9), (-0.1, 51.5)),
        ("28992", (121841.8, 490351.7), (4.9, 52.4)),
        ("31467", (3478610.3, 5551573.0), (8.7, 50.1)),
        ("31468", (4595176.0, 5819460.8), (13.4, 52.5)),
        ("2056", (2680120.2, 1250450.3), (8.5, 47.4)),
        ("21781", (680120.2, 250450.3), (8.5, 47.4)),
        ("26715", (500016.3, 4982735.4), (-93.0, 45.0)),
        ("27572", (597322.0, 2433525.5), (2.3, 48.9)),
        ("2053", (100120.9, 2877217.6), (28.0, -26.0)),
        ("3078", (580017.7, 383669.8), (-85.0, 44.0)),
        ("4807", (-0.040559, 54.333411), (2.3, 48.9)),
        ("3975", (962977.4, 5635486.7), (10.0, 50.0)),
        ("ESRI:102003", (507398.5, 296214.1), (-90.0, 40.0)),
    ];
    for (code, p, place) in places {
        assert_at(&crs(code), p, place);
        let back = Transform::new(&Crs::wgs84(), &crs(code)).unwrap().apply(place.into()).unwrap();
        assert!((back.x - p.0).hypot(back.y - p.1) < if code == "4807" { 2e-6 } else { 0.2 }, "{code}: {back:?}");
    }
}

#[test]
fn each_form_gives_the_same_system() {
    let forms = [
        "ESRI:102718",
        "urn:ogc:def:crs:ESRI::102718",
        "EPSG:2263+6360",
        "EPSG:2263+EPSG:6360",
        "urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::6360",
        "http://www.opengis.net/def/crs-compound?1=http://www.opengis.net/def/crs/EPSG/0/2263&2=http://www.opengis.net/def/crs/EPSG/0/6360",
        "+init=epsg:2263",
        "+proj=lcc +lat_0=40d10' +lon_0=-74 +lat_1=41d2' +lat_2=40d40' +x_0=300000 +datum=NAD83 +units=us-ft",
    ];
    for text in forms {
        assert_eq!((crs(text).epsg(), crs(text)), (Some(2263), crs("2263")), "{text}");
    }
    assert_eq!((crs("7415").epsg(), crs("7415")), (Some(7415), crs("28992")));
    assert_eq!(crs("+proj=utm +zone=15 +datum=NAD27").epsg(), Some(26715));
    for text in ["EPSG:2263+", "+init=epsg:2263 +units=m", "ESRI:4812", "IGNF:2263", "{}", "+proj=utm +zone=1 +datum=x"]
    {
        assert!(text.parse::<Crs>().is_err(), "{text}");
    }
}

#[test]
fn a_definition_keeps_its_own_shift_in_every_form() {
    let text = "+proj=tmerc +lon_0=9.5 +x_0=500000 +ellps=intl +towgs84=-87,-98,-121,1,2,3,4 +units=us-ft";
    for system in [crs(text), crs(include_str!("bound.json"))] {
        for again in [system.definition(), &system.to_wkt().unwrap(), &system.to_prj().unwrap()] {
            assert_at(&crs(again), (1_700_000.0, 18_000_000.0), (9.750_027_5, 49.507_996_7));
            assert_eq!(crs(again), system);
        }
    }
}

#[test]
fn a_definition_outranks_its_name_and_its_code() {
    let moved = edited(32632, r#""central_meridian",9"#, r#""central_meridian",10"#);
    assert_eq!(moved.epsg(), None);
    assert_at(&moved, (500_000.0, 0.0), (10.0, 0.0));
    assert_eq!(edited(32632, r#""central_meridian",9"#, r#""central_meridian",15"#).epsg(), Some(32633));
    for name in ["Web_Mercator_Pseudo_Mercator", "undefined"] {
        assert_eq!(edited(32632, "WGS 84 / UTM zone 32N", name).metres(), Some(1.0));
    }
    assert_ne!(edited(4326, "6378137,298.257223563", "6378388,297"), Crs::wgs84());
    assert_ne!(edited(4326, r#",AUTHORITY["EPSG","6326"]"#, ",TOWGS84[0,100,0]"), Crs::wgs84());
}

#[test]
fn what_cannot_be_followed_is_refused_with_the_call_that_would() {
    let odd_datum = r#"GEOGCS["GCS_WGS_1984",DATUM["D_Odd",SPHEROID["GRS_1980",6378137,298.257222101]],UNIT["Degree",0.0174532925199433]]"#;
    let refusals = [
        (crs(odd_datum), "shift between their datums"),
        (crs("+proj=longlat +ellps=bessel"), "shift between their datums"),
        (crs("4267"), "shift between their datums is not known at (10, 50)"),
        (crs("27200"), "ogr2ogr -s_srs EPSG:27200 -t_srs EPSG:4326"),
        (crs("+proj=longlat +datum=WGS84 +geoc"), "not supported"),
        (edited(32632, "PARAMETER[\"latitude_of_origin\",0]", "PARAMETER[\"height\",900]"), "not supported"),
        (edited(32632, "PARAMETER[\"latitude_of_origin\",0]", "PARAMETER[\"azimuth\",20]"), "not supported"),
    ];
    for (system, reason) in refusals {
        let refusal = degrees(&system, (10.0, 50.0)).unwrap_err();
        assert!(refusal.contains(reason) && refusal.contains("ogr2ogr"), "{refusal}");
    }
    assert!(degrees(&crs("ESRI:54009"), (17e6, 8e6)).unwrap_err().contains("off the map"));
}

#[test]
fn a_rough_conversion_says_how_rough() {
    let note = |system: &str, p: Point| degrees(&crs(system), p).unwrap().1;
    assert_eq!(note("27700", (531_979.0, 179_607.0)), "");
    assert!(note("4267", (-93.0, 45.0)).contains("may be off by up to"));
    // Brussels is outside the area of the Dutch shift.
    assert!(note("4289", (4.35, 50.5)).contains("may be off by up to"));
    assert!(
        note("+proj=utm +zone=34 +ellps=GRS80", (700e3, 4200e3)).contains("350 m, since one of them names no datum")
    );

    // On one datum nothing is shifted, however little is known of it.
    let between_zones = Transform::new(&crs("26715"), &crs("26716")).unwrap();
    between_zones.apply((700e3, 0.0).into()).unwrap();
    assert_eq!(between_zones.note(), None);
}

#[test]
fn the_scale_is_checked_all_along_and_in_every_direction() {
    assert_eq!(scale_note("32632", &[(500e3, 5e6), (800e3, 5e6)]), "");
    assert!(scale_note("32632", &[(500e3, 5e6), (1800e3, 5e6), (500e3, 5.1e6)]).contains("by 2% here"));
    // Here x and y are true to 0.2%, but sheared.
    assert!(scale_note("ESRI:54008", &[(1e6, 2e6)]).contains("by 2.6% here"));
    assert!(scale_note("ESRI:54012", &[(0.0, 0.0)]).contains("cannot be checked"));
    assert!(scale_note("ESRI:54009", &[(17e6, 8e6)]).contains("cannot be checked"));
    for system in ["4326", "3857", r#"LOCAL_CS["site",UNIT["metre",1]]"#] {
        assert_eq!(scale_note(system, &[(10.0, 60.0)]), "");
    }
}

#[test]
fn web_mercator_has_its_own_unit_origin_and_meridian() {
    let system = crs("+proj=webmerc +datum=WGS84 +lon_0=180 +x_0=1000 +y_0=2000 +units=km");
    assert_at(&system, (501.0, 5002.0), (-175.508_423_6, 40.916_274_5));
    let length = |system: &Crs, points: [Point; 2]| {
        let (projection, plane) = Projection::fit(system, points.into_iter().map(Coord::from)).unwrap().unwrap();
        assert!((projection.to_input(plane[1]) - points[1].into()).x.abs() < 1e-6);
        (plane[1].x - plane[0].x).hypot(plane[1].y - plane[0].y)
    };
    let usual = length(&crs("3857"), [(500e3, 5000e3), (501e3, 5001e3)]);
    assert!((length(&system, [(501.0, 5002.0), (502.0, 5003.0)]) - usual).abs() < 1e-6);
}

#[test]
fn damaged_definitions_never_panic() {
    let mut rng = fastrand::Rng::with_seed(1);
    let listed = [5514, 3857, 2056, 3031, 7415, 27572].map(|code| Crs::from_epsg(code).unwrap().to_wkt().unwrap());
    let others =
        [include_str!("bound.json"), "+proj=omerc +lat_0=4 +lonc=115 +alpha=53 +k=0.9 +a=6378137 +rf=298 +pm=2"];
    let mut read = 0;
    for text in listed.iter().map(String::as_str).chain(others).cycle().take(600) {
        let at = rng.usize(..text.len());
        let piece = rng.choice(["", "-", "0", "e300", "e-300", ",", "]", "[", "\"", "nan", "é"]).unwrap();
        let damaged = format!("{}{piece}{}", &text[..at], &text[(at + rng.usize(..4)).min(text.len())..]);
        if let Ok(system) = damaged.parse::<Crs>() {
            let place = degrees(&system, (1e5, 2e5)).map_or(Coord::zero(), |found| found.0);
            assert!(place.x.abs() <= 180.0 && place.y.abs() <= 90.0, "{damaged}");
            system.scale_note([(1e5, 2e5).into()].into_iter());
            read += 1;
        }
    }
    assert!(read > 150);
}
