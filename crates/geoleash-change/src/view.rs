//! Areas of which only a part was seen, as in an image with clouds.

use geo_types::{Coord, Line, LineString};
use geodesic_poly::plane::{area, turned, winding};

use crate::survey::{Role, Survey};

/// The ground that a survey has seen, and the areas that it found there.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct View {
    /// They have that ground on their left. Without any, all was seen.
    pub rings: Vec<LineString>,
    /// The length to which their place is sharp.
    pub pixel: f64,
    /// The survey with its whole outlines.
    pub whole: Survey,
}

impl View {
    /// Whether a point is in one of the areas, if it was seen.
    pub fn has_inside(&self, p: Coord) -> Option<bool> {
        let is_seen = self.rings.iter().map(|ring| winding(&ring.0, p)).sum::<i32>() > 0;
        let rings = self.whole.parts().iter().zip(self.whole.roles()).filter(|part| *part.1 != Role::Line);
        is_seen.then(|| rings.filter(|(ring, _)| winding(&ring.0, p) != 0).count() % 2 == 1)
    }
}

impl Survey {
    /// The same survey, which has seen only the ground to the left of some `rings`, to the length of a `pixel`.
    ///
    /// Stations lie only on the edges of its [polygons](Self::polygons) that `is_shore` accepts, given the polygon's
    /// index, and no area is counted that it has not seen.
    pub fn in_view(self, rings: Vec<LineString>, pixel: f64, is_shore: impl Fn(usize, Line) -> bool) -> Self {
        let (mut parts, mut polygons) = (Vec::new(), 0);
        for (part, &role) in self.parts().iter().zip(self.roles()) {
            polygons += usize::from(role == Role::Outline);
            let is_shore = |edge| role == Role::Line || is_shore(polygons - 1, edge);
            if part.lines().all(is_shore) {
                parts.push((part.clone(), role));
            } else {
                let ring = turned(part, (area(&part.0) < 0.0) != (role == Role::Hole));
                parts.extend(stretches(&ring, is_shore).into_iter().map(|stretch| (stretch, Role::Shore)));
            }
        }
        self.with_view(parts, |whole| View { rings, pixel, whole })
    }
}

/// The runs of a ring's edges that are shore. Some edge is none.
fn stretches(ring: &LineString, is_shore: impl Fn(Line) -> bool) -> Vec<LineString> {
    let mut edges = Vec::from_iter(ring.lines().map(|edge| (edge, is_shore(edge))));
    let first = edges.iter().position(|edge| !edge.1).unwrap_or(0);
    edges.rotate_left(first);
    let runs = edges.split(|edge| !edge.1).filter(|run| !run.is_empty());
    runs.map(|run| [run[0].0.start].into_iter().chain(run.iter().map(|edge| edge.0.end)).collect()).collect()
}
