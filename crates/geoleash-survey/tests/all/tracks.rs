//! The edges that are built from a centre line and widths.

use geo::{Distance, Euclidean, Length};
use geo_types::Point;
use geoleash_survey::Shape;

use crate::*;

/// A line east, through a bend of this radius and so many degrees to the left, and straight on.
fn bend(radius: f64, degrees: i32, step: usize) -> LineString {
    let on_arc = |degrees: i32| {
        let (sin, cos) = f64::from(degrees).to_radians().sin_cos();
        (Coord { x: radius * sin, y: radius - radius * cos }, Coord { x: cos, y: sin })
    };
    let (end, way) = on_arc(degrees);
    let before = (-15..0).map(|i| Coord { x: 2.0 * f64::from(i), y: 0.0 });
    let after = (1..=15).map(|i| end + way * (2.0 * f64::from(i)));
    before.chain((0..=degrees).step_by(step).map(|degrees| on_arc(degrees).0)).chain(after).collect()
}

#[test]
fn a_bend_tighter_than_the_half_width_has_no_fold() {
    for (radius, degrees) in [0.2, 1.0, 1.9, 2.0].into_iter().flat_map(|r| [30, 60, 90].map(|degrees| (r, degrees))) {
        for (step, mirror, offset) in [(15, 1.0, 0.0), (1, -1.0, 0.0), (5, 1.0, 5e6)] {
            let place = |p: Coord| Coord { x: p.x + offset, y: mirror * p.y + offset };
            let center: LineString = bend(radius, degrees, step).into_iter().map(place).collect();
            let track = prepared(&Shape::Track(center.clone(), vec![[2.0; 2]; center.0.len()]), |_| {});
            let track = track.unwrap_or_else(|error| panic!("{radius} {degrees} {step}: {error}"));
            // The plain rule: an edge keeps its width from all of the centre line, but for the corners that edges cut.
            for p in track.a().into_iter().chain(track.b()) {
                let clearance = Euclidean.distance(&Point(p), &center);
                assert!((1.95..2.000_001).contains(&clearance), "{radius} {degrees} {step}: {clearance} at {p:?}");
            }
        }
    }
}

#[test]
fn a_lap_may_start_in_a_fold() {
    let corners = [(0.0, 0.0), (30.0, 0.0), (30.0, 20.0), (0.0, 20.0), (0.0, 0.0)].map(Coord::from);
    let sides =
        corners.windows(2).flat_map(|side| (0..100).map(|i| side[0] + (side[1] - side[0]) * (f64::from(i) / 100.0)));
    let center: Vec<Coord> = sides.collect();
    for first in [0, 1, 50, 398] {
        let rows = [&center[first..], &center[..first]].concat();
        let lap = prepared(&Shape::Track(rows.into(), vec![[2.0; 2]; 400]), |it| it.lap = Some(true)).unwrap();
        let centerline = lap.centerline().unwrap();
        assert!((95.0..100.0).contains(&centerline.length), "from row {first}: {}", centerline.length);
        assert!(distance(centerline.line[0], center[first]) < 1.5, "from row {first}");
    }
}

#[test]
fn a_hairpin_keeps_its_length_behind_a_wall() {
    for (radius, degrees) in [(0.2, 180), (1.0, 180), (1.9, 180), (0.5, 170)] {
        let center = bend(radius, degrees, 10);
        let track = prepared(&Shape::Track(center.clone(), vec![[2.0; 2]; center.0.len()]), |_| {}).unwrap();
        assert!(track.warnings()[0].contains("narrowed"), "{radius} {degrees}");
        let length = track.centerline().unwrap().length;
        // The wall ends before the bend, so the line may turn a little early.
        assert!((length - Euclidean.length(&center)).abs() < 4.0, "{radius} {degrees}: {length}");
    }
}

#[test]
fn land_that_the_track_pinches_off_is_not_dropped() {
    // Two loops, whose waist is narrower than the track.
    let peanut: LineString =
        circle(1.0, 200).into_iter().map(|p| (50.0 * p.x, p.y * (1.0 + 60.0 * p.x * p.x))).collect();
    let lap = prepared(&Shape::Track(peanut.clone(), vec![[2.0; 2]; 200]), |_| {}).unwrap();
    assert!((lap.centerline().unwrap().length / Euclidean.length(&peanut) - 1.0).abs() < 0.02);
}

#[test]
fn no_lap_whose_centre_line_is_simple_is_refused() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let waves = [2.0, 3.0, 7.0, 13.0].map(|count: f64| (count, 7.0 * rng.f64(), 0.22 * rng.f64()));
        let radius = |angle: f64| {
            1.0 + waves.iter().map(|(count, phase, size)| size * (count * angle + phase).sin()).sum::<f64>()
        };
        let (rows, offset, width) = (rng.u32(150..500), [0.0, 5e6][rng.usize(..2)], 0.3 + 1.7 * rng.f64());
        let place = |p: Coord| p * (30.0 * radius(p.y.atan2(p.x))) + Coord { x: offset, y: offset };
        let center: LineString = circle(1.0, rows).into_iter().map(place).collect();
        let widths = (0..rows).map(|_| [width * (1.0 + 0.02 * rng.f64()), 0.8 * width]).collect();
        let lap = prepared(&Shape::Track(center.clone(), widths), |it| it.lap = Some(true));
        let length = lap.unwrap_or_else(|error| panic!("seed {seed}: {error}")).centerline().unwrap().length;
        assert!((0.8..1.05).contains(&(length / Euclidean.length(&center))), "seed {seed}: {length}");
    }
}
