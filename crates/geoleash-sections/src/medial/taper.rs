//! Where an end of the shape gives way to its body, judged by how the discs grow along the axis.

use super::axis::MedialAxis;
use super::disc::Node;

/// Discs that grow faster than this along the axis are still in a corner. It is the sine of half a corner of 35°.
const CLIMB: f64 = 0.3;

/// A disc that is larger by this part is really larger.
const LARGER: f64 = 1e-6;

/// A taper of pixels pauses between its steps. It goes on if, within this many radii...
const PAUSE: f64 = 12.0;
/// ...the discs have grown at this rate, which is that of a point of 14°...
const TAPER: f64 = 0.12;
/// ...and have not shrunk to this part on the way, which is a neck.
const NECK: f64 = 0.6;

/// Tapers whose ends are within this many radii meet: the axis has a vertex only every so often.
const MEET: f64 = 0.25;

/// Between tapers that meet there is still a body if, for this many radii, the discs change...
const BODY: f64 = 4.0;
/// ...at less than this part of the mean rate of the taper before them, as between banks of pixels.
const SLOW: f64 = 0.1;

impl MedialAxis {
    /// The disc at which the axis has climbed out of the corner or the bump at an end, and is as wide as that end.
    pub(crate) fn end_disc(&self, end: usize) -> &Node {
        let tip = self.end(end);
        let height = |node: &Node| node.radius - CLIMB * (node.station - tip.station).abs();
        self.nodes.iter().fold(tip, |best, node| if height(node) > height(best) { node } else { best })
    }

    /// The first and the last disc without the tapers toward shared ends. `None` if nothing is left.
    pub(crate) fn body(&self, is_shared: [bool; 2]) -> Option<[&Node; 2]> {
        [(0.0, MEET), (SLOW, BODY)].into_iter().find_map(|(slow, least)| {
            let [first, last] = [0, 1].map(|end| if is_shared[end] { self.taper(end, slow) } else { self.end(end) });
            let is_left = last.station - first.station > least * first.radius.max(last.radius);
            (is_left || is_shared == [false; 2]).then_some([first, last])
        })
    }

    /// The first disc from an end that stays the largest for as long as it is wide. A rough taper is still a taper.
    pub(crate) fn end_of_taper(&self, end: usize) -> &Node {
        self.taper(end, 0.0)
    }

    /// The same, where growth at `slow` times the mean rate so far is none.
    fn taper(&self, end: usize, slow: f64) -> &Node {
        let (tip, last) = (self.end(end), self.nodes.len() - 1);
        let (mut largest, mut has_paused) = (tip, false);
        for node in (1..=last).map(|k| &self.nodes[if end == 0 { k } else { last - k }]) {
            let (gap, growth) = ((node.station - largest.station).abs(), node.radius - largest.radius);
            let mean_rate = node.radius / (node.station - tip.station).abs();
            if has_paused && gap > PAUSE * largest.radius {
                break;
            } else if growth
                > if has_paused { TAPER * gap } else { (LARGER * largest.radius).max(slow * mean_rate * gap) }
            {
                (largest, has_paused) = (node, false);
            } else if gap > 2.0 * largest.radius {
                has_paused = true;
                if node.radius < NECK * largest.radius {
                    break;
                }
            }
        }
        largest
    }
}
