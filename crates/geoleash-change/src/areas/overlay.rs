//! Valid polygons from rings that may cross, by `i_overlay`.

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{area, bounds};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};

/// Rings that have their inside on the left.
pub(super) type Rings = Vec<Vec<[f64; 2]>>;

pub(super) fn ring(points: &[Coord]) -> Vec<[f64; 2]> {
    points.iter().map(|&p| p.into()).collect()
}

/// The polygons, each as its rings, of what `fill` finds in the first rings and not in the second.
pub(super) fn difference(kept: &Rings, taken: &Rings, fill: FillRule) -> Vec<Rings> {
    overlay(kept, taken, OverlayRule::Difference, fill)
}

/// What some polygons have inside these rings.
pub(super) fn clipped(polygons: Vec<Rings>, rings: &Rings) -> Vec<Rings> {
    overlay(&polygons.into_iter().flatten().collect(), rings, OverlayRule::Intersect, FillRule::NonZero)
}

fn overlay(first: &Rings, second: &Rings, rule: OverlayRule, fill: FillRule) -> Vec<Rings> {
    let mut options = OverlayOptions::default();
    options.ogc = true;
    let mut overlay =
        FloatOverlay::<[f64; 2], i64>::from_subj_and_clip_custom(first, second, options, Default::default());
    overlay.overlay(rule, fill)
}

/// What a ring goes round in the direction of `fill`. What it goes round twice comes twice, so that areas add up.
pub(super) fn wound(points: &[Coord], fill: FillRule) -> Vec<Rings> {
    let (low, high) = bounds(points.iter().copied());
    let mut against = vec![[low.x, low.y], [high.x, low.y], [high.x, high.y], [low.x, high.y]];
    if fill == FillRule::Positive {
        against.reverse();
    }
    let (mut rings, mut polygons) = (vec![ring(points)], Vec::new());
    loop {
        let more = difference(&rings, &Rings::new(), fill);
        if more.is_empty() {
            return polygons;
        }
        polygons.extend(more);
        rings.push(against.clone());
    }
}

/// A polygon of an overlay, and its area.
pub(super) fn polygon(rings: Rings) -> (Polygon, f64) {
    let mut rings = Vec::from_iter(rings.into_iter().map(LineString::from));
    let size = rings.iter().map(|ring| area(&ring.0)).sum();
    let holes = rings.split_off(1);
    (Polygon::new(rings.remove(0), holes), size)
}
