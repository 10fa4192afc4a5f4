//! Judges a network with `geo` and brute force, and none of the product's geometry.

use std::collections::BTreeSet;

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Area, BoundingRect, Coord, Distance, Euclidean, InteriorPoint, Intersects, Length, Line, LineString, Point};
use geo::{Polygon, Validation};
use geoleash::network::{Islands, NodeKind};
use geoleash::{Network, Spacing};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

pub struct Judge<'a> {
    name: &'a str,
    water: &'a Polygon,
    network: &'a Network,
    shores: RTree<GeomWithData<Rectangle<[f64; 2]>, Line>>,
    /// What rounding, and parting rings that touch, can do to a point.
    slack: f64,
}

fn rings(polygon: &Polygon) -> impl Iterator<Item = &LineString> {
    [polygon.exterior()].into_iter().chain(polygon.interiors())
}

/// Whether each segment has an end on either side of the other, by more than `slack`.
pub fn cross(s: Line, t: Line, slack: f64) -> bool {
    let straddles = |s: Line, t: Line| {
        let height = |p: Coord| (s.dx() * (p.y - s.start.y) - s.dy() * (p.x - s.start.x)) / s.dx().hypot(s.dy());
        height(t.start).min(height(t.end)) < -slack && height(t.start).max(height(t.end)) > slack
    };
    straddles(s, t) && straddles(t, s)
}

impl<'a> Judge<'a> {
    pub fn new(name: &'a str, water: &'a Polygon, network: &'a Network) -> Self {
        let bounds = water.bounding_rect().unwrap();
        let magnitude = [bounds.min(), bounds.max()].iter().map(|p| p.x.abs().max(p.y.abs())).fold(0.0, f64::max);
        let slack = 1e-8 * bounds.width().hypot(bounds.height()) + 256.0 * f64::EPSILON * magnitude;
        let boxed = |edge: Line| GeomWithData::new(Rectangle::from_corners(edge.start.into(), edge.end.into()), edge);
        let shores = RTree::bulk_load(rings(water).flat_map(LineString::lines).map(boxed).collect());
        Self { name, water, network, shores, slack }
    }

    /// The edges of the water whose boxes are within the slack of that of a segment.
    fn shores_near(&self, segment: Line) -> impl Iterator<Item = Line> {
        let (bounds, slack) = (segment.bounding_rect(), Coord { x: self.slack, y: self.slack });
        let around = AABB::from_corners((bounds.min() - slack).into(), (bounds.max() + slack).into());
        self.shores.locate_in_envelope_intersecting(around).map(|edge| edge.data)
    }

    /// The length of a line that is not in the water, by more than `slack`.
    fn dry(&self, line: &LineString, slack: f64) -> f64 {
        let polygon = self.water;
        let (mut dry, mut was_dry) = (0.0, None);
        for segment in line.lines() {
            let mut cuts = vec![segment.start, segment.end];
            for edge in self.shores_near(segment) {
                match line_intersection(segment, edge) {
                    Some(LineIntersection::SinglePoint { intersection, .. }) => cuts.push(intersection),
                    Some(LineIntersection::Collinear { intersection }) => {
                        cuts.extend([intersection.start, intersection.end])
                    }
                    None => {}
                }
            }
            cuts.sort_by_key(|&p| Euclidean.distance(p, segment.start).to_bits());
            for piece in cuts.windows(2) {
                let middle = (piece[0] + piece[1]) / 2.0;
                let is_on = |shore: Line| Euclidean.distance(&Point(middle), &shore) <= slack;
                let is_dry = || !self.shores_near(Line::new(middle, middle)).any(is_on) && !polygon.intersects(&middle);
                // A segment that meets no shore is where the last such one was.
                let is_dry = if cuts.len() == 2 && was_dry == Some(false) { false } else { is_dry() };
                was_dry =
                    (cuts.len() == 2 && (was_dry == Some(false) || polygon.intersects(&piece[1]))).then_some(is_dry);
                dry += if is_dry { Euclidean.distance(piece[0], piece[1]) } else { 0.0 };
            }
        }
        dry
    }

    /// The areas are valid polygons in the water that do not overlap, and they add up to it.
    pub fn areas(&self) {
        let (name, channels) = (self.name, self.network.channels());
        let sum: f64 = channels.iter().map(|channel| channel.polygon().unsigned_area()).sum();
        assert!((sum / self.water.unsigned_area() - 1.0).abs() < 1e-6, "{name}: the areas add up to {sum}");
        let boxes: Vec<_> = channels.iter().map(|channel| channel.polygon().bounding_rect().unwrap()).collect();
        for (k, channel) in channels.iter().enumerate() {
            let polygon = channel.polygon();
            assert!(polygon.is_valid(), "{name}: channel {k} is not valid: {:?}", polygon.validation_errors());
            assert!((channel.area() - polygon.unsigned_area()).abs() <= 1e-9 * sum, "{name}");
            for ring in rings(polygon) {
                assert_eq!(self.dry(ring, self.slack), 0.0, "{name}: channel {k} is on land");
            }
            let inside = polygon.interior_point().unwrap();
            for other in (0..channels.len()).filter(|&other| other != k && boxes[other].intersects(&inside)) {
                let depth = || {
                    rings(channels[other].polygon())
                        .map(|ring| Euclidean.distance(&inside, ring))
                        .fold(f64::MAX, f64::min)
                };
                assert!(
                    !channels[other].polygon().intersects(&inside) || depth() <= self.slack,
                    "{name}: {k} is in {other}"
                );
            }
            match channel.leaves() {
                None => assert_eq!((k, channel.order(), channel.joins()), (0, 0, None), "{name}"),
                Some(parent) => {
                    assert!(parent < k || (parent == k + 1 && channels[parent].joins() == Some(k)), "{name}");
                    assert_eq!(channel.order(), channels[parent].order() + 1, "{name}");
                }
            }
        }
    }

    /// Every line is in the water, and ends on a vertex of those that it leaves and joins.
    pub fn lines(&self) {
        let (name, lines) = (self.name, self.network.centerlines().unwrap_or_else(|e| panic!("{}: {e}", self.name)));
        for (k, (channel, found)) in self.network.channels().iter().zip(lines).enumerate() {
            let line = &found.line;
            assert_eq!(self.dry(line, self.slack), 0.0, "{name}: line {k} is on land");
            assert!((found.length - Euclidean.length(line)).abs() <= self.slack, "{name}");
            assert!(line.is_closed() || !channel.is_lap(), "{name}");
            // A rail has free ends, and the channel that it leaves ends on it.
            let leaves = channel.leaves().filter(|&parent| parent < k);
            for (parent, end) in [(leaves, line[0]), (channel.joins(), line[line.0.len() - 1])] {
                assert!(
                    parent.is_none_or(|parent| lines[parent].line.0.contains(&end)),
                    "{name}: line {k} stops short"
                );
            }
        }
    }

    /// The links are the lines, in one piece, with a cycle for each island that is no islet.
    pub fn links(&self) {
        let (name, links, nodes) = (self.name, self.network.links().unwrap(), self.network.nodes().unwrap());
        let mut reached = BTreeSet::from([0]);
        while let Some(link) = links.iter().find(|l| reached.contains(&l.from_node) != reached.contains(&l.to_node)) {
            reached.extend([link.from_node, link.to_node]);
        }
        assert_eq!(reached.len(), nodes.len(), "{name}: the links are not connected");
        let channels = self.network.channels();
        let islets: usize = channels.iter().map(|c| c.polygon().interiors().len() - usize::from(c.is_lap())).sum();
        assert_eq!(links.len() + 1 - nodes.len(), self.water.interiors().len() - islets, "{name}: cycles");
        let mut lengths = vec![0.0; channels.len()];
        let lines = self.network.centerlines().unwrap();
        for link in &links {
            assert_eq!([link.line[0], link.line[link.line.0.len() - 1]], [nodes[link.from_node], nodes[link.to_node]]);
            let widest = 1.1 * channels[link.channel].pair().unwrap().distance() + self.slack;
            assert!((0.0..=widest).contains(&link.mean_width), "{name}: {link:?}");
            lengths[link.channel] += link.length;
        }
        assert!(lengths.iter().zip(lines).all(|(sum, line)| (sum - line.length).abs() <= self.slack), "{name}");
    }

    /// All that enters a node leaves it, but at the inlet and the outlets, and no water comes back but round a lap.
    pub fn flow(&self) {
        let (name, mut links, kinds) = (self.name, self.network.links().unwrap(), self.network.node_kinds().unwrap());
        let is_lap = self.network.channels()[0].is_lap();
        assert_eq!(kinds.iter().filter(|&&kind| kind == NodeKind::Inlet).count(), usize::from(!is_lap), "{name}");
        let mut gains = vec![0.0; kinds.len()];
        for link in &links {
            assert!((0.0..=1.0).contains(&link.share), "{name}: {link:?}");
            gains[link.from_node] -= link.share;
            gains[link.to_node] += link.share;
        }
        for (node, (kind, gain)) in kinds.iter().zip(gains).enumerate() {
            let is_kept = (gain + f64::from(*kind == NodeKind::Inlet)).abs() < 1e-8;
            let goes_on = links.iter().any(|link| link.from_node == node);
            assert!(*kind == NodeKind::Outlet || (is_kept && goes_on), "{name}: node {node} gains {gain}");
        }
        links.retain(|link| !is_lap || link.share == 0.0);
        while !links.is_empty() {
            let (before, fed) = (links.len(), BTreeSet::from_iter(links.iter().map(|link| link.to_node)));
            links.retain(|link| fed.contains(&link.from_node));
            assert!(links.len() < before, "{name}: the flow has a cycle");
        }
    }

    /// No two sections cross, in one channel or in two, and their wet lengths are those in the water.
    pub fn sections(&self, count: usize) {
        let (name, islands) = (self.name, Islands::new(self.water.interiors()));
        let mut segments: Vec<Line> = Vec::new();
        for channel in self.network.channels() {
            for section in channel.pair().unwrap().sections(Spacing::Count(count)).unwrap() {
                // Along a shore, it depends on the slack whether a line is in the water.
                let [most, least] = [self.slack, 0.0].map(|slack| section.width - self.dry(&section.line, slack));
                for wet in [channel.islets(), &islands].map(|islands| islands.wet(&section.line).length) {
                    let allowed = least - 100.0 * self.slack..=most + 100.0 * self.slack;
                    assert!(allowed.contains(&wet), "{name}: {wet} of {section:?} is wet, not {most}");
                }
                segments.extend(section.line.lines());
            }
        }
        segments.sort_by(|s, t| s.start.x.min(s.end.x).total_cmp(&t.start.x.min(t.end.x)));
        for (k, &s) in segments.iter().enumerate() {
            let mut near = segments[k + 1..].iter().take_while(|t| t.start.x.min(t.end.x) <= s.start.x.max(s.end.x));
            assert_eq!(near.find(|&&t| cross(s, t, self.slack)), None, "{name}: a section crosses {s:?}");
        }
    }

    pub fn all(&self, sections: usize) {
        self.areas();
        self.lines();
        self.links();
        self.flow();
        self.sections(sections);
    }
}

/// The mean widths of a network's channels, in rising order.
pub fn widths(network: &Network) -> Vec<f64> {
    let mut widths: Vec<f64> = network.centerlines().unwrap().iter().map(|line| line.mean_width).collect();
    widths.sort_by(f64::total_cmp);
    widths
}
