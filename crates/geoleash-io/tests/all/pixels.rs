//! A pixel has the value and the place that it has for GDAL. `gdal.rs` asks GDAL itself.

use geoleash_crs::Crs;
use geoleash_io::{Dataset, Result, Selection};
use geoleash_survey::prepare;
use png::{BitDepth, ColorType};

use crate::files::*;
use crate::tiffs::*;

const SIZE: [usize; 2] = [100, 60];
const WORLD: &[u8] = b"10\n0\n0\n-10\n500005\n4999995\n";
const ESRI_WKT: &str = r#"PROJCS["WGS_1984_UTM_Zone_32N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]]"#;
pub const SCALED: &str = r#"<GDALMetadata><Item name="OFFSET" sample="0" role="offset">0</Item><Item name="SCALE" sample="0" role="scale">0.0001</Item></GDALMetadata>"#;
pub const TABLE: &str = r#"<GDALRasterAttributeTable><FieldDefn index="0"><Name>Value</Name><Type>0</Type><Usage>0</Usage></FieldDefn><FieldDefn index="1"><Name>Class</Name><Type>2</Type><Usage>0</Usage></FieldDefn><Row index="0"><F>1</F><F>Open water</F></Row><Row index="1"><F>2</F><F>Cloud</F></Row></GDALRasterAttributeTable>"#;

pub fn is_river(x: usize, y: usize) -> bool {
    let (x, y) = (x as f64, y as f64);
    (y - 24.0 - 0.15 * x - 4.0 * (x / 15.0).sin()).abs() < 5.0
}

fn is_seen(x: usize, _: usize) -> bool {
    x < 70
}

pub fn river() -> Tiff {
    Tiff::new(SIZE, |x, y| [u8::from(is_river(x, y))])
}

/// The river's pixels as `[land, water, unseen]`.
fn partly<T: Copy>(values: [T; 3]) -> impl Fn(usize, usize) -> T {
    move |x, y| values[if is_seen(x, y) { usize::from(is_river(x, y)) } else { 2 }]
}

/// A mask of validity, as it stands in the image's own file.
pub fn validity() -> Tiff {
    Tiff::bits(SIZE, is_seen).shorts(254, &[4]).shorts(262, &[4]).packed(DEFLATE)
}

pub fn msk() -> Vec<u8> {
    let flags = r#"<GDALMetadata><Item name="INTERNAL_MASK_FLAGS_1">2</Item></GDALMetadata>"#;
    Tiff::new(SIZE, partly([[255], [255], [0]])).text(42112, flags).packed(DEFLATE).file()
}

pub fn aux_xml(whole: &str, bands: &[&str]) -> Vec<u8> {
    let band = |(content, i)| format!(r#"<PAMRasterBand band="{i}">{content}</PAMRasterBand>"#);
    format!("<PAMDataset>{whole}{}</PAMDataset>", bands.iter().zip(1..).map(band).collect::<String>()).into()
}

pub fn arcgis() -> String {
    let system = format!("<SpatialReference><WKT>{ESRI_WKT}</WKT></SpatialReference>");
    format!(r#"<Metadata domain="xml:ESRI" format="xml"><GeodataXform>{system}</GeodataXform></Metadata>"#)
}

pub fn png<const N: usize>(color: ColorType, trns: &[u8], pixel: impl Fn(usize, usize) -> [u8; N]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, SIZE[0] as u32, SIZE[1] as u32);
    encoder.set_color(color);
    encoder.set_depth(if N > color.samples() { BitDepth::Sixteen } else { BitDepth::Eight });
    if color == ColorType::Indexed {
        encoder.set_palette(vec![0; 12]);
    }
    if !trns.is_empty() {
        encoder.set_trns(trns);
    }
    let bytes: Vec<_> = (0..SIZE[0] * SIZE[1]).flat_map(|i| pixel(i % SIZE[0], i / SIZE[0])).collect();
    encoder.write_header().unwrap().write_image_data(&bytes).unwrap();
    file
}

/// Opens the first of some files.
fn among(files: &[(&str, &[u8])], select: impl FnOnce(&mut Selection)) -> Result<Contents> {
    let folder = Folder::new();
    files.iter().for_each(|(name, bytes)| drop(folder.write(name, bytes)));
    open(&folder.path(files[0].0), None, select)
}

fn above(threshold: f64) -> impl Fn(&mut Selection) + Copy {
    move |it| it.threshold = Some(threshold)
}

/// The water must be exactly that of a plain TIFF, and have this mean width but for how its ends are cut.
#[track_caller]
fn assert_water(found: Result<Contents>, plain: Tiff, width: f64) {
    let found = found.unwrap();
    assert_eq!(found.shape().unwrap(), shape(plain.file()).unwrap());
    assert_near(
        prepare(&found.shape().unwrap(), &found.options).unwrap().centerline().unwrap().mean_width,
        width,
        0.005,
    );
}

/// The part of the river that is seen, with NaN for the rest.
fn seen() -> Tiff {
    Tiff::new(SIZE, partly([0.0, 1.0, f32::NAN].map(f32::to_le_bytes))).shorts(339, &[3])
}

#[track_caller]
fn assert_seen(found: Result<Contents>) {
    assert_water(found, seen().placed(), 97.2);
}

#[test]
fn tiles_in_lzw_may_reach_over_the_edge() {
    let is_water = |x: usize, y: usize| (y as f64 - 136.0 - 7.953 * (x as f64 / 23.035).sin()).abs() < 10.9;
    let tiff = Tiff::new([187, 272], |x, y| [u8::from(is_water(x, y))]).placed();
    assert_water(read(tiff.clone().tiled(256).packed(LZW).file()), tiff, 211.9);
}

#[test]
fn zstd_is_read() {
    assert_water(read(river().placed().packed(ZSTD).file()), river().placed(), 96.7);
}

#[test]
fn the_lowest_bit_may_come_first() {
    let bits = Tiff::bits(SIZE, is_river);
    for tiff in [bits.clone().packed(GROUP_4), bits, river().packed(LZW)] {
        assert_water(read(tiff.lowest_bit_first().file()), river(), 9.67);
    }
}

#[test]
fn a_refusal_names_its_cause() {
    for (tag, value, cause) in [
        (259, 7, "compressed by JPEG"),
        (259, 34887, "compressed by LERC"),
        (259, DEFLATE, "damaged: its pixels from column 0, row 0"),
        (339, 6, "complex numbers"),
        (258, 40, "samples of 40 bits"),
        (262, 5, "CMYK"),
        (278, 7, "lists 1 blocks of pixels, and its size takes 9"),
        (257, 600, "cut short"),
    ] {
        assert_refused(read(river().shorts(tag, &[value]).file()), cause);
    }
}

#[test]
fn a_mask_of_validity_counts_in_the_file_and_beside_it() {
    let image = Tiff::new(SIZE, partly([[0], [1], [1]])).placed();
    let overview = |kind| Tiff::new([50, 30], |_, _| [0]).shorts(254, &[kind]);
    let within = file_of([image.clone(), overview(1), overview(5), validity()]);
    assert_seen(read(&within));
    assert_refused(read(&within[..within.len() - 20]), "cut short");

    let (tiff, png) = (image.file(), png(ColorType::Grayscale, &[], partly([[0], [1], [1]])));
    assert_seen(among(&[("m.tif", &tiff), ("m.tif.msk", &msk())], |_| {}));
    assert_seen(among(&[("m.png", &png), ("m.png.MSK", &msk()), ("m.pgw", WORLD)], |_| {}));
    assert_seen(read(zipped(&[("m.tif", &tiff), ("m.tif.msk", &msk())])));
    let other = among(&[("m.tif", &fixture_bytes("mask.tif")), ("m.tif.msk", &msk())], |_| {});
    assert_refused(other, "its .msk: it has 100 by 60 pixels, and the image has 40 by 30");
}

#[test]
fn each_band_has_its_own_no_data() {
    let tiff = Tiff::new(SIZE, partly([[0, 0], [1, 255], [255, 200]])).shorts(258, &[8, 8]).shorts(277, &[2]);
    let (tiff, beside) = (tiff.placed().file(), ["<NoDataValue>255</NoDataValue>", "<NoDataValue>200</NoDataValue>"]);
    for band in [1, 2] {
        let select = |it: &mut Selection| (it.band, it.threshold) = (Some(band), Some(0.0));
        assert_seen(among(&[("m.tif", &tiff), ("m.tif.aux.xml", &aux_xml("", &beside))], select));
    }
}

#[test]
fn alpha_counts_only_without_no_data_or_a_mask_of_validity() {
    let tiff =
        |pixels| Tiff::new(SIZE, partly(pixels)).shorts(258, &[8, 8]).shorts(277, &[2]).shorts(338, &[2]).placed();
    assert_seen(read(tiff([[0, 9], [1, 9], [1, 0]]).file()));
    let dark = tiff([[0, 9], [1, 0], [7, 9]]);
    assert_seen(read(dark.clone().text(42113, "7").file()));
    assert_seen(read(file_of([dark, validity()])));
}

#[test]
fn a_refusal_has_the_names_of_the_values() {
    let tiff = Tiff::new(SIZE, partly([[0], [1], [2]]));
    let categories =
        "<CategoryNames><Category/><Category>Open water</Category><Category>Cloud</Category></CategoryNames>";
    let flags = r#"<GDALMetadata><Item name="flag_values" sample="0">{1,2}</Item><Item name="flag_meanings" sample="0">Open_water Cloud</Item></GDALMetadata>"#;
    let beside = |band| among(&[("m.tif", &tiff.clone().file()), ("m.tif.aux.xml", &aux_xml("", &[band]))], |_| {});
    for found in [beside(categories), beside(TABLE), read(tiff.clone().text(42112, flags).file())] {
        let message = found.unwrap_err().to_string().replace('_', " ");
        assert_says(&message, r#"1 ("Open water", 699 pixels), 2 ("Cloud", 1800 pixels)"#);
    }
}

#[test]
fn the_no_data_of_floats_may_have_lost_digits() {
    let singles = [(f32::MAX, "3.402823e+38"), (f32::MIN, "-3.4e+38"), (9.969_21e36, "9,969209e+36"), (0.7, "0.7")];
    for (stored, text) in singles {
        let tiff = Tiff::new(SIZE, partly([-0.5, 0.5, stored].map(f32::to_le_bytes))).shorts(339, &[3]);
        assert_seen(read_with(tiff.text(42113, text).placed().file(), above(0.0)));
    }
    let tiff = Tiff::new(SIZE, partly([-0.5, 0.5, f64::MAX].map(f64::to_le_bytes))).shorts(339, &[3]).placed();
    assert_seen(read_with(tiff.clone().text(42113, "1.79769313486232E+308").file(), above(0.0)));
    assert_refused(read(tiff.text(42113, "lots").file()), "its no-data");
}

#[test]
fn a_threshold_counts_after_scale_and_offset() {
    let index = |_, y: usize| (6000 - 500 * y.abs_diff(30) as i16).max(-6000).to_le_bytes();
    let tiff = Tiff::new(SIZE, index).shorts(339, &[2]).text(42112, SCALED).placed().file();
    let plain = Tiff::new(SIZE, |_, y| [u8::from((25..=35).contains(&y))]).placed();
    assert_water(read_with(&tiff, above(0.31)), plain.clone(), 110.0);
    let beside = aux_xml("", &["<Offset>5</Offset><Scale>0.01</Scale>"]);
    assert_water(among(&[("m.tif", &tiff), ("m.tif.aux.xml", &beside)], above(36.0)), plain, 110.0);
}

#[test]
fn what_a_png_calls_transparent_is_not_known() {
    let forms = [
        png(ColorType::Rgb, &[0, 255, 0, 255, 0, 255], partly([[0; 3], [200; 3], [255; 3]])),
        png(ColorType::Rgb, &[0, 200, 0, 0, 0, 9], partly([[0; 3], [200; 3], [200, 0, 9]])),
        png(ColorType::Rgb, &[1, 2, 1, 2, 1, 2], partly([[0; 6], [200; 6], [1, 2, 1, 2, 1, 2]])),
        png(ColorType::Grayscale, &[0, 255], partly([[0], [200], [255]])),
        png(ColorType::Grayscale, &[1, 2], partly([[0, 0], [2, 1], [1, 2]])),
    ];
    for file in forms {
        assert_water(read_with(file, above(127.0)), seen(), 9.72);
    }
    let entry = |x, y| [partly([0, 1, 2 + y as u8 % 2])(x, y)];
    assert_water(read_with(png(ColorType::Indexed, &[255, 128, 0, 0], entry), above(0.0)), seen(), 9.72);
}

#[test]
fn sidecars_come_in_any_letter_case() {
    let (tiff, no_data) =
        (Tiff::new(SIZE, partly([[0], [1], [255]])), aux_xml("", &["<NoDataValue>255</NoDataValue>"]));
    for name in ["B3_WATER.TIF.aux.xml", "B3_WATER.TIF.AUX.XML", "b3_water.tif.Aux.xml"] {
        let files: [(_, &[u8]); 3] =
            [("B3_WATER.TIF", &tiff.clone().file()), (name, &no_data), ("B3_water.Tfw", WORLD)];
        assert_seen(among(&files, above(0.0)));
        assert_seen(read_with(zipped(&files), above(0.0)));
    }
    let (folder, place) = (Folder::new(), "<SRS>EPSG:32632</SRS><GeoTransform>5e5, 10, 0, 5e6, 0, -10</GeoTransform>");
    let image = folder.write("RIVER.PNG", png(ColorType::Grayscale, &[], |x, y| [u8::from(is_river(x, y))]));
    let beside = folder.write("RIVER.PNG.aux.xml", aux_xml(place, &[]));
    assert_eq!(open(&image, None, |_| {}).unwrap().epsg(), Some(32632));
    assert_water(open(&image, None, |_| {}), river().placed(), 96.7);
    assert!(Dataset::files_of(&image).contains(&beside));
}

#[test]
fn the_sidecars_of_other_files_do_not_count() {
    let (tiff, no_data) = (river().file(), aux_xml("", &["<NoDataValue>1</NoDataValue>"]));
    let others: [(_, &[u8]); 5] =
        [("m.tif", &tiff), ("m.tiff.aux.xml", &no_data), ("m.aux.xml", &no_data), ("m.tiffw", WORLD), ("m.pgw", WORLD)];
    assert_water(among(&others, |_| {}), river(), 9.67);
    // Not every file system can hold both of these.
    let twins = zipped(&[("a/m.tif", &tiff), ("a/M.tif", &tiff), ("a/M.tif.aux.xml", &no_data), ("a/M.tfw", WORLD)]);
    assert_water(read_with(twins, |it| it.layers = vec!["m".into()]), river(), 9.67);

    let files: [(_, &[u8]); 4] = [("m.tif", &tiff), ("m.tfw", WORLD), ("m.prj", ESRI_WKT.as_bytes()), ("m.shp", b"")];
    assert_eq!([3, 4].map(|count| among(&files[..count], |_| {}).unwrap().epsg()), [Some(32632), None]);
}

#[test]
fn arcgis_has_its_system_in_the_aux_xml() {
    let with = |xml: &str| {
        among(&[("m.tif", &river().file()), ("m.tfw", WORLD), ("m.tif.aux.xml", &aux_xml(xml, &[]))], |_| {})
    };
    assert_eq!(with(&arcgis()).unwrap().epsg(), Some(32632));
    assert_water(with(&arcgis()), river().placed(), 96.7);
    assert_eq!(with(&format!("<SRS>EPSG:25832</SRS>{}", arcgis())).unwrap().epsg(), Some(25832));
    let points = arcgis().replace("</GeodataXform>", "<SourceGCPs><Double>1</Double></SourceGCPs></GeodataXform>");
    assert_refused(with(&points), "control points");
}

#[test]
fn a_world_file_overrules_the_aux_xml_only_beside_a_png() {
    let beside = aux_xml("<GeoTransform>0, 1, 0, 0, 0, 1</GeoTransform>", &[]);
    let png = png(ColorType::Grayscale, &[], |x, y| [u8::from(is_river(x, y))]);
    assert_water(
        among(&[("m.png", &png), ("m.png.aux.xml", &beside), ("m.wld", WORLD)], |_| {}),
        river().placed(),
        96.7,
    );
    assert_water(
        among(&[("m.tif", &river().file()), ("m.tif.aux.xml", &beside), ("m.wld", WORLD)], |_| {}),
        river(),
        9.67,
    );
}

#[test]
fn north_is_up_whatever_the_sign_of_the_scale() {
    let negative = river().placed().doubles(33550, &[10.0, -10.0, 0.0]);
    assert_eq!(shape(negative.file()).unwrap(), shape(river().placed().file()).unwrap());
}

#[test]
fn a_system_may_be_given_by_parameters() {
    let system = |codes: &[_], numbers: &[_]| read(river().placed().keys(codes, numbers).file()).unwrap();
    let albers = [(3078, 29.5), (3079, 45.5), (3080, -96.0), (3081, 23.0)];
    assert_eq!(system(&[(1024, 1), (2048, 4269), (3072, 32767), (3075, 11)], &albers).epsg(), Some(5070));
    assert_eq!(system(&[(1024, 1), (2050, 6326), (3074, 16132), (3076, 9001)], &[]).epsg(), Some(32732));
    for (codes, expected) in [
        (&[(1024, 1), (2056, 7022), (3074, 16032), (3076, 9098)][..], "+proj=utm +zone=32 +ellps=intl +units=link"),
        (&[(1024, 1), (3072, 32632), (3076, 9002)], "+proj=utm +zone=32 +datum=WGS84 +units=ft"),
    ] {
        assert_eq!(system(codes, &[]).options.crs, Some(expected.parse::<Crs>().unwrap()));
    }
    assert_says(&system(&[(1024, 1), (2048, 4326), (3075, 2)], &[]).warnings, "the projection 2, which is not known");
}
