//! Output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use geoleash_message::{Error, Result};

use super::replace::{cannot_write, nameless_beside, replace};

/// A file, or standard output.
///
/// A file is written without a name, so that an interrupted run leaves nothing behind, and [`Self::commit`] puts it in
/// its place. Dropping the value instead leaves what was there before.
pub struct Destination {
    stream: BufWriter<Box<dyn Write + Send>>,
    pending: Option<Pending>,
}

/// The file being written, its final name, and the files that must stay as they are.
struct Pending {
    content: File,
    target: PathBuf,
    inputs: Vec<PathBuf>,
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
        refuse_inputs(path, inputs)?;
        // Through a link, its target is replaced.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).map_err(failed)?;
        let file = nameless_beside(&target).map_err(failed)?;
        Ok(Self::new(
            file.try_clone().map_err(failed)?,
            Some(Pending { content: file, target, inputs: inputs.to_vec() }),
        ))
    }

    fn new(stream: impl Write + Send + 'static, pending: Option<Pending>) -> Self {
        Self { stream: BufWriter::with_capacity(1 << 16, Box::new(stream)), pending }
    }

    pub(super) fn is_file(&self) -> bool {
        self.pending.is_some()
    }

    /// Finishes the output.
    pub fn commit(self) -> Result<()> {
        self.commit_with(Vec::new())
    }

    /// Finishes it together with the files beside it, each by its extension. One without content is removed.
    pub(super) fn commit_with(self, sidecars: Vec<(&str, Option<File>)>) -> Result<()> {
        let mut stream = self.stream.into_inner().map_err(|error| Error::output(error.into_error()))?;
        stream.flush().map_err(Error::output)?;
        drop(stream);
        let Some(Pending { content, target, inputs }) = self.pending else { return Ok(()) };
        #[cfg(feature = "geopackage")]
        super::signals::uninterrupted(|| crate::sqlite::make_way(&target, &content))?;
        let is_upper = target.extension().is_some_and(|own| own.to_ascii_lowercase() != own);
        let beside =
            |extension: &str| target.with_extension(if is_upper { extension.to_uppercase() } else { extension.into() });
        let sidecars: Vec<_> = sidecars.into_iter().map(|(extension, file)| (beside(extension), file)).collect();
        if sidecars.iter().any(|(path, _)| *path == target) {
            return Err(Error::wrong_call(format_args!(
                "{} is the name of another part of the output",
                target.display()
            )));
        }
        sidecars.iter().try_for_each(|(path, _)| refuse_inputs(path, &inputs))?;
        replace(&target, content, sidecars)
    }
}

fn refuse_inputs(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let is_same =
        |input: &PathBuf| is_same_file(if input == Path::new("-") { Path::new("/dev/stdin") } else { input }, path);
    if inputs.iter().any(is_same) {
        return Err(Error::wrong_call(format_args!("{} is an input, and will not be overwritten", path.display())));
    }
    Ok(())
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
