//! Which two of the three links at a junction are one channel: the widest and straightest pair.

use std::f64::consts::FRAC_PI_2;

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, lerp, norm};

use super::graph::Graph;
use crate::water::{Water, coarse};

/// A link's width is taken over this many widths of the junction, and its direction over half as many. It counts as no
/// wider than that part of its length, so a bay is no rival to a river.
const SIGHT: f64 = 4.0;

/// It is followed through at most this many other junctions, which bounds the work among small islands.
const FORKS: usize = 3;

/// The narrower link of a pair counts to this power, and the wider one once. So a river goes on into the wider of
/// its tributaries, but not into a basin that is wider than itself.
const NARROWER: i32 = 3;

/// A turn by a right angle divides the fit by this, which is as much as a fifth of the narrower width.
const RIGHT_ANGLE: f64 = 1.8;

/// One way out of a junction, as far as it is in sight.
#[derive(Clone, Copy, Default)]
struct Look {
    width: f64,
    heading: Coord,
    is_aimed: bool,
    length: f64,
    area: f64,
    forks: usize,
    /// The chord that it takes at the first of them, and the least mean width up to any.
    turn: Option<u32>,
    narrows: Option<f64>,
}

/// What is in sight through each side of a junction.
pub(super) struct Junction {
    sight: f64,
    looks: [Vec<Look>; 3],
}

impl Junction {
    pub fn new(graph: &Graph<'_>, t: u32) -> Self {
        let sight = SIGHT * graph.water.size(t);
        Self { sight, looks: [0, 1, 2].map(|k| looks(graph, 3 * t + k, sight)) }
    }

    /// For each side, the fit of the links through the two others. A route that has `come` by one side is known to go
    /// back through it, and then through a chord at the next junction.
    pub fn fits(&self, water: &Water, come: Option<[u32; 2]>) -> [f64; 3] {
        let looks = |k: usize| {
            let turn = come.filter(|[side, _]| *side as usize % 3 == k).map(|[_, turn]| turn);
            self.looks[k].iter().filter(move |look| look.turn.zip(turn).is_none_or(|(own, turn)| own == turn))
        };
        let fit = |p: &Look, q: &Look| {
            // Where rings touched, the water has no direction.
            let is_aimless = [p, q].iter().any(|look| water.is_passage(look.width.min(norm(look.heading))));
            let turn = cross(p.heading, q.heading).abs().atan2(-dot(p.heading, q.heading));
            let [least, most] = [p.width.min(q.width), p.width.max(q.width)].map(|width| width / self.sight);
            coarse(least.powi(NARROWER) * most / RIGHT_ANGLE.powf(if is_aimless { 0.0 } else { turn / FRAC_PI_2 }))
        };
        [[1, 2], [2, 0], [0, 1]].map(|[i, j]| looks(i).flat_map(|p| looks(j).map(|q| fit(p, q))).fold(0.0, f64::max))
    }
}

/// Every way on from a chord. So two junctions that are close together, as at a crossing, see the same links.
fn looks(graph: &Graph<'_>, first: u32, sight: f64) -> Vec<Look> {
    let (water, origin) = (graph.water, graph.water.middle(first));
    let (mut open, mut looks) = (vec![(first, Look::default())], Vec::new());
    while let Some((chord, mut look)) = open.pop() {
        let (t, ways) = (water.beyond(chord), graph.onward(chord).count());
        let to_tip = if ways == 0 { water.rounded(norm(water.tip(chord) - water.centre(t))) } else { 0.0 };
        let step = (water.step(chord) + to_tip).min(sight - look.length);
        (look.length, look.area) = (look.length + step, look.area + step * water.width(chord));
        // The mean up to where the water tapers off. An outlet is no end of it.
        let width = look.narrows.unwrap_or(f64::INFINITY).min(look.area / look.length);
        let is_outlet = water.outlet(t).is_some();
        look.width = look.width.max(if is_outlet { width } else { width.min(look.length / SIGHT) });
        // As the crow flies, since a route zigzags between the corners of pixels.
        if !look.is_aimed {
            let next = water.centre(t) - origin;
            let [before, after] = [look.heading, next].map(|way| water.rounded(norm(way)));
            look.is_aimed = after >= sight / 2.0;
            let part = if look.is_aimed { (sight / 2.0 - before) / (after - before) } else { 1.0 };
            look.heading = lerp(look.heading, next, part);
        }
        look.forks += usize::from(ways == 2);
        if ways == 0 || step < water.step(chord) || look.forks > FORKS || is_outlet {
            looks.push(look);
        } else {
            // A gap between two islands is no wider for the river behind it.
            let past = |next: u32| Look { turn: look.turn.or(Some(next)), narrows: Some(width), ..look };
            open.extend(graph.onward(chord).map(|next| (next, if ways == 2 { past(next) } else { look })));
        }
    }
    looks
}
