//! The Hausdorff distance against a plain cover of every edge.

use geodesic_frechet::hausdorff;
use geodesic_poly::{Leashes, Position, Side};
use geoleash_shapes::{Large, hard, small};

use crate::prepare;

/// Whether all of an edge is within `delta` of the other curve. The part of it within `delta` of one edge is an
/// interval, so hop from the end of one such interval to the end of the next.
fn is_covered(leashes: &Leashes, side: Side, edge: usize, delta: f64) -> bool {
    let near = |t: f64, other: usize| leashes.to_edge(side, Position::new(edge, t), other).distance <= delta;
    let end_of_interval = |mut low: f64, other| {
        let mut high = 1.0;
        for _ in 0..55 {
            let middle = low.midpoint(high);
            if near(middle, other) { low = middle } else { high = middle }
        }
        low
    };
    let mut covered = 0.0;
    loop {
        let reaching = || (0..leashes.curve(side.other()).edges()).filter(move |&other| near(covered, other));
        if reaching().any(|other| near(1.0, other)) {
            return true;
        }
        let further = reaching().map(|other| end_of_interval(covered, other)).fold(0.0, f64::max);
        if further <= covered {
            return false;
        }
        covered = further;
    }
}

#[test]
fn the_distance_is_the_least_that_covers_both_curves() {
    let mut inside_an_edge = 0;
    let large = Large::ALL.map(|family| family.shape(150));
    for shape in (0..6000).map(small).chain((0..1000).map(hard)).chain(large) {
        let leashes = prepare(&shape);
        let (found, sides) = (hausdorff(&leashes), [Side::A, Side::B]);
        let covers = |delta| {
            sides.iter().all(|&side| (0..leashes.curve(side).edges()).all(|i| is_covered(&leashes, side, i, delta)))
        };
        assert!(covers(found * (1.0 + 1e-11)), "{}: {found} is too small", shape.name);
        assert!(!covers(found * (1.0 - 1e-11)), "{}: {found} is too large", shape.name);
        let mut at_vertices = sides.into_iter().flat_map(|side| leashes.nearest_to_vertices(side));
        inside_an_edge += usize::from(at_vertices.all(|nearest| nearest.distance < 0.999 * found));
    }
    assert!(inside_an_edge > 50, "only {inside_an_edge} shapes had their maximum inside an edge");
}
