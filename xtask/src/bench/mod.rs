//! `cargo xtask bench`: geoleash beside its peers, and how its cost grows with the input.

mod child;
mod count;
mod data;
mod growth;
mod job;
mod machine;
mod made;
mod models;
mod options;
mod paths;
mod peers;
mod plot;
mod report;
mod subject;
mod timer;

use std::time::Instant;

use anyhow::Result;

use crate::pairs;
pub use job::{Child, measure};
pub use options::Options;
use report::Table;
use timer::Timer;

pub fn run(options: &Options) -> Result<()> {
    let (timer, table, start) = (&mut Timer::default(), &mut Table::default(), Instant::now());
    // Reading comes first, so that a wrong path is told at once.
    let (pairs, small) = (data::pairs(options)?, data::small(options)?);
    let (water, surveys) = (data::water(options)?, data::surveys(options)?);
    let (series, waters) = (data::series(options)?, data::waters(options)?);
    let rows = peers::pairs(pairs, timer, table)?;
    peers::small(small, timer, table)?;
    peers::channels(water, timer, table)?;
    peers::change(surveys, timer, table)?;
    peers::rates(series, timer, table)?;
    paths::beside_polyanya(waters, timer, table)?;
    growth::families(options, timer, table)?;
    growth::awkward(options, timer, table)?;
    growth::networks(options, timer, table)?;
    growth::waters(options, timer, table)?;
    growth::models(options, timer, table)?;
    growth::extremes(options, timer, table)?;
    let text = table.markdown(timer);
    println!("{text}");
    eprintln!("The run took {} s.", start.elapsed().as_secs());
    if options.is_whole() {
        crate::manual::write("bench", &crate::workspace().join("docs/performance.md"), &text)?;
        pairs::write_text(&crate::workspace().join("docs/performance.svg"), &plot::svg(&rows))?;
    }
    Ok(())
}
