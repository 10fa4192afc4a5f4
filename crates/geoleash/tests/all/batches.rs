//! Sections in batches are those that are made at once.

use geoleash::geo_types::Polygon;
use geoleash::{Along, Network, Pair, Section, Spacing};

use crate::line;

/// Over two parts.
const COUNT: usize = 20_000;

fn assert_same_in_batches(pair: &Pair, along: Along, spacing: Spacing) -> Vec<Section> {
    let whole = pair.sections_along(along, spacing).unwrap();
    let mut batches = pair.section_batches(along, spacing).unwrap();
    for (k, expected) in whole.chunks(3000).enumerate() {
        assert_eq!(batches.left(), whole.len() - 3000 * k);
        assert!(batches.take(pair, 3000).unwrap() == expected, "{along:?} {spacing:?}: batch {k}");
    }
    assert_eq!((batches.left(), batches.take(pair, 3000).unwrap()), (0, Vec::new()));
    whole
}

#[test]
fn for_every_spacing() {
    for seed in 0..4 {
        let shape = geoleash_shapes::small(seed);
        let pair = Pair::new(&shape.a, &shape.b).unwrap();
        let step = pair.centerline().unwrap().length / COUNT as f64;
        for spacing in [Spacing::Auto, Spacing::Count(COUNT), Spacing::Every(step)] {
            assert_same_in_batches(&pair, Along::Centerline, spacing);
            assert_same_in_batches(&pair, Along::Banks, spacing);
        }
    }
}

#[test]
fn where_stations_go_back() {
    // Two dams reach in from the two banks and hook round each other, so the main channel runs upstream between them.
    let dams = vec![
        line(&[(60., 1.), (64., 1.), (64., 60.), (300., 60.), (300., 64.), (60., 64.)]),
        line(&[(100., 30.), (340., 30.), (340., 99.), (336., 99.), (336., 34.), (100., 34.)]),
    ];
    let network = Network::new(&Polygon::new(line(&[(0., 0.), (400., 0.), (400., 100.), (0., 100.)]), dams)).unwrap();
    let sections = assert_same_in_batches(&network.river().unwrap(), Along::Centerline, Spacing::Count(3 * COUNT));
    let longest = sections.iter().map(|section| section.station).fold(0.0, f64::max);
    let back = sections.windows(2).map(|pair| pair[0].station - pair[1].station).fold(0.0, f64::max);
    assert!(back > longest / 3.0, "no station goes back by a whole part: {back} of {longest}");
}
