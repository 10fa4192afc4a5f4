//! A river in its floodplain, ready for any number of sections.

use geo_types::{Coord, LineString};
use geodesic_poly::plane::{area, diagonal, distance};

use crate::corner::abeam;
use crate::cut::Cut;
use crate::envelope::envelope;
use crate::error::Error;
use crate::flood::{Flood, rings_between};
use crate::meeting::{index_of, meet};
use crate::overlay::buffer;
use crate::ruler::Ruler;
use crate::sides::sides;
use crate::spread::spread;
use crate::strip::{Room, Strip};
use crate::wings::{Scale, Wings};

/// The envelope lies this share of a wing beyond the floodplain, which smooths a ragged edge by about as much.
const MARGIN: f64 = 0.25;
/// The error of that envelope, as a share of the margin. Nobody sees it, so it need only clear the river.
const MARGIN_ERROR: f64 = 0.05;
/// The error of the distance to which sections are extended, as a share of it.
const EXTEND_ERROR: f64 = 0.002;
/// What opens on more than this share of the river is its own floodplain, however deep, and no side valley.
const MOUTH: f64 = 0.5;
/// The direction of a floodplain at its end is that of the river over so many of its widths, which hold a meander.
const FLOOD_WIDTHS: f64 = 1.5;
/// An extension follows the river, so there it is taken over the length of a wing.
const EXTEND_WIDTHS: f64 = 0.5;
/// How many times the size of the river its floodplain may be.
const LARGEST: f64 = 1e6;
/// In the channel, sections are only parted: by this share of their spacing, or of the width. It turns a fan by about 2°.
const PARTING: f64 = 0.1;

/// How far sections go beyond the banks.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Floodplain {
    /// No further.
    #[default]
    None,
    /// To this distance from the river.
    Extend(f64),
    /// To the edge of all that these rings go round. They may overlap, cross themselves, and cross the banks.
    Within(Vec<LineString>),
    /// To two lines, each in either direction. One may be longer than the other.
    Between([LineString; 2]),
}

impl Floodplain {
    /// Its rings or its two lines.
    pub fn lines(&self) -> &[LineString] {
        match self {
            Self::Within(rings) => rings,
            Self::Between(lines) => lines,
            Self::None | Self::Extend(_) => &[],
        }
    }
}

/// A river and its floodplain, prepared in near-linear time.
#[derive(Debug)]
pub struct Valley {
    /// The left bank downstream and the right bank upstream, so that each has its land on the left.
    banks: [Ruler; 2],
    channel: Strip,
    width: f64,
    flood: Option<Flood>,
    wings: [Option<Wings>; 2],
}

impl Valley {
    /// Both banks run downstream. They share an end, or a straight cap joins them there.
    ///
    /// # Errors
    /// If they bound no simple polygon with `left` on the left, or the floodplain is not finite or not at the river.
    pub fn new(left: &[Coord], right: &[Coord], floodplain: &Floodplain) -> Result<Self, Error> {
        let banks = [left.to_vec(), right.iter().rev().copied().collect()].map(Ruler::new);
        if banks.iter().any(|bank| bank.points.len() < 2) {
            return Err(Error::NoRiver);
        }
        let channel = Strip::new(right.iter().chain(left.iter().rev()).copied().collect()).or(Err(Error::NoRiver))?;
        let river = &channel.ring.points;
        let width = 2.0 * area(river) / (banks[0].length() + banks[1].length());
        let largest = LARGEST * diagonal(river);
        let (polygons, flood, spans, scale) = match *floodplain {
            Floodplain::None => return Ok(Self { banks, channel, width, flood: None, wings: [None, None] }),
            Floodplain::Extend(wing) if !(wing > 0.0 && wing.is_finite()) => return Err(Error::BadLength),
            Floodplain::Extend(wing) if wing > largest => return Err(Error::TooLarge),
            _ if floodplain.lines().iter().flatten().any(|&p| distance(p, river[0]) > largest) => {
                return Err(Error::TooLarge);
            }
            Floodplain::Extend(wing) => {
                let spans = banks.each_ref().map(|bank| Some([0.0, bank.length()]));
                let polygons = buffer(std::slice::from_ref(river), wing, EXTEND_ERROR);
                (polygons, None, spans, Scale { river: width, wing, margin: 0.0 })
            }
            Floodplain::Within(_) | Floodplain::Between(_) => {
                let flood = match floodplain {
                    Floodplain::Between(lines) => Flood::new(&rings_between(lines, &banks))?,
                    _ => Flood::new(floodplain.lines())?,
                };
                let (flood, spans) = flood.beside(&banks, width / 2.0);
                if spans == [None; 2] {
                    return Err(Error::Apart);
                }
                let wing = flood.half_width().max(width);
                let polygons =
                    buffer(&[&flood.rings, std::slice::from_ref(river)].concat(), MARGIN * wing, MARGIN_ERROR);
                (polygons, Some(flood), spans, Scale { river: width, wing, margin: MARGIN * wing })
            }
        };
        let envelope = envelope(polygons, river, flood.as_ref(), channel.ring.step(scale.wing.max(width) / 2.0))?;
        let far = diagonal(&envelope);
        let extents =
            banks.iter().zip(spans).filter_map(|(bank, span)| span.map(|[from, to]| diagonal(&bank.part(from, to))));
        let [on_left, on_right] =
            sides(envelope, river, &banks, [2.0 * scale.wing, MOUTH * extents.fold(0.0, f64::max)])?;
        let over = if flood.is_some() { FLOOD_WIDTHS } else { EXTEND_WIDTHS };
        let edges = [&on_left, &on_right].map(|side| index_of([&side.edge.points]));
        let wings = |k: usize, side| {
            let across = |span: [f64; 2]| span.map(|station| abeam(&banks[k], station, &edges, far, over));
            let new = |span| Wings::new(side, &banks[k], span, across(span), flood.as_ref(), scale);
            spans[k].map(new).transpose()
        };
        let (on_left, on_right) = rayon::join(|| wings(0, on_left), || wings(1, on_right));
        Ok(Self { wings: [on_left?, on_right?], banks, channel, width, flood })
    }

    /// The cut through each pair of lengths along the left and the right bank. The pairs must be in order downstream.
    ///
    /// Cuts that share a point of a bank are moved a little apart. There is none where the channel has no width, for a
    /// pair that repeats the one before, or where the digits of the coordinates leave no room.
    pub fn cuts(&self, places: &[[f64; 2]]) -> Vec<Option<Cut>> {
        let (ring, lengths) = (&self.channel.ring, self.banks.each_ref().map(Ruler::length));
        let cap = distance(self.banks[0].points[0], ring.points[0]);
        let across = |[left, right]: [f64; 2]| [right, ring.length() - cap - left];
        let (mut numbers, mut guide) = (Vec::new(), Vec::new());
        for (k, &[left, right]) in places.iter().enumerate() {
            let [p, q] = across([left, right]).map(|station| ring.at(station));
            if distance(p, q) > ring.noise && guide.last().is_none_or(|last| left.midpoint(right) - last > ring.noise) {
                numbers.push(k);
                guide.push(left.midpoint(right));
            }
        }
        let [left, right] = [0, 1].map(|side| {
            let mut feet: Vec<f64> = numbers.iter().map(|&k| places[k][side]).collect();
            spread(&mut feet, &guide, PARTING, [0.0, lengths[side]]);
            feet
        });
        let ends: Vec<_> = left.iter().zip(&right).map(|(&left, &right)| across([left, right])).collect();
        let channels = self.channel.lines(&ends, Room { gap: PARTING * PARTING * self.width, slope: PARTING });
        let feet = [left, right.iter().rev().map(|station| lengths[1] - station).collect()];
        let wings = |side: usize| self.wings[side].as_ref().map(|wings| wings.from(&feet[side], self.flood.as_ref()));
        let (on_left, on_right) = rayon::join(|| wings(0), || wings(1));

        let (mut cuts, mut last) = (vec![None; places.len()], Vec::new());
        for (k, channel) in channels.iter().enumerate() {
            let upward = channels.len() - 1 - k;
            let [left, right] =
                [(&on_left, k), (&on_right, upward)].map(|(all, k)| all.as_ref().map_or(&[][..], |all| &all[k][1..]));
            let line: Vec<Coord> = left.iter().rev().chain(channel.iter().rev()).chain(right).copied().collect();
            // Only rounding can spoil a line, as where it would have to pass along a hairline of land or water.
            if self.channel.is_met_only_at(&line, [channel[0], channel[channel.len() - 1]]) && !meet(&line, &last) {
                last.clone_from(&line);
                let banks = [left.len(), left.len() + channel.len() - 1];
                cuts[numbers[k]] = Some(Cut { line, banks, feet: [feet[0][k], feet[1][upward]] });
            }
        }
        cuts
    }

    /// How far water flows over the left and the right of the floodplain between two of its cuts.
    ///
    /// That is from the middle of one wing to that of the other, and round those bends of the bank that are larger than
    /// the wings. Without wings it is the length of the bank.
    pub fn reaches(&self, from: &Cut, to: &Cut) -> [f64; 2] {
        [0, 1].map(|side| from.reach(to, side, &self.banks[side]))
    }
}
