//! Unions and buffers, by `i_overlay`.

use geo_types::Coord;
use geodesic_poly::plane::{diagonal, simplified};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineJoin, StrokeStyle};

/// Closed rings with their inside on the left. Those of a polygon start with its outline.
pub(crate) type Rings = Vec<Vec<Coord>>;

fn open(rings: &[Vec<Coord>]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().skip(1).map(|&p| p.into()).collect()).collect()
}

fn closed(rings: Vec<Vec<[f64; 2]>>) -> Rings {
    rings.into_iter().map(|ring| ring.iter().chain(ring.first()).map(|&p| p.into()).collect()).collect()
}

/// The polygons of what the `kept` rings go round, and the `taken` ones do not.
pub(crate) fn difference(kept: &[Vec<Coord>], taken: &[Vec<Coord>]) -> Vec<Rings> {
    let mut options = OverlayOptions::default();
    options.ogc = true;
    let mut overlay =
        FloatOverlay::<_, i64>::from_subj_and_clip_custom(&open(kept), &open(taken), options, Default::default());
    overlay.overlay(OverlayRule::Difference, FillRule::NonZero).into_iter().map(closed).collect()
}

/// The outlines of those polygons, when nothing is taken. A single ring may run either way, and cross itself.
pub(crate) fn outlines(rings: &[Vec<Coord>]) -> Rings {
    difference(rings, &[]).into_iter().map(|mut polygon| polygon.swap_remove(0)).collect()
}

/// All that is in some rings or within `radius` of them, give or take twice the share `error` of that radius.
pub(crate) fn buffer(rings: &[Vec<Coord>], radius: f64, error: f64) -> Vec<Rings> {
    let rings: Rings = rings.iter().map(|ring| simplified(ring, error * radius.min(diagonal(ring)))).collect();
    let style = StrokeStyle::new(2.0 * radius).line_join(LineJoin::Round(2.0 * (1.0 - error).acos()));
    let bands = open(&rings).stroke_as::<i64>(style, true).into_iter().flat_map(closed);
    difference(&Rings::from_iter(bands.chain(rings.into_iter().flat_map(|ring| outlines(&[ring])))), &[])
}
