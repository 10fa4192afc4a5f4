//! The search of the graph for the end with the most water.

use super::graph::{Graph, Ways};
use crate::water::coarse;

/// For each pair at a junction that fits better than a route's, the water beyond counts by the ratio of the fits to this
/// power...
const SHARPNESS: i32 = 4;
/// ...but at least by this part. So a route takes the narrower tributary for four times the water, and turns from one
/// into the other for sixteen times that of the trunk.
const LEAST: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Toward {
    AnyEnd,
    /// Water on the way to an outlet does not count.
    Inlet,
    /// The route ends at the first outlet that it meets.
    Sea,
}

/// Where a route ends.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub node: u32,
    /// A link from there, if the route goes on halfway round an island.
    pub round: Option<u32>,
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

/// The chords from the start's node to the [`fullest`] end.
pub(super) fn fullest_route(graph: &Graph<'_>, start: Place, toward: Toward) -> Vec<u32> {
    let ways = graph.ways(start.node, start.round);
    let end = search(graph, &ways, start, toward);
    let mut route = ways.route_to(graph, end.node);
    route.extend(end.round.into_iter().flat_map(|link| graph.part_of(link, ways.share(graph, link))));
    route
}

/// The end with the most water on the widest way to it.
pub(super) fn fullest(graph: &Graph<'_>, start: Place, toward: Toward) -> Place {
    search(graph, &graph.ways(start.node, start.round), start, toward)
}

fn search(graph: &Graph<'_>, ways: &Ways, start: Place, toward: Toward) -> Place {
    // For each node, the link by which the ways come to it and the best route on from that.
    let (water, mut found) = (graph.water, graph.for_nodes(None));
    let best = |found: &[Option<(u32, Onward)>], node: u32, entry: Option<u32>| {
        let here = Onward { water: 0.0, end: node.into(), has_outlet: water.outlet(node).is_some() };
        let closing = |link: u32| {
            let water = graph.link(link).area * ways.share(graph, link);
            Onward { water, end: Place { node, round: Some(link) }, has_outlet: false }
        };
        let onward = |link: u32| match found[graph.number(graph.end(link))] {
            Some((taken, onward)) if taken == link => onward,
            _ => closing(link),
        };
        let exits = || graph.exits(node).filter(|&link| entry != Some(water.back(link)) && ways.is_open(link));
        let back = |link: u32| water.back(graph.link(link).last);
        let link_to = |node: u32| ways.link_to(graph, node);
        let come = || Some([back(link_to(node)?), back(link_to(link_to(node)? / 3)?)]);
        let fits = (entry.is_some() && exits().count() == 2).then(|| graph.junctions[&node].fits(water, come()));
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
        found[graph.number(graph.end(link))] = Some((link, onward));
    }
    best(&found, start.node, start.round.map(|link| water.back(link))).end
}

/// The part by which the water beyond a junction counts, if the route does not take the side `other`.
fn part(fits: [f64; 3], other: u32, least: f64) -> f64 {
    fits.iter().map(|rival| (fits[other as usize % 3] / rival).powi(SHARPNESS).clamp(least, 1.0)).product()
}
