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
//! assert_eq!(network.links()?.len(), 3);
//! # Ok::<(), geoleash::Error>(())
//! ```

use std::sync::OnceLock;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{lerp, norm};
use geoleash_channels::{Ends, Lines, Reach, cut};
pub use geoleash_channels::{Islands, Wet};
use rayon::prelude::*;

use crate::pair::keep;
use crate::{Centerline, Error, Pair, Spacing};

/// Sections to each width of length, and at the least, from which a link's mean width is taken.
const LINK_SAMPLES: (f64, f64) = (4.0, 8.0);

/// Sections to each width of length, and at the least, from which the mean length on islands is taken.
const WET_SAMPLES: (f64, f64) = (32.0, 1000.0);

/// Neither takes more than this many.
const MOST_SAMPLES: f64 = 100_000.0;

/// Water as a network of channels. They tile it, so sections of different channels cannot cross.
#[derive(Clone, Debug)]
pub struct Network {
    channels: Vec<Channel>,
    joined: OnceLock<Result<Joined, Error>>,
}

/// A piece of a [`Network`] with two banks.
#[derive(Clone, Debug)]
pub struct Channel {
    water: geoleash_channels::Channel,
    pair: OnceLock<Result<Pair, Error>>,
}

/// A piece of a channel's centerline, from one junction or end to the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The number of its channel.
    pub channel: usize,
    /// The number of the [node](Network::nodes) at its start.
    pub from_node: usize,
    /// The number of the node at its end.
    pub to_node: usize,
    /// In its channel's direction.
    pub line: LineString,
    /// The length of the line.
    pub length: f64,
    /// The mean width of its channel's sections along it.
    pub mean_width: f64,
}

#[derive(Clone, Debug)]
struct Joined {
    centerlines: Vec<Centerline>,
    nodes: Vec<Coord>,
    reaches: Vec<Reach>,
}

impl Network {
    /// Cuts a polygon into channels. The main one runs between the two ends with the most water between them, or is a
    /// lap if the water is a ring. Rings may touch at points, and the water passes there.
    ///
    /// # Errors
    /// If rings cross or share a stretch, or an island is not in the water.
    pub fn new(polygon: &Polygon) -> Result<Self, Error> {
        Self::cut(polygon, Ends::Found)
    }

    /// Like [`new`](Self::new), with the main channel between the points of the outline nearest to `start` and `end`.
    /// With `caps`, one that is on a blunt side makes that side a cap.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if both fall on the same point.
    pub fn between(polygon: &Polygon, start: Coord, end: Coord, caps: bool) -> Result<Self, Error> {
        Self::cut(polygon, if caps { Ends::Caps([start, end]) } else { Ends::Points([start, end]) })
    }

    /// The water between two curves that run the same way, whose ends are those of the main channel. If both are
    /// closed and one is inside the other, it is a lap.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if a curve has fewer than two distinct points.
    pub fn of_curves(a: &LineString, b: &LineString, islands: &[LineString]) -> Result<Self, Error> {
        geodesic_poly::Outline::new(a, b)?;
        if a.is_closed() && b.is_closed() && a[0] != b[0] {
            let is_outer = Islands::new(std::slice::from_ref(a)).wet(b).dry_length > 0.0;
            let (outer, inner) = if is_outer { (a, b) } else { (b, a) };
            let holes = [inner].into_iter().chain(islands).cloned().collect();
            return Self::cut(&Polygon::new(outer.clone(), holes), Ends::Lap(a[0]));
        }
        let ring = a.coords().chain(b.coords().rev()).copied().collect();
        let ends = [[a[0], b[0]], [a[a.0.len() - 1], b[b.0.len() - 1]]];
        Self::cut(&Polygon::new(ring, islands.to_vec()), Ends::Vertices(ends))
    }

    fn cut(polygon: &Polygon, ends: Ends) -> Result<Self, Error> {
        let channels = cut(polygon, ends)?.into_iter().map(|water| Channel { water, pair: OnceLock::new() });
        Ok(Self { channels: channels.collect(), joined: OnceLock::new() })
    }

    /// The main channel, and then each of the others after those that are at its ends.
    pub fn channels(&self) -> &[Channel] {
        &self.channels
    }

    /// The [channels](Self::channels), to keep.
    pub fn into_channels(self) -> Vec<Channel> {
        self.channels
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
        Ok(&self.joined()?.nodes)
    }

    /// The centerlines, split at the [nodes](Self::nodes). They have a cycle for each island that is no islet.
    ///
    /// # Errors
    /// As [`Channel::pair`].
    pub fn links(&self) -> Result<Vec<Link>, Error> {
        let joined = self.joined()?;
        let link = |reach: &Reach| {
            let (whole, [from_node, to_node]) = (&joined.centerlines[reach.channel], reach.nodes);
            let mut mean_width = whole.mean_width;
            if reach.line.0.len() < whole.line.0.len() {
                let points = spread(&reach.line.0[reach.own.clone()], whole.mean_width);
                let sections = self.channels[reach.channel].pair()?.sections_through(&points)?;
                let widths: Vec<f64> = sections.iter().flatten().map(|section| section.width).collect();
                if !widths.is_empty() {
                    mean_width = widths.iter().sum::<f64>() / widths.len() as f64;
                }
            }
            let (line, length) = (reach.line.clone(), length(&reach.line.0));
            Ok(Link { channel: reach.channel, from_node, to_node, line, length, mean_width })
        };
        in_order(joined.reaches.par_iter().map(link).collect())
    }

    fn joined(&self) -> Result<&Joined, Error> {
        let join = || {
            let own = self.channels.par_iter().map(|channel| channel.pair()?.centerline());
            let mut centerlines = in_order(own.collect())?;
            let waters = self.channels.iter().map(|channel| &channel.water);
            let Lines { lines, nodes, reaches, .. } = Lines::new(waters.zip(centerlines.iter().map(|own| &own.line)))?;
            centerlines.iter_mut().zip(lines).for_each(|(centerline, line)| redraw(centerline, line));
            Ok(Joined { centerlines, nodes, reaches })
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

    /// The islands between its banks.
    pub fn islets(&self) -> &Islands {
        self.water.islets()
    }

    /// Its two banks, prepared on first use. They run straight across the mouths of the channels that leave it.
    ///
    /// # Errors
    /// If rounding has made a bank touch another, which takes water or land only a few units in the last place wide.
    pub fn pair(&self) -> Result<&Pair, Error> {
        keep(&self.pair, || self.prepare()).as_ref().map_err(Clone::clone)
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

    /// Its [pair](Self::pair), to keep.
    ///
    /// # Errors
    /// As [`pair`](Self::pair).
    pub fn into_pair(mut self) -> Result<Pair, Error> {
        self.pair.take().unwrap_or_else(|| self.prepare())
    }

    fn prepare(&self) -> Result<Pair, Error> {
        Ok(Pair::of_ring(self.water.leashes()?))
    }
}

/// The mean over a pair's centerline of its sections' lengths off the islands.
///
/// # Errors
/// As [`Pair::centerline`].
pub fn mean_wet_width(pair: &Pair, islands: &Islands) -> Result<f64, Error> {
    let Centerline { length, mean_width, .. } = pair.centerline()?;
    if islands.is_empty() {
        return Ok(mean_width);
    }
    let sections = pair.sections(Spacing::Count(samples(length / mean_width, WET_SAMPLES)))?;
    let dry: Vec<f64> = sections.par_iter().map(|section| islands.wet(&section.line).dry_length).collect();
    // The sections at the two ends stand for half a step each.
    let sum = dry.iter().sum::<f64>() - dry[0].midpoint(dry[dry.len() - 1]);
    Ok((mean_width - sum / (dry.len() - 1) as f64).max(0.0))
}

/// The mouth of the largest branch that a pair's sections run up, if there is one: a place where
/// [`Network::of_curves`] would cut.
pub fn branch_of(pair: &Pair) -> Option<Coord> {
    let network = Network::of_curves(&pair.a(), &pair.b(), &[]).ok()?;
    let branches = network.channels.iter().filter(|channel| channel.order() == 1);
    branches.max_by(|p, q| p.area().total_cmp(&q.area()))?.water.mouths()[0]
}

/// Gives a centerline another line, with the length and sinuosity of that.
fn redraw(centerline: &mut Centerline, line: LineString) {
    centerline.length = length(&line.0);
    centerline.sinuosity = (centerline.length / norm(line[line.0.len() - 1] - line[0])).max(1.0);
    centerline.line = line;
}

/// The values, or the first error: which of several it is must not depend on the threads.
fn in_order<T>(results: Vec<Result<T, Error>>) -> Result<Vec<T>, Error> {
    results.into_iter().collect()
}

fn length(line: &[Coord]) -> f64 {
    line.windows(2).map(|edge| norm(edge[1] - edge[0])).sum()
}

fn samples(widths: f64, (each, least): (f64, f64)) -> usize {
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
