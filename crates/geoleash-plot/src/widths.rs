//! The sections of one channel: their profile, and what a page reads out for each.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::ptr;

use geo_types::Coord;
use geoleash::network::Islands;
use geoleash::{Along, Centerline, Error, Pair, Section, Spacing};

use crate::extremes::Extreme;
use crate::figure::Path;
use crate::model::ModelSection;
use crate::options::Options;
use crate::page::{Jump, Stop, Word};
use crate::views::profile::Profile;
use crate::walk::{TIE, interpolate, progress, within};

/// How many widths a profile is drawn through, for each length of the shape that is as long as it is wide.
pub(crate) const PROFILE_DENSITY: f64 = 8.0;
/// At least one for each pixel, and no more than a zoom can use.
pub(crate) const PROFILE_POINTS: RangeInclusive<usize> = 1000..=16_000;

pub(crate) const WORDS: [Word; 3] = [
    ("Section", "a line from bank to bank. Its length is the width."),
    ("Centerline", "the line midway between the banks, from start to end."),
    ("Station", "the distance from the start, along the centerline."),
];

/// The words in a legend for sections that are not known.
pub(crate) const UNKNOWN: &str = "Ends at no-data";

pub(crate) const WET: Word = ("Wet", "the part of a section that is not on an island.");

pub(crate) struct Widths<'a> {
    pub pair: &'a Pair,
    pub centerline: Centerline,
    /// Those on the map.
    pub shown: Cow<'a, [Section]>,
    /// For each of those what it is in a model, or nothing.
    pub model: &'a [ModelSection],
    /// Those that trace the profile, which does not depend on the user's spacing.
    dense: Vec<Section>,
    /// The widest of all sections, and the narrowest outside the tapers.
    extremes: [Option<Section>; 2],
}

impl<'a> Widths<'a> {
    /// Without `given` sections, they are at a round spacing. The profile has a number of `points` in this range.
    pub fn new(
        pair: &'a Pair,
        given: Option<&'a [Section]>,
        points: RangeInclusive<usize>,
        options: &Options,
    ) -> Result<Self, Error> {
        let (shown, centerline) = (shown(pair, given, options)?, pair.centerline()?);
        let count = within(PROFILE_DENSITY * centerline.length / centerline.mean_width, points);
        let mut widths = Self {
            pair,
            centerline,
            shown,
            model: &[],
            dense: pair.sections(Spacing::Count(count))?,
            extremes: [None, None],
        };
        let Self { centerline: Centerline { line, min_width, max_width, .. }, dense, .. } = &widths;
        let narrowest = min_width.map(|least| Extreme::Narrowest.find(pair, line, dense, least, widths.body()));
        widths.extremes = [
            Extreme::Widest.find(pair, line, dense, *max_width, |own| widths.counts(own))?,
            narrowest.transpose()?.flatten(),
        ];
        Ok(widths)
    }

    pub fn profile(&self) -> Profile {
        let widths = |sections: &[Section]| sections.iter().map(|s| (s.station, s.width).into()).collect();
        let mean = mean_width(&self.centerline);
        let unknown = self.dense.iter().filter(|own| !self.pair.is_known(own)).map(|s| (s.station, s.width).into());
        let (sections, mut line): (Path, Path) = (widths(&self.shown), widths(&self.dense));
        line.extend(self.extremes.iter().flatten().map(|s| Coord::from((s.station, s.width))));
        // A coarse line would be seen to miss the dots.
        if line.len() < *PROFILE_POINTS.start() {
            line.extend(&sections);
        }
        Profile { sections, mean, unknown: unknown.collect(), ..Profile::of_widths(line) }
    }

    /// What one of the shown sections is in the model.
    pub fn modelled(&self, section: &Section) -> Option<&'a ModelSection> {
        self.model.get(self.shown.element_offset(section)?).filter(|own| !own.line.0.is_empty())
    }

    /// A section's line on the map.
    pub fn line<'b>(&'b self, section: &'b Section) -> &'b [Coord] {
        &self.modelled(section).map_or(&section.line, |own| &own.line).0
    }

    /// The station of a place of the matching.
    pub fn station(&self, at: Coord) -> f64 {
        interpolate(&self.dense, |section| progress(place(section)), |section| section.station, progress(at))
    }

    /// One in `stride` of the sections with the widest and the narrowest, and buttons for those two as stops of the
    /// first track.
    pub fn selection(&self, stride: usize, options: &Options) -> (Vec<&Section>, Vec<Jump>) {
        let shown = in_order(&self.shown);
        let mut sections = Vec::from_iter(shown.iter().copied().step_by(stride));
        // One on the map is preferred, if it is as good.
        let is_in_body = self.body();
        let extremes = [
            (
                Extreme::Widest.among(shown.iter().copied().filter(|own| self.counts(own))),
                Extreme::Widest,
                "widest",
                "Widest section",
            ),
            (
                Extreme::Narrowest.among(shown.iter().copied().filter(|section| is_in_body(section))),
                Extreme::Narrowest,
                "narrowest",
                "Narrowest section",
            ),
        ];
        let extremes =
            Vec::from_iter(extremes.into_iter().zip(&self.extremes).filter_map(|((own, extreme, id, name), found)| {
                let is_as_good =
                    |own: &&Section| found.as_ref().is_none_or(|found| !extreme.beats(found.width, own.width));
                Some((own.filter(is_as_good).or(found.as_ref())?, id, name))
            }));
        let position =
            |sections: &[&Section], section: &Section| sections.iter().position(|other| ptr::eq(*other, section));
        for &(section, ..) in &extremes {
            if position(&sections, section).is_none() {
                let at = sections.partition_point(|other| progress(place(other)) < progress(place(section)));
                sections.insert(at, section);
            }
        }
        let jump = |(section, id, name): (&Section, _, &str)| Jump {
            id,
            name: name.into(),
            value: options.length(section.width),
            track: 0,
            stops: Vec::from_iter(position(&sections, section)),
        };
        let jumps = extremes.into_iter().map(jump).collect();
        (sections, jumps)
    }

    /// A stop for each of some sections. `more` are the words that follow a station.
    pub fn stops(&self, sections: &[&Section], islands: &Islands, more: &str, options: &Options) -> Vec<Stop> {
        let stop = |section: &&Section| {
            let mut width = format!("Width {}", options.reading(section.width));
            let dry = islands.wet(&section.line).dry_length;
            if dry > 0.0 {
                width += &format!(", wet {}", options.reading((section.width - dry).max(0.0)));
            }
            if !self.pair.is_known(section) {
                width += " up to no-data";
            }
            Stop {
                line: self.line(section).to_vec(),

                reading: (section.station, section.width).into(),
                place: Some(place(section)),
                words: [width, format!("at station {}{more}", options.station(section.station))],
            }
        };
        sections.iter().map(stop).collect()
    }

    /// Whether a section has a part in the centerline's widths. Where only some are known, those are from samples.
    fn counts(&self, section: &Section) -> bool {
        let Centerline { known, max_width, .. } = self.centerline;
        known > 0.0 && self.pair.is_known(section) && (known == 1.0 || section.width <= max_width * (1.0 + TIE))
    }

    /// Whether a section is clear of the tapers toward pointed ends, where every width down to zero occurs.
    fn body(&self) -> impl Fn(&Section) -> bool {
        let least = self.centerline.min_width.map_or(f64::INFINITY, |least| least * (1.0 - TIE));
        // A taper starts narrower than the body is anywhere, and lasts until it has passed that and stops widening.
        let end_of_taper = |sections: &mut dyn Iterator<Item = &Section>| {
            let mut last = sections.next().filter(|end| end.width < least)?;
            while let Some(next) = sections.next().filter(|next| last.width < least || next.width > last.width) {
                last = next;
            }
            Some(last.station)
        };
        let from = end_of_taper(&mut self.dense.iter()).unwrap_or(f64::NEG_INFINITY);
        let to = end_of_taper(&mut self.dense.iter().rev()).unwrap_or(f64::INFINITY);
        move |section| self.counts(section) && section.width >= least && (from..=to).contains(&section.station)
    }
}

/// The mean width, if it is known.
pub(crate) fn mean_width(centerline: &Centerline) -> Option<f64> {
    (centerline.known > 0.0).then_some(centerline.mean_width)
}

/// The same in words.
pub(crate) fn show_mean_width(centerline: &Centerline, options: &Options) -> String {
    mean_width(centerline).map_or_else(|| "unknown".into(), |width| options.length(width))
}

/// The `given` sections, or else those at a round spacing.
pub(crate) fn shown<'a>(
    pair: &Pair,
    given: Option<&'a [Section]>,
    options: &Options,
) -> Result<Cow<'a, [Section]>, Error> {
    if let Some(sections) = given {
        return Ok(sections.into());
    }
    let spacing = pair.round_spacing(Along::Centerline, options.scale)? / options.scale;
    Ok(pair.sections(Spacing::Every(spacing))?.into())
}

/// From start to end. Sections through points come in the points' order.
fn in_order(sections: &[Section]) -> Vec<&Section> {
    let mut sections = Vec::from_iter(sections);
    sections.sort_by(|p, q| progress(place(p)).total_cmp(&progress(place(q))));
    sections
}

fn place(section: &Section) -> Coord {
    Coord { x: section.station_a, y: section.station_b }
}
