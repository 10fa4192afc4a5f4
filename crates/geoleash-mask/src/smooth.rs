//! From a staircase to a shore.
//!
//! Each side of a pixel gives one vertex, which stays on the line between the centres of the two pixels beside it. In the
//! square between four centres, the shore then joins the same sides as it did before, so rings can never meet.

use geo_types::Coord;
use geoleash_plane::{cross, left};

/// How far a vertex may slide from the middle of its side, in pixels. At 0.5 it would reach a pixel's centre.
const SLIDE: f64 = 0.4;
/// Passes of the filter ¼ ½ ¼. Eight blur over two pixels, which irons out the steps and keeps a bay three pixels wide.
const PASSES: usize = 8;
/// A small ring gets one pass for so many vertices, as more would shrink it.
const VERTICES_PER_PASS: usize = 8;
/// A straight shore keeps one vertex in so many, so that it also follows its pixels in longitude and latitude.
const STRAIGHT: usize = 128;

/// The shore along a ring of corners, in an image of this width and height.
pub(crate) fn shore(corners: &[[u32; 2]], [width, height]: [f64; 2], has_data: impl Fn(Coord) -> bool) -> Vec<Coord> {
    let corner = |i: usize| Coord::from(corners[i % corners.len()].map(f64::from));
    let is_border = |p: Coord| p.x == 0.0 || p.x == width || p.y == 0.0 || p.y == height;
    let is_known = |from: Coord, to: Coord| has_data((from + to + left(to - from)) / 2.0);
    // Each vertex has the direction of its side, unless it is pinned: to the border, or where a real bank ends.
    let (mut points, mut sides) = (Vec::new(), Vec::new());
    let mut was_border = is_border((corner(corners.len() - 1) + corner(0)) / 2.0);
    let mut was_known = is_known(corner(corners.len() - 1), corner(0));
    for i in 0..corners.len() {
        let (from, to) = (corner(i), corner(i + 1));
        let middle = (from + to) / 2.0;
        let is_known = is_known(from, to);
        if was_border || is_border(middle) || was_known != is_known {
            points.push(from);
            sides.push(None);
        }
        (was_border, was_known) = (is_border(middle), is_known);
        if !was_border {
            points.push(middle);
            sides.push(Some(to - from));
        }
    }

    // Blurring shrinks a bend. Blurring the result once more shows by how much, and that is given back.
    let once = blurred(&points, &sides);
    let mut smooth = blurred(&once, &sides);
    smooth.iter_mut().zip(once).for_each(|(twice, once)| *twice = once * 2.0 - *twice);
    for (i, point) in points.iter_mut().enumerate() {
        let Some(side) = sides[i] else { continue };
        let [before, after] = neighbours(&smooth, i);
        let (tangent, way, across) = (after - before, smooth[i] - *point, Coord { x: side.y, y: -side.x });
        // To where the smooth curve crosses the line between the centres, if it runs forward there.
        let forward = cross(across, tangent);
        let slide = if forward > 0.0 { cross(way, tangent) / forward } else { cross(way, side) };
        *point = *point + across * slide.clamp(-SLIDE, SLIDE);
    }

    // A real bank may run straight on into no-data.
    thinned(&points, |i| sides[i].is_none() && sides[(i + 1) % sides.len()].is_some())
}

/// The ring of corners as it is.
pub(crate) fn staircase(corners: &[[u32; 2]]) -> Vec<Coord> {
    thinned(&Vec::from_iter(corners.iter().map(|corner| Coord::from(corner.map(f64::from)))), |_| false)
}

/// Without most vertices at which the ring runs straight on.
fn thinned(points: &[Coord], is_needed: impl Fn(usize) -> bool) -> Vec<Coord> {
    let is_kept = |&i: &usize| {
        let [before, after] = neighbours(points, i);
        (i + 1) % STRAIGHT == 0 || is_needed(i) || cross(points[i] - before, after - points[i]) != 0.0
    };
    (0..points.len()).filter(is_kept).map(|i| points[i]).collect()
}

fn blurred(points: &[Coord], sides: &[Option<Coord>]) -> Vec<Coord> {
    let mut points = points.to_vec();
    let count = points.len();
    for _ in 0..PASSES.min(count / VERTICES_PER_PASS) {
        let (first, mut before) = (points[0], points[count - 1]);
        for i in 0..count {
            let (here, after) = (points[i], points.get(i + 1).copied().unwrap_or(first));
            if sides[i].is_some() {
                points[i] = (before + here * 2.0 + after) / 4.0;
            }
            before = here;
        }
    }
    points
}

fn neighbours(ring: &[Coord], i: usize) -> [Coord; 2] {
    [ring[i.checked_sub(1).unwrap_or(ring.len() - 1)], *ring.get(i + 1).unwrap_or(&ring[0])]
}
