//! Bytes that can be read more than once, wherever they came from.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use geoleash_message::{Result, ensure};
use tempfile::{NamedTempFile, TempPath};

/// A stream that is longer than this goes to a temporary file.
const IN_MEMORY: u64 = 8 << 20;

#[derive(Debug)]
pub(super) enum Blob {
    Memory(Vec<u8>),
    File(PathBuf),
    Temporary(TempPath),
}

/// Opens the file beside the main one that has the given extension.
pub(super) type Sidecars<'a> = &'a mut dyn FnMut(&str) -> Result<Option<Blob>>;

pub(super) trait Reader: BufRead + Seek {}
impl<T: BufRead + Seek> Reader for T {}

impl Blob {
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::from_stream(io::stdin().lock());
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        ensure!(!metadata.is_dir(), "this is a folder, not a file");
        // A pipe can be read only once.
        if metadata.is_file() { Ok(Self::File(path.to_owned())) } else { Self::from_stream(file) }
    }

    pub fn from_stream(mut stream: impl Read) -> Result<Self> {
        let mut head = Vec::new();
        if (stream.by_ref().take(IN_MEMORY).read_to_end(&mut head)? as u64) < IN_MEMORY {
            return Ok(Self::Memory(head));
        }
        ensure!(head.iter().any(|&byte| byte != 0), "there is nothing but zeros in the first {} MiB", IN_MEMORY >> 20);
        Self::spill(head.as_slice().chain(stream))
    }

    fn spill(mut stream: impl Read) -> Result<Self> {
        let mut file = NamedTempFile::new()?;
        io::copy(&mut stream, &mut file)?;
        file.flush()?;
        Ok(Self::Temporary(file.into_temp_path()))
    }

    /// The same bytes, with a [`Self::path`].
    pub fn on_disk(self) -> Result<Self> {
        if let Self::Memory(bytes) = &self { Self::spill(bytes.as_slice()) } else { Ok(self) }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Memory(_) => None,
            Self::File(path) => Some(path),
            Self::Temporary(path) => Some(path),
        }
    }

    pub fn reader(&self) -> Result<Box<dyn Reader + '_>> {
        let file = |path: &Path| File::open(path).map(|file| BufReader::with_capacity(1 << 16, file));
        Ok(match self {
            Self::Memory(bytes) => Box::new(Cursor::new(bytes)),
            Self::File(path) => Box::new(file(path)?),
            Self::Temporary(path) => Box::new(file(path)?),
        })
    }

    pub fn reader_at(&self, offset: u64) -> Result<Box<dyn Reader + '_>> {
        let mut reader = self.reader()?;
        reader.seek(SeekFrom::Start(offset))?;
        Ok(reader)
    }

    pub fn size(&self) -> Result<u64> {
        Ok(self.reader()?.seek(SeekFrom::End(0))?)
    }

    /// The first bytes, or all if there are fewer.
    pub fn head(&self, count: u64) -> Result<Vec<u8>> {
        let mut head = Vec::new();
        self.reader()?.take(count).read_to_end(&mut head)?;
        Ok(head)
    }
}
