//! Shortest paths in a polygon with holes. [`Water`] has an account of the method.
//!
//! `search` carries each `funnel` through the triangles. It keeps the best paths to vertices in the `tree`, and those to
//! the `targets` with them, and asks `dead_ends` where it need not go.

mod dead_ends;
mod funnel;
mod locate;
mod paths;
mod search;
mod targets;
mod tree;

use std::collections::HashMap;
use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};

use crate::Error;
use crate::locator::Locator;
use crate::plane::key;
use crate::region::{self, Mesh};
use dead_ends::DeadEnds;
pub use paths::Paths;

/// A polygon with any number of holes, which are called islands, prepared for shortest paths.
///
/// The shore belongs to the water. So a path may run along it, and may pass a point at which rings touch, and any two
/// points of the water have a path.
///
/// ```
/// use geo_types::{coord, wkt};
/// use geodesic_poly::{Vertex, Water};
///
/// let lake = Water::new(&wkt!(POLYGON((0. 0., 12. 0., 12. 12., 0. 12.), (4. 1., 8. 1., 8. 8., 4. 8.))))?;
/// let (west, east) = (coord! { x: 1., y: 5. }, coord! { x: 11., y: 5. });
/// assert_eq!(lake.shortest_path(west, east)?, wkt!(LINESTRING(1. 5., 4. 8., 8. 8., 11. 5.)));
///
/// // One search finds the nearer of two sources for every target.
/// let paths = lake.paths(&[west, east], &[coord! { x: 7., y: 8. }, coord! { x: 1., y: 1. }])?;
/// assert_eq!([paths.source(0), paths.source(1)], [1, 0]);
/// assert_eq!(paths.vertices(0), [Vertex { ring: 1, index: 2 }]);
/// assert_eq!(paths.lengths()[1], 4.);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Method
///
/// The search goes best first over the sides of the triangles, as Polyanya does (Cui, Harabor and Grastien, 2017). What
/// it carries across a side is not one interval, though, but a whole funnel: all the taut paths that have passed the
/// islands in the same way. So a corridor costs amortised O(1) a triangle, however often the paths bend in it, and a
/// funnel splits only where the water forks. Three rules keep the funnels few.
///
/// - A dead end is entered only if it holds a target, and left only if a target is elsewhere.
/// - Paths bend at a vertex only if no shorter path has reached it. Lengths that agree to 10⁻¹⁰ tie, and then each
///   direction of arrival goes on once, so that rounding never loses a path.
/// - A funnel ends once a shorter path to a corner of its triangle shows that all its paths are beaten.
///
/// Whether a path is in the water, and where it bends, is decided by exact predicates. Only lengths are rounded.
///
/// # Limits
///
/// Without islands, one source reaches all n triangles in O(n log n), and each target in O(log n) more. With islands
/// there is no such bound. On rivers a search of all the water costs a few funnels a triangle, but a thin funnel may run
/// as far as it can see. So that search grows like n√n in open water that is strewn with tiny islands, and like n² along
/// a straight row of equal ones. Likewise, many sources in one wide triangle can cost as much as a search from each.
/// A search among islands, or from several sources, also starts by clearing four bytes for each vertex.
#[derive(Clone, Debug)]
pub struct Water {
    polygon: Polygon,
    /// The vertex of `polygon` at each point, once one is asked for.
    names: OnceLock<HashMap<[u64; 2], Vertex>>,
    mesh: Mesh,
    /// Each vertex at which rings touch, once with a triangle of each wedge of water that meets there. Sorted.
    touches: Vec<(u32, u32)>,
    dead_ends: DeadEnds,
    locator: Locator,
}

/// A vertex of the polygon as it was given. Of several at one point, it is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vertex {
    /// The outline is ring 0, and the islands count from 1.
    pub ring: usize,
    /// The index among that ring's coordinates.
    pub index: usize,
}

impl Water {
    /// Checks and triangulates a polygon, which may be anything that a [`Region`](region::Region) may.
    ///
    /// # Errors
    /// If rings cross or share a stretch, an island is not in the water, a ring has no area, or a coordinate is not
    /// finite.
    pub fn new(polygon: &Polygon) -> Result<Self, region::Error> {
        let mesh = region::any_mesh(polygon)?;
        let touches = touches(&mesh);
        let dead_ends = DeadEnds::new(&mesh, touches.iter().map(|touch| touch.1));
        Ok(Self {
            polygon: polygon.clone(),
            names: OnceLock::new(),
            mesh,
            touches,
            dead_ends,
            locator: Locator::default(),
        })
    }

    /// The shortest path between two points, with every vertex that it touches.
    ///
    /// # Errors
    /// If a point is ashore or not finite.
    pub fn shortest_path(&self, from: Coord, to: Coord) -> Result<LineString, Error> {
        Ok(self.paths(&[from], &[to])?.line(0))
    }

    /// The length of the [shortest path](Self::shortest_path).
    ///
    /// # Errors
    /// If a point is ashore or not finite.
    pub fn distance(&self, from: Coord, to: Coord) -> Result<f64, Error> {
        Ok(self.paths(&[from], &[to])?.lengths()[0])
    }

    /// The shortest path to each target from the source that is nearest to it by water, all in one search. With one
    /// source, that is a row of a matrix.
    ///
    /// A point that misses the shore by rounding alone stands for its [nearest point](Self::nearest_point).
    ///
    /// # Errors
    /// If a point is ashore or not finite, or there is no source.
    pub fn paths(&self, sources: &[Coord], targets: &[Coord]) -> Result<Paths<'_>, Error> {
        if sources.is_empty() {
            return Err(Error::new(crate::ErrorKind::NoSource, None));
        }
        let sites = |points: &[Coord]| points.iter().map(|&p| self.site(p)).collect::<Result<Vec<_>, _>>();
        Ok(search::run(self, &sites(sources)?, &sites(targets)?))
    }

    fn vertex_at(&self, p: Coord) -> Vertex {
        self.names.get_or_init(|| names(&self.polygon))[&key(p)]
    }

    /// A triangle of each wedge of water at a vertex where rings touch, and none at any other vertex.
    fn wedges_at(&self, v: u32) -> impl Iterator<Item = u32> {
        let first = self.touches.partition_point(|touch| touch.0 < v);
        self.touches[first..].iter().take_while(move |touch| touch.0 == v).map(|touch| touch.1)
    }
}

fn shores(mesh: &Mesh) -> impl Iterator<Item = u32> {
    mesh.sides().filter(|&side| mesh.twin(side).is_none())
}

/// One shore starts in each wedge of water.
fn touches(mesh: &Mesh) -> Vec<(u32, u32)> {
    let mut counts = vec![0_u32; mesh.points().len()];
    shores(mesh).for_each(|side| counts[mesh.vertex(side) as usize] += 1);
    let wedges = shores(mesh).map(|side| (mesh.vertex(side), side / 3));
    let mut touches: Vec<_> = wedges.filter(|wedge| counts[wedge.0 as usize] > 1).collect();
    touches.sort_unstable();
    touches
}

fn names(polygon: &Polygon) -> HashMap<[u64; 2], Vertex> {
    let mut firsts = HashMap::new();
    for (ring, line) in [polygon.exterior()].into_iter().chain(polygon.interiors()).enumerate() {
        for (index, &p) in line.coords().enumerate() {
            firsts.entry(key(p)).or_insert(Vertex { ring, index });
        }
    }
    firsts
}
