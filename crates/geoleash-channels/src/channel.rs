//! One channel of a network.

use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{area, turned};
use geodesic_poly::region::open_slit;
use geodesic_poly::{Leashes, Outline};
use geoleash_sections::{End, cut_near_ends};

use crate::{Error, Islands, rings};

/// A piece of water with two banks. A bank runs straight across the mouths of the channels that leave it.
#[derive(Clone, Debug)]
pub struct Channel {
    pub(crate) order: usize,
    pub(crate) leaves: Option<usize>,
    /// At its start and at its end.
    pub(crate) mouths: [Option<Mouth>; 2],
    /// Whether its end opens into the sea.
    pub(crate) is_outlet: bool,
    pub(crate) polygon: Polygon,
    pub(crate) banks: Banks,
    /// Whether bank `a` is the left one, or a lap runs clockwise.
    pub(crate) is_clockwise: bool,
    pub(crate) islets: OnceLock<Islands>,
}

/// Where a channel opens into an earlier one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mouth {
    pub channel: usize,
    /// The middle of the junction, in that channel.
    pub hub: Coord,
}

/// How the polygon's rings make two banks.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Banks {
    Between([End; 2]),
    /// The outline and the first hole, from their first vertices. Bank `a` is the outline, unless they are `swapped`.
    Lap {
        swapped: bool,
    },
}

impl Channel {
    /// 0 for the main channel, and otherwise 1 more than that of the channel it [leaves](Self::leaves).
    pub fn order(&self) -> usize {
        self.order
    }

    /// The number of the channel at its start, or of the one that runs into its side if both its ends are free. Only
    /// the main channel has none.
    pub fn leaves(&self) -> Option<usize> {
        self.leaves
    }

    /// The number of the channel at its end, if it is a side channel.
    pub fn joins(&self) -> Option<usize> {
        self.mouths[1].map(|mouth| mouth.channel)
    }

    /// The middles of its mouths, at its start and at its end.
    pub fn mouths(&self) -> [Option<Coord>; 2] {
        [0, 1].map(|end| match (self.banks, self.mouths[end]) {
            (Banks::Between(ends), Some(_)) if let End::Cap(p, q) = ends[end] => Some((p + q) / 2.0),
            _ => None,
        })
    }

    /// Whether its end opens into the sea. Its start never does.
    pub fn is_outlet(&self) -> bool {
        self.is_outlet
    }

    /// Whether it is a ring. Only the main channel can be.
    pub fn is_lap(&self) -> bool {
        matches!(self.banks, Banks::Lap { .. })
    }

    /// Its water, counter-clockwise. The holes are its islets, after the inner bank if it is a lap.
    pub fn polygon(&self) -> &Polygon {
        &self.polygon
    }

    /// The area of its water.
    pub fn area(&self) -> f64 {
        area(&self.polygon.exterior().0) + self.polygon.interiors().iter().map(|ring| area(&ring.0)).sum::<f64>()
    }

    /// The islands between its banks.
    pub fn islets(&self) -> &Islands {
        self.islets.get_or_init(|| Islands::new(self.islet_rings()))
    }

    pub(crate) fn bank_rings(&self) -> impl Iterator<Item = &LineString> {
        [self.polygon.exterior()].into_iter().chain(&self.polygon.interiors()[..usize::from(self.is_lap())])
    }

    /// The rings of its [islets](Self::islets).
    pub fn islet_rings(&self) -> &[LineString] {
        &self.polygon.interiors()[usize::from(self.is_lap())..]
    }

    /// Prepares its two banks. A mouth is a cap, and a free end is found as that of any polygon is.
    ///
    /// # Errors
    /// If rounding has made a bank touch another, which takes water or land only a few units in the last place wide.
    pub fn leashes(&self) -> Result<Leashes, Error> {
        self.leashes_of(self.banks)
    }

    /// Like [`leashes`](Self::leashes), with each free end where a channel inside this one has it.
    ///
    /// # Errors
    /// As [`leashes`](Self::leashes).
    pub fn leashes_round(&self, inner: &Leashes) -> Result<Leashes, Error> {
        let Banks::Between(ends) = self.banks else { return self.leashes() };
        let settled = |k: usize| match (ends[k], inner.ends()[k]) {
            (End::Near(_), [p, q]) if p == q => End::At(p),
            (End::Near(_), [p, q]) => End::Side((p + q) / 2.0),
            (given, _) => given,
        };
        // Both may be nearest to one point, if the inner channel lies among islands.
        self.leashes_of(Banks::Between([0, 1].map(settled))).or_else(|_| self.leashes())
    }

    /// Its start and its end, unless it is a lap.
    pub fn ends(&self) -> Option<[End; 2]> {
        if let Banks::Between(ends) = self.banks { Some(ends) } else { None }
    }

    /// The two closed banks of a lap, `a` and `b`, in its direction and from its slit.
    pub fn lap(&self) -> Option<[LineString; 2]> {
        let Banks::Lap { swapped } = self.banks else { return None };
        let (outer, inner) = (self.outline(), turned(&self.polygon.interiors()[0], !self.is_clockwise).into_owned());
        Some(if swapped { [inner, outer] } else { [outer, inner] })
    }

    fn outline(&self) -> LineString {
        turned(self.polygon.exterior(), self.is_clockwise).into_owned()
    }

    fn leashes_of(&self, banks: Banks) -> Result<Leashes, Error> {
        Ok(match banks {
            Banks::Between([End::Cap(p, q), End::Cap(r, s)]) if q == r || s == p => {
                rings::with_least_chamfer(|roundings| round_corner(&self.outline(), [[p, q], [r, s]], roundings))?
            }
            Banks::Between(ends) => cut_near_ends(&self.outline(), ends)?,
            Banks::Lap { .. } => {
                let [a, b] = self.lap().expect("it is a lap");
                open_slit([&a.0, &b.0], |[a, b]| Leashes::new(Outline::new(&a, &b)?))?
            }
        })
    }
}

/// The banks between two counter-clockwise caps that meet at a vertex. The shortest of edges takes its place as a bank.
fn round_corner(ring: &LineString, caps: [[Coord; 2]; 2], roundings: f64) -> Result<Leashes, geodesic_poly::Error> {
    let first = usize::from(caps[0][1] != caps[1][0]);
    let ([before, corner], after) = (caps[first], caps[1 - first][1]);
    let [p, q] = rings::chamfer([before, corner, after], roundings);
    let mut ends = [End::Cap(before, p), End::Cap(q, after)];
    ends.rotate_left(first);
    let replaced = |[previous, vertex, _]: [Coord; 3]| match vertex == corner {
        true if previous == before => vec![p, q],
        true => vec![q, p],
        false => vec![vertex],
    };
    cut_near_ends(&rings::corners(rings::open(ring)).flat_map(replaced).collect(), ends)
}
