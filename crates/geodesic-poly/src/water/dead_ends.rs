//! Telling which triangles a path can reach through a side without coming back through it.
//!
//! A *dead end* is water with one way in, such as a bay, so its triangles form a tree. They are *ranked* so that each
//! subtree has a run of ranks. Without islands, all triangles but one lie in dead ends.

use crate::region::Mesh;

/// `count` ranks from `first` on, wrapping round at 2³².
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: u32,
    pub count: u32,
}

impl Run {
    const NONE: Self = Self { first: 0, count: 0 };
    const ALL: Self = Self { first: 0, count: u32::MAX };

    #[inline(always)]
    pub fn contains(self, rank: u32) -> bool {
        rank.wrapping_sub(self.first) < self.count
    }

    fn complement(self) -> Self {
        Self { first: self.first + self.count, count: self.count.wrapping_neg() }
    }
}

#[derive(Clone, Debug)]
pub(super) struct DeadEnds {
    /// Of each triangle.
    pub ranks: Vec<u32>,
    /// The triangles that each side leads to.
    pub beyond: Vec<Run>,
    /// Whether there is only one way between any two triangles.
    pub is_tree: bool,
}

impl DeadEnds {
    /// The triangles that are `passages` have a way out besides their sides.
    pub fn new(mesh: &Mesh, passages: impl Iterator<Item = u32>) -> Self {
        let mut beyond: Vec<Run> = mesh.sides().map(|side| mesh.twin(side).map_or(Run::NONE, |_| Run::ALL)).collect();
        let chords = |t: u32| (3 * t..3 * t + 3).filter_map(|side| Some((side, mesh.twin(side)?)));
        let mut ways: Vec<u32> = mesh.triangles().map(|t| chords(t).count() as u32).collect();
        // Two more ways keep a passage even if it has no chord left.
        passages.for_each(|t| ways[t as usize] += 2);

        // Leaves are plucked one by one. Each leaves its size with its parent, and is listed by its side toward that.
        let (mut sizes, mut plucked) = (vec![1; ways.len()], Vec::with_capacity(ways.len()));
        for mut t in mesh.triangles() {
            while ways[t as usize] == 1 {
                let (side, twin) = chords(t).find(|chord| ways[chord.1 as usize / 3] > 0).expect("one way is left");
                let parent = twin as usize / 3;
                beyond[twin as usize] = Run { first: sizes[parent], count: sizes[t as usize] };
                (ways[t as usize], ways[parent]) = (0, ways[parent] - 1);
                sizes[parent] += std::mem::take(&mut sizes[t as usize]);
                plucked.push((side, twin));
                t = parent as u32;
            }
        }

        // So far each run counts from its parent's rank.
        let mut ranks: Vec<u32> =
            sizes.iter().scan(0, |next, size| Some(std::mem::replace(next, *next + size))).collect();
        for &(side, twin) in plucked.iter().rev() {
            beyond[twin as usize].first += ranks[twin as usize / 3];
            ranks[side as usize / 3] = beyond[twin as usize].first;
            beyond[side as usize] = beyond[twin as usize].complement();
        }
        Self { is_tree: ways.iter().all(|&ways| ways == 0), ranks, beyond }
    }
}
