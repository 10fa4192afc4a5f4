use geoleash::geo_types::{Coord, LineString};
use geoleash::{Method, Pair, Spacing};
use geoleash_plot::{Options, Plot, Sketch, View};
use geoleash_shapes::{Large, Shape};
use tiny_skia::Pixmap;

use crate::drawing::{Drawing, length};
use crate::{assert_near, channel, draw, metres, pair};

#[test]
fn a_map_is_to_scale_with_y_up_at_any_size_and_offset() {
    for (size, offset, scale) in
        [(1.0, 0.0, 1.0), (1.0, 1e10, 1.0), (1e-9, 0.0, 1.0), (1e9, -1e12, 1.0), (1.0, 6e6, 0.3048)]
    {
        let mut options = if size == 1.0 { metres() } else { Options::default() };
        options.scale = scale;
        let map = draw(&channel().map(|p| p * size + (offset, offset).into()), &options, View::Map);
        let ([pixel], a, b) = (<[f64; 1]>::try_from(map.scales()).unwrap(), map.keyed("Curve a"), map.keyed("Curve b"));
        let read = |p: Coord| Coord { x: p.x - a[0][0].x, y: a[0][0].y - p.y } * (pixel / size / scale);
        assert_eq!(b[0].len(), 5);
        for (&drawn, &given) in b[0].iter().zip(&channel().b) {
            assert_near(length(&[read(drawn), given]), 0.0, 0.2);
        }
        let [bottleneck, centerline] = ["Bottleneck", "Centerline"].map(|key| map.keyed(key).remove(0));
        assert_near(length(&[read(bottleneck[1]), (700.0, 300.0).into()]), 0.0, 0.2);
        assert_near(length(&[read(centerline[0]), (0.0, 50.0).into()]), 0.0, 0.2);
        assert!(read(map.place("start")).x < 0.0 && read(map.place("end")).x > 1000.0);
    }
}

#[test]
fn the_spacing_is_round_in_the_unit_that_is_shown() {
    let mut options = metres();
    options.scale = 0.3048;
    let map = draw(&channel(), &options, View::Map);
    assert!(map.has("Sections every 5 m") && map.has("Bottleneck, 91.4 m"));
}

#[test]
fn given_sections_are_drawn_and_the_legend_owns_up_to_those_left_out() {
    let (pair, options) = (pair(&channel()), metres());
    let map = |spacing| {
        let sections = pair.sections(spacing).unwrap();
        Drawing::of(&Plot::new(&pair, &options).with_sections(&sections).picture(View::Map).unwrap())
    };
    let few = map(Spacing::Count(37));
    assert_eq!((few.keyed("Sections").len(), few.has("not all")), (37, false));
    let many = map(Spacing::Count(40_000));
    assert!((130..300).contains(&many.keyed("Sections").len()) && many.has("(not all drawn)"));
}

#[test]
fn a_long_thin_river_gets_a_magnified_part_with_its_own_scale() {
    let bank =
        |y: f64| (0..=400).map(|k| (50.0 * f64::from(k), y + if k == 300 { y } else { 0.0 })).collect::<LineString>();
    let (pair, options) = (pair(&Shape::new("canal", bank(0.0), bank(20.0))), metres());
    let map = Drawing::of(&Plot::new(&pair, &options).picture(View::Map).unwrap());
    let [whole, near] = map.scales().try_into().unwrap();
    assert!(whole > 20.0 * near);
    assert_near(length(&map.keyed("Bottleneck")[1]) * near, 40.0, 0.1);
    assert!(map.keyed("Sections").iter().filter(|line| (length(line) * near - 20.0).abs() < 0.1).count() > 20);

    let gauges = pair.sections_at(&[(1000.0, 5.0).into(), (9000.0, 5.0).into()]).unwrap();
    let map = Drawing::of(&Plot::new(&pair, &options).with_sections(&gauges).picture(View::Map).unwrap());
    let dots = map.keyed("Where sections are");
    assert_near((dots[1][0].x - dots[0][0].x) * whole, 8000.0, 5.0);
}

#[test]
fn a_large_shape_gives_small_files() {
    let (pair, options) = (pair(&Large::Lake.shape(30_000)), Options::default());
    let plot = Plot::new(&pair, &options);
    let (svg, html) = (Drawing::of(&plot.picture(View::Map).unwrap()).bytes, plot.to_html().unwrap().len());
    assert!(svg < 200_000 && html < 1_000_000, "{svg} and {html} bytes");
}

#[test]
fn without_sections_there_are_leashes() {
    let (shape, options) = (channel(), metres());
    let ring = vec![(0., 0.), (1000., 0.), (1200., 50.), (1000., 100.), (0., 100.), (0., 0.)].into();
    let within = Pair::within(&ring, &shape.a, &vec![(0., 100.), (1000., 100.)].into(), 1e-6).unwrap();
    let whole = pair(&shape);
    for plot in [Plot::new(&within, &options), Plot::new(&whole, &options).with_method(Method::Quadratic)] {
        let [map, profile] = [View::Map, View::Profile].map(|view| Drawing::of(&plot.picture(view).unwrap()));
        assert!(map.keyed("Leashes").len() >= 80 && !map.has("Centerline") && !map.has("Sections"));
        assert!(profile.has("Leash (m)") && !profile.has("Width"));
    }
    assert!(Plot::new(&whole, &options).with_method(Method::Convex).picture(View::Map).is_err());
}

#[test]
fn a_sketch_draws_whatever_it_is_given() {
    let (pair, mut sketch) = (pair(&channel()), Sketch::default());
    let both =
        |sketch: &Sketch| [sketch.map(&metres()), sketch.profile(&metres())].map(|picture| Drawing::of(&picture));
    assert!(both(&sketch)[1].has("Width (m)"));
    sketch.sections = vec![LineString(vec![]), vec![(1., 1.)].into(), vec![(f64::NAN, 0.), (0., f64::INFINITY)].into()];
    sketch.widths = vec![(0.0, 0.0), (f64::NAN, 1.0)];
    sketch.curves = Some([LineString(vec![]), vec![(1., 1.)].into()]);
    assert!(both(&sketch)[0].has("3 sections"));

    let mut sketch = Sketch::default();
    sketch.centerline = Some(vec![(0., 0.), (0., 250.)].into());
    let [map, _] = both(&sketch);
    assert_near(length(&map.keyed("Centerline")[0]) * map.scales()[0], 250.0, 0.1);

    let mut sketch = Sketch::default();
    sketch.frames = pair.morph(5).unwrap();
    let [map, _] = both(&sketch);
    assert_near(length(&map.keyed("Morph in 5 frames")[0]) * map.scales()[0], 1000.0, 0.2);
}

#[test]
fn islands_are_land_on_every_map() {
    let (pair, options) = (pair(&channel()), metres());
    let islands = [LineString::from(vec![(101., 60.), (119., 60.), (119., 90.), (101., 90.)])];
    let plot = Plot::new(&pair, &options).with_islands(&islands);
    let mut sketch = Sketch::default();
    (sketch.curves, sketch.islands) = (Some([pair.a(), pair.b()]), islands.to_vec());
    for picture in [plot.picture(View::Map).unwrap(), plot.picture(View::Slabs).unwrap(), sketch.map(&options)] {
        let (map, png) = (Drawing::of(&picture), Pixmap::decode_png(&picture.to_png()).unwrap());
        let (origin, pixel) = (map.keyed("Curve a")[0][0], map.scales()[0]);
        let red = |x: f64, y: f64| {
            png.pixel((2.0 * (origin.x + x / pixel)) as u32, (2.0 * (origin.y - y / pixel)) as u32).unwrap().red()
        };
        assert_eq!((red(110.0, 75.0), red(110.0, 25.0)), (0xfa, 0xdc));
        assert_near(length(&map.keyed("1 island")[0]) * pixel, 96.0, 0.5);
    }
}

#[test]
fn a_given_centerline_takes_the_place_of_the_pairs() {
    let (pair, options) = (pair(&channel()), metres());
    let (mut centerline, sections) = (pair.centerline().unwrap(), pair.sections(Spacing::Count(5)).unwrap());
    (centerline.line, centerline.length) = (vec![(0., 50.), (900., 50.)].into(), 900.0);
    let plot = Plot::new(&pair, &options).with_centerline(&centerline);
    for plot in [plot, plot.with_sections(&sections)] {
        let map = Drawing::of(&plot.picture(View::Map).unwrap());
        assert!(map.has("Centerline 900 m"));
        assert_near(length(&map.keyed("Centerline")[0]) * map.scales()[0], 900.0, 0.2);
    }
}
