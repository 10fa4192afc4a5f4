//! How wide the way through each chord is.

use super::tree::Tree;
use crate::water::{Water, coarse};

/// For a bridge, the mean width of the dead end behind it.
///
/// For another chord, that of the whole way from one fork to the next: between its narrowest width
/// and that of an even channel with its length and drag. The second alone flatters a short way with flared mouths.
pub(super) fn widths(water: &Water, tree: &Tree) -> Vec<f64> {
    let mut widths = vec![0.0; water.mesh.sides().len()];
    let only_way = |&chord: &u32| {
        let mut ways = water.onward(chord).filter(|&next| !water.is_bridge(next) || tree.is_deep(water, next));
        ways.next().filter(|&way| !water.is_bridge(way) && ways.next().is_none())
    };
    for chord in water.mesh.triangles().flat_map(|t| water.chords(t)) {
        if water.is_bridge(chord) {
            let node = tree.node(water.beyond(chord));
            widths[chord as usize] = coarse((node.ahead / (node.reach + water.step(chord))).min(water.span(chord)));
        } else if widths[chord as usize] == 0.0 {
            // Round a lone island there is no fork, and the way comes back.
            let from = |start: u32| std::iter::successors(only_way(&start), only_way).take_while(move |&c| c != start);
            let mut way: Vec<u32> = [chord].into_iter().chain(from(chord)).collect();
            if only_way(&way[way.len() - 1]).is_none() {
                way.extend(from(water.back(chord)));
            }
            let (length, drag) = way.iter().fold((0.0, 0.0), |sum, &c| (sum.0 + water.step(c), sum.1 + water.drag(c)));
            let narrowest = way.iter().map(|&c| water.width(c)).fold(f64::INFINITY, f64::min);
            let width = coarse((narrowest * f64::sqrt(length / drag)).sqrt().max(f64::MIN_POSITIVE));
            way.into_iter().flat_map(|c| [c, water.back(c)]).for_each(|side| widths[side as usize] = width);
        }
    }
    widths
}
