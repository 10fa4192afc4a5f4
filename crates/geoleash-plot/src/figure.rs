//! What a view shows, in the shape's coordinates and at full detail.

use geo_types::Coord;
use geoleash::poly::plane::norm;

pub(crate) type Path = Vec<Coord>;

/// Lines side by side are drawn from this many pixels apart.
pub(crate) const APART: f64 = 3.0;

/// A map or a chart.
pub(crate) struct Figure {
    pub kind: Kind,
    pub window: Window,
    /// From the bottom up.
    pub layers: Vec<Layer>,
    pub labels: Vec<Label>,
    /// What to magnify, if the whole is too fine to read.
    pub focus: Option<Focus>,
}

pub(crate) enum Kind {
    /// One scale on both axes, shown by a bar.
    Map,
    /// Lengths on two axes, with their names, and the width over the height that suits it.
    Chart { names: [&'static str; 2], aspect: f64 },
}

/// A rectangle. Its size is kept apart from its place, which may be far larger.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub center: Coord,
    pub size: Coord,
}

impl Window {
    pub fn from_origin(size: Coord) -> Self {
        Self { center: size / 2.0, size }
    }

    /// The least window round the finite points, or one of size 1 if they span nothing.
    pub fn around<'a>(points: impl IntoIterator<Item = &'a Coord>) -> Self {
        let finite = points.into_iter().filter(|p| p.x.is_finite() && p.y.is_finite()).map(|&p| (p, p));
        let (low, high) = finite
            .reduce(|(low, high), (p, _)| {
                ((low.x.min(p.x), low.y.min(p.y)).into(), (high.x.max(p.x), high.y.max(p.y)).into())
            })
            .unwrap_or_default();
        Self { center: low + (high - low) / 2.0, size: if low == high { (1.0, 1.0).into() } else { high - low } }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Focus {
    pub center: Coord,
    /// The size of the things that must be told apart: a river's width.
    pub grain: f64,
    /// How much the magnified part must hold, each way.
    pub span: f64,
}

/// Paths that are drawn alike.
pub(crate) struct Layer {
    pub ink: Ink,
    pub paths: Vec<Path>,
    /// Its words in the legend. Layers with the same words share an entry.
    pub key: Option<String>,
    /// The pixels to a unit below which it would be a smear, and is left out.
    pub from_scale: f64,
    /// Whether it only sets off another layer, so that nothing is missing without it.
    pub is_trim: bool,
}

impl Layer {
    pub fn new(ink: Ink, paths: impl IntoIterator<Item = Path>) -> Self {
        Self { ink, paths: paths.into_iter().collect(), key: None, from_scale: 0.0, is_trim: false }
    }

    pub fn keyed(self, key: impl Into<String>) -> Self {
        Self { key: Some(key.into()), ..self }
    }
}

/// A word beside a point.
pub(crate) struct Label {
    pub text: &'static str,
    pub at: Coord,
    /// The side that it stands on, as a vector of length 1.
    pub toward: Coord,
}

/// How paths are drawn. Sizes are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ink {
    /// Rings, filled by the even-odd rule.
    Area(Color),
    /// The area between two paths that run the same way. They are thinned as they would be alone, so it meets its edges.
    Between(Color),
    Line(Color, f64),
    Dashes(Color, f64),
    /// A dot of this diameter at every point.
    Dots(Color, f64),
}

/// As 0xRRGGBB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Color(pub u32);

impl Color {
    pub const PAPER: Self = Self(0xffffff);
    pub const TEXT: Self = Self(0x1c2733);
    pub const NOTE: Self = Self(0x55626f);
    pub const FRAME: Self = Self(0x98a4b0);
    pub const GRID: Self = Self(0xe6eaee);
    pub const WATER: Self = Self(0xdcecf8);
    // Blue against ochre, and crimson against both, also for readers who confuse red and green.
    pub const A: Self = Self(0x1a5fa6);
    pub const B: Self = Self(0xb0700f);
    pub const BOTTLENECK: Self = Self(0xd41c4b);
    pub const SECTION: Self = Self(0x5f89ad);
    pub const CENTERLINE: Self = Self(0x16283a);
    pub const BLOCKED: [Self; 2] = [Self(0xd3dbe3), Self(0xaab7c4)];
    pub const FAR: Self = Self(0xf8d9a6);

    pub fn channels(self) -> [u8; 3] {
        let [_, channels @ ..] = self.0.to_be_bytes();
        channels
    }

    /// The colour that is `share` of the way to another.
    pub fn toward(self, other: Self, share: f64) -> Self {
        let mix = |(from, to): (u8, u8)| (f64::from(from) * (1.0 - share) + f64::from(to) * share).round() as u32;
        Self(self.channels().into_iter().zip(other.channels()).map(mix).fold(0, |sum, channel| sum << 8 | channel))
    }
}

impl std::fmt::Display for Color {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

pub(crate) fn length(path: &[Coord]) -> f64 {
    path.windows(2).map(|edge| norm(edge[1] - edge[0])).sum()
}

pub(crate) fn rectangle(low: Coord, high: Coord) -> Path {
    vec![low, (high.x, low.y).into(), high, (low.x, high.y).into(), low]
}
