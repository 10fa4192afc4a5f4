//! Lakes, islands and glaciers.

use std::f64::consts::PI;

use geo::{Area, Validation};
use geo_types::{LineString, Polygon};
use geoleash_change::{Change, Error, Options, Spacing, Survey};

use crate::shapes::{arc, assert_near, assert_shifts, backward, circle, every, line, point, two};

const ORIGIN: (f64, f64) = (0.0, 0.0);

#[test]
fn a_shrinking_lake_loses_a_ring() {
    let options = Options::default().spacing(Spacing::Count(8));
    let change = two(&[backward(&circle(ORIGIN, 100.0))], &[circle(ORIGIN, 30.0)], options);
    assert_shifts(&change, -70.0, 0.05);
    assert_near(change.paths()[7].station, 175.0 * PI, 0.1);
    let [lens] = change.lenses() else { panic!("{:?}", change.lenses()) };
    assert_near(lens.area, -9100.0 * PI, 5.0);
    assert!(lens.polygon.is_valid());
    assert_near(lens.polygon.signed_area(), -lens.area, 1e-6);
}

#[test]
fn rings_may_touch_in_one_point() {
    let old = line(&[(0, 0), (40, -30), (80, 0), (40, 30), (0, 0)]);
    let change = Change::between(&old, &line(&[(70, 0), (40, 20), (0, 0), (40, -20), (70, 0)])).unwrap();
    let [lens] = change.lenses() else { panic!("{:?}", change.lenses()) };
    assert_eq!((lens.area, lens.flag), (-1000.0, None));
    assert_near(lens.distance.unwrap(), 10.0, 1e-6);
    assert!(lens.polygon.is_valid());
}

#[test]
fn outward_is_into_a_hole_and_land_turns_a_lake_round() {
    let lake = |grown: f64| Polygon::new(circle(ORIGIN, 100.0 + grown), vec![circle(ORIGIN, 20.0 - grown)]);
    let change =
        |options: Options| Change::new([0.0, 2.0].map(|grown| Survey::polygons([lake(grown)])).into(), &options);
    assert_shifts(&change(every(5.0)).unwrap(), 2.0, 0.01);
    for (x, shift) in [(0, -2.0), (50, 2.0), (500, -2.0)] {
        assert_shifts(&change(every(5.0).land(point(x, 0))).unwrap(), shift, 0.01);
    }
}

#[test]
fn land_tells_islands_from_lakes() {
    let shore = |lost: i32| {
        let [island, lake] = [(200.0, -lost), (-200.0, lost)].map(|(y, grown)| circle((0.0, y), f64::from(50 + grown)));
        [line(&[(-500, -lost), (500, -lost)]), island, lake]
    };
    for land in [point(300, -100), point(0, 200)] {
        assert_shifts(&two(&shore(0), &shore(3), every(10.0).land(land)), -3.0, 0.01);
    }
}

#[test]
fn a_ring_pairs_with_pieces_across_its_start() {
    let pieces = [arc(ORIGIN, 103.0, -0.3, 0.2), backward(&arc(ORIGIN, 103.0, 0.3, 0.6))];
    let change = two(&[circle(ORIGIN, 100.0)], &pieces, every(5.0));
    assert_shifts(&change, 3.0, 0.02);
    assert_eq!(change.lenses().len(), 2);
    assert_near(change.unmeasured()[0], 40.0 * PI, 0.5);
}

#[test]
fn both_halves_of_a_split_lake_are_measured() {
    let half = |from: f64| -> LineString {
        let mut ring = arc(ORIGIN, 98.0, from + 0.01, from + 0.49);
        ring.close();
        ring
    };
    let change = two(&[circle(ORIGIN, 100.0)], &[half(0.0), half(0.5)], every(5.0));
    assert!(change.paths().iter().all(|path| (-7.0..-1.9).contains(&path.shift)), "{:?}", change.paths());
    assert!(change.unmeasured()[0] < 40.0, "{:?}", change.unmeasured());
}

#[test]
fn lakes_side_by_side_are_not_one_lake() {
    let result = Change::between(&circle(ORIGIN, 100.0), &circle((250.0, 0.0), 100.0));
    assert_eq!(result.unwrap_err(), Error::NothingInCommon { reference: 0 });
}
