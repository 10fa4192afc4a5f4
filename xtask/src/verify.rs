//! `cargo xtask verify`: distances against a file of expected ones.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use geoleash::Pair;

use crate::pairs::{self, EXPECTED, Expected, TOLERANCE};

#[derive(clap::Args)]
pub struct Options {
    /// A folder with expected.json, and with the pairs in it or in its folder `pairs`
    dir: PathBuf,
    /// Run `PATH distance FILE` instead of calling the library
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
}

pub fn run(options: &Options) -> Result<()> {
    let expected: BTreeMap<String, Expected> = pairs::read_json(&options.dir.join(EXPECTED))?;
    let files = pairs::list(&options.dir)?;
    let names: BTreeSet<&String> = expected.keys().chain(files.keys()).collect();
    let check = |name: &String| {
        let expected = expected.get(name).with_context(|| format!("not in {EXPECTED}"))?.distance;
        let found = distance(files.get(name).context("no such file")?, options.binary.as_deref())?;
        ensure!(pairs::agrees(found, expected), "found {found}, expected {expected}");
        Ok((found, (found - expected).abs() / expected))
    };
    let mut misses = 0;
    for &name in &names {
        match check(name) {
            Ok((found, error)) => println!("ok    {name:32} {found:<22} off by {error:.0e}"),
            Err(error) => {
                println!("MISS  {name:32} {error:#}");
                misses += 1;
            }
        }
    }
    ensure!(misses == 0, "{misses} of {} pairs miss", names.len());
    println!("all {} pairs agree to {TOLERANCE:e}", names.len());
    Ok(())
}

fn distance(file: &Path, binary: Option<&Path>) -> Result<f64> {
    let Some(binary) = binary else {
        let shape = pairs::read(file)?;
        return Ok(Pair::new(&shape.a, &shape.b)?.distance());
    };
    let output = Command::new(binary).arg("distance").arg(file).output();
    let output = output.with_context(|| format!("cannot run {}", binary.display()))?;
    ensure!(output.status.success(), "{}: {}", output.status, String::from_utf8_lossy(&output.stderr).trim());
    let text = String::from_utf8_lossy(&output.stdout);
    text.trim().parse().with_context(|| format!("the output {text:?} is not a number"))
}
