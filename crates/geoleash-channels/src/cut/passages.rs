//! How wide the way through each chord is.

use super::tree::Tree;
use crate::water::{NONE, Water, coarse};

/// A way that is shorter than about this many widths counts as no wider than the best way on from it...
const HORIZON: f64 = 6.0;
/// ...looking over this many forks.
const FORKS: usize = 3;

/// The way round islands from one fork to the next, in one direction.
struct Way {
    last: u32,
    width: f64,
    /// The weight of what follows it.
    beyond: f64,
}

pub(super) struct Passages {
    /// For each side, the number of the way that it is on.
    way_of: Vec<u32>,
    widths: Vec<f64>,
}

impl Passages {
    pub fn new(water: &Water, tree: &Tree) -> Self {
        let (ways, way_of) = ways(water, tree);
        let mut found = Self { way_of, widths: ways.iter().map(|way| way.width).collect() };
        for _ in 0..FORKS {
            let narrowed = |way: &Way| {
                let onward = water.onward(way.last).map(|chord| found.width(water, tree, chord)).fold(0.0, f64::max);
                way.width * (onward / way.width).min(1.0).powf(way.beyond)
            };
            found.widths = ways.iter().map(narrowed).collect();
        }
        found
    }

    /// For a bridge, the mean width of the dead end behind it. For another chord, that of the way it is on.
    #[inline]
    pub fn width(&self, water: &Water, tree: &Tree, chord: u32) -> f64 {
        coarse(self.widths.get(self.way_of[chord as usize] as usize).copied().unwrap_or_else(|| {
            let node = tree.node(water.beyond(chord));
            (node.ahead / (node.reach + water.step(chord))).min(water.span(chord))
        }))
    }
}

/// All ways, and for each side the number of that which it is on.
fn ways(water: &Water, tree: &Tree) -> (Vec<Way>, Vec<u32>) {
    let (mut ways, mut way_of) = (Vec::new(), vec![NONE; water.mesh.sides().len()]);
    let only_way = |&chord: &u32| {
        let mut onward = water.onward(chord).filter(|&next| !water.is_bridge(next) || tree.is_deep(water, next));
        onward.next().filter(|&next| !water.is_bridge(next) && onward.next().is_none())
    };
    // Round a lone island there is no fork, and the way comes back.
    let from = |start: u32| {
        let onward = std::iter::successors(only_way(&start), only_way).take_while(move |&chord| chord != start);
        [start].into_iter().chain(onward)
    };
    for chord in water.mesh.triangles().flat_map(|t| water.chords(t)).filter(|&chord| !water.is_bridge(chord)) {
        if way_of[chord as usize] != NONE {
            continue;
        }
        let first = water.back(from(water.back(chord)).last().unwrap_or(chord));
        let chords: Vec<u32> = from(first).collect();
        let (length, drag) = chords.iter().fold((0.0, 0.0), |sum, &c| (sum.0 + water.step(c), sum.1 + water.drag(c)));
        // The width of an even channel with that length and drag would flatter a short way with flared mouths.
        let narrowest = chords.iter().map(|&c| water.width(c)).fold(f64::INFINITY, f64::min);
        let width = (narrowest * f64::sqrt(length / drag)).sqrt();
        for &c in &chords {
            way_of[c as usize] = ways.len() as u32;
            way_of[water.back(c) as usize] = ways.len() as u32 + 1;
        }
        let beyond = (-length / (HORIZON * width)).exp();
        ways.extend([chords[chords.len() - 1], water.back(first)].map(|last| Way { last, width, beyond }));
    }
    (ways, way_of)
}
