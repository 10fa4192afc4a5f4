//! Judges the product's lines with `geo` and brute force, and none of the product's geometry.

use geo::{Coord, Distance, Euclidean, InterpolateLine, Intersects, Length, Line, LineString, Point, Polygon};
use geoleash::channel::MedialAxis;
use geoleash::{Along, Pair, Section, Spacing};
use geoleash_shapes::Shape;

pub struct Judge<'a> {
    name: &'a str,
    pair: &'a Pair,
    curves: [LineString; 2],
    polygon: Polygon,
    /// What rounding can do to a point.
    slack: f64,
}

/// The way from a point to the nearest point of an edge.
fn way(p: Coord, edge: Line) -> Line {
    let (along, offset) = (edge.delta(), p - edge.start);
    let fraction = (along.x * offset.x + along.y * offset.y) / (along.x * along.x + along.y * along.y);
    Line::new(p, if fraction >= 1.0 { edge.end } else { edge.start + along * fraction.max(0.0) })
}

fn length(line: Line) -> f64 {
    (line.dx() * line.dx() + line.dy() * line.dy()).sqrt()
}

fn gap(p: Coord, line: &LineString) -> f64 {
    line.lines().map(|edge| length(way(p, edge))).fold(f64::INFINITY, f64::min)
}

/// Whether each segment has an end on either side of the other, by more than `slack`.
fn cross(s: Line, t: Line, slack: f64) -> bool {
    let straddles = |s: Line, t: Line| {
        let height = |p: Coord| (s.dx() * (p.y - s.start.y) - s.dy() * (p.x - s.start.x)) / length(s);
        let (first, second) = (height(t.start), height(t.end));
        first.min(second) < -slack && first.max(second) > slack
    };
    s.start.x.max(s.end.x) >= t.start.x.min(t.end.x)
        && t.start.x.max(t.end.x) >= s.start.x.min(s.end.x)
        && s.start.y.max(s.end.y) >= t.start.y.min(t.end.y)
        && t.start.y.max(t.end.y) >= s.start.y.min(s.end.y)
        && straddles(s, t)
        && straddles(t, s)
}

impl<'a> Judge<'a> {
    pub fn new(name: &'a str, pair: &'a Pair) -> Self {
        let shape = Shape::new(name, pair.a(), pair.b());
        let slack = 1e-11 * Euclidean.length(&shape.ring()) + 64.0 * f64::EPSILON * shape.magnitude();
        Self { name, pair, polygon: Polygon::new(shape.ring(), Vec::new()), curves: [shape.a, shape.b], slack }
    }

    fn assert_apart(&self, what: &str, first: &LineString, second: &LineString) {
        for s in first.lines() {
            let found = second.lines().find(|&t| cross(s, t, self.slack));
            assert_eq!(found, None, "{}: {what}: {s:?}", self.name);
        }
    }

    pub fn assert_inside(&self, what: &str, line: &LineString) {
        let ring = self.polygon.exterior();
        self.assert_apart(&format!("{what} leaves the shape"), line, ring);
        for p in line.lines().map(|edge| (edge.start + edge.end) / 2.0) {
            assert!(self.polygon.intersects(&p) || gap(p, ring) <= self.slack, "{}: {what} is out at {p:?}", self.name);
        }
    }

    /// They are [apart](Self::apart), and no width exceeds 1.1 times the distance.
    pub fn sections(&self, sections: &[Section]) {
        self.apart(sections);
        for section in sections {
            assert!(
                section.width <= 1.1 * self.pair.distance() + 1e-3 * self.slack,
                "{}: {section:?} is too wide",
                self.name
            );
        }
    }

    /// No two cross, none leaves the shape, and each joins `a` to `b`.
    pub fn apart(&self, sections: &[Section]) {
        let name = self.name;
        for (k, section) in sections.iter().enumerate() {
            let ends =
                [(section.line[0], section.station_a), (section.line[section.line.0.len() - 1], section.station_b)];
            for ((end, station), curve) in ends.into_iter().zip(&self.curves) {
                let wanted = Euclidean.point_at_distance_from_start(curve, station).unwrap();
                assert!(
                    Euclidean.distance(wanted, Point(end)) <= 10.0 * self.slack,
                    "{name}: {section:?} misses a curve"
                );
            }
            self.assert_inside("a section", &section.line);
            let length = Euclidean.length(&section.line);
            assert!((length - section.width).abs() <= self.slack, "{name}: {section:?} is {length} long");
            assert_eq!(section.bent, section.line.0.len() > 2);
            for earlier in &sections[..k] {
                assert!(earlier.station_a <= section.station_a && earlier.station_b <= section.station_b, "{name}");
                self.assert_apart("sections cross", &earlier.line, &section.line);
            }
        }
    }

    /// Each section passes through the centerline at its station.
    pub fn stations(&self, sections: &[Section]) {
        let line = self.pair.centerline().unwrap().line;
        for section in sections {
            let point = Euclidean.point_at_distance_from_start(&line, section.station).unwrap().0;
            let missed = gap(point, &section.line);
            assert!(missed <= 100.0 * self.slack, "{}: {section:?} misses {point:?} by {missed}", self.name);
            let on_line = Euclidean.point_at_distance_from_start(&section.line, section.width_a).unwrap().0;
            let is_centre = |p: Coord| length(Line::new(p, section.centre)) <= 100.0 * self.slack;
            let adds_up = (section.width_a + section.width_b - section.width).abs() <= self.slack;
            assert!(is_centre(point) && is_centre(on_line) && adds_up, "{}: {section:?}", self.name);
            assert!(section.curvature.is_finite() && (0.0..360.0).contains(&section.heading), "{}", self.name);
        }
    }

    /// The distance to a curve by a way that crosses no cap: straight, or round a cap's corner.
    fn distance_inside(&self, p: Coord, curve: &LineString) -> f64 {
        let [a, b] = self.curves.each_ref().map(|curve| [curve[0], curve[curve.0.len() - 1]]);
        let caps = [Line::new(a[0], b[0]), Line::new(a[1], b[1])];
        let is_clear = |way: Line| !caps.iter().any(|&cap| cross(way, cap, 0.0));
        let straight = |p: Coord, limit: f64| {
            let ways = curve.lines().map(|edge| way(p, edge)).chain(curve.coords().map(|&vertex| Line::new(p, vertex)));
            ways.fold(limit, |least, way| if length(way) < least && is_clear(way) { length(way) } else { least })
        };
        let corners = a.into_iter().chain(b).map(|corner| Line::new(p, corner));
        corners.fold(straight(p, f64::INFINITY), |least, way| match length(way) < least && is_clear(way) {
            true => least.min(length(way) + straight(way.end, least)),
            false => least,
        })
    }

    /// One simple line inside, from the middle of one end to that of the other, and figures that agree with it.
    pub fn line(&self) -> LineString {
        let (name, found) = (self.name, self.pair.centerline().unwrap());
        let line = found.line;
        self.assert_inside("the centerline", &line);
        self.assert_apart("the centerline crosses itself", &line, &line);
        for end in [0, 1] {
            let [p, q, r] = [&self.curves[0], &self.curves[1], &line].map(|line| line[end * (line.0.len() - 1)]);
            assert!(length(Line::new(r, (p + q) / 2.0)) <= self.slack, "{name}: the centerline ends at {r:?}");
        }
        assert!((found.length - Euclidean.length(&line)).abs() <= self.slack, "{name}");
        assert!(found.mean_width <= found.max_width, "{name}");
        assert!(found.min_width.is_none_or(|least| least <= found.mean_width), "{name}");
        line
    }

    /// The centerline is such a line, and midway but for a cap's length from each cap.
    pub fn centerline(&self) {
        let [a, b] = &self.curves;
        let caps = [[a[0], b[0]], [a[a.0.len() - 1], b[b.0.len() - 1]]].map(|[p, q]| length(Line::new(p, q)));
        let line = self.line();
        // Only the way from a cap's middle, and the rest of the edge that it joins, are exempt from the strict test.
        let skip = caps.map(|cap| if cap > 0.0 { 2 } else { 0 });
        let edges: Vec<Line> = line.lines().collect();
        self.assert_midway(edges.get(skip[0]..edges.len().saturating_sub(skip[1])).unwrap_or_default());
        let axis = MedialAxis::new(self.pair.leashes()).unwrap().to_line_string();
        let (mut station, total) = (0.0, Euclidean.length(&axis));
        for edge in axis.lines() {
            station += length(edge);
            let is_kept = caps[0] + self.slack < station && station < total - caps[1] - self.slack;
            assert!(!is_kept || line.0.contains(&edge.end), "{}: the centerline misses {:?}", self.name, edge.end);
        }
    }

    /// The axis is one simple line inside, from end to end, and midway everywhere.
    pub fn axis(&self) {
        let (name, line) = (self.name, MedialAxis::new(self.pair.leashes()).unwrap().to_line_string());
        self.assert_inside("the axis", &line);
        self.assert_apart("the axis crosses itself", &line, &line);
        for end in [0, 1] {
            let [p, q, r] = [&self.curves[0], &self.curves[1], &line].map(|line| line[end * (line.0.len() - 1)]);
            assert!(gap(r, &vec![p, q].into()) <= self.slack, "{name}: the axis ends at {r:?}");
        }
        self.assert_midway(&line.lines().collect::<Vec<_>>());
    }

    /// The edges are as far from one curve as from the other.
    fn assert_midway(&self, edges: &[Line]) {
        for (k, edge) in edges.iter().enumerate() {
            for (fraction, share) in [(0.0, 1e-8), (0.21, 0.005), (0.5, 0.005), (0.83, 0.005)] {
                let p = edge.start + edge.delta() * fraction;
                let [to_a, to_b] = self.curves.each_ref().map(|curve| self.distance_inside(p, curve));
                let is_midway = (to_a - to_b).abs() <= share * (to_a + to_b) + self.slack;
                assert!(
                    is_midway || (k == 0 && fraction == 0.0),
                    "{}: {p:?} is {to_a} from a and {to_b} from b",
                    self.name
                );
            }
        }
    }

    /// The frames run from `a` to `b`, stay inside, and cross neither themselves nor each other.
    pub fn morph(&self, count: usize) {
        let frames = self.pair.morph(count).unwrap();
        assert_eq!([&frames[0], &frames[count - 1]], self.curves.each_ref());
        for (k, frame) in frames.iter().enumerate() {
            self.assert_inside("a frame", frame);
            frames[..=k].iter().for_each(|earlier| self.assert_apart("frames cross", earlier, frame));
        }
    }

    /// Everything, with this many sections of each kind.
    pub fn all(&self, count: usize) {
        self.axis();
        self.centerline();
        let widest = self.pair.centerline().unwrap().max_width;
        assert!(widest <= 1.1 * self.pair.distance() + self.slack, "{}: the greatest width is {widest}", self.name);
        for along in [Along::Centerline, Along::Banks] {
            let sections = self.pair.sections_along(along, Spacing::Count(count)).unwrap();
            assert_eq!(sections.len(), count);
            self.sections(&sections);
            self.stations(&sections);
            let too_wide = sections.iter().find(|section| along == Along::Centerline && section.width > 1.01 * widest);
            assert_eq!(too_wide, None, "{}: the greatest width is {widest}", self.name);
        }
        self.morph(6);
    }
}
