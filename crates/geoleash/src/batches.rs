//! Sections a batch at a time, for those who need not hold them all.

use std::collections::VecDeque;

use geoleash_sections::{Along, Section, Spacing};

use crate::{Error, Pair};

/// Sections are made at least so many at a time, which keeps a few threads busy. A pair with more vertices takes as many
/// as it has of those, since they need less memory than the pair itself.
const PART: usize = 8192;

/// The sections of [`Pair::sections_along`], in the same order, of which only a few thousand are held at a time.
#[derive(Debug)]
pub struct SectionBatches {
    along: Along,
    /// The parts of the spacing that are still to be made.
    parts: VecDeque<Spacing>,
    /// For each of them, the least [`travel`] from there on. Stations can go back, so this tells what has to wait.
    floors: Option<VecDeque<f64>>,
    /// Made, and in order.
    made: VecDeque<Section>,
    left: usize,
}

impl Pair {
    /// Starts on the sections of [`sections_along`](Self::sections_along). None is made yet.
    ///
    /// # Errors
    /// As [`sections`](Self::sections).
    pub fn section_batches(&self, along: Along, spacing: Spacing) -> Result<SectionBatches, Error> {
        spacing.check()?;
        let sweep = self.sweep()?;
        let length = match (along, self.main_line()?) {
            (Along::Centerline, Some(line)) => line.length(),
            _ => sweep.length_along(along),
        };
        let size = self.leashes().outline().ring().len().next_multiple_of(PART);
        let (left, parts) = spacing.split(length, || sweep.round_spacing(along, 1.0), size)?;
        Ok(SectionBatches { along, parts: parts.into(), floors: None, made: VecDeque::new(), left })
    }
}

impl SectionBatches {
    /// How many sections are still to come.
    pub fn left(&self) -> usize {
        self.left
    }

    /// The next sections of the pair that this is from: `most` of them, or all that are [left](Self::left).
    ///
    /// # Errors
    /// As [`Pair::sections`].
    pub fn take(&mut self, pair: &Pair, most: usize) -> Result<Vec<Section>, Error> {
        if self.floors.is_none() {
            self.floors = Some(self.floors(pair)?);
        }
        while let Some(floors) = &mut self.floors
            && let Some(&part) = self.parts.front()
            && self.made.get(most).is_none_or(|section| travel(section) > floors[0])
        {
            let part = pair.sections_along(self.along, part)?;
            _ = (self.parts.pop_front(), floors.pop_front());
            let goes_back = self.made.back().zip(part.first()).is_some_and(|(last, next)| travel(next) < travel(last));
            self.made.extend(part);
            if goes_back {
                self.made.make_contiguous().sort_by(|p, q| travel(p).total_cmp(&travel(q)));
            }
        }
        let count = most.min(self.made.len());
        self.left -= count;
        Ok(self.made.drain(..count).collect())
    }

    /// This makes the sections a first time, and keeps none.
    fn floors(&self, pair: &Pair) -> Result<VecDeque<f64>, Error> {
        let mut floors = VecDeque::from(vec![f64::INFINITY; self.parts.len()]);
        let mut least = f64::INFINITY;
        // Along the banks nothing goes back.
        for k in (1..self.parts.len()).rev().filter(|_| self.along != Along::Banks) {
            least = pair.sections_along(self.along, self.parts[k])?.iter().map(travel).fold(least, f64::min);
            floors[k] = least;
        }
        Ok(floors)
    }
}

/// How far the matching has come at a section.
fn travel(section: &Section) -> f64 {
    section.station_a + section.station_b
}
