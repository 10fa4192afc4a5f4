//! How to make a pair from a shape.

use std::str::FromStr;

use geo_types::{Coord, LineString, Polygon};
use geoleash_crs::Crs;
use geoleash_mask::Footprint;
use geoleash_message::Error;

/// How to make a pair from a [`Shape`](crate::Shape). Points are in the input's coordinates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The system of the coordinates. Without one they are taken as they stand.
    pub crs: Option<Crs>,
    /// Where a polygon or a lap starts, snapped to its boundary. Without it, the start is found.
    pub start: Option<Coord>,
    /// Where a polygon ends, likewise.
    pub end: Option<Coord>,
    /// Points in open water, which is cut off at the river's mouths.
    pub sea: Vec<Coord>,
    /// The closed edge of the image that a polygon was traced from. Open water is found along it.
    pub image: Option<LineString>,
    /// The ground that this image shows. A section that ends at its edge is flagged, and has no part in the widths.
    pub footprint: Option<Footprint>,
    /// The polygon on whose boundary both curves lie. Leashes may use all of it.
    pub within: Option<Polygon>,
    /// How far from that boundary a vertex may be, in the reported unit. By default a millionth of the polygon's size.
    pub tolerance: Option<f64>,
    /// Shorten curves whose ends are staggered, until a cap joins them squarely.
    pub trim: bool,
    /// Remove spikes and small loops, and take loops round land for islands.
    pub repair: bool,
    /// Walk from the other end.
    pub reverse: bool,
    /// Take a blunt side on which the start or the end lies for a cap. Sections and centerlines always do.
    pub caps: bool,
    /// Whether the shape is a lap, whatever its ends suggest.
    ///
    /// Without it, two closed curves are one. So is a track whose last point is one step before its first, and a polygon
    /// whose water is a ring.
    pub lap: Option<bool>,
    /// The water that is measured. Without it, each [`Question`](crate::Question::channels) takes its own.
    pub channels: Option<Channels>,
}

impl Options {
    /// The water that is measured for a question with this default.
    pub fn channels_or(&self, default: Channels) -> Channels {
        self.channels.unwrap_or(if self.within.is_some() { Channels::Whole } else { default })
    }
}

/// The part of the water that is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Channels {
    /// The whole outline, as one pair.
    Whole,
    /// The main channel with the arms that leave it and come back, as one pair.
    River,
    /// The main channel alone.
    Main,
    /// Each channel.
    All,
}

impl Channels {
    pub(crate) const EACH: [Self; 4] = [Self::Whole, Self::River, Self::Main, Self::All];

    /// The word for it: `none`, `river`, `main` or `all`.
    pub fn name(self) -> &'static str {
        ["none", "river", "main", "all"][self as usize]
    }

    /// Whether results say which channel they are of.
    pub fn is_numbered(self) -> bool {
        matches!(self, Self::Main | Self::All)
    }
}

impl FromStr for Channels {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let unknown = || Error::wrong_call(format_args!("the channels are river, none, main or all, not {name:?}"));
        Self::EACH.into_iter().find(|which| which.name() == name).ok_or_else(unknown)
    }
}
