//! The paths from each point in turn.

use geo_types::LineString;
use geoleash_message::words::count;
use geoleash_message::{Note, Result, Setting, hint};
use rayon::prelude::*;

use super::Paths;
use super::basin::Found;
use crate::survey::guarded;

/// About so many paths are in memory at a time, at up to some kilobytes each.
const BATCH: usize = 10_000;
/// A batch has at least so many starting points for each thread, which evens out their times.
const STARTS: usize = 4;

/// The way from one point to another. Without a path it has no length, and its line is empty.
pub(super) struct Way {
    /// The index in its own set. A point that can reach no other has no nearest.
    pub to: Option<usize>,
    pub length: Option<f64>,
    /// In the input's coordinates, if lines are asked for.
    pub line: Option<LineString>,
}

impl Way {
    fn none(to: Option<usize>, has_line: bool) -> Self {
        Self { to, length: None, line: has_line.then(LineString::empty) }
    }

    /// Takes a path if it is the first or the shortest. The points that it may lead to are numbered from `first`.
    fn offer(&mut self, Found { to, length, line, .. }: Found, first: usize) {
        if self.length.is_none_or(|own| length < own) {
            *self = Self { to: Some(to - first), length: Some(length), line };
        }
    }
}

impl Paths {
    /// Hands over each starting point with its ways, in order. The note tells of points that land keeps apart.
    pub(super) fn ways(
        &self,
        has_lines: bool,
        progress: &(dyn Fn(f64) + Sync),
        mut each: impl FnMut(usize, Vec<Way>) -> Result<()>,
    ) -> Result<Vec<Note>> {
        let (starts, (targets, first)) = (self.from.len(), self.targets());
        let (mut apart, mut example) = (0, None);
        let mut each = |from: usize, ways: Vec<Way>| {
            // A point that is in no water has had its own warning.
            let is_placed = |point: usize| !self.homes[point].is_empty();
            for way in ways.iter().filter(|way| way.length.is_none() && is_placed(from)) {
                if way.to.is_none_or(|to| is_placed(first + to)) {
                    apart += 1;
                    example.get_or_insert((from, way.to));
                }
            }
            each(from, ways)
        };
        if self.options.nearest {
            for (from, way) in guarded(|| self.nearest(has_lines))?.into_iter().enumerate() {
                each(from, vec![way])?;
                progress(1.0 / starts as f64);
            }
        } else {
            let batch = (BATCH / targets.len()).max(STARTS * rayon::current_num_threads());
            let work = |from| self.ways_from(from, has_lines).inspect(|_| progress(1.0 / starts as f64));
            for points in (0..starts).step_by(batch).map(|start| start..starts.min(start + batch)) {
                let all: Vec<_> = guarded(|| Ok(points.clone().into_par_iter().with_max_len(1).map(work).collect()))?;
                points.zip(all).try_for_each(|(from, ways)| each(from, ways?))?;
            }
        }
        let note = example.map(|(from, to)| {
            let text = match to {
                Some(to) => format!("no way by water joins {}, first from {from} to {to}", count(apart, "pair")),
                None => format!("no way by water leads from {} to another, first from {from}", count(apart, "point")),
            };
            let hint = hint![Setting::Dissolve, " joins polygons that adjoin, and ", Setting::Gap, " closes gaps"];
            Note::warning(text).advise(hint)
        });
        Ok(Vec::from_iter(note))
    }

    /// To each point of the second set, or else to each later one of the first.
    fn ways_from(&self, from: usize, has_lines: bool) -> Result<Vec<Way>> {
        let first = self.targets().1;
        let least = first.max(from + 1);
        let mut ways = Vec::from_iter((least..self.homes.len()).map(|to| Way::none(Some(to - first), has_lines)));
        for &basin in &self.homes[from] {
            for found in self.basins[basin].paths(from, least, has_lines)? {
                ways[found.to - least].offer(found, first);
            }
        }
        Ok(ways)
    }

    fn nearest(&self, has_lines: bool) -> Result<Vec<Way>> {
        let (first, mut ways) =
            (self.targets().1, Vec::from_iter((0..self.from.len()).map(|_| Way::none(None, has_lines))));
        let second = self.to.is_some().then_some(first);
        for own in self.basins.par_iter().map(|basin| basin.nearest(second, has_lines)).collect::<Vec<_>>() {
            own?.into_iter().for_each(|found| ways[found.from].offer(found, first));
        }
        Ok(ways)
    }
}
