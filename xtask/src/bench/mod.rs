//! `cargo xtask bench`: geoleash beside its peers, and its growth on every large family.

mod child;
mod machine;
mod plot;
mod programs;
mod report;
mod subject;
mod targets;

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use geoleash_shapes::{Large, Shape};

use crate::pairs;
use child::{Outcome, Run};
use programs::{Caps, Programs};
pub use subject::{Subject, measure};

/// Only a whole run rewrites docs/performance.md; a quick or partial one writes to target/bench.
#[derive(clap::Args)]
pub struct Options {
    /// Use a tenth of the sizes, and shorter caps
    #[arg(long)]
    quick: bool,
    /// Compare with the peers on this folder of pairs, instead of generated ones
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Run one part
    #[arg(long)]
    part: Option<Part>,
    /// Run only the pairs and families whose names contain one of these
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
    /// Time only these
    #[arg(long, value_delimiter = ',')]
    subject: Vec<Subject>,
    /// Seconds that one run of a peer may take [default: 8, or 2 with --quick]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    cap: Option<u32>,
    /// The source of the C++ prototype [default: reference/prototype.cpp beside DIR or its parent]
    #[arg(long, value_name = "FILE")]
    prototype: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Every subject on the pairs
    Peers,
    /// Time and memory on the large families, at four sizes
    Growth,
}

/// The measurements on one input.
struct Row {
    name: String,
    /// Of both curves.
    vertices: usize,
    outcomes: BTreeMap<Subject, Outcome>,
}

/// The measurements of one run of the command.
struct Results {
    /// By rising size.
    pairs: Vec<Row>,
    /// For each family, a row for each of `sizes`.
    families: Vec<Vec<Row>>,
    /// Vertices a side: two sizes, then ten times each.
    sizes: [usize; 4],
}

impl Row {
    fn run(&self, subject: Subject) -> Option<Run> {
        self.outcomes.get(&subject)?.done()
    }

    /// The time of `subject` divided by that of `other` on `base`, if both finished.
    fn over(&self, subject: Subject, base: &Self, other: Subject) -> Option<f64> {
        Some(self.run(subject)?.seconds / base.run(other)?.seconds)
    }

    /// Measures the subjects that took under a second once more, and keeps the better times.
    fn repeat(&mut self, programs: &mut Programs, shape: &Shape) -> Result<()> {
        let is_quick = |&subject: &Subject| self.run(subject).is_some_and(|run| run.seconds < 1.0);
        let quick: Vec<Subject> = self.outcomes.keys().copied().filter(is_quick).collect();
        let again = programs.measure(&self.name, shape, &quick)?;
        for subject in quick {
            if again.over(subject, self, subject).is_some_and(|ratio| ratio < 1.0) {
                self.outcomes.insert(subject, again.outcomes[&subject].clone());
            }
        }
        Ok(())
    }

    fn bytes_a_vertex(&self) -> Option<f64> {
        Some(self.run(Subject::Distance)?.peak_bytes? / self.vertices as f64)
    }

    /// Whether the subjects that compute the same thing got the same answer.
    fn is_consistent(&self) -> bool {
        use Subject::{Distance, DistanceSerial, Prototype, Sections, SectionsSerial};
        let answers = |u, v| self.run(u).zip(self.run(v)).map(|(u, v)| (u.answer, v.answer));
        [(Distance, DistanceSerial), (Sections, SectionsSerial)]
            .into_iter()
            .filter_map(|(u, v)| answers(u, v))
            .all(|(u, v)| u == v)
            && answers(Distance, Prototype).is_none_or(|(u, v)| pairs::agrees(u, v))
    }
}

pub fn run(options: &Options) -> Result<()> {
    let scale = if options.quick { 10 } else { 1 };
    let wanted = |part, name: &str| {
        options.part.is_none_or(|only| only == part)
            && (options.only.is_empty() || options.only.iter().any(|only| name.contains(only)))
    };
    let mut shapes = options.shapes(scale)?;
    shapes.retain(|shape| wanted(Part::Peers, &shape.name));
    shapes.sort_by_key(|shape| shape.a.0.len() + shape.b.0.len());
    let families: Vec<Large> = Large::ALL.into_iter().filter(|family| wanted(Part::Growth, family.name())).collect();
    ensure!(!shapes.is_empty() || !families.is_empty(), "no pair or family has such a name");

    let ours = [Subject::Distance, Subject::Sections];
    let mut subjects = if shapes.is_empty() { &ours } else { Subject::value_variants() }.to_vec();
    subjects.retain(|subject| options.subject.is_empty() || options.subject.contains(subject));
    let caps = Caps { ours: 45.0, peers: options.cap.unwrap_or(if options.quick { 2 } else { 8 }).into() };
    let mut programs = Programs::find(&subjects, options.prototype().as_deref(), caps);

    let sizes = [10_000, 50_000, 100_000, 500_000].map(|size| size / scale);
    let mut results = Results { pairs: Vec::new(), families: Vec::new(), sizes };
    for shape in &shapes {
        results.pairs.push(programs.measure(&shape.name, shape, &subjects)?);
    }
    // A shared machine can be slow for seconds on end, which would skew the ratios of quick subjects.
    for _ in 0..2 {
        for (row, shape) in results.pairs.iter_mut().zip(&shapes).filter(|(row, _)| row.vertices > 5000) {
            row.repeat(&mut programs, shape)?;
        }
    }
    for family in families {
        let shapes = sizes.map(|size| family.shape(size));
        let rows = shapes.iter().map(|shape| programs.measure(family.name(), shape, &ours));
        let mut rows: Vec<Row> = rows.collect::<Result<_>>()?;
        for _ in 0..2 {
            rows.iter_mut().zip(&shapes).try_for_each(|(row, shape)| row.repeat(&mut programs, shape))?;
        }
        results.families.push(rows);
    }

    let whole = !options.quick && options.part.is_none() && options.only.is_empty() && options.subject.is_empty();
    let dir = if whole { crate::workspace().join("docs") } else { scratch() };
    let text = report::markdown(&results, &programs);
    println!("{text}");
    report::write(&dir, &text, &plot::svg(&results))?;
    eprintln!("wrote {}", dir.join(report::PAGE).display());
    let differing: Vec<&str> = results.pairs.iter().filter(|row| !row.is_consistent()).map(|row| &*row.name).collect();
    ensure!(differing.is_empty(), "answers that should be equal differ on {}", differing.join(", "));
    Ok(())
}

impl Options {
    fn shapes(&self, scale: usize) -> Result<Vec<Shape>> {
        let Some(dir) = &self.data else {
            let like_real = [Large::Meander, Large::Lake, Large::Bays];
            let sizes = [3_000, 10_000, 30_000].map(|size| size / scale);
            return Ok(like_real.iter().flat_map(|family| sizes.map(|size| family.shape(size))).collect());
        };
        pairs::list(dir)?.values().map(|path| pairs::read(path)).collect()
    }

    fn prototype(&self) -> Option<PathBuf> {
        self.prototype.clone().or_else(|| {
            let dir = self.data.as_ref()?.canonicalize().ok()?;
            dir.ancestors().skip(1).take(2).map(|dir| dir.join("reference/prototype.cpp")).find(|path| path.exists())
        })
    }
}

/// Where compiled peers and partial reports go.
fn scratch() -> PathBuf {
    crate::workspace().join("target/bench")
}
