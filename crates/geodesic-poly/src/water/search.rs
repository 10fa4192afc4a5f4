//! Carrying funnels through the triangles, the most promising first, until every target has its shortest path.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use geo_types::Coord;

use super::funnel::{End, Funnel, LEFT, RIGHT};
use super::locate::Site;
use super::targets::Targets;
use super::tree::{Arrival, Tree, is_longer};
use super::{Paths, Water};
use crate::plane::orient;
use crate::region::Mesh;

/// A funnel that does not fork passes so many triangles before it queues again. More would save little, and let it run
/// far ahead of a better one.
const STRIDE: usize = 32;

pub(super) fn run<'a>(water: &'a Water, sources: &[Site], targets: &[Site]) -> Paths<'a> {
    // One source without islands has one funnel for each side, so nothing needs comparing.
    let is_contested = sources.len() > 1 || !water.dead_ends.is_tree;
    let (vertices, stride) = if is_contested { (water.mesh.points().len(), STRIDE) } else { (0, usize::MAX) };
    let mut search = Search {
        water,
        stride,
        tree: Tree::new(sources.iter().map(|site| site.point), vertices),
        targets: Targets::new(targets, &water.dead_ends),
        queue: BinaryHeap::new(),
        spares: Vec::new(),
    };
    sources.iter().zip(0..).for_each(|(site, node)| search.start(node, site.triangle));
    while let Some(Queued { bound, task }) = search.queue.pop()
        && !search.targets.are_settled(bound)
    {
        match task {
            Task::Carry(funnel) => search.resume(funnel),
            Task::Pass(node) => search.pass(node),
        }
    }
    Paths::new(water, search.tree.nodes, search.targets)
}

struct Search<'a> {
    water: &'a Water,
    stride: usize,
    tree: Tree,
    targets: Targets,
    queue: BinaryHeap<Queued>,
    /// Funnels that have ended, kept for their memory.
    spares: Vec<Funnel>,
}

enum Task {
    Carry(Funnel),
    /// Going on in all directions from a node at which rings touch.
    Pass(u32),
}

struct Queued {
    /// No path to a target that comes of this task is shorter.
    bound: f64,
    task: Task,
}

impl Search<'_> {
    /// Sends straight paths from a node in all directions, through a triangle that holds it.
    fn start(&mut self, root: u32, t: u32) {
        let (mesh, origin) = (&self.water.mesh, self.tree[root]);
        self.targets.offer(self.water.dead_ends.ranks[t as usize], |p| Some((root, origin.length_to(p))));
        let ends = [0, 1, 2].map(|k| {
            let end = self.reach(root, mesh.vertex(3 * t + k));
            if self.tree[end.node].point == origin.point { End { node: root, is_open: true } } else { end }
        });
        for (k, side) in (3 * t..3 * t + 3).enumerate() {
            if let Some(twin) = self.way_through(side) {
                let mut funnel = self.spares.pop().unwrap_or_default();
                funnel.start(root, [ends[(k + 1) % 3], ends[k]]);
                funnel.side = twin;
                self.enqueue(funnel);
            }
        }
    }

    fn pass(&mut self, node: u32) {
        let (water, vertex) = (self.water, self.tree[node].vertex);
        if self.tree.best(vertex) == Some(node) {
            water.wedges_at(vertex).for_each(|t| self.start(node, t));
        }
    }

    /// Goes straight on from a node to a vertex, which becomes an end of funnels.
    #[inline(always)]
    fn reach(&mut self, parent: u32, vertex: u32) -> End {
        let point = self.point(vertex);
        let (node, arrival) = self.tree.reach(parent, vertex, point);
        let is_touch = self.water.wedges_at(vertex).next().is_some();
        if is_touch && arrival == Arrival::Best {
            let bound = self.tree[node].length + self.targets.least_from(point);
            self.queue.push(Queued { bound, task: Task::Pass(node) });
        }
        End { node, is_open: arrival != Arrival::Useless && !is_touch }
    }

    /// The twin of a side, if a target lies beyond it.
    #[inline(always)]
    fn way_through(&self, side: u32) -> Option<u32> {
        self.water.mesh.twin(side).filter(|_| self.targets.any_in(self.water.dead_ends.beyond[side as usize]))
    }

    fn enqueue(&mut self, funnel: Funnel) {
        let apex = &self.tree[funnel.apex()];
        let bound = apex.length + self.targets.least_through(apex.point, self.water.mesh.ends(funnel.side));
        self.queue.push(Queued { bound, task: Task::Carry(funnel) });
    }

    fn resume(&mut self, mut funnel: Funnel) {
        if self.tree.is_beaten(funnel.apex()) || self.is_outrun(&funnel) {
            return self.spares.push(funnel);
        }
        funnel.close(|node| self.tree.is_beaten(node));
        self.carry(funnel);
    }

    /// Carries a funnel on until it ends, forks, or has made its stride.
    fn carry(&mut self, mut funnel: Funnel) {
        for _ in 0..self.stride {
            let tree = &self.tree;
            self.targets.offer(self.water.dead_ends.ranks[funnel.side as usize / 3], |p| {
                let node = funnel.node(funnel.tangent(tree, p, LEFT).ok()?);
                Some((node, tree[node].length_to(p)))
            });
            let (left, right) = (Mesh::previous(funnel.side), Mesh::next(funnel.side));
            let corner = self.water.mesh.vertex(left);
            let goes_on = match (self.way_through(left), self.way_through(right)) {
                (Some(left), Some(right)) => match funnel.tangent(tree, self.point(corner), LEFT) {
                    Ok(index) => return self.fork(funnel, index, corner, [left, right]),
                    Err(LEFT) => self.turn(&mut funnel, RIGHT, right),
                    Err(_) => self.turn(&mut funnel, LEFT, left),
                },
                (Some(left), None) => self.narrow(&mut funnel, LEFT, corner) && self.turn(&mut funnel, LEFT, left),
                // Even with no side to go on through, the corner must be reached: rings may touch there.
                (None, right) => {
                    self.narrow(&mut funnel, RIGHT, corner)
                        && right.is_some_and(|side| self.turn(&mut funnel, RIGHT, side))
                }
            };
            if !goes_on {
                return self.spares.push(funnel);
            }
        }
        self.enqueue(funnel);
    }

    /// Sends the paths on both hands of the corner ahead through their `sides`. The path to it leaves at `index`.
    fn fork(&mut self, funnel: Funnel, index: usize, corner: u32, sides: [u32; 2]) {
        let end = self.reach(funnel.node(index), corner);
        for (hand, mut part) in funnel.split(index, end, self.spares.pop().unwrap_or_default()).into_iter().enumerate()
        {
            if self.turn(&mut part, hand, sides[hand]) { self.enqueue(part) } else { self.spares.push(part) }
        }
    }

    /// Keeps the paths that pass the corner ahead on one `hand`, and tells whether there are any.
    #[inline(always)]
    fn narrow(&mut self, funnel: &mut Funnel, hand: usize, corner: u32) -> bool {
        match funnel.tangent(&self.tree, self.point(corner), 1 - hand) {
            Ok(index) => funnel.keep(hand, index, self.reach(funnel.node(index), corner)),
            Err(outside) => return outside != hand,
        }
        true
    }

    /// Moves a funnel to the `side` on one `hand` of the corner ahead, and tells whether it is of use there.
    #[inline(always)]
    fn turn(&self, funnel: &mut Funnel, hand: usize, side: u32) -> bool {
        funnel.side = side;
        !self.is_cut_off(funnel, hand)
    }

    #[inline(always)]
    fn point(&self, vertex: u32) -> Coord {
        self.water.mesh.points()[vertex as usize]
    }

    /// Whether all the paths have crossed the last leg of a better path to the corner that they just passed on `hand`.
    /// A path that reaches a point of that leg first would reach the corner first too.
    #[inline(always)]
    fn is_cut_off(&self, funnel: &Funnel, hand: usize) -> bool {
        let (mesh, tree) = (&self.water.mesh, &self.tree);
        let Some(ends) = funnel.as_beam() else { return false };
        let sides = [funnel.side, Mesh::next(funnel.side)];
        let Some(best) = tree.best(mesh.vertex(sides[1 - hand])) else { return false };
        let (apex, corner, rival) = (&tree[funnel.apex()], tree[best].point, tree[tree[best].parent].point);
        let outward = if hand == LEFT { 1.0 } else { -1.0 };
        let [left, right] = mesh.ends(funnel.side);
        outward * orient(apex.point, corner, rival) > 0.0
            && outward * orient(apex.point, tree[ends[hand]].point, rival) >= 0.0
            && orient(left, right, rival) <= 0.0
            && is_longer(apex.length_to(corner), tree[best].length)
    }

    /// Whether a path to one end of the side, and on along it, beats the funnel even at the other end.
    fn is_outrun(&self, funnel: &Funnel) -> bool {
        let (mesh, tree) = (&self.water.mesh, &self.tree);
        let [left, right] = mesh.ends(funnel.side);
        [(funnel.side, right), (Mesh::next(funnel.side), left)].into_iter().any(|(side, far)| {
            let is_better = |best: u32| is_longer(tree[funnel.apex()].length_to(far), tree[best].length_to(far));
            tree.best(mesh.vertex(side)).is_some_and(is_better)
        })
    }
}

/// The least bound is the greatest, since that is what the heap gives first.
impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.to_bits().cmp(&self.bound.to_bits())
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queued {}
