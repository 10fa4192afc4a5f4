//! Which file beside another belongs to it. Names that were made on Windows come in any letter case.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};

/// Finds the files beside one on disk. It lists the folder once, and only if it is asked.
pub(super) fn beside(path: &Path) -> impl FnMut(&str) -> Option<PathBuf> {
    let mut listed = None;
    move |extension| {
        let (main, stem) = (path.file_name()?.to_str(), path.file_stem()?.to_string_lossy().to_lowercase());
        let names = listed.get_or_insert_with(|| {
            let entries = path.with_file_name(".").read_dir().into_iter().flatten().flatten();
            let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
            names.filter(|name| name.to_lowercase().starts_with(&stem)).collect::<Vec<_>>()
        });
        let found = main.and_then(|main| among(names, main, extension)).map(|i| path.with_file_name(&names[i]));
        // A folder may forbid its listing, and a name need not be Unicode.
        let plain = [extension.into(), extension.to_uppercase()].map(|extension| path.with_extension(extension));
        let unlisted = plain.into_iter().filter(|_| names.is_empty());
        found.into_iter().chain(unlisted).find(|candidate| path != Path::new("-") && candidate.is_file())
    }
}

/// Which of the names is `main` with this extension in the place of its own.
pub(super) fn among(names: &[String], main: &str, extension: &str) -> Option<usize> {
    let wanted = format!("{}.{extension}", main.rsplit_once('.').map_or(main, |(stem, _)| stem));
    let like = |name: &str| {
        let name = name.to_lowercase();
        (0..names.len()).filter(move |&i| names[i].to_lowercase() == name)
    };
    let shared = |a: &str, b: &str| a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count();
    // Where `a.tif` and `A.tif` are two files, `A.tfw` belongs to the second.
    let twins: Vec<_> = like(main).map(|i| names[i].as_str()).collect();
    let is_own = |name: &str| !twins.contains(&main) || twins.iter().all(|it| shared(it, name) <= shared(main, name));
    like(&wanted).filter(|&i| is_own(&names[i])).min_by_key(|&i| (Reverse(shared(&wanted, &names[i])), &names[i]))
}
