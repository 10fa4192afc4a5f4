#![doc = include_str!("../README.md")]

mod census;
mod footprint;
mod outline;
mod smooth;
mod water;

use std::collections::BTreeMap;

use geo_types::{Coord, LineString, Polygon};
use geoleash_message::words::count;
pub use geoleash_message::{Error, Note, Result};
use geoleash_message::{Setting, ensure, hint};

pub use footprint::Footprint;
use footprint::Runs;
use outline::Outline;
pub use outline::SHORE;
use water::{Pixel, Water};

/// The field that has an object's label.
pub const LABEL: &str = "label";

/// No-data stands for land where the water and the no-data each have so many times the pixels of the land. A map of
/// depths has a few pixels of zero, and no data anywhere else on land.
const NO_LAND: usize = 100;

/// What is water, and where the pixels lie.
///
/// Of `threshold`, `water` and `labels` one may be given. Without any, the image may have one value besides zero and
/// no-data, which is water.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Water is every pixel above this.
    pub threshold: Option<f64>,
    /// The values that are water.
    pub water: Vec<f64>,
    /// Each value other than zero is an object of its own.
    pub labels: bool,
    /// The value of pixels that are not known, besides NaN.
    pub no_data: Option<f64>,
    /// What messages call some values.
    pub names: Vec<(f64, String)>,
    /// `[a, b, c, d, e, f]`, by which `x = a * column + b * row + c` and `y = d * column + e * row + f`. Column 0 and row
    /// 0 are the outer corner of the first pixel.
    pub transform: [f64; 6],
}

impl Default for Options {
    fn default() -> Self {
        let transform = [1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
        Self { threshold: None, water: Vec::new(), labels: false, no_data: None, names: Vec::new(), transform }
    }
}

/// Takes the rows of an image from first to last, and gives its bodies of water.
pub struct Tracer {
    width: usize,
    rows: u32,
    transform: [f64; 6],
    water: Water,
    /// For each label.
    outlines: BTreeMap<i64, Outline>,
    /// The length of them all.
    sides: usize,
    data: Runs,
    /// The pixels of no-data, land and water.
    counts: [usize; 3],
}

/// All that an image tells.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traced {
    /// Each body of water after its label, which is 0 without [`Options::labels`]. They are in the order of their labels
    /// and then of their first pixels. Outer rings run counter-clockwise.
    pub bodies: Vec<(i64, Polygon)>,
    /// The ground that it shows.
    pub footprint: Footprint,
    /// What was chosen.
    pub notes: Vec<Note>,
    /// If there are no bodies, the reason.
    pub lack: Option<Error>,
}

impl Tracer {
    /// Starts an image with so many pixels in a row.
    pub fn new(width: usize, options: Options) -> Self {
        let (transform, water, outlines) = (options.transform, Water::new(options), BTreeMap::new());
        Self { width, rows: 0, transform, water, outlines, sides: 0, data: Runs::default(), counts: [0; 3] }
    }

    /// Adds the next row.
    pub fn row(&mut self, pixels: &[f64]) -> Result<()> {
        if pixels.len() != self.width {
            return Err(Error::wrong_call(format_args!("a row has {} pixels, and not {}", pixels.len(), self.width)));
        }
        self.water.check_options()?;
        // The columns at which the kind of pixel changes. Beyond the image there is no data.
        let (mut changes, mut last, mut column) = (Vec::new(), Pixel::NoData, 0);
        for run in runs(pixels) {
            let pixel = self.water.add(run[0], run.len())?;
            if pixel != last {
                changes.push((column, pixel));
            }
            (last, column) = (pixel, column + run.len() as u32);
        }
        changes.extend((last != Pixel::NoData).then_some((column, Pixel::NoData)));
        self.rows += 1;
        if self.water.is_unclear() { self.water.check(false) } else { self.add(&changes) }
    }

    fn add(&mut self, changes: &[(u32, Pixel)]) -> Result<()> {
        let (mut data, mut wet, mut unknown) = (Vec::new(), Vec::new(), self.width);
        for &[(from, pixel), (to, _)] in changes.array_windows().filter(|run| run[0].1 != Pixel::NoData) {
            if data.pop_if(|end| *end == from).is_none() {
                data.push(from);
            }
            data.push(to);
            unknown -= (to - from) as usize;
            self.counts[if pixel == Pixel::Land { 1 } else { 2 }] += (to - from) as usize;
            if let Pixel::Water(label) = pixel {
                wet.push((label, [from, to]));
            }
        }
        self.counts[0] += unknown;
        wet.sort_by_key(|run| run.0);
        for own in wet.chunk_by(|a, b| a.0 == b.0) {
            let columns = Vec::from_iter(own.iter().flat_map(|run| run.1));
            self.sides += self.outlines.entry(own[0].0).or_default().add_row(self.rows - 1, &columns);
        }
        ensure!(self.sides <= SHORE, "the shores are longer than {SHORE} pixels, which is the limit");
        self.data.add_row(&data)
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
        [self.width as f64, self.rows.into()]
    }

    /// The [bodies of water](Traced::bodies) alone.
    pub fn finish(self) -> Result<Vec<Polygon>> {
        Ok(self.trace()?.bodies.into_iter().map(|(_, body)| body).collect())
    }

    /// The bodies of water, with their labels and the ground that the image shows.
    pub fn trace(self) -> Result<Traced> {
        self.water.check(true)?;
        let [a, b, c, d, e, f] = self.transform;
        ensure!(
            (a * e - b * d).is_normal() && (c + f).is_finite(),
            "the transform of the pixels is flat or not finite"
        );
        let (size, [no_data, land, water], mut notes) = (self.size(), self.counts, Vec::new());
        let is_land = NO_LAND * land < no_data.min(water);
        notes.extend(is_land.then(|| Note::choice("no-data counts as land, since the image has next to no other")));
        let data = if is_land { Runs::whole(self.width as u32, self.rows) } else { self.data };
        let has_data = |p| is_land || no_data == 0 || data.has_data(p);
        let mut bodies: Vec<(i64, Polygon)> = Vec::new();
        for (label, outline) in self.outlines {
            let first = bodies.len();
            outline.trace(|body, corners| {
                let ring = ring_in_place(self.transform, smooth::shore(corners, size, has_data));
                match bodies.get_mut(first + body) {
                    Some((_, body)) => body.interiors_push(ring),
                    None => bodies.push((label, Polygon::new(ring, Vec::new()))),
                }
            });
        }
        let lack = bodies.is_empty().then(|| self.water.lack());
        Ok(Traced { bodies, footprint: Footprint::new(self.transform, data), notes, lack })
    }
}

/// The warning for labels that are in several pieces, given the label of each body in order.
pub fn note_pieces(labels: &[i64]) -> Option<Note> {
    let parted = Vec::from_iter(labels.chunk_by(i64::eq).filter(|own| own.len() > 1));
    let (first, others) = parted.split_first()?;
    let others = (!others.is_empty()).then(|| format!(", as are those of {}", count(others.len(), "other label")));
    let text =
        format!("the {} pieces of label {} are measured apart{}", first.len(), first[0], others.unwrap_or_default());
    Some(Note::warning(text).advise(hint![Setting::Gap, " joins those that are near each other"]))
}

/// The runs of equal pixels. Long ones are compared a block at a time, which is several times as fast.
fn runs(mut pixels: &[f64]) -> impl Iterator<Item = &[f64]> {
    const BLOCK: usize = 16;
    std::iter::from_fn(move || {
        let bits = pixels.first()?.to_bits();
        let equal = |pixels: &[f64]| pixels.iter().take(BLOCK).take_while(|pixel| pixel.to_bits() == bits).count();
        let mut length = equal(pixels);
        if length == BLOCK {
            let is_equal =
                |block: &&[f64; BLOCK]| block.iter().fold(0, |any, pixel| any | (pixel.to_bits() ^ bits)) == 0;
            length = BLOCK * pixels.as_chunks().0.iter().take_while(is_equal).count();
            length += equal(&pixels[length..]);
        }
        pixels.split_off(..length)
    })
}

fn place([a, b, c, d, e, f]: [f64; 6], p: Coord) -> Coord {
    Coord { x: a * p.x + b * p.y + c, y: d * p.x + e * p.y + f }
}

/// A ring of an [`Outline`], closed and with its inside on the left.
fn ring_in_place(transform @ [a, b, _, d, e, _]: [f64; 6], points: Vec<Coord>) -> LineString {
    let mut ring: LineString = points.into_iter().map(|p| place(transform, p)).collect();
    ring.close();
    if a * e - b * d > 0.0 {
        ring.0.reverse();
    }
    ring
}
