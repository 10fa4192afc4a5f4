//! Thousands of seeded pairs before the judge.

use geoleash_change::{Change, Flag, Options, Spacing, Survey};
use rayon::prelude::*;

use crate::judge::{Judge, length};
use crate::pairs::{Pair, pair};

const SEEDS: u64 = 5_040;

fn try_pair(Pair { lines, orderly, .. }: &Pair) -> Result<(), String> {
    let options = Options::default().spacing(Spacing::Count(60));
    let change = |[old, new]: [usize; 2]| {
        let surveys = [old, new].map(|k| Survey::lines([lines[k].clone()]));
        Change::new(surveys.into(), &options.clone().reference(old)).map_err(|error| error.to_string())
    };
    let (forth, back) = (change([0, 1])?, change([1, 0])?);
    let judge = Judge::new(lines, &forth);
    if forth.paths().len() != 60 || forth.unmeasured()[0] > 0.5 * length(&lines[0]) {
        return Err(format!("{} paths, {:?} unmeasured", forth.paths().len(), forth.unmeasured()));
    }
    if let Some(lens) = forth.lenses().iter().find(|lens| *orderly && lens.flag == Some(Flag::Tangle)) {
        return Err(format!("a needless tangle: {lens:?}"));
    }
    judge.paths_join_the_lines()?;
    judge.paths_do_not_cross()?;
    judge.areas_add_up()?;
    judge.distances_are_quadratics()?;
    judge.mirrors(&back)
}

#[test]
fn seeded_pairs_pass_the_judge() {
    let fault = |pair: Pair| try_pair(&pair).err().map(|fault| format!("{}: {fault:.400}", pair.name));
    let faults: Vec<String> = (0..SEEDS).into_par_iter().map(pair).filter_map(fault).collect();
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}
