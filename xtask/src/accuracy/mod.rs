//! How often the product is right with default options: on inputs that are made from their answer, and on real ones.

mod coast;
mod coasts;
mod colville;
mod families;
mod graph;
mod made;
mod models;
mod networks;
mod real;
mod rivers;
mod steady;
mod worms;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use geo_types::{Coord, Geometry, LineString, Polygon};
use geoleash_survey::{Note, Question, Row, Shape, Survey, Table, Value};
use serde_json::json;

/// Made inputs for the page, and for a check.
const FULL: u64 = 2000;
const QUICK: u64 = 300;

/// The rows that can be run alone. `networks` is the four families after it.
const PARTS: [&str; 12] = [
    "rivers",
    "networks",
    "confluences",
    "arms",
    "deltas",
    "harbours",
    "coasts",
    "worms",
    "real",
    "steady",
    "colville",
    "models",
];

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
    /// Run only these rows, and do not write the page
    #[arg(long, value_delimiter = ',', value_name = "ROWS", value_parser = PARTS)]
    only: Vec<String>,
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
    let wants = |part: &str| options.only.is_empty() || options.only.iter().any(|own| own == part);
    let (keep, data) = (options.keep.as_deref(), |part| options.data.as_deref().filter(|_| wants(part)));
    let mut scores = if wants("rivers") { rivers::scores(seeds.clone(), keep)? } else { Vec::new() };
    scores.extend(networks::scores(seeds.clone(), keep, wants)?);
    if wants("coasts") {
        // A coast has up to 300 surveys, so there are half as many.
        scores.extend(coasts::scores(seeds.start..seeds.start.midpoint(seeds.end), keep)?);
    }
    scores.extend(wants("worms").then(|| worms::score(seeds.clone(), keep)).transpose()?);
    scores.extend(data("real").map(real::scores).transpose()?.into_iter().flatten());
    scores.extend(data("steady").map(steady::score).transpose()?);
    scores.extend(data("colville").map(colville::scores).transpose()?.into_iter().flatten());
    scores.extend(data("models").map(models::scores).transpose()?.into_iter().flatten());
    ensure!(!scores.is_empty(), "those rows need the folder of real files");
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
    } else if options.data.is_some() && options.only.is_empty() {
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

    fn values(&self, name: &str) -> Result<impl Iterator<Item = &Value>> {
        let column = self.table.columns.iter().position(|column| column.name == name).context("no such column")?;
        Ok(self.rows.iter().map(move |row| &row.values[column]))
    }

    fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        Ok(self.values(name)?.map(|value| if let Value::Real(x) = *value { x } else { f64::NAN }).collect())
    }

    fn lines(self) -> Result<Vec<LineString>> {
        let line = |row: Row| match row.geometry {
            Some(Geometry::LineString(line)) => Ok(line),
            _ => bail!("there is no line"),
        };
        self.rows.into_iter().map(line).collect()
    }
}

fn write_failure(file: &Path, water: &Polygon, properties: serde_json::Value) -> Result<()> {
    let rings = [water.exterior()].into_iter().chain(water.interiors());
    let rings: Vec<Vec<_>> = rings.map(|ring| ring.coords().map(Coord::x_y).collect()).collect();
    let geometry = json!({"type": "Polygon", "coordinates": rings});
    let feature = json!({"type": "Feature", "properties": properties, "geometry": geometry});
    crate::pairs::write_text(file, &feature.to_string())
}

fn is_within(share: f64, found: f64, truth: f64) -> bool {
    (found - truth).abs() <= share * truth
}
