//! The sweep's worst case: two trees over the columns that move the pointer in O(log n) leashes.
//!
//! By the Monge property, once the earlier of two groups of columns is the farther, it stays so in all later rows.
//! A node therefore stores one number, the row from which that holds.

use std::ops::Range;

use rayon::prelude::*;

use super::diagram::{Cell, Diagram, Judge};

/// Nodes that one thread takes at a time. Each starts its search from the row that the one before it found.
const CHUNK: usize = 256;

pub(super) struct Tournaments {
    /// The first column of the piece.
    first: usize,
    /// Leaf k is the wall after the piece's column k; the winner is the farthest.
    walls: Tournament<true>,
    /// Leaf k is the floor in the piece's column k; the winner is the nearest.
    floors: Tournament<false>,
}

impl Tournaments {
    /// For a piece of at least two rows and columns, in O(n log m) leashes.
    pub fn new(diagram: Diagram, first: Cell, last: Cell) -> Self {
        let columns = last[0] - first[0];
        let walls = Tournament::new(columns, first[1]..last[1] + 1, |k, j| diagram.wall(first[0] + k + 1, j).value);
        let floors =
            Tournament::new(columns + 1, first[1] + 1..last[1] + 1, |k, j| diagram.floor(first[0] + k, j).value);
        Self { first: first[0], walls, floors }
    }

    /// The column before the first closed wall after column `i` of row `j`, or the last column.
    pub fn advance(&self, diagram: Diagram, i: usize, j: usize, judge: &mut Judge) -> usize {
        let value = |k| diagram.wall(self.first + k + 1, j).value;
        // A closed group says nothing of the walls before its first closed one, so only that one is noted.
        let found = self.walls.search(i - self.first, j, value, |value| judge.allows(value) && judge.opens(value));
        self.first
            + found.map_or(self.walls.leaves, |(k, value)| {
                judge.opens(value);
                k
            })
    }

    /// The last column up to `i` whose floor below row `j` is open.
    pub fn retreat(&self, diagram: Diagram, i: usize, j: usize, judge: &mut Judge) -> Option<usize> {
        let value = |k| diagram.floor(self.first + k, j).value;
        let (k, value) =
            self.floors.search(i - self.first, j, value, |value| !(judge.allows(value) || judge.opens(value)))?;
        judge.opens(value);
        Some(self.first + k)
    }
}

/// A complete binary tree in an array: node v has children 2v and 2v + 1, and leaf k is node `turns.len() + k`.
struct Tournament<const FARTHEST: bool> {
    leaves: usize,
    /// The first row in which the left child's winner is farther than the right child's.
    turns: Vec<u32>,
}

impl<const FARTHEST: bool> Tournament<FARTHEST> {
    fn new(leaves: usize, rows: Range<usize>, value: impl Fn(usize, usize) -> f64 + Sync) -> Self {
        let size = leaves.next_power_of_two();
        // Where the right child has no leaves, the left one always wins.
        let mut tree = Self { leaves, turns: vec![if FARTHEST { 0 } else { u32::MAX }; size] };
        for level in (0..size.ilog2()).rev() {
            let (first, width) = (1 << level, size >> level);
            let turn = |node: usize, hint: usize| {
                first_row(rows.clone(), hint, |j| {
                    value(tree.winner(2 * node, j), j) > value(tree.winner(2 * node + 1, j), j)
                })
            };
            let nodes: Vec<usize> = (first..first + (leaves + width / 2 - 1) / width).collect();
            let turns: Vec<u32> = (nodes.par_chunks(CHUNK))
                .flat_map_iter(|chunk| {
                    chunk.iter().scan(rows.start, |hint, &node| {
                        *hint = turn(node, *hint);
                        Some(*hint as u32)
                    })
                })
                .collect();
            tree.turns[first..first + turns.len()].copy_from_slice(&turns);
        }
        tree
    }

    /// The child of an inner node that holds its winner in row `j`.
    #[inline]
    fn winning_child(&self, node: usize, j: usize) -> usize {
        2 * node + usize::from((j < self.turns[node] as usize) == FARTHEST)
    }

    #[inline]
    fn winner(&self, mut node: usize, j: usize) -> usize {
        while node < self.turns.len() {
            node = self.winning_child(node, j);
        }
        node - self.turns.len()
    }

    /// The first leaf from `start` on, rightward among walls and leftward among floors, that `skips` does not pass,
    /// with its value. A group whose winner is passed is passed whole.
    #[inline]
    fn search(
        &self,
        start: usize,
        j: usize,
        value: impl Fn(usize) -> f64,
        mut skips: impl FnMut(f64) -> bool,
    ) -> Option<(usize, f64)> {
        let size = self.turns.len();
        let near_child = usize::from(!FARTHEST);
        let (mut node, mut height) = (size + start, 0);
        let mut found = loop {
            if (node << height) - size >= self.leaves {
                return None;
            }
            let best = value(self.winner(node, j));
            if !skips(best) {
                break best;
            }
            node = if FARTHEST { node + 1 } else { node - 1 };
            if (node + near_child).is_power_of_two() {
                return None;
            }
            // Growing one level at a time keeps a short move cheap.
            if node % 2 == near_child {
                (node, height) = (node / 2, height + 1);
            }
        };
        while node < size {
            let (near, winning) = (2 * node + near_child, self.winning_child(node, j));
            node = winning;
            if near != winning {
                let best = value(self.winner(near, j));
                if !skips(best) {
                    (node, found) = (near, best);
                }
            }
        }
        Some((node - size, found))
    }
}

/// The first row in which `holds`, or the end. It tries the two ends and the row `hint` before it bisects.
fn first_row(rows: Range<usize>, hint: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (rows.start, rows.end);
    let mut guesses = [hint, hint.wrapping_sub(1), rows.start, rows.end - 1].into_iter();
    while low < high {
        let j = guesses.find(|j| (low..high).contains(j)).unwrap_or(low.midpoint(high));
        if holds(j) { high = j } else { low = j + 1 }
    }
    low
}
