use geoleash::Spacing;
use geoleash::change::{self, Change, Survey};
use geoleash::geo_types::{Coord, LineString};
use geoleash_plot::ChangePlot;

use crate::drawing::{Drawing, length};
use crate::{assert_near, metres};

/// A straight shore, 1,000 long, that is `tilt` up at its right end and as far down at its left.
fn shore(tilt: f64) -> LineString {
    (0..=100).map(|k| (10.0 * f64::from(k), tilt * (f64::from(k) / 50.0 - 1.0))).collect()
}

fn measure(surveys: Vec<Survey>, count: usize) -> Change {
    Change::new(surveys, &change::Options::default().spacing(Spacing::Count(count))).unwrap()
}

#[test]
fn each_path_has_the_colour_that_the_scale_gives_its_shift() {
    let change = measure([0.0, 60.0].map(|tilt| Survey::lines([shore(tilt)])).into(), 50);
    let (options, names) = (metres(), ["<old>".to_owned(), "new".to_owned()]);
    let map = Drawing::of(&ChangePlot::new(&change, &options).with_names(&names).with_signs("Up", "Down").map());
    assert!(map.has("<old> to new") && map.has("Shift (m)") && map.place("Down").x < map.place("Up").x);
    let (origin, pixel) = (map.keyed("<old>")[0][0], map.scales()[0]);
    let mut colors = Vec::new();
    for path in change.paths().iter().filter(|path| path.shift.abs() > 0.1) {
        let start = origin + Coord { x: path.station / pixel, y: 0.0 };
        let is_it = |line: &Vec<Coord>| {
            length(&[line[0], start]) < 0.5 && (length(line) * pixel - path.shift.abs()).abs() < 0.2
        };
        let drawn = map.marks.iter().find(|mark| mark.paths.iter().any(is_it)).unwrap();
        colors.push(map.color_of(path.shift));
        assert!(drawn.style.contains(map.color_of(path.shift)), "{} at {}", path.shift, path.station);
    }
    colors.dedup();
    assert_eq!(colors.len(), 9);
}

#[test]
fn a_series_shows_its_trend_on_true_axes_and_ignores_a_stray_line() {
    let stray = LineString::from(vec![(1e6, 0.0), (1e6, 100.0)]);
    let surveys = [(2020.0, 4.0), (2000.0, 0.0), (2010.0, 2.0)];
    let surveys = surveys.map(|(year, tilt)| {
        Survey::lines([shore(tilt), stray.clone()].into_iter().take(1 + usize::from(tilt == 4.0))).dated(year)
    });
    let (change, options) = (measure(surveys.into(), 400), metres());
    let picture = Drawing::of(&ChangePlot::new(&change, &options).picture());
    assert!(picture.has("Survey 2 to Survey 1") && picture.has("Trend (m a year)"));
    assert!(picture.scales()[0] < 2.0);
    let graph = picture.marks.iter().find(|mark| mark.style.contains("#16283a")).unwrap();
    for point in graph.paths[0].iter().map(|&p| picture.read(p)) {
        assert_near(point.y, 0.2 * (point.x / 500.0 - 1.0), 0.002);
    }
}

#[test]
fn a_cut_off_is_named_and_kept_out_of_the_scale() {
    // A circle of radius 200, on a neck that is 20 wide.
    let circle = (5..=624).map(|k| f64::from(k) / 100.0).map(|t| (500.0 - 200.0 * t.sin(), 198.0 - 200.0 * t.cos()));
    let looped = [(0.0, -1.0)].into_iter().chain(circle).chain([(1000.0, -1.0)]).collect();
    let surveys = vec![Survey::lines([looped]), Survey::lines([shore(0.0)])];
    let (change, options) = (measure(surveys, 500), metres());
    assert!(change.paths().iter().any(|path| path.flag.is_some() && path.shift.abs() > 300.0));
    let plot = ChangePlot::new(&change, &options);
    let picture = Drawing::of(&plot.picture());
    assert!(picture.has("in cut-offs") && picture.has("Cut-off"));
    assert_eq!(picture.color_of(-30.0), picture.color_of(-400.0));
    assert!(plot.to_html().contains("Cut-off: Shift −"));
}

#[test]
fn a_line_that_has_not_moved_is_drawn() {
    let (change, options) = (Change::between(&shore(0.0), &shore(0.0)).unwrap(), metres());
    let plot = ChangePlot::new(&change, &options);
    let picture = Drawing::of(&plot.picture());
    assert!(picture.has("Mean shift 0 m") && !picture.has("NaN") && !picture.has("inf"));
    assert!(!plot.to_html().contains("NaN"));
}
