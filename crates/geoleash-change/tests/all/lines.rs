//! Two dates of open lines: crossings, ends, parts, cut-offs and tangles.

use std::fmt::Write;

use geo_types::LineString;
use geoleash_change::{Change, Flag, Options, Spacing};

use crate::judge::length;
use crate::shapes::{arc, assert_near, assert_shifts, backward, curve, every, line, point, two};

/// The lenses and the paths, to two places.
fn summary(change: &Change) -> String {
    let mut text = format!("unmeasured {:.2?}\n", change.unmeasured());
    for lens in change.lenses() {
        writeln!(text, "lens: area {:.2}, distance {:.2?}, {:?}", lens.area, lens.distance, lens.flag).unwrap();
    }
    for path in change.paths() {
        writeln!(text, "line {} at {:.2}: {:.2}, {:?}", path.line, path.station, path.shift, path.flag).unwrap();
    }
    text
}

#[test]
fn small_cases() {
    let steps = [line(&[(0, 0), (60, 0)]), line(&[(0, 2), (20, 2), (20, 0), (40, 0), (40, -1), (60, -1)])];
    insta::assert_snapshot!("shared_stretch", summary(&two(&steps[..1], &steps[1..], every(12.0))));
    let staggered = [line(&[(0, 0), (100, 0)]), line(&[(130, 5), (30, 5)])];
    insta::assert_snapshot!("staggered_ends", summary(&two(&staggered[..1], &staggered[1..], every(20.0))));
    let pieces = [line(&[(0, -3), (35, -3)]), line(&[(100, 4), (55, 4)]), line(&[(9000, 0), (9050, 0)])];
    insta::assert_snapshot!("gap_and_stray", summary(&two(&staggered[..1], &pieces, every(10.0))));
}

#[test]
fn each_crossing_ends_a_lens() {
    let change = Change::between(&line(&[(0, 0), (80, 0)]), &line(&[(0, 0), (20, 5), (60, -5), (80, 0)])).unwrap();
    let lenses: Vec<_> = change.lenses().iter().map(|lens| (lens.area, lens.distance)).collect();
    assert_eq!(lenses, [(100.0, Some(5.0)), (-100.0, Some(5.0))]);
    assert_eq!(change.unmeasured(), [0.0; 2]);
    assert_eq!(change.spacing(), Some(0.05));
}

#[test]
fn the_same_line_has_not_moved() {
    let old = arc((5e5, 4e6), 100.0, 0.1, 0.8);
    let finer: LineString =
        old.lines().flat_map(|edge| [edge.start, edge.start + edge.delta() / 3.0, edge.end]).collect();
    for new in [old.clone(), backward(&finer)] {
        let change = Change::between(&old, &new).unwrap();
        assert_shifts(&change, 0.0, 0.0);
        assert_eq!((change.lenses(), change.unmeasured()), (&[][..], &[0.0; 2][..]));
    }
}

#[test]
fn positive_is_left_of_the_longest_part_or_away_from_the_land() {
    // Both surveys have the same gap, so only the loose ends tell how the parts go on.
    let parts = |y| [line(&[(30, y), (0, y)]), line(&[(40, y), (100, y)]), line(&[(120, y), (110, y)])];
    let (old, new) = (parts(0), parts(2));
    assert_shifts(&two(&old, &new, every(5.0)), 2.0, 1e-9);
    let walk: Vec<_> =
        two(&old, &new, every(30.0)).paths().iter().map(|path| (path.geometry[0].x, path.along)).collect();
    assert_eq!(walk, [(30.0, 30.0), (0.0, 0.0), (40.0, 30.0), (70.0, 60.0), (100.0, 90.0), (120.0, 100.0)]);
    assert_shifts(&two(&old.each_ref().map(backward), &new, every(5.0)), -2.0, 1e-9);
    for x in [-500, 35, 115, 500] {
        assert_shifts(&two(&old, &new, every(5.0).land(point(x, -50))), 2.0, 1e-9);
        assert_shifts(&two(&old, &new, every(5.0).land(point(x, 50))), -2.0, 1e-9);
    }
}

#[test]
fn a_count_is_spread_over_what_is_measured() {
    let new = [line(&[(10, 1), (40, 1)]), line(&[(60, 1), (90, 1)])];
    let change = two(&[line(&[(0, 0), (100, 0)])], &new, Options::default().spacing(Spacing::Count(4)));
    let stations: Vec<_> = change.paths().iter().map(|path| (path.station.round(), path.stretch)).collect();
    assert_eq!(stations, [(10.0, 0), (30.0, 0), (70.0, 1), (90.0, 1)]);
    assert_near(change.unmeasured()[0], 40.0, 1e-9);
}

#[test]
fn two_banks_keep_to_themselves_where_one_moves_past_the_other() {
    let bank = |y: f64, height: f64| curve(400, |t| (4000.0 * t, y + height * (-((t - 0.5) * 12.0).powi(2)).exp()));
    let change = two(&[bank(0.0, 0.0), bank(50.0, 0.0)], &[bank(52.0, 80.0), bank(2.0, 80.0)], every(20.0));
    assert_eq!(change.paths().len(), 402);
    for path in change.paths().iter().filter(|path| path.station == 2000.0) {
        assert_near(path.shift.abs(), 82.0, 1.0);
        assert_eq!(path.flag, Some(Flag::Tangle));
    }
}

/// A straight line with a round loop on a narrow neck.
fn looped() -> LineString {
    let ends =
        [line(&[(-3000, 0), (-10, 0)]), backward(&arc((0.0, 110.0), 100.0, -0.23, 0.73)), line(&[(10, 0), (3000, 0)])];
    ends.into_iter().flatten().collect()
}

#[test]
fn only_the_loop_of_a_long_lens_is_a_cut_off() {
    let change = two(&[looped()], &[line(&[(-3000, -5), (3000, -5)])], every(10.0));
    assert_eq!(change.lenses().iter().map(|lens| lens.flag).collect::<Vec<_>>(), [Some(Flag::Cutoff)]);
    for path in change.paths() {
        let start = path.geometry[0];
        assert!(path.flag == Some(Flag::Cutoff) || path.shift.abs() < 25.0, "{path:?}");
        assert!(path.flag.is_none() || start.x.abs() <= 100.0, "{path:?}");
    }
}

#[test]
fn an_oxbow_that_was_surveyed_is_the_partner_of_its_loop() {
    let new = [line(&[(-3000, -5), (3000, -5)]), arc((0.0, 110.0), 98.0, -0.2, 0.7)];
    let change = two(&[looped()], &new, every(10.0));
    assert!(change.paths().iter().all(|path| path.flag.is_none() && path.shift.abs() < 25.0));
    assert!(change.unmeasured()[0] < 0.02 * length(&looped()));
}

#[test]
fn a_tongue_has_no_neck_and_counts() {
    let tongue = |tip: i32, half: i32| line(&[(-1500, 0), (-half, 0), (-half, tip), (half, tip), (half, 0), (1500, 0)]);
    let change = two(&[tongue(3000, 250)], &[tongue(1000, 210)], every(10.0));
    assert!(change.paths().iter().all(|path| path.flag.is_none()) && change.unmeasured() == [0.0; 2]);
    assert_near(change.paths().iter().map(|path| path.shift).fold(0.0, f64::min), -2000.0, 5.0);
}

#[test]
fn a_stray_pixel_is_no_cut_off() {
    let old: LineString = (0..=20).map(|x| (f64::from(x), 0.0)).collect();
    let mut new = old.clone();
    new.0.splice(11..11, line(&[(10, 1), (10, 2), (11, 2), (11, 1)]));
    let change = Change::between(&old, &new).unwrap();
    assert_eq!(change.lenses().iter().map(|lens| (lens.area, lens.flag)).collect::<Vec<_>>(), [(2.0, None)]);
}

#[test]
fn a_loop_in_a_line_tangles_only_its_surroundings() {
    let mut old: LineString = (0..=500).map(|x| (f64::from(2 * x), 0.0)).collect();
    old.0.splice(251..251, line(&[(501, 1), (499, 1), (501, -1)]));
    let change = two(&[old], &[line(&[(0, 10), (1000, 10)])], every(1.0));
    let mut flags: Vec<_> = change.lenses().iter().map(|lens| (lens.flag, lens.distance.is_some())).collect();
    flags.dedup();
    assert_eq!(flags, [(None, true), (Some(Flag::Tangle), false), (None, true)]);
    let flagged = change.paths().iter().filter(|path| path.flag.is_some()).count();
    assert!((5..25).contains(&flagged), "{flagged}");
    change.paths().iter().for_each(|path| assert_near(path.shift, 10.0, if path.flag.is_some() { 2.0 } else { 1e-3 }));
}
