//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use geoleash_message::{Error, Result};

/// A file, or standard output.
///
/// A file is written without a name, so that an interrupted run leaves nothing behind, and [`Self::commit`] puts it in
/// its place. Dropping the value instead leaves what was there before.
pub struct Destination {
    stream: BufWriter<Box<dyn Write + Send>>,
    /// The file being written, and its final name.
    pending: Option<(File, PathBuf)>,
}

impl Destination {
    /// Standard output.
    pub fn stdout() -> Self {
        Self::new(io::stdout(), None)
    }

    /// The file at `path`. It is a wrong call if that is one of `inputs` under any name; `-` there is standard input.
    pub fn file(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let failed = |error| cannot_write(path, &error);
        if fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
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
        let file = tempfile::tempfile_in(target.parent().unwrap_or(&target)).map_err(failed)?;
        Ok(Self::new(file.try_clone().map_err(failed)?, Some((file, target))))
    }

    fn new(stream: impl Write + Send + 'static, pending: Option<(File, PathBuf)>) -> Self {
        Self { stream: BufWriter::with_capacity(1 << 16, Box::new(stream)), pending }
    }

    /// Finishes the output.
    pub fn commit(self) -> Result<()> {
        let mut stream = self.stream.into_inner().map_err(|error| Error::output(error.into_error()))?;
        stream.flush().map_err(Error::output)?;
        drop(stream);
        let Some((content, target)) = self.pending else { return Ok(()) };
        replace(&target, content).map_err(|error| cannot_write(&target, &error))
    }
}

fn cannot_write(path: &Path, error: &io::Error) -> Error {
    // The error from `tempfile` would name a file that the user has never heard of.
    let cause = match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"),
        kind => kind.into(),
    };
    Error::output(cause).context(path.display())
}

/// Copies the content beside the target, and moves it there in one step.
fn replace(target: &Path, mut content: File) -> io::Result<()> {
    let create = |path: &Path| File::options().write(true).create_new(true).open(path);
    let mut copy = tempfile::Builder::new().prefix(".geoleash-").make_in(target.parent().unwrap_or(target), create)?;
    if let Ok(existing) = fs::metadata(target) {
        copy.as_file().set_permissions(existing.permissions())?;
    }
    content.rewind()?;
    io::copy(&mut content, copy.as_file_mut())?;
    copy.into_temp_path().persist(target).map_err(|error| error.error)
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
