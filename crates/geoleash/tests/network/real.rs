//! Real water, from the folder that `GEOLEASH_DATA` names.

use geo::{LineString, Polygon};
use geoleash::Network;
use serde_json::Value;

use crate::judge::Judge;

fn read(name: &str) -> Value {
    let folder = std::env::var("GEOLEASH_DATA").expect("GEOLEASH_DATA names the folder");
    serde_json::from_str(&std::fs::read_to_string(format!("{folder}/{name}")).unwrap()).unwrap()
}

fn line(points: &Value) -> LineString {
    serde_json::from_value::<Vec<(f64, f64)>>(points.clone()).unwrap().into()
}

#[test]
#[ignore = "needs GEOLEASH_DATA"]
fn real_pairs_as_networks() {
    for name in ["reservoir_new_hope", "lake_como", "lake_nz", "lake_volta_awkward", "tile_water4"] {
        let pair = read(&format!("pairs/{name}.json"));
        let (a, b) = (line(&pair["a"]), line(&pair["b"]));
        let water = Polygon::new(a.coords().chain(b.coords().rev()).copied().collect(), Vec::new());
        for network in [Network::new(&water), Network::of_curves(&a, &b, &[])] {
            Judge::new(name, &water, &network.unwrap()).all(9);
        }
    }
}

#[test]
#[ignore = "needs GEOLEASH_DATA"]
fn real_pairs_of_lakes_with_islands() {
    let lakes = read("raw/ne_50m_lakes.json");
    let mut with_islands = 0;
    for (k, lake) in lakes["features"].as_array().unwrap().iter().enumerate() {
        let mut rings = lake["geometry"]["coordinates"].as_array().unwrap().iter().map(line);
        let water = Polygon::new(rings.next().unwrap(), rings.collect());
        with_islands += usize::from(!water.interiors().is_empty());
        Judge::new(&format!("lake {k}"), &water, &Network::new(&water).unwrap()).all(9);
    }
    assert_eq!(with_islands, 19);
}
