//! Each stage alone, against the best staircase of all cells.

use geodesic_poly::{Leashes, Outline};
use geoleash_shapes::{Large, Shape, hard, small};

use super::diagram::{Diagram, longer};
use super::rectangles;
use super::search::{by_pieces, least_passing};
use super::skim::skim_within;
use super::sweep::Piece;

fn best_staircase(diagram: Diagram) -> f64 {
    let [columns, rows] = diagram.last_cell();
    let mut best = vec![diagram.longer_end().value; columns + 1];
    for j in 0..=rows {
        for i in usize::from(j == 0)..=columns {
            let from_left = if i > 0 { best[i - 1].max(diagram.wall(i, j).value) } else { f64::INFINITY };
            best[i] = if j > 0 { best[i].max(diagram.floor(i, j).value).min(from_left) } else { from_left };
        }
    }
    best[columns]
}

fn for_each_shape(mut check: impl FnMut(Diagram, f64, &dyn Fn(f64))) {
    let large = Large::ALL.into_iter().flat_map(|family| [37, 150].map(|n| family.shape(n)));
    let shapes =
        (0..4000).map(small).chain((0..1500).map(hard)).chain(large.flat_map(|s| [s.swapped(), s.reversed(), s]));
    for shape in shapes {
        let Shape { name, a, b } = &shape;
        let leashes = Leashes::new(Outline::new(a, b).unwrap()).unwrap();
        let expected = best_staircase(Diagram(&leashes));
        let assert_found =
            |found: f64| assert!((found - expected).abs() <= 1e-12 * expected, "{name}: {found} for {expected}");
        check(Diagram(&leashes), expected, &assert_found);
    }
}

fn check_sweep(budget: usize) {
    for_each_shape(|diagram, _, assert_found| {
        let mut piece = Piece::whole(diagram);
        piece.budget = budget;
        let ends = diagram.longer_end();
        let (found, staircase) = least_passing(&mut piece, ends.value);
        assert_found(found);
        assert_found(staircase.gates().fold(ends, longer).value);
    });
}

#[test]
fn the_plain_sweep_alone() {
    check_sweep(usize::MAX);
}

#[test]
fn the_tournaments_alone() {
    check_sweep(0);
}

#[test]
fn the_corners_give_a_lower_bound_that_is_mostly_the_distance() {
    let mut counts = [0; 2];
    for_each_shape(|diagram, expected, assert_found| {
        let low = rectangles::raise(diagram, [0, 0], diagram.last_cell(), diagram.longer_end().value);
        assert_found(low.max(expected));
        counts[usize::from(low >= expected * (1.0 - 1e-12))] += 1;
    });
    assert!(counts[1] > 20 * counts[0], "{counts:?}");
}

#[test]
fn the_pieces_between_necks_alone() {
    for_each_shape(|diagram, _, assert_found| assert_found(by_pieces(diagram, diagram.longer_end()).value));
}

#[test]
fn skimming_alone() {
    for_each_shape(|diagram, _, assert_found| {
        let skimmed = skim_within(diagram, diagram.longer_end(), f64::INFINITY, usize::MAX);
        assert!(skimmed.suffices());
        assert_found(skimmed.bound.value);
    });
}

#[test]
fn skimming_cut_short_gives_a_lower_bound_and_claims_no_more_than_it_shows() {
    let mut counts = [0; 2];
    for_each_shape(|diagram, expected, assert_found| {
        let skimmed = skim_within(diagram, diagram.longer_end(), f64::INFINITY, (counts[0] + counts[1]) % 100);
        assert_found(if skimmed.suffices() { skimmed.bound.value } else { skimmed.bound.value.max(expected) });
        counts[usize::from(skimmed.suffices())] += 1;
    });
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

/// Only larger shapes have so many gaps that they are filled to the bottom at once.
#[test]
fn skimming_agrees_with_the_pieces_on_large_shapes() {
    // On these, skimming without a budget takes very long.
    let slow = [Large::HardFunnel, Large::Sunburst, Large::TwoFunnels];
    let families = Large::ALL.into_iter().filter(|family| !slow.contains(family));
    let dense = (0..40).map(|seed| hard(seed).subdivided(60));
    for Shape { name, a, b } in families.map(|family| family.shape(8000)).chain(dense) {
        let leashes = Leashes::new(Outline::new(&a, &b).unwrap()).unwrap();
        let (diagram, ends) = (Diagram(&leashes), Diagram(&leashes).longer_end());
        let (found, expected) = (skim_within(diagram, ends, f64::INFINITY, usize::MAX), by_pieces(diagram, ends).value);
        assert!(found.suffices() && (found.bound.value - expected).abs() <= 1e-12 * expected, "{name}");
    }
}
