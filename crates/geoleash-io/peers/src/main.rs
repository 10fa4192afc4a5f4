//! Measures our readers beside the crates for the same formats, for the table in `docs/input.md`.
//!
//! Each reader takes a file of two lines to `geo-types`, and must give the coordinates that were written. Then each
//! crate is shown a file that people have, or a damaged one.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;

use cpu_time::ProcessTime;
use geo_types::{Coord, Geometry, GeometryCollection, LineString, MultiLineString};
use geoleash_io::{Crs, Dataset, Format, Layer, Selection, Shape, Writer};
use geozero::ToGeo;
use geozero::wkb::GpkgWkb;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Reader = fn(&Path) -> Result<Vec<LineString>>;

const VERTICES: usize = 500_000;

fn main() -> Result<()> {
    let bank = |y: f64| -> LineString {
        let rounded = |value: f64| (value * 1e8).round() / 1e8;
        (0..VERTICES).map(|i| i as f64 * 1.234e-5).map(|x| (rounded(x), rounded(y + (x * 99.0).sin() / 99.0))).collect()
    };
    let (banks, folder) = ([bank(46.0), bank(46.1)], tempfile::tempdir()?);
    let peers: [(&str, &str, Reader); 6] = [
        ("geojson", "geojson", by_geojson),
        ("wkt", "wkt", by_wkt),
        ("kml", "kml", by_kml),
        ("shapefile", "shp", by_shapefile),
        ("geozero", "gpkg", by_geozero),
        ("csv", "csv", by_csv),
    ];
    println!("| crate | its time over ours | its peak heap over ours |\n|---|--:|--:|");
    for (name, extension, peer) in peers {
        let path = folder.path().join("banks").with_extension(extension);
        write(&path, &banks)?;
        let [own, other] = [by_us, peer].map(|reader| cost(reader, &path, &banks));
        println!("| `{name}` | {:.1} | {:.1} |", other.0 / own.0, other.1 / own.1);
        eprintln!("{name}: ours {own:?}, theirs {other:?}");
    }

    let mut huge_count = fs::read(folder.path().join("banks.shp"))?;
    huge_count.truncate(400);
    huge_count[104..108].copy_from_slice(&(24 + 8 * 100_000_000_u32).to_be_bytes());
    huge_count[148..152].copy_from_slice(&100_000_000_u32.to_le_bytes());
    let awkward: [(&str, &[u8], Reader); 5] = [
        (
            "geojson, a byte-order mark",
            "\u{feff}{\"type\":\"MultiLineString\",\"coordinates\":[]}".as_bytes(),
            by_geojson,
        ),
        ("wkt, an SRID", b"SRID=4326;MULTILINESTRING ((0 0,1 0),(0 1,1 1))", by_wkt),
        ("wkt, two geometries", b"LINESTRING (0 0,1 0) LINESTRING (0 1,1 1)", by_wkt),
        ("shapefile, 400 bytes that state 100 million points", &huge_count, by_shapefile),
        ("csv, columns aligned with blanks", b"ax  ay  bx  by\n 0   0   0   2\n10   0  10   3\n", by_csv),
    ];
    let path = folder.path().join("awkward");
    for (what, bytes, peer) in awkward {
        fs::write(&path, bytes)?;
        println!("{what}: {}", outcome(|| peer(&path)));
    }
    let blob = [&b"GP\0\x01\0\0\0\0\x01\x02\0\0\0"[..], &100_000_000_u32.to_le_bytes()].concat();
    println!("geozero, 17 bytes that state 100 million points: {}", outcome(|| Ok(lines(GpkgWkb(blob).to_geo()?))));
    Ok(())
}

/// The least processor time of five runs, and the peak of the heap.
fn cost(reader: Reader, path: &Path, expected: &[LineString]) -> (f64, f64) {
    let heap = allocation_counter::measure(|| assert!(reader(path).unwrap() == expected)).bytes_max;
    let time = |_| {
        let start = ProcessTime::now();
        std::hint::black_box(reader(path)).unwrap();
        start.elapsed().as_secs_f64()
    };
    ((0..5).map(time).fold(f64::INFINITY, f64::min), heap as f64)
}

fn outcome(read: impl FnOnce() -> Result<Vec<LineString>>) -> String {
    let mut text = String::new();
    let heap = allocation_counter::measure(|| {
        text = read().map_or_else(|error| format!("error ({error})"), |lines| format!("{} line(s)", lines.len()));
    });
    format!("{text}, after taking {} MB", heap.bytes_max / 1_000_000)
}

fn write(path: &Path, banks: &[LineString; 2]) -> Result<()> {
    match Format::from_path(path) {
        Some(Format::Csv) => {
            let row = |(p, q): (&Coord, &Coord)| format!("{},{},{},{}\n", p.x, p.y, q.x, q.y);
            let rows: String = banks[0].coords().zip(banks[1].coords()).map(row).collect();
            fs::write(path, format!("ax,ay,bx,by\n{rows}"))?;
        }
        Some(format) => {
            let mut writer = Writer::new(format, Layer::new("banks", vec![], Some(Crs::wgs84())), File::create(path)?)?;
            banks.iter().try_for_each(|bank| writer.row(bank, &[]))?;
            writer.finish()?;
        }
        None => shapefile::ShapeWriter::from_path(path)?.write_shapes(&banks.clone().map(shapefile::Polyline::from))?,
    }
    Ok(())
}

fn lines(geometry: Geometry) -> Vec<LineString> {
    match geometry {
        Geometry::LineString(line) => vec![line],
        Geometry::MultiLineString(parts) => parts.0,
        Geometry::GeometryCollection(parts) => parts.into_iter().flat_map(lines).collect(),
        _ => Vec::new(),
    }
}

fn by_us(path: &Path) -> Result<Vec<LineString>> {
    let mut lines = Vec::new();
    Dataset::open(path, None, Selection::default())?.for_each(|item| {
        if let Shape::Curves(a, b) = item.shape? {
            lines.extend([a, b]);
        }
        Ok(())
    })?;
    Ok(lines)
}

fn by_geojson(path: &Path) -> Result<Vec<LineString>> {
    let parsed: geojson::GeoJson = fs::read_to_string(path)?.parse()?;
    Ok(GeometryCollection::try_from(&parsed)?.into_iter().flat_map(lines).collect())
}

fn by_wkt(path: &Path) -> Result<Vec<LineString>> {
    let text = fs::read_to_string(path)?;
    let parsed = text.lines().map(|line| Ok(lines(Geometry::try_from(line.parse::<wkt::Wkt>()?)?)));
    Ok(parsed.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

fn by_kml(path: &Path) -> Result<Vec<LineString>> {
    let parsed = kml::KmlReader::<_, f64>::from_path(path)?.read()?;
    Ok(GeometryCollection::try_from(parsed)?.into_iter().flat_map(lines).collect())
}

fn by_shapefile(path: &Path) -> Result<Vec<LineString>> {
    let shapes = shapefile::ShapeReader::new(BufReader::new(File::open(path)?))?.read_as::<shapefile::Polyline>()?;
    Ok(shapes.into_iter().flat_map(|shape| MultiLineString::from(shape).0).collect())
}

fn by_geozero(path: &Path) -> Result<Vec<LineString>> {
    let database = rusqlite::Connection::open(path)?;
    let (mut query, mut found) = (database.prepare("SELECT geom FROM banks")?, Vec::new());
    let mut rows = query.query([])?;
    while let Some(row) = rows.next()? {
        found.extend(lines(GpkgWkb(row.get_ref(0)?.as_blob()?).to_geo()?));
    }
    Ok(found)
}

fn by_csv(path: &Path) -> Result<Vec<LineString>> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(path)?;
    let (mut record, mut curves) = (csv::StringRecord::new(), [Vec::new(), Vec::new()]);
    while reader.read_record(&mut record)? {
        for (curve, at) in curves.iter_mut().zip([0, 2]) {
            curve.push(Coord { x: record[at].parse()?, y: record[at + 1].parse()? });
        }
    }
    Ok(curves.map(LineString).into())
}
