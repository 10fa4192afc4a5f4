//! Traced shores against the pixels that they came from.

use geo_types::{Coord, Line, LineString, Polygon};
use geoleash_mask::{Options, Result, Tracer};

fn trace_with(rows: &[Vec<f64>], options: Options) -> Result<Vec<Polygon>> {
    let mut tracer = Tracer::new(rows[0].len(), options);
    rows.iter().try_for_each(|row| tracer.row(row))?;
    tracer.finish()
}

fn trace(rows: &[Vec<f64>]) -> Vec<Polygon> {
    trace_with(rows, Options::default()).unwrap()
}

/// An image whose pixels are wet where their centres are.
fn image(width: usize, height: usize, mut is_wet: impl FnMut(f64, f64) -> bool) -> Vec<Vec<f64>> {
    (0..height).map(|y| (0..width).map(|x| f64::from(is_wet(x as f64 + 0.5, y as f64 + 0.5))).collect()).collect()
}

fn rings(body: &Polygon) -> impl Iterator<Item = &LineString> {
    [body.exterior()].into_iter().chain(body.interiors())
}

fn area(ring: &LineString) -> f64 {
    ring.lines().map(|edge| edge.determinant()).sum::<f64>() / 2.0
}

fn orient(edge: Line, p: Coord) -> f64 {
    let [a, b, c] = [edge.start, edge.end, p].map(|p| robust::Coord { x: p.x, y: p.y });
    robust::orient2d(a, b, c)
}

fn winding(body: &Polygon, p: Coord) -> i32 {
    let crosses =
        |edge: &Line| (edge.start.y > p.y) != (edge.end.y > p.y) && (orient(*edge, p) > 0.0) == (edge.dy() > 0.0);
    rings(body).flat_map(LineString::lines).filter(crosses).map(|edge| edge.dy().signum() as i32).sum()
}

fn meet(s: Line, t: Line) -> bool {
    let overlap = |a: f64, b: f64, c: f64, d: f64| a.min(b) <= c.max(d) && c.min(d) <= a.max(b);
    overlap(s.start.x, s.end.x, t.start.x, t.end.x)
        && overlap(s.start.y, s.end.y, t.start.y, t.end.y)
        && orient(s, t.start) * orient(s, t.end) <= 0.0
        && orient(t, s.start) * orient(t, s.end) <= 0.0
}

/// The slow twin: each wet pixel's body, by flooding to all eight neighbours.
fn flooded(rows: &[Vec<f64>]) -> Vec<Vec<Option<usize>>> {
    let (mut labels, mut count) = (vec![vec![None; rows[0].len()]; rows.len()], 0);
    for start in (0..rows.len()).flat_map(|y| (0..rows[0].len()).map(move |x| (x, y))) {
        let (mut stack, mut is_new) = (vec![start], false);
        while let Some((x, y)) = stack.pop() {
            if rows.get(y).and_then(|row| row.get(x)) == Some(&1.0) && labels[y][x].is_none() {
                (labels[y][x], is_new) = (Some(count), true);
                stack.extend((0..9).map(|k| ((x + k % 3).wrapping_sub(1), (y + k / 3).wrapping_sub(1))));
            }
        }
        count += usize::from(is_new);
    }
    labels
}

#[test]
fn bodies_hold_just_their_own_pixels_and_no_rings_meet() {
    for seed in 0..400 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (share, width, height) = (rng.f64(), rng.usize(1..22), rng.usize(1..22));
        let rows = image(width, height, |_, _| rng.f64() < share);
        let bodies = trace(&rows);
        for (y, labels) in flooded(&rows).into_iter().enumerate() {
            for (x, label) in labels.into_iter().enumerate() {
                for (i, body) in bodies.iter().enumerate() {
                    let centre = Coord { x: x as f64 + 0.5, y: y as f64 + 0.5 };
                    assert_eq!(winding(body, centre), i32::from(label == Some(i)), "seed {seed}");
                }
                assert!(label.is_none_or(|label| label < bodies.len()), "seed {seed}");
            }
        }
        let all = bodies.iter().flat_map(rings).enumerate();
        let edges: Vec<_> = all
            .flat_map(|(r, ring)| ring.lines().enumerate().map(move |(i, edge)| (r, i, ring.0.len() - 1, edge)))
            .collect();
        for (k, &(r, i, count, s)) in edges.iter().enumerate() {
            for &(q, j, _, t) in &edges[..k] {
                let are_neighbours = r == q && (j + 1 == i || (i + 1) % count == j);
                assert!(are_neighbours || !meet(s, t), "seed {seed}: {s:?} {t:?}");
            }
        }
    }
}

#[test]
fn a_disc_keeps_its_area_and_loses_its_steps() {
    for radius in [4.0, 10.0, 60.0] {
        let rows = image(130, 130, |x, y| (x - 64.3).hypot(y - 65.1) < radius);
        let [disc] = &trace(&rows)[..] else { panic!() };
        let (pixels, found) = (rows.concat().iter().sum::<f64>(), area(disc.exterior()));
        assert!((found - pixels).abs() < 1.5, "{radius}: {found} for {pixels} pixels");
        // The staircase is 27% longer than the circle, and the line through its midpoints 5%.
        let length: f64 = disc.exterior().lines().map(|edge| edge.dx().hypot(edge.dy())).sum();
        let excess = length / (4.0 * std::f64::consts::PI * found).sqrt() - 1.0;
        assert!(excess < 0.01, "{radius}: {excess}");
    }
}

#[test]
fn water_at_the_edge_of_the_image_has_true_corners() {
    let whole = trace(&image(30, 20, |_, _| true));
    assert_eq!(whole[0].exterior(), &vec![(0.0, 0.0), (30.0, 0.0), (30.0, 20.0), (0.0, 20.0), (0.0, 0.0)].into());
    let slanted = trace(&image(40, 20, |x, y| (5.0..15.0).contains(&(x - 0.7 * y))));
    let at = |y: f64| slanted[0].exterior().0[1..].iter().filter(|p| p.y == y).map(|p| p.x).collect::<Vec<_>>();
    assert_eq!([at(0.0), at(20.0)], [[15.0, 5.0], [29.0, 19.0]]);
}

#[test]
fn water_is_what_is_known_and_not_zero_or_else_above_the_threshold() {
    let wet = |row: &[f64], threshold, no_data| {
        let mut options = Options::default();
        (options.threshold, options.no_data) = (threshold, no_data);
        let bodies = trace_with(&[row.to_vec()], options).map_err(|error| error.to_string())?;
        Ok::<f64, String>(bodies.iter().map(|body| area(body.exterior())).sum())
    };
    assert_eq!(wet(&[0.0, 7.0, 7.0, f64::NAN, -0.0, 255.0], None, Some(255.0)), Ok(2.0));
    assert_eq!(wet(&[-3.0, -2.0, -1.0, 0.0, 9.0, f64::NAN], Some(-2.0), Some(9.0)), Ok(2.0));
    for picture in [&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0][..], &[1.0, 2.0]] {
        assert!(wet(picture, None, None).is_err_and(|error| error.contains("no mask") && error.contains("threshold")));
    }
    assert!(wet(&[1.0], Some(f64::NAN), None).is_err());

    let mut tracer = Tracer::new(3, Options::default());
    tracer.row(&[0.0, 1.0, 1.0]).unwrap();
    assert_eq!(tracer.note(), None);
    tracer.row(&[0.0, 1.0, 2.0]).unwrap();
    assert_eq!(tracer.note().unwrap().text, "the values 1, 2 all count as water");
    assert!(tracer.row(&[0.0]).is_err());
}
