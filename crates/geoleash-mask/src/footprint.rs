//! The ground that an image shows.

use std::fmt;
use std::sync::Arc;

use geo_types::{Coord, LineString};
use geoleash_message::{Result, ensure};

use crate::outline::{Outline, SHORE};
use crate::{place, ring_in_place, smooth};

/// In pixels, how near to no-data a shore is unknown. One along no-data strays 0.45 from it at most, and a vertex
/// between water and land keeps 0.5 away.
const REACH: f64 = 0.475;

type Conversion = Arc<dyn Fn(Coord) -> Result<Coord> + Send + Sync>;

/// The pixels of an image that have data. A shore along their edge is no real bank.
#[derive(Clone)]
pub struct Footprint {
    transform: [f64; 6],
    runs: Arc<Runs>,
    /// From the image's coordinate system to another, and back.
    conversions: Option<[Conversion; 2]>,
}

/// For each row, the columns at which data starts and ends in turn.
#[derive(Default)]
pub(crate) struct Runs {
    columns: Vec<u32>,
    row_ends: Vec<u32>,
}

impl Runs {
    /// Of an image with data in all its pixels.
    pub fn whole(width: u32, height: u32) -> Self {
        Self { columns: [0, width].repeat(height as usize), row_ends: (1..=height).map(|rows| 2 * rows).collect() }
    }

    pub fn add_row(&mut self, columns: &[u32]) -> Result<()> {
        self.columns.extend(columns);
        ensure!(self.columns.len() <= SHORE, "the edges of no-data are longer than {SHORE} pixels, which is the limit");
        self.row_ends.push(self.columns.len() as u32);
        Ok(())
    }

    fn row(&self, row: usize) -> &[u32] {
        let start = row.checked_sub(1).and_then(|above| self.row_ends.get(above)).copied().unwrap_or(0);
        self.row_ends.get(row).map_or(&[], |&end| &self.columns[start as usize..end as usize])
    }

    /// Whether the pixel at a column and a row has data.
    pub fn has_data(&self, Coord { x, y }: Coord) -> bool {
        y >= 0.0 && self.row(y as usize).partition_point(|&column| f64::from(column) <= x) % 2 == 1
    }
}

impl Footprint {
    pub(crate) fn new(transform: [f64; 6], runs: Runs) -> Self {
        Self { transform, runs: Arc::new(runs), conversions: None }
    }

    /// The footprint with these [`rows`](Self::rows).
    pub fn of_rows(transform: [f64; 6], rows: &[Vec<u32>]) -> Result<Self> {
        let mut runs = Runs::default();
        for row in rows {
            ensure!(
                row.len() % 2 == 0 && row.is_sorted_by(|a, b| a < b),
                "the columns of a row are not in pairs that rise"
            );
            runs.add_row(row)?;
        }
        Ok(Self::new(transform, runs))
    }

    /// For each row, the columns at which data starts and ends in turn.
    pub fn rows(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.runs.row_ends.len()).map(|row| self.runs.row(row))
    }

    /// Where the pixels lie, as in [`Options`](crate::Options::transform).
    pub fn transform(&self) -> [f64; 6] {
        self.transform
    }

    /// The footprint in another coordinate system, given the way there from the image's own and the way back.
    pub fn converted(
        self,
        there: impl Fn(Coord) -> Result<Coord> + Send + Sync + 'static,
        back: impl Fn(Coord) -> Result<Coord> + Send + Sync + 'static,
    ) -> Self {
        Self { conversions: Some([Arc::new(there), Arc::new(back)]), ..self }
    }

    /// Whether there is data all round a point, so that a shore there is known.
    pub fn shows(&self, p: Coord) -> bool {
        let corners = [(-REACH, -REACH), (-REACH, REACH), (REACH, -REACH), (REACH, REACH)];
        self.in_pixels(p).is_ok_and(|p| corners.into_iter().all(|way| self.runs.has_data(p + way.into())))
    }

    /// The points one column and one row on from a point.
    pub fn pixel_at(&self, p: Coord) -> Result<[Coord; 2]> {
        let p = self.in_pixels(p)?;
        let on = |way: (f64, f64)| self.convert(0, place(self.transform, p + way.into()));
        Ok([on((1.0, 0.0))?, on((0.0, 1.0))?])
    }

    /// The rings along the sides of its pixels, with the data on their left.
    pub fn rings(&self) -> Result<Vec<LineString>> {
        let (mut outline, mut rings) = (Outline::default(), Vec::new());
        (0..).zip(self.rows()).for_each(|(row, columns)| _ = outline.add_row(row, columns));
        outline.trace(|_, corners| rings.push(ring_in_place(self.transform, smooth::staircase(corners))));
        rings.into_iter().map(|ring| ring.into_iter().map(|p| self.convert(0, p)).collect()).collect()
    }

    fn convert(&self, way: usize, p: Coord) -> Result<Coord> {
        self.conversions.as_ref().map_or(Ok(p), |conversions| conversions[way](p))
    }

    fn in_pixels(&self, p: Coord) -> Result<Coord> {
        let ([a, b, c, d, e, f], p) = (self.transform, self.convert(1, p)?);
        let (x, y) = (p.x - c, p.y - f);
        Ok(Coord { x: e * x - b * y, y: a * y - d * x } / (a * e - b * d))
    }
}

/// A footprint is equal only to its clones.
impl PartialEq for Footprint {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.runs, &other.runs)
    }
}

impl fmt::Debug for Footprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Footprint").field("transform", &self.transform).finish_non_exhaustive()
    }
}
