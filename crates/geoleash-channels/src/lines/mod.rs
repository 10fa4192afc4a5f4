//! Making one network of the channels' centerlines.
//!
//! Each line first [passes its islets](detour). Then the lines are [carried on](junction) through their mouths, and
//! split into [reaches](reach) at the junctions, in which the water [flows](flow).

mod detour;
mod flow;
mod junction;
mod passage;
mod reach;
mod stations;

use geo_types::{Coord, LineString};
use rayon::prelude::*;

use crate::{Channel, Error};
pub use reach::Reach;
pub use stations::Stations;

/// The centerlines of a network. Where two meet they have the same vertex.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lines {
    /// For each channel, from the line of the one that it leaves to that of the one it joins. A lap's is closed.
    pub lines: Vec<LineString>,
    /// The junctions and the free ends.
    pub nodes: Vec<Coord>,
    /// The node at the start of the main channel, unless that is a lap.
    pub inlet: Option<usize>,
    /// Those at its end, and at the end of every other channel that opens into the sea.
    pub outlets: Vec<usize>,
    /// The pieces of the lines from one node to the next, channel by channel.
    pub reaches: Vec<Reach>,
}

impl Channel {
    /// A line from end to end between its banks, led round its islets on the wider side.
    ///
    /// # Errors
    /// As [`leashes`](Self::leashes).
    ///
    /// # Panics
    /// If the line has no points.
    pub fn past_islets(&self, line: &LineString) -> Result<LineString, Error> {
        detour::round_islets(self, line, &mut passage::Passages::new(self)).map(LineString)
    }
}

impl Lines {
    /// Joins the centerlines of the channels' [banks](Channel::leashes), and leads them round islets on the wider side.
    ///
    /// # Errors
    /// As [`Channel::leashes`].
    ///
    /// # Panics
    /// Unless these are all the channels of one [`cut`](crate::cut()) in their order, each with a line that has points.
    pub fn new<'a>(lines: impl IntoIterator<Item = (&'a Channel, &'a LineString)>) -> Result<Self, Error> {
        let (channels, centerlines): (Vec<&Channel>, Vec<&LineString>) = lines.into_iter().unzip();
        // For each channel, the ends of others that open into it.
        let mut guests = vec![Vec::new(); channels.len()];
        for (number, channel) in channels.iter().enumerate() {
            let own = (0..2).filter_map(|end| junction::Guest::new(number, channel, &centerlines[number].0, end));
            own.for_each(|(guest, host)| guests[host].push(guest));
        }
        let host = |((channel, line), guests): ((&&Channel, &LineString), &Vec<junction::Guest>)| {
            let mut passages = passage::Passages::new(channel);
            let line = detour::round_islets(channel, line, &mut passages)?;
            junction::join(channel, &line, guests, &mut passages)
        };
        let hosts: Vec<_> = channels.par_iter().zip(centerlines).zip(&guests).map(host).collect();
        Ok(reach::split(&channels, &hosts.into_iter().collect::<Result<Vec<_>, _>>()?))
    }
}
