//! Each reader against its format.

use geo_types::{LineString, Polygon};
use geoleash_io::{Shape, Value};

use crate::files::*;

#[test]
fn every_format_gives_the_same_banks_whatever_the_file_is_called() {
    let [a, b] = banks();
    let expected = Shape::Curves(a, b);
    let distance = read(fixture_bytes("banks.geojson")).unwrap().distance();
    for extension in ["geojson", "wkt", "csv", "zip", "gpkg", "fgb", "kml", "kmz", "osm"] {
        let bytes = fixture_bytes(&format!("banks.{extension}"));
        let found = open(&Folder::new().write("misleading.shp", bytes), None, |_| {}).unwrap();
        assert_eq!((found.epsg(), found.warnings.as_str()), (Some(4326), ""), "{extension}");
        assert_near(found.distance(), distance, 1e-12);
        // The index of a FlatGeobuf orders its features, and a lanelet's right way runs backward.
        if !["fgb", "osm"].contains(&extension) {
            assert_eq!(found.curves(), expected, "{extension}");
        }
    }
}

#[test]
fn attributes_keep_their_types_and_letters() {
    for name in ["banks.geojson", "banks.shp", "banks.zip", "banks.gpkg", "banks.fgb", "banks.kml", "banks.kmz"] {
        let found = open(&fixture(name), None, |_| {}).unwrap();
        let shared = [("river".into(), "Öröm".into()), ("year".into(), Value::Integer(2024))];
        assert!(found.items[0].properties.ends_with(&shared), "{name}: {:?}", found.items[0].properties);
    }
}

#[test]
fn a_shapefile_needs_only_its_shp() {
    let ([a, b], folder) = (banks(), Folder::new());
    let path = folder.write("BANKS.SHP", fixture_bytes("banks.shp"));
    let alone = open(&path, None, |_| {}).unwrap();
    assert_eq!((alone.shape().unwrap(), alone.epsg()), (Shape::Curves(a, b), None));
    assert_says(&alone.warnings, "`crs`");
    folder.write("BANKS.PRJ", fixture_bytes("banks.prj"));
    assert_eq!(open(&path, None, |_| {}).unwrap().epsg(), Some(4326));
}

/// A .shp with one record of this type, followed by as many Z and M values as any type has.
fn shapefile(kind: u32, parts: &[&LineString]) -> Vec<u8> {
    let points: Vec<_> = parts.iter().flat_map(|part| part.0.clone()).collect();
    let starts = (0..parts.len()).map(|i| parts[..i].iter().map(|part| part.0.len()).sum());
    let mut record = [&kind.to_le_bytes()[..], &[0; 32]].concat();
    record.extend([parts.len(), points.len()].into_iter().chain(starts).flat_map(|n| (n as u32).to_le_bytes()));
    record.extend(points.iter().flat_map(|p| [p.x, p.y]).flat_map(f64::to_le_bytes));
    record.resize(record.len() + 32 + 16 * points.len(), 7);
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    let head = [&9994_u32.to_be_bytes()[..], &[0; 20], &words(108 + record.len()), &[0; 72]].concat();
    [&head[..], &1_u32.to_be_bytes(), &words(record.len()), &record].concat()
}

#[test]
fn the_holes_of_a_shapefile_may_come_anywhere() {
    let clockwise = |x: f64, size: f64| line(&[(x, x), (x, x + size), (x + size, x + size), (x + size, x), (x, x)]);
    let (first, second, mut hole) = (clockwise(0.0, 5.0), clockwise(10.0, 9.0), clockwise(1.0, 2.0));
    hole.0.reverse();
    for kind in [5, 15, 25] {
        let found = read(shapefile(kind, &[&hole, &second, &first])).unwrap();
        let shapes: Vec<_> = found.items.into_iter().map(|item| item.shape.unwrap()).collect();
        let expected = [Polygon::new(second.clone(), vec![]), Polygon::new(first.clone(), vec![hole.clone()])];
        assert_eq!(shapes, expected.map(Shape::Polygon));
    }
}

#[test]
fn the_parts_of_a_shapefile_must_fit_each_other() {
    let folder = Folder::new();
    let path = folder.write("banks.shp", fixture_bytes("banks.shp"));
    let index = fixture_bytes("banks.shx");
    folder.write("banks.shx", [&index[..100], &index[100..108].repeat(50)].concat());
    assert_refused(open(&path, None, |_| {}), ".shx does not fit");
    folder.write("banks.shx", &index[..108]);
    folder.write("banks.dbf", fixture_bytes("banks.dbf"));
    assert_refused(open(&path, None, |_| {}), "its .dbf has 2 rows");
}

#[test]
fn an_archive_gives_its_layers_and_passes_over_the_rest() {
    let (shp, kml) = (fixture_bytes("banks.shp"), fixture_bytes("banks.kml"));
    let [a, b] = banks();
    let expected = Shape::Curves(a.clone(), b.clone());
    let cluttered = zipped(&[("README.txt", b"1 2\n3 4"), ("__MACOSX/._b.shp", b"?"), ("data/b.shp", &shp)]);
    assert_eq!(shape(cluttered).unwrap(), expected);
    assert_eq!(shape(zipped(&[("legend.kml", b"<kml/>"), ("doc.kml", &kml)])).unwrap(), expected);

    let two = zipped(&[("left.shp", &shapefile(3, &[&a])), ("right.shp", &shapefile(13, &[&b])), ("other.kml", &kml)]);
    assert_refused(read(&two), r#""left", "right", "other"; choose one with `layer`"#);
    for layers in [&["left", "right"][..], &["other"]] {
        let found = read_with(&two, |it| it.layers = layers.iter().map(|&name| name.into()).collect());
        assert_eq!(found.unwrap().shape().unwrap(), expected);
    }
    assert_refused(read(zipped(&[("[Content_Types].xml", b"")])), "save it as CSV");
}

#[test]
fn surveys_are_in_the_layer_that_has_their_dates() {
    let folder = Folder::new();
    let table = |key: &str| format!("WKT,{key}\n\"LINESTRING (0 0,1 1)\",2018\n");
    let (baseline, shores) = (table("id"), table("year"));
    let zip =
        folder.write("a.zip", zipped(&[("baseline.csv", baseline.as_bytes()), ("shores.csv", shores.as_bytes())]));
    let package = folder.write("b.gpkg", fixture_bytes("banks.gpkg"));
    let sql = "CREATE TABLE baseline AS SELECT geom FROM banks;
        INSERT INTO gpkg_contents (table_name, data_type) VALUES ('baseline', 'features');
        INSERT INTO gpkg_geometry_columns SELECT 'baseline', column_name, geometry_type_name, srs_id, z, m
        FROM gpkg_geometry_columns";
    rusqlite::Connection::open(&package).unwrap().execute_batch(sql).unwrap();
    for path in [zip, package] {
        let read = |key| geoleash_io::Features::read_surveys(&[&path], &Default::default(), Some(key), None);
        assert!(read("Year").unwrap().inputs[0].1[0].attribute("year").is_some());
        assert_says(&read("day").unwrap_err().to_string(), "there are several layers");
    }
}

#[test]
fn reading_a_geopackage_leaves_no_file_beside_it() {
    let folder = Folder::new();
    let path = folder.write("50% ?#ö.gpkg", fixture_bytes("banks.gpkg"));
    let database = rusqlite::Connection::open(&path).unwrap();
    database.execute_batch("PRAGMA journal_mode = WAL; UPDATE banks SET year = 2025").unwrap();
    let has_new_year = || open(&path, None, |it| it.filters.push(("year".into(), "2025".into()))).is_ok();
    assert!(has_new_year(), "an edit that is still in the log counts");
    drop(database);
    assert!(has_new_year());
    assert_eq!(folder.names(), ["50% ?#ö.gpkg"]);
}

#[test]
fn wkb_may_have_either_byte_order_and_any_dimensions() {
    let [a, b] = banks();
    // ISO's Z, M and ZM, and PostGIS's Z.
    for (code, extra) in [(2_u32, 0), (1002, 1), (2002, 1), (3002, 2), (0x8000_0002, 1)] {
        let folder = Folder::new();
        let path = folder.write("banks.gpkg", fixture_bytes("banks.gpkg"));
        let mut blob = [&b"GP\0\0\0\0\x10\xe6\0"[..], &code.to_be_bytes(), &(a.0.len() as u32).to_be_bytes()].concat();
        blob.extend(
            a.coords().flat_map(|p| [p.x, p.y, 7.0, 8.0].into_iter().take(2 + extra)).flat_map(f64::to_be_bytes),
        );
        let database = rusqlite::Connection::open(&path).unwrap();
        assert_eq!(database.execute("UPDATE banks SET geom = ? WHERE bank = 'left'", [blob]), Ok(1));
        assert_eq!(open(&path, None, |_| {}).unwrap().shape().unwrap(), Shape::Curves(a.clone(), b.clone()));
    }
}

#[test]
fn text_formats_are_read_as_programs_write_them() {
    let expected = Shape::Curves(line(&[(0.0, 0.0), (10.0, -0.5)]), line(&[(0.0, 2.0), (10.0, 3.0)]));
    let (a, b) = ("[[0,0,9],[1e1,-0.5,9]]", "[[0,2],[10,3]]");
    let geometry = |points| format!(r#"{{"coordinates":{points},"bbox":[0,0,1,1],"type":"LineString"}}"#);
    let feature = |points| format!(r#"{{"geometry":{},"properties":null,"type":"Feature"}}"#, geometry(points));
    let kml =
        |body: &str| format!("<k:kml xmlns:k='http://www.opengis.net/kml/2.2'><Placemark>{body}</Placemark></k:kml>");
    let texts = [
        format!(r#"{{"b":{b},"a":{a}}}"#),
        format!("\u{feff} [{a},{b}]"),
        format!(r#"{{"type":"MultiLineString","coordinates":[{a},{b}]}}"#),
        format!(r#"{{"type":"GeometryCollection","geometries":[{},{}]}}"#, geometry(a), geometry(b)),
        format!(r#"{{"features":[{},{}],"type":"FeatureCollection"}}"#, feature(a), feature(b)),
        format!("\x1e{}\n\x1e{}\n", feature(a), feature(b)),
        r#"{"X":[0,10],"Y":[1,1],"X_o":[0,10],"Y_o":[2,3],"X_i":[0,10],"Y_i":[0,-0.5],"tags":["a"]}"#.into(),
        "LINESTRING(0 0,10 -0.5)\r\nlinestring (0 2, 1e1 3)".into(),
        "MULTILINESTRING ZM ((0 0 1 1, 10 -.5 1 1), EMPTY, (0 2 1 1, +10 3 1 1))".into(),
        "SRID=0;GEOMETRYCOLLECTION (POINT EMPTY, LINESTRINGM(0 0 1,10 -0.5 1), LINESTRING (0 2 1,10 3 1))".into(),
        kml("<MultiGeometry><LineString><coordinates>\n 0,0,5\t10, -0.5,5 </coordinates></LineString>\
             <gx:Track><gx:coord>0 2 0</gx:coord><gx:coord>10 3 0</gx:coord></gx:Track></MultiGeometry>"),
    ];
    for text in texts {
        assert_eq!(read(&text).unwrap().curves(), expected, "{text}");
        let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
        let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(read(utf16).unwrap().curves(), expected, "{text} as UTF-16");
    }
}

#[test]
fn json_is_parsed_as_serde_parses_it() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut number = || std::iter::repeat_with(|| f64::from_bits(rng.u64(..))).find(|x| x.is_finite()).unwrap();
    // Long enough to cross the parser's window many times.
    let points: Vec<[f64; 2]> = (0..10_000).map(|_| [number(), number()]).collect();
    let text: String = (0..50_000).map(|_| if rng.bool() { rng.char('\0'..='~') } else { rng.char(..) }).collect();
    let json = serde_json::json!({"a": points, "b": [], "properties": {"text": text}}).to_string();
    let found = read(&json).unwrap();
    assert_eq!(found.shape().unwrap(), Shape::Curves(points.into(), line(&[])));
    assert_eq!(found.items[0].properties[0].1, Value::Text(text));

    let escapes = r#"{"a":[],"b":[],"id":9007199254740993,"properties":{"\ud83c\udf0a\/":[1, {"k": null}]}}"#;
    let item = read(escapes).unwrap().items.remove(0);
    assert_eq!(item.id.as_deref(), Some("9007199254740993"));
    assert_eq!(item.properties, [("🌊/".into(), Value::Json(r#"[1,{"k":null}]"#.into()))]);
}

#[test]
fn a_lanelet_keeps_an_id_that_no_double_holds() {
    let map = String::from_utf8(fixture_bytes("banks.osm")).unwrap();
    assert_eq!(read(&map).unwrap().items[0].id.as_deref(), Some("9007199254741093"));
    assert_refused(shape(map.replacen("<node id=\"9", "<node id=\"8", 1)), "node 9007199254740992 of way 1");
}

#[test]
fn faults_are_named_with_their_place() {
    let bank = |points| format!(r#"{{"type":"LineString","coordinates":{points}}}"#);
    let damaged_bank = format!("[{},{}]", bank("[[0,0],[1,0]]"), bank("[[0,1],[1]]"));
    let cases = [
        ("", "the input is empty"),
        ("{\"a\": [[0, 0],\n  [1 0]]}", "line 2, column 6: expected ','"),
        (r#"{"a": [[0, 0], [1, "one"]], "b": []}"#, r#"curve a: vertex 1: expected a number, found "one""#),
        (&damaged_bank, "feature 1: vertex 1: a position needs two numbers"),
        (r#"{"X":[0,1],"Y":[0,0],"X_l":[0,"?"],"Y_l":[1,1],"X_r":[0,1],"Y_r":[2,2]}"#, r#"column "X_l""#),
        (r#"{"a": [[0, NaN]]}"#, r#"line 1, column 12: expected value, found "NaN]]}""#),
        (r#"{"type": "Topology"}"#, "TopoJSON"),
        ("LINESTRING (0 0, 1 0 2 0, 3 0)", "line 1: this is not WKT"),
        ("LINESTRING (0 0, 1 0)\nLINESTRING (0 1, 1 1", "line 2: this is not WKT"),
        ("SRID=4326;POINT (0 0) SRID=3857;POINT (0 0)", "mixes SRID 4326 and SRID 3857"),
        ("CIRCULARSTRING (0 0, 1 1, 2 0)", "CONVERT_TO_LINEAR"),
        ("<kml><Placemark><LineString><coordinates>0,0 1;1</coordinates></LineString></Placemark></kml>", "vertex 1"),
        ("<gpx></gpx>", "neither KML nor OSM"),
        ("%PDF-1.7", "a PDF"),
    ];
    for (text, message) in cases {
        assert_refused(shape(text), message);
    }
}

#[test]
fn what_excel_saves_in_the_west_keeps_its_letters() {
    for name in ["Müritz", "Öröm", "Rhône", "Peñíscola", "Mjøsa", "Tyrifjorden på øst", "São João", "è", "5 €"]
    {
        let text = format!("name;WKT\n{name};POLYGON ((0 0,1 0,0 1,0 0))");
        let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [text.as_bytes(), &utf16, &encoding_rs::WINDOWS_1252.encode(&text).0] {
            assert_eq!(read(bytes).unwrap().items[0].properties[0].1, name.into());
        }
    }
}
