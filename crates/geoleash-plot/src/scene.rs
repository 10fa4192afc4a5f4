//! What the map and the profile of a pair show.

use geo_types::Coord;

use crate::Options;
use crate::figure::{Figure, Path};
use crate::views::map::Map;
use crate::views::profile::Profile;
use crate::walk::{Walk, progress};

pub(crate) struct Scene<'a> {
    pub walk: &'a Walk<'a>,
    pub options: &'a Options,
    leashes: Vec<Path>,
}

impl<'a> Scene<'a> {
    pub fn new(walk: &'a Walk<'a>, options: &'a Options) -> Self {
        let leashes = walk.spread(walk.count(2.0, 80..=16_000)).map(|place| walk.leash(place)).collect();
        Self { walk, options, leashes }
    }

    pub fn facts(&self) -> Vec<String> {
        vec![self.walk.fact(self.options)]
    }

    pub fn map(&self) -> Map<'_> {
        let walk = self.walk;
        let bottleneck =
            Some((walk.leash(walk.bottleneck), format!("Bottleneck, {}", self.options.length(walk.distance))));
        let sections = self.leashes.iter().map(Vec::as_slice).collect();
        Map { sections, sections_key: "Leashes".into(), bottleneck, ..Map::of(walk) }
    }

    pub fn profile(&self) -> Figure {
        let walk = self.walk;
        let distance = Some((walk.distance, walk.fact(self.options)));
        let line = walk.stops(walk.count(8.0, 1000..=16_000)).into_iter().map(|p| (progress(p), walk.length(p)).into());
        let names = ["Mean distance along the two curves", "Leash"];
        Profile { names, distance, ..Profile::of_widths(line.collect()) }.figure(self.options)
    }

    /// Where a leash of the matching stands in the profile.
    pub fn station(&self, place: Coord) -> f64 {
        progress(place)
    }
}
