//! A known network: links between nodes, what is true of them, and the water round them.

use std::f64::consts::PI;

use geo::unary_union;
use geo_types::{Coord, LineString, Polygon};
use geoleash::poly::plane::{distance, dot, left, length, unit};

/// Two arms whose widths have this ratio or more are alike, and either may go on.
pub const ALIKE: f64 = 0.75;
/// The least width, in those of the trunk. It bounds the size of a raster.
pub const NARROWEST: f64 = 0.1;
/// Links part from their node at least this fast: just under the sine of 20°.
const PARTING: f64 = 0.3;
/// How many of its widths a link runs between banks of its own, if it has an end and if not. A bay has under two.
const DEEP: f64 = 3.0;
const APART: f64 = 2.0;
/// Half an island's shore, in widths of its wider arm. An islet has under two of both arms together.
const ISLAND: f64 = 6.0;
/// Arms take this many widths of their trunk to narrow from it, and a mouth is drawn as many into the sea.
const FLARE: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Stream,
    /// A dead end, which the main channel never takes.
    Basin,
    /// A cross-connection in which the water could run either way.
    Slack,
}

#[derive(Clone)]
pub struct Link {
    /// Downstream. Links meet where their ends are equal.
    pub line: Vec<Coord>,
    pub width: f64,
    pub kind: Kind,
}

impl Link {
    pub fn ends(&self) -> [Coord; 2] {
        [self.line[0], self.line[self.line.len() - 1]]
    }

    /// The direction at a vertex.
    pub fn ahead(&self, k: usize) -> Coord {
        unit(self.line[(k + 1).min(self.line.len() - 1)] - self.line[k.saturating_sub(1)])
    }

    fn distance(&self, p: Coord) -> f64 {
        self.line.iter().map(|&q| dot(q - p, q - p)).fold(f64::INFINITY, f64::min).sqrt()
    }
}

/// Three links meet at each junction.
#[derive(Clone)]
pub struct Graph {
    pub links: Vec<Link>,
    pub sea: Option<Polygon>,
}

impl Graph {
    /// Makes a node at a vertex. The link keeps the part before it, and the rest becomes the last link.
    pub fn split(&mut self, link: usize, k: usize) {
        let rest = Link { line: self.links[link].line[k..].to_vec(), ..self.links[link] };
        self.links[link].line.truncate(k + 1);
        self.links.push(rest);
    }

    fn at(&self, node: Coord) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(move |link| link.ends().contains(&node))
    }

    pub fn is_end(&self, node: Coord) -> bool {
        self.at(node).count() == 1
    }

    /// The links that no other follows.
    pub fn last_links(&self) -> impl Iterator<Item = usize> {
        (0..self.links.len()).filter(|&k| self.is_end(self.links[k].ends()[1]))
    }

    fn junctions(&self) -> usize {
        self.links.iter().flat_map(Link::ends).filter(|&node| !self.is_end(node)).count() / 3
    }

    /// One channel stops at each node, whichever goes on through a junction.
    pub fn channels(&self) -> usize {
        self.links.len() - self.junctions()
    }

    /// Each way that the main channel may take: with the flow from end to end, and never by a clearly narrower arm.
    pub fn main_routes(&self) -> Vec<Vec<&Link>> {
        let streams = || self.links.iter().filter(|link| link.kind == Kind::Stream);
        let yields = |link: &Link, other: &Link| {
            ALIKE * other.width > link.width && (0..2).any(|end| link.ends()[end] == other.ends()[end])
        };
        let wide: Vec<&Link> = streams().filter(|link| !streams().any(|other| yields(link, other))).collect();
        let mut open: Vec<_> = wide.iter().filter(|link| self.is_end(link.line[0])).map(|&link| vec![link]).collect();
        let mut routes = Vec::new();
        while let Some(route) = open.pop() {
            let node = route[route.len() - 1].ends()[1];
            open.extend(wide.iter().filter(|link| link.line[0] == node).map(|&link| [&route[..], &[link]].concat()));
            routes.extend(self.is_end(node).then_some(route));
        }
        routes
    }

    fn others(&self, link: &Link) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(move |&other| !std::ptr::eq(link, other))
    }

    /// The part of a link's line that has banks of its own.
    pub fn own_reach<'a>(&self, link: &'a Link) -> &'a [Coord] {
        let is_own = |&p: &Coord| self.others(link).all(|other| other.distance(p) >= link.width.midpoint(other.width));
        let reach = link.line.iter().position(is_own).zip(link.line.iter().rposition(is_own));
        reach.map_or(&[], |(first, last)| &link.line[first..=last])
    }

    /// Whether each link is plainly one, and meets others only at its nodes.
    pub fn is_clear(&self) -> bool {
        let is_long = |link: &Link| {
            let least = link.width * if link.ends().iter().any(|&node| self.is_end(node)) { DEEP } else { APART };
            let widest = link.ends().iter().flat_map(|&node| self.at(node)).fold(0.0, |most, own| own.width.max(most));
            length(self.own_reach(link)) >= least.max(APART * widest)
        };
        let avoids = |link: &Link, other: &Link| {
            let shared: Vec<Coord> = link.ends().into_iter().filter(|node| other.ends().contains(node)).collect();
            let clear = link.width.midpoint(other.width) + link.width.min(other.width);
            let least = |p: Coord| shared.iter().map(|&node| PARTING * distance(p, node)).fold(clear, f64::min);
            link.line.iter().all(|&p| other.distance(p) >= least(p))
        };
        self.links.iter().all(|link| link.width >= NARROWEST && is_long(link))
            && self.links.iter().all(|link| self.others(link).all(|other| avoids(link, other)))
    }

    /// The water, unless it has other islands than the graph, or one that could pass for an islet.
    pub fn water(&self) -> Option<Polygon> {
        let parts: Vec<Polygon> = self.links.iter().map(|link| self.band(link)).chain(self.sea.clone()).collect();
        let [water] = <[Polygon; 1]>::try_from(unary_union(&parts).0).ok()?;
        let is_island = |shore: &LineString| {
            let is_beside = |link: &&Link| shore.coords().any(|&p| link.distance(p) < link.width);
            self.links.iter().filter(is_beside).all(|link| length(&shore.0) / 2.0 >= ISLAND * link.width)
        };
        let nodes = 2 * self.channels();
        let between_mouths = self.sea.as_ref().map_or(0, |_| self.last_links().count() - 1);
        let islands = self.links.len() + 1 - nodes + between_mouths;
        (water.interiors().len() == islands && water.interiors().iter().all(is_island)).then_some(water)
    }

    /// The water of one link, counter-clockwise. It is rounded off inside a junction, and flat at an end.
    fn band(&self, link: &Link) -> Polygon {
        let last = link.line.len() - 1;
        let flares = link.ends().map(|node| (node, self.flare(link, node)));
        let half = |p: Coord| {
            let more = |(node, (by, span)): (Coord, (f64, f64))| by * (1.0 - distance(p, node) / span).max(0.0);
            link.width / 2.0 * (1.0 + flares.map(more).iter().sum::<f64>())
        };
        let mut ring = Vec::new();
        for (end, sign) in [(last, 1.0), (0, -1.0)] {
            let right = |k: usize| link.line[k] - left(link.ahead(k)) * sign * half(link.line[k]);
            ring.extend((0..=last).map(|k| right(if end == 0 { last - k } else { k })));
            let (node, out) = (link.line[end], link.ahead(end) * sign * half(link.line[end]));
            if !self.is_end(node) {
                // A wide basin must not break through the far bank.
                let depth = if link.kind == Kind::Basin { 0.2 } else { 1.0 };
                let arc = (1..8).map(|k| (PI * f64::from(k) / 8.0).sin_cos());
                ring.extend(arc.map(|(sin, cos)| node + out * depth * sin - left(out) * cos));
            } else if self.sea.is_some() && end == last {
                ring.extend([-1.0, 1.0].map(|side| node + out * 2.0 * FLARE + left(out) * side));
            }
        }
        Polygon::new(ring.into(), Vec::new())
    }

    /// By what share a link widens toward a node, and over what length, so that the banks run on into the trunk's.
    fn flare(&self, link: &Link, node: Coord) -> (f64, f64) {
        let mut widths: Vec<f64> = self.at(node).filter(|own| own.kind != Kind::Basin).map(|own| own.width).collect();
        widths.sort_by(f64::total_cmp);
        match widths[..] {
            [_, wider, trunk] if link.width < trunk => (trunk / wider - 1.0, FLARE * trunk),
            _ => (0.0, 1.0),
        }
    }
}
