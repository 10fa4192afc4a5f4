//! GeoPackage 1.2, which every GDAL since 2.2 opens without a warning.

use std::fs::File;
use std::io::{self, Write};

use geo_types::Coord;
use geoleash_crs::Crs;
use geoleash_message::{Error, Result};
use geoleash_plane::bounds;
use geoleash_types::GeometryKind;
use rusqlite::types::Value as Sql;
use rusqlite::{Connection, params, params_from_iter};
use tempfile::{NamedTempFile, TempPath};

use super::figure::{Figure, simple_feature};
use super::layer::{Encoder, Ending, Layer, cannot_write};
use super::signals::uninterrupted;
use crate::sqlite::sql_name;
use crate::value::{Field, FieldKind, Value};

const SCHEMA: &str = "
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
BEGIN;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER,
    CONSTRAINT fk_gc_r_srs_id FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys(srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL, column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL,
    z TINYINT NOT NULL, m TINYINT NOT NULL,
    CONSTRAINT pk_geom_cols PRIMARY KEY (table_name, column_name),
    CONSTRAINT uk_gc_table_name UNIQUE (table_name),
    CONSTRAINT fk_gc_tn FOREIGN KEY (table_name) REFERENCES gpkg_contents(table_name),
    CONSTRAINT fk_gc_srs FOREIGN KEY (srs_id) REFERENCES gpkg_spatial_ref_sys (srs_id));
INSERT INTO gpkg_spatial_ref_sys VALUES
    ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL);
";

/// The id of a system that has no EPSG code.
const CUSTOM_SRS: i32 = 100_000;
/// What a third coordinate adds to the code of a type in WKB.
const WITH_Z: u32 = 1000;

/// SQLite needs a file, so the database is built in a temporary one and then copied out.
pub(super) struct GeoPackage {
    database: Connection,
    file: File,
    /// Only where an open file cannot lose its name.
    _path: Option<TempPath>,
    layer: Layer,
    insert: String,
    srs_id: i32,
    extent: Option<(Coord, Coord)>,
}

impl GeoPackage {
    pub fn new(layer: Layer) -> Result<Self> {
        // The file has a name until SQLite has opened it.
        uninterrupted(|| Self::open(layer))
    }

    fn open(layer: Layer) -> Result<Self> {
        let (file, path) = NamedTempFile::new().map_err(Error::output)?.into_parts();
        let database = Connection::open(&path).map_err(cannot_write)?;
        let srs_id = create(&database, &layer).map_err(cannot_write)?;
        let cells = ", ?".repeat(usize::from(layer.has_geometry) + layer.fields.len());
        let insert = format!("INSERT INTO {} VALUES (NULL{cells})", sql_name(&layer.name));
        // Without a name, the file is gone after an interrupt too. SQLite needs none, as it keeps no journal here.
        let _path = (!cfg!(unix)).then_some(path);
        Ok(Self { database, file, _path, layer, insert, srs_id, extent: None })
    }
}

/// Creates the tables, and returns the id of the layer's system.
fn create(database: &Connection, layer: &Layer) -> rusqlite::Result<i32> {
    database.execute_batch(SCHEMA)?;
    let add_system = |crs: &Crs| {
        let Some(wkt) = crs.to_wkt() else { return Ok(-1) };
        let (organization, id) = crs.epsg().map_or(("NONE", CUSTOM_SRS), |code| ("EPSG", code as i32));
        // The catalogue's text agrees with the code in its axes and names, which an ESRI text does not.
        let listed = crs.epsg().and_then(|code| Crs::from_epsg(code).ok());
        let wkt = listed.as_ref().and_then(Crs::wkt).unwrap_or(&wkt);
        let sql = "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)";
        database.execute(sql, params![listed.as_ref().unwrap_or(crs).name(), id, organization, wkt]).map(|_| id)
    };
    add_system(&Crs::wgs84())?;
    let srs_id = layer.crs.as_ref().map_or(Ok(-1), add_system)?;
    let sql = "INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES (?1, ?2, ?1, ?3)";
    database.execute(sql, params![layer.name, if layer.has_geometry { "features" } else { "attributes" }, srs_id])?;
    let mut geometry = String::new();
    if layer.has_geometry {
        let kind = simple_feature(layer.geometry).0.to_ascii_uppercase();
        let sql = "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, ?, 0)";
        database.execute(sql, params![layer.name, kind, srs_id, layer.has_heights])?;
        geometry = format!(", geom {kind}");
    }
    let column = |field: &Field| {
        let kind = match field.kind {
            FieldKind::Bool => "BOOLEAN",
            FieldKind::Integer => "INTEGER",
            FieldKind::Real => "REAL",
            _ => "TEXT",
        };
        format!(", {} {kind}", sql_name(&field.name))
    };
    let (table, columns) = (sql_name(&layer.name), layer.fields.iter().map(column).collect::<String>());
    database.execute(
        &format!("CREATE TABLE {table} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL{geometry}{columns})"),
        [],
    )?;
    Ok(srs_id)
}

impl Encoder for GeoPackage {
    fn row(&mut self, figure: Figure<'_>, values: &[Value], _: &mut dyn Write) -> Result<()> {
        // Version 0; little-endian, and either empty or with an envelope of four doubles; then WKB.
        let mut blob = vec![b'G', b'P', 0, if figure.paths.is_empty() { 0b1_0001 } else { 0b11 }];
        blob.extend(self.srs_id.to_le_bytes());
        if !figure.paths.is_empty() {
            let (low, high) = bounds(figure.points());
            let so_far = self.extent.into_iter().flat_map(<[Coord; 2]>::from);
            self.extent = Some(bounds(so_far.chain([low, high])));
            blob.extend([low.x, high.x, low.y, high.y].into_iter().flat_map(f64::to_le_bytes));
        }
        push_wkb(&mut blob, &figure, self.layer.has_heights);
        let cells = self.layer.fields.iter().zip(values).map(|(field, value)| match (value, field.kind) {
            (Value::Null, _) => Sql::Null,
            (_, FieldKind::Text) => Sql::Text(value.to_string()),
            (Value::Bool(flag), _) => Sql::Integer((*flag).into()),
            (Value::Integer(number), _) => Sql::Integer(*number),
            (Value::Real(number), _) => Sql::Real(*number),
            _ => Sql::Text(value.to_string()),
        });
        let mut insert = self.database.prepare_cached(&self.insert).map_err(cannot_write)?;
        let geometry = self.layer.has_geometry.then_some(Sql::Blob(blob));
        insert.execute(params_from_iter(geometry.into_iter().chain(cells))).map(drop).map_err(cannot_write)
    }

    fn finish(self: Box<Self>, out: &mut dyn Write) -> Result<Ending> {
        if let Some((low, high)) = self.extent {
            let sql = "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?";
            self.database.execute(sql, [low.x, low.y, high.x, high.y]).map_err(cannot_write)?;
        }
        self.database.execute_batch("COMMIT").map_err(cannot_write)?;
        self.database.close().map_err(|(_, error)| cannot_write(error))?;
        io::copy(&mut &self.file, out).map(|_| Ending::default()).map_err(Error::output)
    }
}

fn push_wkb(out: &mut Vec<u8>, figure: &Figure<'_>, has_heights: bool) {
    let count = |count: usize| (count as u32).to_le_bytes();
    let head = |kind| {
        let code = u32::from(simple_feature(kind).1) + if has_heights { WITH_Z } else { 0 };
        [1].into_iter().chain(code.to_le_bytes())
    };
    let is_multi = figure.kind == GeometryKind::MultiPolygon;
    if is_multi || figure.paths.is_empty() {
        out.extend(head(figure.kind).chain(count(figure.parts().count())));
    }
    for paths in figure.parts() {
        out.extend(head(if is_multi { GeometryKind::Polygon } else { figure.kind }));
        if matches!(figure.kind, GeometryKind::Polygon | GeometryKind::MultiPolygon) {
            out.extend(count(paths.len()));
        }
        for path in paths {
            if figure.kind != GeometryKind::Point {
                out.extend(count(path.points.len()));
            }
            out.extend(path.positions().flatten().flat_map(f64::to_le_bytes));
        }
    }
}
