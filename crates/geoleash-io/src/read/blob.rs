//! Bytes that can be read more than once, wherever they came from.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use geoleash_message::{Result, ensure};
use tempfile::{NamedTempFile, TempPath};

/// A stream that is longer than this goes to a temporary file.
const IN_MEMORY: u64 = 8 << 20;
const BUFFER_BYTES: usize = 1 << 16;

#[derive(Debug)]
pub(super) enum Blob {
    Memory(Vec<u8>),
    File(PathBuf),
    /// It has no name, so an interrupt leaves nothing behind.
    Spilled(File),
    /// For SQLite, which needs a name.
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
        let mut file = tempfile::tempfile()?;
        io::copy(&mut head.as_slice().chain(stream), &mut file)?;
        Ok(Self::Spilled(file))
    }

    /// The same bytes, with a [`Self::path`].
    pub fn on_disk(self) -> Result<Self> {
        if self.path().is_some() {
            return Ok(self);
        }
        let mut file = NamedTempFile::new()?;
        io::copy(&mut self.reader()?, &mut file)?;
        Ok(Self::Temporary(file.into_temp_path()))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Memory(_) | Self::Spilled(_) => None,
            Self::File(path) => Some(path),
            Self::Temporary(path) => Some(path),
        }
    }

    pub fn reader(&self) -> Result<Box<dyn Reader + '_>> {
        let file = |path: &Path| File::open(path).map(|file| BufReader::with_capacity(BUFFER_BYTES, file));
        Ok(match self {
            Self::Memory(bytes) => Box::new(Cursor::new(bytes)),
            Self::File(path) => Box::new(file(path)?),
            Self::Spilled(file) => Box::new(BufReader::with_capacity(BUFFER_BYTES, Shared { file, position: 0 })),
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

/// One of several readers of an open file, with a position of its own.
struct Shared<'a> {
    file: &'a File,
    position: u64,
}

impl Read for Shared<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.file.seek(SeekFrom::Start(self.position))?;
        self.file.read(out).inspect(|&count| self.position += count as u64)
    }
}

impl Seek for Shared<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(SeekFrom::Start(self.position))?;
        self.file.seek(to).inspect(|&position| self.position = position)
    }
}
