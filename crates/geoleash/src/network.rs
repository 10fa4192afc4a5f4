//! Water with islands and branches.
//!
//! ```
//! use geoleash::Network;
//! use geoleash::geo_types::wkt;
//!
//! // A river 100 wide, and a harbour basin.
//! let water = wkt!(POLYGON((0. 0., 2000. 0., 2000. 100., 1030. 100., 1030. 600., 970. 600., 970. 100., 0. 100.)));
//! let network = Network::new(&water)?;
//! let [river, basin] = network.channels() else { panic!("there are two") };
//! assert_eq!((river.pair()?.distance(), basin.pair()?.distance()), (100.0, 60.0));
//! assert_eq!((basin.order(), basin.leaves(), basin.joins()), (1, Some(0), None));
//! assert_eq!(network.centerlines()?[1].length, 550.0);
//! let shares: Vec<f64> = network.links()?.iter().map(|link| link.share).collect();
//! assert_eq!(shares, [1.0, 1.0, 0.0]);
//! # Ok::<(), geoleash::Error>(())
//! ```

use std::sync::{Arc, OnceLock};

use geo_types::{Coord, LineString, Polygon};
use geoleash_channels::{Cut, Lines, Reach, cut};
pub use geoleash_channels::{Ends, Islands, Stations, Wet};
use geoleash_plane::{area, length, lerp, norm, ring_of};
pub use geoleash_sections::End;
use rayon::prelude::*;

use crate::guide::Guide;
use crate::pair::keep;
use crate::{Centerline, Error, Pair, Section, Spacing, View};

/// Sections to each width of length, and at the least, from which a link's mean width is taken.
const LINK_SAMPLES: (f64, f64) = (4.0, 8.0);

/// Sections to each width of length, and at the least, from which the widths among islands are taken.
pub(crate) const WIDTH_SAMPLES: (f64, f64) = (12.0, 100.0);

/// Neither takes more than this many.
const MOST_SAMPLES: f64 = 100_000.0;

/// Water as a network of channels. They tile it, so sections of different channels cannot cross.
#[derive(Clone, Debug)]
pub struct Network {
    channels: Vec<Channel>,
    river: Option<geoleash_channels::Channel>,
    whole: geoleash_channels::Channel,
    ends: Ends,
    joined: OnceLock<Result<Joined, Error>>,
}

/// A piece of a [`Network`] with two banks.
#[derive(Clone, Debug)]
pub struct Channel {
    water: geoleash_channels::Channel,
    view: Option<View>,
    pair: OnceLock<Result<Arc<Pair>, Error>>,
}

/// A piece of a channel's centerline, from one junction or end to the next. It runs downstream.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The number of its channel.
    pub channel: usize,
    /// The number of the [node](Network::nodes) at its upstream end.
    pub from_node: usize,
    /// The number of the node at its downstream end.
    pub to_node: usize,
    /// From the one to the other, which may be against its channel's line.
    pub line: LineString,
    /// The length of the line.
    pub length: f64,
    /// The mean width of its channel's sections along it.
    pub mean_width: f64,
    /// Whether any of them is [known](Pair::is_known). If so, the others have no part in the mean.
    pub is_known: bool,
    /// Its part of the flow: 1 in the trunk, and 0 in a dead end.
    pub share: f64,
}

/// What a [node](Network::nodes) is to the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// The start of the main channel, where the flow enters.
    Inlet,
    /// Where it leaves: the end of the main channel, or of another that opens into the sea.
    Outlet,
    /// Where links meet.
    Junction,
    /// Any other end, such as that of a tributary or a harbour.
    End,
}

impl NodeKind {
    /// The word for it: `inlet`, `outlet`, `junction` or `end`.
    pub fn name(self) -> &'static str {
        ["inlet", "outlet", "junction", "end"][self as usize]
    }
}

#[derive(Clone, Debug)]
struct Joined {
    centerlines: Vec<Centerline>,
    /// Without its `lines`, which the centerlines have taken.
    graph: Lines,
}

impl Network {
    /// Cuts a polygon into channels. The main one runs between the two ends with the most water between them, or is a
    /// lap if the water is a ring. Rings may touch at points, and the water passes there.
    ///
    /// # Errors
    /// If rings cross or share a stretch, or an island is not in the water.
    pub fn new(polygon: &Polygon) -> Result<Self, Error> {
        Self::with_ends(polygon, Ends::Found)
    }

    /// Like [`new`](Self::new), with what is known of the main channel's ends.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if a start and an end fall on the same point.
    pub fn with_ends(polygon: &Polygon, ends: Ends) -> Result<Self, Error> {
        Ok(Self::of_cut(cut(polygon, ends)?, ends))
    }

    pub(crate) fn of_cut(Cut { channels, river, whole, .. }: Cut, ends: Ends) -> Self {
        let channels = channels.into_iter().map(|water| Channel { water, view: None, pair: OnceLock::new() }).collect();
        Self { channels, river, whole, ends, joined: OnceLock::new() }
    }

    /// The same network, of which only so much was seen. Sections that end elsewhere are not [known](Pair::is_known),
    /// and have no part in the widths of centerlines and links.
    #[must_use]
    pub fn in_view(mut self, view: &View) -> Self {
        let view = view.of(self.whole.polygon());
        for channel in &mut self.channels {
            (channel.view, channel.pair) = (Some(view.clone()), OnceLock::new());
        }
        Self { joined: OnceLock::new(), ..self }
    }

    /// The water between two curves that run the same way, whose ends are those of the main channel. If both are
    /// closed and one is inside the other, it is a lap.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if a curve has fewer than two distinct points.
    pub fn of_curves(a: &LineString, b: &LineString, islands: &[LineString]) -> Result<Self, Error> {
        geodesic_poly::Outline::new(a, b)?;
        let (water, ends) = water_between(a, b, islands);
        Self::with_ends(&water, ends)
    }

    /// The two outer banks of the *river*, which is the main channel with every arm that leaves it and comes back.
    ///
    /// Its sections run across arms and [islands](Self::river_water). Its centerline is the main channel's, which is
    /// always in the water, and stations count along that.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn river(&self) -> Result<Arc<Pair>, Error> {
        let (main, river) = (&self.channels[0], self.river_water());
        let banks = self.river.as_ref().map(|_| main.shared_pair()).transpose()?;
        let mut pair = match (river.lap(), &banks) {
            // The line must start on the slit, and only the main channel's own is known to be clear of islands.
            (Some([a, b]), _) if river.islets().is_empty() => Pair::lap(&a, &b, self.ends.lap_start())?,
            (Some([a, b]), Some(banks)) => Pair::lap(&a, &b, Some(banks.ends().start))?,
            (_, Some(banks)) => Pair::of_ring(river.leashes_round(banks.leashes())?),
            (_, None) if river.islets().is_empty() => return main.shared_pair(),
            (_, None) => main.prepare()?,
        };
        pair.guide = (!river.islets().is_empty()).then(|| Guide::new(main.water.clone(), banks));
        Ok(Arc::new(pair.in_view(main.view.as_ref())))
    }

    /// The water of the [river](Self::river), with its islands.
    pub fn river_water(&self) -> &geoleash_channels::Channel {
        self.river.as_ref().unwrap_or(&self.channels[0].water)
    }

    /// All the water as one pair, between the ends of the main channel. Its sections run across islands and up branches.
    ///
    /// Its curves have all the vertices of `outline`, the ring that was cut, unless that touches itself.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn whole(&self, outline: &LineString) -> Result<Pair, Error> {
        let pair = match (self.whole.lap(), self.whole.ends().map(|ends| Pair::between(outline, ends))) {
            (Some([a, b]), _) => Pair::lap(&a, &b, self.ends.lap_start()),
            (_, Some(Ok(pair))) => Ok(pair),
            _ => Ok(Pair::of_ring(self.whole.leashes()?)),
        };
        Ok(pair?.in_view(self.channels[0].view.as_ref()))
    }

    /// The water of the [whole](Self::whole), with its islands.
    pub fn whole_water(&self) -> &geoleash_channels::Channel {
        &self.whole
    }

    /// The main channel, and then each of the others after those that are at its ends.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// For each channel, the centerline of its [pair](Channel::pair). The line passes islets on their wider side and is
    /// carried on to those of the channels that it leaves and joins; its length and sinuosity count that.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn centerlines(&self) -> Result<&[Centerline], Error> {
        Ok(&self.joined()?.centerlines)
    }

    /// The junctions and the free ends of the [centerlines](Self::centerlines).
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn nodes(&self) -> Result<&[Coord], Error> {
        Ok(&self.joined()?.graph.nodes)
    }

    /// What each of the [nodes](Self::nodes) is. A lap has no inlet and no outlet.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn node_kinds(&self) -> Result<Vec<NodeKind>, Error> {
        let graph = &self.joined()?.graph;
        let mut degrees = vec![0; graph.nodes.len()];
        graph.reaches.iter().flat_map(|reach| reach.nodes).for_each(|node| degrees[node] += 1);
        let mut kinds =
            Vec::from_iter(degrees.iter().map(|&own| if own == 1 { NodeKind::End } else { NodeKind::Junction }));
        graph.outlets.iter().for_each(|&node| kinds[node] = NodeKind::Outlet);
        graph.inlet.iter().for_each(|&node| kinds[node] = NodeKind::Inlet);
        Ok(kinds)
    }

    /// The centerlines, split at the [nodes](Self::nodes). They enclose each island that is no islet.
    ///
    /// The flow runs from the start of the main channel to the outlets, as a current would if each link conducted
    /// width² ÷ length. Links without any run toward the others. No water comes back to a node, but round a lap.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn links(&self) -> Result<Vec<Link>, Error> {
        let Joined { centerlines, graph } = self.joined()?;
        let width = |reach: &Reach| {
            let whole = &centerlines[reach.channel];
            let (mut mean_width, mut is_known) = (whole.mean_width, whole.known > 0.0);
            if reach.line.0.len() < whole.line.0.len() {
                let (pair, own) = (self.channels[reach.channel].pair()?, &reach.line.0[reach.own.clone()]);
                let sections = pair.sections_through(&spread(own, whole.mean_width))?;
                let (known, unknown): (Vec<_>, Vec<_>) = sections.iter().flatten().partition(|own| pair.is_known(own));
                let taken = if known.is_empty() { &unknown } else { &known };
                if !taken.is_empty() {
                    mean_width = taken.iter().map(|section| section.width).sum::<f64>() / taken.len() as f64;
                    is_known = !known.is_empty();
                }
            }
            Ok((mean_width, is_known))
        };
        let found = in_order(graph.reaches.par_iter().map(width).collect())?;
        let widths = Vec::from_iter(found.iter().map(|own| own.0));
        let link = |((Reach { channel, nodes: [from_node, to_node], line, .. }, share), (mean_width, is_known))| {
            let length = length(&line.0);
            Link { channel, from_node, to_node, line, length, mean_width, is_known, share }
        };
        Ok(graph.downstream(&widths).into_iter().zip(found).map(link).collect())
    }

    fn joined(&self) -> Result<&Joined, Error> {
        let join = || {
            let own = self.channels.par_iter().map(|channel| channel.pair()?.centerline());
            let mut centerlines = in_order(own.collect())?;
            let waters = self.channels.iter().map(|channel| &channel.water);
            let mut graph = Lines::new(waters.zip(centerlines.iter().map(|own| &own.line)))?;
            centerlines.iter_mut().zip(graph.lines.drain(..)).for_each(|(centerline, line)| redraw(centerline, line));
            Ok(Joined { centerlines, graph })
        };
        keep(&self.joined, join).as_ref().map_err(Clone::clone)
    }
}

impl Channel {
    /// 0 for the main channel, and otherwise 1 more than that of the channel it [leaves](Self::leaves).
    pub fn order(&self) -> usize {
        self.water.order()
    }

    /// The number of the channel at its start, or of the one that runs into its side if both its ends are free. Only
    /// the main channel has none.
    pub fn leaves(&self) -> Option<usize> {
        self.water.leaves()
    }

    /// The number of the channel at its end, if it is a side channel.
    pub fn joins(&self) -> Option<usize> {
        self.water.joins()
    }

    /// Whether its end opens into the sea. Its start never does.
    pub fn is_outlet(&self) -> bool {
        self.water.is_outlet()
    }

    /// Whether it is a ring. Only the main channel can be.
    pub fn is_lap(&self) -> bool {
        self.water.is_lap()
    }

    /// Its water. The holes are its islets, after the inner bank if it is a lap.
    pub fn polygon(&self) -> &Polygon {
        self.water.polygon()
    }

    /// The area of its water.
    pub fn area(&self) -> f64 {
        self.water.area()
    }

    /// The rings of its [islets](Self::islets).
    pub fn islet_rings(&self) -> &[LineString] {
        self.water.islet_rings()
    }

    /// The islands between its banks.
    pub fn islets(&self) -> &Islands {
        self.water.islets()
    }

    /// Its two banks, prepared on first use. They run straight across the mouths of the channels that leave it.
    ///
    /// # Errors
    /// If rounding has made a bank touch another, which takes water or land only a few units in the last place wide.
    pub fn pair(&self) -> Result<&Pair, Error> {
        self.kept().map(Arc::as_ref)
    }

    /// Its [pair](Self::pair), to keep.
    ///
    /// # Errors
    /// As [`pair`](Self::pair).
    pub fn shared_pair(&self) -> Result<Arc<Pair>, Error> {
        self.kept().cloned()
    }

    /// A centerline of its pair, such as a [smooth](Pair::with_smoothing) one, led round its islets on the wider side.
    ///
    /// # Errors
    /// As [`pair`](Self::pair).
    pub fn past_islets(&self, mut centerline: Centerline) -> Result<Centerline, Error> {
        if !self.islets().is_empty() {
            let line = self.water.past_islets(&centerline.line)?;
            redraw(&mut centerline, line);
        }
        Ok(centerline)
    }

    fn kept(&self) -> Result<&Arc<Pair>, Error> {
        keep(&self.pair, || self.prepare().map(Arc::new)).as_ref().map_err(Clone::clone)
    }

    fn prepare(&self) -> Result<Pair, Error> {
        let mut pair = Pair::of_ring(self.water.leashes()?);
        pair.slit = self.water.lap().map(|banks| banks.map(|bank| bank[0]));
        Ok(pair.in_view(self.view.as_ref()))
    }
}

/// The polygon and the ends that [`Network::of_curves`] cuts.
///
/// # Panics
/// If a curve has no points.
pub fn water_between(a: &LineString, b: &LineString, islands: &[LineString]) -> (Polygon, Ends) {
    if a.is_closed() && b.is_closed() && a[0] != b[0] {
        let is_a_inner = area(&a.0).abs() < area(&b.0).abs();
        let (outer, inner) = if is_a_inner { (b, a) } else { (a, b) };
        let holes = [inner].into_iter().chain(islands).cloned().collect();
        return (Polygon::new(outer.clone(), holes), Ends::Lap { start: Some(a[0]), is_a_inner });
    }
    let ends = [[a[0], b[0]], [a[a.0.len() - 1], b[b.0.len() - 1]]];
    let ends = ends.map(|[p, q]| Some(if p == q { End::At(p) } else { End::Cap(p, q) }));
    (Polygon::new(ring_of(&a.0, &b.0).into(), islands.to_vec()), Ends::Open(ends))
}

/// The mean over a pair's centerline of its sections' lengths off the islands.
///
/// # Errors
/// As [`Pair::sections`].
pub fn mean_wet_width(pair: &Pair, centerline: &Centerline, islands: &Islands) -> Result<f64, Error> {
    if islands.is_empty() {
        return Ok(centerline.mean_width);
    }
    let sweep = pair.sweep()?;
    let dry = |sections: &[Section]| pair.known_mean(&sweep, sections, |section| islands.wet(&section.line).dry_length);
    let count = samples(centerline.length / centerline.mean_width, WIDTH_SAMPLES);
    let dry = match pair.main_line()? {
        Some(line) => dry(line.samples(&sweep)?),
        None => dry(&pair.sections(Spacing::Count(count))?),
    };
    Ok((centerline.mean_width - dry).max(0.0))
}

/// Gives a centerline another line, with the length and sinuosity of that.
pub(crate) fn redraw(centerline: &mut Centerline, line: LineString) {
    centerline.length = length(&line.0);
    centerline.sinuosity = (centerline.length / norm(line[line.0.len() - 1] - line[0])).max(1.0);
    centerline.line = line;
}

/// The values, or the first error: which of several it is must not depend on the threads.
fn in_order<T>(results: Vec<Result<T, Error>>) -> Result<Vec<T>, Error> {
    results.into_iter().collect()
}

pub(crate) fn samples(widths: f64, (each, least): (f64, f64)) -> usize {
    (each * widths).max(least).min(MOST_SAMPLES).ceil() as usize
}

/// The middles of equal parts of a line in water of about this width.
fn spread(line: &[Coord], width: f64) -> Vec<Coord> {
    let whole = length(line);
    let step = whole / samples(whole / width, LINK_SAMPLES) as f64;
    let (mut points, mut ahead) = (Vec::new(), 0.5 * step);
    for edge in line.windows(2) {
        let span = norm(edge[1] - edge[0]);
        while ahead < span {
            points.push(lerp(edge[0], edge[1], ahead / span));
            ahead += step;
        }
        ahead -= span;
    }
    if points.is_empty() { line.to_vec() } else { points }
}
