//! What is refused.

use geo_types::LineString;
use geoleash_change::{Change, Error, Options, Spacing, Survey};

use crate::shapes::{every, line, point};

#[test]
fn faulty_surveys_are_named() {
    let good = |y| Survey::lines([line(&[(0, y), (10, y)])]);
    let error = |surveys: &[Survey]| Change::new(surveys.to_vec(), &Options::default()).unwrap_err();
    assert_eq!(error(&[good(0)]), Error::TooFewSurveys);
    assert_eq!(error(&[good(0).dated(1.0), good(1).dated(1.0)]), Error::TooFewSurveys);
    assert_eq!(error(&[good(0).dated(1.0), good(1)]), Error::BadDate { survey: 1 });
    assert_eq!(error(&[good(0), Survey::lines([line(&[(1, 1), (1, 1)])])]), Error::Empty { survey: 1 });
    let broken = Survey::lines([LineString::from(vec![(0.0, 0.0), (f64::NAN, 1.0)])]);
    assert_eq!(error(&[broken, good(1)]), Error::BadCoordinate { survey: 0 });
    for elsewhere in [line(&[(20, 0), (30, 0)]), line(&[(0, 5000), (10, 5000)]), line(&[(5, -5), (5, 5)])] {
        assert_eq!(error(&[good(0), Survey::lines([elsewhere])]), Error::NothingInCommon { reference: 0 });
    }
}

#[test]
fn faulty_options_are_refused() {
    let surveys = [0, 1].map(|y| Survey::lines([line(&[(0, y), (10, y)])]));
    let error = |options: Options| Change::new(surveys.to_vec(), &options).unwrap_err();
    assert!(matches!(error(every(0.0)), Error::Spacing(_)));
    assert!(matches!(error(Options::default().spacing(Spacing::Count(1))), Error::Spacing(_)));
    assert!(matches!(error(every(1e-9)), Error::TooManyStations { .. }));
    assert_eq!(error(every(1.0).reference(2)), Error::BadReference);
    assert_eq!(error(every(1.0).land(point(5, 0))), Error::BadLand);
    assert_eq!(error(every(1.0).land((f64::NAN, 0.0).into())), Error::BadLand);
}

#[test]
fn a_hundred_million_crossings_are_refused() {
    let zigzag = || (0..10_000).map(|k| (f64::from(k), f64::from(k % 2) * 10_001.0 - 1.0));
    let result = Change::between(&zigzag().collect(), &zigzag().map(|(x, y)| (y, x)).collect());
    assert!(matches!(result, Err(Error::TooManyCrossings { .. })));
}
