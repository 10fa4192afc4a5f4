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
    for seed in 0..800 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (share, width, height) = (rng.f64(), rng.usize(1..22), rng.usize(1..22));
        let mut rows = image(width, height, |_, _| rng.f64() < share);
        // In every other image, some of the dry pixels are no-data.
        let dry = rows.iter_mut().flatten().filter(|value| **value == 0.0 && seed % 2 == 1 && rng.bool());
        dry.for_each(|value| *value = f64::NAN);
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
    for picture in [&[0.0, 1.0, 2.0][..], &[1.0, 2.0]] {
        assert!(wet(picture, None, None).is_err_and(|error| error.contains("no mask") && error.contains("threshold")));
    }
    assert!(wet(&[1.0], Some(f64::NAN), None).is_err());
    assert!(Tracer::new(3, Options::default()).row(&[0.0]).is_err());
}

#[test]
fn a_refusal_lists_the_values_with_their_counts_and_names() {
    let refusal = |rows: &[Vec<f64>]| {
        let mut options = Options::default();
        options.names = vec![(253.0, "Cloud".into())];
        trace_with(rows, options).unwrap_err().cause().to_owned()
    };
    assert_eq!(
        refusal(&[vec![-0.0, 1.0, 253.0], vec![1.0, 0.0, f64::NAN], vec![1.0, 0.0, 0.0]]),
        "the image is no mask: it has the values 0 (4 pixels), 1 (3 pixels), 253 (\"Cloud\", 1 pixel)"
    );
    assert!(refusal(&[(0..100).map(f64::from).collect()]).ends_with("47 (1 pixel), and 52 more up to 99"));
    assert!(refusal(&[(0..999).map(f64::from).collect()]).contains("more than 256 values"));
}

#[test]
fn each_label_and_each_choice_of_water_gives_what_a_mask_of_it_gives() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (values, width, height) = (rng.i32(1..40), rng.usize(1..12), rng.usize(1..12));
        let rows = vec![vec![0.0; width]; height];
        let rows =
            Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.iter().map(|_| rng.i32(-1..values).into()))));
        let mask_of = |wet: &[f64]| trace(&image(width, height, |x, y| wet.contains(&rows[y as usize][x as usize])));
        let mut options = Options::default();
        options.water = vec![0.0, 2.0];
        assert_eq!(trace_with(&rows, options.clone()).unwrap(), mask_of(&[0.0, 2.0]), "seed {seed}");

        (options.water, options.labels) = (Vec::new(), true);
        let mut tracer = Tracer::new(width, options);
        rows.iter().for_each(|row| tracer.row(row).unwrap());
        let of_label = |label: i32| mask_of(&[label.into()]).into_iter().map(move |body| (label.into(), body));
        let expected: Vec<(i64, Polygon)> = (-1..values).filter(|&label| label != 0).flat_map(of_label).collect();
        assert_eq!(tracer.trace().unwrap().bodies, expected, "seed {seed}");
    }
}

#[test]
fn the_footprint_tells_the_shore_along_no_data_from_that_along_land() {
    // The left half of a disc borders no-data.
    let value = |x: usize, y: usize| match (x as f64 - 19.5).hypot(y as f64 - 19.5) < 15.0 {
        true => 1.0,
        false if x < 20 => f64::NAN,
        false => 0.0,
    };
    let traced = |value: &dyn Fn(usize, usize) -> f64| {
        let mut options = Options::default();
        options.transform = [0.0, 3.0, 100.0, -2.0, 0.0, 0.0];
        let mut tracer = Tracer::new(40, options);
        (0..40).for_each(|y| tracer.row(&Vec::from_iter((0..40).map(|x| value(x, y)))).unwrap());
        tracer.trace().unwrap()
    };
    let half = traced(&value);
    for edge in half.bodies[0].1.exterior().lines() {
        assert_eq!(half.footprint.shows(edge.start), edge.start.y < -40.0, "{edge:?}");
        assert!(edge.start.y < -40.0 || !half.footprint.shows(edge.start + edge.delta() / 2.0), "{edge:?}");
    }
    let pixels = (0..1600).filter(|i| !value(i % 40, i / 40).is_nan()).count();
    assert_eq!(half.footprint.rings().unwrap().iter().map(area).sum::<f64>(), 6.0 * pixels as f64);

    let all = traced(&|x, y| if value(x, y) == 1.0 { 1.0 } else { f64::NAN });
    assert!(all.bodies[0].1.exterior().coords().all(|&p| all.footprint.shows(p)));
    assert_eq!((half.notes.len(), all.notes.len()), (0, 1));
}
