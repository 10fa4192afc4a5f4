//! A hint is given only if following it helps.

use geoleash_survey::{Piece, Setting, Shape};

use crate::*;

fn advice(shape: &Shape) -> Vec<Piece> {
    let error = prepared(shape, |_| {}).unwrap_err();
    error.advice().iter().flat_map(|hint| &hint.0).filter(|piece| !matches!(piece, Piece::Text(_))).cloned().collect()
}

#[test]
fn a_ramp_overlaps_itself() {
    let coil = |radius: f64, turns: f64, lean: f64| -> LineString {
        let point = |i: i32| Coord::from((f64::from(i) / 2.0 + lean).sin_cos()) * (radius + f64::from(i) / 90.0);
        (0..=(turns * 4.0 * std::f64::consts::PI) as i32).map(point).collect()
    };
    for (turns, lean) in [(1.1, 0.0), (1.5, 0.1), (2.7, 0.0)] {
        let (a, mut b) = (coil(10.0, turns, 0.0), coil(14.0, turns, lean));
        assert_refused(prepared(&Shape::Curves(a.clone(), b.clone()), |_| {}), "the lane overlaps itself");
        b.0.reverse();
        assert_eq!(advice(&Shape::Curves(a, b)), []);
    }
}

#[test]
fn one_line_at_two_dates_is_sent_to_change() {
    let wave = |phase: f64| (0..200).map(|i| (f64::from(i), 10.0 * (f64::from(i) / 10.0 + phase).sin())).collect();
    let years = Shape::Curves(wave(0.0), wave(0.3));
    assert_eq!(advice(&years), [Piece::Question("change")]);
    assert_refused(prepared(&years, |it| it.trim = true), "`change`");

    let [mut old, mut new] =
        [0.0, 1.0].map(|x| circle(10.0, 12).into_iter().map(|p| (p.x + x, p.y)).collect::<LineString>());
    old.close();
    new.close();
    assert_eq!(advice(&Shape::Curves(old, new)), [Piece::Question("change")]);
}

#[test]
fn following_a_hint_gives_a_result() {
    let (mut rng, mut followed) = (fastrand::Rng::with_seed(3), 0);
    for _ in 0..1500 {
        let mut bank = |y: f64| -> LineString {
            let (from, noise) = (rng.i32(0..8), 1.0 + 2.0 * rng.f64());
            (from..30).map(|i| (f64::from(i) + noise * rng.f64(), y + noise * rng.f64())).collect()
        };
        let shape = Shape::Curves(bank(0.0), bank(2.5));
        let Err(error) = prepared(&shape, |_| {}) else { continue };
        let [trim, repair] = [Setting::Trim, Setting::Repair].map(|setting| advice(&shape).contains(&setting.into()));
        // The other hint that names a repair says why it would not do.
        if (trim || repair) && !error.to_string().contains("removes only") {
            assert!(prepared(&shape, |it| (it.trim, it.repair) = (trim, repair)).is_ok(), "{error}");
            followed += 1;
        }
    }
    assert!(followed > 100, "{followed}");
}
