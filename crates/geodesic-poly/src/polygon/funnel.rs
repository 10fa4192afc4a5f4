//! Carrying a funnel through the triangles, which finds each vertex's parent in a shortest-path tree.

use geo_types::Coord;

use crate::plane::{norm, turns_left};
use crate::triangulation::{Fork, Triangulation};

const LEFT: usize = 0;
const RIGHT: usize = 1;

/// The paths to the two ends of a diagonal, as a linked list from the left end over the apex to the right end.
#[derive(Clone, Copy)]
struct Funnel {
    ends: [u32; 2],
    apex: u32,
}

/// A node of a tree in the making.
pub(crate) trait Growing: Sized {
    /// Where it keeps its neighbour in the funnel, on the left or the right.
    fn link(&mut self, side: usize) -> &mut u32;

    /// Makes node `v` a child of `parent`, which is `length` away.
    fn graft(nodes: &mut [Self], v: u32, parent: u32, length: f64);
}

/// Carries the funnel `stops`, given from left to right, into `triangle` and all triangles beyond it. `points` are the
/// ring, and then the source if that is no vertex.
///
/// Grafts each vertex there, lists those in `order`, parents first, and returns their number.
pub(super) fn spread(
    triangulation: &Triangulation,
    points: &[Coord],
    nodes: &mut [impl Growing],
    order: &mut [u32],
    (stops, apex): (&[u32], u32),
    triangle: u32,
) -> usize {
    for pair in stops.windows(2) {
        *nodes[pair[0] as usize].link(RIGHT) = pair[1];
        *nodes[pair[1] as usize].link(LEFT) = pair[0];
    }
    carry(triangulation, points, nodes, order, (stops[0], stops[stops.len() - 1]), (apex, triangle))
}

/// Each triangle splits the funnel, which is searched from the side that has less of the ring behind it. The edges that
/// the search passes go to that side, so none is passed more than log n times, and the recursion is as shallow.
fn carry(
    triangulation: &Triangulation,
    points: &[Coord],
    nodes: &mut [impl Growing],
    order: &mut [u32],
    (left, right): (u32, u32),
    (apex, mut triangle): (u32, u32),
) -> usize {
    // Passed in pairs, the funnel stays in registers.
    let mut funnel = Funnel { ends: [left, right], apex };
    let (nodes, mut count) = (&mut nodes[..points.len()], 0);
    loop {
        let fork = triangulation.enter(triangle, funnel.ends[LEFT], funnel.ends[RIGHT]);
        if fork.edges[LEFT] <= fork.edges[RIGHT] {
            split::<LEFT, RIGHT>(triangulation, points, nodes, (order, &mut count), &mut funnel, &fork);
            if fork.edges[RIGHT] == 1 {
                return count;
            }
            triangle = fork.beyond[RIGHT];
        } else {
            split::<RIGHT, LEFT>(triangulation, points, nodes, (order, &mut count), &mut funnel, &fork);
            triangle = fork.beyond[LEFT];
        }
    }
}

/// Reaches the corner ahead and all that is beyond the `NEAR` side, and leaves the funnel of the `FAR` side.
#[inline(always)]
fn split<const NEAR: usize, const FAR: usize>(
    triangulation: &Triangulation,
    points: &[Coord],
    nodes: &mut [impl Growing],
    (order, count): (&mut [u32], &mut usize),
    funnel: &mut Funnel,
    &Fork { corner, edges, beyond }: &Fork,
) {
    let target = points[corner as usize];
    // The path to the corner leaves the funnel on the way up to the apex, or on the way down the other arm.
    let (mut parent, mut here) = (funnel.ends[NEAR], points[funnel.ends[NEAR] as usize]);
    let mut passes = |end: u32, is_climbing: bool| {
        while parent != end {
            let onward = *nodes[parent as usize].link(FAR);
            let there = points[onward as usize];
            let [left, right] = if NEAR == LEFT { [here, there] } else { [there, here] };
            if turns_left(left, right, target) != is_climbing {
                return false;
            }
            (parent, here) = (onward, there);
        }
        true
    };
    let mut near_apex = funnel.apex;
    if passes(funnel.apex, true) {
        passes(funnel.ends[FAR], false);
        funnel.apex = parent;
    } else {
        near_apex = parent;
    }
    Growing::graft(nodes, corner, parent, norm(target - here));
    order[*count] = corner;
    *count += 1;
    if edges[NEAR] > 1 {
        let onward = std::mem::replace(nodes[parent as usize].link(FAR), corner);
        *nodes[corner as usize].link(NEAR) = parent;
        let ends = if NEAR == LEFT { (funnel.ends[LEFT], corner) } else { (corner, funnel.ends[RIGHT]) };
        *count += carry(triangulation, points, nodes, &mut order[*count..], ends, (near_apex, beyond[NEAR]));
        *nodes[parent as usize].link(FAR) = onward;
    }
    (*nodes[parent as usize].link(NEAR), *nodes[corner as usize].link(FAR)) = (corner, parent);
    funnel.ends[NEAR] = corner;
}
