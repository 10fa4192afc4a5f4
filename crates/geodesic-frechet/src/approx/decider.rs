//! The approximate decision (`thm:approx_decision_algorithm`): through the slabs from bottom to top.

use std::borrow::Cow;

use geodesic_poly::{Leashes, Matching, Position, Side};

use super::anchors::Passage;
use super::bounds::{MAX_EPSILON, Thresholds, first_bound};
use super::counts::{Stats, Totals};
use super::fans::{Fan, fans};
use super::partition::{Partition, Slab, SlabKind};
use super::{far, shortcuts};
use crate::Step;

/// The share of ε that is kept free at each end of the interval from δ to (1+ε) δ, to absorb rounding.
const MARGIN: f64 = 1.0 / 128.0;

/// All that the decisions on one pair share.
pub(super) struct Decider<'a> {
    leashes: &'a Leashes,
    partition: Partition,
    pub first_bound: f64,
    margin: f64,
    /// The fans for δ at the first bound.
    narrowest: Vec<Fan>,
}

/// How an accepted decision went through the slabs.
pub(super) struct Accepted {
    crossings: Vec<Crossing>,
    pub stats: Stats,
}

struct Crossing {
    way: Way,
    exit: Position,
}

enum Way {
    /// Along the nearest-neighbour walk, held between the entrance and the exit. The leaves of a near slab's fans form one
    /// monotone free region round that walk, so the slab never refuses (`lem:advancing_through_fans`).
    Near,
    /// Along the bottom to this column, up, and along the top.
    Column(Position),
    Anchors(Passage),
}

impl<'a> Decider<'a> {
    /// Prepares decisions to within `epsilon` or a little less.
    pub fn new(leashes: &'a Leashes, epsilon: f64) -> Self {
        let (partition, first_bound) = rayon::join(|| Partition::new(leashes), || first_bound(leashes));
        // Never zero, even if rounding has flattened a sliver.
        let first_bound = first_bound.max(partition.farthest).max(f64::MIN_POSITIVE.sqrt());
        let margin = 1.0 + MARGIN * epsilon.min(MAX_EPSILON);
        let narrowest = fans(leashes, &partition.slabs, first_bound * margin);
        Self { leashes, partition, first_bound, margin, narrowest }
    }

    /// A path within (1+ε) δ, or `None` if there is none within δ.
    pub fn decide(&self, delta: f64, epsilon: f64, totals: &mut Totals) -> Option<Accepted> {
        totals.decisions += 1;
        let (leashes, slabs) = (self.leashes, &self.partition.slabs);
        let delta = delta.clamp(0.0, 3.0 * self.first_bound);
        if delta.is_nan() || delta * self.margin < self.first_bound {
            return None;
        }
        let upper = delta * (1.0 + epsilon.min(MAX_EPSILON)) / self.margin;
        let thresholds = Thresholds { lower: delta.max(self.first_bound) * self.margin, upper };
        let fans: Cow<[Fan]> = if delta <= self.first_bound {
            (&self.narrowest).into()
        } else {
            fans(leashes, slabs, thresholds.lower).into()
        };

        let borders = |k: usize| [&fans[k], &fans[k + 1]];
        let deep: Vec<usize> = (0..slabs.len())
            .filter(|&k| slabs[k].kind == SlabKind::Far)
            .filter(|&k| !shortcuts::is_shallow(leashes, borders(k), thresholds, self.first_bound))
            .collect();
        let tops: Vec<Fan> = deep.iter().map(|&k| fans[k + 1]).collect();
        let mut pivots = vec![Position::default(); deep.len()];
        far::pivots(leashes, &tops, (0, usize::MAX), &mut pivots);
        let mut deep = deep.into_iter().zip(pivots).peekable();

        let far_slabs = slabs.iter().filter(|slab| slab.kind == SlabKind::Far).count();
        let anchors_before = totals.anchors;
        let mut crossings: Vec<Crossing> = Vec::with_capacity(slabs.len());
        for (k, slab) in slabs.iter().enumerate() {
            let (entrance, top) = (crossings.last().map_or(Position::vertex(0), |below| below.exit), &fans[k + 1]);
            crossings.push(if slab.kind == SlabKind::Near {
                Crossing { way: Way::Near, exit: top.first_exit(leashes, entrance) }
            } else if let Some((_, pivot)) = deep.next_if(|&(slab, _)| slab == k) {
                // From the last row the only way on is along it, so that any exit will do.
                let pivot = if k + 1 == slabs.len() { self.last_exit() } else { pivot };
                let first = top.first_exit(leashes, entrance);
                if let Some(column) = self.easy_column(k, [first, pivot.max(first)], upper) {
                    Crossing { way: Way::Column(column), exit: pivot.max(first) }
                } else {
                    let route = far::cross(leashes, entrance, borders(k), pivot, thresholds, totals)?;
                    Crossing { exit: route[route.len() - 1].0, way: Way::Anchors(route) }
                }
            } else {
                let exit = top.first_exit(leashes, entrance);
                Crossing { way: Way::Column(exit), exit }
            });
        }
        let stats = Stats { near_slabs: slabs.len() - far_slabs, far_slabs, anchors: totals.anchors - anchors_before };
        Some(Accepted { crossings, stats })
    }

    fn last_exit(&self) -> Position {
        self.leashes.curve(Side::A).end()
    }

    /// One of the given exits from which slab `k` can be walked with about the shortest leash that any δ has.
    fn easy_column(&self, k: usize, [first, last]: [Position; 2], upper: f64) -> Option<Position> {
        let [bottom, top] = [&self.narrowest[k], &self.narrowest[k + 1]];
        let range = [first.max(Position::vertex(top.first)), last.min(Position::vertex(bottom.last + 1))];
        let limit = upper.min(self.first_bound * (1.0 + shortcuts::SLACK));
        shortcuts::column(self.leashes, [bottom, top], range, self.partition.slabs[k].top().0, limit)
    }

    /// The path that a decision found.
    pub fn matching(&self, accepted: &Accepted) -> Matching {
        let mut walk = &self.partition.walk[..];
        let mut path = Vec::with_capacity(walk.len() + 2 * accepted.crossings.len());
        let mut entrance = Position::vertex(0);
        path.push(Step::default());
        for (slab, &Crossing { ref way, exit }) in self.partition.slabs.iter().zip(&accepted.crossings) {
            let (Slab { b: rows, .. }, steps) = (slab, walk.iter().take_while(|&&step| step < slab.top()).count());
            match way {
                Way::Near => path.extend(walk[..=steps].iter().map(|&(a, b)| (a.clamp(entrance, exit), b))),
                Way::Column(column) => path.extend([(*column, *rows.start()), (*column, *rows.end())]),
                Way::Anchors(route) => path.extend(route),
            }
            path.push((exit, *rows.end()));
            (walk, entrance) = (&walk[steps..], exit);
        }
        path.extend(walk.last());
        Matching::new(path)
    }
}
