//! Finding, building and running the program behind each subject.

use std::collections::{BTreeMap, HashMap};
use std::env;
use std::ffi::OsString;
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use geo_types::Coord;
use geoleash::poly::Polygon;
use geoleash_shapes::Shape;

use super::child::{self, Outcome, Protocol};
use super::{Row, Subject, machine, report, scratch};
use crate::pairs::{self, TOLERANCE};

pub const CXX_FLAGS: [&str; 3] = ["-std=c++17", "-O3", "-DNDEBUG"];

/// Seconds that one run may take.
#[derive(Clone, Copy)]
pub struct Caps {
    pub ours: f64,
    pub peers: f64,
}

/// The subjects that can run here.
pub struct Programs {
    /// The program and its arguments.
    commands: BTreeMap<Subject, Vec<OsString>>,
    pub caps: Caps,
    pub versions: BTreeMap<Subject, String>,
    /// A line for each subject that cannot.
    pub skipped: Vec<String>,
}

impl Programs {
    pub fn find(subjects: &[Subject], prototype: Option<&Path>, caps: Caps) -> Self {
        let crates = [Subject::Spade, Subject::Geo].into_iter().filter(|subject| subjects.contains(subject));
        let versions =
            crates.filter_map(|subject| Some((subject, machine::locked_version(subject.label())?))).collect();
        let mut programs = Self { commands: BTreeMap::new(), caps, versions, skipped: Vec::new() };
        for &subject in subjects {
            match command(subject, prototype) {
                Ok(command) => drop(programs.commands.insert(subject, command)),
                Err(error) => {
                    eprintln!("skipped {}: {error:#}", subject.label());
                    programs.skipped.push(format!("Skipped {}: {error}.", subject.label()));
                }
            }
        }
        programs
    }

    /// Times those of `subjects` that can run, one after the other.
    pub fn measure(&mut self, name: &str, shape: &Shape, subjects: &[Subject]) -> Result<Row> {
        let dir = tempfile::tempdir()?;
        let (input, text_input) = (dir.path().join("curves"), dir.path().join("curves.txt"));
        child::write_input(&input, shape)?;
        let mut row = Row { name: name.into(), vertices: shape.a.0.len() + shape.b.0.len(), outcomes: BTreeMap::new() };
        for (&subject, words) in self.commands.iter().filter(|(subject, _)| subjects.contains(subject)) {
            let start = || {
                let mut command = child::capped(&words[0]);
                command.args(&words[1..]);
                command
            };
            let mut command = start();
            if matches!(subject, Subject::Cgal | Subject::CgalDoubles) {
                let distance = match row.run(Subject::Distance) {
                    Some(run) => run.answer,
                    None => geoleash::Pair::new(&shape.a, &shape.b)?.distance(),
                };
                command.arg((TOLERANCE * distance).to_string());
            }
            let cap = if subject.is_ours() { self.caps.ours } else { self.caps.peers };
            let (outcome, version) = match subject {
                Subject::Prototype => {
                    pairs::write_text(&text_input, &with_triangles(shape)?)?;
                    child::time(command, Protocol::Once, &text_input, cap)?
                }
                Subject::SectionsCli => {
                    pairs::write(dir.path(), &Shape { name: "pair".into(), ..shape.clone() })?;
                    let in_its_folder = || {
                        let mut command = start();
                        command.current_dir(dir.path()).env("RAYON_NUM_THREADS", "2");
                        command
                    };
                    (child::time_program(in_its_folder, &input, cap)?, String::new())
                }
                _ => child::time(command, Protocol::Repeats, &input, cap)?,
            };
            let shown =
                if let Outcome::Failed(words) = &outcome { words.clone() } else { report::time(&outcome) + " ms" };
            eprintln!("{name:28} {:>9} vertices  {:20} {shown:>12}", row.vertices, subject.label());
            if !version.is_empty() {
                self.versions.insert(subject, version);
            }
            row.outcomes.insert(subject, outcome);
        }
        Ok(row)
    }
}

fn command(subject: Subject, prototype: Option<&Path>) -> Result<Vec<OsString>> {
    let peers = crate::workspace().join("xtask/peers");
    let name = subject.to_possible_value().expect("no subject is hidden").get_name().to_owned();
    Ok(match subject {
        Subject::Cgal | Subject::CgalDoubles => {
            let mut flags = vec!["-lmpfr".to_owned(), "-lgmp".to_owned()];
            flags.extend((subject == Subject::CgalDoubles).then(|| "-DPLAIN_DOUBLES".into()));
            if let Ok(prefix) = env::var("GEOLEASH_CGAL") {
                flags.extend([
                    format!("-I{prefix}/include"),
                    format!("-L{prefix}/lib"),
                    format!("-Wl,-rpath,{prefix}/lib"),
                ]);
            }
            let hint = "run `conda create -p DIR -c conda-forge cgal-cpp` and set GEOLEASH_CGAL to DIR";
            vec![compile(&name, &peers.join("cgal.cpp"), &flags).context(hint)?.into()]
        }
        Subject::Geos | Subject::Pygeoops => {
            let python = env::var_os("GEOLEASH_PYTHON").unwrap_or("python3".into());
            let package = if subject == Subject::Geos { "shapely" } else { "pygeoops" };
            let probe = Command::new(&python).args(["-c", &format!("import {package}")]).output();
            let found = probe.is_ok_and(|output| output.status.success());
            ensure!(found, "run `pip install {package}` and set GEOLEASH_PYTHON to that Python");
            vec![python, peers.join("shapely_peers.py").into(), name.into()]
        }
        Subject::SectionsCli => {
            let mut build = Command::new(env!("CARGO"));
            build.args(["build", "--release", "--quiet", "--package", "geoleash-cli"]).current_dir(crate::workspace());
            ensure!(build.status()?.success(), "`cargo build --release --package geoleash-cli` failed");
            let folder = env::current_exe()?.with_file_name("../release");
            let words = ["sections", "pair.json", "--planar", "--output", "sections.geojson"];
            [folder.join(format!("geoleash{}", env::consts::EXE_SUFFIX)).into()]
                .into_iter()
                .chain(words.map(OsString::from))
                .collect()
        }
        Subject::Prototype => {
            let source = prototype.context("it is not part of this repository; give its source with `--prototype`")?;
            vec![compile(&name, source, &[]).context("it needs a C++ compiler; set CXX")?.into()]
        }
        _ => vec![env::current_exe()?.into(), "measure".into(), name.into()],
    })
}

/// Builds a C++ file, unless the last build had the same source and command.
fn compile(name: &str, source: &Path, flags: &[String]) -> Result<PathBuf> {
    let binary = scratch().join(name);
    let mut command = Command::new(env::var_os("CXX").unwrap_or("c++".into()));
    command.args(CXX_FLAGS).arg(source).arg("-o").arg(&binary).args(flags);
    let (stamp_file, stamp) = (binary.with_extension("stamp"), format!("{command:?}\n{}", fs::read_to_string(source)?));
    if !binary.exists() || fs::read_to_string(&stamp_file).ok().as_ref() != Some(&stamp) {
        pairs::write_text(&stamp_file, "")?;
        let output = command.output()?;
        if !output.status.success() {
            let errors = String::from_utf8_lossy(&output.stderr);
            bail!("{}", errors.lines().find(|line| line.contains("error")).unwrap_or("the compiler failed"));
        }
        pairs::write_text(&stamp_file, &stamp)?;
    }
    Ok(binary)
}

/// The prototype's input. It cannot triangulate, so it gets our triangles, over the vertices of [`Shape::ring`].
fn with_triangles(shape: &Shape) -> Result<String> {
    let ring = shape.ring();
    let polygon = Polygon::new(&ring)?;
    // Adding zero turns -0 into 0.
    let key = |p: &Coord| [p.x, p.y].map(|value| (value + 0.0).to_bits());
    let index: HashMap<_, _> = ring.0.iter().enumerate().rev().map(|(i, p)| (key(p), i)).collect();
    let mut text = format!("{} {}\n", shape.a.0.len(), shape.b.0.len());
    for p in shape.a.coords().chain(&shape.b) {
        writeln!(text, "{} {}", p.x, p.y)?;
    }
    writeln!(text, "{}", polygon.triangles().count())?;
    for triangle in polygon.triangles() {
        let [u, v, w] = triangle.map(|corner| index[&key(&polygon.vertices()[corner])]);
        writeln!(text, "{u} {v} {w}")?;
    }
    Ok(text)
}
