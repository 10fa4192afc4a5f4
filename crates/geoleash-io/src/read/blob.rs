//! Bytes that can be read more than once, wherever they came from.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use encoding_rs::{CoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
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

    /// A reader past any UTF-8 byte-order mark.
    pub fn text_reader(&self) -> Result<Box<dyn Reader + '_>> {
        self.reader_at(if self.head(3)? == "\u{feff}".as_bytes() { 3 } else { 0 })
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

    /// The line and the column of a byte, as a message gives them.
    pub fn locate(&self, offset: u64) -> String {
        let (mut line, mut column, mut previous) = (1_u64, 1_u64, 0);
        let bytes = self.reader().into_iter().flat_map(|reader| BufReader::new(reader.take(offset)).bytes());
        for byte in bytes.map_while(|byte| byte.ok()) {
            line += u64::from(byte == b'\r' || (byte == b'\n' && previous != b'\r'));
            column = if matches!(byte, b'\r' | b'\n') { 1 } else { column + u64::from(byte & 0xc0 != 0x80) };
            previous = byte;
        }
        format!("line {line}, column {column}")
    }

    /// The text as UTF-8, if it is UTF-16, or XML that declares another encoding.
    pub fn into_utf8(self) -> Result<Self> {
        let head = self.head(256)?;
        let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        let encoding = match Encoding::for_bom(&head) {
            Some((encoding, _)) => encoding,
            None if zeros(1) > head.len() / 4 && zeros(0) == 0 => UTF_16LE,
            None if zeros(0) > head.len() / 4 && zeros(1) == 0 => UTF_16BE,
            None => declared_in_xml(&head).unwrap_or(UTF_8),
        };
        if encoding == UTF_8 { Ok(self) } else { self.transcode(encoding) }
    }

    fn transcode(&self, encoding: &'static Encoding) -> Result<Self> {
        Self::from_stream(Transcoder {
            input: self.reader()?,
            decoder: encoding.new_decoder(),
            ready: Cursor::default(),
            done: false,
        })
    }
}

fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(head);
    let (declaration, _) = text.trim_start().strip_prefix("<?xml")?.split_once("?>")?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as bytes is wrong if it says UTF-16.
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

struct Transcoder<R> {
    input: R,
    decoder: encoding_rs::Decoder,
    ready: Cursor<Vec<u8>>,
    done: bool,
}

impl<R: BufRead> Read for Transcoder<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while !self.done && self.ready.fill_buf()?.is_empty() {
            let input = self.input.fill_buf()?;
            let mut text = vec![0; 1 << 16];
            let (result, read, written, _) = self.decoder.decode_to_utf8(input, &mut text, input.is_empty());
            self.done = input.is_empty() && result == CoderResult::InputEmpty;
            self.input.consume(read);
            text.truncate(written);
            self.ready = Cursor::new(text);
        }
        self.ready.read(out)
    }
}
