//! The floodplain as it was given, at whose edge wings end.

use geo_types::{Coord, Line, LineString};
use geodesic_poly::plane::{
    Segment, area, distance, in_range, length, length_to, line_of, orient, ring_of, simplified,
};
use rstar::{AABB, RTree};

use crate::error::Error;
use crate::meeting::{index_of, met, nearest};
use crate::overlay::{Rings, outlines};
use crate::ruler::Ruler;

#[derive(Debug)]
pub(crate) struct Flood {
    /// The outlines of its parts. Dry islands are filled, since sections go over them.
    pub rings: Rings,
    edges: RTree<Segment>,
    /// The number of the first edge after each ring.
    ends: Vec<usize>,
}

impl Flood {
    /// All that some rings go round, either way.
    pub fn new(rings: &[LineString]) -> Result<Self, Error> {
        if !rings.iter().flatten().all(|&p| in_range(p)) {
            return Err(Error::BadVertex);
        }
        let own = |ring: &LineString| outlines(&[ring.coords().chain(ring.0.first()).copied().collect()]);
        // The second union takes in the ponds on islands.
        Ok(Self::of(outlines(&outlines(&Rings::from_iter(rings.iter().flat_map(own))))))
    }

    fn of(rings: Rings) -> Self {
        let mut count = 0;
        let end = |ring: &Vec<Coord>| {
            count += ring.len() - 1;
            count
        };
        Self { edges: index_of(&rings), ends: rings.iter().map(end).collect(), rings }
    }

    /// Its parts that come within `near` of a bank, and for each bank the first and last station at which one does.
    pub fn beside(self, banks: &[Ruler; 2], near: f64) -> (Self, [Option<[f64; 2]>; 2]) {
        let mut is_kept = vec![false; self.rings.len()];
        let spans = banks.each_ref().map(|bank| {
            let steps = (bank.length() / bank.step(near)).ceil();
            // Whether the last point was inside, if it was away from the edge. The bank then stays so.
            let (mut span, mut is_inside) = (None, None);
            for station in (0..=steps as usize).map(|k| bank.length() * (k as f64 / steps)) {
                let p = bank.at(station);
                let close = self.edges.locate_within_distance(p.into(), near * near);
                let is_close = close.inspect(|edge| is_kept[self.ring_of(edge)] = true).count() > 0;
                let look = || self.ring_round(p).inspect(|&ring| is_kept[ring] = true).is_some();
                is_inside = (!is_close).then(|| is_inside.unwrap_or_else(look));
                if is_inside != Some(false) {
                    span = Some([span.map_or(station, |[first, _]: [f64; 2]| first), station]);
                }
            }
            span.filter(|[first, last]| first < last)
        });
        (Self::of(self.rings.into_iter().zip(is_kept).filter_map(|(ring, is)| is.then_some(ring)).collect()), spans)
    }

    /// About how far it reaches from the middle to either side.
    pub fn half_width(&self) -> f64 {
        // A ragged outline is longer than the floodplain.
        let of = |ring: &Vec<Coord>| area(ring) / length(&simplified(ring, area(ring) / length(ring)));
        self.rings.iter().map(of).fold(0.0, f64::max)
    }

    pub fn nearest(&self, p: Coord) -> Coord {
        nearest(&self.edges, p)
    }

    /// Whether a segment meets its edge.
    pub fn is_met_by(&self, ends: [Coord; 2]) -> bool {
        met(&self.edges, ends).next().is_some()
    }

    /// Ends a wing where it first leaves the floodplain, or at its foot if it is never in it.
    pub fn trim(&self, wing: &mut Vec<Coord>) {
        for k in 1..wing.len() {
            let (p, q) = (wing[k - 1], wing[k]);
            let leaves = |Line { start, end }| orient(start, end, q) < 0.0;
            let exits = met(&self.edges, [p, q]).filter(|(edge, _)| leaves(line_of(edge))).map(|(_, place)| place);
            if let Some(exit) = exits.min_by(|&v, &w| distance(p, v).total_cmp(&distance(p, w))) {
                wing.splice(k.., [exit]);
                return;
            }
        }
        if self.ring_round(wing[wing.len() - 1]).is_none() {
            wing.truncate(1);
        }
    }

    fn ring_of(&self, edge: &Segment) -> usize {
        self.ends.partition_point(|&end| end <= edge.data)
    }

    /// The ring that a point is in.
    fn ring_round(&self, p: Coord) -> Option<usize> {
        let ray = AABB::from_corners(p.into(), [f64::MAX, p.y]);
        let passes =
            |Line { start, end }| (start.y > p.y) != (end.y > p.y) && (orient(start, end, p) > 0.0) == (end.y > p.y);
        let passed = self.edges.locate_in_envelope_intersecting(ray).filter(|edge| passes(line_of(edge)));
        // All other rings are passed an even number of times.
        passed.fold(0, |rings, edge| rings ^ (self.ring_of(edge) + 1)).checked_sub(1)
    }
}

/// Rings round the land between two lines, and round that between each and the river, where it is the longer one.
pub(crate) fn rings_between([a, b]: &[LineString; 2], banks: &[Ruler; 2]) -> Vec<LineString> {
    let ends = |line: &[Coord]| line.first().zip(line.last()).map(|(&p, &q)| [p, q]).unwrap_or_default();
    let ring = |line: &[Coord], mut other: Vec<Coord>| {
        let ([p, q], [r, s]) = (ends(line), ends(&other));
        if distance(p, s) + distance(q, r) < distance(p, r) + distance(q, s) {
            other.reverse();
        }
        LineString(ring_of(line, &other))
    };
    let to_bank = |line: &LineString, bank: &Ruler| {
        let [from, to] = ends(&line.0).map(|end| length_to(&bank.points, end));
        ring(&line.0, bank.part(from.min(to), from.max(to)))
    };
    let to_banks = [a, b].into_iter().flat_map(|line| banks.iter().map(move |bank| to_bank(line, bank)));
    to_banks.chain([ring(&a.0, b.0.clone())]).collect()
}
