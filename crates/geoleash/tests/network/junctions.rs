//! How the line of a side channel meets that of its parent.

use geo::line_intersection::line_intersection;
use geo::{Coord, LineString, Polygon};
use geoleash::Network;
use geoleash::network::{End, Ends};

use crate::judge::Judge;
use crate::shapes::turned;

/// A river along the x axis, 200 wide, with straight tributaries from left to right: each with the middle of its mouth,
/// its angle in degrees and its width.
fn confluence(tributaries: &[(f64, f64, f64)], turn: f64) -> Network {
    let mut ring = vec![(4000.0, 100.0), (4000.0, -100.0), (-4000.0, -100.0), (-4000.0, 100.0)];
    for &(x, angle, width) in tributaries {
        let (sin, cos) = angle.to_radians().sin_cos();
        let far = |side: f64| (x + 1500.0 * cos + side * sin, 100.0 + 1500.0 * sin - side * cos);
        ring.extend([
            (x - width / sin / 2.0, 100.0),
            far(-width / 2.0),
            far(width / 2.0),
            (x + width / sin / 2.0, 100.0),
        ]);
    }
    let water = turned(&Polygon::new(ring.into(), Vec::new()), turn);
    let end = |x: f64| Some(End::Side(Coord { x: x * turn.cos(), y: x * turn.sin() }));
    let network = Network::with_ends(&water, Ends::Open([-4000.0, 4000.0].map(end))).unwrap();
    Judge::new("confluence", &water, &network).all(3);
    assert_eq!(network.channels().len(), 1 + tributaries.len());
    network
}

fn line(network: &Network, channel: usize) -> &LineString {
    &network.centerlines().unwrap()[channel].line
}

#[test]
fn a_tributary_arrives_at_its_own_angle() {
    for (angle, width) in [20.0, 30.0, 45.0, 70.0, 90.0, 120.0, 155.0].into_iter().flat_map(|a| [(a, 20.0), (a, 120.0)])
    {
        for turn in [0.0, 0.4] {
            let network = confluence(&[(0.0, angle, width)], turn);
            let stub = line(&network, 1).lines().next().unwrap();
            let found = (stub.dy().atan2(stub.dx()) - turn).to_degrees();
            assert!((found - angle).abs() < 1.0, "{found}° for {angle}°, {width} wide");
        }
    }
}

#[test]
fn tributaries_that_head_for_each_other_do_not_cross() {
    let network = confluence(&[(-100.0, 150.0, 20.0), (100.0, 30.0, 20.0)], 0.0);
    let [first, second] = [1, 2].map(|channel| line(&network, channel));
    assert!(first.lines().all(|p| second.lines().all(|q| line_intersection(p, q).is_none())));
}
