//! Putting files in their places, all or none.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use geoleash_message::{Error, Result};
use tempfile::{Builder, TempPath};

use super::signals::uninterrupted;

const PREFIX: &str = ".geoleash-";

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Error {
    // The error from `tempfile` would name a file that the user has never heard of.
    let cause = match error.kind() {
        io::ErrorKind::NotFound => io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"),
        kind => kind.into(),
    };
    Error::output(cause).context(path.display())
}

/// Replaces the target and the files beside it. One of those without content is removed.
pub(super) fn replace(target: &Path, content: File, sidecars: Vec<(PathBuf, Option<File>)>) -> Result<()> {
    // All that takes time or room comes first, while an interrupt need not wait.
    let near = |(path, file): (PathBuf, Option<File>)| {
        let copy = file.map(|file| copied(file, nameless_beside(&path)?)).transpose();
        copy.map_err(|error| cannot_write(&path, &error)).map(|copy| (path, copy))
    };
    let sidecars = sidecars.into_iter().map(near).collect::<Result<Vec<_>>>()?;
    uninterrupted(|| swap_all(target, content, sidecars))
}

/// A file without a name in the folder of `path`. Some file systems give it one for a moment.
pub(super) fn nameless_beside(path: &Path) -> io::Result<File> {
    uninterrupted(|| tempfile::tempfile_in(folder(path)))
}

/// Gives each file its name. After an error, it puts the old ones back.
fn swap_all(target: &Path, content: File, sidecars: Vec<(PathBuf, Option<File>)>) -> Result<()> {
    let mut changed = Vec::new();
    let swap = |(path, file): (PathBuf, Option<File>)| {
        let failed = |error| cannot_write(&path, &error);
        let new = file.map(|file| named(file, &path)).transpose().map_err(failed)?;
        changed.push((path.clone(), set_aside(&path).map_err(failed)?));
        new.map_or(Ok(()), |new| new.persist(&path).map_err(|error| failed(error.error)))
    };
    let main = || named(content, target)?.persist(target).map_err(|error| error.error);
    let outcome =
        sidecars.into_iter().try_for_each(swap).and_then(|()| main().map_err(|error| cannot_write(target, &error)));
    for (path, old) in changed.into_iter().filter(|_| outcome.is_err()) {
        match old {
            Some(old) => drop(old.persist(path)),
            None => drop(fs::remove_file(path)),
        }
    }
    outcome
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn copied(mut from: File, mut to: File) -> io::Result<File> {
    from.rewind()?;
    io::copy(&mut from, &mut to).map(|_| to)
}

/// The content under a temporary name beside the target, with the permissions of what is there.
fn named(content: File, target: &Path) -> io::Result<TempPath> {
    let make = |path: &Path| {
        #[cfg(target_os = "linux")]
        {
            use rustix::fs::{AtFlags, CWD, linkat};
            let own = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&content));
            if linkat(CWD, own, CWD, path, AtFlags::SYMLINK_FOLLOW).is_ok() {
                return Ok(None);
            }
        }
        File::options().write(true).create_new(true).open(path).map(Some)
    };
    let (empty, path) = Builder::new().prefix(PREFIX).make_in(folder(target), make)?.into_parts();
    empty.map(|empty| copied(content, empty)).transpose()?;
    if let Ok(existing) = fs::metadata(target) {
        fs::set_permissions(&path, existing.permissions())?;
    }
    Ok(path)
}

/// Moves the file at `path`, if there is one, to a temporary name.
fn set_aside(path: &Path) -> io::Result<Option<TempPath>> {
    match fs::symlink_metadata(path) {
        Err(_) => Ok(None),
        Ok(existing) if existing.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        Ok(_) => {
            let aside = Builder::new().prefix(PREFIX).tempfile_in(folder(path))?.into_temp_path();
            fs::rename(path, &aside).map(|()| Some(aside))
        }
    }
}
