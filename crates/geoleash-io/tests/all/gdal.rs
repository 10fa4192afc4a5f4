//! A pixel and a height mean what they mean to GDAL. `.ci/gdal` runs this.

use std::path::Path;
use std::process::{Command, Stdio};

use geoleash_crs::Crs;
use geoleash_io::{Dem, GeometryKind, Ground};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::files::*;
use crate::writers::write_heights;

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

/// A line of `dems.py`.
#[derive(Deserialize)]
struct DemCase {
    path: String,
    form: String,
    system: String,
    points: Vec<[f64; 2]>,
    heights: Vec<Option<f64>>,
    refusal: Option<String>,
}

impl DemCase {
    fn fault(&self) -> Option<String> {
        let points = Vec::from_iter(self.points.iter().map(|&point| point.into()));
        let dem = Dem::open(Path::new(&self.path), Some(&self.system.parse().unwrap()), None);
        let found = match dem.and_then(|dem| dem.heights(&points)) {
            Err(error) if self.refusal.as_ref().is_some_and(|cause| error.cause().contains(cause)) => return None,
            Err(error) => return Some(error.to_string()),
            Ok(found) => found,
        };
        let agrees = |i: usize| self.heights[i].map_or(found[i].is_nan(), |z| (found[i] - z).abs() < 1e-3);
        let i = (0..points.len()).find(|&i| !agrees(i))?;
        Some(format!("at {:?} in {} it has {}, and not {:?}", points[i], self.system, found[i], self.heights[i]))
    }
}

/// Runs a script that makes seeded cases, and checks each. `GEOLEASH_RASTERS` sets how many.
fn check<T: DeserializeOwned>(script: &str, fault: impl Fn(&T) -> Option<String>) -> Vec<T> {
    let count = std::env::var("GEOLEASH_RASTERS").unwrap_or("300".into());
    let (folder, mut python) = (Folder::new(), Command::new("/usr/bin/python3"));
    python
        .arg("-B")
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(script))
        .arg(folder.path(""))
        .arg(&count);
    let lines = String::from_utf8(python.stderr(Stdio::inherit()).output().unwrap().stdout).unwrap();
    let cases: Vec<T> = lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len().to_string(), count);
    let faults: Vec<_> = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{} of {count} rasters:\n{}", faults.len(), faults.join("\n"));
    cases
}

#[test]
#[ignore = "needs GDAL"]
fn seeded_rasters_give_the_water_that_gdal_reads_or_the_cause_of_their_refusal() {
    check("rasters.py", |case: &Case| Some(format!("{} ({}): {}", case.path, case.form, case.fault()?)));
}

#[test]
#[ignore = "needs GDAL"]
fn seeded_dems_give_gdals_bilinear_heights_to_a_millimetre() {
    let cases = check("dems.py", |case: &DemCase| Some(format!("{} ({}): {}", case.path, case.form, case.fault()?)));
    let (known, unknown): (Vec<&Option<f64>>, _) =
        cases.iter().flat_map(|case| &case.heights).partition(|z| z.is_some());
    assert!(known.len().min(unknown.len()) > 100 * cases.len(), "{} and {}", known.len(), unknown.len());
}

#[test]
#[ignore = "needs GDAL"]
fn gdal_reads_the_heights_of_every_format_and_no_others() {
    let folder = Folder::new();
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(folder.path("")).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    for extension in ["geojson", "csv", "gpkg", "fgb", "kml", "shp"] {
        let expected: [&[&str]; 2] = match extension {
            "gpkg" | "fgb" => [
                &["POINT Z (1 2 -3.5)", "POINT Z (1 2 nan)"],
                &[
                    "LINESTRING Z (1 2 7.25,3 4 8,5 6 9)",
                    "LINESTRING Z (1 2 7,3 4 nan,5 6 9)",
                    "LINESTRING Z (1 2 nan,3 4 8,5 6 nan)",
                ],
            ],
            "shp" => [&["POINT Z (1 2 -3.5)"], &["LINESTRING Z (1 2 7.25,3 4 8,5 6 9)", "LINESTRING Z (1 2 7,5 6 9)"]],
            _ => [
                &["POINT Z (1 2 -3.5)", "POINT (1 2)"],
                &["LINESTRING Z (1 2 7.25,3 4 8,5 6 9)", "LINESTRING Z (1 2 7,5 6 9)", "LINESTRING (1 2,3 4,5 6)"],
            ],
        };
        for (kind, expected) in [GeometryKind::Point, GeometryKind::Line].into_iter().zip(expected) {
            let name = format!("{kind:?}.{extension}");
            write_heights(&folder.path(&name), kind);
            let report = run("ogrinfo", &["-al", &name]);
            let found = report
                .lines()
                .map(str::trim)
                .filter(|line| line.starts_with("POINT") || line.starts_with("LINESTRING"));
            assert_eq!(Vec::from_iter(found.map(|line| line.replace(".0", ""))), expected, "{name}");
            assert!(report.contains("Geometry: 3D") || !["gpkg", "fgb", "shp"].contains(&extension), "{report}");
            if extension == "gpkg" {
                run("/usr/bin/python3", &["-m", "osgeo_utils.samples.validate_gpkg", &name]);
            }
        }
    }
}
