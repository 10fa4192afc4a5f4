//! The ground between consecutive surveys.

mod overlay;

use geo_types::{Coord, LineString, Polygon};
use geodesic_poly::plane::{area, length, ring_of};
use i_overlay::core::fill_rule::FillRule;
use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Layer, Line, Part};
use crate::pairing::{Ground, Pairing};
use crate::results::Lens;
use crate::series::{Series, in_order};
use crate::survey::Role;
use overlay::{Rings, clipped, difference, ring};

/// The lenses of all consecutive layers.
pub(crate) fn lenses(series: &Series, progress: &(dyn Fn(f64) + Sync)) -> Result<Vec<Lens>, Error> {
    let steps = series.layers.len() - 1;
    let insides: Vec<_> = series.layers.par_iter().map(|layer| inside(series, layer)).collect();
    let of_step = |from: usize| {
        let layers = [from, from + 1].map(|layer| &series.layers[layer]);
        // Two surveys are matched already, from whichever is the baseline.
        let grounds = match &series.tracks[..] {
            [old, new] => (0..)
                .zip([new, old])
                .flat_map(|(side, track)| track.pairing.iter().flat_map(move |p| p.grounds(side)))
                .collect(),
            _ => Pairing::new(layers)?.grounds(0),
        };
        let lenses = match &insides[from..=from + 1] {
            [Some(old), Some(new)] => of_polygons(layers, [old, new], &grounds, series.sides.outward)?,
            _ => of_lines(layers, grounds, &series.sides.of_layer(series, from)),
        };
        progress(1.0 / steps as f64);
        Ok(lenses)
    };
    Ok(in_order((0..steps).into_par_iter().map(of_step))?.into_iter().flatten().collect())
}

/// `left` has the sign of a shift to the left of each part of the earlier layer.
fn of_lines(layers: [&Layer; 2], grounds: Vec<Ground>, left: &[f64]) -> Vec<Lens> {
    let mut lenses = Vec::new();
    for Ground { parts, sides, left: size, winding, distance, flag } in grounds {
        let ([from, to], sign) = ([0, 1].map(|k| layers[k].parts[parts[k]].survey), left[parts[0]]);
        let lens = |polygon, sides, size: f64| Lens { from, to, polygon, sides, area: sign * size, distance, flag };
        if sign == 0.0 {
            continue;
        }
        if distance.is_some() {
            lenses.push(lens(outline(&sides), Some(sides), size));
            continue;
        }
        let outline = ring_of(&sides[0].0, &sides[1].0);
        for (fill, sign) in [(FillRule::Positive, winding), (FillRule::Negative, -winding)] {
            let pieces = overlay::wound(&outline, fill).into_iter().map(overlay::polygon);
            lenses.extend(pieces.map(|(polygon, size)| lens(polygon, None, sign * size)));
        }
    }
    lenses
}

/// The simple polygon between two sides. Between two whole rings it has a hole.
fn outline(sides: &[LineString; 2]) -> Polygon {
    let turned = |mut ring: Vec<Coord>, sign: f64| {
        ring.dedup();
        if area(&ring) * sign < 0.0 {
            ring.reverse();
        }
        LineString(ring)
    };
    let [LineString(a), LineString(b)] = sides;
    if sides.iter().all(LineString::is_closed) {
        let (outer, inner) = if area(a).abs() >= area(b).abs() { (a, b) } else { (b, a) };
        Polygon::new(turned(outer.clone(), 1.0), vec![turned(inner.clone(), -1.0)])
    } else {
        Polygon::new(turned(ring_of(a, b), 1.0), Vec::new())
    }
}

/// The areas of a layer.
struct Inside {
    rings: Rings,
    /// The rings round the ground that it has seen, unless that is all, and the length to which they are sharp.
    seen: Option<Rings>,
    pixel: f64,
}

/// All that is in a layer, unless some of it is lines.
fn inside(series: &Series, layer: &Layer) -> Option<Inside> {
    let (mut rings, mut seen, mut pixel) = (Rings::new(), Some(Rings::new()), 0.0_f64);
    for own in layer.parts.chunk_by(|a, b| a.survey == b.survey) {
        let survey = &series.surveys[own[0].survey];
        match (&mut seen, survey.view().filter(|view| !view.rings.is_empty())) {
            (Some(seen), Some(view)) => seen.extend(view.rings.iter().map(|own| ring(&own.0))),
            _ => seen = None,
        }
        pixel = pixel.max(survey.view().map_or(0.0, |view| view.pixel));
        let survey = survey.view().map_or(survey, |view| &view.whole);
        if survey.roles().contains(&Role::Line) {
            return None;
        }
        let parts = Vec::from_iter(survey.parts().iter().zip(survey.roles()));
        for polygon in parts.chunk_by(|_, next| *next.1 == Role::Hole) {
            let [outline, holes] =
                [&polygon[..1], &polygon[1..]].map(|parts| parts.iter().map(|part| ring(&part.0.0)).collect());
            rings.extend(difference(&outline, &holes, FillRule::NonZero).into_iter().flatten());
        }
    }
    Some(Inside { rings, seen, pixel })
}

/// What was lost and gained. Each piece has the greatest distance and the gravest flag of the `grounds` along it.
fn of_polygons(layers: [&Layer; 2], areas: [&Inside; 2], grounds: &[Ground], outward: f64) -> Result<Vec<Lens>, Error> {
    let (mut lenses, mut rings) = (Vec::new(), Vec::new());
    // An outline follows the edge of its view only to half a pixel. What lies between the two is thin, and
    // has little real shore.
    let is_fringe = |outline: &Line, size: f64| {
        let is_shore = |edge: &&[Coord]| {
            layers.iter().any(|layer| layer.nearest((edge[0] + edge[1]) / 2.0, 2.0 * outline.slack).is_some())
        };
        let shore = || outline.points.windows(2).filter(is_shore).map(length).sum::<f64>();
        let thickness = 2.0 * size / outline.length();
        thickness < areas[0].pixel.max(areas[1].pixel) / 2.0 && shore() < outline.length() / 2.0
    };
    for (side, sign) in [(0, -outward), (1, outward)] {
        let pieces = difference(&areas[side].rings, &areas[1 - side].rings, FillRule::NonZero);
        let pieces = areas.iter().flat_map(|own| &own.seen).fold(pieces, clipped);
        for (polygon, size) in pieces.into_iter().map(overlay::polygon) {
            let lines =
                polygon.interiors().iter().chain([polygon.exterior()]).filter_map(|ring| Line::new(ring.0.clone()));
            // Where two outlines share an edge but not its vertices, rounding leaves a sliver.
            let lines = Vec::from_iter(lines);
            if lines.last().is_none_or(|outline| size <= outline.slack * outline.length() || is_fringe(outline, size)) {
                continue;
            }
            let [from, to] = layers.map(|layer| {
                layer.parts[layer.nearest(polygon.exterior()[0], f64::INFINITY).map_or(0, |(part, _)| part)].survey
            });
            for line in lines {
                rings.push(Part { number: lenses.len(), ..layers[side].parts[0].redrawn(line)? });
            }
            lenses.push(Lens { from, to, polygon, sides: None, area: sign * size, distance: None, flag: None });
        }
    }
    let rings = Layer::new(rings);
    for ground in grounds {
        let longer = &ground.sides[usize::from(length(&ground.sides[1].0) > length(&ground.sides[0].0))];
        let Some(side) = Line::new(longer.0.clone()) else { continue };
        if let Some((ring, _)) = rings.nearest(side.point_at(side.length() / 2.0), 2.0 * side.slack) {
            let lens = &mut lenses[rings.parts[ring].number];
            lens.distance = lens.distance.into_iter().chain(ground.distance).reduce(f64::max);
            lens.flag = lens.flag.max(ground.flag);
        }
    }
    Ok(lenses)
}
