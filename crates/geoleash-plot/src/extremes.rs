//! Where the widest and the narrowest section are. The centerline gives only their widths.

use geo_types::{Coord, LineString};
use geoleash::poly::plane::distance;
use geoleash::{Error, Pair, Section};

use crate::walk::interpolate;

/// Widths that differ by less than this share read the same on a page.
const SAME: f64 = 1e-5;
/// The search halves so many gaps at a time, and so many times. That bounds it where no section has the width sought.
const GAPS: usize = 64;
const ROUNDS: usize = 100;
/// A gap is not halved below this share of the centerline. The width jumps in it.
const FINEST: f64 = 1e-8;

#[derive(Clone, Copy)]
pub(crate) enum Extreme {
    Widest,
    Narrowest,
}

impl Extreme {
    fn score(self, width: f64) -> f64 {
        if matches!(self, Self::Widest) { width } else { -width }
    }

    /// Whether one width is visibly more extreme than another.
    pub fn beats(self, width: f64, other: f64) -> bool {
        self.score(width) - self.score(other) > SAME * other
    }

    pub fn among<'a>(self, sections: impl IntoIterator<Item = &'a Section>) -> Option<&'a Section> {
        sections.into_iter().max_by(|p, q| self.score(p.width).total_cmp(&self.score(q.width)))
    }

    /// Of the sections that count, the one whose width is `goal`, or else the nearest that was found.
    ///
    /// It looks between the `known` sections, which are along the pair's own `centerline`.
    pub fn find(
        self,
        pair: &Pair,
        centerline: &LineString,
        known: &[Section],
        goal: f64,
        counts: impl Fn(&Section) -> bool,
    ) -> Result<Option<Section>, Error> {
        let mut sections = known.to_vec();
        sections.sort_by(|p, q| p.station.total_cmp(&q.station));
        let (mut gaps, vertices) = (Vec::from_iter((1..sections.len()).map(|k| [k - 1, k])), stations(centerline));
        let finest = FINEST * vertices[vertices.len() - 1].0;
        let mut best = self.among(sections.iter().filter(|section| counts(section))).cloned();
        for _ in 0..ROUNDS {
            gaps.retain(|gap| {
                let [p, q] = gap.map(|k| &sections[k]);
                q.station - p.station > finest && (counts(p) || counts(q)) && !self.beats(goal, self.bound(p, q))
            });
            if gaps.is_empty() || best.as_ref().is_some_and(|best| !self.beats(goal, best.width)) {
                break;
            }
            let promise = |&[p, q]: &[usize; 2]| self.score(sections[p].width).max(self.score(sections[q].width));
            gaps.sort_by(|p, q| promise(p).total_cmp(&promise(q)));
            let halved = gaps.split_off(gaps.len().saturating_sub(GAPS));
            let middle = |&[p, q]: &[usize; 2]| sections[p].station.midpoint(sections[q].station);
            let stations = Vec::from_iter(halved.iter().map(middle));
            let point = |&station: &f64| interpolate(&vertices, |vertex| vertex.0, |vertex| vertex.1, station);
            let found = pair.sections_through(&Vec::from_iter(stations.iter().map(point)))?;
            for (([p, q], station), section) in halved.into_iter().zip(stations).zip(found) {
                let Some(mut section) = section else { continue };
                best = self.among(best.iter().chain(Some(&section).filter(|section| counts(section)))).cloned();
                // A leash may meet the centerline elsewhere too.
                section.station = station;
                gaps.extend([[p, sections.len()], [sections.len(), q]]);
                sections.push(section);
            }
        }
        Ok(best)
    }

    /// No width between two sections is more extreme: a leash changes by no more than its ends move.
    fn bound(self, p: &Section, q: &Section) -> f64 {
        let moved = (q.station_a - p.station_a).abs() + (q.station_b - p.station_b).abs();
        (p.width + q.width + self.score(moved)) / 2.0
    }
}

/// The vertices of a line, each after the length up to it.
fn stations(line: &LineString) -> Vec<(f64, Coord)> {
    let step = |last: &mut (f64, Coord), &point: &Coord| {
        *last = (last.0 + distance(last.1, point), point);
        Some(*last)
    };
    line.coords().scan((0.0, line[0]), step).collect()
}
