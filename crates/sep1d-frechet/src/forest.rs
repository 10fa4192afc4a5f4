//! The horizontal- and vertical-greedy forests, with their extensions.
//!
//! A greedy path turns only at prefix minima, ties included. It *runs* along its preferred axis whenever it can reach
//! the next prefix minimum there, and otherwise *rises* along the other, no further than it must. Where it can do
//! neither, its extension runs on to the last free vertex. Paths that begin a run at the same point share the rest.

use crate::curve::Curve;
use crate::{Error, FreeSpace};

/// No edge.
pub(crate) const NONE: u32 = u32::MAX;

/// An axis-parallel piece of a greedy path, directed towards the root. It may have no length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    /// The curve that moves: 0 for `r`, which is horizontal, and 1 for `b`.
    pub axis: u8,
    /// The vertex at which the other curve waits.
    pub line: u32,
    pub from: u32,
    pub to: u32,
    /// The edge that follows, which is always stored later and lies on the other axis; or `NONE`.
    pub next: u32,
}

impl Edge {
    /// The pair of vertices on this edge's line at which the moving curve is at `along`.
    pub fn point(&self, along: u32) -> (usize, usize) {
        let (along, line) = (along as usize, self.line as usize);
        if self.axis == 0 { (along, line) } else { (line, along) }
    }
}

/// Both greedy forests of a set of points.
#[derive(Clone, Debug)]
pub(crate) struct Forests {
    /// With k leaves, edges `0..k` and `k..2k` begin their paths in the two forests.
    pub edges: Vec<Edge>,
    /// Which of the given points are free, and so have paths.
    pub leaves: Vec<u32>,
}

impl Forests {
    /// The forests that grow up and to the right, through prefix minima.
    pub fn forward(space: &FreeSpace, starts: &[(usize, usize)]) -> Result<Self, Error> {
        let mut forests = Self::grow(space, starts.iter().copied())?;
        // The sweep finds only crossings of perpendicular edges. With a crossbar of no length on each extension, both
        // ends of every forward edge lie on a perpendicular one, so an overlap along a line shows as a crossing too.
        for root in 0..forests.edges.len() {
            let Edge { axis, line, to, next, .. } = forests.edges[root];
            if next == NONE {
                forests.edges[root].next =
                    forests.push(Edge { axis: 1 - axis, line: to, from: line, to: line, next })?;
            }
        }
        Ok(forests)
    }

    /// The forests that grow down and to the left, through suffix minima.
    pub fn backward(space: &FreeSpace, ends: &[(usize, usize)]) -> Result<Self, Error> {
        let [r, b] = [space.r, space.b].map(|curve| curve.iter().rev().copied().collect::<Vec<f64>>());
        let last = [r.len() - 1, b.len() - 1];
        let mirrored = ends.iter().map(|&(i, j)| (last[0] - i, last[1] - j));
        let mut forests = Self::grow(&FreeSpace { r: &r, b: &b, ..*space }, mirrored)?;
        for edge in &mut forests.edges {
            let (along, across) = (last[usize::from(edge.axis)] as u32, last[usize::from(1 - edge.axis)] as u32);
            (edge.line, edge.from, edge.to) = (across - edge.line, along - edge.from, along - edge.to);
        }
        Ok(forests)
    }

    /// The edges of the path that begins with `first`.
    pub fn path(&self, first: u32) -> impl Iterator<Item = (u32, &Edge)> {
        let edge = |id: u32| self.edges.get(id as usize).map(|edge| (id, edge));
        std::iter::successors(edge(first), move |(_, before)| edge(before.next))
    }

    fn grow(space: &FreeSpace, points: impl ExactSizeIterator<Item = (usize, usize)>) -> Result<Self, Error> {
        let mut forests =
            Self { edges: Vec::with_capacity(6 * points.len()), leaves: Vec::with_capacity(points.len()) };
        for (index, (i, j)) in points.enumerate().filter(|&(_, (i, j))| space.r[i] + space.b[j] <= space.delta) {
            forests.leaves.push(index as u32);
            forests.push(Edge { axis: 1, line: i as u32, from: j as u32, to: j as u32, next: NONE })?;
        }
        let count = forests.leaves.len();
        if count == 0 {
            return Ok(forests);
        }
        for leaf in 0..count {
            let Edge { line, from, .. } = forests.edges[leaf];
            forests.push(Edge { axis: 0, line: from, from: line, to: line, next: NONE })?;
        }
        let [mut r, mut b] = [space.r, space.b].map(|values| Curve::new(values, space));
        forests.grow_one(0, &mut r, &mut b, 0..count)?;
        forests.grow_one(1, &mut b, &mut r, count..2 * count)?;
        Ok(forests)
    }

    /// Grows the forest that prefers to move `runner`, on `axis`, from the rises `leaves`, which have no length yet.
    ///
    /// Going through the runner's vertices in order brings together the paths that can merge, without a search.
    fn grow_one(
        &mut self,
        axis: u8,
        runner: &mut Curve,
        riser: &mut Curve,
        leaves: std::ops::Range<usize>,
    ) -> Result<(), Error> {
        // The unfinished rises at each of the runner's vertices, as lists linked through `Edge::next`.
        let mut waiting = vec![NONE; runner.values.len()];
        for leaf in leaves {
            let edge = &mut self.edges[leaf];
            edge.next = std::mem::replace(&mut waiting[edge.line as usize], leaf as u32);
        }
        let mut latest_run = vec![NONE; riser.values.len()];

        for x in 0..waiting.len() {
            let mut rise = waiting[x] as usize;
            if rise == NONE as usize {
                continue;
            }
            let step = runner.step(x);
            let first_run_here = self.edges.len() as u32;
            while let Some(&Edge { from, next: later_rise, .. }) = self.edges.get(rise) {
                let y = riser.rise(from as usize, runner.values[x], step.map(|step| step.peak));
                if !(first_run_here..NONE).contains(&latest_run[y]) {
                    let (line, across) = (y as u32, riser.values[y]);
                    let run = |to: usize, next| Edge { axis, line, from: x as u32, to: to as u32, next };
                    latest_run[y] = match step.filter(|step| step.peak + across <= runner.delta) {
                        Some(step) => {
                            let to = runner.last_minimum(step.to, runner.last_free(step.to, across));
                            let id = self.push(run(to, self.edges.len() as u32 + 1))?;
                            let next = waiting[to];
                            waiting[to] =
                                self.push(Edge { axis: 1 - axis, line: to as u32, from: line, to: line, next })?;
                            id
                        }
                        None => self.push(run(runner.last_free(x, across), NONE))?,
                    };
                }
                (self.edges[rise].to, self.edges[rise].next) = (y as u32, latest_run[y]);
                rise = later_rise as usize;
            }
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, edge: Edge) -> Result<u32, Error> {
        let id = self.edges.len();
        if id >= NONE as usize {
            return Err(Error::TooLarge);
        }
        self.edges.push(edge);
        Ok(id as u32)
    }
}
