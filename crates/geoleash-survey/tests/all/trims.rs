//! Square ends for staggered curves.

use geoleash_survey::Shape;

use crate::*;

fn trimmed(a: &[(f64, f64)], b: &[(f64, f64)]) -> Result<Prepared> {
    prepared(&Shape::Curves(line(a), line(b)), |it| it.trim = true)
}

#[test]
fn an_end_that_hooks_back_is_cut_where_it_sees_the_other_bank() {
    let mut hooked: Vec<_> = (0..=10).map(|i| (10.0 * f64::from(i), 10.0)).collect();
    hooked.extend([(100.0, 20.0), (92.0, 20.0), (92.0, 14.0)]);
    for backward in [false, true] {
        let mut b = [(-20.0, 0.0), (130.0, 0.0), (130.0, 80.0)];
        if backward {
            b.reverse();
        }
        let found = trimmed(&hooked, &b).unwrap();
        assert_eq!((found.a()[0], found.b()[0], found.b_reversed()), ((0.0, 10.0).into(), (0.0, 0.0).into(), backward));
        assert!(found.distance() <= 20.0 && found.b()[1].x == 100.0, "{:?}", found.b());
    }
}

#[test]
fn a_trim_that_leaves_a_scrap_is_refused() {
    let a = [(0.0, 0.0), (100.0, 0.0)];
    assert_refused(trimmed(&a, &[(90.0, 3.0), (190.0, 3.0)]), "discard 90% of a and 90% of b");
    assert_refused(trimmed(&a, &[(40.0, 3.0), (50.0, 3.0)]), "discard 90% of a and 0% of b");
    assert_eq!(trimmed(&a, &[(30.0, 3.0), (70.0, 3.0)]).unwrap().distance(), 3.0);
}
