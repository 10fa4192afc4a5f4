//! Real boundaries, from the folder `pairs` in the one that `GEOLEASH_DATA` names.

use geoleash::geo_types::LineString;
use geoleash::{Pair, Spacing};
use rayon::prelude::*;

use super::judge::Judge;

#[test]
#[ignore = "needs a folder of real pairs"]
fn real_pairs() {
    let folder =
        std::path::Path::new(&std::env::var_os("GEOLEASH_DATA").expect("GEOLEASH_DATA is not set")).join("pairs");
    let paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths.par_iter().for_each(|path| {
        let json: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let [a, b]: [LineString; 2] =
            ["a", "b"].map(|key| serde_json::from_value::<Vec<[f64; 2]>>(json[key].clone()).unwrap().into());
        let (name, pair) = (path.file_stem().unwrap().to_string_lossy(), Pair::new(&a, &b).unwrap());
        let judge = Judge::new(&name, &pair);
        let sections = pair.sections(Spacing::Auto).unwrap();
        judge.sections(&sections);
        judge.stations(&sections);
        if a.0.len() + b.0.len() < 1000 {
            judge.all(500);
        }
    });
}
