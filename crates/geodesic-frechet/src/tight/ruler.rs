//! From a station to its place on a curve without a search, which would cost more than the straight leash from there.

use geo_types::Coord;
use geodesic_poly::{Curve, Position};

/// With more vertices than this between two marks, halving finds an edge sooner than stepping.
const CROWDED: usize = 8;

/// A curve with evenly spaced marks, each of which knows its edge.
pub(super) struct Ruler<'a> {
    points: &'a [Coord],
    stations: &'a [f64],
    marks_a_length: f64,
    /// For each mark, the edge of the last vertex before it.
    edges: Vec<u32>,
}

impl<'a> Ruler<'a> {
    pub fn new(curve: &'a Curve) -> Self {
        let (stations, marks) = (curve.stations(), curve.edges() + 16);
        let marks_a_length = marks as f64 / curve.length();
        let mut ruler = Self { points: curve.points(), stations, marks_a_length, edges: vec![0; marks + 2] };
        for (edge, &station) in (0..).zip(&stations[..curve.edges()]) {
            let next = ruler.mark(station) + 1;
            ruler.edges[next] = edge;
        }
        let mut last = 0;
        for edge in &mut ruler.edges {
            last = last.max(*edge);
            *edge = last;
        }
        ruler
    }

    #[inline(always)]
    fn mark(&self, station: f64) -> usize {
        ((station * self.marks_a_length) as u32 as usize).min(self.edges.len() - 2)
    }

    /// The edge that holds a station, or else the first or the last.
    #[inline(always)]
    pub fn edge_at(&self, station: f64) -> usize {
        let mark = self.mark(station);
        let (mut edge, last) = (self.edges[mark] as usize, self.edges[mark + 1] as usize);
        if last - edge > CROWDED {
            return edge + self.stations[edge + 1..=last].partition_point(|&start| start <= station);
        }
        while edge < last && self.stations[edge + 1] <= station {
            edge += 1;
        }
        edge
    }

    /// As [`Curve::position_at`].
    #[inline]
    pub fn position_at(&self, station: f64) -> Position {
        let edge = self.edge_at(station);
        let (start, end) = (self.stations[edge], self.stations[edge + 1]);
        Position::new(edge, if station < end { (station - start) / (end - start) } else { 1.0 })
    }

    /// The point at a station, held to the curve. `last` is the edge of the call before, which often serves again.
    #[inline(always)]
    pub fn point_at(&self, station: f64, last: &mut Edge) -> Coord {
        if last.start <= station && station < last.end {
            return last.origin + last.heading * (station - last.start);
        }
        let edge = self.edge_at(station);
        let (start, end, origin) = (self.stations[edge], self.stations[edge + 1], self.points[edge]);
        if station < start || station >= end {
            return self.points[edge + usize::from(station >= end)];
        }
        *last = Edge { start, end, origin, heading: (self.points[edge + 1] - origin) / (end - start) };
        origin + last.heading * (station - start)
    }
}

/// An edge between two stations. The default holds no station.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    start: f64,
    end: f64,
    origin: Coord,
    heading: Coord,
}

#[cfg(test)]
mod tests {
    use geodesic_poly::Outline;
    use geodesic_poly::plane::{magnitude, rounding};
    use geoleash_shapes::{Large, hard, small};

    use super::*;

    #[test]
    fn it_finds_what_a_search_finds() {
        for shape in (0..300).map(small).chain((0..40).map(hard)).chain(Large::ALL.map(|family| family.shape(300))) {
            let outline = Outline::new(&shape.a, &shape.b).unwrap();
            let (curve, ruler) = (outline.a(), Ruler::new(outline.a()));
            let at_vertices = curve.stations().iter().flat_map(|&s| [s.next_down(), s, s.next_up()]);
            let last = &mut Edge::default();
            for station in at_vertices.chain((-2..103).map(|k| curve.length() * f64::from(k) / 100.0)) {
                assert_eq!(ruler.position_at(station), curve.position_at(station), "{} at {station}", shape.name);
                let off = ruler.point_at(station, last) - curve.point_at(curve.position_at(station));
                assert!(
                    magnitude(&[off]) <= rounding(shape.magnitude() + curve.length()),
                    "{} at {station}",
                    shape.name
                );
            }
        }
    }
}
