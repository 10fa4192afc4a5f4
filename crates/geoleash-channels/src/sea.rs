//! Open water, which is no channel, and the river that flows into it.

use std::collections::BinaryHeap;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{norm, project, turned};
use geodesic_poly::region::{Mesh, Region};
use geoleash_sections::End;

use crate::edges::Edges;
use crate::water::{NONE, Water};
use crate::{Cut, Ends, Error, cut, rings};

/// Open water is this many times as wide as a channel. It goes on through a strait of half a channel's greatest width.
const WIDER: f64 = 3.0;

/// Behind a mouth, the water keeps this part of its width...
const FLARE: f64 = 2.0 / 3.0;
/// ...for this many widths. Otherwise it is a bay of the sea, or a funnel.
const DEPTH: f64 = 2.0;

/// Open water is at an image's edge if it is within this part of its width, since many images have a blank margin.
const MARGIN: f64 = 0.1;

/// Most of open water lies along the edge. A river that crosses an image does so only at its ends.
const ALONG_EDGE: f64 = 2.0 / 3.0;

/// A river without the open water that it flows into.
#[derive(Clone, Debug)]
pub struct Coast {
    river: Polygon,
    /// Edges of the outline, with the river on their left.
    mouths: Vec<[Coord; 2]>,
    open_water: Coord,
    left_out: f64,
}

type Sought = (Option<Coast>, Option<(Region, Mesh)>);

impl Coast {
    /// Cuts off the open water round some points. Of several rivers that flow into it, the one nearest to `start` is
    /// taken, or else that with the most water. It is `None` if there is none.
    ///
    /// # Errors
    /// As [`cut`](crate::cut()).
    pub fn named(polygon: &Polygon, sea: &[Coord], start: Option<Coord>) -> Result<Option<Self>, Error> {
        let (_, water) = triangles(polygon)?;
        let seeds = water.locate(sea);
        Parts::new(&water, &seeds, start).map(|parts| parts.coast()).transpose().map(Option::flatten)
    }

    /// The same for open water that lies along the closed edge of an image, and is many times as wide as the river.
    ///
    /// # Errors
    /// As [`cut`](crate::cut()).
    pub fn found(polygon: &Polygon, image: &LineString, start: Option<Coord>) -> Result<Option<Self>, Error> {
        Ok(Self::seek(polygon, image, start)?.0)
    }

    /// Cuts the water of an image, without the open water if any is [`found`](Self::found). If none is, both steps use the
    /// same triangles.
    ///
    /// # Errors
    /// As [`cut`](crate::cut()).
    pub fn cut_in_image(polygon: &Polygon, image: &LineString, ends: Ends) -> Result<(Cut, Option<Self>), Error> {
        match Self::seek(polygon, image, ends.lap_start())? {
            (Some(coast), _) => Ok((coast.cut(ends.given())?, Some(coast))),
            (None, known) => Ok((cut::with_mouths(polygon, ends, &[], known)?, None)),
        }
    }

    /// The coast if there is one, and the triangles if it took any to tell.
    fn seek(polygon: &Polygon, image: &LineString, start: Option<Coord>) -> Result<Sought, Error> {
        let to_edge = |p: Coord| image.lines().map(|e| project(p, e.start, e.end).distance).fold(f64::MAX, f64::min);
        // No water is wider than the side of the square that holds as much, twice.
        let room = 2.0 * geodesic_poly::plane::area(&polygon.exterior().0).abs().sqrt();
        if polygon.exterior().coords().all(|&p| to_edge(p) > MARGIN * room) {
            return Ok((None, None));
        }
        let (region, water) = triangles(polygon)?;
        Ok((Self::at_edge(&water, to_edge, start)?, Some((region, water.mesh))))
    }

    fn at_edge(water: &Water, to_edge: impl Fn(Coord) -> f64, start: Option<Coord>) -> Result<Option<Self>, Error> {
        let widest = water.widest();
        let Some(parts) = Parts::new(water, &[widest], start) else { return Ok(None) };
        let sea = || water.mesh.triangles().filter(|&t| parts.is_sea[t as usize]);
        let river = || water.mesh.triangles().filter(|&t| parts.is_river[t as usize]);
        let is_along = |&t: &u32| to_edge(water.centre(t)) <= water.breadth(t) / 2.0 + MARGIN * water.breadth(widest);
        let along: f64 = sea().filter(is_along).map(|t| water.area(t)).sum();
        let width = river().map(|t| water.area(t) * water.breadth(t)).sum::<f64>() / parts.area(&parts.is_river);
        if along < ALONG_EDGE * parts.area(&parts.is_sea) || water.breadth(widest) < WIDER * width {
            return Ok(None);
        }
        parts.coast()
    }

    /// The river's water. Its outline is clockwise, and runs straight across the mouths.
    pub fn river(&self) -> &Polygon {
        &self.river
    }

    /// A point in the open water.
    pub fn open_water(&self) -> Coord {
        self.open_water
    }

    /// The area of the other rivers and creeks that open into it.
    pub fn left_out(&self) -> f64 {
        self.left_out
    }

    /// Cuts the river into channels. The main one runs from the start, or else the inlet, to the mouth that the wider way
    /// leads to at each fork; or to the one nearest to the end, if that is given.
    ///
    /// # Errors
    /// As [`cut`](crate::cut()).
    pub fn cut(&self, [start, end]: [Option<End>; 2]) -> Result<Cut, Error> {
        let nearest = |end: End| {
            let miss = |[p, q]: &&[Coord; 2]| project(cut::place(end), *p, *q).distance.to_bits();
            self.mouths.iter().min_by_key(miss).map(|&[p, q]| End::Cap(p, q))
        };
        let ends = Ends::Open([start, end.and_then(nearest)]);
        cut::with_mouths(&self.river, ends, &self.mouths, None)
    }
}

/// Islets stay in them: beside the sea, every island would be one.
fn triangles(polygon: &Polygon) -> Result<(Region, Water), Error> {
    let (region, mesh) = rings::refined(polygon, &[], |_| false)?;
    let given = region.rings().iter().map(|ring| ring.0.len() - 1).sum();
    Ok((region, Water::new(mesh, given)))
}

/// The triangles of the sea and of one river.
struct Parts<'a> {
    water: &'a Water,
    is_sea: Vec<bool>,
    is_river: Vec<bool>,
    /// The rings round the river, as sides.
    shores: Vec<Vec<u32>>,
}

impl<'a> Parts<'a> {
    fn new(water: &'a Water, seeds: &[u32], start: Option<Coord>) -> Option<Self> {
        let count = water.mesh.triangles().len();
        let mut parts = Self { water, is_sea: vec![false; count], is_river: vec![false; count], shores: Vec::new() };
        seeds.iter().for_each(|&seed| parts.flood(seed));
        parts.fill_bays();
        let rivers = parts.rivers().into_iter();
        let miss = |t: &u32| start.map_or(0, |start| norm(water.centre(*t) - start).to_bits());
        let area = |river: &[u32]| river.iter().map(|&t| water.area(t)).sum::<f64>().to_bits();
        let rank = |river: &Vec<u32>| (std::cmp::Reverse(river.iter().map(miss).min()), area(river));
        rivers.max_by_key(rank)?.into_iter().for_each(|t| parts.is_river[t as usize] = true);
        parts.shores = parts.trace();
        Some(parts)
    }

    fn trace(&self) -> Vec<Vec<u32>> {
        let mesh = &self.water.mesh;
        let is_inner = |side: u32| mesh.twin(side).is_some_and(|twin| self.is_river[twin as usize / 3]);
        let (mut traced, mut shores) = (vec![false; mesh.sides().len()], Vec::new());
        for side in mesh.sides().filter(|&side| self.is_river[side as usize / 3] && !is_inner(side)) {
            if !traced[side as usize] {
                shores.push(self.water.ring(side, is_inner).inspect(|&side| traced[side as usize] = true).collect());
            }
        }
        shores
    }

    /// Adds the wide water that is reached from a triangle, always by the widest chord, and the straits on the way.
    fn flood(&mut self, seed: u32) {
        let water = self.water;
        let (mut entries, mut order) = (vec![NONE; self.is_sea.len()], vec![seed]);
        let rank = |chord: u32| (water.width(chord).to_bits(), chord);
        let (mut open, mut widest): (BinaryHeap<_>, f64) = (water.chords(seed).map(rank).collect(), 0.0);
        while let Some((_, chord)) = open.pop().filter(|&(_, chord)| 2.0 * WIDER * water.width(chord) > widest) {
            let t = water.beyond(chord);
            if t != seed && entries[t as usize] == NONE {
                (entries[t as usize], widest) = (chord, widest.max(water.width(chord)));
                order.push(t);
                open.extend(water.onward(chord).map(rank));
            }
        }
        for &t in order.iter().rev() {
            self.is_sea[t as usize] |= WIDER * water.breadth(t) > widest;
            if self.is_sea[t as usize] && t != seed {
                self.is_sea[entries[t as usize] as usize / 3] = true;
            }
        }
    }

    /// Carries the sea on up to the mouths.
    fn fill_bays(&mut self) {
        let water = self.water;
        let rank = |chord: u32| (water.span(chord).to_bits(), chord);
        let sea = water.mesh.triangles().filter(|&t| self.is_sea[t as usize]);
        let mut open: BinaryHeap<_> = sea.flat_map(|t| water.chords(t)).map(rank).collect();
        while let Some((_, chord)) = open.pop() {
            if !self.is_sea[water.beyond(chord) as usize] && !self.is_mouth(chord) {
                self.is_sea[water.beyond(chord) as usize] = true;
                open.extend(water.onward(chord).map(rank));
            }
        }
    }

    fn is_mouth(&self, mouth: u32) -> bool {
        let (water, span) = (self.water, self.water.span(mouth));
        let (mut chord, mut depth) = (mouth, 0.0);
        while depth < DEPTH * span {
            let is_channel =
                |&next: &u32| water.width(next) > FLARE * span && !self.is_sea[water.beyond(next) as usize];
            let Some(next) = water.onward(chord).max_by_key(|&next| water.width(next).to_bits()).filter(is_channel)
            else {
                return false;
            };
            (chord, depth) = (next, depth + norm(water.middle(next) - water.middle(chord)));
        }
        true
    }

    /// The bodies of water that are left.
    fn rivers(&self) -> Vec<Vec<u32>> {
        let (mut is_taken, mut rivers) = (self.is_sea.clone(), Vec::new());
        for first in self.water.mesh.triangles() {
            let (mut open, mut river) = (vec![first], Vec::new());
            while let Some(t) = open.pop() {
                if !std::mem::replace(&mut is_taken[t as usize], true) {
                    river.push(t);
                    open.extend(self.water.chords(t).map(|chord| self.water.beyond(chord)));
                }
            }
            rivers.extend(Some(river).filter(|river| !river.is_empty()));
        }
        rivers
    }

    fn area(&self, holds: &[bool]) -> f64 {
        self.water.mesh.triangles().filter(|&t| holds[t as usize]).map(|t| self.water.mesh.area(t)).sum()
    }

    fn coast(&self) -> Result<Option<Coast>, Error> {
        let (water, mesh) = (self.water, &self.water.mesh);
        let corners = |ring: &Vec<u32>| ring.iter().map(|&side| mesh.ends(side)[0]).collect();
        let (outline, islands) = rings::apart(self.shores.iter().map(corners).collect())?.into_inner();
        // A mouth is a little shorter where it met another.
        let edges = Edges::of_rings([&outline]);
        let on_outline = |side: u32| {
            let [p, q] = edges.nearest(water.middle(side))?.0;
            (norm((p + q) / 2.0 - water.middle(side)) < MARGIN * water.span(side)).then_some([p, q])
        };
        let chords: Vec<u32> = self.shores.concat().into_iter().filter(|&side| mesh.twin(side).is_some()).collect();
        // The gap beside an islet in a mouth is no mouth of its own.
        let is_own = |&k: &usize| {
            [k + 1, k + chords.len() - 1].map(|other| chords[other % chords.len()]).iter().all(|&other| {
                let ([p, q], [u, v]) = (mesh.ends(chords[k]), mesh.ends(other));
                water.span(other) < WIDER * (norm(q - p) + norm(u - q).min(norm(v - p)))
            })
        };
        let mouths: Vec<_> = (0..chords.len()).filter(is_own).filter_map(|k| on_outline(chords[k])).collect();
        let widest = mesh.triangles().filter(|&t| self.is_sea[t as usize]).max_by_key(|&t| water.area(t).to_bits());
        let rest: Vec<bool> = self.is_sea.iter().zip(&self.is_river).map(|(sea, river)| !sea && !river).collect();
        Ok(widest.filter(|_| !mouths.is_empty()).map(|t| Coast {
            river: Polygon::new(turned(&outline, true).into_owned(), islands),
            mouths,
            open_water: water.centre(t),
            left_out: self.area(&rest),
        }))
    }
}
