//! The axis against its slow twin: the Voronoi diagram of many points along the two curves.

use geo_types::{Coord, Line, LineString};
use geodesic_poly::{Leashes, Outline};
use geoleash_sections::MedialAxis;
use geoleash_shapes::{Large, Shape, Small};
use spade::{DelaunayTriangulation, HasPosition, Point2, Triangulation};

/// Points along both curves together.
const SAMPLES: f64 = 3000.0;

struct Site {
    point: Coord,
    curve: usize,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.point.x, self.point.y)
    }
}

fn length(line: Line) -> f64 {
    line.dx().hypot(line.dy())
}

fn gap(p: Coord, lines: impl Iterator<Item = Line>) -> f64 {
    let to_line = |line: Line| {
        let (along, offset) = (line.delta(), p - line.start);
        let fraction = (along.x * offset.x + along.y * offset.y) / (along.x * along.x + along.y * along.y);
        let way = offset - along * if fraction > 0.0 { fraction.min(1.0) } else { 0.0 };
        way.x * way.x + way.y * way.y
    };
    lines.map(to_line).fold(f64::INFINITY, f64::min).sqrt()
}

/// The Voronoi edges between a point of `a` and one of `b`.
fn separating_edges(shape: &Shape, spacing: f64) -> Vec<Line> {
    let along = |edge: Line| {
        let parts = (length(edge) / spacing).ceil();
        (0..parts as usize).map(move |k| edge.start + edge.delta() * (k as f64 / parts))
    };
    let sites = |curve: usize, line: &LineString| -> Vec<Site> {
        line.lines().flat_map(along).skip(1).map(|point| Site { point, curve }).collect()
    };
    let mut all = sites(0, &shape.a);
    all.append(&mut sites(1, &shape.b));
    let diagram = DelaunayTriangulation::<Site>::bulk_load(all).unwrap();
    let separating = diagram.undirected_edges().filter_map(|edge| {
        let [p, q] = edge.vertices();
        let [left, right] = [edge.as_directed(), edge.as_directed().rev()].map(|side| side.face().as_inner());
        let [from, to] = [left?, right?].map(|face| (face.circumcenter().x, face.circumcenter().y));
        (p.data().curve != q.data().curve).then(|| Line::new(from, to))
    });
    separating.collect()
}

#[test]
fn the_axis_is_the_separating_part_of_the_voronoi_diagram() {
    let families = [Small::Tangled, Small::Star, Small::Convex, Small::Pixels, Small::Spiral, Small::Lattice];
    let seeded = families.into_iter().flat_map(|family| (0..40).map(move |seed| family.shape(seed)));
    // A plain diagram knows no caps, and loses digits far from the origin.
    let is_plain =
        |shape: &Shape| shape.a[0] == shape.b[0] && shape.a.0.last() == shape.b.0.last() && shape.magnitude() < 1e6;
    let mut compared = 0;
    for shape in seeded.chain([Large::Lake.shape(300), Large::Bend.shape(300)]).filter(is_plain) {
        let leashes = Leashes::new(Outline::new(&shape.a, &shape.b).unwrap()).unwrap();
        let axis = MedialAxis::new(&leashes).unwrap().to_line_string();
        let spacing = shape.ring().lines().map(length).sum::<f64>() / SAMPLES;
        let edges = separating_edges(&shape, spacing);
        // Behind a shared end that is reflex the axis is a matter of choice, and samples blur it near any.
        let is_clear = |x: Coord, radius: f64| {
            let tips = [shape.a[0], shape.a[shape.a.0.len() - 1]];
            radius > 4.0 * spacing && tips.iter().all(|&tip| length(Line::new(tip, x)) > 1.2 * radius)
        };
        let check = |x: Coord, missed: &dyn Fn() -> f64| {
            let radius = gap(x, shape.ring().lines());
            let is_compared = is_clear(x, radius) && leashes.polygon().contains(x);
            assert!(!is_compared || missed() <= 0.02 * radius + 0.2 * spacing, "{}: {x:?} by {}", shape.name, missed());
            usize::from(is_compared)
        };
        for x in axis.lines().flat_map(|edge| [edge.start, (edge.start + edge.end) / 2.0]) {
            compared += check(x, &|| gap(x, edges.iter().copied()));
        }
        for edge in &edges {
            compared += check(edge.start, &|| gap(edge.start, axis.lines()));
        }
    }
    assert!(compared > 10_000, "only {compared} points were compared");
}
