//! How much of a line is off the islands.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{left, length, magnitude, meeting, norm, orient, project, rounding, unit};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree};

use crate::edges::{Edges, Hull, search};
use crate::path::Path;

/// An index of islands. They need not be valid: land is what any of them holds, each by the even-odd rule.
#[derive(Clone, Debug)]
pub struct Islands {
    edges: Edges,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

/// The parts of a line that are in the water, to which the shore belongs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wet {
    /// Their length.
    pub length: f64,
    /// Their number.
    pub parts: usize,
    /// The length of the rest.
    pub dry_length: f64,
}

/// A stretch of a line that is on one island.
pub(crate) struct Dry {
    pub from: f64,
    pub to: f64,
    pub island: usize,
}

impl Islands {
    /// Indexes rings, closed or not, in O(n log n). Vertices that are not finite, or beyond 10¹⁰⁰, are passed over.
    pub fn new(rings: &[LineString]) -> Self {
        let closed = |ring: &LineString| {
            let mut ring: LineString =
                ring.coords().filter(|p| p.x.abs() <= 1e100 && p.y.abs() <= 1e100).copied().collect();
            ring.close();
            ring
        };
        let rings: Vec<LineString> = rings.iter().map(closed).collect();
        let boxed = |(number, ring): (usize, &LineString)| {
            let corners: Vec<[f64; 2]> = ring.coords().map(|&p| p.into()).collect();
            (corners.len() > 3).then(|| GeomWithData::new(Rectangle::from_aabb(AABB::from_points(&corners)), number))
        };
        let boxes = RTree::bulk_load(rings.iter().enumerate().filter_map(boxed).collect());
        Self { edges: Edges::of_rings(&rings), boxes }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.boxes.size() == 0
    }

    /// Measures a line with finite coordinates. That takes a search for each segment, and one for each shore it meets.
    pub fn wet(&self, line: &LineString) -> Wet {
        if !self.may_meet(&line.0) {
            return Wet { length: length(&line.0) + 0.0, parts: 1, dry_length: 0.0 };
        }
        let path = Path::new(&line.0);
        let (mut dry_length, mut parts, mut reached) = (0.0, 0, 0.0);
        let blur = blur(&path);
        for Dry { from, to, .. } in self.dry(&path) {
            dry_length += to - from;
            parts += usize::from(from - reached > blur);
            reached = to;
        }
        parts += usize::from(dry_length == 0.0 || path.length() - reached > blur);
        Wet { length: (path.length() - dry_length).max(0.0), parts, dry_length }
    }

    /// False if a line passes through no island's box.
    fn may_meet(&self, line: &[Coord]) -> bool {
        let mut is_met = false;
        for ends in line.windows(2) {
            let hull = Hull::new([ends[0], ends[1]]);
            search(self.boxes.root(), &|bounds| hull.reaches(bounds), &mut |_| is_met = true);
        }
        is_met
    }

    /// The stretches on land, in order.
    pub(crate) fn dry(&self, path: &Path<'_>) -> Vec<Dry> {
        if self.is_empty() {
            return Vec::new();
        }
        let (mut shores, blur) = (Vec::with_capacity(16), blur(path));
        shores.extend([0.0, path.length()]);
        for (segment, station) in path.points.windows(2).zip(&path.stations).filter(|(ends, _)| ends[0] != ends[1]) {
            // A line that follows a shore may miss it by rounding, so near meetings count too.
            let (ends @ [p, q], near) = ([segment[0], segment[1]], 2.0 * blur);
            let (along, across) = (unit(q - p) * near, left(unit(q - p)) * near);
            let band = [p - along - across, q + along - across, q + along + across, p - along + across];
            self.edges.for_touching(band, |edge @ [u, v], _| {
                let mut add = |point: Coord| shores.push(station + norm(point - p).min(norm(q - p)));
                for (x, from, to) in [(p, u, v), (q, u, v), (u, p, q), (v, p, q)] {
                    if project(x, from, to).distance <= near {
                        add(x);
                    }
                }
                meeting(ends, edge).into_iter().for_each(|(point, _)| add(point));
            });
        }
        shores.sort_unstable_by(f64::total_cmp);
        // Asking for each stretch anew is right even where the line grazes a corner or follows an edge.
        let stretch = |pair: &[f64]| {
            let island = self.holding(path.at(pair[0].midpoint(pair[1])), blur)?;
            Some(Dry { from: pair[0], to: pair[1], island })
        };
        shores.windows(2).filter(|pair| pair[1] - pair[0] > blur).filter_map(stretch).collect()
    }

    /// The numbers of the islands whose boxes reach into a disc.
    pub fn near(&self, centre: Coord, radius: f64) -> impl Iterator<Item = usize> {
        self.boxes.locate_within_distance(centre.into(), radius * radius).map(|found| found.data)
    }

    /// An island that holds a point by more than `blur`.
    fn holding(&self, x: Coord, blur: f64) -> Option<usize> {
        let mut first: Option<usize> = None;
        search(self.boxes.root(), &|bounds| bounds.contains_point(&x.into()), &mut |found| {
            let ray = [x, Coord { x: found.geom().upper()[0], y: x.y }];
            let crosses = |[p, q]: [Coord; 2]| (p.y > x.y) != (q.y > x.y) && (orient(p, q, x) > 0.0) == (q.y > p.y);
            let square = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|way| x + Coord::from(way) * blur);
            let mut holds = false;
            self.edges.for_touching(ray, |edge, island| holds ^= island == found.data && crosses(edge));
            if holds && self.edges.touching(square).all(|(_, island)| island != found.data) {
                first = Some(first.map_or(found.data, |first| first.min(found.data)));
            }
        });
        first
    }
}

/// What rounding does to a point at a station.
fn blur(path: &Path<'_>) -> f64 {
    rounding(magnitude(&path.points) + path.length())
}
