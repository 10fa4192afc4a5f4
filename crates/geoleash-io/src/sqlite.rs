//! What reading and writing a GeoPackage share.

/// A name, quoted for SQL.
pub(crate) fn sql_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
