//! Formats that we do not read: their names, and the way to one that we do.

use std::path::Path;

use geoleash_message::Error;

const BY_GDAL: &str = "convert it with ogr2ogr new.gpkg FILE";
const AS_CSV: &str = "save it as CSV";
const UNPACK: &str = "unpack it first";
const AS_TIFF: &str = "convert it with gdal_translate FILE new.tif";

fn foreign(name: &str, remedy: &str) -> Error {
    Error::input(format_args!("this is {name}, which geoleash does not read")).with_hint(remedy)
}

/// A format that GDAL reads.
pub(super) fn vector(name: &str) -> Error {
    foreign(name, BY_GDAL)
}

/// By the first bytes of a file.
pub(super) fn binary(head: &[u8]) -> Option<Error> {
    let formats: [(&[u8], &str, &str); 21] = [
        (b"SQLite format 3\0", "a GeoPackage", "build with the feature `geopackage`"),
        (b"fgb\x03fgb", "FlatGeobuf", "build with the feature `flatgeobuf`"),
        (b"PK\x03\x04", "a zip archive", "build with the feature `zip`"),
        (b"\x89PNG", "an image", "build with the feature `masks`"),
        (b"II*\0", "an image", "build with the feature `masks`"),
        (b"MM\0*", "an image", "build with the feature `masks`"),
        (b"\x1f\x8b", "gzip data", UNPACK),
        (b"7z\xbc\xaf", "a 7z archive", UNPACK),
        (b"Rar!\x1a", "a RAR archive", UNPACK),
        (b"\xd0\xcf\x11\xe0", "an Excel spreadsheet (xls) or another Office file", AS_CSV),
        (b"PAR1", "Parquet or GeoParquet", "convert it with ogr2ogr new.gpkg FILE, or with GeoPandas's to_file"),
        (b"AutoCAD Binary DXF", "binary DXF", "save it as text DXF, and convert that with ogr2ogr new.gpkg FILE"),
        (b"AC10", "an AutoCAD drawing (DWG)", "save it as DXF, and convert that with ogr2ogr new.gpkg FILE"),
        (b"%PDF", "a PDF", "if it is a map with vector layers, convert it with ogr2ogr new.gpkg FILE"),
        (b"\xff\xd8\xff", "a JPEG image", AS_TIFF),
        (b"GIF8", "a GIF image", AS_TIFF),
        (b"\0\0\0\x0cjP ", "a JPEG 2000 image", AS_TIFF),
        (b"EHFA_HEADER", "an Erdas image", AS_TIFF),
        (b"CDF\x01", "netCDF", AS_TIFF),
        (b"\x89HDF", "HDF5 or netCDF", AS_TIFF),
        (b"\x93NUMPY", "a NumPy array", "load it in Python, and give it to geoleash there"),
    ];
    let found = formats.iter().find(|(magic, ..)| head.starts_with(magic));
    found.map(|(_, name, remedy)| foreign(name, remedy))
}

/// By the first words of a text that would otherwise pass for a table.
pub(super) fn text(head: &str) -> Option<Error> {
    let is_preamble = |line: &&str| line.is_empty() || line.starts_with(['#', '/', '`']);
    if head
        .lines()
        .map(str::trim)
        .find(|line| !is_preamble(line))
        .is_some_and(|line| line == "{" || line.starts_with("{\""))
    {
        return Some(
            Error::input("this is JSON below a comment or a fence, which JSON does not allow").with_hint("remove it"),
        );
    }
    let words: Vec<String> = head.split_whitespace().take(40).map(str::to_ascii_lowercase).collect();
    match &words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        words @ ["0" | "999", ..] if words.windows(3).any(|three| three == ["0", "section", "2"]) => {
            Some(vector("DXF"))
        }
        ["!table", "!version", ..] | ["version", _, "charset", ..] => Some(vector("a MapInfo file")),
        ["ncols", _, "nrows", ..] => Some(foreign("an Esri ASCII grid", AS_TIFF)),
        _ => None,
    }
}

/// By the first element of XML that is neither KML nor OSM.
pub(super) fn xml(root: &str) -> Option<Error> {
    match root {
        "gpx" => Some(foreign("GPX, neither KML nor OSM", "convert it with ogr2ogr new.gpkg FILE tracks routes")),
        "FeatureCollection" => Some(vector("GML")),
        "Workbook" => Some(foreign("an Excel spreadsheet in XML", AS_CSV)),
        _ => None,
    }
}

/// By the name of a member of a zip archive.
pub(super) fn member(name: &str) -> Option<Error> {
    match name {
        "xl/workbook.xml" => Some(foreign("an Excel spreadsheet (xlsx)", AS_CSV)),
        "content.xml" => Some(foreign("an OpenDocument spreadsheet (ods) or text", AS_CSV)),
        "[Content_Types].xml" => Some(foreign("an Office file, such as an Excel spreadsheet (xlsx)", AS_CSV)),
        _ => name
            .ends_with(".gdbtable")
            .then(|| foreign("a zipped File Geodatabase", "unzip it, and convert it with ogr2ogr new.gpkg FOLDER")),
    }
}

/// By the extension, where the content does not tell.
pub(super) fn named(path: &Path) -> Option<Error> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "gdb" | "gdbtable" => Some(foreign("a File Geodatabase", "convert it with ogr2ogr new.gpkg FOLDER")),
        "pbf" => Some(vector("OpenStreetMap's PBF, or a vector tile")),
        "bln" => Some(foreign(
            "a Surfer blanking file (BLN)",
            "save each line of it as a .csv of its own, without the row that counts its points",
        )),
        _ => None,
    }
}
