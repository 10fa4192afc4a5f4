//! Finding where a route runs into the side of other water, as the rung of a ladder does into a rail.

use geodesic_poly::plane::{dot, unit};

use super::steer::{MOST_STEPS, SIGHT, behind};
use crate::water::Water;

/// The cosine of the least turn into either arm: about 65°.
const TURN: f64 = 0.42;

/// The cosine of the most that the two arms miss a straight line: about 25°.
const IN_LINE: f64 = 0.91;

/// Each arm has at least this part of the width of the other, and of the rung.
const EVEN: f64 = 0.7;

/// The first T that a route enters by the stem, on its way round islands: the number of chords before the junction,
/// and the chord into the arm that it does not take. `width` is that of the way through a chord, if that is no bay.
pub(super) fn crossbar(water: &Water, route: &[u32], width: impl Fn(u32) -> Option<f64>) -> Option<(usize, u32)> {
    let bar = |k: usize| {
        let other = water.onward(route[k - 1]).find(|&chord| chord != route[k])?;
        let [own, rest, stem] = [width(route[k])?, width(other)?, width(route[k - 1])?];
        if own.min(rest) < EVEN * own.max(rest).max(stem) {
            return None;
        }
        let (hub, sight) = (water.hub(other / 3), SIGHT * water.breadth(other / 3));
        let ahead = |chords: &mut dyn Iterator<Item = u32>| {
            let (mut length, mut last) = (0.0, other);
            for chord in chords.take(MOST_STEPS) {
                (length, last) = (length + water.step(chord), chord);
                if length >= sight {
                    break;
                }
            }
            unit(water.middle(last) - hub)
        };
        let widest = |&chord: &u32| water.onward(chord).max_by_key(|&next| width(next).map(f64::to_bits));
        let arms = [ahead(&mut route[k..].iter().copied()), ahead(&mut std::iter::successors(Some(other), widest))];
        let heading = unit(hub - behind(water, &route[..k], sight));
        let is_square = arms.iter().all(|&arm| dot(heading, arm).abs() < TURN);
        (is_square && -dot(arms[0], arms[1]) > IN_LINE).then_some((k, other))
    };
    (1..route.len()).take_while(|&k| !water.is_bridge(route[k - 1])).find_map(bar)
}
