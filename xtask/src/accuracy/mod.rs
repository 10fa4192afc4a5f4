//! How often the product is right with default options: on inputs that are made from their answer, and on real ones.

mod made;
mod real;
mod rivers;
mod steady;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use geoleash_survey::{Note, Question, Row, Shape, Survey, Table, Value};

/// Made inputs for the page, and for a check.
const FULL: u64 = 2000;
const QUICK: u64 = 300;

#[derive(clap::Args)]
pub struct Options {
    /// A folder of real files, for the comparisons with them. Only with it is docs/accuracy.md written
    data: Option<PathBuf>,
    /// Make fewer inputs, write nothing, and fail if a figure is under its floor
    #[arg(long)]
    check: bool,
    /// The seed of the first made input
    #[arg(long, default_value_t)]
    seed: u64,
    /// Write each made input that comes out wrong into this folder
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,
}

/// A row of the page: of some cases, how many were right.
struct Score {
    input: String,
    test: &'static str,
    right: usize,
    cases: usize,
    /// The least share that a check accepts.
    floor: f64,
}

impl Score {
    fn new(input: impl Into<String>, test: &'static str, floor: f64, outcomes: impl IntoIterator<Item = bool>) -> Self {
        let (right, cases) = outcomes.into_iter().fold((0, 0), |(right, all), is| (right + usize::from(is), all + 1));
        Self { input: input.into(), test, right, cases, floor }
    }

    fn share(&self) -> f64 {
        self.right as f64 / self.cases as f64
    }
}

pub fn run(options: &Options) -> Result<()> {
    let seeds = options.seed..options.seed + if options.check { QUICK } else { FULL };
    let mut scores = rivers::scores(seeds, options.keep.as_deref())?;
    scores.extend(options.data.as_deref().map(real::scores).transpose()?.into_iter().flatten());
    scores.extend(options.data.as_deref().map(steady::score).transpose()?);
    let mut table = "| input | right if | cases | right |\n|---|---|--:|--:|\n".to_owned();
    for score @ Score { input, test, cases, .. } in &scores {
        // Rounding down keeps one failure among thousands from reading as none.
        table += &format!("| {input} | {test} | {cases} | {:.1}% |\n", (1000.0 * score.share()).floor() / 10.0);
    }
    print!("{table}");
    if options.check {
        for score in &scores {
            ensure!(
                score.share() >= score.floor,
                "{}: under {}% where {}",
                score.input,
                100.0 * score.floor,
                score.test
            );
        }
    } else if options.data.is_some() {
        crate::manual::write("accuracy", &crate::workspace().join("docs/accuracy.md"), &table)?;
    }
    Ok(())
}

/// What the product says about one shape.
struct Answer {
    table: Table,
    rows: Vec<Row>,
    notes: Vec<Note>,
}

impl Answer {
    fn of(question: &dyn Question, shape: &Shape, options: &geoleash_survey::Options) -> Result<Self> {
        let mut notes = Vec::new();
        let rows = Survey::new(shape, options)?.rows(question, &mut notes)?;
        Ok(Self { table: Survey::table(question, options), rows, notes })
    }

    fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        let column = self.table.columns.iter().position(|column| column.name == name).context("no such column")?;
        Ok(self.rows.iter().map(|row| if let Value::Real(x) = row.values[column] { x } else { f64::NAN }).collect())
    }
}

fn is_within(share: f64, found: f64, truth: f64) -> bool {
    (found - truth).abs() <= share * truth
}
