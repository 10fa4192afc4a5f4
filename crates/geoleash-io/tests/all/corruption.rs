//! Cut and corrupted files of every format give a result or a clear error: no panic, and no huge allocation.

use std::panic::catch_unwind;
use std::path::Path;

use fastrand::Rng;
use geoleash_io::{ErrorKind, Ground, Result};
use geoleash_survey::prepare;

use crate::dems::{at, open_dem, valley};
use crate::files::*;
use crate::pixels::{SCALED, TABLE, arcgis, aux_xml, is_river, msk, png, river, validity};
use crate::tiffs::*;

/// No file here has more than 30 kB.
const HEAP: u64 = 16 << 20;

fn corrupt(original: &[u8], rng: &mut Rng) -> Vec<u8> {
    let tokens: [&[u8]; 16] = [
        b"\xff\xff\xff\xff",
        b"\xff\xff\xff\x7f",
        b"\0\0\0\0",
        b"\0\x2d\x31\x01",
        b"\0\0\0\0\0\0\xf8\x7f",
        b"1e999",
        b"1e99",
        b"-",
        b"NaN",
        b"[[",
        b"]",
        b"(",
        b"\"",
        b"<",
        b",",
        b"\n",
    ];
    let mut bytes = original.to_vec();
    for _ in 0..rng.usize(1..4) {
        if bytes.is_empty() {
            break;
        }
        // Much of a binary file is zeros that nobody reads.
        let at = (0..4).map(|_| rng.usize(..bytes.len())).find(|&at| bytes[at] != 0).unwrap_or(0);
        let (end, token) = (bytes.len().min(at + rng.usize(1..40)), tokens[rng.usize(..tokens.len())]);
        match rng.u8(..10) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            3 => drop(bytes.splice(at..at, token.iter().copied())),
            4 | 5 => bytes[at..].iter_mut().zip(token).for_each(|(byte, new)| *byte = *new),
            6 | 7 => bytes[at] ^= 1 << rng.u8(..8),
            _ => bytes[at] = rng.u8(..),
        }
    }
    bytes
}

fn measure(path: &Path, rng: &mut Rng) -> Result<()> {
    if path.ends_with("dem.tif") {
        let points = Vec::from_iter((0..200).map(|_| at(rng.f64() * 50.0 - 1.0, rng.f64() * 42.0 - 1.0)));
        let heights = open_dem(path, None)?.heights(&points)?;
        assert!(heights.iter().all(|z| z.is_nan() || z.abs() < 12_000.0));
        return Ok(());
    }
    let mut found = open(path, None, |selection| {
        selection.labels = path.ends_with("labels.tif");
        selection.water.extend(path.ends_with("classes.tif").then_some(1.0));
    })?;
    (found.options.repair, found.options.trim) = (rng.bool(), rng.bool());
    // Writers ask for the code of the system, which can take a search of the whole catalogue.
    if rng.u8(..8) == 0 {
        found.epsg();
    }
    for item in found.items {
        let prepared = prepare(&item.shape?, &found.options)?;
        assert!(prepared.frame().length(prepared.pair().distance()).is_finite());
    }
    Ok(())
}

/// Reads `main` with many corruptions of the file `name`. `GEOLEASH_ROUNDS` sets how many.
fn survives(folder: &Folder, main: &str, name: &str, original: &[u8]) {
    let rounds = std::env::var("GEOLEASH_ROUNDS").map_or(300, |text| text.parse().unwrap());
    let mut refused = 0;
    for seed in 0..rounds {
        let mut rng = Rng::with_seed(seed);
        folder.write(name, corrupt(original, &mut rng));
        let (path, mut outcome) = (folder.path(main), None);
        let heap = allocation_counter::measure(|| outcome = catch_unwind(|| measure(&path, &mut rng.clone())).ok());
        assert!(heap.bytes_max < HEAP, "{name}, seed {seed}: took {} bytes", heap.bytes_max);
        if let Err(error) = outcome.unwrap_or_else(|| panic!("{name}, seed {seed}: panicked")) {
            // Without its first bytes a file is no image, and the options for images are refused.
            let is_refusal = error.kind() == ErrorKind::Input || error.cause().ends_with("has no pixels");
            assert!(is_refusal && error.cause().len() > 10, "{name}, seed {seed}: {error:?}");
            refused += 1;
        }
    }
    assert!(refused > 0 || name.ends_with("cpg") || name.ends_with("prj"), "{name}: the damage was never noticed");
    folder.write(name, original);
}

#[test]
fn single_files() {
    for extension in ["geojson", "wkt", "csv", "zip", "gpkg", "fgb", "kml", "kmz", "osm"] {
        let name = format!("banks.{extension}");
        survives(&Folder::new(), &name, &name, &fixture_bytes(&name));
    }
}

#[test]
fn masks() {
    for name in ["mask.tif", "mask_tiled.tif", "mask_bits.tif", "mask.png"] {
        survives(&Folder::new(), name, name, &fixture_bytes(name));
    }
    for (name, text) in
        [("m.png.aux.xml", fixture_bytes("mask.png.aux.xml")), ("m.pgw", "10\n0\n0\n-10\n500005\n5299995".into())]
    {
        let folder = Folder::new();
        folder.write("m.png", fixture_bytes("mask.png"));
        survives(&folder, "m.png", name, &text);
    }
}

#[test]
fn what_says_more_of_a_mask() {
    let albers = [(2057, 6_378_137.0), (2059, 298.25), (3078, 29.5), (3079, 45.5), (3080, -96.0), (3081, 23.0)];
    let described = river().placed().keys(&[(1024, 1), (3075, 11), (3076, 9003)], &albers).text(42112, SCALED);
    let floats = Tiff::new([100, 60], |x, y| [0, 0, 0, u8::from(is_river(x, y))]).shorts(339, &[3]).shorts(317, &[3]);
    let numbered =
        || Tiff::new([100, 60], |x, y| [u8::from(is_river(x, y)) * (1 + (x / 25) as u8)]).text(42113, "4").file();
    let files = [
        ("labels.tif", numbered()),
        ("classes.tif", numbered()),
        ("zstd.tif", river().tiled(32).packed(ZSTD).file()),
        ("lzw.tif", river().tiled(64).packed(LZW).file()),
        ("fax.tif", Tiff::bits([100, 60], is_river).packed(GROUP_4).lowest_bit_first().file()),
        ("floats.tif", floats.text(42113, "-3.4e38").packed(DEFLATE).file()),
        ("validity.tif", file_of([described.packed(DEFLATE), validity()])),
        ("palette.png", png(png::ColorType::Indexed, &[255, 255, 0], |x, y| [u8::from(is_river(x, y))])),
    ];
    for (name, bytes) in files {
        survives(&Folder::new(), name, name, &bytes);
    }
    let band = format!("<NoDataValue>9</NoDataValue><Scale>2</Scale>{TABLE}");
    for (name, bytes) in [("m.tif.msk", msk()), ("m.tif.aux.xml", aux_xml(&arcgis(), &[&band]))] {
        let folder = Folder::new();
        folder.write("m.tif", river().placed().file());
        survives(&folder, "m.tif", name, &bytes);
    }
}

#[test]
fn dems() {
    let dem = || valley([48, 40]).keys(&[(1024, 1), (3072, 32632), (4096, 6360)], &[]).text(42113, "100");
    let mask = Tiff::bits([48, 40], |x, y| x != y).shorts(254, &[4]);
    for bytes in [
        valley([4, 3]).file(),
        dem().striped(3).packed(LZW).file(),
        file_of([dem().tiled(16).text(42112, SCALED).packed(DEFLATE), mask]),
    ] {
        survives(&Folder::new(), "dem.tif", "dem.tif", &bytes);
    }
    let folder = Folder::new();
    folder.write("dem.tif", dem().file());
    survives(&folder, "dem.tif", "dem.tif.aux.xml", &aux_xml(&arcgis(), &["<UnitType>ft</UnitType>"]));
}

#[test]
fn each_part_of_a_shapefile() {
    let (folder, names) = (Folder::new(), ["banks.shp", "banks.shx", "banks.dbf", "banks.prj", "banks.cpg"]);
    survives(&folder, "banks.shp", "banks.shp", &fixture_bytes("banks.shp"));
    names.iter().for_each(|name| drop(folder.write(name, fixture_bytes(name))));
    names.iter().for_each(|name| survives(&folder, "banks.shp", name, &fixture_bytes(name)));
    survives(&folder, "banks.shp", "banks.prj", &fixture_bytes("../river/left.prj"));
}

#[test]
fn other_shapes_and_tables() {
    let texts = [
        ("pair.json", r#"{"a": [[0, 0], [4, 1], [10, 0]], "b": [[0, 2], [5, 7], [10, 3]]}"#),
        ("arrays.json", r#"{"X_i": [0, 5, 10], "Y_i": [0, 1, 0], "X_o": [0, 5, 10], "Y_o": [2, 4, 3]}"#),
        ("rings.json", "[[[0, 0], [9, 0], [9, 9], [5, 4], [0, 9]], [[1, 1], [2, 1], [2, 2]]]"),
        ("lakes.wkt", "SRID=3857;MULTIPOLYGON (((0 0,9 0,9 9,5 4,0 9,0 0),(1 1,2 1,2 2,1 1)),((20 0,29 1,25 5,20 0)))"),
        ("lap.wkt", "MULTILINESTRING ((0 0,10 0,10 10,0 10,0 0),(3 1,8 2,8 8,2 8,3 1))"),
        ("parts.wkt", "MULTILINESTRING ((0 0,5 1),(10 0,5 1),(0 2,4 4),(4 4,10 3))"),
        ("stacked.csv", "Title\r\nx;y;bank\r\n0,5;0;l\r\n5;1;l\r\n10;0;l\r\n0;2,5;r\r\n10;3;r\r\n"),
        ("track.csv", "# x_m,y_m,w_tr_right_m,w_tr_left_m\n0,0,1,1\n10,1,1,2\n20,5,2,1\n"),
        ("bare.txt", " 0.5 0 0 2\n 5.5 1 6 4\n10.5 0 NaN NaN\n"),
        ("cells.csv", "name,WKT\na,\"POLYGON ((0 0,9 0,0 9,0 0))\"\nb,\"POLYGON ((0 0,5 1,0 9,0 0))\"\n"),
    ];
    for (name, text) in texts {
        survives(&Folder::new(), name, name, text.as_bytes());
    }
}
