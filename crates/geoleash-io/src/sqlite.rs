//! What reading and writing a GeoPackage share.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use geoleash_message::{Error, Result};
use rusqlite::{Connection, ErrorCode, OpenFlags};

pub(crate) const MAGIC: &[u8; 16] = b"SQLite format 3\0";

/// A name, quoted for SQL.
pub(crate) fn sql_name(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

/// The file that SQLite keeps beside a database under this suffix.
pub(crate) fn beside(database: &Path, suffix: &str) -> PathBuf {
    let mut path = database.as_os_str().to_owned();
    path.push(suffix);
    path.into()
}

/// If `content` is a database, clears away the logs of the one at `target`, which SQLite would apply to the new one.
pub(crate) fn make_way(target: &Path, mut content: &File) -> Result<()> {
    let logs = ["-wal", "-shm", "-journal"].map(|suffix| beside(target, suffix));
    let mut head = [0; 16];
    if !logs.iter().any(|log| log.exists())
        || content.rewind().and(content.read_exact(&mut head)).is_err()
        || head != *MAGIC
    {
        return Ok(());
    }
    // This moves the log into the old file, and is refused while another program has it open.
    let settled = Connection::open_with_flags(target, OpenFlags::SQLITE_OPEN_READ_WRITE).and_then(|database| {
        database.busy_timeout(Duration::ZERO)?;
        database.execute_batch("PRAGMA journal_mode = DELETE; BEGIN EXCLUSIVE; COMMIT")
    });
    let failed = |error| Error::output(error).context(target.display());
    if settled.is_err_and(|error| error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy)) {
        return Err(
            failed(io::Error::other("another program has it open")).with_hint("close it there, or choose another name")
        );
    }
    logs.iter().filter(|log| log.exists()).try_for_each(fs::remove_file).map_err(failed)
}
