//! What the baseline of a series covers, and which of its sides is the positive one.

use std::f64::consts::PI;

use fastrand::Rng;
use geo_types::LineString;
use geoleash_change::{Change, Options, Survey};

use crate::series::straight;
use crate::shapes::{arc, assert_near, backward, circle, curve, every, line, point};

const ORIGIN: (f64, f64) = (0.0, 0.0);

fn series(lines: impl Fn(i32) -> Vec<LineString>, dates: i32, options: &Options) -> Change {
    Change::new((0..dates).map(|k| Survey::lines(lines(k)).dated(f64::from(2000 + k))).collect(), options).unwrap()
}

#[track_caller]
fn assert_trends(change: &Change, expected: f64, length: f64) {
    for path in change.paths() {
        assert!((path.rates.unwrap().trend - expected).abs() <= 0.02 * expected.abs(), "{path:?}");
    }
    assert_near(change.paths().len() as f64 * change.spacing().unwrap(), length, 0.02 * length);
}

#[test]
fn it_covers_what_two_dates_cover() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let pieces = |_| {
            let mut ends = Vec::from_iter((0..2 * rng.usize(1..4)).map(|_| 100 * rng.i32(0..=40)));
            ends.sort_unstable();
            ends.dedup();
            Vec::from_iter(ends.chunks_exact(2).map(|ends| [ends[0], ends[1]]))
        };
        let dates = Vec::from_iter((0..6).map(pieces).filter(|pieces| !pieces.is_empty()));
        let is_covered = |x: &i32| dates.iter().flatten().filter(|[from, to]| (from..to).contains(&x)).count() > 1;
        let places = Vec::from_iter((50..4000).step_by(100).filter(is_covered));
        let survey = |(k, pieces): (i32, &Vec<[i32; 2]>)| {
            let lines = pieces.iter().map(|&[from, to]| line(&[(from, 2 * k), (to, 2 * k)]));
            Survey::lines(lines.map(|line| if rng.bool() { backward(&line) } else { line }))
                .dated(f64::from(2000 + 2 * k))
        };
        let options = Options::default().land(point(2000, -900)).at(places.iter().map(|&x| point(x, 0)).collect());
        let change = Change::new((0..).zip(&dates).map(survey).collect(), &options).unwrap();
        assert_eq!(change.paths().len(), places.len(), "seed {seed}");
        for (path, x) in change.paths().iter().zip(places) {
            let is_right = (path.origin.x - f64::from(x)).abs() < 1.0 && (path.rates.unwrap().trend - 1.0).abs() < 0.01;
            assert!(is_right, "seed {seed} at {x}: {path:?}");
        }
    }
}

#[test]
fn arcs_close_up_round_an_island() {
    let open = |k: i32| vec![arc(ORIGIN, f64::from(1000 - 3 * k), 0.3 * f64::from(k), 0.3 * f64::from(k) + 0.8)];
    let change = series(open, 5, &every(10.0).land(point(0, 0)));
    assert!(change.baseline().all(|line| line.is_closed()));
    assert_trends(&change, -3.0, 2000.0 * PI);
}

#[test]
fn an_island_that_the_reference_lacks_is_measured() {
    let shore = |k: i32| {
        let island = (k > 0).then(|| circle((500.0, 400.0), f64::from(100 - 2 * k)));
        [line(&[(0, -2 * k), (1000, -2 * k)])].into_iter().chain(island).collect()
    };
    assert_trends(&series(shore, 5, &every(5.0).land(point(500, -300)).reference(0)), -2.0, 1000.0 + 190.0 * PI);
}

#[test]
fn both_banks_of_a_river_erode_wherever_the_land_is() {
    let bank = |side: f64, k: i32| {
        let half = side * f64::from(60 + 2 * k);
        let angle = |t: f64| 1.5 * PI * t;
        curve(200, |t| ((800.0 + half) * angle(t).cos(), (800.0 + half) * angle(t).sin()))
    };
    for land in [point(0, 0), point(-3000, 100), point(2000, 2000), point(300, -400), point(1500, -300)] {
        let banks = |k: i32| vec![bank(1.0, k), if k % 2 == 0 { backward(&bank(-1.0, k)) } else { bank(-1.0, k) }];
        assert_trends(&series(banks, 4, &every(10.0).land(land)), -2.0, 2400.0 * PI);
    }
}

#[test]
fn a_hook_at_a_loose_end_turns_no_sign() {
    let hooked = |k: i32| vec![line(&[(0, k), (900, k), (950, k - 30), (900, k - 60)]), line(&[(1500, k), (3000, k)])];
    for land in [point(920, -400), point(1100, -100), point(1200, -5000)] {
        let change = series(hooked, 2, &every(100.0).land(land));
        assert!(change.paths().iter().all(|path| path.origin.y != 0.0 || path.shift > 0.0), "{land:?}");
    }
}

#[test]
fn the_latest_survey_says_where_the_land_is() {
    let surveys = Vec::from_iter((0..5).map(|k| straight(f64::from(2000 + k), 0, 1000, 10 * k)));
    for (y, trend, was_sea) in [(-5, 10.0, None), (15, 10.0, Some(1)), (35, 10.0, Some(3)), (45, -10.0, None)] {
        let change = Change::new(surveys.clone(), &every(10.0).land(point(500, y))).unwrap();
        assert_trends(&change, trend, 1000.0);
        assert_eq!(change.land_was_sea(), was_sea);
    }
}

#[test]
fn two_scenes_of_one_date_share_their_stations() {
    let scene = |k: i32, phase: f64| curve(50, |t| (1000.0 * t, f64::from(-20 * k) + 0.1 * (40.0 * t + phase).sin()));
    let change = series(|k| vec![scene(k, 0.0), backward(&scene(k, 2.0))], 3, &every(10.0).land(point(500, -900)));
    assert_trends(&change, -20.0, 1000.0);
    assert_eq!((change.repeats(), change.paths()[50].visits.len()), (3, 6));
}
