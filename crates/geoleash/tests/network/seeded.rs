//! Seeded polygons with islands.

use geo::{Polygon, Translate};
use geoleash::Network;
use rayon::prelude::*;

use crate::judge::{Judge, widths};
use crate::shapes::{seeded, subdivided, turned};

#[test]
fn networks_are_sound() {
    let counts = |seed: u64| {
        let (name, water) = (format!("seed {seed}"), seeded(seed));
        let network = Network::new(&water).unwrap_or_else(|error| panic!("{name}: {error}"));
        Judge::new(&name, &water, &network).all(3);
        let count = |is: fn(&geoleash::network::Channel) -> bool| network.channels().iter().filter(|c| is(c)).count();
        [count(|c| c.joins().is_some()), count(|c| c.order() > 1), count(|c| !c.islets().is_empty())]
    };
    let sums = (0..2000).into_par_iter().map(counts).reduce(|| [0; 3], |p, q| [0, 1, 2].map(|k| p[k] + q[k]));
    assert!(sums.iter().all(|&sum| sum > 300), "side channels, higher orders and islets: {sums:?}");
}

fn are_alike(found: &[f64], wanted: &[f64], tolerance: f64) -> bool {
    found.len() == wanted.len() && found.iter().zip(wanted).all(|(p, q)| (p / q - 1.0).abs() < tolerance)
}

#[test]
fn subdividing_changes_nothing() {
    (0..200).into_par_iter().for_each(|seed| {
        let water = seeded(seed);
        let changed = subdivided(&water, &mut fastrand::Rng::with_seed(seed));
        let [wanted, found] = [water, changed].map(|water| widths(&Network::new(&water).unwrap()));
        assert!(are_alike(&found, &wanted, 0.02), "seed {seed}: {found:?} for {wanted:?}");
    });
}

/// The seeds whose channels have other areas after a change. Where rings touch or pixels tie, rounding can decide.
fn changed_by(change: impl Fn(&Polygon, u64) -> Polygon + Sync) -> Vec<u64> {
    let areas = |water: &Polygon| {
        let mut areas: Vec<f64> = Network::new(water).unwrap().channels().iter().map(|c| c.area()).collect();
        areas.sort_by(f64::total_cmp);
        areas
    };
    let differs = |&seed: &u64| {
        let water = seeded(seed);
        let [wanted, found] = [&water, &change(&water, seed)].map(areas);
        found.len() != wanted.len() || found.iter().zip(&wanted).any(|(p, q)| (p - q).abs() >= 1e-2)
    };
    (0..4000).into_par_iter().filter(differs).collect()
}

#[test]
fn turning_changes_the_channels_of_one_in_a_thousand_at_most() {
    let changed = changed_by(|water, seed| turned(water, 0.37 * (1 + seed % 16) as f64));
    assert!(changed.len() <= 4, "seeds {changed:?}");
}

/// Far from the origin, rings that touch are parted by more.
#[test]
fn moving_changes_the_channels_of_one_in_four_hundred_at_most() {
    let changed = changed_by(|water, _| water.translate(1e7, 1e7));
    assert!(changed.len() <= 10, "seeds {changed:?}");
}

/// A channel of a few pixels can have several bottlenecks that are exactly equal, and rounding chooses among them.
#[test]
fn turning_seldom_changes_a_width() {
    let changes = |&seed: &u64| {
        let water = seeded(seed);
        let [wanted, found] = [&water, &turned(&water, 0.7)].map(|water| widths(&Network::new(water).unwrap()));
        // The passage where rings touch is only some roundings wide.
        found.iter().zip(&wanted).any(|(p, q)| (p - q).abs() > 0.02 * q + 1e-5)
    };
    let changed: Vec<u64> = (0..1000).into_par_iter().filter(changes).collect();
    assert!(changed.len() <= 20, "seeds {changed:?}");
}

/// In these a channel comes back to a point where rings touch, or is slit beside one.
#[test]
fn needles_that_touch_are_no_obstacle() {
    for seed in [2375, 3019, 3319, 3943, 4139, 4267, 4323, 5471, 8087, 10771] {
        let water = seeded(seed);
        Judge::new(&format!("seed {seed}"), &water, &Network::new(&water).unwrap()).all(3);
    }
}

#[test]
fn threads_change_nothing() {
    let links = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| (0..20).map(|seed| Network::new(&seeded(seed)).unwrap().links().unwrap()).collect::<Vec<_>>())
    };
    assert_eq!(links(1), links(3));
}
