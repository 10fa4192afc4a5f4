//! Heights from a DEM, and the edges of a floodplain.

use std::fs::File;
use std::path::Path;

use geo_types::{Coord, Geometry};
use geoleash_io::{Crs, Dataset, Dem, Ground, HeightUnit, Result, Selection};

use crate::files::*;
use crate::pixels::{aux_xml, river};
use crate::tiffs::*;

const US_FOOT: f64 = 1200.0 / 3937.0;

/// A saddle, which bilinear heights follow exactly. Pixels have their centres at whole numbers.
fn saddle(x: f64, y: f64) -> f64 {
    100.0 + x / 4.0 - y / 2.0 + x * y / 1024.0
}

fn floats(size: [usize; 2], height: impl Fn(usize, usize) -> f32) -> Tiff {
    Tiff::new(size, |x, y| height(x, y).to_le_bytes()).shorts(339, &[3]).placed()
}

pub fn valley(size: [usize; 2]) -> Tiff {
    floats(size, |x, y| saddle(x as f64, y as f64) as f32)
}

/// The place of [`Tiff::placed`] for a column and a row.
pub fn at(x: f64, y: f64) -> Coord {
    Coord { x: 5e5 + 10.0 * (x + 0.5), y: 5e6 - 10.0 * (y + 0.5) }
}

pub fn open_dem(path: &Path, unit: Option<HeightUnit>) -> Result<Dem> {
    Dem::open(path, Some(&Crs::from_epsg(32632)?), unit)
}

/// The heights at some points, and all notes.
fn heights(tiff: Tiff, points: &[Coord]) -> Result<(Vec<f64>, String)> {
    let folder = Folder::new();
    let dem = open_dem(&folder.write("dem.tif", tiff.file()), None)?;
    Ok((dem.heights(points)?, words(&dem)))
}

fn words(dem: &Dem) -> String {
    dem.notes().iter().chain(&dem.warnings()).map(|note| format!("{note}\n")).collect()
}

#[test]
fn heights_are_bilinear_in_every_layout_and_from_several_threads() {
    // It has more than one patch each way.
    let (whole, mut rng) = (valley([2100, 520]), fastrand::Rng::with_seed(1));
    let places = Vec::from_iter((0..2000).map(|_| (2099.0 * rng.f64(), 519.0 * rng.f64())).chain([(2047.5, 511.5)]));
    let layouts =
        [whole.clone(), whole.clone().packed(LZW), whole.clone().striped(3).packed(LZW), whole.tiled(256).packed(LZW)];
    for tiff in layouts {
        let folder = Folder::new();
        let dem = open_dem(&folder.write("dem.tif", tiff.file()), None).unwrap();
        let check = |places: &[(f64, f64)]| {
            let found = dem.heights(&Vec::from_iter(places.iter().map(|&(x, y)| at(x, y)))).unwrap();
            assert_eq!(found.len(), places.len());
            found.iter().zip(places).for_each(|(z, &(x, y))| assert!((z - saddle(x, y)).abs() < 1e-8, "{x} {y}: {z}"));
        };
        std::thread::scope(|scope| places.chunks(500).for_each(|places| drop(scope.spawn(|| check(places)))));
        assert_eq!(dem.pixel(at(-3.0, 7.0)), Some(Coord { x: -2.5, y: 7.5 }));
    }
}

#[test]
fn the_raster_ends_at_the_outer_edge_of_its_pixels() {
    let points = [at(-0.4, 0.0), at(3.4, 2.4), at(-0.6, 0.0), at(1.0, 2.6), at(f64::NAN, 0.0)];
    let found = heights(valley([4, 3]), &points).unwrap().0;
    assert_eq!(found[..2], [saddle(0.0, 0.0), saddle(3.0, 2.0)]);
    assert!(found[2..].iter().all(|z| z.is_nan()), "{found:?}");
}

#[test]
fn no_data_is_no_height_and_does_not_leak_into_one() {
    let holed = |hole: f32| floats([4, 4], move |x, y| if (x, y) == (1, 1) { hole } else { 7.0 });
    let whole =
        |hole: i16| Tiff::new([4, 4], move |x, y| if (x, y) == (1, 1) { hole } else { 7 }.to_le_bytes()).placed();
    let scale = r#"<GDALMetadata><Item name="SCALE" sample="0" role="scale">0.1</Item>
        <Item name="OFFSET" sample="0" role="offset">6.3</Item></GDALMetadata>"#;
    let declared = [holed(f32::NAN), holed(-99.9).text(42113, "-99.9"), holed(0.0).text(42113, "0")];
    let undeclared = [
        holed(-999.0),
        holed(9999.0),
        holed(-9999.0),
        holed(-9999.9),
        holed(f32::MIN),
        holed(f32::INFINITY),
        holed(-99999.0).text(42113, "0"),
        whole(-32768).shorts(339, &[2]).text(42112, scale),
        whole(-1).text(42112, scale),
    ];
    for (i, tiff) in declared.into_iter().chain(undeclared).enumerate() {
        let (found, notes) = heights(tiff, &[at(1.3, 0.8), at(1.6, 1.0), at(0.4, 0.4), at(2.0, 1.0)]).unwrap();
        assert!(found[0].is_nan() && found[1..].iter().all(|z| (z - 7.0).abs() < 1e-9), "{i}: {found:?}");
        assert_eq!(notes.contains("taken for no-data"), i >= 3, "{i}: {notes}");
    }
}

#[test]
fn a_mask_or_a_missing_block_hides_the_ground() {
    let (folder, mask) = (Folder::new(), Tiff::bits([32, 16], |x, _| x < 16).shorts(254, &[4]));
    for bytes in [file_of([valley([32, 16]), mask]), valley([32, 16]).tiled(16).without_block(1).file()] {
        let dem = open_dem(&folder.write("dem.tif", bytes), None).unwrap();
        let found = dem.heights(&[at(15.4, 3.0), at(15.6, 3.0)]).unwrap();
        assert!((found[0] - saddle(15.0, 3.0)).abs() < 1e-9 && found[1].is_nan(), "{found:?}");
    }
}

#[test]
fn feet_are_not_taken_for_metres() {
    let flat = |keys: &[(u16, u16)]| floats([2, 2], |_, _| 100.0).keys(&[&[(1024, 1)], keys].concat(), &[]);
    let named = |unit: &str| {
        format!(r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">{unit}</Item></GDALMetadata>"#)
    };
    let (utm, new_york) = ((3072, 32632), (3072, 2263));
    let compound = format!(
        r#"{},VERTCS["NAVD_1988",VDATUM["x"],UNIT["Foot",0.3048]]"#,
        Crs::from_epsg(32632).unwrap().definition()
    );
    let cases = [
        (flat(&[utm]), None, None, 1.0, "are read as metres"),
        (flat(&[new_york]), None, None, US_FOOT, "feet, like its coordinates"),
        (flat(&[new_york, (4096, 5703)]), None, None, 1.0, ""),
        (flat(&[utm, (4096, 6360)]), None, None, US_FOOT, ""),
        (flat(&[utm, (4096, 5703), (4099, 9002)]), None, None, 0.3048, ""),
        (flat(&[utm, (4099, 9003)]), None, None, US_FOOT, ""),
        (flat(&[utm]).text(42112, &named("US survey foot")), None, None, US_FOOT, ""),
        (flat(&[utm]).text(42112, &named("cm")), None, None, 0.01, ""),
        (flat(&[utm]).text(42112, &named("degree")), None, None, 1.0, "no known unit"),
        (flat(&[utm, (4099, 9001)]).text(42112, &named("ft")), None, None, 0.3048, "which its band says"),
        (flat(&[utm]), Some(("dem.tif.aux.xml", aux_xml("", &["<UnitType>feet</UnitType>"]))), None, 0.3048, ""),
        (flat(&[utm]), Some(("dem.prj", compound.into())), None, 0.3048, ""),
        (flat(&[new_york]), None, Some(HeightUnit::Metres), 1.0, ""),
        (flat(&[utm, (4099, 9001)]), None, Some(HeightUnit::Feet), 0.3048, "in metres, but they are read as feet"),
    ];
    for (i, (tiff, beside, unit, metres, note)) in cases.into_iter().enumerate() {
        let folder = Folder::new();
        let path = folder.write("dem.tif", tiff.file());
        beside.map(|(name, bytes)| folder.write(name, bytes));
        let system = Crs::from_epsg(if [1, 2, 12].contains(&i) { 2263 } else { 32632 }).unwrap();
        let dem = Dem::open(&path, Some(&system), unit).unwrap();
        assert_near(dem.heights(&[at(0.0, 0.0)]).unwrap()[0], 100.0 * metres, 1e-12);
        assert!(words(&dem).contains(note) && words(&dem).is_empty() == note.is_empty(), "{i}: {}", words(&dem));
        assert_eq!(Dem::open(&path, None, unit).unwrap().heights(&[at(0.0, 0.0)]).unwrap(), [100.0], "{i}");
    }
}

#[test]
fn what_is_no_dem_is_refused_by_name() {
    let colours = Tiff::new([4, 4], |_, _| [1, 2, 3]).shorts(258, &[8; 3]).shorts(277, &[3]).shorts(262, &[2]);
    assert_refused(heights(colours.placed(), &[]), "a picture in colours");
    assert_refused(heights(river().placed(), &[]), "hillshade");
    assert_refused(heights(Tiff::new([4, 4], |_, _| [0, 1]), &[]), "no georeference");
    assert_refused(open_dem(&fixture("banks.geojson"), None), "must be a GeoTIFF");
    let folder = Folder::new();
    let bytes = folder.write("low.tif", Tiff::new([4, 4], |_, _| [9]).placed().file());
    assert_eq!(open_dem(&bytes, Some(HeightUnit::Metres)).unwrap().heights(&[at(1.0, 1.0)]).unwrap(), [9.0]);
}

#[test]
fn a_huge_strip_is_read_in_bounded_memory() {
    const SIDE: u16 = 20_000;
    // The strip starts after the header. Its zeros are a hole in the file, and take no room on the disk.
    let folder = Folder::new();
    let path = folder.write("dem.tif", valley([1, 1]).shorts(256, &[SIDE]).shorts(257, &[SIDE]).file());
    File::options().write(true).open(&path).unwrap().set_len(8 + 4 * u64::from(SIDE).pow(2)).unwrap();
    let heap = allocation_counter::measure(|| {
        let dem = open_dem(&path, None).unwrap();
        for x in [1000.0, 7000.0, 19_000.0] {
            let section = Vec::from_iter((1..SIDE).map(|y| at(x, y.into())));
            assert!(dem.heights(&section).unwrap().iter().all(|&z| z == 0.0));
        }
    });
    assert!(heap.bytes_max < 240 << 20, "{}", heap.bytes_max);
}

#[test]
fn a_dem_and_a_floodplain_come_in_the_system_of_the_input() {
    let folder = Folder::new();
    let banks = folder.write("banks.wkt", "SRID=4326;MULTILINESTRING ((9 45.15,9.01 45.15),(9 45.151,9.01 45.151))");
    let mut dataset = Dataset::open(&banks, None, Selection::default()).unwrap();
    let dem = dataset.read_dem(&folder.write("dem.tif", valley([100, 60]).file()), None).unwrap();
    // By PROJ, this is (500205, 4999895).
    let place = Coord { x: 9.002_607_946_758, y: 45.152_531_976_664 };
    assert_near(dem.heights(&[place]).unwrap()[0], saddle(20.0, 10.0), 1e-7);
    assert_says(&notes_of(&dataset), "dem.tif: it does not name the unit");

    let mut read = |name, bytes: &[u8]| dataset.read_geometries(&folder.write(name, bytes));
    let mixed = b"SRID=32632;LINESTRING (500205 4999895,5e5 5e6)\nSRID=32632;POLYGON ((0 0,9 0,0 9,0 0))";
    let [Geometry::LineString(line), Geometry::Polygon(_)] = &read("mixed.wkt", mixed).unwrap()[..] else { panic!() };
    assert_near(line[0].y, place.y, 1e-10);
    let [Geometry::Polygon(flood)] = &read("flood.tif", &river().placed().file()).unwrap()[..] else { panic!() };
    assert_near(flood.exterior()[0].y, place.y, 1e-3);
    let edges = read("edges.csv", b"lon,lat,side\n9,45,left\n9.1,45,left\n9,46,right\n9.1,46,right").unwrap();
    assert_eq!(edges, [45.0, 46.0].map(|y| crate::files::line(&[(9.0, y), (9.1, y)]).into()));
    assert_eq!(read("many.wkt", "POLYGON ((0 0,9 0,0 9,0 0))\n".repeat(20_000).as_bytes()).unwrap().len(), 20_000);
    assert_refused(read("point.wkt", b"POINT (9 45)"), "no line and no polygon");
}
