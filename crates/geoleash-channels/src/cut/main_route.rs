//! The route of the main channel.

use std::collections::HashMap;

use geo_types::Coord;
use geodesic_poly::plane::norm;

use super::graph::Graph;
use super::junction::fits;
use super::tree::Tree;
use super::{Ends, Vertices, lap};
use crate::edges::Edges;
use crate::water::{Water, coarse};

/// For each pair at a junction that fits better than a route's, the water beyond counts by the ratio of the fits to this
/// power...
const SHARPNESS: i32 = 4;
/// ...but at least by this part. So a route takes the narrower tributary for four times the water, and turns from one
/// into the other for sixteen times that of the trunk.
const LEAST: f64 = 0.25;

/// The chords of the main route, from its first triangle on.
pub(super) struct Main {
    pub first: u32,
    pub route: Vec<u32>,
    /// `None` for a lap, whose last chord leads back to the first triangle.
    pub tips: Option<[Tip; 2]>,
    /// The land that a lap goes round, or else the outline's.
    pub inner: usize,
}

/// An end of a route.
#[derive(Clone, Copy)]
pub(super) enum Tip {
    /// Somewhere near this vertex.
    Free(Coord),
    /// At this vertex.
    Fixed(Coord),
    /// This side of its last triangle.
    Cap(u32),
}

impl Tip {
    /// The end of a route that enters its last triangle by this chord. If the water goes on round an island, the next
    /// channel takes over there.
    pub fn after(water: &Water, chord: u32) -> Self {
        let open = water.onward(chord).filter(|&next| !water.is_bridge(next));
        let cap = water.outlet(water.beyond(chord)).or_else(|| open.max_by_key(|&next| water.width(next).to_bits()));
        cap.map_or(Self::Free(water.tip(chord)), Self::Cap)
    }
}

/// The graph of the water, the tree that it was pruned on, and the route that the ends ask for.
pub(super) fn choose<'a>(
    water: &'a Water,
    islets: &Edges,
    ends: Ends,
    vertices: [Vertices; 2],
) -> (Tree, Graph<'a>, Main) {
    let [start, end] = vertices.map(|end| Some(tip_at(water, end?)));
    let tree = Tree::new(water, start.map_or_else(|| water.widest(), |start| start.0), end.map(|end| end.0));
    let graph = Graph::new(water, &tree, start.is_some());
    let ring = (!matches!(ends, Ends::Open(_))).then(|| lap::round_largest(water, &tree)).flatten();
    let is_lap = |ring: &lap::Ring| {
        matches!(ends, Ends::Lap { .. }) || lap::is_lap(&graph, &found(&graph, tree.root).route, ring)
    };
    let main = match (ring.filter(is_lap), start) {
        (Some(ring), _) => lap::slit(water, islets, ring, ends.lap_start()),
        _ if water.outlets().next().is_some() => to_sea(&graph, start, end),
        (_, Some(start)) => match end {
            Some((last, end)) => from(water, start, tree.route_to(last), Some(end)),
            None => from(water, start, fullest(&graph, start.0.into(), Toward::AnyEnd).1, None),
        },
        (_, None) => found(&graph, tree.root),
    };
    (tree, graph, main)
}

#[derive(Clone, Copy, PartialEq)]
enum Toward {
    AnyEnd,
    /// Water on the way to an outlet does not count.
    Inlet,
    /// The route ends at the first outlet that it meets.
    Sea,
}

/// Where a route ends.
#[derive(Clone, Copy)]
struct Place {
    node: u32,
    /// A link from there, if the route goes on halfway round an island.
    round: Option<u32>,
}

impl From<u32> for Place {
    fn from(node: u32) -> Self {
        Self { node, round: None }
    }
}

/// The best route on from a link.
#[derive(Clone, Copy)]
struct Onward {
    water: f64,
    end: Place,
    /// Whether any way on leads into the sea.
    has_outlet: bool,
}

/// The end with the most water on the widest way to it, and the chords to there from the start's node.
fn fullest(graph: &Graph<'_>, start: Place, toward: Toward) -> (Place, Vec<u32>) {
    let (water, ways, mut found) = (graph.water, graph.ways(start.node, start.round), HashMap::new());
    let best = |found: &HashMap<u32, Onward>, node: u32, entry: Option<u32>| {
        let here = Onward { water: 0.0, end: node.into(), has_outlet: water.outlet(node).is_some() };
        let closing = |link: u32| {
            let water = graph.link(link).area * ways.share(graph, link);
            Onward { water, end: Place { node, round: Some(link) }, has_outlet: false }
        };
        let onward = |link: u32| found.get(&link).copied().unwrap_or_else(|| closing(link));
        let exits = || graph.exits(node).filter(|&link| entry != Some(water.back(link)) && ways.is_open(link));
        let back = |link: u32| water.back(graph.link(link).last);
        let come = || Some([back(ways.link_to(node)?), back(ways.link_to(ways.link_to(node)? / 3)?)]);
        let fits = (entry.is_some() && exits().count() == 2).then(|| fits(graph, node, come()));
        let worth = |&link: &u32| {
            let least = |other: u32| match onward(other) {
                // Either of two ways to the sea may pass the inlet.
                rival if toward == Toward::Inlet && rival.has_outlet && onward(link).has_outlet => 1.0,
                _ if water.is_bridge(other) => LEAST,
                // A loop is no reason to miss more water.
                rival if rival.end.round.is_some() => 1.0,
                _ if water.is_bridge(link) => LEAST,
                // Between two ways round an island, the drag has had its say.
                _ => LEAST.sqrt(),
            };
            let other = fits.zip(exits().find(|&other| other != link));
            let part = other.map_or(1.0, |(fits, other)| part(fits, other, least(other)));
            coarse(onward(link).water * part).to_bits()
        };
        let is_there = here.has_outlet && entry.is_some();
        let is_way = |&link: &u32| toward != Toward::Sea || (onward(link).has_outlet && !is_there);
        let has_outlet = here.has_outlet || exits().any(|link| onward(link).has_outlet);
        Onward { has_outlet, ..exits().filter(is_way).max_by_key(worth).map_or(here, onward) }
    };
    for &link in ways.links.iter().rev() {
        let mut onward = best(&found, graph.end(link), Some(graph.link(link).last));
        onward.water += if toward == Toward::Inlet && onward.has_outlet { 0.0 } else { graph.link(link).area };
        found.insert(link, onward);
    }
    let end = best(&found, start.node, start.round.map(|link| water.back(link))).end;
    let mut route = ways.route_to(graph, end.node);
    route.extend(end.round.into_iter().flat_map(|link| graph.part_of(link, ways.share(graph, link))));
    (end, route)
}

/// The part by which the water beyond a junction counts, if the route does not take the side `other`.
fn part(fits: [f64; 3], other: u32, least: f64) -> f64 {
    fits.iter().map(|rival| (fits[other as usize % 3] / rival).powi(SHARPNESS).clamp(least, 1.0)).product()
}

/// Two searches find the ends. The third lets the first of them, too, be chosen on the way toward it.
fn found(graph: &Graph<'_>, root: u32) -> Main {
    let (water, search) = (graph.water, |start: Place| fullest(graph, start, Toward::AnyEnd));
    let start = search(search(graph.node_near(root).into()).0).0;
    let mut route: Vec<u32> = start.round.into_iter().flat_map(|link| graph.part_of(link, 0.5)).collect();
    route = route.iter().rev().map(|&chord| water.back(chord)).chain(search(start).1).collect();
    let first = route.first().map_or(start.node, |chord| chord / 3);
    Main { first, tips: Some(free_tips(water, first, &route)), route, inner: 0 }
}

fn free_tips(water: &Water, first: u32, route: &[u32]) -> [Tip; 2] {
    match *route {
        [] => water.mesh.ends(water.longest_side(first)).map(Tip::Free),
        [first, ..] => [water.back(first), route[route.len() - 1]].map(|chord| Tip::after(water, chord)),
    }
}

/// From the start, or else the end with the most water upstream, to the given outlet or else the main one.
fn to_sea(graph: &Graph<'_>, start: Option<(u32, Tip)>, end: Option<(u32, Tip)>) -> Main {
    let water = graph.water;
    let widest = water.outlets().max_by_key(|&side| water.span(side).to_bits()).expect("there is an outlet");
    let first = start.map_or_else(|| fullest(graph, (widest / 3).into(), Toward::Inlet).0.node, |start| start.0);
    let last = end.map_or_else(|| fullest(graph, first.into(), Toward::Sea).0.node, |end| end.0);
    let outlet = water.outlet(last).unwrap_or(widest);
    let route = graph.ways(first, None).route_to(graph, outlet / 3);
    let free = || route.first().map_or(Tip::Free(water.opposite(outlet)), |&c| Tip::after(water, water.back(c)));
    from(water, start.unwrap_or_else(|| (first, free())), route, Some(Tip::Cap(outlet)))
}

/// The triangle and the tip of a given end. Where an island touched, a vertex may have moved a little, so the nearest is
/// taken.
pub(super) fn tip_at(water: &Water, [p, q]: [Coord; 2]) -> (u32, Tip) {
    let mesh = &water.mesh;
    let miss = |&side: &u32| {
        let [u, v] = mesh.ends(side);
        coarse(if p == q { norm(u - p) } else { (norm(u - p) + norm(v - q)).min(norm(u - q) + norm(v - p)) }).to_bits()
    };
    let side = mesh.sides().filter(|&side| mesh.ring(side) == Some(0)).min_by_key(miss).expect("there is an outline");
    (side / 3, if p == q { Tip::Fixed(mesh.ends(side)[0]) } else { Tip::Cap(side) })
}

/// A route from a start whose tip is known.
fn from(water: &Water, (first, start): (u32, Tip), mut route: Vec<u32>, end: Option<Tip>) -> Main {
    let end = end.unwrap_or_else(|| {
        let from = if let Tip::Fixed(p) = start { p } else { water.centre(first) };
        let corner = water.mesh.corners(first).into_iter().max_by_key(|&p| norm(p - from).to_bits());
        route.last().map_or(Tip::Free(corner.expect("a triangle has corners")), |&chord| Tip::after(water, chord))
    });
    // A route does not go round the vertex at which it starts or ends.
    let is_at = |tip: Tip, chord: u32| matches!(tip, Tip::Fixed(p) if water.mesh.ends(chord).contains(&p));
    let skipped = route.iter().take_while(|&&chord| is_at(start, chord)).count();
    let first = route.drain(..skipped).next_back().map_or(first, |chord| water.beyond(chord));
    while route.pop_if(|chord| is_at(end, *chord)).is_some() {}
    Main { first, route, tips: Some([start, end]), inner: 0 }
}
