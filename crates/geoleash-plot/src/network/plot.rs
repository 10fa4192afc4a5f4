//! Pictures and a page of a network.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use geoleash::poly::Side;
use geoleash::{Error, Network, Section};

use super::map::{self, Drawn};
use crate::draw::picture::Picture;
use crate::figure::Figure;
use crate::options::Options;
use crate::page::{self, Page, Track, View, Word};
use crate::ruler::{counted, fixed};
use crate::sheet;
use crate::widths::{self, PROFILE_POINTS, Widths};

/// Only the largest of more channels than this can be picked on a page, since each brings a profile of its own.
const PICKABLE: usize = 1000;
/// How many widths the profile of a branch is drawn through. There are many branches, and most are short.
const BRANCH_POINTS: RangeInclusive<usize> = 50..=1000;

const WORDS: [Word; 3] = [
    ("Channel", "a part of the water with two banks. Number 0 is the main one."),
    ("Order", "1 for a branch of the main channel, 2 for a branch of that."),
    widths::WET,
];

/// A network to be drawn, its channels coloured by their order, with arrows for the flow.
///
/// ```
/// use geoleash::Network;
/// use geoleash::geo_types::Polygon;
/// use geoleash_plot::{NetworkPlot, Options};
///
/// let tee = vec![(0., 0.), (90., 0.), (90., 10.), (48., 10.), (48., 40.), (42., 40.), (42., 10.), (0., 10.)];
/// let network = Network::new(&Polygon::new(tee.into(), vec![]))?;
/// let svg = NetworkPlot::new(&network, &Options::default()).map()?.to_svg();
/// assert!(svg.contains("2 channels") && svg.contains("Order 1"));
/// # Ok::<(), geoleash::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NetworkPlot<'a> {
    network: &'a Network,
    options: &'a Options,
    sections: Option<&'a [Vec<Section>]>,
    draws_sections: bool,
    draws_flow: bool,
}

impl<'a> NetworkPlot<'a> {
    /// With sections at a round spacing of each channel's own.
    pub fn new(network: &'a Network, options: &'a Options) -> Self {
        Self { network, options, sections: None, draws_sections: true, draws_flow: true }
    }

    /// Draws these sections: a list for each channel, in the channels' order. A channel without a list has none.
    #[must_use]
    pub fn with_sections(self, sections: &'a [Vec<Section>]) -> Self {
        Self { sections: Some(sections), ..self }
    }

    /// Leaves the sections off the map. On a page they can still be picked, and ticked in the legend.
    #[must_use]
    pub fn without_sections(self) -> Self {
        Self { draws_sections: false, ..self }
    }

    /// Leaves out the arrows that show the flow.
    #[must_use]
    pub fn without_flow(self) -> Self {
        Self { draws_flow: false, ..self }
    }

    /// The channels to scale, with a magnified junction if they are too thin to read as a whole.
    ///
    /// # Errors
    /// As [`Network::centerlines`].
    pub fn map(&self) -> Result<Picture, Error> {
        let sections = if self.draws_sections { self.all_sections()? } else { Vec::new() };
        Ok(sheet::compose(&[self.figure(&sections)?], &self.facts()?, self.options))
    }

    /// The width along the main channel.
    ///
    /// # Errors
    /// As [`Network::centerlines`].
    pub fn profile(&self) -> Result<Picture, Error> {
        let profile = self.widths(0, self.given(0))?.profile().figure(self.options);
        Ok(sheet::compose(&[profile], &self.facts()?, self.options))
    }

    /// A page that needs no other file, on which a section of any channel can be picked and read, beside the profile
    /// of that channel.
    ///
    /// # Errors
    /// As [`Network::centerlines`].
    pub fn to_html(&self) -> Result<String, Error> {
        let (channels, options, sections) = (self.network.channels(), self.options, self.all_sections()?);
        let (mut facts, strides) = (self.facts()?, map::strides(sections.iter().map(|all| all.len())));
        let mut pickable = Vec::from_iter((0..channels.len()).filter(|&index| !sections[index].is_empty()));
        if pickable.len() > PICKABLE {
            pickable[1..].sort_by(|&i, &j| channels[j].area().total_cmp(&channels[i].area()));
            pickable.truncate(PICKABLE);
            pickable.sort_unstable();
            facts.push(format!("the {} largest can be picked", fixed(PICKABLE as f64, 0)));
        }
        let (mut profiles, mut tracks, mut jumps) = (Vec::new(), Vec::new(), Vec::new());
        // A page needs something to pick, so without any sections it takes the main channel's own.
        let own = pickable.is_empty().then_some((0, None));
        for (index, given) in pickable.iter().map(|&index| (index, Some(&*sections[index]))).chain(own) {
            let (channel, widths) = (&channels[index], self.widths(index, given)?);
            let more = format!(" of channel {index}, order {}", channel.order());
            let (sections, extremes) = widths.selection(strides[usize::from(index > 0)], options);
            let stops = widths.stops(&sections, channel.islets(), &more, options);
            if index == 0 {
                jumps = extremes;
                jumps.iter_mut().for_each(|jump| jump.name = jump.name.replace("section", "main section"));
            }
            let line = &self.network.centerlines()?[index];
            let (length, width) = (options.length(line.length), widths::mean_width(line));
            let width = width.map_or_else(|| "of unknown width".into(), |width| options.length(width) + " wide");
            tracks.push(Track::new(format!("Channel {index}: {length} long, {width}"), profiles.len(), stops));
            let heading =
                if index == 0 { "Profile of the main channel".into() } else { format!("Profile of channel {index}") };
            profiles.push(View { heading, figure: widths.profile().figure(options) });
        }
        let (map, words) = (self.figure(&sections)?, [WORDS, widths::WORDS].concat());
        Ok(page::html(
            &Page { facts, map, profiles, diagrams: Vec::new(), timeline: None, tracks, jumps, words },
            options,
        ))
    }

    fn given(&self, index: usize) -> Option<&'a [Section]> {
        self.sections.map(|all| all.get(index).map_or(&[][..], Vec::as_slice))
    }

    fn all_sections(&self) -> Result<Vec<Cow<'a, [Section]>>, Error> {
        // This measures all the channels, on all threads.
        self.network.centerlines()?;
        let channels = self.network.channels().iter().enumerate();
        channels.map(|(index, channel)| widths::shown(channel.pair()?, self.given(index), self.options)).collect()
    }

    fn widths<'b>(&'b self, index: usize, given: Option<&'b [Section]>) -> Result<Widths<'b>, Error> {
        let points = if index == 0 { PROFILE_POINTS } else { BRANCH_POINTS };
        Widths::new(self.network.channels()[index].pair()?, given, points, self.options)
    }

    fn figure(&self, sections: &[Cow<[Section]>]) -> Result<Figure, Error> {
        let channels = self.network.channels();
        let drawn =
            channels.iter().zip(self.network.centerlines()?).enumerate().map(|(index, (channel, centerline))| Drawn {
                channel,
                centerline,
                sections: sections.get(index).map_or(&[], |sections| sections),
            });
        let (drawn, main) = (Vec::from_iter(drawn), channels[0].pair()?.leashes());
        let banks = [Side::A, Side::B].map(|side| main.curve(side).points());
        let links = if self.draws_flow { self.network.links()? } else { Vec::new() };
        Ok(map::figure(&drawn, &links, banks, &map::sections_key(&drawn, self.options), !self.draws_sections))
    }

    fn facts(&self) -> Result<Vec<String>, Error> {
        let (centerlines, length) = (self.network.centerlines()?, |plane| self.options.length(plane));
        let total = centerlines.iter().map(|centerline| centerline.length).sum();
        Ok(vec![
            format!("{}, {} in all", counted(centerlines.len(), "channel"), length(total)),
            format!("Main channel {}", length(centerlines[0].length)),
            format!("Its mean width {}", widths::show_mean_width(&centerlines[0], self.options)),
        ])
    }
}
