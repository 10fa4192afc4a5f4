//! Laps: two nested closed curves, cut open along a slit from one to the other.

use geo_types::{Coord, LineString};
use geodesic_poly::Outline;
use geodesic_poly::region::open_slit;
use geoleash_plane::{are_nested, crossing_of, distance, index, line_of, nearest_on, ring_edges};
use geoleash_sections::Sweep;

use crate::{Along, Error, Pair, Spacing};

/// The sections among which a straight one is sought, if that through the start is bent.
const STRAIGHT_AMONG: usize = 2000;

/// On finely drawn circles all gaps tie, and telling them apart takes far more than linear time. So beyond this many
/// vertices, the search passes over gaps that are narrower by less than this share.
const MANY_VERTICES: usize = 16_384;
const NEAR_TIE: f64 = 1e-3;

impl Pair {
    /// The band between two closed curves that run the same way round, one inside the other.
    ///
    /// Its first and its last section are the straight leash of an optimal matching that is nearest to `start`, or else
    /// the narrowest. So the distance is that of the closed curves.
    ///
    /// # Errors
    /// Unless both curves are simple, and one lies strictly inside the other.
    pub fn lap(a: &LineString, b: &LineString, start: Option<Coord>) -> Result<Self, Error> {
        let refusal = |cause, place| Err(Error::Lap { cause, place });
        if let Some(ring) = [b, a].into_iter().find(|ring| ring.coords().all(|&p| p == ring[0])) {
            return refusal("a closed curve is only a point", ring.0.first().copied().unwrap_or_default());
        }
        let Gap { width, ends: [on_a, on_b] } = narrowest_gap([&a.0, &b.0]);
        if width == 0.0 {
            return refusal("the two closed curves touch", on_a.1);
        } else if !are_nested(&a.0, &b.0) {
            return match crossing_of(&a.0, &b.0) {
                Some(place) => refusal("the two closed curves cross", place),
                None => refusal("both curves are closed, but neither lies inside the other; they come closest", on_a.1),
            };
        }
        let narrowest = Self::opened([starting_at(&a.0, on_a), starting_at(&b.0, on_b)])?;
        match start {
            Some(start) => Self::lap_between(a, b, narrowest.straight_leash_near(start)?),
            None => Ok(narrowest),
        }
    }

    /// Like [`lap`](Self::lap), with the slit between the points of `a` and `b` that are nearest to these two.
    ///
    /// # Errors
    /// If the band is no simple polygon when it is slit there.
    ///
    /// # Panics
    /// If a curve has fewer than two points.
    pub fn lap_between(a: &LineString, b: &LineString, [p, q]: [Coord; 2]) -> Result<Self, Error> {
        Self::opened([(a, p), (b, q)].map(|(ring, point)| starting_at(&ring.0, nearest(ring, point))))
    }

    /// The ends on `a` and `b` of its slit, if it is a lap. Its curves start and end within rounding of them.
    pub fn slit(&self) -> Option<[Coord; 2]> {
        self.slit
    }

    fn opened([a, b]: [Vec<Coord>; 2]) -> Result<Self, Error> {
        let mut pair = open_slit([&a, &b], |[a, b]| Self::prepare(Outline::new(&a, &b)?, [false; 2]))?;
        pair.slit = Some([a[0], b[0]]);
        Ok(pair)
    }

    /// It is a leash of an optimal matching, which a section need not be.
    fn straight_leash_near(&self, point: Coord) -> Result<[Coord; 2], Error> {
        let axis = &self.square()?.1;
        let sweep = Sweep::new(self.leashes(), self.own_matching(), axis);
        let through = [point, nearest(&axis.to_line_string(), point).1].map(|point| sweep.section_through(point));
        let mut sections: Vec<_> = through.into_iter().flatten().filter(|section| !section.bent).take(1).collect();
        if sections.is_empty() {
            sections = sweep.sections(Along::Centerline, Spacing::Count(STRAIGHT_AMONG))?;
        }
        // The first section is the slit, which is straight.
        let rank =
            |line: &LineString| if line.0.len() > 2 { f64::INFINITY } else { distance(point, nearest(line, point).1) };
        let lines = sections.iter().map(|section| &section.line);
        let line = lines.min_by(|p, q| rank(p).total_cmp(&rank(q))).expect("there are sections");
        Ok([line[0], line[line.0.len() - 1]])
    }
}

/// The edge of a line that is nearest to a point, and its nearest point.
fn nearest(line: &LineString, point: Coord) -> (usize, Coord) {
    let feet = line.lines().map(|edge| nearest_on(point, edge).0).enumerate();
    feet.min_by(|f, g| distance(point, f.1).total_cmp(&distance(point, g.1))).expect("a line has edges")
}

/// A segment between two rings. Each end is an edge's index and a point of that edge.
#[derive(Clone, Copy)]
struct Gap {
    width: f64,
    ends: [(usize, Coord); 2],
}

/// The two ends are each other's nearest points, so some optimal matching joins them, and the slit keeps the distance.
fn narrowest_gap(rings: [&[Coord]; 2]) -> Gap {
    let trees = rings.map(|ring| index(ring_edges(ring)));
    let nearest = |side: usize, p: Coord| trees[side].nearest_neighbor(p.into()).expect("a ring has an edge");
    let from_vertex = |(side, i): (usize, usize)| {
        let (p, edge) = (rings[side][i], nearest(1 - side, rings[side][i]));
        let mut ends = [(i, p), (edge.data, nearest_on(p, line_of(edge)).0)];
        ends.rotate_left(side);
        Gap { width: distance(ends[0].1, ends[1].1), ends }
    };
    let slack = if rings[0].len() + rings[1].len() > MANY_VERTICES { NEAR_TIE } else { 0.0 };
    // The closest points include a vertex, on one curve or the other.
    let mut best = from_vertex((0, 0));
    for (side, i) in (0..2).flat_map(|side| (0..rings[side].len() - 1).map(move |i| (side, i))) {
        let mut nearer =
            trees[1 - side].locate_within_distance(rings[side][i].into(), (best.width * (1.0 - slack)).powi(2));
        if slack == 0.0 || nearer.next().is_some() {
            best = Some(from_vertex((side, i))).filter(|gap| gap.width < best.width).unwrap_or(best);
        }
    }
    // If an end has a nearer point, a narrower gap starts at a vertex of one of these edges.
    let narrower = |gap: &Gap| {
        let edges =
            (0..2).flat_map(|side| [gap.ends[side].0, nearest(side, gap.ends[1 - side].1).data].map(|i| (side, i)));
        let vertices = edges.flat_map(|(side, i)| [i, i + 1].map(|i| (side, i % (rings[side].len() - 1))));
        vertices.map(from_vertex).find(|other| other.width < gap.width)
    };
    std::iter::successors(Some(best), narrower).last().unwrap_or(best)
}

/// The closed ring, from a point on one of its edges round to that point.
fn starting_at(ring: &[Coord], (edge, point): (usize, Coord)) -> Vec<Coord> {
    let open = &ring[..ring.len() - 1];
    let mut points = vec![point];
    points.extend(open[edge + 1..].iter().chain(&open[..=edge]));
    points.push(point);
    points
}
