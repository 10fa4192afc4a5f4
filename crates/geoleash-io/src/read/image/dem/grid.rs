//! From the map to the pixels, and the values between their centres.

use geo_types::Coord;
use geoleash_message::{Result, ensure};

use crate::read::image::samples::Raster;

pub(super) struct Grid {
    /// The outer corner of the first pixel.
    origin: Coord,
    /// How the column and the row grow with x and y.
    gradients: [Coord; 2],
    size: [usize; 2],
}

impl Grid {
    /// From the transform that leads from pixels to the map.
    pub fn new([a, b, x, d, e, y]: [f64; 6], raster: Raster) -> Result<Self> {
        let gradients = [Coord { x: e, y: -b }, Coord { x: -d, y: a }].map(|way| way / (a * e - b * d));
        let is_finite = gradients.iter().all(|way| (way.x + way.y + x + y).is_finite());
        ensure!(is_finite && (a * e - b * d).is_finite(), "its georeference is damaged: its pixels have no size");
        Ok(Self { origin: Coord { x, y }, gradients, size: [raster.width, raster.height] })
    }

    pub fn pixel(&self, point: Coord) -> Coord {
        let step = point - self.origin;
        self.gradients.map(|way| way.x * step.x + way.y * step.y).into()
    }

    /// The value at each place in the raster, from those that `values` gives for columns and rows.
    pub fn bilinear(&self, places: &[Coord], values: impl Fn(&[[usize; 2]]) -> Result<Vec<f64>>) -> Result<Vec<f64>> {
        let corners = Vec::from_iter(places.iter().map(|&place| self.corners(place)));
        let values = values(&Vec::from_iter(corners.iter().flatten().flatten().map(|(pixel, _)| *pixel)))?;
        let mut fours = values.as_chunks::<4>().0.iter();
        let mean = |corners: Option<[([usize; 2], f64); 4]>| {
            let (corners, values) = (corners?, fours.next().filter(|values| !values[0].is_nan())?);
            let known = corners.iter().zip(values).filter(|(_, value)| !value.is_nan());
            let [sum, weights] =
                known.fold([0.0; 2], |[sum, all], ((_, weight), value)| [sum + weight * value, all + weight]);
            Some(sum / weights)
        };
        Ok(corners.into_iter().map(mean).map(|mean| mean.unwrap_or(f64::NAN)).collect())
    }

    /// The four pixels around a place with their weights, the one that holds it first. `None` outside the raster.
    fn corners(&self, place: Coord) -> Option<[([usize; 2], f64); 4]> {
        let along = |at: f64, size: usize| {
            let own = (0.0..=size as f64).contains(&at).then(|| (at as usize).min(size - 1))?;
            let step = at - (own as f64 + 0.5);
            let other = if step < 0.0 { own.saturating_sub(1) } else { (own + 1).min(size - 1) };
            let share = if other == own { 0.0 } else { step.abs() };
            Some([(own, 1.0 - share), (other, share)])
        };
        let (columns, rows) = (along(place.x, self.size[0])?, along(place.y, self.size[1])?);
        Some(std::array::from_fn(|i| ([columns[i % 2].0, rows[i / 2].0], columns[i % 2].1 * rows[i / 2].1)))
    }
}
