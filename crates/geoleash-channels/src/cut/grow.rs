//! Giving every triangle to a channel: from each open chord, the widest first, a route runs until it ends or meets one.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geodesic_poly::plane::norm;

use super::course::{Chord, Course, Form, Grown};
use super::graph::Graph;
use super::main_route::{Main, Tip};
use super::tree::{BRANCH, Tree};
use crate::channel::Mouth;
use crate::edges::Edges;
use crate::water::{NONE, Water, coarse};

/// How a route that was followed ends.
#[derive(PartialEq)]
enum Outcome {
    DeadEnd,
    /// Its last chord leads into a channel.
    Channel,
    /// Its last chord leads back into itself.
    Itself,
    /// Its last chord leads to a junction through which another channel is still to run.
    Junction,
}

struct Growth<'a> {
    water: &'a Water,
    islets: &'a Edges,
    graph: &'a Graph<'a>,
    tree: &'a Tree,
    /// The first triangle of the main route, and the tree from there, by whose stations channels are ordered.
    from_start: (u32, OnceCell<Tree>),
    /// For each triangle that is taken, the one of its channel's route that it lies off.
    hubs: Vec<u32>,
    /// Chords by whether they can still wait, by the width of their link, and then by how soon they come.
    open: BinaryHeap<(bool, u64, Reverse<u64>, u32)>,
    /// The chords of a notch that are still to be taken.
    notch: Vec<u32>,
    grown: Grown,
}

pub(super) fn all(graph: &Graph<'_>, tree: &Tree, islets: &Edges, Main { first, route, tips, inner }: Main) -> Grown {
    let (water, triangles) = (graph.water, graph.water.mesh.triangles().len());
    let form = tips.map_or_else(|| Form::Lap(route[route.len() - 1]), |tips| Form::Route { first, tips });
    let slit = route.last().copied().filter(|_| tips.is_none());
    let grown = Grown {
        courses: vec![Course { order: 0, leaves: None, mouths: [None; 2], follows_main: true, form }],
        owners: vec![NONE; triangles],
        chords: vec![Chord::Open; 3 * triangles],
        carved: HashMap::new(),
        in_the_way: slit.into_iter().flat_map(|slit| islets.grazing(water.mesh.ends(slit))).collect(),
        is_river: None,
        inner,
    };
    let (from_start, hubs, open) = ((first, OnceCell::new()), vec![NONE; triangles], BinaryHeap::new());
    let mut growth = Growth { water, islets, graph, tree, from_start, hubs, open, notch: Vec::new(), grown };
    growth.take_route(0, first, &route);
    while let Some((can_wait, width, station, chord)) = growth.open.pop() {
        if growth.grown.chords[chord as usize] == Chord::Open && !growth.enter(chord, can_wait) {
            growth.open.push((false, width, station, chord));
        }
    }
    let flood = || super::river::flood(water, &growth.grown.owners, [0, inner], |chord| growth.opens_branch(chord));
    let is_river = (water.lands() > 1).then(flood);
    Grown { is_river, ..growth.grown }
}

impl Growth<'_> {
    fn owner(&self, t: u32) -> u32 {
        self.grown.owners[t as usize]
    }

    fn station(&self, t: u32) -> u64 {
        let tree = || self.from_start.1.get_or_init(|| Tree::new(self.water, self.from_start.0, None));
        coarse(if self.tree.root == self.from_start.0 { self.tree } else { tree() }.node(t).station).to_bits()
    }

    fn mark(&mut self, chord: u32, kind: Chord) {
        self.grown.chords[chord as usize] = kind;
        self.grown.chords[self.water.back(chord) as usize] = kind;
    }

    fn take(&mut self, t: u32, owner: u32, hub: u32) {
        (self.grown.owners[t as usize], self.hubs[t as usize]) = (owner, hub);
        let water = self.water;
        for chord in water.chords(t) {
            if self.grown.chords[chord as usize] != Chord::Open {
                continue;
            }
            if self.graph.has(chord) {
                self.open.push((true, self.graph.link(chord).width.to_bits(), Reverse(self.station(t)), chord));
            } else {
                self.notch.push(chord);
                while let Some(chord) = self.notch.pop() {
                    self.mark(chord, Chord::Inner);
                    let t = water.beyond(chord) as usize;
                    (self.grown.owners[t], self.hubs[t]) = (owner, hub);
                    water.onward(chord).for_each(|next| self.notch.push(next));
                }
            }
        }
    }

    /// A mouth counts as at least half as wide as the channel that it opens into: a ditch is no branch of a sea.
    fn least_mouth(&self, hub: u32) -> f64 {
        0.5 * self.water.size(hub)
    }

    /// Gives a channel the triangle `first`, and those that the chords lead to from there.
    fn take_route(&mut self, owner: u32, first: u32, chords: &[u32]) {
        chords.iter().for_each(|&chord| self.mark(chord, Chord::Inner));
        self.take(first, owner, first);
        for &chord in chords {
            self.take(self.water.beyond(chord), owner, self.water.beyond(chord));
        }
    }

    /// Adds the triangles that the chords lead to, to the channel that they start from.
    fn absorb(&mut self, chords: &[u32]) {
        chords.iter().for_each(|&chord| self.mark(chord, Chord::Inner));
        for &chord in chords {
            self.take(self.water.beyond(chord), self.owner(chord / 3), self.hubs[chord as usize / 3]);
        }
    }

    /// Follows the water from an open chord, and makes of it a bay, a branch, a side channel or a gap. If it `can_wait`,
    /// it makes nothing of a route that ends at a channel which is still to come, and says so.
    fn enter(&mut self, mouth: u32, can_wait: bool) -> bool {
        let mut route = vec![mouth];
        let mut outcome = self.follow(&mut route);
        while outcome == Outcome::Junction {
            if can_wait {
                self.release(&route);
                return false;
            } else if self.take_rail(&route) {
                outcome = Outcome::Channel;
            } else {
                route.extend(self.graph.next(route[route.len() - 1]));
                outcome = self.follow(&mut route);
            }
        }
        match outcome {
            Outcome::Channel => self.side_channel(&route),
            Outcome::Itself => {
                // It ends at the far side of the loop, and the rest is a side channel.
                let knot = self.water.beyond(route.pop().expect("it has a chord"));
                let way = |k: usize| self.water.centre(self.water.beyond(route[k])) - self.water.centre(knot);
                let on_loop = (0..route.len()).skip_while(|&k| self.water.beyond(route[k]) != knot);
                let last = on_loop.max_by_key(|&k| coarse(norm(way(k))).to_bits()).expect("it has passed the knot");
                self.release(&route[last + 1..]);
                self.dead_end(&route[..=last]);
            }
            _ => self.dead_end(&route),
        }
        true
    }

    /// Carries a route on by the links that fit best. Its triangles are marked as those of the next channel.
    fn follow(&mut self, route: &mut Vec<u32>) -> Outcome {
        let (water, new) = (self.water, self.grown.courses.len() as u32);
        loop {
            let chord = route[route.len() - 1];
            let t = water.beyond(chord);
            if self.owner(t) != NONE {
                return if self.owner(t) == new { Outcome::Itself } else { Outcome::Channel };
            }
            self.grown.owners[t as usize] = new;
            match self.graph.next(chord).filter(|_| water.outlet(t).is_none()) {
                // No other channel can come to what lies behind a bridge.
                Some(_) if !water.is_bridge(chord) && self.graph.is_odd(chord) => return Outcome::Junction,
                Some(next) => route.push(next),
                None => return Outcome::DeadEnd,
            }
        }
    }

    /// Takes the marks of the next channel off the triangles that the chords lead to.
    fn release(&mut self, chords: &[u32]) {
        chords.iter().for_each(|&chord| self.grown.owners[self.water.beyond(chord) as usize] = NONE);
    }

    /// Makes the channel that a route runs into, if both its ends are free and so no mouth leads to it.
    fn take_rail(&mut self, route: &[u32]) -> bool {
        let water = self.water;
        let (mut arms, mut is_free) = (Vec::new(), true);
        for chord in self.graph.onward(route[route.len() - 1]) {
            let mut arm = vec![chord];
            let outcome = self.follow(&mut arm);
            is_free &= outcome == Outcome::DeadEnd && water.outlet(water.beyond(arm[arm.len() - 1])).is_none();
            arm.truncate(arm.len() - usize::from(matches!(outcome, Outcome::Channel | Outcome::Itself)));
            arms.push(arm);
        }
        if !is_free {
            self.release(&arms.concat());
            return false;
        }
        arms.sort_by_key(|arm| self.station(water.beyond(arm[arm.len() - 1])));
        let rail: Vec<u32> = arms[0].iter().rev().map(|&chord| water.back(chord)).chain(arms[1].clone()).collect();
        let tips = [0, 1].map(|k| Tip::after(water, arms[k][arms[k].len() - 1]));
        let (new, form) = (self.grown.courses.len(), Form::Route { first: rail[0] / 3, tips });
        let order = self.grown.courses[self.owner(route[0] / 3) as usize].order + 2;
        self.grown.courses.push(Course { order, leaves: Some(new + 1), mouths: [None; 2], follows_main: true, form });
        self.take_route(new as u32, rail[0] / 3, &rail);
        true
    }

    fn is_clear(&self, chord: u32) -> bool {
        self.islets.grazing(self.water.mesh.ends(chord)).next().is_none()
    }

    /// A sliver stays with the water along its side, or it would be a spike on the new channel.
    fn can_be_mouth(&self, inward: u32) -> bool {
        self.is_clear(inward) && !self.water.is_blade(self.water.back(inward))
    }

    /// Whether a bridge is the mouth of a channel, or where one that came round an island turns into a dead end.
    fn opens_branch(&self, bridge: u32) -> bool {
        let t = self.water.beyond(bridge);
        let is_mouth = || self.tree.is_deep(self.water, bridge) && self.can_be_mouth(bridge);
        self.grown.chords[bridge as usize] == Chord::Mouth || (self.hubs[t as usize] == t && is_mouth())
    }

    /// A mouth does not cross an islet: it moves in until it is past.
    fn dead_end(&mut self, route: &[u32]) {
        let (water, last) = (self.water, route[route.len() - 1]);
        let least = self.least_mouth(self.hubs[route[0] as usize / 3]);
        let across = |from: u32, to: u32| norm(water.middle(to) - water.middle(from));
        let mut depth = norm(water.tip(last) - water.middle(last));
        depth += route.windows(2).map(|pair| across(pair[0], pair[1])).sum::<f64>();
        let is_outlet = water.outlet(water.beyond(last)).is_some();
        for (k, &chord) in route.iter().enumerate() {
            if !is_outlet && coarse(depth.max(0.0)) < BRANCH * water.span(chord).max(least) {
                break;
            }
            if self.can_be_mouth(chord) {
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
        let first = route.iter().position(|&chord| self.can_be_mouth(chord));
        let (first, last) = match (first, route.iter().rposition(|&chord| self.can_be_mouth(water.back(chord)))) {
            (Some(first), Some(last)) if first <= last => (first, last),
            _ => {
                let rank = |&k: &usize| (!self.is_clear(route[k]), water.span(route[k]).to_bits());
                let narrowest = (0..route.len()).min_by_key(rank).expect("it has a mouth");
                self.grown.in_the_way.extend(self.islets.grazing(water.mesh.ends(route[narrowest])));
                (narrowest, narrowest)
            }
        };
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
        let rank = |chord: u32| (order(chord), self.station(hub(chord)));
        let (start, end) = match far {
            Some(far) if rank(far) < rank(near) => (far, Some(near)),
            _ => (near, far),
        };
        let course = Course {
            order: order(start) + 1,
            leaves: None,
            mouths: [Some(mouth(start)), end.map(mouth)],
            follows_main: end.is_some_and(|end| order(end) == order(start)),
            form: form(start != near),
        };
        self.grown.courses.push(course);
    }
}
