//! A matching from a path through the stations of two curves.

use crate::plane::rounding;
use crate::{Curve, Matching, Outline, Position, Side};

impl Matching {
    /// The walk from the starts of the curves through pairs of [stations](Curve::station) on `a` and `b` to their ends.
    ///
    /// It is linear in length between them. A station that goes back is moved up, and one within rounding of a vertex
    /// becomes that vertex.
    pub fn through(outline: &Outline, path: &[[f64; 2]]) -> Self {
        let curves = Side::BOTH.map(|side| outline.curve(side));
        let (end, mut last) = (curves.map(Curve::length), [0.0; 2]);
        let rounding = 2.0 * rounding(end[0] + end[1]);
        let mut steps = Vec::with_capacity(curves[0].edges() + curves[1].edges() + path.len() + 1);
        steps.push(Default::default());
        let mut walk = Walk { cursors: curves.map(|curve| Cursor::new(curve, rounding)), steps };
        for (k, here) in path.iter().enumerate() {
            let [p, q] = [here, path.get(k + 1).unwrap_or(&end)].map(|to| [to[0] - last[0], to[1] - last[1]]);
            // Where the path goes straight on, it needs no step.
            if (p[0] * q[1] - p[1] * q[0]).abs() > rounding * (q[0] + q[1]).abs() {
                let to = [here[0].max(last[0]), here[1].max(last[1])];
                walk.line(std::mem::replace(&mut last, to), to);
            }
        }
        walk.line(last, end);
        walk.push(curves.map(Curve::end));
        Self::of_steps(walk.steps)
    }
}

struct Walk<'a> {
    cursors: [Cursor<'a>; 2],
    steps: Vec<(Position, Position)>,
}

impl Walk<'_> {
    /// Adds the steps after `from`, up to and including `to`.
    fn line(&mut self, from: [f64; 2], to: [f64; 2]) {
        let change = [to[0] - from[0], to[1] - from[1]];
        let pace = [change[0].recip(), change[1].recip()];
        loop {
            let time = |side: usize| {
                let Cursor { next, rounding, .. } = self.cursors[side];
                if next < to[side] - rounding { (next - from[side]) * pace[side] } else { f64::INFINITY }
            };
            let (side, time) = if time(0) <= time(1) { (0, time(0)) } else { (1, time(1)) };
            if time == f64::INFINITY {
                return self.step(to);
            }
            let mut stations = [from[0] + time * change[0], from[1] + time * change[1]];
            stations[side] = self.cursors[side].next;
            self.step(stations);
        }
    }

    #[inline(always)]
    fn step(&mut self, [a, b]: [f64; 2]) {
        let at = [self.cursors[0].advance(a), self.cursors[1].advance(b)];
        self.push(at);
    }

    #[inline(always)]
    fn push(&mut self, [a, b]: [Position; 2]) {
        let last = self.steps[self.steps.len() - 1];
        let step = (a.max(last.0), b.max(last.1));
        if step != last {
            self.steps.push(step);
        }
    }
}

/// Turns rising stations into positions.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    stations: &'a [f64],
    rounding: f64,
    vertex: usize,
    /// The stations of `vertex` and the one after it, which is infinite at the end of the curve.
    start: f64,
    next: f64,
}

impl<'a> Cursor<'a> {
    fn new(curve: &'a Curve, rounding: f64) -> Self {
        Self { stations: curve.stations(), rounding, vertex: 0, start: 0.0, next: curve.stations()[1] }
    }

    #[inline(always)]
    fn advance(&mut self, station: f64) -> Position {
        while self.next <= station + self.rounding {
            self.vertex += 1;
            (self.start, self.next) = (self.next, self.stations.get(self.vertex + 1).copied().unwrap_or(f64::INFINITY));
        }
        if station <= self.start + self.rounding {
            return Position::vertex(self.vertex);
        }
        Position::new(self.vertex, (station - self.start) / (self.next - self.start))
    }
}
