//! The shortest-path map of a point inside a triangle, on chosen edges of the ring only.
//!
//! An anchor often lies on the ring, or in a triangle too thin to hold any `f64` point. So the source is not a
//! coordinate but three positive weights on a triangle's corners, which puts it strictly inside for every predicate.

use geo_types::Coord;

use crate::Polygon;
use crate::plane::{cross, dot, norm, orient};

/// The weight of a corner that should have none: too small to move the point, enough to break ties.
const TRACE: f64 = 1e-30;

/// A point strictly inside a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    triangle: usize,
    weights: [f64; 3],
}

impl Source {
    /// The point of `triangle` nearest to `origin + offset`, and how far that is off.
    pub fn nearest(polygon: &Polygon, triangle: usize, origin: Coord, offset: Coord) -> (Self, f64) {
        let corners = polygon.corners(triangle).map(|v| polygon.vertices()[v] - origin - offset);
        // Ratios of areas are meaningless in a sliver. Here a wrong height only moves the point across the sliver.
        let candidates = (0..3).flat_map(|k| {
            let [from, to, apex] = [k, (k + 1) % 3, (k + 2) % 3];
            let (side, up) = (corners[to] - corners[from], corners[apex] - corners[from]);
            let share = cross(corners[from], side) / cross(side, up);
            let share = if share > 0.0 { share.min(1.0) } else { 0.0 };
            [0.0, share].map(|height| {
                let along = (-dot(corners[from] + up * height, side) / dot(side, side)).clamp(0.0, 1.0 - height);
                let mut weights = [0.0; 3];
                (weights[from], weights[to], weights[apex]) = (1.0 - height - along, along, height);
                weights
            })
        });
        let with_miss = candidates.map(|weights| (weights, norm(blend(weights, corners))));
        let (weights, miss) = with_miss.min_by(|p, q| p.1.total_cmp(&q.1)).expect("a triangle has sides");
        (Self { triangle, weights: weights.map(|weight| weight.max(TRACE)) }, miss)
    }

    /// The point `fraction` of the way along a ring edge.
    pub fn on_ring(polygon: &Polygon, edge: usize, fraction: f64) -> Self {
        let triangle = polygon.triangle_on(edge);
        let next = (edge + 1) % polygon.vertices().len();
        let weight = |v| {
            if v == edge {
                1.0 - fraction
            } else if v == next {
                fraction
            } else {
                0.0
            }
        };
        Self { triangle, weights: polygon.corners(triangle).map(|v| weight(v).max(TRACE)) }
    }
}

/// A run of ring edges: `count` of them from `first` on, counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub first: usize,
    pub count: usize,
}

impl Run {
    /// How many edges after this run's first one `edge` comes, on a ring of `size` edges.
    fn rank(self, edge: usize, size: usize) -> usize {
        if edge >= self.first { edge - self.first } else { edge + size - self.first }
    }

    /// Whether some edge of this run lies between the vertices `from` and `to`.
    pub fn meets(self, from: usize, to: usize, size: usize) -> bool {
        let arc = Run { first: from, count: 0 };
        self.rank(from, size) < self.count || arc.rank(self.first, size) < arc.rank(to, size)
    }
}

/// A vertex of the shortest-path tree; node 0 is the source.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub vertex: usize,
    pub parent: usize,
    /// Relative to the map's origin.
    pub point: Coord,
    pub distance: f64,
    /// The first node after the source on the path here.
    pub first: usize,
}

/// The part of a ring edge, up to a fraction, whose shortest paths bend last at one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub until: f64,
    pub node: usize,
}

/// Shortest paths from one source to the edges of some runs.
#[derive(Debug)]
pub(super) struct Sight {
    pub origin: Coord,
    pub nodes: Vec<Node>,
    pieces: Vec<Piece>,
    /// For each run and each of its edges, where its pieces are.
    slots: Vec<Vec<(u32, u32)>>,
}

/// A funnel that opens onto a side of `triangle`, from the right end `low` by the `apex` to the left end `high`.
#[derive(Clone, Copy)]
struct Funnel {
    triangle: usize,
    low: isize,
    apex: isize,
    high: isize,
}

enum Task {
    /// Write a node into the funnel's storage, and then go through its door.
    Enter(Funnel, isize, usize),
    Restore(isize, usize),
}

/// Nodes at positive and negative places. A funnel and its ancestors share it.
#[derive(Default)]
struct Storage([Vec<usize>; 2]);

impl Storage {
    fn get(&self, place: isize) -> usize {
        self.0[usize::from(place < 0)][place.unsigned_abs()]
    }

    fn replace(&mut self, place: isize, node: usize) -> usize {
        let half = &mut self.0[usize::from(place < 0)];
        if half.len() <= place.unsigned_abs() {
            half.resize(2 * place.unsigned_abs() + 8, 0);
        }
        std::mem::replace(&mut half[place.unsigned_abs()], node)
    }
}

impl Sight {
    /// Takes O(t log t) for the t triangles between the source and the runs.
    pub fn new(polygon: &Polygon, source: Source, runs: &[Run]) -> Self {
        let (vertices, corners) = (polygon.vertices(), polygon.corners(source.triangle));
        let points = corners.map(|v| vertices[v]);
        let point = blend(source.weights, points.map(|p| p - points[0]));
        let edges: usize = runs.iter().map(|run| run.count).sum();
        let mut sight = Self {
            origin: points[0],
            nodes: Vec::with_capacity(2 * edges + 8),
            pieces: Vec::with_capacity(2 * edges),
            slots: runs.iter().map(|run| vec![(0, 0); run.count]).collect(),
        };
        sight.nodes.push(Node { vertex: usize::MAX, parent: 0, point, distance: 0.0, first: 0 });
        let roots = corners.map(|v| sight.attach(vertices, v, 0));
        // Which side of the tree's edge into `node` a vertex is on: positive on the left.
        let turn = |nodes: &[Node], node: usize, vertex: usize| {
            let (Node { parent, vertex: head, .. }, target) = (nodes[node], vertices[vertex]);
            if parent == 0 {
                (0..3).map(|k| source.weights[k] * orient(points[k], vertices[head], target)).sum()
            } else {
                orient(vertices[nodes[parent].vertex], vertices[head], target)
            }
        };
        let wanted = |from, to| runs.iter().any(|run| run.meets(from, to, vertices.len()));

        let (mut storage, mut tasks) = (Storage::default(), Vec::new());
        for k in (0..3).filter(|&k| wanted(corners[k], corners[(k + 1) % 3])) {
            storage.replace(-1, roots[k]);
            storage.replace(0, 0);
            tasks.push(Task::Enter(
                Funnel { triangle: source.triangle, low: -1, apex: 0, high: 1 },
                1,
                roots[(k + 1) % 3],
            ));
            while let Some(task) = tasks.pop() {
                let funnel = match task {
                    Task::Restore(place, node) => {
                        storage.replace(place, node);
                        continue;
                    }
                    Task::Enter(funnel, place, node) => {
                        let old = storage.replace(place, node);
                        if !tasks.is_empty() {
                            tasks.push(Task::Restore(place, old));
                        }
                        funnel
                    }
                };
                let Funnel { low, apex, high, .. } = funnel;
                let [right, left] = [low, high].map(|place| sight.nodes[storage.get(place)].vertex);
                // The funnel's edge from `place` to the next, as the node that it leads to.
                let head = |place: isize| storage.get(if place < apex { place } else { place + 1 });
                let Some((triangle, vertex)) = polygon.across(funnel.triangle, right, left) else {
                    let (start, mut from) = (sight.pieces.len(), 0.0);
                    for place in low..=high {
                        let until = if place == high {
                            1.0
                        } else {
                            let [r, l] = [right, left].map(|end| turn(&sight.nodes, head(place), end));
                            if r == l { f64::from(place >= apex) } else { (r / (r - l)).min(1.0) }
                        };
                        if until > from {
                            sight.pieces.push(Piece { until, node: storage.get(place) });
                            from = until;
                        }
                    }
                    for (run, slots) in runs.iter().zip(&mut sight.slots) {
                        if let Some(slot) = slots.get_mut(run.rank(right, vertices.len())) {
                            *slot = (start as u32, sight.pieces.len() as u32);
                        }
                    }
                    continue;
                };
                let (mut tangent, mut beyond) = (low, high);
                while tangent < beyond {
                    let place = tangent + (beyond - tangent) / 2;
                    let side = turn(&sight.nodes, head(place), vertex);
                    if side < 0.0 || (side == 0.0 && place < apex) {
                        beyond = place;
                    } else {
                        tangent = place + 1;
                    }
                }
                let node = sight.attach(vertices, vertex, storage.get(tangent));
                if wanted(right, vertex) {
                    let funnel = Funnel { triangle, low, apex: apex.min(tangent), high: tangent + 1 };
                    tasks.push(Task::Enter(funnel, tangent + 1, node));
                }
                if wanted(vertex, left) {
                    let funnel = Funnel { triangle, low: tangent - 1, apex: apex.max(tangent), high };
                    tasks.push(Task::Enter(funnel, tangent - 1, node));
                }
            }
        }
        sight
    }

    fn attach(&mut self, vertices: &[Coord], vertex: usize, parent: usize) -> usize {
        let (node, before, point) = (self.nodes.len(), self.nodes[parent], vertices[vertex] - self.origin);
        let first = if parent == 0 { node } else { before.first };
        self.nodes.push(Node { vertex, parent, point, distance: before.distance + norm(point - before.point), first });
        node
    }

    /// The pieces of the `rank`-th edge of a run, counter-clockwise. There is at least one, and the last ends at 1.
    pub fn pieces(&self, run: usize, rank: usize) -> &[Piece] {
        let (start, end) = self.slots[run][rank];
        &self.pieces[start as usize..end as usize]
    }

    /// The node where the path to a fraction of that edge bends last.
    pub fn last_bend(&self, run: usize, rank: usize, fraction: f64) -> usize {
        let pieces = self.pieces(run, rank);
        pieces[pieces.partition_point(|piece| piece.until < fraction)].node
    }
}

/// The triangulation as a walk from triangle to triangle needs it.
impl Polygon {
    pub(super) fn corners(&self, triangle: usize) -> [usize; 3] {
        self.triangulation.corners(triangle as u32).map(|v| v as usize)
    }

    pub(super) fn triangle_on(&self, edge: usize) -> usize {
        self.triangulation.on_edge(edge as u32) as usize
    }

    /// The triangle beyond the counter-clockwise side from `u` to `v`, with its third corner. None beyond the ring.
    pub(super) fn across(&self, triangle: usize, u: usize, v: usize) -> Option<(usize, usize)> {
        let (mesh, [triangle, u, v]) = (&self.triangulation, [triangle, u, v].map(|index| index as u32));
        let beyond = (self.next(u) != v).then(|| mesh.across(triangle, mesh.third(triangle, u, v)))?;
        Some((beyond as usize, mesh.third(beyond, u, v) as usize))
    }
}

fn blend(weights: [f64; 3], points: [Coord; 3]) -> Coord {
    points[0] * weights[0] + points[1] * weights[1] + points[2] * weights[2]
}
