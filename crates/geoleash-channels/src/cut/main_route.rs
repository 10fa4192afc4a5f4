//! The route of the main channel.

use geo_types::Coord;
use geodesic_poly::plane::norm;

use super::fullest::{Place, Toward, fullest, fullest_route};
use super::graph::Graph;
use super::tree::Tree;
use super::{Ends, lap};
use crate::edges::Edges;
use crate::water::{Water, coarse};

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
#[derive(Clone, Copy, PartialEq)]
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

/// The graph of the water, the tree that it was pruned on, and the route between the triangles and tips that are known.
pub(super) fn choose<'a>(
    water: &'a Water,
    islets: &Edges,
    ends: Ends,
    [start, end]: [Option<(u32, Tip)>; 2],
) -> (Tree, Graph<'a>, Main) {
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
            None => from(water, start, fullest_route(&graph, start.0.into(), Toward::AnyEnd), None),
        },
        (_, None) => found(&graph, tree.root),
    };
    (tree, graph, main)
}

/// Two searches find the ends. The third lets the first of them, too, be chosen on the way toward it.
fn found(graph: &Graph<'_>, root: u32) -> Main {
    let (water, search) = (graph.water, |start: Place| fullest(graph, start, Toward::AnyEnd));
    let start = search(search(graph.node_near(root).into()));
    let mut route: Vec<u32> = start.round.into_iter().flat_map(|link| graph.part_of(link, 0.5)).collect();
    route =
        route.iter().rev().map(|&chord| water.back(chord)).chain(fullest_route(graph, start, Toward::AnyEnd)).collect();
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
    let first = start.map_or_else(|| fullest(graph, (widest / 3).into(), Toward::Inlet).node, |start| start.0);
    let last = end.map_or_else(|| fullest(graph, first.into(), Toward::Sea).node, |end| end.0);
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
