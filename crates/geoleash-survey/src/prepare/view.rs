//! Where the shore of a mask is no real bank.

use geo_types::{LineString, Polygon};
use geoleash::View;
use geoleash_message::Result;

use super::builder::Builder;

impl Builder<'_> {
    /// What the mask shows, unless that is all of the water's shore. No-data in the midst of the water is no island.
    pub fn view(&self, water: &mut Polygon) -> Result<Option<View>> {
        let Some(footprint) = self.options.footprint.clone() else { return Ok(None) };
        let (frame, pixel) = (self.plane.frame.clone(), self.frame.pixel(&footprint, water.exterior()[0])?);
        let view = View::new(move |p| footprint.shows(frame.to_input(p)), pixel);
        let (outline, mut islands) = std::mem::replace(water, Polygon::empty()).into_inner();
        islands.retain(|island| island.coords().any(|&p| view.shows(p)));
        let is_cut = islands.iter().chain([&outline]).flat_map(LineString::coords).any(|&p| !view.shows(p));
        *water = Polygon::new(outline, islands);
        Ok(is_cut.then_some(view))
    }
}
