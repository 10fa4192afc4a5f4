//! From any shape to a network of channels, and from that to the pairs that are asked for.

use std::sync::Arc;

use geo_types::{Coord, LineString, Polygon};
use geoleash::network::{End, Ends, Network, water_between};
use geoleash::{Error as Fault, Pair};
use geoleash_message::words::{count, rounded};
use geoleash_message::{Error, Note, Piece, Result, Setting, hint};
use geoleash_plane::{area, diagonal, distance, turned};
use geoleash_types::Shape;
use rayon::prelude::*;

use super::builder::{Builder, Built};
use super::laps::taken_for_a_lap;
use crate::options::Channels;
use crate::prepared::{History, Prepared};

/// The share of a shape's size by which a given end must be moved for a warning: more than a careless click.
const FAR_FROM_BOUNDARY: f64 = 0.25;
/// Two areas that differ by less than this share differ by rounding.
const SAME_AREA: f64 = 1e-9;

/// A pair, and the islands between its curves.
type Banks = (Arc<Pair>, Vec<LineString>);

impl Builder<'_> {
    /// The pairs that are asked for. The first has the notes.
    pub fn pairs(&self, shape: &Shape) -> Result<Vec<Prepared>> {
        let is_polygon = matches!(shape, Shape::Polygon(_));
        let (banks, network, mut history) = if is_polygon { self.of_polygon()? } else { self.of_curves(shape)? };
        let network = network.filter(|_| self.channels.is_numbered()).map(Arc::new);
        if self.channels == Channels::Whole {
            let ignored = banks[0].1.len() + self.options.within.as_ref().map_or(0, |ring| ring.interiors().len());
            history
                .notes
                .extend((ignored > 0).then(|| Note::warning(format_args!("ignored {}", count(ignored, "island")))));
        }
        let mut frame = self.plane.frame.clone();
        if let Some(slit) = banks[0].0.slit() {
            Arc::make_mut(&mut frame).pin(&stand_ins(&banks[0].0, slit));
        }
        let is_reversed = self.options.reverse;
        let prepared = |(index, (mut pair, islands)): (usize, Banks)| {
            if is_reversed {
                let reversed = pair.reversed().map_err(|error| frame.error(error))?;
                // The left bank of a polygon stays `a`.
                pair = Arc::new(if is_polygon { reversed.swapped() } else { reversed });
            }
            let history =
                History { islands, is_reversed, ..if index == 0 { history.clone() } else { History::default() } };
            Ok(Prepared::new(pair, frame.clone(), history, network.clone().map(|network| (network, index))))
        };
        banks.into_iter().enumerate().map(prepared).collect()
    }

    fn of_polygon(&self) -> Result<(Vec<Banks>, Option<Network>, History)> {
        let (outline, mut history) = (self.outline(), History::default());
        // With the ring clockwise, `a` is the left bank.
        let outline = turned(&outline, area(&outline.0) > 0.0).into_owned();
        let given = [self.given(self.options.start)?, self.given(self.options.end)?];
        let ends = match (self.options.lap, given.map(|end| end.map(if self.caps { End::Side } else { End::At }))) {
            (Some(true), _) => Ends::Lap { start: given[0], is_a_inner: false },
            (_, [None, None]) => Ends::Found,
            (None, [Some(start), None]) => Ends::From(start),
            (_, ends) => Ends::Open(ends),
        };
        let mut water = Polygon::new(outline, self.islands(&mut history));
        let view = self.view(&mut water)?;
        let in_view = |network| view.iter().fold(network, Network::in_view);
        let (mut network, water) = match self.coast(&mut water, ends, &mut history)? {
            Some((network, Some(coast))) => {
                let network = in_view(network);
                return Ok((self.banks(&network, coast.river().exterior(), &mut history)?, Some(network), history));
            }
            Some((network, None)) => (network, water),
            None => self.network(water, ends, &mut history)?,
        };
        if self.options.lap == Some(false) && network.channels()[0].is_lap() {
            // Any two opposite points of a ring have the same water between them, so its outline alone decides.
            let between = |ends: geoleash::Ends| Ends::Open([ends.start, ends.end].map(End::Side).map(Some));
            let outline = Pair::from_ring(network.whole_water().polygon().exterior());
            let open = outline.and_then(|outline| Network::with_ends(&water, between(outline.ends())));
            network = open.map_err(|error| self.frame.error(error))?;
        }
        let network = in_view(network);
        let banks = self.banks(&network, water.exterior(), &mut history)?;
        match (self.options.lap, network.channels()[0].is_lap()) {
            (Some(true), false) => return Err(Error::input("a polygon without an island is no lap")),
            (None, true) if !self.channels.is_numbered() => {
                history.notes.insert(0, taken_for_a_lap("the polygon is a band round its island"));
            }
            (_, true) => {}
            (_, false) => self.note_ends(given, banks[0].0.ends(), diagonal(&water.exterior().0), &mut history),
        }
        Ok((banks, Some(network), history))
    }

    fn of_curves(&self, shape: &Shape) -> Result<(Vec<Banks>, Option<Network>, History)> {
        let Built { pair, mut history } = self.build(shape)?;
        let islands = self.islands(&mut history);
        // A lane and a track have their two edges by definition, and a single point has no bank.
        let is_fan = self.plane.lines.iter().any(|line| line.coords().all(|&p| p == line[0]));
        if self.channels == Channels::Whole
            || (self.channels == Channels::River && (shape.curves().is_none() || is_fan))
        {
            return Ok((vec![(Arc::new(pair), islands)], None, history));
        }
        let (mut a, mut b) = (pair.a(), pair.b());
        // The network takes a lap closed.
        for (end, stands_for) in pair.slit().map(|slit| stand_ins(&pair, slit)).into_iter().flatten() {
            a.0.iter_mut().chain(&mut b.0).filter(|p| **p == end).for_each(|p| *p = stands_for);
        }
        let (water, ends) = water_between(&a, &b, &islands);
        let (network, water) = self.network(water, ends, &mut history)?;
        if self.channels == Channels::River && islands.is_empty() && network.channels().len() == 1 {
            return Ok((vec![(Arc::new(pair), islands)], None, history));
        }
        history.turned = [history.turned[0] != pair.a_reversed(), history.turned[1] != pair.b_reversed()];
        Ok((self.banks(&network, water.exterior(), &mut history)?, Some(network), history))
    }

    /// The shape's islands, and those that a repair has found. One with a bad coordinate counts as water.
    pub fn islands(&self, history: &mut History) -> Vec<LineString> {
        let faults = self.plane.islands.iter().filter_map(|island| island.as_ref().err());
        history
            .notes
            .extend(faults.map(|error| Note::warning(format_args!("{}, so it counts as water", error.cause()))));
        self.plane.islands.iter().flatten().cloned().chain(history.islands.drain(..)).collect()
    }

    /// The network, and the water that it was cut from, which is mended if it has to be.
    fn network(&self, water: Polygon, ends: Ends, history: &mut History) -> Result<(Network, Polygon)> {
        if let Ok(network) = Network::with_ends(&water, ends) {
            return Ok((network, water));
        }
        let water = self.mend(water, history)?;
        // Mending may move the corners of a cap.
        let loose = |end: End| if let End::Cap(p, q) = end { End::Side((p + q) / 2.0) } else { end };
        let ends = if let Ends::Open(ends) = ends { Ends::Open(ends.map(|end| end.map(loose))) } else { ends };
        Ok((Network::with_ends(&water, ends).map_err(|error| self.frame.error(error))?, water))
    }

    fn banks(&self, network: &Network, outline: &LineString, history: &mut History) -> Result<Vec<Banks>> {
        let (whole, river, channels) = (network.whole_water(), network.river_water(), network.channels());
        let each: Vec<Result<Banks, Fault>> = match self.channels {
            Channels::Whole => {
                let islands = [whole.islet_rings(), &history.islands].concat();
                vec![network.whole(outline).map(|pair| (Arc::new(pair), islands))]
            }
            Channels::River => {
                if let Some(note) = left_out(1.0 - river.area() / whole.area()) {
                    history.notes.push(note);
                    history.whole = Some(Arc::new(whole.polygon().clone()));
                }
                vec![network.river().map(|pair| (pair, river.islet_rings().into()))]
            }
            Channels::Main | Channels::All => {
                let asked = if self.channels == Channels::All { channels } else { &channels[..1] };
                asked.par_iter().map(|channel| Ok((channel.shared_pair()?, channel.islet_rings().into()))).collect()
            }
        };
        each.into_iter().map(|banks| banks.map_err(|error| self.frame.error(error))).collect()
    }

    /// Says where the ends were found, or that a given one was far from the boundary of a shape of this size.
    fn note_ends(&self, given: [Option<Coord>; 2], used: geoleash::Ends, size: f64, history: &mut History) {
        for (given, (name, used)) in given.into_iter().zip([("start", used.start), ("end", used.end)]) {
            if let Some(moved) = given.map(|given| distance(given, used)).filter(|&by| by > FAR_FROM_BOUNDARY * size) {
                let (moved, to) = (self.frame.show_length(moved), self.place(used));
                history.notes.push(Note::warning(format_args!(
                    "the {name} is {moved} from the boundary, and was moved to {to}"
                )));
            }
        }
        if given.contains(&None) && !self.channels.is_numbered() {
            let [p, q] = [used.start, used.end].map(|p| self.frame.to_input(p));
            let mut settings = vec![(Setting::Start, Some(p)), (Setting::End, Some(q))];
            settings.extend((used.caps && !self.caps).then_some((Setting::Caps, None)));
            let text = format!("the ends were found at {},{} and {},{}", p.x, p.y, q.x, q.y);
            history.notes.push(Note::choice(text).advise(hint!["to have them again, give ", Piece::Points(settings)]));
            history.found_ends = Some(used);
        }
    }
}

/// The note on the share of the water that is not in the river.
fn left_out(share: f64) -> Option<Note> {
    let word = |which: Channels| Piece::Word(Setting::Channels, which.name().into());
    (share > SAME_AREA).then(|| {
        Note::omission(format_args!("branches with {}% of the water were left out", rounded(100.0 * share, 2))).advise(
            hint![word(Channels::All), " measures every channel, and ", word(Channels::Whole), " the whole outline"],
        )
    })
}

/// The four ends of a lap's curves, each with the end of the slit that it stands for.
fn stand_ins(lap: &Pair, slit: [Coord; 2]) -> Vec<(Coord, Coord)> {
    let ends = lap.leashes().ends();
    (0..2).flat_map(|side| ends.map(|end| (end[side], slit[side]))).collect()
}
