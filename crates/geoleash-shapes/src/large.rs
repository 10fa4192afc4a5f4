//! Shapes of any size: two like real data, and the others made to be slow.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use geo_types::Coord;

use crate::hard::{funnel, gadgets};
use crate::{Shape, polar, uniform, xy};

/// A family of shapes that grow to any size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Large {
    /// A rough river that grows longer.
    Meander,
    /// One rough basin, sampled ever more finely: every leash is long.
    Lake,
    /// A horseshoe cut across its middle: leashes wrap round many reflex vertices.
    Bend,
    /// Two fine combs that face each other: the free space is a lattice.
    Combs,
    /// A comb that faces a receding saw: a plain sweep is quadratic.
    Rake,
    /// The combs turned by a right angle: all edges overlap in x.
    Turned,
    /// A row of the gadgets of [`hard`](crate::hard), with a neck at each throat.
    HardNecks,
    /// One funnel of [`hard`](crate::hard), with a single neck at its end.
    HardFunnel,
    /// A rough channel that winds ever more often: any line meets many edges.
    Spiral,
    /// That channel cut across its middle: leashes wind many times.
    Coil,
    /// Interlocking combs whose teeth are interlocking combs.
    NestedCombs,
    /// A river with deep, winding bays in both banks.
    Bays,
    /// A rough, tall diamond: all nearest points are at its two ends, so no neck divides it.
    Neckless,
    /// Concentric arcs of constant width: every leash across nearly ties for the longest.
    Arcs,
    /// Long, thin rays round a small centre: a line in any direction meets many edges.
    Sunburst,
    /// Two funnels of [`hard`](crate::hard), mouth to mouth: a plain sweep from either end is quadratic.
    TwoFunnels,
}

type Curves = [Vec<Coord>; 2];

impl Large {
    /// Every family.
    pub const ALL: [Self; 16] = [
        Self::Meander,
        Self::Lake,
        Self::Bend,
        Self::Combs,
        Self::Rake,
        Self::Turned,
        Self::HardNecks,
        Self::HardFunnel,
        Self::Spiral,
        Self::Coil,
        Self::NestedCombs,
        Self::Bays,
        Self::Neckless,
        Self::Arcs,
        Self::Sunburst,
        Self::TwoFunnels,
    ];

    /// The family's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Meander => "meander",
            Self::Lake => "lake",
            Self::Bend => "bend",
            Self::Combs => "combs",
            Self::Rake => "rake",
            Self::Turned => "turned",
            Self::HardNecks => "hard_necks",
            Self::HardFunnel => "hard_funnel",
            Self::Spiral => "spiral",
            Self::Coil => "coil",
            Self::NestedCombs => "nested_combs",
            Self::Bays => "bays",
            Self::Neckless => "neckless",
            Self::Arcs => "arcs",
            Self::Sunburst => "sunburst",
            Self::TwoFunnels => "two_funnels",
        }
    }

    /// The family with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|family| family.name() == name)
    }

    /// The shape with about `n` vertices a side, and no fewer than about 16.
    pub fn shape(self, n: usize) -> Shape {
        let n = n.max(16);
        let rng = &mut Rng::with_seed(n as u64);
        let [a, b] = match self {
            Self::Meander => meander(rng, n),
            Self::Lake => lake(n),
            Self::Bend => bend(n),
            Self::Combs => combs(rng, n),
            Self::Rake => rake(n),
            Self::Turned => combs(rng, n).map(|comb| comb.iter().map(|p| xy(p.y, -p.x)).collect()),
            Self::HardNecks => facing(gadgets(rng, n / 8, 0.05, 3)),
            Self::HardFunnel => facing([funnel(rng, n / 2), funnel(rng, n / 2)]),
            Self::Spiral => spiral(rng, n),
            Self::Coil => across_the_middle(spiral(rng, n)),
            Self::NestedCombs => nested_combs(rng, n),
            Self::Bays => facing([bays(rng, n), bays(rng, n)]),
            Self::Neckless => facing([peak(rng, n), peak(rng, n)]),
            Self::Arcs => [arc(1.0, 0.0, 5.0, n).collect(), arc(1.3, 0.0, 5.0, n + n / 7).collect()],
            Self::Sunburst => facing([rays(rng, n), rays(rng, n)]),
            Self::TwoFunnels => facing([two_funnels(rng, n), two_funnels(rng, n)]),
        };
        Shape::new(format!("{}_{n}", self.name()), a, b)
    }
}

/// Mirrors the second of two banks that lie above the axis.
fn facing([a, b]: Curves) -> Curves {
    [a, b.iter().map(|p| xy(p.x, -p.y)).collect()]
}

fn arc(radius: f64, start: f64, stop: f64, n: usize) -> impl Iterator<Item = Coord> {
    (0..n).map(move |i| polar(radius, start + (stop - start) * (i as f64 / (n - 1) as f64)))
}

fn meander(rng: &mut Rng, n: usize) -> Curves {
    [(1.0, 0.0), (-1.0, 2.0)].map(|(side, phase): (f64, f64)| {
        let point = |i: f64| {
            let half_width = 1.0 + 0.3 * (0.037 * i + phase).sin() + 0.05 * rng.f64();
            xy(0.05 * i, 3.0 * (0.01 * i).sin() + side * half_width)
        };
        (0..n).map(|i| i as f64).map(point).collect()
    })
}

fn lake(n: usize) -> Curves {
    [1.0, -1.0].map(|side: f64| {
        let shore = (1..n - 1).map(|i| {
            let angle = PI * i as f64 / (n - 1) as f64;
            let octave = |k: i32| 0.12 / 2f64.powi(k) * (5.0 * 2.3f64.powi(k) * angle + side * f64::from(k)).sin();
            polar(1.0 + angle.sin() * (0..10).map(octave).sum::<f64>(), side * angle)
        });
        [xy(1.0, 0.0)].into_iter().chain(shore).chain([xy(-1.0, 0.0)]).collect()
    })
}

fn bend(n: usize) -> Curves {
    [0.0, 5.0].map(|tip| arc(1.0, 2.5, tip, n / 2).chain(arc(1.3, tip, 2.0, n / 2)).collect())
}

/// `n` points packed into a width of 0.01.
fn comb(n: usize, mut height: impl FnMut(f64, f64) -> f64) -> Vec<Coord> {
    (0..n).map(|i| (i as f64 / n as f64, (i % 2) as f64)).map(|(t, odd)| xy(0.01 * t, height(t, odd))).collect()
}

fn combs(rng: &mut Rng, n: usize) -> Curves {
    facing([(); 2].map(|()| comb(n, |_, odd| 1.0 + odd * (1.0 + 0.01 * rng.f64()))))
}

fn rake(n: usize) -> Curves {
    let mut curves = [comb(n, |t, odd| 1.0 + 0.5 * t + 0.2 * odd), comb(n, |_, odd| 1.0 + 2.0 * odd)];
    for curve in &mut curves {
        curve[n - 1] = xy(0.01, 1.0);
    }
    facing(curves)
}

fn spiral(rng: &mut Rng, n: usize) -> Curves {
    // A whole number of steps a turn puts all windings on the same rays, where they keep their order.
    let per_turn = (4 * n.isqrt()) as f64;
    [1.0, -1.0].map(|side| {
        let turns = (0..n).map(|i| i as f64 / per_turn);
        turns.map(|turns| polar(2.0 + turns + side * uniform(rng, 0.3, 0.31), TAU * turns)).collect()
    })
}

/// The same channel, with each half of it as one curve.
fn across_the_middle([a, b]: Curves) -> Curves {
    let middle = a.len() / 2;
    [
        a[..=middle].iter().rev().chain(&b[..=middle]).copied().collect(),
        a[middle..].iter().chain(b[middle..].iter().rev()).copied().collect(),
    ]
}

/// A channel that runs up and down through corridors, whose walls are one zigzag, shifted.
fn nested_combs(rng: &mut Rng, n: usize) -> Curves {
    let height = n.isqrt() / 2 * 2;
    let corridors = n / (height + 2);
    let mut curves = [Vec::new(), Vec::new()];
    for corridor in 0..corridors {
        let (x, upward) = (2.0 * corridor as f64, corridor % 2 == 0);
        for (wall, shift) in [(corridor % 2, 0.0), (1 - corridor % 2, 1.0)] {
            let rows = (0..=height).map(|row| if upward { row } else { height - row });
            curves[wall].extend(rows.map(|row| xy(x + shift + 3.0 * (row % 2) as f64 + 0.2 * rng.f64(), row as f64)));
        }
        if corridor + 1 < corridors {
            let y = if upward { height as f64 + 1.0 } else { -1.0 };
            curves[corridor % 2].extend([xy(x, y), xy(x + 3.0, y)]);
        }
    }
    curves
}

fn bays(rng: &mut Rng, n: usize) -> Vec<Coord> {
    let count = n.isqrt() / 2;
    let steps = n / count / 2;
    let mut bank = Vec::with_capacity(n);
    for bay in 0..count {
        let (x, rise) = (bay as f64 + uniform(rng, 0.0, 0.1), uniform(rng, 0.05, 0.1));
        let wall = |step: usize, shift: f64| xy(x + shift + 0.3 * (0.2 * step as f64).sin(), 0.5 + rise * step as f64);
        bank.extend((0..steps).map(|step| wall(step, 0.0)));
        bank.extend((0..steps).rev().map(|step| wall(step, 0.2)));
    }
    bank
}

fn peak(rng: &mut Rng, n: usize) -> Vec<Coord> {
    let point = |t: f64| xy(0.2 * t, (1.0 - (2.0 * t - 1.0).abs()) * uniform(rng, 1.0, 1.05));
    (0..n).map(|i| i as f64 / (n - 1) as f64).map(point).collect()
}

fn rays(rng: &mut Rng, n: usize) -> Vec<Coord> {
    let point = |i: usize| polar(0.1 + (i % 2) as f64 * uniform(rng, 0.5, 1.0), PI * (i as f64 + 0.5) / n as f64);
    (0..n).map(point).collect()
}

fn two_funnels(rng: &mut Rng, n: usize) -> Vec<Coord> {
    let first = funnel(rng, n / 4);
    first[1..].iter().rev().map(|p| xy(-p.x, p.y)).chain(funnel(rng, n / 4)).collect()
}
