//! A line of the user's, along which positions are measured.

use geo_types::Coord;

use crate::lines::{Budget, Line, Part, contacts};
use crate::quantile::quantile;
use crate::series::{Series, Track};

pub(crate) struct Transect {
    /// Offsets grow the way that it counts as drawn.
    line: Line,
}

impl Transect {
    pub fn new(line: Line) -> Self {
        Self { line }
    }

    pub fn turn(&mut self) {
        self.line.reversed = !self.line.reversed;
    }

    /// The crossing with a track that has the greatest offset, and the part that it is on.
    pub fn crossing<'a>(&self, series: &'a Series, track: &Track) -> Option<(&'a Part, Coord, f64)> {
        let layer = &series.layers[track.layer];
        let parts = layer.around(&self.line).filter(|part| track.parts.binary_search(part).is_ok());
        let crossings = parts.map(|part| &layer.parts[part]).flat_map(|part| {
            let slack = self.line.slack.max(part.line.slack);
            // The budget is a million crossings, of which no transect has need.
            let links = contacts([&self.line, &part.line], slack, &mut Budget::new(0)).unwrap_or_default();
            links.into_iter().map(move |link| (part, link.points[0], self.line.drawn(link.at[0])))
        });
        crossings.max_by(|a, b| a.2.total_cmp(&b.2).then(a.0.number.cmp(&b.0.number)))
    }

    /// Where the surveys usually cross it, and its direction there.
    pub fn shore(&self, series: &Series) -> Option<(Coord, Coord)> {
        /// So many tracks are enough to tell.
        const ASKED: usize = 15;
        let offsets = |stride: usize| {
            Vec::from_iter(
                series.tracks.iter().step_by(stride).filter_map(|track| Some(self.crossing(series, track)?.2)),
            )
        };
        let mut offsets =
            [series.tracks.len().div_ceil(ASKED), 1].into_iter().map(offsets).find(|all| !all.is_empty())?;
        let station = self.line.drawn(quantile(&mut offsets, 0.5));
        let heading = self.line.heading(station, 0.0);
        Some((self.line.point_at(station), if self.line.reversed { -heading } else { heading }))
    }

    /// The offset of its place that is nearest to a point.
    pub fn offset(&self, p: Coord) -> f64 {
        self.line.nearest(p, f64::INFINITY).map_or(0.0, |nearest| self.line.drawn(nearest.station))
    }
}
