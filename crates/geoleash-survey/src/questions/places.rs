//! Where sections go.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU8, Ordering};

use geo_types::Coord;
use geoleash::poly::Side;
use geoleash::{Along, Section, Spacing};
use geoleash_message::words::{Place, count};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_plane::{bounds, distance, index, line_of, nearest_on};
use geoleash_types::Sites;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::prepared::Prepared;
use crate::question::for_each;

/// A point that is outside by up to this share of the width there is taken to the bank, as a gauge on a quay is.
const ASHORE: f64 = 0.1;
/// The share of its size by which the box of a shape's vertices is grown: for points ashore, and since edges bow in
/// longitude and latitude.
const MARGIN: f64 = 2.0 * ASHORE;
/// The share of a circle of longitude beyond which that does not hold: across the antimeridian, or near a pole.
const WIDEST_BOX: f64 = 0.05;

/// Where sections go.
#[derive(Debug)]
#[non_exhaustive]
pub enum Places {
    /// At even steps, which are in the reported unit.
    Along(Along, Spacing),
    /// Through each of some points.
    At(Points),
}

/// Points in the input's coordinates. They are indexed, so that each of many shapes looks only at those near it.
#[derive(Debug)]
pub struct Points {
    pub(super) sites: Sites,
    tree: OnceLock<RTree<GeomWithData<[f64; 2], usize>>>,
    /// For each point, the best [`Fate`] that it has had in any shape.
    fates: Vec<AtomicU8>,
}

#[derive(Clone, Copy)]
enum Fate {
    Outside,
    Ashore,
    Inside,
}

/// A section in the plane.
#[derive(Clone)]
pub(super) struct Placed {
    /// Its number along the shape, or that of its point.
    pub index: usize,
    pub section: Section,
    /// Its point in the plane, if it has one.
    pub point: Option<Coord>,
}

impl Placed {
    pub fn numbered(first: usize, sections: Vec<Section>) -> Vec<Self> {
        sections.into_iter().enumerate().map(|(k, section)| Self { index: first + k, section, point: None }).collect()
    }
}

/// Does the `work` for sections at even steps on each pair of one shape, with the notes on them.
pub(super) fn spaced<T: Send>(
    shapes: &[Prepared],
    along: Along,
    spacing: Spacing,
    notes: &mut Vec<Note>,
    work: impl Fn(&Prepared) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    for_each(shapes, notes, |shape, notes| {
        if spacing == Spacing::Auto {
            let text = format!("the spacing is {}{}", shape.round_spacing(along)?, shape.unit().suffix());
            notes.push(Note::choice(text).advise(hint![Setting::Spacing, " sets another"]));
        }
        let done = work(shape)?;
        notes.extend(shape.doubt()?);
        Ok(done)
    })
}

impl Places {
    /// Through each of these points, which must be finite. Their attributes go into the rows.
    pub fn at(sites: impl Into<Sites>) -> Self {
        let sites: Sites = sites.into();
        let fates = sites.points.iter().map(|_| AtomicU8::new(Fate::Outside as u8)).collect();
        Self::At(Points { sites, tree: OnceLock::new(), fates })
    }

    /// The sections of each pair of one shape.
    pub(super) fn sections(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Placed>>> {
        let (along, spacing) = match *self {
            Self::Along(along, spacing) => (along, spacing),
            Self::At(ref points) => return points.sections(shapes, notes),
        };
        spaced(shapes, along, spacing, notes, |shape| Ok(Placed::numbered(0, shape.planar_sections(along, spacing)?)))
    }

    /// The reported length of which all stations are multiples, if there is one.
    pub(super) fn step(&self, shape: &Prepared) -> Result<Option<f64>> {
        if let Self::Along(along, spacing) = *self { shape.station_step(along, spacing) } else { Ok(None) }
    }

    /// The notes on the points that were in no shape. A gauge can be on dry land, so it is an error only if all are.
    pub(super) fn close(&self) -> Result<Vec<Note>> {
        let Self::At(Points { sites, fates, .. }) = self else { return Ok(Vec::new()) };
        let tell = |fate: Fate, what: &str| {
            let mut those = (0..fates.len()).filter(|&k| fates[k].load(Ordering::Relaxed) == fate as u8);
            let (first, more) = (those.next()?, those.count());
            let place = Place(sites.points[first]);
            Some(match more {
                0 => (format!("point {first} is {what}, at {place}"), 1),
                _ => (
                    format!("{} are {what}; the first is point {first}, at {place}", count(more + 1, "point")),
                    more + 1,
                ),
            })
        };
        let outside = tell(Fate::Outside, "outside the shape");
        if let Some((cause, _)) = outside.as_ref().filter(|(_, number)| *number == fates.len()) {
            return Err(Error::input(cause).with_place(Some(sites.points[0])));
        }
        let outside = outside.map(|(cause, _)| Note::warning(format_args!("{cause}; there is no section there")));
        let ashore = tell(Fate::Ashore, "just outside the shape");
        let ashore =
            ashore.map(|(cause, _)| Note::choice(format_args!("{cause}; the nearest point of the bank was taken")));
        Ok(outside.into_iter().chain(ashore).collect())
    }
}

impl Points {
    /// A point that is in none of the pairs goes to the nearest of their banks, if it is only just outside.
    fn sections(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Placed>>> {
        let mut each = for_each(shapes, notes, |shape, notes| {
            let found = self.nearest_sections(shape)?;
            notes.extend(if found.is_empty() { None } else { shape.doubt()? });
            Ok(found)
        })?;
        let mut least = std::collections::HashMap::new();
        for (placed, miss) in each.iter().flatten() {
            least.entry(placed.index).and_modify(|least: &mut f64| *least = least.min(*miss)).or_insert(*miss);
        }
        each.iter_mut().for_each(|found| found.retain(|(placed, miss)| *miss == least[&placed.index]));
        for (index, miss) in least {
            self.fates[index].fetch_max(if miss > 0.0 { Fate::Ashore } else { Fate::Inside } as u8, Ordering::Relaxed);
        }
        Ok(each.into_iter().map(|found| found.into_iter().map(|(placed, _)| placed).collect()).collect())
    }

    /// The sections of the points that are in a pair or just outside it, each with its point's distance from the pair.
    fn nearest_sections(&self, shape: &Prepared) -> Result<Vec<(Placed, f64)>> {
        let (near, pair, frame) = (self.near(shape), shape.pair(), shape.frame());
        if near.is_empty() {
            return Ok(Vec::new());
        }
        let points = near.iter().map(|&k| frame.to_plane(self.sites.points[k])).collect::<Result<Vec<_>>>()?;
        let through = |points: &[Coord]| pair.sections_through(points).map_err(|error| frame.error(error));
        let (inside, banks) = (through(&points)?, OnceLock::new());
        let to_bank = |p: Coord| {
            let curves = [Side::A, Side::B].map(|side| pair.leashes().curve(side).points());
            let edges =
                || curves.iter().flat_map(|curve| curve.windows(2)).map(|edge| geo_types::Line::new(edge[0], edge[1]));
            banks
                .get_or_init(|| index(edges()))
                .nearest_neighbor(p.into())
                .map_or(p, |edge| nearest_on(p, line_of(edge)).0)
        };
        let feet: Vec<Coord> =
            points.iter().zip(&inside).filter(|(_, own)| own.is_none()).map(|(&p, _)| to_bank(p)).collect();
        let mut ashore = through(&feet)?.into_iter().zip(feet);
        let placed = |((index, point), own): ((usize, Coord), Option<Section>)| {
            let (section, foot) = own.map(|own| (Some(own), point)).or_else(|| ashore.next())?;
            let miss = distance(point, foot);
            let section = section.filter(|section| miss <= ASHORE * section.width)?;
            Some((Placed { index, section, point: Some(foot) }, miss))
        };
        Ok(near.into_iter().zip(points).zip(inside).filter_map(placed).collect())
    }

    /// The indices of those that may lie in a shape, in order.
    fn near(&self, shape: &Prepared) -> Vec<usize> {
        let (low, high) = bounds(shape.a().into_iter().chain(shape.b()));
        let (size, turn) = (high - low, shape.frame().projection().map(|projection| projection.turn()));
        if turn.is_some_and(|turn| size.x > WIDEST_BOX * turn) {
            return (0..self.sites.points.len()).collect();
        }
        let entries = || self.sites.points.iter().enumerate().map(|(i, &p)| GeomWithData::new(p.into(), i)).collect();
        let (tree, margin) = (self.tree.get_or_init(|| RTree::bulk_load(entries())), MARGIN * size.x.max(size.y));
        // The points may count their longitudes from another meridian.
        let shifts = turn.map_or(vec![0.0], |turn| vec![-turn, 0.0, turn]);
        let boxes = shifts.into_iter().map(|shift| {
            AABB::from_corners([low.x + shift - margin, low.y - margin], [high.x + shift + margin, high.y + margin])
        });
        let mut near: Vec<usize> = boxes.flat_map(|it| tree.locate_in_envelope(it)).map(|entry| entry.data).collect();
        near.sort_unstable();
        near
    }
}
