//! Bytes that wait on disk until the header before them is known.

use std::fs::File;
use std::io::{BufReader, BufWriter, Seek, Write};

use geoleash_message::{Error, Result};

/// Its file has no name, so an interrupt leaves nothing behind.
pub(super) struct Spool {
    file: BufWriter<File>,
    len: usize,
}

impl Spool {
    pub fn new() -> Result<Self> {
        Ok(Self { file: BufWriter::new(tempfile::tempfile().map_err(Error::output)?), len: 0 })
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.len += bytes.len();
        self.file.write_all(bytes).map_err(Error::output)
    }

    /// All that was pushed, from its start.
    pub fn read(self) -> Result<BufReader<File>> {
        let mut file = self.file.into_inner().map_err(|error| Error::output(error.into_error()))?;
        file.rewind().map(|()| BufReader::new(file)).map_err(Error::output)
    }
}
