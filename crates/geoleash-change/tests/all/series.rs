//! Three dates and more.

use std::f64::consts::PI;

use geo_types::LineString;
use geoleash_change::{Change, Flag, Options, Survey};

use crate::shapes::{assert_near, backward, curve, every, line, point};

fn straight(year: f64, from: i32, to: i32, y: i32) -> Survey {
    Survey::lines([line(&[(from, y), (to, y)])]).dated(year)
}

/// A straight shore with a round bay and round headlands, which has retreated by `lost`. The land is to the south.
fn bay(lost: f64, from: f64, to: f64) -> LineString {
    let (head, back) = (150.0 - lost, 300.0 + lost);
    curve(((to - from) * 97.0) as u32, |t| {
        let t = from + (to - from) * t;
        let (sin, cos) = (PI / 2.0 * t.abs().fract()).sin_cos();
        let (x, y) = match t.abs() {
            ..1.0 => (back * sin, -150.0 - back * cos),
            ..2.0 => (450.0 - head * cos, -150.0 + head * sin),
            beyond => (450.0 + 400.0 * (beyond - 2.0), -lost),
        };
        (x.copysign(t), y)
    })
}

#[test]
fn a_bay_retreats_at_its_known_rate() {
    let rate = 1.5;
    let whole = |years: f64| bay(rate * years, -3.0, 3.0);
    let surveys = vec![
        Survey::lines([backward(&whole(20.0))]).dated(2010.0),
        Survey::lines([whole(0.0)]).dated(1990.0),
        Survey::lines([bay(rate * 7.5, 0.4, 3.0), bay(rate * 7.5, -3.0, -0.7)]).dated(1997.5),
        Survey::lines([whole(33.0)]).dated(2023.0),
    ];
    let change = Change::new(surveys, &every(10.0).land(point(0, -2000))).unwrap();
    assert_eq!((change.reference(), change.paths().len()), (1, 222));
    for path in change.paths() {
        let rates = path.rates.unwrap();
        assert_near(rates.rate, -rate, 0.01 * rate);
        assert_near(rates.trend, -rate, 0.01 * rate);
        assert!(rates.r2.unwrap() > 0.9999 && path.flag.is_none());
    }
    // The gap is 1.1 quarter turns of the bay.
    assert_eq!(change.paths().iter().filter(|path| path.visits.len() == 3).count(), 52);
}

#[test]
fn rates_are_those_of_a_textbook_regression() {
    let surveys = [(2000.0, 0), (2001.0, 3), (2003.0, 2), (2006.0, 9), (2010.0, 8)];
    let change = Change::new(surveys.map(|(year, y)| straight(year, 0, 500, y)).into(), &every(250.0)).unwrap();
    let rates = change.paths()[1].rates.unwrap();
    // The sums of squares are 66 for the years, 61.2 for the positions and 55 across; t is 3.182446 for 3 degrees.
    let explained = 55.0 * 55.0 / 66.0;
    assert_near(rates.rate, 0.8, 1e-9);
    assert_near(rates.trend, 55.0 / 66.0, 1e-9);
    assert_near(rates.r2.unwrap(), explained / 61.2, 1e-9);
    assert_near(rates.trend_ci.unwrap(), 3.182446 * f64::sqrt((61.2 - explained) / 3.0 / 66.0), 1e-6);
    assert_near(rates.envelope, 9.0, 1e-9);
}

#[test]
fn the_reference_is_the_earliest_that_is_nearly_whole_and_paths_go_back_from_it() {
    let surveys = vec![straight(1900.0, 0, 300, 0), straight(1950.0, 0, 900, 5), straight(2000.0, 0, 1000, 7)];
    let change = Change::new(surveys.clone(), &every(200.0)).unwrap();
    assert_eq!((change.reference(), change.unmeasured()), (1, &[0.0, 0.0, 100.0][..]));
    let visits = |change: &Change, path: usize| -> Vec<_> {
        change.paths()[path].visits.iter().map(|visit| (visit.survey, visit.position.round(), visit.point.y)).collect()
    };
    assert_eq!(visits(&change, 1), [(0, 0.0, 0.0), (1, 5.0, 5.0), (2, 7.0, 7.0)]);
    assert_eq!(visits(&change, 2), [(1, 0.0, 5.0), (2, 2.0, 7.0)]);
    assert_eq!(change.paths()[2].rates.unwrap().trend_ci, None);
    let from_last = Change::new(surveys, &every(200.0).reference(2)).unwrap();
    assert_eq!([1, 2].map(|path| visits(&from_last, path)), [1, 2].map(|path| visits(&change, path)));
}

#[test]
fn a_campaign_of_several_days_is_one_reference_whose_lines_keep_their_dates() {
    let surveys = vec![straight(2000.0, 0, 100, 0), straight(2000.5, 200, 300, 0), straight(2001.0, 0, 300, 4)];
    let change = Change::new(surveys, &every(100.0)).unwrap();
    let rates: Vec<_> = change.paths().iter().map(|path| (path.line, path.rates.unwrap().rate.round())).collect();
    assert_eq!(rates, [(0, 4.0), (0, 4.0), (1, 8.0), (1, 8.0)]);
}

#[test]
fn weekly_surveys_of_the_same_ground_stay_apart() {
    let surveys = (0..6).map(|week| straight(2020.0 + f64::from(week) / 52.0, 0, 100, week)).collect();
    let change = Change::new(surveys, &every(50.0)).unwrap();
    assert_eq!(change.paths()[1].visits.len(), 6);
    assert_near(change.paths()[1].rates.unwrap().trend, 52.0, 1e-6);
}

#[test]
fn a_cut_off_at_any_date_flags_the_rate() {
    let looped = |y: i32| line(&[(0, y), (495, y), (495, 50), (300, 300), (700, 300), (505, 50), (505, y), (1000, y)]);
    let surveys = vec![
        Survey::lines([looped(0)]).dated(2000.0),
        Survey::lines([looped(1)]).dated(2001.0),
        straight(2002.0, 0, 1000, -1),
        straight(2003.0, 0, 1000, -2),
    ];
    let change = Change::new(surveys, &Options::default()).unwrap();
    let jumps: Vec<_> = change.paths().iter().filter(|path| path.shift.abs() > 20.0).collect();
    assert!(jumps.len() > 500 && jumps.iter().all(|path| path.flag == Some(Flag::Cutoff)));
}

#[test]
fn results_do_not_depend_on_the_threads() {
    let survey = |k: i32| {
        let wave = |t: f64| (5e3 * t, 20.0 * (t * f64::from(90 + k)).sin());
        Survey::lines([curve(3000, wave)]).dated(f64::from(2000 + k))
    };
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let change = Change::new((0..3).map(survey).collect(), &Options::default()).unwrap();
            (change.paths().to_vec(), change.lenses().to_vec())
        })
    });
    assert!(one == three);
}
