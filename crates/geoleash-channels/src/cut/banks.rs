//! Tracing the outline of each channel.

use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{norm, precedes};
use geodesic_poly::region::Mesh;
use geoleash_sections::End;
use rayon::prelude::*;

use super::Ends;
use super::course::{Chord, Course, Form, Grown};
use super::main_route::Tip;
use crate::channel::Banks;
use crate::water::Water;
use crate::{Channel, Error, rings};

pub(super) fn channels(
    water: &Water,
    grown: &Grown,
    islets: &[&LineString],
    ends: Ends,
    is_clockwise: bool,
) -> Result<Vec<Channel>, Error> {
    let tracer = Tracer { water, grown };
    // A start that was found is the end that comes first by x, then y.
    let is_turned = match grown.courses[0].form {
        Form::Route { tips, .. } if ends == Ends::Found => precedes(tracer.place(tips[1]), tracer.place(tips[0])),
        _ => false,
    };
    let channel = |course: &Course| {
        let (polygon, mut banks) = tracer.outline(&course.form)?;
        let mut mouths = course.mouths;
        if let Banks::Between(ends) = &mut banks
            && is_turned
            && course.follows_main
        {
            ends.reverse();
            mouths.reverse();
        }
        let leaves = mouths[0].map(|mouth| mouth.channel).or(course.leaves);
        Ok(Channel { order: course.order, leaves, mouths, polygon, banks, is_clockwise, islets: OnceLock::new() })
    };
    let channels: Vec<Result<Channel, Error>> = grown.courses.par_iter().with_min_len(64).map(channel).collect();
    let mut channels = channels.into_iter().collect::<Result<Vec<_>, _>>()?;
    let main = &mut channels[0];
    match (ends, main.polygon.interiors()) {
        (Ends::Caps(points), _) => main.banks = Banks::Capped(points),
        (Ends::Lap(start), [inner, ..]) => {
            main.banks = Banks::Lap { swapped: norm(inner[0] - start) < norm(main.polygon.exterior()[0] - start) }
        }
        _ => {}
    }
    let places: Vec<Coord> = islets.iter().map(|ring| ring[0]).collect();
    for (t, &islet) in water.locate(&places).into_iter().zip(islets) {
        channels[grown.owners[t as usize] as usize].polygon.interiors_push(islet.clone());
    }
    Ok(channels)
}

struct Tracer<'a> {
    water: &'a Water,
    grown: &'a Grown,
}

impl Tracer<'_> {
    fn outline(&self, form: &Form) -> Result<(Polygon, Banks), Error> {
        match *form {
            Form::Gap(side, caps) => {
                let ([p, q], [u, v]) = (self.water.mesh.ends(side), self.grown.carved[&side]);
                Ok((rings::assemble(vec![vec![p, q, v, u]]), Banks::Between(caps.map(|[p, q]| End::Cap(p, q)))))
            }
            Form::Lap(slit) => {
                let polygon = apart([slit, self.water.back(slit)].map(|side| self.ring(side)).into())?;
                Ok((polygon, Banks::Lap { swapped: false }))
            }
            Form::Route { first, tips } => {
                let polygon = apart(vec![self.ring(3 * first)])?;
                let ends = tips.map(|tip| self.end(tip, polygon.exterior()));
                Ok((polygon, Banks::Between(ends)))
            }
        }
    }

    /// The ring round a channel, from the vertex at which one of its sides starts. Feet that no mouth uses are left out.
    fn ring(&self, side: u32) -> Vec<Coord> {
        let mesh = &self.water.mesh;
        let outer = |mut side: u32| {
            while self.grown.chords[side as usize] == Chord::Inner {
                side = Mesh::next(self.water.back(side));
            }
            side
        };
        let (first, mut ring) = (outer(side), Vec::new());
        let (mut side, mut is_after_chord) = (first, true);
        loop {
            let (p, is_chord) = (mesh.ends(side)[0], mesh.twin(side).is_some());
            if is_chord || is_after_chord || !self.water.is_foot(side) {
                ring.push(p);
            }
            if is_chord {
                ring.extend(self.grown.carved.get(&side).into_iter().flatten());
            }
            (side, is_after_chord) = (outer(Mesh::next(side)), is_chord);
            if side == first {
                return ring;
            }
        }
    }

    /// A cap moves on with its mouth, and is a free end if what lies beyond has become a bay.
    fn moved(&self, mut tip: Tip) -> Tip {
        while let Tip::Cap(side) = tip
            && self.grown.chords[side as usize] == Chord::Inner
        {
            tip = Tip::after(self.water, side);
        }
        tip
    }

    fn place(&self, tip: Tip) -> Coord {
        match self.moved(tip) {
            Tip::Free(p) | Tip::Fixed(p) => p,
            Tip::Cap(side) => self.water.middle(side),
        }
    }

    fn end(&self, tip: Tip, ring: &LineString) -> End {
        match self.moved(tip) {
            Tip::Free(p) => End::Near(p),
            Tip::Fixed(p) => End::At(p),
            Tip::Cap(side) => {
                let [p, q] = self.grown.carved.get(&side).copied().unwrap_or(self.water.mesh.ends(side));
                // It is a little shorter if the ring touched itself there.
                let edge = ring.lines().min_by_key(|edge| (norm(edge.start - p) + norm(edge.end - q)).to_bits());
                edge.map(|edge| End::Cap(edge.start, edge.end)).expect("a ring has edges")
            }
        }
    }
}

/// The polygon of some rings. A channel that comes back to a vertex, round an island, is parted there.
fn apart(mut rings: Vec<Vec<Coord>>) -> Result<Polygon, Error> {
    if rings.len() > 1 {
        rings.sort_by_cached_key(|ring| rings::area(&ring.iter().chain(&ring[..1]).copied().collect()) < 0.0);
    }
    let slices: Vec<&[Coord]> = rings.iter().map(Vec::as_slice).collect();
    if !rings::touch(&slices) {
        return Ok(rings::assemble(rings));
    }
    Ok(rings::parted(&slices)?)
}
