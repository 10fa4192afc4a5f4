//! The sweep's status: a set of small integers with a fast successor.

/// A bit set with a summary bit for each word, and so on up. Every operation takes O(log₆₄ n).
pub(crate) struct LineSet {
    levels: Vec<Vec<u64>>,
}

impl LineSet {
    /// The empty set of integers below `bound`.
    pub fn new(bound: usize) -> Self {
        let sizes = std::iter::successors(Some(bound.div_ceil(64)), |&words| (words > 1).then(|| words.div_ceil(64)));
        Self { levels: sizes.map(|words| vec![0; words]).collect() }
    }

    pub fn insert(&mut self, mut index: usize) {
        for level in &mut self.levels {
            let was_empty = level[index / 64] == 0;
            level[index / 64] |= 1 << (index % 64);
            if !was_empty {
                return;
            }
            index /= 64;
        }
    }

    pub fn remove(&mut self, mut index: usize) {
        for level in &mut self.levels {
            level[index / 64] &= !(1 << (index % 64));
            if level[index / 64] != 0 {
                return;
            }
            index /= 64;
        }
    }

    /// The least member in `from..=to`.
    pub fn first_in(&self, from: usize, to: usize) -> Option<usize> {
        let (mut index, mut last, mut height) = (from, to, 0);
        loop {
            if index > last {
                return None;
            }
            let later = self.levels[height][index / 64] >> (index % 64);
            if later != 0 {
                index += later.trailing_zeros() as usize;
                break;
            }
            (index, last, height) = (index / 64 + 1, last / 64, height + 1);
        }
        for level in self.levels[..height].iter().rev() {
            index = index * 64 + level[index].trailing_zeros() as usize;
        }
        (index <= to).then_some(index)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::LineSet;

    #[test]
    fn equals_a_btree_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bound in [1, 63, 64, 65, 4096, 4097, 300_000] {
            let (mut set, mut twin) = (LineSet::new(bound), BTreeSet::new());
            for _ in 0..5000 {
                let from = rng.usize(..bound);
                let to = rng.usize(from..bound);
                let first = twin.range(from..=to).next().copied();
                assert_eq!(set.first_in(from, to), first);
                if let Some(member) = first.filter(|_| rng.bool()) {
                    set.remove(member);
                    twin.remove(&member);
                } else {
                    set.insert(from);
                    twin.insert(from);
                }
            }
        }
    }
}
