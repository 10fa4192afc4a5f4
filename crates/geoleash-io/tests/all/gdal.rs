//! A pixel means what it means to GDAL. `.ci/gdal` runs this.

use std::path::Path;
use std::process::{Command, Stdio};

use geoleash_crs::Crs;
use serde::Deserialize;

use crate::files::*;

/// A line of `rasters.py`.
#[derive(Deserialize)]
struct Case {
    path: String,
    form: String,
    band: usize,
    threshold: f64,
    system: String,
    refusal: Option<String>,
}

impl Case {
    fn fault(&self) -> Option<String> {
        let path = Path::new(&self.path);
        let found = open(path, None, |it| (it.band, it.threshold) = (Some(self.band), Some(self.threshold)));
        let found = match (found, &self.refusal) {
            (Err(error), Some(cause)) if error.cause().contains(cause) => return None,
            (Err(error), _) => return Some(error.to_string()),
            (Ok(_), Some(cause)) => return Some(format!("it was not refused for {cause}")),
            (Ok(found), None) => found,
        };
        let system: Crs = self.system.parse().unwrap();
        if found.options.crs.as_ref() != Some(&system) {
            let own = found.options.crs.as_ref().map(Crs::definition);
            return Some(format!("it is in {own:?}, and not in {}: {}", self.system, found.warnings));
        }
        let expected = open(&path.with_file_name("expected.tif"), None, |it| it.crs = Some(system)).unwrap();
        let water =
            |it: Contents| (it.items.into_iter().map(|item| item.shape.ok()).collect::<Vec<_>>(), it.options.image);
        (water(found) != water(expected)).then(|| "its water differs".into())
    }
}

/// `GEOLEASH_RASTERS` sets how many.
#[test]
#[ignore = "needs GDAL"]
fn seeded_rasters_give_the_water_that_gdal_reads_or_the_cause_of_their_refusal() {
    let count = std::env::var("GEOLEASH_RASTERS").unwrap_or("300".into());
    let (folder, mut python) = (Folder::new(), Command::new("/usr/bin/python3"));
    python.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rasters.py")).arg(folder.path("")).arg(&count);
    let lines = String::from_utf8(python.stderr(Stdio::inherit()).output().unwrap().stdout).unwrap();
    let cases: Vec<Case> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len().to_string(), count);
    let faults: Vec<_> =
        cases.iter().filter_map(|case| Some(format!("{} ({}): {}", case.path, case.form, case.fault()?))).collect();
    assert!(faults.is_empty(), "{} of {count} rasters:\n{}", faults.len(), faults.join("\n"));
}
