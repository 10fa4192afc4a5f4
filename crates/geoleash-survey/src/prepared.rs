//! A pair that can be measured, and all that is known of where it came from.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use geo_types::{Coord, LineString, Polygon};
use geoleash::network::{Channel, Islands, Network};
use geoleash::poly::Side;
use geoleash::{Ends, Pair, Smoothing};
use geoleash_message::words::Place;
use geoleash_message::{Error, Level, Note, Piece, Result, Setting, hint};
use geoleash_plane::{orient, ring_of};

use crate::frame::{Frame, Unit};

/// A checked pair in a plane, with the way back to the input's coordinates and units.
#[derive(Clone)]
pub struct Prepared {
    pub(crate) pair: Arc<Pair>,
    pub(crate) frame: Arc<Frame>,
    pub(crate) history: History,
    /// The network and the index in it, if the pair is a channel.
    pub(crate) channel: Option<(Arc<Network>, usize)>,
    /// Whether the shape or the options say which end is upstream.
    pub(crate) has_direction: bool,
    wet: OnceLock<Islands>,
}

/// What was done to a shape to make a pair of it.
#[derive(Clone, Default)]
pub(crate) struct History {
    pub notes: Vec<Note>,
    /// Whether `a` and `b` were turned round before the pair saw them.
    pub turned: [bool; 2],
    /// Whether the pair is walked from the other end, as the user asked.
    pub is_reversed: bool,
    pub is_smooth: bool,
    /// Where a polygon was cut, if the user did not give both ends.
    pub found_ends: Option<Ends>,
    /// The islands between the curves, in the plane.
    pub islands: Vec<LineString>,
    /// All the water in the plane, if branches were left out.
    pub whole: Option<Arc<Polygon>>,
}

impl Prepared {
    pub(crate) fn new(
        pair: Arc<Pair>,
        frame: Arc<Frame>,
        history: History,
        channel: Option<(Arc<Network>, usize)>,
    ) -> Self {
        Self { pair, frame, history, channel, has_direction: true, wet: OnceLock::new() }
    }

    /// The pair. Its points and lengths are those of the plane: convert them with [`Self::frame`].
    pub fn pair(&self) -> &Pair {
        &self.pair
    }

    /// The way between the plane and the input.
    pub fn frame(&self) -> &Frame {
        &self.frame
    }

    /// The unit of reported lengths.
    pub fn unit(&self) -> Unit {
        self.frame.unit()
    }

    /// The [notes](Self::notes) that are warnings, as sentences.
    pub fn warnings(&self) -> Vec<String> {
        self.notes().iter().filter(|note| note.level == Level::Warning).map(Note::to_string).collect()
    }

    /// What was changed, chosen or left out, and what limits the accuracy.
    pub fn notes(&self) -> &[Note] {
        &self.history.notes
    }

    /// Curve `a` as used, in the input's coordinates.
    pub fn a(&self) -> LineString {
        self.frame.line_to_input(self.pair().a())
    }

    /// Curve `b` as used, in the input's coordinates.
    pub fn b(&self) -> LineString {
        self.frame.line_to_input(self.pair().b())
    }

    /// Whether `a` runs against the input's direction.
    pub fn a_reversed(&self) -> bool {
        self.history.turned[0] != self.pair().a_reversed()
    }

    /// Whether `b` runs against the input's direction.
    pub fn b_reversed(&self) -> bool {
        self.history.turned[1] != self.pair().b_reversed()
    }

    /// If a polygon's ends were found and not given: the middle of the first and of the last leash, in the input's
    /// coordinates.
    pub fn found_ends(&self) -> Option<[Coord; 2]> {
        let Ends { start, end, .. } = self.history.found_ends?;
        Some(if self.history.is_reversed { [end, start] } else { [start, end] }.map(|p| self.frame.to_input(p)))
    }

    /// The network in the plane, and this pair's index among its channels, if the shape was cut into channels.
    pub fn channel(&self) -> Option<(&Network, usize)> {
        self.channel.as_ref().map(|(network, index)| (&**network, *index))
    }

    /// Which way the water of its [network](Self::channel) was taken to flow, if nothing told that.
    pub fn assumed_flow(&self) -> Option<Note> {
        let (network, _) = self.channel().filter(|_| !self.has_direction)?;
        let channels = network.channels();
        if channels[0].is_lap() || channels.iter().any(Channel::is_outlet) {
            return None;
        }
        let Ends { start, end, .. } = channels[0].pair().ok()?.ends();
        let [start, end] = [start, end].map(|p| self.frame.to_input(p));
        let note =
            Note::assumption(format_args!("the flow was assumed to run from {} to {}", Place(start), Place(end)));
        Some(note.advise(hint!["if it runs the other way, give ", Piece::Points(vec![(Setting::Start, Some(end))])]))
    }

    /// The islands between the two curves, in the plane.
    pub fn islands(&self) -> &[LineString] {
        &self.history.islands
    }

    /// All the water, in the plane, if the pair is a river whose branches were left out.
    pub fn whole(&self) -> Option<&Polygon> {
        self.history.whole.as_deref()
    }

    /// Puts values of `a` and `b` in the order left and right, as one looks from the start, or the other way about.
    pub(crate) fn left_and_right<T>(&self, [a, b]: [T; 2]) -> [T; 2] {
        if self.pair.leashes().outline().right() == Side::A { [b, a] } else { [a, b] }
    }

    /// The index that tells water from islands.
    pub(crate) fn wet(&self) -> &Islands {
        self.wet.get_or_init(|| Islands::new(self.islands()))
    }

    /// The warning for a centerline that is in doubt, and with it the stations of sections.
    pub(crate) fn doubt(&self) -> Result<Option<Note>> {
        let place = self.pair.doubtful_place().map_err(|error| self.frame.error(error))?;
        let place = place.map(|p| Place(self.frame.to_input(p)));
        Ok(place.map(|place| Note::warning(format_args!("a thin sliver may have misled the centerline, at {place}"))))
    }

    /// The same shape with its centerline and sections smoothed. A length is in the reported unit.
    pub fn smoothed(&self, smoothing: Smoothing) -> Result<Cow<'_, Self>> {
        let in_plane = match smoothing {
            Smoothing::None => return Ok(Cow::Borrowed(self)),
            Smoothing::Length(length) => Smoothing::Length(length / self.frame.length(1.0)),
            other => other,
        };
        let pair = self.pair().clone().with_smoothing(in_plane).map_err(|error| self.frame.error(error))?;
        let history = History { is_smooth: true, ..self.history.clone() };
        Ok(Cow::Owned(Self { pair: Arc::new(pair), history, ..self.clone() }))
    }

    /// An error from one of the pair's methods, with its place in the input's coordinates.
    pub fn explain(&self, error: geoleash::Error) -> Error {
        let error = self.frame.error(error);
        if self.frame.is_local() && error.place().is_some() && self.is_convex_in_input() {
            let reason = "the shape is convex in its own coordinates but not on the ground, where parallels are curved";
            return error.advise(hint![reason, "; use another method, or ", Setting::Planar]);
        }
        error
    }

    fn is_convex_in_input(&self) -> bool {
        let mut ring = ring_of(&self.a().0, &self.b().0);
        ring.extend_from_within(..1);
        ring.dedup();
        ring.extend_from_within(1..2);
        let turns = || ring.windows(3).map(|corner| orient(corner[0], corner[1], corner[2]));
        turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prepared")
            .field("unit", &self.unit())
            .field("warnings", &self.warnings())
            .finish_non_exhaustive()
    }
}
