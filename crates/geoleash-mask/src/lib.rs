#![doc = include_str!("../README.md")]

mod outline;
mod smooth;
mod water;

use geo_types::{Coord, LineString, Polygon};
use geoleash_message::ensure;
pub use geoleash_message::{Error, Note, Result};

use outline::Outline;
pub use outline::SHORE;
use water::Water;

/// What is water, and where the pixels lie.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Water is every pixel above this. Without it, the image must be a mask, and water is every pixel but zero.
    pub threshold: Option<f64>,
    /// The value of pixels that are not known, besides NaN. They count as land.
    pub no_data: Option<f64>,
    /// `[a, b, c, d, e, f]`, by which `x = a * column + b * row + c` and `y = d * column + e * row + f`. Column 0 and row
    /// 0 are the outer corner of the first pixel.
    pub transform: [f64; 6],
}

impl Default for Options {
    fn default() -> Self {
        Self { threshold: None, no_data: None, transform: [1.0, 0.0, 0.0, 0.0, 1.0, 0.0] }
    }
}

/// Takes the rows of an image from first to last, and gives its bodies of water.
pub struct Tracer {
    width: usize,
    transform: [f64; 6],
    water: Water,
    outline: Outline,
}

impl Tracer {
    /// Starts an image with so many pixels in a row.
    pub fn new(width: usize, Options { threshold, no_data, transform }: Options) -> Self {
        Self { width, transform, water: Water::new(threshold, no_data), outline: Outline::default() }
    }

    /// Adds the next row.
    pub fn row(&mut self, pixels: &[f64]) -> Result<()> {
        if pixels.len() != self.width {
            return Err(Error::wrong_call(format_args!("a row has {} pixels, and not {}", pixels.len(), self.width)));
        }
        self.outline.add_row(self.water.shores(pixels)?)
    }

    /// A warning if the rows so far had several values that all count as water.
    pub fn note(&self) -> Option<Note> {
        self.water.note()
    }

    /// The closed ring of the four outer corners of the rows so far.
    pub fn edge(&self) -> LineString {
        let [x, y] = self.size();
        [(0.0, 0.0), (x, 0.0), (x, y), (0.0, y), (0.0, 0.0)]
            .into_iter()
            .map(|p| place(self.transform, p.into()))
            .collect()
    }

    fn size(&self) -> [f64; 2] {
        [self.width, self.outline.rows()].map(|pixels| pixels as f64)
    }

    /// The bodies of water, in the order of their first pixels. Outer rings run counter-clockwise.
    pub fn finish(self) -> Result<Vec<Polygon>> {
        self.water.check()?;
        let [a, b, c, d, e, f] = self.transform;
        let pixel_area = a * e - b * d;
        ensure!(pixel_area.is_normal() && (c + f).is_finite(), "the transform of the pixels is flat or not finite");
        let size = self.size();
        let mut bodies: Vec<Polygon> = Vec::new();
        self.outline.trace(|body, corners| {
            let mut ring: LineString =
                smooth::shore(corners, size).into_iter().map(|p| place(self.transform, p)).collect();
            ring.close();
            if pixel_area > 0.0 {
                ring.0.reverse();
            }
            match bodies.get_mut(body) {
                Some(body) => body.interiors_push(ring),
                None => bodies.push(Polygon::new(ring, Vec::new())),
            }
        })?;
        Ok(bodies)
    }
}

fn place([a, b, c, d, e, f]: [f64; 6], p: Coord) -> Coord {
    Coord { x: a * p.x + b * p.y + c, y: d * p.x + e * p.y + f }
}
