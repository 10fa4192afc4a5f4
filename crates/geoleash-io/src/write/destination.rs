//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::error::{Error, Result};

/// A file, or standard output.
///
/// A file is written under another name beside its place, and moved there by [`Self::commit`]. Dropping the value
/// instead leaves what was there before.
pub struct Destination {
    stream: BufWriter<Box<dyn Write + Send>>,
    /// The file being written, and its final name.
    pending: Option<(TempPath, PathBuf)>,
}

impl Destination {
    /// Standard output.
    pub fn stdout() -> Self {
        Self::new(io::stdout(), None)
    }

    /// The file at `path`. It is a wrong call if that is one of `inputs` under any name; `-` there is standard input.
    pub fn file(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let failed = |error: io::Error| {
            // The error from `tempfile` would name a file that the user has never heard of.
            Error::output(error.kind().into()).context(path.display())
        };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file())
            || path.starts_with("/dev/fd")
            || path == Path::new("/dev/stdout")
        {
            // A device or a pipe cannot be replaced.
            return Ok(Self::new(File::options().append(true).open(path).map_err(failed)?, None));
        }
        if inputs
            .iter()
            .any(|input| is_same_file(if input == Path::new("-") { Path::new("/dev/stdin") } else { input }, path))
        {
            return Err(Error::wrong_call(format_args!("{} is an input, and will not be overwritten", path.display())));
        }
        // Through a link, its target is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).map_err(failed)?;
        let create = |path: &Path| File::options().write(true).create_new(true).open(path);
        let folder = target.parent().unwrap_or(&target);
        let (file, temporary) =
            tempfile::Builder::new().prefix(".geoleash-").make_in(folder, create).map_err(failed)?.into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions()).map_err(failed)?;
        }
        Ok(Self::new(file, Some((temporary, target))))
    }

    fn new(stream: impl Write + Send + 'static, pending: Option<(TempPath, PathBuf)>) -> Self {
        Self { stream: BufWriter::with_capacity(1 << 16, Box::new(stream)), pending }
    }

    /// Finishes the output.
    pub fn commit(self) -> Result<()> {
        let mut stream = self.stream.into_inner().map_err(|error| Error::output(error.into_error()))?;
        stream.flush().map_err(Error::output)?;
        drop(stream);
        let Some((temporary, target)) = self.pending else { return Ok(()) };
        temporary.persist(&target).map_err(|error| Error::output(error.error).context(target.display()))
    }
}

#[cfg(unix)]
fn is_same_file(a: &Path, b: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path| fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()));
    identity(a).is_some() && identity(a) == identity(b)
}

#[cfg(not(unix))]
fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}
