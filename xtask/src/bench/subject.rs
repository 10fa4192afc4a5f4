//! Who is timed: one of our jobs or a peer, and the program behind each.

use std::env;
use std::ffi::OsString;
use std::fmt;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;

use super::job::Job;
use crate::pairs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// On so many threads.
    Ours(Job, usize),
    /// The function of our Python package that has this name, on a GeoDataFrame and one thread.
    Package(Job),
    Cgal,
    CgalDoubles,
    Geos,
    Geo,
    Pygeoops,
    /// Trends from where shapely finds the surveys to cross straight transects.
    Intersections,
    /// With this task of `benches/polyanya`.
    Polyanya(&'static str),
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&match *self {
            Self::Ours(job, 1) => format!("{}, 1 thread", name_of(job)),
            Self::Ours(job, threads) => format!("{}, {threads} threads", name_of(job)),
            Self::Package(job) => format!("{} from Python", name_of(job)),
            Self::Cgal => "CGAL".into(),
            Self::CgalDoubles => "CGAL in doubles".into(),
            Self::Geos => "GEOS".into(),
            Self::Geo => "geo".into(),
            Self::Pygeoops => "pygeoops".into(),
            Self::Intersections => "shapely's intersections".into(),
            Self::Polyanya(task) => format!("polyanya ({task})"),
        })
    }
}

fn name_of(job: Job) -> String {
    job.to_possible_value().expect("no job is hidden").get_name().to_owned()
}

impl Subject {
    /// The seconds that one run may take. The discrete distances are quadratic, and matter only where they are quick.
    pub fn cap(self) -> f64 {
        match self {
            Self::Ours(..) | Self::Package(_) => 30.0,
            Self::Cgal | Self::CgalDoubles | Self::Pygeoops => 15.0,
            Self::Geos | Self::Geo => 0.5,
            Self::Intersections | Self::Polyanya(_) => 120.0,
        }
    }

    /// The program and its arguments, or how to get it.
    pub fn command(self) -> Result<Vec<OsString>> {
        match self {
            Self::Ours(job, threads) => {
                Ok(vec![env::current_exe()?.into(), "measure".into(), name_of(job).into(), threads.to_string().into()])
            }
            Self::Geo => Self::Ours(Job::Geo, 1).command(),
            Self::Cgal | Self::CgalDoubles => {
                let hint = "run `conda create -p DIR -c conda-forge cgal-cpp` and set GEOLEASH_CGAL to DIR";
                Ok(vec![compile_cgal(self == Self::CgalDoubles).context(hint)?.into()])
            }
            Self::Package(job) => python("geoleash, geopandas", "'.[geopandas]'", &name_of(job)),
            Self::Geos => python("shapely", "shapely", "frechet"),
            Self::Intersections => python("shapely", "shapely", "trends"),
            Self::Pygeoops => python("pygeoops", "pygeoops", "pygeoops"),
            Self::Polyanya(task) => Ok(vec![compile_polyanya()?.into(), task.into()]),
        }
    }
}

fn python(modules: &str, package: &str, task: &str) -> Result<Vec<OsString>> {
    let python = env::var_os("GEOLEASH_PYTHON").unwrap_or("python3".into());
    let probe = Command::new(&python).args(["-c", &format!("import {modules}")]).output();
    let found = probe.is_ok_and(|output| output.status.success());
    ensure!(found, "run `pip install {package}` and set GEOLEASH_PYTHON to that Python");
    Ok(vec![python, crate::workspace().join("xtask/peers/shapely_peers.py").into(), task.into()])
}

fn compile_polyanya() -> Result<PathBuf> {
    let target = crate::workspace().join("target/bench/polyanya");
    let mut command = Command::new(env!("CARGO"));
    command.args(["build", "--release", "--locked", "--target-dir"]).arg(&target);
    compile(command.current_dir(crate::workspace().join("benches/polyanya")))?;
    Ok(target.join("release/polyanya-peer"))
}

/// Builds the program, unless the last build had the same source and command.
fn compile_cgal(in_doubles: bool) -> Result<PathBuf> {
    let source = crate::workspace().join("xtask/peers/cgal.cpp");
    let binary = crate::workspace().join("target/bench").join(if in_doubles { "cgal-doubles" } else { "cgal" });
    let mut command = Command::new(env::var_os("CXX").unwrap_or("c++".into()));
    command.args(["-std=c++17", "-O3", "-DNDEBUG"]).arg(&source).arg("-o").arg(&binary).args(["-lmpfr", "-lgmp"]);
    command.args(in_doubles.then_some("-DPLAIN_DOUBLES"));
    if let Ok(prefix) = env::var("GEOLEASH_CGAL") {
        command.args([format!("-I{prefix}/include"), format!("-L{prefix}/lib"), format!("-Wl,-rpath,{prefix}/lib")]);
    }
    let (stamp_file, stamp) = (binary.with_extension("stamp"), format!("{command:?}\n{}", fs::read_to_string(source)?));
    if !binary.exists() || fs::read_to_string(&stamp_file).ok().as_ref() != Some(&stamp) {
        pairs::write_text(&stamp_file, "")?;
        compile(&mut command)?;
        pairs::write_text(&stamp_file, &stamp)?;
    }
    Ok(binary)
}

fn compile(command: &mut Command) -> Result<()> {
    let output = command.output()?;
    let errors = String::from_utf8_lossy(&output.stderr);
    let cause = errors.lines().find(|line| line.contains("error:")).unwrap_or("the compiler failed");
    ensure!(output.status.success(), "{cause}");
    Ok(())
}
