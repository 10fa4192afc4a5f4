//! The calipers against the full free-space diagram.

mod cases;
mod polygons;
mod random;
mod refusals;

use geo_types::{Coord, LineString};
use geodesic_frechet::quadratic;
use geodesic_poly::{Leashes, Outline, Position};

fn line(points: &[(i32, i32)]) -> LineString {
    points.iter().map(|&(x, y)| (f64::from(x), f64::from(y))).collect()
}

fn outline(a: &[(i32, i32)], b: &[(i32, i32)]) -> Outline {
    Outline::new(&line(a), &line(b)).unwrap()
}

/// Checks the distance against the diagram's, and that the matching attains it at the bottleneck. Returns it.
///
/// The tolerance is 10⁻⁹ relative, or four units in the last place of the coordinates where that is more.
fn check(outline: &Outline) -> f64 {
    let (a, b) = (outline.a(), outline.b());
    let case = || format!("a {:?}\nb {:?}", a.to_line_string(), b.to_line_string());
    let expected = quadratic::solve(&Leashes::new(outline.clone()).unwrap()).unwrap().0.value;
    let magnitude = outline.ring().iter().fold(0.0, |most, p| p.x.abs().max(p.y.abs()).max(most));
    let tolerance = (1e-9 * expected).max(4.0 * f64::EPSILON * magnitude);
    let agrees = |what: &str, found: f64| {
        assert!((found - expected).abs() <= tolerance, "{what} is {found}, not {expected}\n{}", case());
    };

    let solution = convex_frechet::solve(outline).unwrap_or_else(|error| panic!("{error}\n{}", case()));
    let alone = convex_frechet::distance(outline).unwrap();
    assert_eq!((alone.value, alone.bottleneck), (solution.distance, solution.bottleneck));
    agrees("the distance", solution.distance);

    let leash = |&(s, t): &(Position, Position)| {
        let Coord { x, y } = a.point_at(s) - b.point_at(t);
        x.hypot(y)
    };
    assert!(solution.matching.longest_step_back(outline) <= tolerance, "the matching goes back\n{}", case());
    let steps = solution.matching.steps();
    assert_eq!((steps[0], steps[steps.len() - 1]), (Default::default(), (a.end(), b.end())), "{}", case());
    agrees("the matching's longest leash", steps.iter().map(leash).fold(0.0, f64::max));
    agrees("the bottleneck", leash(&solution.bottleneck));
    let gap = |step: &(Position, Position)| {
        let (p, q) =
            (a.point_at(step.0) - a.point_at(alone.bottleneck.0), b.point_at(step.1) - b.point_at(alone.bottleneck.1));
        p.x.hypot(p.y) + q.x.hypot(q.y)
    };
    assert!(steps.iter().any(|step| gap(step) <= tolerance), "the bottleneck is not on the matching\n{}", case());
    solution.distance
}
