//! What the map and the profile of a pair show: its sections, or leashes where it has none.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use geo_types::Coord;
use geoleash::{Along, Centerline, Error, Method, Pair, Section, Spacing};

use crate::figure::{Figure, Path};
use crate::options::Options;
use crate::views::map::{Map, sections_key};
use crate::views::profile::Profile;
use crate::walk::{Walk, interpolate, progress, within};

/// How many widths the profile is drawn through, for each length of the shape that is as long as it is wide.
const PROFILE_DENSITY: f64 = 8.0;
/// At least one for each pixel, and no more than a zoom can use.
const PROFILE_POINTS: RangeInclusive<usize> = 1000..=16_000;
/// The same for the leashes on a map that has no sections: about as many as there would be sections.
const LEASH_DENSITY: f64 = 1.5;
const LEASHES: RangeInclusive<usize> = 80..=16_000;

pub(crate) struct Scene<'a> {
    pub walk: &'a Walk<'a>,
    pub options: &'a Options,
    across: Across<'a>,
}

enum Across<'a> {
    Sections {
        centerline: Centerline,
        /// Those on the map.
        shown: Cow<'a, [Section]>,
        /// Those that trace the profile, which does not depend on the user's spacing.
        dense: Vec<Section>,
    },
    Leashes(Vec<Path>),
}

impl<'a> Scene<'a> {
    pub fn new(
        pair: &Pair,
        walk: &'a Walk<'a>,
        sections: Option<&'a [Section]>,
        options: &'a Options,
    ) -> Result<Self, Error> {
        if walk.method != Method::Exact || walk.leashes.outline().is_within() {
            let leashes = walk.spread(walk.count(LEASH_DENSITY, LEASHES)).map(|place| walk.leash(place));
            return Ok(Self { walk, options, across: Across::Leashes(leashes.collect()) });
        }
        let shown = match sections {
            Some(sections) => sections.into(),
            None => {
                let spacing = pair.round_spacing(Along::Centerline, options.scale)? / options.scale;
                pair.sections(Spacing::Every(spacing))?.into()
            }
        };
        let centerline = pair.centerline()?;
        let count = within(PROFILE_DENSITY * centerline.length / centerline.mean_width, PROFILE_POINTS);
        let dense = pair.sections(Spacing::Count(count))?;
        Ok(Self { walk, options, across: Across::Sections { centerline, shown, dense } })
    }

    pub fn facts(&self) -> Vec<String> {
        let mut facts = Vec::new();
        if let Across::Sections { centerline, .. } = &self.across {
            facts.push(format!("Centerline {}", self.options.length(centerline.length)));
            facts.push(format!("Mean width {}", self.options.length(centerline.mean_width)));
        }
        facts.push(self.walk.fact(self.options));
        facts
    }

    pub fn map(&self) -> Map<'_> {
        let (walk, options) = (self.walk, self.options);
        let bottleneck = Some((walk.leash(walk.bottleneck), format!("Bottleneck, {}", options.length(walk.distance))));
        let map = Map { bottleneck, ..Map::of(walk) };
        match &self.across {
            Across::Sections { centerline, shown, .. } => Map {
                sections: shown.iter().map(|section| section.line.0.as_slice()).collect(),
                sections_key: sections_key(shown.len(), shown.iter().map(|section| section.station), options),
                centerline: Some(&centerline.line.0),
                ..map
            },
            Across::Leashes(leashes) => {
                Map { sections: leashes.iter().map(Vec::as_slice).collect(), sections_key: "Leashes".into(), ..map }
            }
        }
    }

    pub fn profile(&self) -> Figure {
        let walk = self.walk;
        let profile = match &self.across {
            Across::Sections { centerline, shown, dense } => {
                let widths = |sections: &[Section]| sections.iter().map(|s| (s.station, s.width).into()).collect();
                Profile {
                    sections: widths(shown),
                    mean: Some(centerline.mean_width),
                    ..Profile::of_widths(widths(dense))
                }
            }
            Across::Leashes(_) => {
                let stops = walk.stops(walk.count(PROFILE_DENSITY, PROFILE_POINTS));
                let line = stops.into_iter().map(|place| (progress(place), walk.length(place)).into()).collect();
                Profile { names: ["Mean distance along the two curves", "Leash"], ..Profile::of_widths(line) }
            }
        };
        Profile { distance: Some((walk.distance, walk.fact(self.options))), ..profile }.figure(self.options)
    }

    /// Where a leash of the matching stands in the profile.
    pub fn station(&self, place: Coord) -> f64 {
        let Across::Sections { dense, .. } = &self.across else { return progress(place) };
        let key = |section: &Section| progress((section.station_a, section.station_b).into());
        interpolate(dense, key, |section| section.station, progress(place))
    }
}
