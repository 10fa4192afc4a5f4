//! The part of a section that has heights.

use geo_types::Coord;
use geoleash_message::{Result, ensure};
use geoleash_plane::{distance, length};
use geoleash_types::CrossSection;

/// In the unit of the coordinates.
pub(super) struct Surface {
    pub cut_line: Vec<Coord>,
    /// As shares of the cut line.
    pub banks: [f64; 2],
    /// At least two, or none.
    pub points: Vec<[f64; 3]>,
}

impl Surface {
    /// The cut line ends where the heights do. Otherwise the banks, which are shares of it, would miss their ground.
    pub fn known(section: &CrossSection, metres: f64) -> Result<Self> {
        let CrossSection { cut_line, banks, surface, .. } = section;
        ensure!(banks[0] <= banks[1], "a section has its left bank after its right one");
        let place = |&[x, y, _]: &[f64; 3]| Coord { x, y };
        let mut known =
            Vec::from_iter(offsets(surface.iter().map(place)).zip(surface).filter(|(_, p)| p[2].is_finite()));
        let (mut cut_line, mut start) = (cut_line.0.clone(), 0.0);
        match known[..] {
            [] | [_] => known.clear(),
            // What is left would not cross the river.
            [(from, _), .., (to, _)] if to * metres < banks[0] || from * metres > banks[1] => known.clear(),
            [(from, first), .., (to, last)]
                if [0, surface.len() - 1].iter().any(|&end| !surface[end][2].is_finite()) =>
            {
                // A bend may be one of the two ends, but for the rounding of its offset.
                let is_inner = |&(at, p): &(f64, Coord)| from < at && at < to && p != place(first) && p != place(last);
                let bends = offsets(cut_line.iter().copied()).zip(cut_line.iter().copied()).filter(is_inner);
                cut_line = [place(first)].into_iter().chain(bends.map(|bend| bend.1)).chain([place(last)]).collect();
                start = from;
            }
            _ => {}
        }
        let banks = banks.map(|bank| ((bank / metres - start) / length(&cut_line)).clamp(0.0, 1.0));
        Ok(Self { cut_line, banks, points: known.into_iter().map(|(_, &[x, y, z])| [x, y, z / metres]).collect() })
    }
}

/// The length along a line to each of its points.
fn offsets(line: impl Iterator<Item = Coord>) -> impl Iterator<Item = f64> {
    line.scan((None, 0.0), |(last, offset), p| {
        *offset += last.replace(p).map_or(0.0, |last| distance(last, p));
        Some(*offset)
    })
}
