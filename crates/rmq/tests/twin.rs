//! Every query against a scan of the range.

use std::fmt::Debug;
use std::ops::{Bound, Range};

use fastrand::Rng;
use rmq::{Order, RangeMax, RangeMin, Rmq};

fn check<T, O>(rmq: &Rmq<T, O>, within: fn(&T, &T) -> bool, range: Range<usize>, threshold: &T)
where
    T: PartialOrd + Clone + Debug,
    O: Order,
{
    let values = rmq.values();
    let passing = |limit: &T| -> Vec<usize> { range.clone().filter(|&i| within(&values[i], limit)).collect() };
    let ends = |indices: Vec<usize>| (indices.first().copied(), indices.last().copied());

    let found = (rmq.first_within(range.clone(), threshold), rmq.last_within(range.clone(), threshold));
    assert_eq!(found, ends(passing(threshold)), "{range:?} within {threshold:?}");

    let present = range.clone().map(|i| &values[i]).filter(|value| within(value, value));
    let extreme = present.reduce(|best, value| if within(best, value) { best } else { value });
    assert_eq!(rmq.extreme(range.clone()).as_ref(), extreme, "{range:?}");
    let found = (rmq.first_extreme(range.clone()), rmq.last_extreme(range.clone()));
    assert_eq!(found, ends(extreme.map(passing).unwrap_or_default()), "{range:?}");
}

fn check_random_ranges<T: PartialOrd + Clone + Debug>(rng: &mut Rng, len: usize, draw: impl Fn(&mut Rng) -> T) {
    let values: Vec<T> = (0..len).map(|_| draw(rng)).collect();
    let (least, greatest) = (RangeMin::new(&values), RangeMax::new(&values));
    for _ in 0..60 {
        let start = rng.usize(..=len);
        let range = start..rng.usize(start..=len);
        // The extreme of many draws is a threshold that few values meet, so the search has to climb.
        let draws: Vec<T> = (0..1 << rng.u32(..9)).map(|_| draw(rng)).collect();
        let pick = |beats: fn(&T, &T) -> bool| draws.iter().reduce(|a, b| if beats(a, b) { a } else { b }).unwrap();
        check(&least, T::le, range.clone(), pick(T::le));
        check(&greatest, T::ge, range, pick(T::ge));
    }
}

#[test]
fn random_ranges_equal_a_scan() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let longest = 1 << rng.u32(..14);
        let len = rng.usize(..longest);
        check_random_ranges(rng, len, |rng| rng.i64(..));
        check_random_ranges(rng, len, |rng| rng.u8(..4));
        check_random_ranges(rng, len, |rng| if rng.u8(..8) == 0 { rng.f64() } else { f64::NAN });
        check_random_ranges(rng, len.min(200), |rng| rng.u16(..).to_string());
    }
}

#[test]
fn every_range_round_a_lone_extreme_equals_a_scan() {
    for len in [1, 7, 8, 9, 16, 63, 64, 65, 73] {
        for place in 0..len {
            let values: Vec<bool> = (0..len).map(|i| i == place).collect();
            let greatest = RangeMax::new(&values);
            for start in 0..=len {
                (start..=len).for_each(|end| check(&greatest, bool::ge, start..end, &true));
            }
        }
    }
}

#[test]
fn ranges_are_cut_to_the_slice() {
    let least = RangeMin::new(&[3, 1, 2]);
    assert_eq!(least.extreme(2..=usize::MAX), Some(2));
    assert_eq!(least.extreme((Bound::Excluded(1), Bound::Unbounded)), Some(2));
    assert_eq!(least.first_within(5..9, &9), None);
    assert_eq!(least.last_within(Range { start: 2, end: 1 }, &9), None);
    assert_eq!(RangeMin::<u8>::new(&[]).last_extreme(..), None);
}
