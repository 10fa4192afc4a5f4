//! Giving every triangle to a channel: from each open chord, the widest first, a route runs until it ends or meets one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geo_types::Coord;
use geodesic_poly::plane::norm;

use super::main_route::{Main, Tip};
use super::steer::steer;
use super::tree::{BRANCH, Tree};
use crate::channel::Mouth;
use crate::edges::Edges;
use crate::water::{NONE, Water, coarse};

/// A side channel turns into a dead end only if that is clearly the wider way: its width counts by this part.
const DEAD_END: f64 = 0.7;

/// So few triangles, with under this part of the square of their longest chord, lie where rings touched. They are too
/// thin for two banks, and a gap takes their place.
const HAIRLINE: (usize, f64) = (4, 1e-6);

/// What is known of each channel before its banks are traced.
pub(super) struct Course {
    pub order: usize,
    pub mouths: [Option<Mouth>; 2],
    /// Whether nothing but the main channel's direction says which way it runs.
    pub follows_main: bool,
    pub form: Form,
}

pub(super) enum Form {
    /// Triangles, of which one is `first`, from one tip to the other.
    Route { first: u32, tips: [Tip; 2] },
    /// A ring of triangles, to be slit at this chord.
    Lap(u32),
    /// The strip that is carved out of a triangle along this side, with its two caps.
    Gap(u32, [[Coord; 2]; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Chord {
    Open,
    /// Within a channel.
    Inner,
    /// Between two.
    Mouth,
}

pub(super) struct Grown {
    pub courses: Vec<Course>,
    /// The channel of each triangle.
    pub owners: Vec<u32>,
    /// For each side.
    pub chords: Vec<Chord>,
    /// The inner corners of the gap along a side.
    pub carved: HashMap<u32, [Coord; 2]>,
    /// The islets that a mouth had to cross.
    pub in_the_way: Vec<usize>,
}

struct Growth<'a> {
    water: &'a Water,
    islets: &'a Edges,
    tree: Tree,
    /// For each chord, the width of the way through it, as far as that goes without a fork.
    passages: Vec<f64>,
    /// For each triangle that is taken, the one of its channel's route that it lies off.
    hubs: Vec<u32>,
    /// Chords by their passage, and then by how soon they come.
    open: BinaryHeap<(u64, Reverse<u64>, u32)>,
    grown: Grown,
}

pub(super) fn all(water: &Water, islets: &Edges, Main { tree, route, tips }: Main) -> Grown {
    let (triangles, root) = (water.mesh.triangles().len(), tree.root);
    let form = tips.map_or_else(|| Form::Lap(route[route.len() - 1]), |tips| Form::Route { first: root, tips });
    let grown = Grown {
        courses: vec![Course { order: 0, mouths: [None; 2], follows_main: true, form }],
        owners: vec![NONE; triangles],
        chords: vec![Chord::Open; 3 * triangles],
        carved: HashMap::new(),
        in_the_way: Vec::new(),
    };
    let (passages, hubs) = (super::passages::widths(water, &tree), vec![NONE; triangles]);
    let mut growth = Growth { water, islets, tree, passages, hubs, open: BinaryHeap::new(), grown };
    growth.take_route(0, root, &route);
    while let Some((.., chord)) = growth.open.pop() {
        if growth.grown.chords[chord as usize] == Chord::Open {
            growth.enter(chord);
        }
    }
    growth.grown
}

impl Growth<'_> {
    fn owner(&self, t: u32) -> u32 {
        self.grown.owners[t as usize]
    }

    fn mark(&mut self, chord: u32, kind: Chord) {
        self.grown.chords[chord as usize] = kind;
        self.grown.chords[self.water.back(chord) as usize] = kind;
    }

    fn take(&mut self, t: u32, owner: u32, hub: u32) {
        (self.grown.owners[t as usize], self.hubs[t as usize]) = (owner, hub);
        let station = Reverse(self.tree.node(t).station.to_bits());
        for chord in self.water.chords(t).filter(|&chord| self.grown.chords[chord as usize] == Chord::Open) {
            self.open.push((self.passages[chord as usize].to_bits(), station, chord));
        }
    }

    /// Gives a channel the triangle `first`, and those that the chords lead to from there.
    fn take_route(&mut self, owner: u32, first: u32, chords: &[u32]) {
        chords.iter().for_each(|&chord| self.mark(chord, Chord::Inner));
        for t in [first].into_iter().chain(chords.iter().map(|&chord| self.water.beyond(chord))) {
            self.take(t, owner, t);
        }
    }

    /// Adds the triangles that the chords lead to, to the channel that they start from.
    fn absorb(&mut self, chords: &[u32]) {
        chords.iter().for_each(|&chord| self.mark(chord, Chord::Inner));
        for &chord in chords {
            self.take(self.water.beyond(chord), self.owner(chord / 3), self.hubs[chord as usize / 3]);
        }
    }

    /// Follows the water from an open chord, and makes of it a bay, a branch, a side channel or a gap.
    fn enter(&mut self, mouth: u32) {
        let (water, new) = (self.water, self.grown.courses.len() as u32);
        let mut route = vec![mouth];
        loop {
            let chord = route[route.len() - 1];
            let t = water.beyond(chord);
            if water.is_bridge(chord) {
                self.tree.descend(water, &mut route);
                return self.dead_end(&route);
            } else if self.owner(t) == new {
                return self.dead_end(&route[..route.len() - 1]);
            } else if self.owner(t) != NONE {
                return self.side_channel(&route);
            }
            self.grown.owners[t as usize] = new;
            let is_taken = |chord: u32| self.owner(water.beyond(chord)) != NONE;
            let next = steer(water, &route, t, |chord| self.worth(chord, new), is_taken);
            route.push(next.expect("a way round an island goes on"));
        }
    }

    /// What a chord is worth to a side channel.
    fn worth(&self, chord: u32, channel: u32) -> Option<f64> {
        let (water, t) = (self.water, self.water.beyond(chord));
        let passage = self.passages[chord as usize];
        if !water.is_bridge(chord) {
            return Some(if self.owner(t) == channel { 0.0 } else { passage.powi(2) });
        }
        (self.tree.has(water, chord) && self.tree.is_deep(water, chord)).then_some((DEAD_END * passage).powi(2))
    }

    fn is_clear(&self, chord: u32) -> bool {
        !self.islets.touch(self.water.mesh.ends(chord))
    }

    /// A mouth does not cross an islet: it moves in until it is past.
    fn dead_end(&mut self, route: &[u32]) {
        let (water, last) = (self.water, route[route.len() - 1]);
        // A mouth counts as at least half as wide as the channel that it opens into: a ditch is no branch of a sea.
        let least = 0.5 * water.size(self.hubs[route[0] as usize / 3]);
        let across = |from: u32, to: u32| norm(water.middle(to) - water.middle(from));
        let mut depth = norm(water.tip(last) - water.middle(last));
        depth += route.windows(2).map(|pair| across(pair[0], pair[1])).sum::<f64>();
        for (k, &chord) in route.iter().enumerate() {
            if coarse(depth.max(0.0)) < BRANCH * water.span(chord).max(least) {
                break;
            }
            if self.is_clear(chord) {
                self.absorb(&route[..k]);
                return self.add_route(&route[k..], Tip::after(water, last), None);
            }
            depth -= route.get(k + 1).map_or(0.0, |&next| across(chord, next));
        }
        self.absorb(route);
    }

    /// The route's last chord leads into another channel.
    fn side_channel(&mut self, route: &[u32]) {
        let water = self.water;
        let clear = |k: &usize| self.is_clear(route[*k]);
        let (first, last) = match ((0..route.len()).find(clear), (0..route.len()).rfind(clear)) {
            (Some(first), Some(last)) => (first, last),
            _ => {
                let narrowest = route.iter().min_by_key(|&&chord| water.span(chord).to_bits()).expect("it has a mouth");
                self.grown.in_the_way.extend(self.islets.touching(water.mesh.ends(*narrowest)).map(|(_, islet)| islet));
                (0, route.len() - 1)
            }
        };
        let area: f64 = route[first..last].iter().map(|&chord| water.mesh.area(water.beyond(chord))).sum();
        let span = route[first..=last].iter().map(|&chord| water.span(chord)).fold(0.0, f64::max);
        let is_hairline = last - first <= HAIRLINE.0 && area < HAIRLINE.1 * span * span;
        let first = if is_hairline { last } else { first };
        self.absorb(&route[..first]);
        self.absorb(&route[last + 1..].iter().rev().map(|&chord| water.back(chord)).collect::<Vec<_>>());
        if first == last {
            return self.add_gap(route[first]);
        }
        self.add_route(&route[first..last], Tip::Cap(route[last]), Some(water.back(route[last])));
    }

    /// A channel behind the route's first chord. `far` is the chord by which another channel leads into its end.
    fn add_route(&mut self, route: &[u32], tip: Tip, far: Option<u32>) {
        let (first, mut tips) = (self.water.beyond(route[0]), [Tip::Cap(self.water.back(route[0])), tip]);
        let new = self.grown.courses.len() as u32;
        self.add(route[0], far, |is_turned| {
            tips.rotate_left(usize::from(is_turned));
            Form::Route { first, tips }
        });
        self.take_route(new, first, &route[1..]);
    }

    fn add_gap(&mut self, chord: u32) {
        let water = self.water;
        let (side, corners @ [p, q, v, u]) = super::gap::strip(water, self.islets, chord);
        self.grown.in_the_way.extend(self.islets.touching(corners).map(|(_, islet)| islet));
        self.grown.carved.insert(side, [u, v]);
        self.add(side, Some(water.back(side)), |is_turned| {
            Form::Gap(side, if is_turned { [[p, q], [v, u]] } else { [[v, u], [p, q]] })
        });
    }

    /// A channel leaves the parent of the lower order, or else runs the way of the main channel. `form` is told whether
    /// that is from `far` to `near`.
    fn add(&mut self, near: u32, far: Option<u32>, form: impl FnOnce(bool) -> Form) {
        [Some(near), far].into_iter().flatten().for_each(|chord| self.mark(chord, Chord::Mouth));
        let hub = |chord: u32| self.hubs[chord as usize / 3];
        let mouth = |chord: u32| Mouth { channel: self.owner(chord / 3) as usize, hub: self.water.hub(hub(chord)) };
        let order = |chord: u32| self.grown.courses[self.owner(chord / 3) as usize].order;
        let rank = |chord: u32| (order(chord), self.tree.node(hub(chord)).station.to_bits());
        let (start, end) = match far {
            Some(far) if rank(far) < rank(near) => (far, Some(near)),
            _ => (near, far),
        };
        let course = Course {
            order: order(start) + 1,
            mouths: [Some(mouth(start)), end.map(mouth)],
            follows_main: end.is_some_and(|end| order(end) == order(start)),
            form: form(start != near),
        };
        self.grown.courses.push(course);
    }
}
