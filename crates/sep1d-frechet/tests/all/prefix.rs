use fastrand::Rng;
use sep1d_frechet::{PrefixIndex, Prefixes};

use crate::diagram::random_curve;

const BOTH: [PrefixIndex; 2] = [PrefixIndex::Rmq, PrefixIndex::PersistentTree];

#[test]
fn both_indices_equal_a_scan() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let values = random_curve(rng, 600, seed % 2 == 0);
        for index in BOTH {
            let prefixes = Prefixes::new(&values, index);
            for from in 0..values.len() + 2 {
                let threshold = values[rng.usize(..values.len())].max(values[rng.usize(..values.len())]);
                let expected = (from..values.len()).take_while(|&i| values[i] <= threshold).last();
                assert_eq!(prefixes.last_within(from, threshold), expected, "seed {seed}, {index:?}");
            }
        }
    }
}

#[test]
fn a_prefix_stops_at_a_peak_between_low_vertices() {
    for index in BOTH {
        assert_eq!(Prefixes::new(&[1.0, 9.0, 1.0], index).last_within(0, 5.0), Some(0));
        assert_eq!(Prefixes::new(&[], index).last_within(0, 5.0), None);
    }
}
