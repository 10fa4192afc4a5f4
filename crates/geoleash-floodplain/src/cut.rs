//! One section of a model, seen from above.

use geo_types::Coord;
use geodesic_poly::plane::{distance, length, simplified};

use crate::ruler::Ruler;

/// A section's line over the channel and the floodplain.
#[derive(Clone, Debug, PartialEq)]
pub struct Cut {
    pub(crate) line: Vec<Coord>,
    /// The vertices on the left and the right bank.
    pub(crate) banks: [usize; 2],
    /// Their stations, each along its bank clockwise round the river.
    pub(crate) feet: [f64; 2],
}

impl Cut {
    /// Its vertices from left to right, looking downstream. Two of them are on the banks.
    pub fn line(&self) -> &[Coord] {
        &self.line
    }

    /// Its part from bank to bank.
    pub fn channel(&self) -> &[Coord] {
        &self.line[self.banks[0]..=self.banks[1]]
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        length(&self.line)
    }

    /// The lengths along it from its left end to the left and the right bank.
    pub fn banks(&self) -> [f64; 2] {
        self.banks.map(|vertex| length(&self.line[..=vertex]))
    }

    /// How far water flows over one side of the floodplain to another cut: from the middle of one wing to that of the
    /// other, and round those bends of the `bank` that are larger than the wings.
    pub(crate) fn reach(&self, other: &Self, side: usize, bank: &Ruler) -> f64 {
        let [(p, own), (q, others)] = [self, other].map(|cut| {
            let wing = Ruler::new([&cut.line[..=cut.banks[0]], &cut.line[cut.banks[1]..]][side].to_vec());
            (if wing.length() > 0.0 { wing.at(wing.length() / 2.0) } else { wing.points[0] }, wing.length())
        });
        let feet = [self.feet[side], other.feet[side]];
        let way = simplified(&bank.part(feet[0].min(feet[1]), feet[0].max(feet[1])), own.midpoint(others) / 2.0);
        distance(p, q) + length(&way) - distance(way[0], way[way.len() - 1])
    }
}
