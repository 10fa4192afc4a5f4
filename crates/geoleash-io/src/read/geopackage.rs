//! GeoPackage (OGC 12-128).

use std::path::Path;
use std::sync::Arc;

use geoleash_crs::Crs;
use geoleash_message::words::quoted;
use geoleash_message::{Error, Result, bail, ensure};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags, OptionalExtension};

use super::binary::Bytes;
use super::blob::Blob;
use super::feature::{Feature, Meta, Parts, Request, Sink, choose_layer, defined};
use super::{foreign, wkb};
use crate::sqlite::{beside, sql_name};
use crate::value::{Value, from_single};

/// A layer may be a view, and a view may never end, so SQLite's steps are counted. A scan takes a few for each byte.
const STEPS_PER_BYTE: u64 = 100;
const FREE_STEPS: u64 = 10_000_000;
const STEPS_PER_CHECK: u64 = 1000;

fn damaged(error: rusqlite::Error) -> Error {
    Error::input(format_args!("cannot read the GeoPackage: {error}"))
}

struct Table {
    name: String,
    column: String,
    is_points: bool,
    srs_id: i64,
}

pub(super) fn read(blob: &Blob, request: &Request, sink: Sink<'_>) -> Result<Meta> {
    let database = open(blob)?;
    if !database.table_exists(None, "gpkg_contents").map_err(damaged)? {
        return Err(foreign::vector("a SpatiaLite or plain SQLite database"));
    }
    let tables = tables(&database).map_err(damaged)?;
    let has = |table: &Table, key: &str| {
        columns(&database, &table.name).is_ok_and(|all| all.iter().any(|column| column.name.eq_ignore_ascii_case(key)))
    };
    let rank = |table| (request.date.as_ref().is_some_and(|key| has(table, key)), table.is_points == request.points);
    let best = tables.iter().map(rank).max();
    let layers: Vec<_> = tables.iter().map(|table| (table.name.as_str(), Some(rank(table)) == best)).collect();
    let table = &tables[choose_layer(&layers, request.layer.as_deref())?];

    let columns = columns(&database, &table.name).map_err(damaged)?;
    let Some(geometry_at) = columns.iter().position(|column| column.name.eq_ignore_ascii_case(&table.column)) else {
        bail!("the layer {} lacks its geometry column", quoted(&table.name))
    };
    let names: Vec<String> = columns.iter().map(|column| sql_name(&column.name)).collect();
    let mut query =
        database.prepare(&format!("SELECT {} FROM {}", names.join(", "), sql_name(&table.name))).map_err(damaged)?;
    let mut rows = query.query([]).map_err(damaged)?;
    let mut room = blob.size()?;
    while let Some(row) = rows.next().map_err(damaged)? {
        room = room.checked_sub(1).ok_or_else(|| Error::input("the layer has more rows than the file has bytes"))?;
        let mut feature = Feature::bare(Parts::default());
        for (i, column) in columns.iter().enumerate() {
            let value = match row.get_ref(i).map_err(damaged)? {
                ValueRef::Blob(bytes) if i == geometry_at => {
                    feature.geometry = geometry(bytes);
                    continue;
                }
                _ if i == geometry_at => continue,
                ValueRef::Integer(id) if column.is_key => {
                    feature.id = Some(id.to_string());
                    continue;
                }
                ValueRef::Integer(number) if column.is_boolean => Value::Bool(number != 0),
                ValueRef::Integer(number) => Value::Integer(number),
                ValueRef::Real(number) if column.is_single && f64::from(number as f32) == number => {
                    from_single(number as f32)
                }
                ValueRef::Real(number) => Value::Real(number),
                ValueRef::Text(text) => Value::Text(String::from_utf8_lossy(text).into()),
                ValueRef::Null | ValueRef::Blob(_) => Value::Null,
            };
            feature.properties.push((column.name.clone(), value));
        }
        sink(feature)?;
    }
    Ok(Meta::declaring(crs(&database, table.srs_id)))
}

fn open(blob: &Blob) -> Result<Connection> {
    let Some(path) = blob.path() else { bail!("a GeoPackage must be a file") };
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX | OpenFlags::SQLITE_OPEN_URI;
    let mut database = Connection::open_with_flags(uri(path, &blob.head(20)?)?, flags).map_err(damaged)?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON").map_err(damaged)?;
    let mut budget = (FREE_STEPS + STEPS_PER_BYTE * blob.size()?) / STEPS_PER_CHECK;
    let is_spent = move || {
        budget = budget.saturating_sub(1);
        budget == 0
    };
    database.progress_handler(STEPS_PER_CHECK as i32, Some(is_spent)).map_err(damaged)?;
    Ok(database)
}

/// QGIS leaves files in write-ahead mode. SQLite would create two files beside such a one just to read it, and fail in
/// a folder that is read-only, so one that has no log is opened as immutable.
fn uri(path: &Path, head: &[u8]) -> Result<String> {
    let path = path.canonicalize()?;
    let is_at_rest = head.get(19) == Some(&2) && !beside(&path, "-wal").exists();
    let escaped: String = path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02x}")).collect();
    Ok(format!("file:{escaped}?immutable={}", u8::from(is_at_rest)))
}

fn tables(database: &Connection) -> rusqlite::Result<Vec<Table>> {
    let sql = "SELECT table_name, column_name, geometry_type_name LIKE '%POINT', srs_id FROM gpkg_geometry_columns LIMIT 100000";
    let table = |row: &rusqlite::Row<'_>| {
        Ok(Table { name: row.get(0)?, column: row.get(1)?, is_points: row.get(2)?, srs_id: row.get(3)? })
    };
    database.prepare(sql)?.query_map([], table)?.collect()
}

struct Column {
    name: Arc<str>,
    is_boolean: bool,
    is_key: bool,
    is_single: bool,
}

fn columns(database: &Connection, table: &str) -> rusqlite::Result<Vec<Column>> {
    let sql = "SELECT name, type LIKE 'BOOLEAN', pk > 0, type LIKE 'FLOAT' FROM pragma_table_info(?)";
    let column = |row: &rusqlite::Row<'_>| {
        Ok(Column { name: row.get(0)?, is_boolean: row.get(1)?, is_key: row.get(2)?, is_single: row.get(3)? })
    };
    database.prepare(sql)?.query_map([table], column)?.collect()
}

fn crs(database: &Connection, srs_id: i64) -> Result<Option<Crs>> {
    let sql = "SELECT organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let row =
        database.query_row(sql, [srs_id], |row| <(String, i64, String)>::try_from(row)).optional().map_err(damaged)?;
    // The standard reserves 0 and -1 for undefined systems.
    let Some((organization, code, definition)) = row.filter(|_| srs_id > 0) else { return Ok(None) };
    // An extension holds the systems that the first version of WKT cannot.
    let sql = "SELECT definition_12_063 FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let wkt2 = database.query_row(sql, [srs_id], |row| row.get::<_, String>(0)).ok().filter(|text| text.contains('['));
    defined(Some(&wkt2.unwrap_or(definition)), Some(format!("{organization}:{code}")))
}

fn geometry(blob: &[u8]) -> Result<Parts> {
    let mut bytes = Bytes::new(blob);
    let [g, p, _version, flags, ..] = bytes.array::<8>()?;
    ensure!([g, p] == *b"GP", "the geometry is not in GeoPackage's binary form");
    let Some(doubles) = [0, 4, 6, 6, 8].get(usize::from(flags >> 1 & 7)) else {
        bail!("the geometry's envelope is damaged")
    };
    bytes.take(8 * doubles)?;
    wkb::parse(bytes.rest)
}
