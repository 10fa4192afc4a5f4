//! `cargo xtask qgis`: the plug-in as the zip that QGIS installs.

use std::fs::{self, File};
use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// The plug-in's folder, and its name in Python, which must not be the package's.
const NAME: &str = "geoleash_processing";

#[derive(clap::Args)]
pub struct Options {
    /// The zip [default: target/geoleash_processing.zip in the workspace]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let root = crate::workspace();
    let folder = root.join("qgis").join(NAME);
    let version = concat!("version=", env!("CARGO_PKG_VERSION"));
    let metadata = fs::read_to_string(folder.join("metadata.txt"))?;
    ensure!(metadata.lines().any(|line| line == version), "the plug-in's metadata.txt should say {version}");

    let mut files = fs::read_dir(&folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    files.retain(|path| path.is_file());
    files.sort();
    files.extend(["LICENSE-APACHE", "LICENSE-MIT"].map(|name| root.join(name)));

    let path = options.output.clone().unwrap_or_else(|| root.join("target").join(NAME).with_extension("zip"));
    path.parent().map(fs::create_dir_all).transpose()?;
    let mut zip = ZipWriter::new(File::create(&path)?);
    for file in files {
        let name = file.file_name().unwrap_or_default().display();
        zip.start_file(format!("{NAME}/{name}"), SimpleFileOptions::default())?;
        zip.write_all(&fs::read(&file)?)?;
    }
    zip.finish()?;
    println!("{}", path.display());
    Ok(())
}
