//! What is written reads back, and appears whole or not at all.

use std::fs;
use std::io::Write;
use std::path::Path;

use geo_types::{Geometry, MultiPolygon, Point, Polygon};
use geoleash_io::{
    Crs, Dataset, Destination, ErrorKind, Features, Field, FieldKind, Format, GeometryKind, Layer, Result, Selection,
    Shape, Value, Writer,
};

use crate::files::*;

/// The two banks, each with these attributes.
fn written(format: Format, crs: Option<Crs>, columns: &[(&str, FieldKind, Value)]) -> Result<Vec<u8>> {
    let fields = columns.iter().map(|(name, kind, _)| Field::new(*name, *kind)).collect();
    let values: Vec<Value> = columns.iter().map(|column| column.2.clone()).collect();
    let folder = Folder::new();
    let out = Destination::file(&folder.path("out"), &[])?;
    let mut writer = Writer::new(format, Layer::new("a \"layer\" <1>", fields, crs), out)?;
    banks().iter().try_for_each(|line| writer.row(line, &values))?;
    writer.commit().map(|_| fs::read(folder.path("out")).unwrap())
}

#[test]
fn lines_and_attributes_read_back_to_the_bit() {
    let columns = [
        ("x\"); DROP <&>", FieldKind::Text, "'a\", </b> & \\ ]]> \n Öröm 🌊".into()),
        ("index", FieldKind::Integer, Value::Integer(-7)),
        ("real", FieldKind::Real, Value::Real(0.1 + 0.2)),
    ];
    let [a, b] = banks();
    for format in
        [Format::GeoJson, Format::Csv, Format::Wkt, Format::Ewkt, Format::GeoPackage, Format::FlatGeobuf, Format::Kml]
    {
        let found = read(written(format, Some(Crs::wgs84()), &columns).unwrap()).unwrap();
        assert_eq!(found.shape().unwrap(), Shape::Curves(a.clone(), b.clone()), "{format:?}");
        assert_eq!(found.epsg().is_some(), !matches!(format, Format::Csv | Format::Wkt), "{format:?}");
        if !matches!(format, Format::Wkt | Format::Ewkt) {
            assert_eq!(
                found.items[0].properties,
                columns.clone().map(|(name, _, value)| (name.into(), value)),
                "{format:?}"
            );
        }
    }
}

#[test]
fn the_system_reads_back() {
    let custom = "+proj=tmerc +lon_0=13.25 +ellps=GRS80 +units=ft";
    for crs in [None, Some("2263"), Some("4269"), Some("3857"), Some(custom)] {
        let crs = crs.map(|text| text.parse::<Crs>().unwrap());
        for format in [Format::GeoJson, Format::GeoPackage, Format::FlatGeobuf] {
            assert_eq!(read(written(format, crs.clone(), &[]).unwrap()).unwrap().options.crs, crs, "{format:?}");
        }
    }
    assert_refused(written(Format::Kml, None, &[]), "`crs`");
}

#[test]
fn a_name_that_is_taken_gets_a_prefix() {
    let columns =
        ["width", "Width", "geom", "WKT", "source_geom"].map(|name| (name, FieldKind::Integer, Value::Integer(1)));
    let names = |format| {
        let found = read(written(format, None, &columns).unwrap()).unwrap();
        found.items[0].properties.iter().map(|pair| pair.0.to_string()).collect::<Vec<_>>()
    };
    assert_eq!(names(Format::GeoPackage), ["width", "source_Width", "source_source_geom", "WKT", "source_geom"]);
    assert_eq!(names(Format::Csv), ["width", "source_Width", "geom", "source_WKT", "source_geom"]);
}

#[test]
fn text_that_a_spreadsheet_would_run_stays_text() {
    let start = |text: &str| {
        let table =
            String::from_utf8(written(Format::Csv, None, &[(text, FieldKind::Text, text.into())]).unwrap()).unwrap();
        let (name, rest) = table.split_once(",WKT\n").unwrap();
        assert!(rest.starts_with(&format!("{name},\"LINESTRING")), "{table}");
        name.to_owned()
    };
    for formula in ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "\r=1", "-inf"] {
        assert_eq!(start(formula), format!("\"'{formula}\""));
    }
    assert_eq!([start("-1.5"), start("a=b"), start("a;=1")], ["-1.5", "a=b", "\"a;=1\""]);
}

#[test]
fn a_file_appears_only_when_it_is_committed() {
    let folder = Folder::new();
    let path = folder.write("out.txt", "old");
    let start = || {
        let mut out = Destination::file(&path, &[]).unwrap();
        out.write_all(b"new").and_then(|()| out.flush()).unwrap();
        out
    };
    let pending = start();
    assert_eq!((folder.names(), fs::read(&path).unwrap()), (vec!["out.txt".into()], b"old".into()));
    drop(pending);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    start().commit().unwrap();
    assert_eq!((folder.names(), fs::read(&path).unwrap()), (vec!["out.txt".into()], b"new".into()));
}

#[cfg(unix)]
#[test]
fn an_input_is_never_overwritten_under_any_name() {
    let folder = Folder::new();
    let input = folder.write("in.csv", "data");
    std::os::unix::fs::symlink(&input, folder.path("soft.csv")).unwrap();
    fs::hard_link(&input, folder.path("hard.csv")).unwrap();
    for name in ["in.csv", "./in.csv", "soft.csv", "hard.csv"] {
        let refusal = Destination::file(&folder.path(name), std::slice::from_ref(&input)).err();
        assert_eq!(refusal.map(|error| error.kind()), Some(ErrorKind::WrongCall), "{name}");
    }
}

#[test]
fn points_and_polygons_read_back_in_every_format() {
    let square = |x: f64, size: f64| line(&[(x, x), (x + size, x), (x + size, x + size), (x, x + size), (x, x)]);
    let clockwise = |x, size| square(x, size).0.into_iter().rev().collect();
    let lakes = [Polygon::new(square(0.0, 5.0), vec![clockwise(1.0, 2.0)]), Polygon::new(square(6.5, 1.0), vec![])];
    let turned = Polygon::new(clockwise(0.0, 5.0), vec![square(1.0, 2.0)]);
    let folder = Folder::new();
    for format in [Format::GeoJson, Format::Csv, Format::Wkt, Format::GeoPackage, Format::FlatGeobuf, Format::Kml] {
        let write = |kind, geometries: &[Geometry]| {
            let mut layer = Layer::new("layer", vec![Field::new("index", FieldKind::Integer)], Some(Crs::wgs84()));
            layer.geometry = kind;
            let mut writer = Writer::new(format, layer, Destination::file(&folder.path("out"), &[])?)?;
            geometries.iter().try_for_each(|geometry| writer.row(geometry, &[Value::Integer(1)]))?;
            writer.commit().map(|_| folder.path("out"))
        };
        let polygons = |kind, geometries: &[Geometry]| {
            let found = Features::read(&[write(kind, geometries).unwrap()], &Selection::default(), None).unwrap();
            found.inputs[0].1.iter().map(|feature| feature.polygons.clone()).collect::<Vec<_>>()
        };
        let [first, second] = lakes.clone();
        let found = polygons(GeometryKind::Polygon, &[turned.clone().into(), second.clone().into()]);
        assert_eq!(found, [[first.clone()], [second.clone()]], "{format:?}");
        let found = polygons(GeometryKind::MultiPolygon, &[MultiPolygon(lakes.to_vec()).into(), first.clone().into()]);
        assert_eq!(found, [lakes.to_vec(), vec![first]], "{format:?}");

        let points = [Point::new(1.5, 2.0), Point::new(-3.0, 4.25)];
        let path = write(GeometryKind::Point, &points.map(Geometry::from)).unwrap();
        let mut dataset = Dataset::open(&fixture("banks.geojson"), None, Selection::default()).unwrap();
        let sites = dataset.read_points(&path).unwrap();
        assert_eq!(sites.points, points.map(|point| point.0), "{format:?}");
        if format != Format::Wkt {
            assert_eq!(sites.fields, [Field::new("index", FieldKind::Integer)], "{format:?}");
            assert_eq!(sites.values, [[Value::Integer(1)], [Value::Integer(1)]], "{format:?}");
        }
        assert_refused(write(GeometryKind::Point, &[second.into()]), "does not fit a layer of the type Point");
    }
}

/// Writes points or lines with all, some and too few of their heights. Returns the notes.
pub fn write_heights(path: &Path, kind: GeometryKind) -> String {
    const NONE: f64 = f64::NAN;
    let (geometry, rows): (Geometry, &[&[f64]]) = match kind {
        GeometryKind::Point => (Point::new(1.0, 2.0).into(), &[&[-3.5], &[NONE]]),
        _ => (
            line(&[(1.0, 2.0), (3.0, 4.0), (5.0, 6.0)]).into(),
            &[&[7.25, 8.0, 9.0], &[7.0, NONE, 9.0], &[NONE, 8.0, NONE]],
        ),
    };
    let mut layer = Layer::new("layer", vec![Field::new("index", FieldKind::Integer)], Some(Crs::wgs84()));
    (layer.geometry, layer.has_heights) = (kind, true);
    let mut writer =
        Writer::new(Format::from_path(path).unwrap(), layer, Destination::file(path, &[]).unwrap()).unwrap();
    rows.iter().for_each(|heights| writer.row_with_heights(&geometry, heights, &[Value::Integer(1)]).unwrap());
    assert_refused(writer.row_with_heights(&geometry, &[1.0, 2.0], &[Value::Integer(1)]), "2 heights for");
    writer.commit().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn an_unknown_height_is_never_written_as_a_number() {
    let folder = Folder::new();
    assert_says(&write_heights(&folder.path("lines.wkt"), GeometryKind::Line), "vertices of 2 lines");
    assert_eq!(
        fs::read_to_string(folder.path("lines.wkt")).unwrap().replace(".0", ""),
        "LINESTRING Z (1 2 7.25,3 4 8,5 6 9)\nLINESTRING Z (1 2 7,5 6 9)\nLINESTRING (1 2,3 4,5 6)\n"
    );
    assert_says(&write_heights(&folder.path("points.shp"), GeometryKind::Point), "the place of 1 point");
    assert_eq!(write_heights(&folder.path("points.geojson"), GeometryKind::Point), "");
    for name in ["lines.gpkg", "lines.fgb"] {
        assert_eq!(write_heights(&folder.path(name), GeometryKind::Line), "");
        let found = Features::read(&[folder.path(name)], &Selection::default(), None).unwrap();
        assert_eq!(Vec::from_iter(found.inputs[0].1.iter().map(|it| it.lines[0].0.len())), [3; 3]);
    }
}
