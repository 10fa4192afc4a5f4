//! Colours, and the ways to draw with them.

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
    /// Filled triangles that point somewhere.
    Arrows(Color),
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
    pub const UNKNOWN: Self = Self(0xc9a3d6);
    pub const CENTERLINE: Self = Self(0x16283a);
    pub const BLOCKED: [Self; 2] = [Self(0xd3dbe3), Self(0xaab7c4)];
    pub const LAND: Self = Self(0xfaf3dc);
    pub const SHORE: Self = Self(0x6b7c8c);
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
