//! Making the rings' edges sides of the triangles, which shows where they cross.

use super::error::later_first;
use super::mesh::{Mesh, NONE, Side};
use super::{Error, ErrorKind, scramble};
use crate::plane::{meeting, orient, precedes};

/// Marks each edge of the rings as a shore, in a mesh of their vertices that stays Delaunay otherwise.
pub(super) fn insert<'a>(mesh: &mut Mesh, rings: impl Iterator<Item = &'a [u32]>) -> Result<(), Error> {
    let mut leaving = vec![NONE; mesh.points.len()];
    mesh.sides().for_each(|side| leaving[mesh.vertex(side) as usize] = side);
    let mut work = Work { mesh, leaving };
    let mut missing = Vec::new();
    for (ring, vertices) in rings.enumerate() {
        for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            let found = work.round(from).find(|&side| work.mesh.vertex(Mesh::next(side)) == to);
            match found {
                Some(side) => work.mark(side, ring)?,
                None => missing.push((scramble(missing.len()), from, to, ring)),
            }
        }
    }
    // In a random order, each edge shields the others from the chords that it cuts.
    missing.sort_unstable();
    for (_, mut from, to, ring) in missing {
        while from != to {
            from = work.advance(from, to, ring)?;
        }
    }
    Ok(())
}

struct Work<'a> {
    mesh: &'a mut Mesh,
    /// A side that starts at each vertex.
    leaving: Vec<u32>,
}

impl Work<'_> {
    /// The sides that start at a vertex, counter-clockwise.
    fn round(&self, v: u32) -> impl Iterator<Item = u32> + use<'_> {
        self.mesh.round(self.leaving[v as usize])
    }

    fn mark(&mut self, side: u32, ring: usize) -> Result<(), Error> {
        if let Some(other) = self.mesh.ring(side) {
            return Err(Error::new(ErrorKind::Overlapping { rings: later_first(ring, other) }, self.mesh.start(side)));
        }
        let twin = self.mesh.side(side).twin;
        self.mesh.sides[side as usize].shore = 2 * ring as u32;
        self.mesh.sides[twin as usize].shore = 2 * ring as u32 + 1;
        Ok(())
    }

    /// Inserts an edge as far as the first vertex on it, and returns that.
    fn advance(&mut self, from: u32, to: u32, ring: usize) -> Result<u32, Error> {
        let mesh = &*self.mesh;
        let [p, q] = [from, to].map(|v| mesh.points[v as usize]);
        let height = |side: u32| orient(p, q, mesh.start(side));
        let is_along = |side: u32| height(Mesh::next(side)) == 0.0 && precedes(p, mesh.ends(side)[1]) == precedes(p, q);
        let is_across = |side: u32| height(Mesh::next(side)) < 0.0 && height(Mesh::previous(side)) > 0.0;
        let first = self.round(from).find(|&side| is_along(side) || is_across(side)).expect("triangles surround it");
        if is_along(first) {
            self.mark(first, ring)?;
            return Ok(self.mesh.vertex(Mesh::next(first)));
        }
        // The triangles that the edge cuts, and their outer sides to its right and its left.
        let (mut cut, mut chains) = (vec![first / 3], [vec![first], vec![Mesh::previous(first)]]);
        let mut exit = Mesh::next(first);
        let reached = loop {
            if let Some(other) = mesh.ring(exit) {
                let place = meeting([p, q], mesh.ends(exit)).map(|(place, _)| place);
                return Err(Error::new(ErrorKind::Crossing { rings: later_first(ring, other) }, place));
            }
            let entry = mesh.side(exit).twin;
            let [right, left] = [Mesh::next(entry), Mesh::previous(entry)];
            cut.push(entry / 3);
            let apex = height(left);
            chains[0].extend((apex <= 0.0).then_some(right));
            chains[1].extend((apex >= 0.0).then_some(left));
            if apex == 0.0 {
                break mesh.vertex(left);
            }
            exit = if apex < 0.0 { left } else { right };
        };
        chains[1].reverse();
        self.refill(cut, chains, ring)?;
        Ok(reached)
    }

    /// Puts new triangles in the place of those that were `cut`, between each chain and the edge.
    fn refill(&mut self, mut cut: Vec<u32>, chains: [Vec<u32>; 2], ring: usize) -> Result<(), Error> {
        let mesh = &mut *self.mesh;
        cut.sort_unstable();
        // An edge can pass close round a vertex. The side out to that is in a chain both ways, and is joined up last.
        let detached = |side: u32| {
            let is_lost = cut.binary_search(&(mesh.side(side).twin / 3)).is_ok();
            let old = Side { twin: if is_lost { NONE } else { mesh.side(side).twin }, ..mesh.side(side) };
            (old, mesh.vertex(Mesh::next(side)))
        };
        let chains = chains.map(|chain| chain.into_iter().map(detached).collect::<Vec<_>>());
        let mut free = cut.iter().copied();
        let [against, along] = chains.map(|chain| clip_ears(mesh, chain, &mut free));
        mesh.put(along, Side { twin: against, ..mesh.side(along) });
        let sides = || cut.iter().flat_map(|&t| 3 * t..3 * t + 3);
        // The sides of the first triangle, round everything, have no twins either.
        let outermost = mesh.points.len() as u32 - 3;
        let named = |side: u32| {
            let [u, v] = [side, Mesh::next(side)].map(|side| mesh.vertex(side));
            (u.min(v) < outermost && mesh.twin(side).is_none()).then_some((u.min(v), u.max(v), side))
        };
        let mut loose: Vec<_> = sides().filter_map(named).collect();
        loose.sort_unstable();
        for pair in loose.chunks(2) {
            mesh.put(pair[0].2, Side { twin: pair[1].2, ..mesh.side(pair[0].2) });
        }
        self.mark(along, ring)?;
        self.mesh.restore::<4>(&mut cut.iter().map(|&t| 3 * t + 2).collect(), |_| ());
        sides().for_each(|side| self.leaving[self.mesh.vertex(side) as usize] = side);
        Ok(())
    }
}

/// Triangulates the space between a chain of sides, each with its last vertex, and the line between the chain's ends.
/// Returns the side on that line.
///
/// Every vertex sees the line, so every convex one is an ear. The first pass joins runs of like length only: from such
/// balanced triangles few flips lead to Delaunay's, where a fan can need quadratically many.
fn clip_ears(mesh: &mut Mesh, chain: Vec<(Side, u32)>, free: &mut impl Iterator<Item = u32>) -> u32 {
    let mut runs: Vec<(Side, u32, usize)> = chain.into_iter().map(|(side, to)| (side, to, 1)).collect();
    for is_balanced in [true, false] {
        for mut run in std::mem::take(&mut runs) {
            let at = |mesh: &Mesh, v: u32| mesh.points[v as usize];
            while let Some(last) = runs.pop_if(|last| {
                (!is_balanced || last.2 <= run.2)
                    && orient(at(mesh, last.0.from), at(mesh, last.1), at(mesh, run.1)) > 0.0
            }) {
                let first = 3 * free.next().expect("as many triangles are made as were cut");
                mesh.put(first, last.0);
                mesh.put(first + 1, run.0);
                mesh.put(first + 2, Side::chord(run.1, NONE));
                run = (Side::chord(last.0.from, first + 2), run.1, last.2 + run.2);
            }
            runs.push(run);
        }
    }
    runs[0].0.twin
}
