//! A check of the traced axis.
//!
//! Tracing looks only between the feet of known discs. Where the shape is as thin as rounding, as where a cap runs along
//! a bank, a foot can land on the wrong side, and the stretches after it are the wrong ones. Here the whole of both
//! curves is searched, and only what is clearly beyond a cap counts as hidden.

use geo_types::Coord;
use geodesic_poly::Leashes;
use geodesic_poly::plane::{Ball, cross, lerp, norm, project};
use rayon::prelude::*;

use super::axis::MedialAxis;
use super::bank::Bank;
use super::disc::Node;
use super::nearest::Touch;

/// The two distances of a point may differ by this part of their sum, as [`MedialAxis`] promises.
const OFF_MIDDLE: f64 = 0.005;

/// The same at a vertex, which is on the axis but for rounding.
const OFF_VERTEX: f64 = 1e-6;

/// Water is a sliver where its radius is this part of the length of the axis.
const THIN: f64 = 1e-7;

/// A fault within this part of the length from an end moves no figure. Channels end in such specks where rings touched.
const SPECK: f64 = 1e-5;

/// Roundings by which a point may be off before that counts.
const NOISE: f64 = 8.0;

/// Land or water that is this many times as wide as a sliver, or as the noise, has never misled the tracing.
const SLIVER: f64 = 100.0;

/// The check of one node costs as much as looking for slivers at so many vertices.
const FEW_VERTICES: usize = 3;

/// Edges that one thread takes at a time.
const BATCH: usize = 1024;

impl MedialAxis {
    /// The first place where the traced part of the line leaves the shape or its middle. Only slivers cause that.
    pub fn doubtful_place(&self, leashes: &Leashes) -> Option<Coord> {
        let banks = self.banks(leashes.outline());
        // Where it is the cheaper search, one for slivers comes first.
        if leashes.outline().ring().len() < FEW_VERTICES * self.nodes.len() && !self.has_sliver(&banks) {
            return None;
        }
        let edges = 1 + usize::from(self.leads[0])..self.nodes.len() - usize::from(self.leads[1]);
        let edges = if self.traced.is_empty() { 0..0 } else { edges }.into_par_iter().with_min_len(BATCH);
        let matters = |&place: &Coord| (0..2).all(|end| norm(place - self.end(end).centre) > SPECK * self.length());
        edges.find_map_first(|next| self.fault_before(&banks, next).filter(matters))
    }

    /// Whether a vertex is very near to an edge that is not its own, or a cap to a curve.
    fn has_sliver(&self, banks: &[Bank<'_>; 2]) -> bool {
        let radius = SLIVER * (THIN * self.length()).max(NOISE * banks[0].rounding);
        let is_near = |&centre: &Coord| {
            let mut is_near = false;
            for Bank { curve, boxes, .. } in banks {
                boxes.search(curve.points(), 0..curve.edges(), Ball { centre, radius }, |edge, _, ball| {
                    if !curve.points()[edge..edge + 2].contains(&centre) {
                        (is_near, ball.radius) = (true, 0.0);
                    }
                });
            }
            is_near
        };
        banks[0].caps.can_hide() || banks.iter().any(|bank| bank.curve.points().iter().any(is_near))
    }

    /// A point of the edge that leads to a node, unless that edge is in the water and midway.
    fn fault_before(&self, banks: &[Bank<'_>; 2], next: usize) -> Option<Coord> {
        let (p, q, noise) = (&self.nodes[next - 1], &self.nodes[next], NOISE * banks[0].rounding);
        // A curve that is no longer than the noise has no sides.
        let faces_away = |(touch, bank): (&Touch, &Bank<'_>)| !touch.is_inside && bank.curve.length() > noise;
        let is_off_with = |x: Coord, allowed: f64, [a, b]: [Touch; 2]| {
            let (nearer, farther) = (a.distance.min(b.distance), a.distance.max(b.distance));
            let radius = (farther * (1.0 - allowed) / (1.0 + allowed) - noise).max(0.0);
            nearer < radius
                || [a, b].iter().any(|touch| banks[0].caps.run_past(touch.foot.point, noise))
                || (nearer > noise && [a, b].iter().zip(banks).any(faces_away))
                || !banks.iter().all(|bank| is_empty(bank, Ball { centre: x, radius }, noise))
        };
        // The points between the nodes' feet are quick to find, but behind a shared end they are not the nearest.
        let is_off = |x: Coord, allowed: f64| {
            is_off_with(x, allowed, self.touches(banks, next, x))
                && is_off_with(x, allowed, banks.each_ref().map(|bank| bank.touch(x, 0..bank.curve.edges())))
        };
        let (middle, length) = (lerp(p.centre, q.centre, 0.5), norm(q.centre - p.centre));
        // Two discs that overlap well leave no room for land between their centres.
        let is_cut = length > 0.9 * (p.radius + q.radius)
            && banks.iter().any(|bank| is_crossed(bank, [p.centre, q.centre], noise));
        if is_cut || is_off(middle, OFF_MIDDLE) || (length > noise && banks[0].caps.are_crossed(p.centre, q.centre)) {
            return Some(middle);
        }
        // Faults begin near a cap or in a sliver of water, so the vertices there are checked too.
        let is_exposed =
            |node: &&Node| banks[0].caps.may_be_near(node.centre, node.radius) || node.radius < THIN * self.length();
        let traced = self.traced.start..self.nodes.len() - 2 * usize::from(self.leads[1]);
        let is_new = |&k: &usize| traced.contains(&k) && (k == next || k == 0);
        let vertices = [next - 1, next].into_iter().filter(is_new).map(|k| &self.nodes[k]);
        vertices.filter(is_exposed).map(|node| node.centre).find(|&x| is_off(x, OFF_VERTEX))
    }
}

/// Whether a segment crosses an edge of a curve, with each reaching past the other by more than `noise`.
fn is_crossed(bank: &Bank<'_>, line: [Coord; 2], noise: f64) -> bool {
    let straddles = |[p, q]: [Coord; 2], ends: [Coord; 2]| {
        let [first, second] = ends.map(|end| cross(q - p, end - p) / norm(q - p));
        first.min(second) < -noise && first.max(second) > noise
    };
    bank.has_edge_near(line, |edge| straddles(line, edge) && straddles(edge, line))
}

/// Whether a ball holds nothing of a curve, but for what is beyond a cap by more than `noise`.
fn is_empty(bank: &Bank<'_>, ball: Ball, noise: f64) -> bool {
    let (points, mut is_empty) = (bank.curve.points(), true);
    bank.boxes.search(points, 0..bank.curve.edges(), ball, |edge, _, ball| {
        let nearest = ball.centre - project(ball.centre, points[edge], points[edge + 1]).way;
        if !bank.caps.hide(ball.centre, nearest, [nearest; 2], noise) {
            (is_empty, ball.radius) = (false, 0.0);
        }
    });
    is_empty
}
