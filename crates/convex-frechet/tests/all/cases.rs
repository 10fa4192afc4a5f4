use geodesic_poly::Outline;

use crate::{check, line, outline};

fn assert_distance(outline: &Outline, expected: f64) {
    let found = check(outline);
    assert!((found - expected).abs() <= 1e-12 * expected, "{found} is not {expected}");
}

#[test]
fn a_contact_may_lie_inside_an_edge() {
    assert_distance(&outline(&[(1, 0), (8, 4)], &[(1, 0), (3, 6), (8, 4)]), 34.0 / 65f64.sqrt());
}

#[test]
fn a_shared_end_is_a_contact_of_both_curves() {
    assert_distance(&outline(&[(0, 1), (2, 1), (0, 2)], &[(0, 1), (0, 2)]), 2.0);
}

#[test]
fn the_leashes_need_not_be_perpendicular_to_an_edge() {
    assert_distance(&outline(&[(6, 1), (8, 5), (6, 5)], &[(5, 0), (2, 0), (1, 1)]), 41f64.sqrt());
}

#[test]
fn curves_on_one_side_of_a_bigger_polygon_need_the_longer_end_leash() {
    let square = line(&[(0, 0), (9, 0), (9, 9), (0, 9)]);
    let parting = Outline::within(&square, &line(&[(5, 0), (6, 0), (8, 0)]), &line(&[(4, 0), (1, 0)]), 0.0).unwrap();
    assert_distance(&parting, 7.0);
    assert_distance(&parting.reversed(), 7.0);
}

#[test]
fn extreme_scales_neither_overflow_nor_vanish() {
    for scale in [1e-99, 1e99] {
        let scaled = |points| line(points).0.into_iter().map(|p| p * scale).collect();
        let outline = Outline::new(&scaled(&[(0, 0), (8, 0)]), &scaled(&[(0, 0), (2, 3), (8, 0)])).unwrap();
        assert_distance(&outline, 3.0 * scale);
    }
}

#[test]
fn small_matchings() {
    let hexagon = line(&[(0, 0), (3, -1), (7, 0), (8, 3), (5, 5), (1, 4)]);
    let cases = [
        ("a triangle on one edge", outline(&[(1, 0), (8, 4)], &[(1, 0), (3, 6), (8, 4)])),
        ("a rectangle, corner to corner", outline(&[(0, 0), (6, 0), (6, 2)], &[(0, 0), (0, 2), (2, 2), (6, 2)])),
        ("ends apart", outline(&[(6, 1), (8, 5), (6, 5)], &[(5, 0), (2, 0), (1, 1)])),
        ("a hexagon, cut inside edges", Outline::cut(&hexagon, (0.3, 1.3).into(), (7.7, 2.0).into()).unwrap()),
    ];
    let blocks = cases.map(|(name, outline)| {
        let solution = convex_frechet::solve(&outline).unwrap();
        let steps = solution.matching.steps().iter().map(|&step| {
            let mark = if step == solution.bottleneck { "  bottleneck" } else { "" };
            format!("  a {:.3}  b {:.3}{mark}\n", step.0.to_f64(), step.1.to_f64())
        });
        format!("{name}: {:.4}\n{}", solution.distance, steps.collect::<String>())
    });
    insta::assert_snapshot!(blocks.join("\n"));
}
