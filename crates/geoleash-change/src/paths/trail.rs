//! Where each survey is at a station.

use geo_types::Coord;

use super::stations::Station;
use crate::results::Visit;
use crate::series::{Series, Track};

pub(super) struct Trail {
    /// In order of time, and as yet without positions.
    pub visits: Vec<Visit>,
    /// Between two surveys, their leash from the earlier.
    pub leash: Option<Vec<Coord>>,
}

/// All stations go through one track before the next, while that is in the processor's cache.
pub(super) fn trails(series: &Series, stations: &[Station]) -> Vec<Trail> {
    let empty = |_| Trail { visits: Vec::with_capacity(series.tracks.len()), leash: None };
    let mut trails = Vec::from_iter(stations.iter().map(empty));
    for track in &series.tracks {
        for (trail, station) in trails.iter_mut().zip(stations) {
            trail.visit(series, track, station);
        }
    }
    for trail in &mut trails {
        trail.visits.sort_by(|a, b| series.time(a.survey).total_cmp(&series.time(b.survey)));
    }
    trails
}

impl Trail {
    fn visit(&mut self, series: &Series, track: &Track, station: &Station) {
        let visit = |survey, point, offset, flag| Visit { survey, point, position: 0.0, offset, flag, counts: true };
        if let Some(transect) = &station.transect {
            let crossing = transect.crossing(series, track);
            self.visits.extend(crossing.map(|(part, point, offset)| visit(part.survey, point, offset, None)));
        } else if let Some(step) = track.follow(station.part, station.held, station.reach) {
            let (point, left) = track.reach(&series.layers, &step, series.spread);
            let offset = left * series.sides.left[station.part] + 0.0;
            self.visits.push(visit(track.smooth.parts[step.part].survey, point, offset, step.flag));
            if !series.is_series() && step.left != 0.0 {
                let leash = self.leash.insert(step.leash());
                if track.layer == 0 {
                    leash.reverse();
                }
            }
        }
    }
}
