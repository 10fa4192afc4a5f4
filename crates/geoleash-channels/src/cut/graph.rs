//! The water without its bays, as links between nodes.
//!
//! A *node* is a triangle: a junction of three links, an end, an outlet or a given start. A link is named by the chord by
//! which it leaves a node.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use geodesic_poly::region::Mesh;

use super::junction::Junction;
use super::tree::Tree;
use crate::water::{NONE, Water, coarse};

pub(super) struct Graph<'a> {
    pub water: &'a Water,
    /// For each side, whether it is a chord of a link, and the number of that.
    is_kept: Vec<bool>,
    link_of: Vec<u32>,
    /// For each triangle, its number among the nodes or `NONE`, and how many those are.
    numbers: Vec<u32>,
    nodes: usize,
    links: Vec<Link>,
    pub junctions: HashMap<u32, Junction>,
}

/// The way from one node to the next, in one direction.
#[derive(Clone, Copy)]
pub(super) struct Link {
    /// The chord by which it arrives.
    pub last: u32,
    pub area: f64,
    pub width: f64,
    pub drag: f64,
    /// How well the two other links at its start go on into each other.
    fit: f64,
}

/// The widest ways from one node to all others.
pub(super) struct Ways {
    /// The links that they take, each after the one that leads to it.
    pub links: Vec<u32>,
    /// By the numbers of the nodes.
    arrivals: Vec<Option<Arrival>>,
    shut: Option<[u32; 2]>,
}

#[derive(Clone, Copy)]
struct Arrival {
    /// `NONE` at the start.
    link: u32,
    /// The drag since the last bridge.
    drag: f64,
}

impl<'a> Graph<'a> {
    /// A dead end is kept if its significance is the width of the water that it opens into, or it has the most water
    /// of the ways on. With `is_start`, the tree's root is a node.
    pub fn new(water: &'a Water, tree: &Tree, is_start: bool) -> Self {
        let sides = water.mesh.sides().len();
        let (is_kept, link_of) = (vec![false; sides], vec![NONE; sides]);
        let mut graph = Self {
            water,
            is_kept,
            link_of,
            numbers: vec![NONE; sides / 3],
            nodes: 0,
            links: Vec::new(),
            junctions: HashMap::new(),
        };
        let (mut open, mut nodes) = (vec![tree.root], Vec::new());
        while let Some(t) = open.pop() {
            // The water ahead of each side that leads on, and otherwise 0.
            let ahead = |side: u32| match water.mesh.twin(side).map(|twin| tree.node(twin / 3)) {
                Some(next) if next.entry == side => coarse(next.ahead),
                _ => 0.0,
            };
            let (aheads, mut exits) = ([ahead(3 * t), ahead(3 * t + 1), ahead(3 * t + 2)], 0);
            for chord in water.chords(t) {
                let (own, next) = (aheads[chord as usize % 3], water.beyond(chord));
                let is_fullest = || aheads.iter().filter(|&&other| other > own).count() <= usize::from(t == tree.root);
                if own == 0.0 || is_fullest() || coarse(tree.node(next).significance) > water.size(t) {
                    (graph.is_kept[chord as usize], exits) = (true, exits + 1);
                    if own > 0.0 {
                        open.push(next);
                    }
                }
            }
            if exits != 2 || (is_start && t == tree.root) || water.outlet(t).is_some() {
                nodes.push(t);
            }
        }
        if nodes.is_empty() {
            // The water is one loop.
            nodes.push(tree.root);
        }
        nodes.iter().zip(0..).for_each(|(&t, number)| graph.numbers[t as usize] = number);
        graph.nodes = nodes.len();
        for first in nodes.iter().flat_map(|&t| water.chords(t)) {
            if graph.has(first) {
                graph.contract(first);
            }
        }
        for t in nodes.into_iter().filter(|&t| graph.exits(t).count() == 3).collect::<Vec<_>>() {
            let junction = Junction::new(&graph, t);
            for (chord, fit) in (3 * t..).zip(junction.fits(water, None)) {
                graph.links[graph.link_of[chord as usize] as usize].fit = fit;
            }
            graph.junctions.insert(t, junction);
        }
        graph
    }

    fn contract(&mut self, first: u32) {
        let (water, mut next) = (self.water, Some(first));
        let (mut link, mut length) = (Link { last: first, area: 0.0, width: 0.0, drag: 0.0, fit: 0.0 }, 0.0);
        while let Some(chord) = next {
            self.link_of[chord as usize] = self.links.len() as u32;
            link.area += water.area(water.beyond(chord));
            link.width += water.step(chord) * water.width(chord);
            link.drag += water.drag(chord);
            (link.last, length, next) = (chord, length + water.step(chord), self.within_link(chord));
        }
        let [area, width, drag] = [link.area, link.width / length, link.drag].map(coarse);
        self.links.push(Link { area, width, drag, ..link });
    }

    fn is_node(&self, t: u32) -> bool {
        self.numbers[t as usize] != NONE
    }

    #[inline(always)]
    fn within_link(&self, chord: u32) -> Option<u32> {
        let entry = self.water.back(chord);
        let next = || if self.has(Mesh::next(entry)) { Mesh::next(entry) } else { Mesh::previous(entry) };
        (!self.is_node(entry / 3)).then(next)
    }

    /// The number of a node, from 0 on.
    pub fn number(&self, node: u32) -> usize {
        self.numbers[node as usize] as usize
    }

    /// One value for each node, by its [`number`](Self::number).
    pub fn for_nodes<T: Clone>(&self, value: T) -> Vec<T> {
        vec![value; self.nodes]
    }

    /// Whether a chord is on a link, and does not lead into a bay.
    pub fn has(&self, chord: u32) -> bool {
        self.is_kept[chord as usize]
    }

    /// The link that a chord is on.
    pub fn link(&self, chord: u32) -> &Link {
        &self.links[self.link_of[chord as usize] as usize]
    }

    /// The node that a link leads to.
    pub fn end(&self, link: u32) -> u32 {
        self.water.beyond(self.link(link).last)
    }

    /// The triangle if it is a node, and otherwise the larger of the two nodes of its link.
    pub fn node_near(&self, t: u32) -> u32 {
        let ends = self.exits(t).filter(|_| !self.is_node(t)).map(|chord| self.end(chord));
        ends.max_by_key(|&node| self.water.area(node).to_bits()).unwrap_or(t)
    }

    /// The chords of a link.
    pub fn chords(&self, link: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(link), |&chord| self.within_link(chord))
    }

    /// The chords of links that lead out of a triangle.
    pub fn exits(&self, t: u32) -> impl Iterator<Item = u32> {
        (3 * t..3 * t + 3).filter(|&side| self.has(side))
    }

    /// Those by which to go on after this one.
    pub fn onward(&self, chord: u32) -> impl Iterator<Item = u32> {
        self.water.onward(chord).filter(|&next| self.has(next))
    }

    /// How well one chord goes on into another at a junction. Only ratios count.
    fn fit(&self, chord: u32, next: u32) -> f64 {
        self.onward(chord).find(|&other| other != next).map_or(1.0, |other| self.link(other).fit)
    }

    /// The chord that fits best after this one.
    pub fn next(&self, chord: u32) -> Option<u32> {
        self.onward(chord).max_by(|&p, &q| self.fit(chord, p).total_cmp(&self.fit(chord, q)))
    }

    /// Whether a chord leads to a junction at which the two other links fit each other best.
    pub fn is_odd(&self, chord: u32) -> bool {
        let others = || self.link(self.water.back(chord)).fit;
        self.onward(chord).count() == 2 && self.onward(chord).all(|next| self.fit(chord, next) < others())
    }

    /// The first chords of a link, up to a share of its drag. They stop short of its end, and of where rings touched.
    pub fn part_of(&self, link: u32, share: f64) -> impl Iterator<Item = u32> {
        let (Link { last, drag, .. }, mut so_far) = (*self.link(link), 0.0);
        self.chords(link).take_while(move |&chord| {
            so_far += self.water.drag(chord);
            chord != last && !self.water.is_passage(self.water.span(chord)) && coarse(so_far) < share * drag
        })
    }

    /// Dijkstra's search, by drag. It takes a link that is `shut` in neither direction.
    pub fn ways(&self, start: u32, shut: Option<u32>) -> Ways {
        let shut = shut.map(|link| [link, self.water.back(self.link(link).last)]);
        let mut arrival = Arrival { link: NONE, drag: 0.0 };
        let mut ways = Ways { links: Vec::new(), arrivals: self.for_nodes(None), shut };
        let (mut node, mut open) = (start, BinaryHeap::new());
        loop {
            ways.arrivals[self.number(node)] = Some(arrival);
            for link in self.exits(node).filter(|&link| ways.is_open(link)) {
                // The sum starts anew behind a bridge, so that a neck does not swamp it.
                let drag = if self.water.is_bridge(link) { 0.0 } else { arrival.drag + self.link(link).drag };
                open.push(Reverse((drag.to_bits(), link)));
            }
            let mut waiting = std::iter::from_fn(|| open.pop());
            let Some(Reverse((drag, link))) =
                waiting.find(|next| ways.arrivals[self.number(self.end(next.0.1))].is_none())
            else {
                return ways;
            };
            (node, arrival) = (self.end(link), Arrival { link, drag: f64::from_bits(drag) });
            ways.links.push(link);
        }
    }
}

impl Ways {
    /// The link by which they come to a node, unless that is their start.
    pub fn link_to(&self, graph: &Graph<'_>, node: u32) -> Option<u32> {
        Some(self.arrival(graph, node).link).filter(|&link| link != NONE)
    }

    fn arrival(&self, graph: &Graph<'_>, node: u32) -> Arrival {
        self.arrivals[graph.number(node)].expect("they reach every node")
    }

    pub fn is_open(&self, link: u32) -> bool {
        self.shut.is_none_or(|shut| !shut.contains(&link))
    }

    /// The share of a link that closes a cycle, up to where the way from its other end is the wider.
    pub fn share(&self, graph: &Graph<'_>, link: u32) -> f64 {
        let [here, there] = [link / 3, graph.end(link)].map(|node| self.arrival(graph, node).drag);
        coarse((0.5 + 0.5 * (there - here) / graph.link(link).drag).clamp(0.0, 1.0))
    }

    /// The chords from the start to a node.
    pub fn route_to(&self, graph: &Graph<'_>, node: u32) -> Vec<u32> {
        let links = crate::water::route_to(node, |node| self.arrival(graph, node).link);
        let mut route = Vec::with_capacity(graph.numbers.len());
        links.into_iter().flat_map(|link| graph.chords(link)).for_each(|chord| route.push(chord));
        route
    }
}

#[cfg(test)]
mod tests {
    use geo_types::{Polygon, Rect};
    use geodesic_poly::region::Region;

    use super::*;

    /// A basin with a block of land in most cells of a grid.
    fn blocks(seed: u64) -> Polygon {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (columns, rows) = (rng.u8(1..7), rng.u8(1..5));
        let ring = |low: (f64, f64), high: (f64, f64)| Rect::new(low, high).to_polygon().into_inner().0;
        let cells = (0..columns).flat_map(|x| (0..rows).map(move |y| (f64::from(x), f64::from(y))));
        let islands = cells.filter_map(|(x, y)| {
            let [left, low, right, high] = [(); 4].map(|()| f64::from(rng.u8(1..8)) / 16.0);
            (rng.u8(..4) > 0).then(|| ring((x + left, y + low), (x + 1.0 - right, y + 1.0 - high)))
        });
        Polygon::new(ring((0.0, 0.0), (f64::from(columns) + 2.0, f64::from(rows))), islands.collect())
    }

    #[test]
    fn a_shore_is_the_walk_round_the_triangles_without_its_feet() {
        for seed in 0..100 {
            let mut mesh = Region::new(&blocks(seed)).unwrap().mesh();
            let given = mesh.points().len();
            mesh.refine(|_| false);
            let water = Water::new(mesh, given);
            for side in water.mesh.sides().filter(|&side| !water.is_foot(side)) {
                let walk = water.ring(side, |side| water.mesh.twin(side).is_some()).chain([side]);
                let corners = walk.filter(|&side| !water.is_foot(side)).map(|side| water.mesh.ends(side)[0]);
                assert_eq!(water.shore(side), Some(corners.collect()), "seed {seed}");
            }
        }
    }

    #[test]
    fn the_graph_has_the_cycles_and_the_widest_ways_of_the_triangles() {
        for seed in 0..300 {
            let polygon = blocks(seed);
            let mut mesh = Region::new(&polygon).unwrap().mesh();
            let given = mesh.points().len();
            mesh.refine(|_| false);
            let water = Water::new(mesh, given);
            let root = seed as u32 % water.mesh.triangles().end;
            let graph = Graph::new(&water, &Tree::new(&water, root, None), true);
            let ways = graph.ways(root, None);
            assert_eq!(graph.links.len() / 2 + 1 - ways.arrivals.len(), polygon.interiors().len(), "seed {seed}");

            let mut least = vec![f64::INFINITY; water.mesh.triangles().len()];
            least[root as usize] = 0.0;
            for _ in water.mesh.triangles() {
                for chord in water.mesh.triangles().flat_map(|t| water.chords(t)) {
                    let (through, t) = (least[chord as usize / 3] + water.drag(chord), water.beyond(chord) as usize);
                    least[t] = least[t].min(through);
                }
            }
            for node in water.mesh.triangles().filter(|&t| graph.is_node(t)) {
                let drag: f64 = ways.route_to(&graph, node).into_iter().map(|chord| water.drag(chord)).sum();
                assert!(drag <= 1.0001 * least[node as usize], "seed {seed}, node {node}");
            }
        }
    }
}
