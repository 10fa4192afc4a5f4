//! Where an end of the shape gives way to its body, judged by how the discs grow along the axis.

use super::axis::MedialAxis;
use super::bank::Bank;
use super::disc::Node;
use crate::pixels::pixel;
use crate::tie::exceeds;

/// Discs that grow faster than this along the axis are still in a corner. It is the sine of half a corner of 35°.
const CLIMB: f64 = 0.3;

/// Growth at this part of a taper's mean rate is that of a body that widens, as a river does.
const SLOW: f64 = 0.25;

/// A disc of this part of the largest so far is in a neck, and no longer in a rough taper.
const NECK: f64 = 0.8;

/// Pixels for which a taper of pixels may pause between two steps, as a point of 14° does.
const PAUSE: f64 = 8.0;

/// Tapers whose ends are within this many radii meet: the axis has a vertex only every so often.
const MEET: f64 = 0.25;

impl MedialAxis {
    /// The disc at which the axis has climbed out of the corner or the bump at an end, and is as wide as that end.
    pub(crate) fn end_disc(&self, end: usize) -> &Node {
        let tip = self.end(end);
        let height = |node: &Node| node.radius - CLIMB * (node.station - tip.station).abs();
        self.nodes.iter().fold(tip, |best, node| if height(node) > height(best) { node } else { best })
    }

    /// The first and the last disc without the tapers toward shared ends. `None` if nothing is left.
    pub(crate) fn body(&self, banks: &[Bank<'_>; 2]) -> Option<[&Node; 2]> {
        let [first, last] = [0, 1].map(|end| self.end_of_taper(banks, end));
        let is_left = exceeds(last.station - first.station, MEET * first.radius.max(last.radius));
        (is_left || (0..2).all(|end| !banks[0].caps.is_shared(end))).then_some([first, last])
    }

    /// The first disc from an end that stays the largest for as long as it is wide, or is followed by a neck. A cap has
    /// no taper.
    pub(crate) fn end_of_taper(&self, banks: &[Bank<'_>; 2], end: usize) -> &Node {
        let (tip, last) = (self.end(end), self.nodes.len() - 1);
        if !banks[0].caps.is_shared(end) {
            return tip;
        }
        let edges = banks.each_ref().map(|bank| bank.curve.edges());
        let vertex = |side: usize, k: usize| banks[side].curve.points()[k.abs_diff(end * edges[side])];
        let (pixel, mut largest, mut mean_rate) = (pixel(vertex, edges).unwrap_or(0.0), tip, 0.0);
        let from_tip = |k: usize| &self.nodes[if end == 0 { k } else { last - k }];
        for (before, node) in (1..=last).map(|k| (from_tip(k - 1), from_tip(k))) {
            let gap = (node.station - largest.station).abs();
            if exceeds(NECK * largest.radius, self.waist(banks, before, node) + pixel) {
                break;
            } else if exceeds(node.radius, largest.radius + SLOW * mean_rate * gap) {
                (largest, mean_rate) = (node, (node.radius - pixel) / (node.station - tip.station).abs());
            } else if exceeds(gap, (2.0 * largest.radius).max(PAUSE * pixel)) {
                break;
            }
        }
        largest
    }

    /// The radius where two neighbouring discs cross, or else that of the second. A neck between them is there.
    fn waist(&self, banks: &[Bank<'_>; 2], p: &Node, q: &Node) -> f64 {
        let step = q.station - p.station;
        let part = 0.5 + 0.5 * ((p.radius - q.radius) / step) * ((p.radius + q.radius) / step);
        if !(0.0..1.0).contains(&part) {
            return q.radius;
        }
        let [a, b] = self.at(banks, p.station + part * step).1;
        q.radius.min(a.distance).min(b.distance)
    }
}
