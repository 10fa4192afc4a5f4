//! Monotone paths through the free space. Cell (i, j) pairs edge i of `a` with edge j of `b`.

use geodesic_poly::{Polygon, Position};

use super::profile::Profile;

/// The length of the leash on every side of every cell.
pub(super) struct Grid {
    /// From each vertex of `a` to all of `b`: the left and right sides of the cells.
    walls: Vec<Profile>,
    /// From each vertex of `b` to all of `a`: their lower and upper sides.
    floors: Vec<Profile>,
}

/// The least fraction of each cell side that a monotone free path reaches, or [`NEVER`]; by vertex, then by edge.
pub(super) struct Reach {
    walls: Vec<Vec<f64>>,
    floors: Vec<Vec<f64>>,
}

const NEVER: f64 = f64::INFINITY;

/// A pair of places on `a` and `b`, and the length of the leash between them.
#[derive(Clone, Copy)]
pub(super) struct Measured {
    pub places: (Position, Position),
    pub leash: f64,
}

impl Grid {
    /// `a` and `b` list the curves' vertices as indices into the polygon's.
    pub fn new(polygon: &Polygon, a: &[usize], b: &[usize]) -> Self {
        let profiles = |from: &[usize], to| from.iter().map(|&source| Profile::new(polygon, source, to)).collect();
        Self { walls: profiles(a, b), floors: profiles(b, a) }
    }

    /// What a leash of `delta` reaches, if that includes the end.
    pub fn reach(&self, delta: f64) -> Option<Reach> {
        let (columns, rows) = self.cells();
        if !(self.on_wall(0, 0, 0.0).leash <= delta && self.on_wall(columns, rows - 1, 1.0).leash <= delta) {
            return None;
        }
        let mut walls = vec![vec![NEVER; rows]; columns + 1];
        let mut floors = vec![vec![NEVER; columns]; rows + 1];
        walls[0][0] = 0.0;
        for i in 0..columns {
            for j in 0..rows {
                let (left, below) = (walls[i][j], floors[j][i]);
                if left == NEVER && below == NEVER {
                    continue;
                }
                // The free part of a cell is convex. So a path that enters by one side reaches every free point of the
                // side ahead that is not behind it, and all of the other exit.
                let first_free = |profile: &Profile, edge, least: f64| match profile.within(edge, delta) {
                    Some((low, high)) if least <= high => low.max(least),
                    _ => NEVER,
                };
                walls[i + 1][j] = first_free(&self.walls[i + 1], j, if below == NEVER { left } else { 0.0 });
                floors[j + 1][i] = first_free(&self.floors[j + 1], i, if left == NEVER { below } else { 0.0 });
            }
        }
        let (i, j) = (columns - 1, rows - 1);
        (walls[i][j] != NEVER || floors[j][i] != NEVER).then_some(Reach { walls, floors })
    }

    /// A free path, found from the end backward: it enters each cell where the leash is shortest.
    pub fn walk(&self, reach: &Reach) -> Vec<Measured> {
        let (columns, rows) = self.cells();
        let (mut i, mut j) = (columns - 1, rows - 1);
        let mut steps = vec![self.on_wall(columns, j, 1.0)];
        while (i, j) != (0, 0) {
            let (x, y) = steps[steps.len() - 1].places;
            let entry = |profile: &Profile, edge, least: f64, exit: Position| {
                let most = exit.fraction_of(edge);
                (least <= most).then(|| profile.nearest(edge).clamp(least, most))
            };
            let left = entry(&self.walls[i], j, reach.walls[i][j], y).map(|t| (self.on_wall(i, j, t), (i - 1, j)));
            let below = entry(&self.floors[j], i, reach.floors[j][i], x).map(|t| (self.on_floor(i, j, t), (i, j - 1)));
            let best = left.into_iter().chain(below).min_by(|p, q| p.0.leash.total_cmp(&q.0.leash));
            let (step, cell) = best.expect("a reached point of a cell was reached through one of its entries");
            steps.push(step);
            (i, j) = cell;
        }
        steps.push(self.on_wall(0, 0, 0.0));
        steps.reverse();
        steps
    }

    fn cells(&self) -> (usize, usize) {
        (self.walls.len() - 1, self.floors.len() - 1)
    }

    fn on_wall(&self, i: usize, j: usize, t: f64) -> Measured {
        Measured { places: (Position::vertex(i), Position::new(j, t)), leash: self.walls[i].at(j, t) }
    }

    fn on_floor(&self, i: usize, j: usize, t: f64) -> Measured {
        Measured { places: (Position::new(i, t), Position::vertex(j)), leash: self.floors[j].at(i, t) }
    }
}
