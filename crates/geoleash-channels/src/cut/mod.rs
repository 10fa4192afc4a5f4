//! Cutting water into channels, along chords of its triangles.
//!
//! The [islets] are filled in. The triangles are pruned on a [tree] and contracted to a [graph], whose links are paired at
//! each [junction]. The [main route](main_route) or a [lap] is chosen on it, and the other channels [grow] from its mouths.
//! Their [banks] are then traced round the triangles that each has taken, and so is the [river]. Among islands, its
//! [outline] says where the route leads.

mod banks;
mod course;
mod farthest;
mod fullest;
mod gap;
mod graph;
mod grow;
mod islets;
mod junction;
mod lap;
mod main_route;
mod outline;
mod river;
mod tree;

use std::collections::HashSet;
use std::ops::Deref;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::Outline;
use geodesic_poly::plane::{area, key, norm};
use geodesic_poly::region::{Mesh, Region};
use geoleash_sections::End;

use self::main_route::Tip;
use crate::edges::Edges;
use crate::{Channel, Error, rings};

/// The ends of the main channel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Ends {
    /// The two with the most water between them; or none, if the water is a ring.
    #[default]
    Found,
    /// This start, and the end with the most water on the way to it. If the water is a ring, the lap starts there.
    From(End),
    /// A start and an end on the outline, of which any that is missing is found. The water is no lap.
    Open([Option<End>; 2]),
    /// It is a lap round the largest island, if there is one.
    Lap {
        /// A point near which it starts.
        start: Option<Coord>,
        /// Whether bank `a` is the island's, and not the outline's.
        is_a_inner: bool,
    },
}

impl Ends {
    /// The start and the end, as far as they are given.
    pub fn given(self) -> [Option<End>; 2] {
        match self {
            Self::Found | Self::Lap { .. } => [None; 2],
            Self::From(start) => [Some(start), None],
            Self::Open(ends) => ends,
        }
    }

    /// Where it starts if it is a lap.
    pub fn lap_start(self) -> Option<Coord> {
        if let Self::Lap { start, .. } = self { start } else { self.given()[0].map(place) }
    }
}

/// Water that is cut into channels. It stands for the slice of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cut {
    /// They tile the water. The main one is first, and each comes after those that are at its ends.
    pub channels: Vec<Channel>,
    /// The main channel with every arm that leaves it and comes back, if it has any. All its islands count as islets.
    pub river: Option<Channel>,
    /// All the water between the main channel's ends, with its branches. All its islands count as islets.
    pub whole: Channel,
}

impl Deref for Cut {
    type Target = [Channel];

    fn deref(&self) -> &[Channel] {
        &self.channels
    }
}

/// Cuts a polygon into channels.
///
/// As with any polygon, bank `a` of each is on the side on which the outline runs from the start to the end.
///
/// # Errors
/// If the polygon is no [`Region`], or the given ends are one point.
pub fn cut(polygon: &Polygon, ends: Ends) -> Result<Cut, Error> {
    with_mouths(polygon, ends, &[], None)
}

/// Cuts water of which some edges, counter-clockwise, open into the sea. The main channel ends at one of them.
///
/// The polygon's [refined](rings::refined) triangles may be `known`. They serve unless an end or a mouth must be kept.
pub(crate) fn with_mouths(
    polygon: &Polygon,
    ends: Ends,
    mouths: &[[Coord; 2]],
    known: Option<(Region, Mesh)>,
) -> Result<Cut, Error> {
    let (marked, vertices) = marked(polygon, ends.given())?;
    // Channels grow from the given end that comes first on the ring, so they are the same whichever is the start.
    let ring = &marked.as_ref().unwrap_or(polygon).exterior().0;
    let rank = |end: Vertices| end.and_then(|[p, _]| ring.iter().position(|&q| q == p)).unwrap_or(usize::MAX);
    let is_from_end = mouths.is_empty() && rank(vertices[1]) < rank(vertices[0]);
    let kept: Vec<Coord> = vertices.iter().flatten().chain(mouths).flatten().copied().collect();
    let mouths: HashSet<_> = mouths.iter().map(|mouth| mouth.map(key)).collect();
    let is_mouth = |edge: [Coord; 2]| !mouths.is_empty() && mouths.contains(&edge.map(key));
    let is_cap =
        |[p, q]: [Coord; 2]| [[p, q], [q, p]].iter().any(|&edge| vertices.contains(&Some(edge)) || is_mouth(edge));
    let is_clockwise = area(&polygon.exterior().0) < 0.0;
    let anew = || rings::refined(marked.as_ref().unwrap_or(polygon), &kept, is_cap);
    let (region, mesh) = known.filter(|_| kept.is_empty()).map_or_else(anew, Ok)?;
    let mut shores = islets::Shores::new(region, mesh, matches!(ends, Ends::Lap { .. }));
    // An islet in the way of a side channel's every chord must be an island. That changes the triangles, so all is
    // done again; each round has fewer islets.
    loop {
        let water = shores.water(is_cap, is_mouth);
        let islets: Vec<&LineString> = shores.islets().collect();
        let obstacles = Edges::of_rings(islets.iter().copied());
        // The cut, or else the islets that are in its way.
        let between = |ends: Ends, mut tips: [Option<(u32, Tip)>; 2], is_from_end: bool| {
            tips.rotate_left(usize::from(is_from_end));
            let (tree, graph, main) = main_route::choose(&water, &obstacles, ends, tips);
            let mut grown = grow::all(&graph, &tree, &obstacles, main);
            if !grown.in_the_way.is_empty() {
                return Ok(Err(grown.in_the_way));
            }
            grown.move_tips_apart(&water);
            let cut = banks::trace(&water, &grown, &islets, ends, [is_from_end, is_clockwise])?;
            // Parting a channel from itself moves its bank a little, and an islet may have touched there.
            let banks = cut.iter().flat_map(Channel::bank_rings).filter(|_| !islets.is_empty());
            let clipped: Vec<usize> = banks.flat_map(|ring| obstacles.along(&ring.0)).collect();
            Ok::<_, Error>(if clipped.is_empty() { Ok(cut) } else { Err(clipped) })
        };
        let tips = vertices.map(|end| Some(main_route::tip_at(&water, end?)));
        let mut outcome = between(ends, tips, is_from_end)?;
        if let Some((aims, is_backward)) = outcome.as_ref().ok().and_then(|cut| outline::aims(&water, cut, ends)) {
            let tips = [0, 1].map(|k| aims[k].map(|aim| aim.tip).or(tips[k]));
            let ends = Ends::Open([0, 1].map(|k| aims[k].map(|aim| End::Side(aim.middle)).or(ends.given()[k])));
            let again = between(ends, tips, is_from_end || is_backward);
            // Where the outline gives no better ends, as among slivers, those that were found still make a network.
            outcome = again.map_or(outcome, |again| again.map(|cut| outline::settled(&water, cut, aims)));
        }
        match outcome {
            Ok(cut) => return Ok(cut),
            Err(in_the_way) => shores.promote(&in_the_way),
        }
    }
}

/// An end on the outline: the two vertices of a cap, or one vertex twice.
type Vertices = Option<[Coord; 2]>;

pub(crate) fn place(end: End) -> Coord {
    match end {
        End::Cap(p, q) => (p + q) / 2.0,
        End::Near(p) | End::At(p) | End::Side(p) => p,
    }
}

/// The vertices of the given ends, and the polygon with them if it did not have them all.
fn marked(polygon: &Polygon, ends: [Option<End>; 2]) -> Result<(Option<Polygon>, [Vertices; 2]), Error> {
    let ring = polygon.exterior();
    let own = ends.map(|end| match end? {
        End::Cap(p, q) => Some([p, q]),
        end => Some([place(end); 2]),
    });
    let is_off = own.map(|own| own.is_some_and(|[p, _]| !ring.0.contains(&p)));
    let is_one_point = own[0].is_some() && own[0] == own[1];
    if is_off == [false; 2] && !is_one_point {
        return Ok((None, own));
    }
    let farthest = |[p, _]: [Coord; 2]| ring.coords().copied().max_by_key(|&q| norm(q - p).to_bits());
    let point = |k: usize| own[k].map(|[p, _]| p).or_else(|| farthest(own[1 - k]?)).unwrap_or_default();
    let outline = Outline::cut(ring, point(0), point(1))?;
    let tips = [0, outline.a().edges()].map(|k| outline.a().points()[k]);
    let mut points = outline.ring().to_vec();
    let first = points.iter().position(|&p| p == ring[0]).unwrap_or_default();
    points.rotate_left(first);
    let marked = Polygon::new(points.into(), polygon.interiors().to_vec());
    Ok((Some(marked), [0, 1].map(|k| if is_off[k] { Some([tips[k]; 2]) } else { own[k] })))
}
