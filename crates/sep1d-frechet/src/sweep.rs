//! The red-blue intersection sweep.
//!
//! Coordinates are vertex indices, so events are put in buckets instead of being sorted, and a bit set stands in for
//! the paper's interval trees.

use crate::forest::{Edge, NONE};
use crate::line_set::LineSet;

/// For each blue edge, a perpendicular red edge that crosses or touches it, or `NONE`.
///
/// Red edges go forwards and blue ones backwards, in a grid of `size[0]` by `size[1]` vertices.
pub(crate) fn crossings(red: &[Edge], blue: &[Edge], size: [usize; 2]) -> Vec<u32> {
    let mut crossed = vec![NONE; blue.len()];
    if red.is_empty() || blue.is_empty() {
        return crossed;
    }
    let beginning = Events::new(red.iter().map(|edge| (edge.axis, edge.from)), size);
    let lying = Events::new(blue.iter().map(|edge| (1 - edge.axis, edge.line)), size);
    for axis in 0..2 {
        // On each line, the end and the index of the red edge begun so far that goes furthest.
        let mut furthest = vec![(0, NONE); size[1 - axis]];
        let mut active = LineSet::new(size[1 - axis]);
        for at in 0..size[axis] {
            for id in beginning.at(axis, at) {
                let line = red[id].line as usize;
                furthest[line] = std::cmp::max_by_key(furthest[line], (red[id].to, id as u32), |entry| entry.0);
                active.insert(line);
            }
            for id in lying.at(axis, at) {
                while let Some(line) = active.first_in(blue[id].to as usize, blue[id].from as usize) {
                    let (end, red_id) = furthest[line];
                    if end as usize >= at {
                        crossed[id] = red_id;
                        break;
                    }
                    // An edge that has ended leaves when it is first in the way.
                    active.remove(line);
                }
            }
        }
    }
    crossed
}

/// Edges in linked lists, by the axis of their sweep and their place on it.
struct Events {
    first: [Vec<u32>; 2],
    next: Vec<u32>,
}

impl Events {
    fn new(keys: impl Iterator<Item = (u8, u32)>, size: [usize; 2]) -> Self {
        let mut first = size.map(|len| vec![NONE; len]);
        let link = |(id, (axis, at)): (usize, (u8, u32))| {
            std::mem::replace(&mut first[usize::from(axis)][at as usize], id as u32)
        };
        let next = keys.enumerate().map(link).collect();
        Self { first, next }
    }

    fn at(&self, axis: usize, at: usize) -> impl Iterator<Item = usize> {
        let some = |id: u32| (id != NONE).then_some(id as usize);
        std::iter::successors(some(self.first[axis][at]), move |&id| some(self.next[id]))
    }
}
