//! Evens out the shares that the two curves take of a walk.
//!
//! The *lead* of `a` over `b` is a function of the length travelled on both. Its slope diffuses like heat, in one implicit
//! step, and a pinned rung lets none through. The slope so stays between −1 and 1, and neither curve goes back.

use geodesic_poly::plane::{lower, rounding};

use super::{Rung, SAME};

/// The slope diffuses over this many radii of travel between plain banks. That is as far as a Gaussian reaches whose
/// deviation is a quarter of the width along each.
pub(super) const PLAIN: f64 = 0.7;

/// Half the shore of a round pond is at most this many radii long, as it is in pixels. A foot that goes farther has
/// passed a bay, and sections must not be drawn into that.
const ROUND: f64 = 4.0;

/// The lengths from each end of a long step, in those of the diffusion, at which it gets points. Past the last, under
/// 1% of a change in slope is left.
const POINTS: [f64; 4] = [0.5, 1.25, 2.5, 5.0];

/// Those of each end stay within this part of the step, and so clear of the other's.
const HALF: f64 = 0.4;

/// The walk so far, as pairs of stations.
#[derive(Default)]
pub(super) struct Walk {
    pub path: Vec<[f64; 2]>,
    points: Vec<Point>,
}

impl Walk {
    /// Goes on through the rungs from one pin to the next, evened out.
    pub fn extend(&mut self, rungs: &[Rung]) {
        let (first, last) = (rungs[0].at, rungs[rungs.len() - 1].at);
        let (way, noise) = ([last[0] - first[0], last[1] - first[1]], rounding(last[0] + last[1]));
        let is_on_way = |Rung { at, .. }: &Rung| {
            ((at[0] - first[0]) * way[1] - (at[1] - first[1]) * way[0]).abs() <= noise * (way[0] + way[1])
        };
        if rungs.iter().all(is_on_way) {
            return self.path.push(last);
        }
        place_points(rungs, &mut self.points);
        diffuse(&mut self.points);
        let shifted = |Point { at, shift, .. }: &Point| [at[0] + 0.5 * shift, at[1] - 0.5 * shift];
        self.path.extend(self.points[1..].iter().map(shifted));
    }
}

/// Finds the shift of each point but the two ends.
fn diffuse(points: &mut [Point]) {
    // A tridiagonal system, eliminated in a form in which a step of no length does no harm.
    for k in 1..points.len() - 1 {
        let (p, q) = (points[k - 1], points[k]);
        let (give, mass) = (p.give + q.travel() - p.travel(), 0.5 * (points[k + 1].travel() - p.travel()));
        let kept = if q.scale > 0.0 { 1.0 / (1.0 + (give / q.scale) * (mass / q.scale)) } else { 0.0 };
        (points[k].give, points[k].shift) = (give * kept, (p.shift - (q.lead() - p.lead())) * kept);
    }
    for k in (1..points.len() - 1).rev() {
        let (p, q) = (points[k], points[k + 1]);
        if p.give > 0.0 {
            let slope = (q.shift - p.shift + (q.lead() - p.lead())) / (p.give + (q.travel() - p.travel()).max(0.0));
            points[k].shift += p.give * slope;
        }
    }
}

#[derive(Clone, Copy)]
struct Point {
    at: [f64; 2],
    /// The length over which the slope diffuses here.
    scale: f64,
    /// Until the slope after the point is known, its lead moves by `give` times that, plus `shift`.
    give: f64,
    shift: f64,
}

impl Point {
    fn new(at: [f64; 2], scale: f64) -> Self {
        Self { at, scale, give: 0.0, shift: 0.0 }
    }

    fn travel(&self) -> f64 {
        self.at[0] + self.at[1]
    }

    fn lead(&self) -> f64 {
        self.at[0] - self.at[1]
    }
}

/// The rungs, and points between those that are far apart.
fn place_points(rungs: &[Rung], points: &mut Vec<Point>) {
    let mut nexts = [1; 2];
    points.clear();
    points.reserve(2 * rungs.len());
    points.push(Point::new(rungs[0].at, 0.0));
    let mut to = scale(rungs, &rungs[0], &mut nexts);
    let mut p = &rungs[0];
    for (k, q) in rungs.iter().enumerate().skip(1) {
        // While one foot waits at a vertex, the walk goes straight on.
        let is_in_fan = |next: &Rung, side: usize| {
            let [before, here, after] = [&rungs[k - 1], q, next].map(|rung| rung.at);
            let least = lower(here[1 - side] - before[1 - side], after[1 - side] - here[1 - side]);
            after[side] - before[side] < SAME * q.radius && least > SAME * q.radius
        };
        if rungs.get(k + 1).is_some_and(|next| is_in_fan(next, 0) || is_in_fan(next, 1)) {
            continue;
        }
        let from = std::mem::replace(&mut to, scale(rungs, q, &mut nexts));
        let travel = (q.at[0] - p.at[0]) + (q.at[1] - p.at[1]);
        let point = |part: f64| Point::new(between(p, q, part), from + (to - from) * part);
        let parts = |scale: f64| {
            let fits = |far: &&f64| scale > 0.0 && *far * scale < HALF * travel;
            POINTS[..POINTS.iter().take_while(fits).count()].iter().map(move |far| far * scale / travel)
        };
        points.extend(parts(from).map(point));
        points.extend(parts(to).rev().map(|part| point(1.0 - part)));
        points.push(Point::new(q.at, to));
        p = q;
    }
}

/// The length over which the slope diffuses at a rung.
///
/// In a round pond both feet go half round while the disc hardly moves, and which goes first means nothing. So the
/// length grows with the square of the slower foot's pace, over one radius of the axis.
fn scale(rungs: &[Rung], &Rung { station, radius, .. }: &Rung, nexts: &mut [usize; 2]) -> f64 {
    let from = feet_at(rungs, station - 0.5 * radius, &mut nexts[0]);
    let to = feet_at(rungs, station + 0.5 * radius, &mut nexts[1]);
    let [a, b] = [to[0] - from[0], to[1] - from[1]].map(|way| way / radius);
    let pace = (a.min(b) * (ROUND / a.max(b)).min(1.0).powi(2)).max(1.0);
    if radius > 0.0 { PLAIN * radius * pace * pace } else { 0.0 }
}

/// The feet at a station of the axis, which is not before rung `next - 1`. That moves on to it.
fn feet_at(rungs: &[Rung], station: f64, next: &mut usize) -> [f64; 2] {
    while *next + 1 < rungs.len() && rungs[*next].station <= station {
        *next += 1;
    }
    let (p, q) = (&rungs[*next - 1], &rungs[*next]);
    if station >= q.station { q.at } else { between(p, q, ((station - p.station) / (q.station - p.station)).max(0.0)) }
}

fn between(p: &Rung, q: &Rung, part: f64) -> [f64; 2] {
    [p.at[0] + (q.at[0] - p.at[0]) * part, p.at[1] + (q.at[1] - p.at[1]) * part]
}
