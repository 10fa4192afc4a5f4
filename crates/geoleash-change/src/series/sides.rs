//! Which side of each part is the positive one.
//!
//! Parts are drawn in any direction. Two that run alongside have the same positive side; across a gap that all surveys
//! share, a line is taken to go on with the nearest loose end. Rings stand for themselves.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Series;
use crate::error::Error;
use crate::lines::{Layer, Part};

/// The index of a layer, and of a part in it.
type Id = (usize, usize);

/// An end of an open part, with 1 for its last point and −1 for its first.
type End = GeomWithData<[f64; 2], (Id, i8)>;

pub(crate) struct Sides<'a> {
    layers: &'a [Layer],
    /// 1 where left is positive, −1 where right is, and 0 while that is not known.
    signs: Vec<Vec<f64>>,
    /// For each part, those that it runs alongside: the bits of the length, the other, and whether it runs the same way.
    partners: Vec<Vec<Vec<(u64, Id, bool)>>>,
}

impl<'a> Sides<'a> {
    pub fn new(series: &Series<'a>, land: Option<Coord>) -> Result<Self, Error> {
        let layers = series.layers;
        let mut sides = Self {
            layers,
            signs: layers.iter().map(|layer| vec![0.0; layer.parts.len()]).collect(),
            partners: layers.iter().map(|layer| vec![Vec::new(); layer.parts.len()]).collect(),
        };
        for (key, pairing) in &series.pairings {
            for join in pairing.joins() {
                for (own, other) in [(0, 1), (1, 0)] {
                    let partner = (join.length.to_bits(), (key[other], join.parts[other]), join.sign > 0.0);
                    sides.partners[key[own]][join.parts[own]].push(partner);
                }
            }
        }
        let [open, rings] = [false, true].map(|ring| sides.measured(series.reference..series.reference + 1, ring));
        sides.continue_lines(&open);
        let coast = land.map(|land| sides.face_away_from(land, &open, &rings)).transpose()?;
        for ring in rings.into_iter().chain(sides.measured(0..layers.len(), true)) {
            if sides.left(ring) == 0.0 {
                let outward = coast.as_ref().is_none_or(|coast| coast.is_island(&sides, sides.part(ring)));
                sides.spread(ring, if outward == sides.part(ring).hole { 1.0 } else { -1.0 });
            }
        }
        sides.continue_lines(&sides.measured(0..layers.len(), false));
        Ok(sides)
    }

    /// The sign of a shift to the left of a part.
    pub fn left(&self, (layer, part): Id) -> f64 {
        self.signs[layer][part]
    }

    fn part(&self, (layer, part): Id) -> &'a Part {
        &self.layers[layer].parts[part]
    }

    /// The rings, or the open parts, that have a partner. The longest comes first.
    fn measured(&self, layers: std::ops::Range<usize>, rings: bool) -> Vec<Id> {
        let all = layers.flat_map(|layer| (0..self.signs[layer].len()).map(move |part| (layer, part)));
        let fits = |&id: &Id| self.part(id).line.is_ring() == rings && !self.partners[id.0][id.1].is_empty();
        let mut ids: Vec<Id> = all.filter(fits).collect();
        ids.sort_by_key(|&id| Reverse(self.part(id).line.length().to_bits()));
        ids
    }

    /// Gives a part its sign, and passes it on from partner to partner, over the longest stretches first.
    fn spread(&mut self, id: Id, sign: f64) -> Vec<Id> {
        let (mut queue, mut reached) = (BinaryHeap::from([(0, id, sign > 0.0)]), Vec::new());
        while let Some((_, id, left)) = queue.pop() {
            if self.left(id) == 0.0 {
                self.signs[id.0][id.1] = if left { 1.0 } else { -1.0 };
                queue.extend(
                    self.partners[id.0][id.1].iter().map(|&(length, other, same)| (length, other, same == left)),
                );
                reached.push(id);
            }
        }
        reached
    }

    fn ends(&self, id: Id) -> [End; 2] {
        let points = &self.part(id).line.points;
        [(points[0], -1), (points[points.len() - 1], 1)].map(|(p, end)| End::new([p.x, p.y], (id, end)))
    }

    /// Gives signs to open parts, always across the shortest gap from one that has a sign. If none has, left of the
    /// first as it was drawn is positive.
    fn continue_lines(&mut self, ids: &[Id]) {
        let Some(&first) = ids.first() else { return };
        if ids.iter().all(|&id| self.left(id) == 0.0) {
            self.spread(first, if self.part(first).line.reversed { -1.0 } else { 1.0 });
        }
        let (known, loose): (Vec<Id>, Vec<Id>) = ids.iter().partition(|&&id| self.left(id) != 0.0);
        let mut loose = RTree::bulk_load(loose.into_iter().flat_map(|id| self.ends(id)).collect());
        let mut ends: Vec<End> = known.into_iter().flat_map(|id| self.ends(id)).collect();
        // Each known end, by a lower bound on the bits of its squared gap.
        let mut queue: BinaryHeap<_> = (0..ends.len()).map(|end| Reverse((0, end))).collect();
        while let Some(Reverse((bound, index))) = queue.pop() {
            let end = ends[index];
            let Some((&next, gap)) = loose.nearest_neighbor_iter_with_distance_2(*end.geom()).next() else { return };
            queue.push(Reverse((gap.to_bits(), index)));
            if gap.to_bits() <= bound {
                let sign = -self.left(end.data.0) * f64::from(end.data.1 * next.data.1);
                for id in self.spread(next.data.0, sign) {
                    for end in self.ends(id).into_iter().filter_map(|end| loose.remove(&end)) {
                        queue.push(Reverse((0, ends.len())));
                        ends.push(end);
                    }
                }
            }
        }
    }

    /// Turns the signs so far so that a shift away from the land is positive.
    fn face_away_from(&mut self, land: Coord, open: &[Id], rings: &[Id]) -> Result<Coast, Error> {
        let layer = |ids: &[Id]| Layer::new(ids.iter().map(|&id| self.part(id).clone()).collect());
        let (lines, rings) = (layer(open), layer(rings));
        if [&lines, &rings].iter().any(|layer| layer.nearest(land, f64::MIN_POSITIVE).is_some()) {
            return Err(Error::BadLand);
        }
        let nearest = rings.nearest(land, f64::INFINITY).map(|(ring, _)| &rings.parts[ring]);
        let inside = nearest.is_some_and(|ring| (ring.line.side_of(land) > 0.0) != ring.hole);
        let coast = Coast { lines, ids: open.to_vec(), inside };
        // A point on an island is on the water's side of the mainland.
        if coast.is_seaward(self, land).is_some_and(|seaward| seaward != inside) {
            self.signs.iter_mut().flatten().for_each(|sign| *sign = -*sign);
        }
        Ok(coast)
    }
}

/// What a point on land says about the reference.
struct Coast {
    /// Its open parts, and their names.
    lines: Layer,
    ids: Vec<Id>,
    /// Whether the point is in one of its areas.
    inside: bool,
}

impl Coast {
    fn is_seaward(&self, sides: &Sides, p: Coord) -> Option<bool> {
        let (part, _) = self.lines.nearest(p, f64::INFINITY)?;
        Some(self.lines.parts[part].line.side_of(p) * sides.left(self.ids[part]) > 0.0)
    }

    /// Whether the area that a ring belongs to is land.
    fn is_island(&self, sides: &Sides, ring: &Part) -> bool {
        self.is_seaward(sides, ring.line.points[0]).unwrap_or(self.inside)
    }
}
