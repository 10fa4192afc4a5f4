//! The lines of one survey, joined where one goes on from another.

use std::collections::HashMap;

use geo_types::{Coord, LineString};
use geoleash::poly::plane::{dot, key, unit};
use geoleash_types::join::join;

/// Two lines that leave one point at less than 45° are the same shore twice, as in two scenes of a day.
const DOUBLED: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Lines that fork or double each other stay as they are.
pub(super) fn joined(lines: Vec<LineString>) -> Vec<LineString> {
    let mut headings = HashMap::<_, Vec<Coord>>::new();
    let mut doubles = |mut points: &mut dyn Iterator<Item = Coord>| {
        let Some((end, next)) = points.next().and_then(|end| Some((end, Iterator::find(&mut points, |&p| p != end)?)))
        else {
            return false;
        };
        let (others, heading) = (headings.entry(key(end)).or_default(), unit(next - end));
        let doubles = others.iter().any(|&other| dot(other, heading) > DOUBLED);
        others.extend((!doubles).then_some(heading));
        doubles
    };
    let (twice, once): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| {
        !line.is_closed() && (doubles(&mut line.coords().copied()) | doubles(&mut line.coords().rev().copied()))
    });
    join(once.clone()).unwrap_or(once).into_iter().chain(twice).collect()
}
