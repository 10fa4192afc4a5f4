//! Three dates and more.

use std::f64::consts::PI;

use geo_types::LineString;
use geoleash_change::{Change, Flag, Options, Survey};

use crate::shapes::{assert_near, backward, curve, every, line, point};

pub fn straight(year: f64, from: i32, to: i32, y: i32) -> Survey {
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
    assert!(change.paths().len() >= 220);
    for path in change.paths() {
        let rates = path.rates.unwrap();
        assert_near(rates.rate, -rate, 0.01 * rate);
        assert_near(rates.trend, -rate, 0.01 * rate);
        assert!(rates.r2.unwrap() > 0.9999 && path.flag.is_none());
    }
    // The gap is 1.1 quarter turns of the bay.
    let in_gap = change.paths().iter().filter(|path| path.visits.len() == 3).count();
    assert_near(10.0 * in_gap as f64, 1.1 * PI / 2.0 * (300.0 + 20.0 * rate), 20.0);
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
fn weights_are_one_over_the_squared_uncertainty() {
    let surveys = [(2000.0, 0, 1.0), (2001.0, 3, 0.5), (2002.0, 2, 1.0)];
    let surveys = surveys.map(|(year, y, doubt)| straight(year, 0, 500, y).uncertain(doubt));
    let rates = Change::new(surveys.into(), &every(250.0)).unwrap().paths()[1].rates.unwrap();
    // The line is 7/3 + (t − 1), the weighted squares about it add up to 16/3, and t is 12.7062 for one degree.
    assert_near(rates.weighted_trend.unwrap(), 1.0, 1e-9);
    assert_near(rates.weighted_ci.unwrap(), 12.706205 * f64::sqrt(16.0 / 3.0 / 2.0), 1e-5);
}

#[test]
fn any_reference_gives_the_same_positions() {
    let surveys = vec![straight(1900.0, 0, 300, 0), straight(1950.0, 900, 0, 5), straight(2000.0, 0, 1000, 7)];
    for reference in 0..3 {
        let options = Options::default().at(vec![point(150, 0), point(700, 0), point(2000, 0)]);
        let change = Change::new(surveys.clone(), &options.reference(reference)).unwrap();
        assert_near(change.unmeasured()[2], 100.0, 0.5);
        let visits = |path: usize| -> Vec<_> {
            change.paths()[path].visits.iter().map(|visit| (visit.survey, visit.position.round())).collect()
        };
        // Positive is to the left of 1950, the earliest that is nearly whole.
        assert_eq!(visits(0), [(0, 0.0), (1, -5.0), (2, -7.0)]);
        assert_eq!([visits(1), visits(2)], [[(1, 0.0), (2, -2.0)]; 2]);
        assert_eq!(change.paths()[1].rates.unwrap().trend_ci, None);
    }
}

/// The flags of the visits in the middle of straight shores at these places, one for each year.
fn flags(places: &[i32], options: Options) -> Vec<Option<Flag>> {
    let surveys = (2000..).zip(places).map(|(year, &y)| straight(year.into(), 0, 5000, y));
    let change = Change::new(surveys.collect(), &options).unwrap();
    change.path(1).unwrap().visits.iter().map(|visit| visit.flag).collect()
}

#[test]
fn a_lone_jump_is_an_outlier_and_a_step_is_none() {
    let (jump, step) = ([0, 2, 1, 3, 80, 4, 6, 5, 7], [0, 2, 1, 3, 2, 4, 80, 82, 81]);
    let outliers = Vec::from_iter((0..9).map(|k| (k == 4).then_some(Flag::Outlier)));
    assert_eq!(flags(&jump, every(2500.0)), outliers);
    assert_eq!(flags(&jump, every(2500.0).keep_outliers(true)), [None; 9]);
    assert_eq!(flags(&step, every(2500.0)), [None; 9]);
    assert_eq!(flags(&[0, 2, 1, 3, 2, 4, 3, 5, 80], every(2500.0)), [None; 9]);
}

#[test]
fn a_bad_date_is_left_out_where_it_has_no_neighbour() {
    let survey =
        |k: i32| straight(f64::from(2000 + k), if k < 3 { 1000 } else { 0 }, 5000, if k == 3 { 300 } else { k });
    let change = Change::new((0..9).map(survey).collect(), &every(500.0)).unwrap();
    assert_eq!(change.paths()[1].visits[0].flag, Some(Flag::Outlier));
    change.paths().iter().for_each(|path| assert_near(path.rates.unwrap().trend, 1.0, 1e-3));
}

#[test]
fn the_mean_position_does_not_jump_where_a_survey_is_short() {
    let surveys = vec![straight(2000.0, 0, 300, 0), straight(2010.0, 0, 1000, 10), straight(2020.0, 0, 1000, 30)];
    let change = Change::new(surveys, &every(100.0)).unwrap();
    let means = change.means(change.stream());
    let means = Vec::from_iter(means.iter().map(|mean| (mean.position.unwrap().round(), mean.stations)));
    assert_eq!(means, [(0.0, 4), (10.0, 11), (30.0, 11)]);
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
fn a_cut_off_flags_its_visits_and_leaves_no_jump_in_a_rate() {
    let looped = |y: i32| line(&[(0, y), (495, y), (495, 50), (300, 300), (700, 300), (505, 50), (505, y), (1000, y)]);
    let surveys = vec![
        Survey::lines([looped(0)]).dated(2000.0),
        Survey::lines([looped(1)]).dated(2001.0),
        straight(2002.0, 0, 1000, -1),
        straight(2003.0, 0, 1000, -2),
    ];
    for reference in 0..4 {
        let change = Change::new(surveys.clone(), &Options::default().reference(reference)).unwrap();
        let jumps: Vec<_> = change.paths().iter().filter(|path| path.shift.abs() > 20.0).collect();
        assert!(!jumps.is_empty() && jumps.iter().all(|path| path.flag == Some(Flag::Cutoff)), "{reference}");
        assert!(change.paths().iter().all(|path| path.flag.is_none() || (290.0..710.0).contains(&path.origin.x)));
    }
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
