//! Which side of each part of the baseline is the positive one.
//!
//! Parts are drawn in any direction. Two that one line of a survey runs along have the same positive side; across a gap
//! that all surveys share, a line is taken to go on with the nearest loose end. Rings stand for themselves, and
//! so do the stretches of a ring that is partly in view.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use geo_types::Coord;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Series, land, track};
use crate::error::Error;
use crate::lines::Layer;
use crate::survey::{Role, Survey};

/// Without land, the signs are those of the earliest layer with at least this share of the length of the longest. A
/// river's length changes by a tenth with a few cut-offs.
const NEARLY: f64 = 0.8;
/// Lines beside the shore are strays if less than this share as much of them is measured. Two banks are about even.
const STRAY: f64 = 0.5;

/// An end of an open part, with 1 for its last point and −1 for its first.
type End = GeomWithData<[f64; 2], (usize, i8)>;

#[derive(Default)]
pub(crate) struct Sides {
    /// For each part, 1 where left is positive and −1 where right is. It is 0 for one that is not measured.
    pub left: Vec<f64>,
    /// 1 if growing areas are positive, and −1 if they are water that takes land.
    pub outward: f64,
    /// The latest survey at which the point on land was not on land.
    pub was_sea: Option<usize>,
}

impl Sides {
    pub fn new(series: &Series, land: Option<Coord>) -> Result<Self, Error> {
        let baseline = &series.baseline;
        let mut weights = vec![0.0; baseline.parts.len()];
        for (part, [from, to]) in series.tracks.iter().flat_map(|track| track.covers(0)) {
            weights[part] += to - from;
        }
        let mut measured = Vec::from_iter((0..weights.len()).filter(|&part| !series.covered[part].is_empty()));
        measured.sort_by(|&i, &j| weights[j].total_cmp(&weights[i]));
        let (rings, open): (Vec<usize>, Vec<usize>) = measured.iter().partition(|&&k| baseline.parts[k].line.is_ring());
        let shore = without_strays(baseline, &open, &weights);

        let mut signs = Signs { baseline, left: vec![0.0; weights.len()], neighbours: neighbours(series) };
        let is_cut = series.surveys.iter().any(Survey::is_cut);
        if is_cut {
            let votes = outward(series);
            measured
                .iter()
                .filter(|&&part| votes[part] != 0.0)
                .for_each(|&part| signs.left[part] = votes[part].signum());
        }
        signs.continue_lines(&shore);
        signs.continue_lines(&open);
        let mut sides = Self { left: signs.left, outward: 1.0, was_sea: None };
        for &ring in &rings {
            sides.left[ring] = if baseline.parts[ring].role == Role::Hole { 1.0 } else { -1.0 };
        }
        match land {
            Some(land) if is_cut => {
                let outward = sides.left.clone();
                land::face_away(&mut sides, series, land, &shore, &rings)?;
                let agreed =
                    (0..weights.len()).map(|part| weights[part] * outward[part] * sides.left[part]).sum::<f64>();
                sides.outward = if has_inside(series, land).unwrap_or(agreed > 0.0) { 1.0 } else { -1.0 };
                sides.left = outward.into_iter().map(|left| left * sides.outward).collect();
            }
            Some(land) => land::face_away(&mut sides, series, land, &shore, &rings)?,
            None if !is_cut && sides.as_drawn(series) < 0.0 => open.iter().for_each(|&part| sides.left[part] *= -1.0),
            None => {}
        }
        Ok(sides)
    }

    /// For each part of a layer, the sign of a shift to its left: that of the baseline which it runs along most.
    pub fn of_layer(&self, series: &Series, layer: usize) -> Vec<f64> {
        let mut votes = vec![0.0; series.layers[layer].parts.len()];
        for track in track::of_layer(&series.tracks, layer) {
            for join in track.joins() {
                votes[track.parts[join.parts[1]]] += join.length * join.sign * self.left[join.parts[0]];
            }
        }
        votes.into_iter().map(|vote: f64| if vote == 0.0 { 0.0 } else { vote.signum() }).collect()
    }

    /// The sign of a shift to the left of the longest measured line, as drawn, of the earliest nearly whole layer.
    fn as_drawn(&self, series: &Series) -> f64 {
        let longest = series.layers.iter().map(Layer::length).fold(0.0, f64::max);
        let is_whole = |&layer: &usize| series.layers.len() == 2 || series.layers[layer].length() >= NEARLY * longest;
        let (whole, rest): (Vec<_>, Vec<_>) = (0..series.layers.len()).partition(is_whole);
        let sign = |layer: usize| {
            let lines = series.layers[layer].parts.iter().map(|part| &part.line).zip(self.of_layer(series, layer));
            let measured = lines.filter(|(line, left)| *left != 0.0 && !line.is_ring());
            let (line, left) = measured.min_by(|a, b| b.0.length().total_cmp(&a.0.length()))?;
            Some(if line.reversed { -left } else { left })
        };
        whole.into_iter().chain(rest).find_map(sign).unwrap_or(1.0)
    }
}

/// For each part of the baseline, how much speaks for its left being out of the areas.
fn outward(series: &Series) -> Vec<f64> {
    let mut votes = vec![0.0; series.baseline.parts.len()];
    for track in &series.tracks {
        for join in track.joins() {
            votes[join.parts[0]] += join.length * join.sign * track.drawn(&series.layers, join.parts[1]).outward();
        }
    }
    votes
}

/// Whether a point is in the areas of the latest survey that has it in view.
fn has_inside(series: &Series, p: Coord) -> Option<bool> {
    let surveys = series.layers.iter().rev().flat_map(|layer| layer.parts.chunk_by(|a, b| a.survey == b.survey));
    surveys.filter_map(|own| series.surveys[own[0].survey].view()).find_map(|view| view.has_inside(p))
}

/// The `open` parts, which come heaviest first, but for those beside heavier ones if they weigh little in all.
fn without_strays(baseline: &Layer, open: &[usize], weights: &[f64]) -> Vec<usize> {
    let mut is_heavier = vec![false; weights.len()];
    let (beside, shore): (Vec<usize>, Vec<usize>) = open.iter().partition(|&&part| {
        let line = &baseline.parts[part].line;
        let nearest = baseline.nearest_among(line.point_at(line.length() / 2.0), f64::INFINITY, |k| is_heavier[k]);
        is_heavier[part] = true;
        nearest.is_some_and(|(other, nearest)| !baseline.parts[other].line.is_end(nearest.station))
    });
    let weight = |parts: &[usize]| parts.iter().map(|&part| weights[part]).sum::<f64>();
    if weight(&beside) < STRAY * weight(&shore) { shore } else { open.to_vec() }
}

/// For each open part, those that share a line of a survey with it: the bits of the length that speaks for it, the
/// other, and whether it runs the same way.
fn neighbours(series: &Series) -> Vec<Vec<(u64, usize, bool)>> {
    let mut votes = BTreeMap::<[usize; 2], f64>::new();
    for track in &series.tracks {
        let mut joins =
            Vec::from_iter(track.joins().filter(|join| !series.baseline.parts[join.parts[0]].line.is_ring()));
        joins.sort_by(|a, b| a.parts[1].cmp(&b.parts[1]).then(b.length.total_cmp(&a.length)));
        for joins in joins.chunk_by(|a, b| a.parts[1] == b.parts[1]) {
            for join in &joins[1..] {
                let [i, j] = [joins[0].parts[0], join.parts[0]];
                *votes.entry([i.min(j), i.max(j)]).or_default() += join.length * join.sign * joins[0].sign;
            }
        }
    }
    let mut neighbours = vec![Vec::new(); series.baseline.parts.len()];
    for ([i, j], vote) in votes {
        neighbours[i].push((vote.abs().to_bits(), j, vote > 0.0));
        neighbours[j].push((vote.abs().to_bits(), i, vote > 0.0));
    }
    neighbours
}

/// The signs of open parts, while they are passed on.
struct Signs<'a> {
    baseline: &'a Layer,
    left: Vec<f64>,
    neighbours: Vec<Vec<(u64, usize, bool)>>,
}

impl Signs<'_> {
    /// Gives a part its sign, and passes it on from neighbour to neighbour, on the best evidence first.
    fn spread(&mut self, part: usize, sign: f64) -> Vec<usize> {
        let (mut queue, mut reached) = (BinaryHeap::from([(0, part, sign > 0.0)]), Vec::new());
        while let Some((_, part, left)) = queue.pop() {
            if self.left[part] == 0.0 {
                self.left[part] = if left { 1.0 } else { -1.0 };
                queue.extend(self.neighbours[part].iter().map(|&(length, other, same)| (length, other, same == left)));
                reached.push(part);
            }
        }
        reached
    }

    fn ends(&self, part: usize) -> [End; 2] {
        let points = &self.baseline.parts[part].line.points;
        [(points[0], -1), (points[points.len() - 1], 1)].map(|(p, end)| End::new([p.x, p.y], (part, end)))
    }

    /// Gives signs to these parts, always across the shortest gap from one that has a sign.
    fn continue_lines(&mut self, parts: &[usize]) {
        let Some(&first) = parts.first() else { return };
        self.spread(first, 1.0);
        let (known, loose): (Vec<usize>, Vec<usize>) = parts.iter().partition(|&&part| self.left[part] != 0.0);
        let mut loose = RTree::bulk_load(loose.into_iter().flat_map(|part| self.ends(part)).collect());
        let mut ends: Vec<End> = known.into_iter().flat_map(|part| self.ends(part)).collect();
        // Each known end, by a lower bound on the bits of its squared gap.
        let mut queue: BinaryHeap<_> = (0..ends.len()).map(|end| Reverse((0, end))).collect();
        while let Some(Reverse((bound, index))) = queue.pop() {
            let end = ends[index];
            let Some((&next, gap)) = loose.nearest_neighbor_iter_with_distance_2(*end.geom()).next() else { return };
            queue.push(Reverse((gap.to_bits(), index)));
            if gap.to_bits() <= bound {
                let sign = -self.left[end.data.0] * f64::from(end.data.1 * next.data.1);
                for part in self.spread(next.data.0, sign) {
                    for end in self.ends(part).into_iter().filter_map(|end| loose.remove(&end)) {
                        queue.push(Reverse((0, ends.len())));
                        ends.push(end);
                    }
                }
            }
        }
    }
}
