//! The sizes beyond which input is refused. Each lies well above real use.

use geoleash_message::{Result, ensure};
pub use geoleash_survey::limits::VERTICES;
pub(crate) use geoleash_survey::limits::check_vertices;

/// Levels of nesting in JSON, XML, WKT and WKB.
pub const DEPTH: usize = 64;
/// Bytes taken out of one zip archive.
pub const UNZIPPED_BYTES: u64 = 4 << 30;
/// How many times its packed size an archive's member may have, once it is over 64 MiB.
pub const UNZIPPED_RATIO: u64 = 200;
/// Bytes in one piece of text: a JSON string, an XML element's content, a row of a table.
pub const TEXT_BYTES: usize = 1 << 30;
/// Different attribute names in one file, and columns in one table.
pub const FIELDS: usize = 1900;

pub(crate) fn check_depth(depth: usize) -> Result<()> {
    ensure!(depth <= DEPTH, "the content is nested more than {DEPTH} levels deep, which is the limit");
    Ok(())
}

pub(crate) fn check_text(bytes: usize) -> Result<()> {
    ensure!(bytes <= TEXT_BYTES, "one piece of text is longer than {} GiB, which is the limit", TEXT_BYTES >> 30);
    Ok(())
}
