//! A matching of samples in which only one curve moves at a time.

use std::ops::Range;

use super::samples::Sample;

/// A pair of matched samples.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// Indices of the samples on `a` and `b`.
    pub at: [u32; 2],
    /// The length of their leash.
    pub length: f64,
    /// Whether that is clearly more than the straight line.
    pub bent: bool,
}

impl Node {
    pub fn index(&self, side: usize) -> usize {
        self.at[side] as usize
    }

    /// The curve that moves on the step to `next`.
    pub fn side_to(&self, next: &Node) -> usize {
        usize::from(self.at[0] == next.at[0])
    }
}

/// Samples of a part of each curve, and a staircase through their grid from the first two to the last two.
#[derive(Default)]
pub(super) struct Stairs {
    pub samples: [Vec<Sample>; 2],
    pub nodes: Vec<Node>,
}

impl Stairs {
    pub fn steps(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The two samples of a node.
    pub fn pair(&self, node: &Node) -> [&Sample; 2] {
        [0, 1].map(|side| &self.samples[side][node.index(side)])
    }

    /// A copy of the given steps.
    pub fn part(&self, steps: Range<usize>) -> Stairs {
        let (first, last) = (self.nodes[steps.start], self.nodes[steps.end]);
        let shift = |node: &Node| Node { at: [0, 1].map(|side| node.at[side] - first.at[side]), ..*node };
        Stairs {
            samples: [0, 1].map(|side| self.samples[side][first.index(side)..=last.index(side)].to_vec()),
            nodes: self.nodes[steps.start..=steps.end].iter().map(shift).collect(),
        }
    }

    /// Joins parts, each of which starts where the one before it ends.
    pub fn join(parts: Vec<Stairs>) -> Stairs {
        let sizes = [0, 1].map(|side| parts.iter().map(|part| part.samples[side].len() - 1).sum::<usize>());
        let mut parts = parts.into_iter();
        let mut whole = parts.next().unwrap_or_default();
        whole.nodes.reserve_exact(sizes[0] + sizes[1] - whole.steps());
        for (samples, size) in whole.samples.iter_mut().zip(sizes) {
            samples.reserve_exact(size + 1 - samples.len());
        }
        for part in parts {
            let last = whole.nodes[whole.steps()];
            let shift = |node: &Node| Node { at: [0, 1].map(|side| node.at[side] + last.at[side]), ..*node };
            whole.nodes.extend(part.nodes[1..].iter().map(shift));
            for (samples, more) in whole.samples.iter_mut().zip(&part.samples) {
                samples.extend_from_slice(&more[1..]);
            }
        }
        whole
    }
}
