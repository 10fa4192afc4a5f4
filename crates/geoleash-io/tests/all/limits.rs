//! What is beyond a limit is refused before its memory is taken.

use geoleash_io::limits::{DEPTH, FIELDS, VERTICES};

use crate::files::*;

#[track_caller]
fn assert_refused_cheaply(bytes: &[u8], message: &str) {
    let folder = Folder::new();
    let path = folder.write("input", bytes);
    let refuse = || assert_refused(open(&path, None, |_| {}).and_then(|found| found.shape()), message);
    let heap = allocation_counter::measure(refuse).bytes_max;
    assert!(heap < 4 << 20, "{message}: took {heap} bytes");
}

#[test]
fn deep_nesting() {
    let message = format!("more than {DEPTH} levels");
    for (start, level) in
        [("", "["), ("", "{\"geometry\":"), ("", "{\"x\":"), ("", "GEOMETRYCOLLECTION("), ("<kml>", "<Folder>")]
    {
        assert_refused_cheaply((start.to_owned() + &level.repeat(100_000)).as_bytes(), &message);
    }
    assert_refused(("PROJCS[".repeat(100_000)).parse::<geoleash_io::Crs>(), &message);
}

#[test]
fn counts_that_a_file_only_states() {
    let with_count = |count: usize| {
        let mut shp = fixture_bytes("banks.shp");
        shp[148..152].copy_from_slice(&(count as u32).to_le_bytes());
        shp
    };
    assert_refused_cheaply(&with_count(VERTICES + 1), "more than 20000000 vertices");
    assert_refused_cheaply(&with_count(VERTICES), "shorter than its content says");
    let mut fgb = fixture_bytes("banks.fgb");
    fgb[8..12].copy_from_slice(&700_000_000_u32.to_le_bytes());
    assert_refused_cheaply(&fgb, "cut short");
}

#[test]
fn an_archive_that_unzips_to_too_much() {
    let archive = zipped(&[("banks.csv", &fixture_bytes("banks.csv"))]);
    let stating = |size: u32| {
        let mut archive = archive.clone();
        let entry = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
        archive[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
        archive
    };
    assert_refused_cheaply(&stating(1 << 30), "200 times its size");
    assert!(read(stating(20)).is_err(), "a member may not be larger than it says");
}

#[test]
fn too_many_columns() {
    assert_refused_cheaply("1,".repeat(FIELDS + 5).as_bytes(), "more than 1900 columns");
    let members: String = (0..=FIELDS).map(|i| format!("\"{i}\":0,")).collect();
    assert_refused_cheaply(format!("{{\"properties\":{{{members}}}}}").as_bytes(), "more than 1900 attributes");
}

#[test]
fn a_layer_that_is_a_view_without_an_end() {
    let folder = Folder::new();
    let path = folder.write("banks.gpkg", fixture_bytes("banks.gpkg"));
    let sql = "DROP TABLE banks; CREATE VIEW banks AS
        WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT NULL AS geom FROM n WHERE i < 0";
    rusqlite::Connection::open(&path).unwrap().execute_batch(sql).unwrap();
    assert_refused(open(&path, None, |_| {}), "cannot read the GeoPackage");
}

#[test]
fn many_shapes_are_read_in_memory_that_does_not_grow() {
    let heap = |count: usize| {
        let folder = Folder::new();
        let path = folder.write("many.wkt", "POLYGON ((0 0,4 0,4 3,0 0))\n".repeat(count));
        let mut next = 0;
        let read = || {
            let dataset = geoleash_io::Dataset::open(&path, None, Default::default()).unwrap();
            let in_order = |item: geoleash_io::Item| {
                assert_eq!(item.feature, next);
                next += 1;
                item.shape.map(drop)
            };
            dataset.for_each(in_order).unwrap();
        };
        let heap = allocation_counter::measure(read).bytes_max;
        assert_eq!(next, count);
        heap
    };
    let (few, many) = (heap(20_000), heap(100_000));
    assert!(many <= few + 1000, "{few} bytes, and then {many}");
}
