//! Tracing the outline of each channel.

use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::norm;
use geoleash_sections::End;
use rayon::prelude::*;

use super::course::{Chord, Course, Form, Grown};
use super::main_route::Tip;
use super::{Cut, Ends};
use crate::channel::Banks;
use crate::water::{NONE, Water};
use crate::{Channel, Error, rings};

/// The corners of an end are at most this many widths apart across the water: one, and a little for a rough bank.
const CORNERS_APART: f64 = 1.1;

pub(super) fn trace(
    water: &Water,
    grown: &Grown,
    islets: &[&LineString],
    ends: Ends,
    [is_from_end, is_clockwise]: [bool; 2],
) -> Result<Cut, Error> {
    let tracer = Tracer { water, grown };
    let is_turned = match (&grown.courses[0].form, ends.given()) {
        (Form::Route { tips, .. }, [None, None]) if water.outlets().next().is_none() => {
            let main = water.mesh.triangles().filter(|&t| grown.owners[t as usize] == 0);
            runs_backward(tips.map(|tip| tracer.place(tip)), main.map(|t| water.breadth(t)).fold(0.0, f64::max))
        }
        _ => is_from_end,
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
        let is_outlet = matches!(course.form, Form::Route { tips: [_, tip], .. }
            if matches!(grown.moved(water, tip), Tip::Cap(side) if water.outlet(side / 3) == Some(side)));
        let leaves = mouths[0].map(|mouth| mouth.channel).or(course.leaves);
        Ok(Channel {
            order: course.order,
            leaves,
            mouths,
            is_outlet,
            polygon,
            banks,
            is_clockwise,
            islets: OnceLock::new(),
        })
    };
    let channels: Vec<Result<Channel, Error>> = grown.courses.par_iter().with_min_len(64).map(channel).collect();
    let mut channels = channels.into_iter().collect::<Result<Vec<_>, _>>()?;
    match &mut channels[0].banks {
        Banks::Lap { swapped } => *swapped = matches!(ends, Ends::Lap { is_a_inner: true, .. }),
        Banks::Between(own) => {
            for (own, given) in own.iter_mut().zip(ends.given()) {
                if let (End::At(vertex), Some(End::Side(_))) = (*own, given) {
                    *own = End::Side(vertex);
                }
            }
        }
    }
    let (main, banks) = (&channels[0], tracer.outer_banks(&channels[0], is_turned));
    let around = |polygon: Polygon| Channel { polygon, banks, islets: OnceLock::new(), ..*main };
    let is_at_arm = |side: u32| ![0, grown.inner].contains(&water.land(side));
    let has_arms = |is_river: &&[bool]| water.mesh.sides().any(|side| is_river[side as usize / 3] && is_at_arm(side));
    let is_river = grown.is_river.as_deref().filter(has_arms);
    let river = is_river.map(|is_river| around(tracer.polygon(Some(is_river))));
    let mut cut = Cut { river, whole: around(tracer.polygon(None)), channels };
    let places: Vec<Coord> = islets.iter().map(|ring| ring[0]).collect();
    for (t, &islet) in water.locate(&places).into_iter().zip(islets) {
        let own = &mut cut.channels[grown.owners[t as usize] as usize];
        let river = cut.river.as_mut().filter(|_| is_river.is_some_and(|is_river| is_river[t as usize]));
        [own, &mut cut.whole]
            .into_iter()
            .chain(river)
            .for_each(|channel| channel.polygon.interiors_push(islet.clone()));
    }
    Ok(cut)
}

/// A start that was found is the end that comes first by x. A tip may be at either corner of its end, so ends that are
/// within the greatest width in x, and farther apart in y, go by y.
pub(super) fn runs_backward([start, end]: [Coord; 2], widest: f64) -> bool {
    let way = end - start;
    let is_by_y = way.x.abs() <= (CORNERS_APART * widest).min(way.y.abs());
    (if is_by_y { way.y } else { way.x }) < 0.0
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
                let polygon = rings::apart([slit, self.water.back(slit)].map(|side| self.channel_ring(side)).into())?;
                Ok((polygon, Banks::Lap { swapped: false }))
            }
            Form::Route { first, tips } => {
                let polygon = match (self.grown.courses.len() == 1).then(|| self.water.shore(3 * first)).flatten() {
                    Some(outline) => rings::assemble(vec![outline]),
                    None => rings::apart(vec![self.channel_ring(3 * first)])?,
                };
                let ends = tips.map(|tip| self.end(tip, polygon.exterior()));
                Ok((polygon, Banks::Between(ends)))
            }
        }
    }

    fn channel_ring(&self, side: u32) -> Vec<Coord> {
        self.ring(side, |side| self.grown.chords[side as usize] == Chord::Inner)
    }

    /// The polygon of some triangles round the main channel, or of all. A lap's inner bank is its first hole.
    fn polygon(&self, some: Option<&[bool]>) -> Polygon {
        let (water, holds) = (self.water, |side: u32| some.is_none_or(|holds| holds[side as usize / 3]));
        let is_inner = |side: u32| water.mesh.twin(side).is_some_and(holds);
        let mut firsts = vec![NONE; water.lands()];
        let shores = water.mesh.sides().filter(|&side| holds(side) && !is_inner(side));
        for side in shores.take(if firsts.len() == 1 { 1 } else { usize::MAX }) {
            let first = &mut firsts[water.land(side)];
            *first = side.min(*first);
        }
        if self.grown.inner > 0 {
            firsts[1..=self.grown.inner].rotate_right(1);
        }
        let shore = |side: u32| some.is_none().then(|| water.shore(side)).flatten();
        let ring = |side: u32| shore(side).unwrap_or_else(|| self.ring(side, is_inner));
        rings::assemble(firsts.into_iter().filter(|&side| side != NONE).map(ring).collect())
    }

    /// The main channel's banks, for more water round it. Only on the outline can a cap stay one.
    fn outer_banks(&self, main: &Channel, is_turned: bool) -> Banks {
        let (Banks::Between(ends), &Form::Route { mut tips, .. }) = (main.banks, &self.grown.courses[0].form) else {
            return main.banks;
        };
        tips.rotate_left(usize::from(is_turned));
        Banks::Between([0, 1].map(|k| match self.grown.moved(self.water, tips[k]) {
            Tip::Cap(side) if self.water.mesh.twin(side).is_some() => End::Near(self.water.middle(side)),
            _ => ends[k],
        }))
    }

    /// The ring round some triangles, from the vertex at which one of their sides starts. Feet that no mouth uses are
    /// left out.
    fn ring(&self, side: u32, is_inner: impl Fn(u32) -> bool) -> Vec<Coord> {
        let (mesh, mut ring, mut is_after_chord) = (&self.water.mesh, Vec::new(), true);
        for side in self.water.ring(side, is_inner) {
            let (p, is_chord) = (mesh.ends(side)[0], mesh.twin(side).is_some());
            if is_chord || is_after_chord || !self.water.is_foot(side) {
                ring.push(p);
            }
            if is_chord {
                ring.extend(self.grown.carved.get(&side).into_iter().flatten());
            }
            is_after_chord = is_chord;
        }
        ring
    }

    fn place(&self, tip: Tip) -> Coord {
        match self.grown.moved(self.water, tip) {
            Tip::Free(p) | Tip::Fixed(p) => p,
            Tip::Cap(side) => self.water.middle(side),
        }
    }

    fn end(&self, tip: Tip, ring: &LineString) -> End {
        match self.grown.moved(self.water, tip) {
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
