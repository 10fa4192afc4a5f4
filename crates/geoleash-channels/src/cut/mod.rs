//! Cutting water into channels, along chords of its triangles.
//!
//! The [islets] are filled in. A [tree] of the widest ways gives the [main route](main_route), and the other channels [grow] from its
//! mouths, [steer]ing at each junction. Their [banks] are then traced round the triangles that each has taken.

mod banks;
mod course;
mod gap;
mod grow;
mod islets;
mod main_route;
mod passages;
mod rail;
mod steer;
mod tree;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::Outline;

use crate::edges::Edges;
use crate::water::Water;
use crate::{Channel, Error, rings};

/// The ends of the main channel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Ends {
    /// The two with the most water between them; or none, if the water is a ring.
    #[default]
    Found,
    /// The points of the outline that are nearest to a start and an end.
    Points([Coord; 2]),
    /// Like `Points`, but one that is on a blunt side makes that side a cap.
    Caps([Coord; 2]),
    /// At the start and at the end, two neighbouring vertices of the outline with a cap between them, or one twice.
    Vertices([[Coord; 2]; 2]),
    /// It is a lap round the largest island, and starts across from this point. Bank `a` is the one nearer to it.
    Lap(Coord),
}

/// Cuts a polygon into channels, which tile it. The main one is first, and each comes after those that are at its ends.
///
/// As with any polygon, bank `a` of each is on the side on which the outline runs from the start to the end.
///
/// # Errors
/// If the polygon is no [`Region`](geodesic_poly::region::Region), or the given ends are one point.
pub fn cut(polygon: &Polygon, ends: Ends) -> Result<Vec<Channel>, Error> {
    let (region, vertices) = match ends {
        Ends::Found | Ends::Lap(_) => (rings::plain(polygon, &[])?, None),
        Ends::Vertices(vertices) => (rings::plain(polygon, vertices.as_flattened())?, Some(vertices)),
        Ends::Points([start, end]) | Ends::Caps([start, end]) => {
            let outline = Outline::cut(polygon.exterior(), start, end)?;
            let tips = [0, outline.a().edges()].map(|k| outline.a().points()[k]);
            let marked = Polygon::new(outline.ring().to_vec().into(), polygon.interiors().to_vec());
            (rings::plain(&marked, &tips)?, Some(tips.map(|tip| [tip; 2])))
        }
    };
    let is_cap = |[p, q]: [Coord; 2]| vertices.is_some_and(|ends| ends.contains(&[p, q]) || ends.contains(&[q, p]));
    let is_clockwise = rings::area(polygon.exterior()) < 0.0;
    let mut shores = islets::Shores::new(region, matches!(ends, Ends::Lap(_)), is_cap);
    let mut end = None;
    // An islet in the way of a side channel's every chord must be an island. That changes the triangles, so all is
    // done again; each round has fewer islets.
    loop {
        let water: Water = shores.water(is_cap);
        let islets: Vec<&LineString> = shores.islets().collect();
        let obstacles = Edges::of_rings(islets.iter().copied());
        let main = match (vertices, ends) {
            (Some(vertices), _) => main_route::between(&water, vertices),
            (None, Ends::Lap(start)) => main_route::found(&water, &obstacles, Some(start), end),
            (None, _) => main_route::found(&water, &obstacles, None, end),
        };
        end = Some(water.mesh.corners(main.tree.root).into_iter().fold(Coord::zero(), |sum, p| sum + p / 3.0));
        let mut grown = grow::all(&water, &obstacles, main);
        if grown.in_the_way.is_empty() {
            let channels = banks::channels(&water, &grown, &islets, ends, is_clockwise)?;
            // Parting a channel from itself moves its bank a little, and an islet may have touched there.
            let banks = channels.iter().flat_map(Channel::bank_rings).flat_map(LineString::lines);
            let clipped = banks.flat_map(|edge| obstacles.touching([edge.start, edge.end]));
            grown.in_the_way.extend(clipped.map(|(_, islet)| islet));
            if grown.in_the_way.is_empty() {
                return Ok(channels);
            }
        }
        shores.promote(&grown.in_the_way);
    }
}
