//! Seeded strips with all kinds of ends, turned, and drawn in pixels too.

use std::f64::consts::{PI, SQRT_2, TAU};

use fastrand::Rng;
use geo::{AffineOps, AffineTransform, Coord, Intersects, LineString, Polygon};
use geoleash::Pair;
use geoleash::channel::End;
use geoleash::poly::plane::norm;
use rayon::prelude::*;

use super::judge::Judge;

const KINDS: [&str; 6] = ["flat", "skew", "rough", "round", "chamfer", "point"];

/// The end of a strip of width 2 that runs toward +x, from right to left. Its middle is the origin.
fn end(kind: &str, rng: &mut Rng) -> Vec<(f64, f64)> {
    let (size, parts) = (rng.f64(), rng.u32(5..20));
    let evenly = (0..=parts).map(|k| f64::from(k) / f64::from(parts));
    match kind {
        "flat" => vec![(0., -1.), (0., 1.)],
        "skew" => vec![(0.8 - 1.6 * size, -1.), (1.6 * size - 0.8, 1.)],
        "rough" => evenly.map(|t| (0.3 * size * (rng.f64() - 0.5), 2. * t - 1.)).collect(),
        "round" => evenly.map(|t| ((PI * t).sin() - 1., -(PI * t).cos())).collect(),
        "chamfer" => [0.1 + 0.6 * size].map(|c| vec![(-c, -1.), (0., c - 1.), (0., 1. - c), (-c, 1.)]).concat(),
        _ => [0.5 + 3.5 * size].map(|c| vec![(-c, -1.), (0., 0.), (-c, 1.)]).concat(),
    }
}

/// The outline of the pixels whose centres are in a shape, taking each row as one run.
fn in_pixels(ring: LineString) -> LineString {
    let range = |of: fn(&Coord) -> f64| {
        let values = || ring.coords().map(of);
        values().fold(f64::MAX, f64::min).floor() as i32..values().fold(f64::MIN, f64::max).ceil() as i32
    };
    let (columns, rows, polygon) = (range(|p| p.x), range(|p| p.y), Polygon::new(ring.clone(), Vec::new()));
    let runs = rows.filter_map(|y| {
        let is_wet = |x: &i32| polygon.intersects(&Coord { x: f64::from(*x) + 0.5, y: f64::from(y) + 0.5 });
        Some((y, columns.clone().find(is_wet)?, columns.clone().rfind(is_wet)? + 1))
    });
    let runs: Vec<_> = runs.collect();
    // A point can end in pixels that only meet at a corner.
    let body =
        runs.chunk_by(|p, q| q.0 == p.0 + 1 && p.1.max(q.1) < p.2.min(q.2)).max_by_key(|body| body.len()).unwrap();
    let right = body.iter().flat_map(|&(y, _, x)| [(x, y), (x, y + 1)]);
    let left = body.iter().rev().flat_map(|&(y, x, _)| [(x, y + 1), (x, y)]);
    right.chain(left).map(|(x, y)| (f64::from(x), f64::from(y))).collect()
}

struct Strip {
    name: String,
    ring: LineString,
    width: f64,
    length: f64,
    middles: [Coord; 2],
    /// The size of a pixel, or 0.
    pixel: f64,
}

fn strip(seed: u64) -> Strip {
    let mut rng = Rng::with_seed(seed);
    let (half, length) = (4. + 8. * rng.f64(), 12. + 12. * rng.f64());
    let kinds = [KINDS[seed as usize % 6], KINDS[seed as usize / 12 % 6]];
    let ((sin, cos), offset) = ((TAU * rng.f64()).sin_cos(), Coord { x: rng.f64(), y: rng.f64() });
    let place = |(x, y): (f64, f64)| Coord { x: cos * x - sin * y, y: sin * x + cos * y } * half + offset;
    let [first, last] = kinds.map(|kind| end(kind, &mut rng));
    let points = first.iter().map(|&(x, y)| (-x, -y)).chain(last.iter().map(|&(x, y)| (length + x, y)));
    let (ring, is_drawn): (LineString, _) = (points.map(place).collect(), seed % 12 >= 6);
    Strip {
        name: format!("strip {seed}, {kinds:?}"),
        ring: if is_drawn { in_pixels(ring) } else { ring },
        width: 2. * half,
        length: length * half,
        middles: [(0., 0.), (length, 0.)].map(place),
        pixel: f64::from(is_drawn),
    }
}

#[test]
fn every_kind_of_end_is_met_in_its_middle() {
    // A point whose last pixel, or whose flank, is like a cap; a middle in a pocket; and a bump that is like a point.
    let rare = [347, 971, 1127, 2230, 5318, 539, 1619, 6839, 2107, 2131, 3476, 4711, 4883];
    (0..720).into_par_iter().chain(rare).map(strip).for_each(|Strip { name, ring, width, length, middles, pixel }| {
        let pair = Pair::from_ring(&ring).unwrap();
        let (found, line) = (pair.centerline().unwrap(), Judge::new(&name, &pair).line());
        let allowed = (0.02 * length).max(2. * pixel);
        assert!((found.length - length).abs() <= allowed, "{name}: {} and not {length}", found.length);
        let (least, wanted) = (found.min_width.unwrap_or(0.), width.min(found.mean_width));
        assert!((least - wanted).abs() <= SQRT_2 * pixel + 1e-9, "{name}: {least} wide and not {wanted}");
        for end in [line[0], line[line.0.len() - 1]] {
            let off = middles.map(|middle| (end.x - middle.x).hypot(end.y - middle.y));
            assert!(off[0].min(off[1]) <= 0.2 * width + 2. * pixel, "{name}: it ends at {end:?}");
        }
    });
}

/// Among pixels many measures tie. The tips are given, so that only the choice of the ends from them is judged.
/// The axis is only sketched, so an end may slide a little, but not to another pixel.
#[test]
fn the_ends_of_pixels_are_mirrored_turned_and_moved_with_them() {
    let motions = [
        AffineTransform::scale(-1., 1., (0., 0.)),
        AffineTransform::rotate(137., (0., 0.)),
        AffineTransform::new(0.3, 0., 1e7, 0., 0.3, -1e7),
    ];
    (0..1200).into_par_iter().map(strip).filter(|strip| strip.pixel > 0.).for_each(|strip| {
        let Strip { name, ring, middles, .. } = strip;
        let tips = middles.map(|from| *ring.coords().max_by_key(|&&p| norm(p - from).to_bits()).unwrap());
        let ends = |motion: &AffineTransform| {
            let pair = Pair::between(&ring.affine_transform(motion), tips.map(|tip| End::Near(motion.apply(tip))));
            let (ends, back) = (pair.unwrap().ends(), motion.inverse().unwrap());
            [ends.start, ends.end].map(|end| back.apply(end))
        };
        let wanted = ends(&AffineTransform::identity());
        for found in motions.iter().map(ends) {
            assert!((0..2).all(|k| norm(found[k] - wanted[k]) < 0.5), "{name}: {found:?} and not {wanted:?}");
        }
    });
}

#[test]
fn the_ends_of_a_strip_give_it_again() {
    (0..360).into_par_iter().map(strip).for_each(|strip| super::ends::assert_reproduced(&strip.name, &strip.ring));
}
