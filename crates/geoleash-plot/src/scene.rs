//! What the views of a pair show: its sections, or leashes where it has none.

use std::ops::RangeInclusive;

use geo_types::{Coord, LineString, Polygon};
use geoleash::network::Islands;

use crate::crowd::finest_stride;
use crate::figure::{Figure, Layer, Path};
use crate::options::Options;
use crate::page::{Jump, Page, Stop, Track, View, Word, pack_ground};
use crate::views::freespace;
use crate::views::map::{Map, sections_key};
use crate::views::profile::Profile;
use crate::views::slabs::Slabs;
use crate::walk::{Walk, progress};
use crate::widths::{self, PROFILE_DENSITY, PROFILE_POINTS, Widths};

/// How many leashes a map without sections has, for each length of the shape that is as long as it is wide, and in
/// all: about as many as there would be sections.
const LEASH_DENSITY: f64 = 1.5;
const LEASHES: RangeInclusive<usize> = 80..=16_000;
/// The same for the stops of the leash on a page, which are close enough for it to glide.
const STOP_DENSITY: f64 = 3.0;
const STOPS: RangeInclusive<usize> = 600..=4000;

const WORDS: [Word; 5] = [
    ("Leash", "the shortest way by water between walkers on banks a and b."),
    ("Fréchet distance", "the shortest leash that gets both to the end."),
    ("Bottleneck", "where the leash is longest, which may be up a creek."),
    ("Free space", "the places on a and b that so long a leash can join."),
    ("Slabs", "stretches of b. Near ones are the nearest to some point of a."),
];

const MODEL_SECTION: Word = ("Section", "a line across the valley. Its width is that between the banks.");

pub(crate) struct Scene<'a> {
    walk: &'a Walk<'a>,
    options: &'a Options,
    islands: &'a [LineString],
    pub whole: Option<&'a Polygon>,
    pub floodplain: &'a [LineString],
    widths: Option<Widths<'a>>,
    /// What the map shows if there are no widths.
    leashes: Vec<Path>,
}

impl<'a> Scene<'a> {
    pub fn new(
        walk: &'a Walk<'a>,
        widths: Option<Widths<'a>>,
        islands: &'a [LineString],
        options: &'a Options,
    ) -> Self {
        let count = if widths.is_some() { 0 } else { walk.count(LEASH_DENSITY, LEASHES) };
        Self {
            walk,
            options,
            islands,
            whole: None,
            floodplain: &[],
            widths,
            leashes: walk.spread(count).map(|place| walk.leash(place)).collect(),
        }
    }

    pub fn facts(&self) -> Vec<String> {
        let mut facts = Vec::new();
        if let Some(Widths { centerline, .. }) = &self.widths {
            facts.push(format!("Centerline {}", self.options.length(centerline.length)));
            facts.push(format!("Mean width {}", widths::show_mean_width(centerline, self.options)));
        }
        facts.push(self.walk.fact(self.options));
        facts
    }

    pub fn map(&self) -> Map<'_> {
        let (walk, options) = (self.walk, self.options);
        let bottleneck = Some((walk.leash(walk.bottleneck), format!("Bottleneck, {}", options.length(walk.distance))));
        let map =
            Map { bottleneck, islands: self.islands, whole: self.whole, floodplain: self.floodplain, ..Map::of(walk) };
        let Some(widths @ Widths { pair, centerline, shown, model, .. }) = &self.widths else {
            let sections = self.leashes.iter().map(Vec::as_slice).collect();
            return Map { sections, sections_key: "Leashes".into(), ..map };
        };
        let lines =
            |is_known| shown.iter().filter(move |own| pair.is_known(own) == is_known).map(|own| widths.line(own));
        Map {
            sections: lines(true).collect(),
            unknown: lines(false).collect(),
            is_model: !model.is_empty(),
            sections_key: sections_key(shown.len(), shown.iter().map(|section| section.station), options),
            centerline: Some(&centerline.line.0),
            ..map
        }
    }

    pub fn profile(&self) -> Figure {
        let walk = self.walk;
        let of_leashes = || {
            let stops = walk.stops(walk.count(PROFILE_DENSITY, PROFILE_POINTS));
            let line = stops.into_iter().map(|place| (progress(place), walk.length(place)).into()).collect();
            Profile { names: ["Mean distance along the two curves", "Leash"], ..Profile::of_widths(line) }
        };
        let profile = self.widths.as_ref().map_or_else(of_leashes, Widths::profile);
        Profile { distance: Some((walk.distance, walk.fact(self.options))), ..profile }.figure(self.options)
    }

    pub fn page(&self) -> Page {
        let (walk, options) = (self.walk, self.options);
        let (mut tracks, mut jumps, mut words) = (Vec::new(), Vec::new(), Vec::new());
        if let Some(widths) = &self.widths {
            let sections;
            (sections, jumps) = widths.selection(finest_stride(widths.shown.len()), options);
            let stops = widths.stops(&sections, &Islands::new(self.islands), "", options);
            let ground = pack_ground(&Vec::from_iter(sections.iter().map(|own| widths.modelled(own))), options);
            tracks.extend((!stops.is_empty()).then(|| Track { ground, ..Track::new("Sections", 0, stops) }));
            words.extend(widths::WORDS);
            if !widths.model.is_empty() {
                words[0] = MODEL_SECTION;
            }
            words.extend((!self.islands.is_empty()).then_some(widths::WET));
        }
        let places = walk.stops(walk.count(STOP_DENSITY, STOPS));
        jumps.push(Jump {
            id: "bottleneck",
            name: "Longest leash".into(),
            value: options.length(walk.distance),
            track: tracks.len(),
            stops: vec![places.iter().position(|&place| place == walk.bottleneck).unwrap_or_default()],
        });
        let leashes = Track::new("Leashes", 0, places.into_iter().map(|place| self.stop(place)).collect());
        tracks.push(Track { is_on_map: tracks.is_empty(), is_on_diagrams: true, ..leashes });
        words.extend(WORDS);

        let slabs = Slabs::new(walk);
        let tints = slabs.pockets().into_iter().map(|layer| Layer { is_optional: true, ..layer }).collect();
        let view = |heading: &str, figure| View { heading: heading.into(), figure };
        Page {
            facts: self.facts(),
            map: Map { tints, ..self.map() }.figure(),
            profiles: vec![view("Profile", self.profile())],
            diagrams: vec![
                ("freespace", view("Free space", freespace::figure(walk, options))),
                ("slabs", view("Slabs", slabs.diagram())),
            ],
            timeline: None,
            tracks,
            jumps,
            words,
        }
    }

    fn stop(&self, place: Coord) -> Stop {
        let (length, options) = (self.walk.length(place), self.options);
        let station = self.widths.as_ref().map_or(progress(place), |widths| widths.station(place));
        let ends = format!("from a at {} to b at {}", options.reading(place.x), options.reading(place.y));
        Stop {
            line: self.walk.leash(place),
            reading: (station, length).into(),
            place: Some(place),
            words: [format!("Leash {}", options.length(length)), ends],
        }
    }
}
