//! A way through a channel that keeps off its shores.

use std::collections::HashMap;
use std::ops::ControlFlow;

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{lerp, norm, orient};
use geodesic_poly::region::{Mesh, Region};

use crate::water::{NONE, Water, route_to};
use crate::{Channel, Error, rings};

/// A way keeps this part of a chord from each of its ends. The rest is its room to run straight.
const ASIDE: f64 = 0.42;

/// From a small islet it keeps this many of its [sizes](size), and no more.
const BERTH: f64 = 0.8;

/// Finds ways in one channel. Most need none, so its triangles are made on first use.
pub(super) struct Passages<'a> {
    channel: &'a Channel,
    water: Option<Water>,
}

/// About half the length of an islet.
pub(super) fn size(islet: &LineString) -> f64 {
    rings::length(islet) / 5.0
}

impl<'a> Passages<'a> {
    pub fn new(channel: &'a Channel) -> Self {
        Self { channel, water: None }
    }

    /// For each start and end, the widest way between them, pulled taut. It includes both.
    pub fn find(&mut self, ends: &[[Coord; 2]]) -> Result<Vec<Vec<Coord>>, Error> {
        if ends.is_empty() {
            return Ok(Vec::new());
        }
        let water = match &mut self.water {
            Some(water) => water,
            empty => empty.insert(Water::new(Region::new(self.channel.polygon())?.into_mesh(), |_| false)),
        };
        let banks = vec![f64::INFINITY; 1 + usize::from(self.channel.is_lap())];
        let berths = [banks, self.channel.islet_rings().iter().map(|islet| BERTH * size(islet)).collect()].concat();
        let way = |(&[from, to], triangles): (&[Coord; 2], &[u32])| {
            let route = widest(water, triangles[0], triangles[1]);
            // A way rounds a vertex at the distance that the narrowest chord there allows.
            let mut rooms: HashMap<u32, f64> = HashMap::new();
            for (&chord, side) in route.iter().flat_map(|chord| [(chord, *chord), (chord, Mesh::next(*chord))]) {
                // An end of the way may be nearer than that to the shore, and must not be pushed off at once.
                let p = water.mesh.ends(side)[0];
                let wanted = berths[water.land(side)].min(BERTH * norm(p - from).min(norm(p - to)));
                let room = rooms.entry(water.mesh.vertex(side)).or_insert(wanted);
                *room = room.min(ASIDE * water.span(chord));
            }
            let post = |side: u32| {
                let [p, q] = water.mesh.ends(side);
                lerp(p, q, rooms[&water.mesh.vertex(side)] / water.span(side))
            };
            let gates = route.iter().map(|&chord| [water.back(chord), chord].map(post));
            taut(from, &gates.chain([[to; 2]]).collect::<Vec<_>>())
        };
        Ok(ends.iter().zip(water.locate(ends.as_flattened()).chunks(2)).map(way).collect())
    }
}

/// The chords of the widest way between two triangles.
fn widest(water: &Water, from: u32, to: u32) -> Vec<u32> {
    let mut entries = HashMap::from([(from, NONE)]);
    let visit = |chord: u32, _| {
        let is_new = *entries.entry(water.beyond(chord)).or_insert(chord) == chord;
        if entries.contains_key(&to) { ControlFlow::Break(()) } else { ControlFlow::Continue(is_new) }
    };
    water.spread(from, |chord| Some(water.drag(chord)), visit);
    route_to(to, |t| entries[&t])
}

/// The shortest line from a point through gates, each given by its left and its right post.
fn taut(from: Coord, gates: &[[Coord; 2]]) -> Vec<Coord> {
    let (mut line, mut next) = (vec![from], 0);
    while next < gates.len() {
        let apex = line[line.len() - 1];
        // The gates whose left and right posts bound the view from the apex.
        let mut bounds = [next; 2];
        let mut bend = (gates.len() - 1, 0);
        'view: for (k, gate) in gates.iter().enumerate().skip(next + 1) {
            for (side, outward) in [(0, 1.0), (1, -1.0)] {
                let beyond = |post: usize| orient(apex, gates[bounds[post]][post], gate[side]) * outward;
                if beyond(1 - side) < 0.0 {
                    bend = (bounds[1 - side], 1 - side);
                    break 'view;
                } else if beyond(side) <= 0.0 {
                    bounds[side] = k;
                }
            }
        }
        line.push(gates[bend.0][bend.1]);
        next = bend.0 + 1;
    }
    line
}
