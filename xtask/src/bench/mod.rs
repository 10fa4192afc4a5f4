//! `cargo xtask bench`: geoleash beside its peers, and its growth on every large family.

mod child;
mod job;
mod machine;
mod plot;
mod report;
mod subject;
mod timer;

use std::path::PathBuf;

use anyhow::Result;
use geoleash_shapes::{Large, Shape};

use crate::pairs;
pub use job::{Job, measure};
use report::{Sample, Table};
use subject::Subject::{Cgal, CgalDoubles, Geo, Geos, Ours, Pygeoops};
use timer::{Row, Timer};

/// A pair with more vertices than this counts as large.
const LARGE: usize = 5_000;

/// Only a whole run rewrites docs/performance.md; a quick or partial one just prints its table.
#[derive(clap::Args)]
pub struct Options {
    /// Use a tenth of the sizes
    #[arg(long)]
    quick: bool,
    /// Compare with the peers on this folder of pairs, instead of generated ones
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Run only the pairs and families whose names contain one of these
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
}

pub fn run(options: &Options) -> Result<()> {
    let (mut timer, mut table) = (Timer::default(), Table::default());
    let rows = beside_peers(options, &mut timer, &mut table)?;
    growth(options, &mut timer, &mut table)?;
    let text = table.markdown(&timer);
    println!("{text}");
    if !options.quick && options.only.is_empty() {
        report::write(&crate::workspace().join("docs/performance.md"), &text)?;
        pairs::write_text(&crate::workspace().join("docs/performance.svg"), &plot::svg(&rows))?;
    }
    Ok(())
}

fn beside_peers(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<Vec<Row>> {
    let shapes: Vec<Shape> = match &options.data {
        Some(dir) => pairs::list(dir)?.values().map(|path| pairs::read(path)).collect::<Result<_>>()?,
        None => [Large::Meander, Large::Lake, Large::Bays].map(|family| family.shape(options.size(30_000))).into(),
    };
    let ours = [Job::Distance, Job::Sections].map(|job| [Ours(job, 1), Ours(job, 2)]).concat();
    let mut rows = Vec::new();
    for shape in shapes.into_iter().filter(|shape| options.wants(&shape.name)) {
        let polygon = timer.time(&shape.name, &[vec![shape.ring()]], &[Pygeoops])?;
        let subjects = [&ours[..], &[Cgal, CgalDoubles, Geos, Geo]].concat();
        let mut row = timer.time(&shape.name, &[vec![shape.a, shape.b]], &subjects)?;
        row.outcomes.extend(polygon.outcomes);
        rows.push(row);
    }
    rows.sort_by_key(|row| row.vertices);
    let large = &rows[rows.partition_point(|row| row.vertices <= LARGE)..];
    table.speed_up("distance: speed-up over CGAL", large, ours[0], &[Cgal]);
    table.speed_up("distance: speed-up over CGAL in doubles", large, ours[0], &[CgalDoubles]);
    table.speed_up("the same on two threads", large, ours[1], &[CgalDoubles]);
    Ok(rows)
}

fn growth(options: &Options, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let (distance, sections) = (Ours(Job::Distance, 2), Ours(Job::Sections, 2));
    let mut rows = Vec::new();
    for family in Large::ALL.into_iter().filter(|family| options.wants(family.name())) {
        let [small, large] = [50_000, 500_000].map(|size| {
            let Shape { a, b, .. } = family.shape(options.size(size));
            timer.time(family.name(), &[vec![a, b]], &[distance, sections])
        });
        rows.push((small?, large?));
    }
    for (name, subject) in [("distance", distance), ("sections", sections)] {
        let ratio = |small: &Row, large: &Row| Some(large.run(subject)?.seconds / small.run(subject)?.seconds);
        let samples = rows.iter().map(|(small, large)| Sample::new(&large.name, ratio(small, large)));
        table.cost(&format!("{name}: time for ten times the vertices"), "×", samples);
    }
    let bytes = |row: &Row| Some(row.run(distance)?.peak_bytes? / row.vertices as f64);
    let samples = rows.iter().map(|(_, large)| Sample::new(&large.name, bytes(large)));
    table.cost("distance: peak memory for each vertex", " bytes", samples);
    Ok(())
}

impl Options {
    fn size(&self, whole: usize) -> usize {
        if self.quick { whole / 10 } else { whole }
    }

    fn wants(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| name.contains(only))
    }
}
