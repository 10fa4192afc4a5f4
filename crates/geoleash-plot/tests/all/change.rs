use geoleash::Spacing;
use geoleash::change::{self, Change, Survey};
use geoleash::geo_types::{Coord, LineString};
use geoleash_plot::ChangePlot;

use crate::drawing::{Drawing, Mark, length};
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

/// A shore that tilts by `rate` a year at its ends, and wavers from year to year.
fn yearly(years: i32, rate: f64) -> Vec<Survey> {
    let survey = |k: i32| Survey::lines([shore(rate * f64::from(k) + f64::from(k % 3))]).dated(f64::from(1950 + k));
    (0..years).map(survey).collect()
}

#[test]
fn on_a_map_of_many_dates_no_shoreline_covers_a_colour() {
    // The paths are long enough to be drawn, and then too short.
    for rate in [2.0, 0.17] {
        let (change, options) = (measure(yearly(60, rate), 400), metres());
        let map = Drawing::of(&ChangePlot::new(&change, &options).map());
        assert!(map.has("58 surveys between (not all drawn)") && map.has("Mean trend 0 m a year ·"));
        let legend = map.place("Trend").y;
        let marks = Vec::from_iter(map.marks.iter().filter(|mark| mark.paths[0][0].y < legend));
        let is_shore = |mark: &&Mark| mark.paths.len() == 1 && length(&mark.paths[0]) > 700.0;
        assert_eq!(marks.iter().copied().filter(is_shore).count(), 22);
        let last_shore = marks.iter().rposition(is_shore).unwrap();
        for trend in [-0.8, -0.3, 0.3, 0.8].map(|share| share * rate) {
            assert!(marks.iter().position(|mark| mark.style.contains(map.color_of(trend))).unwrap() > last_shore);
        }
    }
}

#[test]
fn the_path_of_a_series_is_drawn_once_over_its_ground() {
    let surveys =
        (0..40).map(|k| Survey::lines([shore(f64::from(k % 2 * 50) + 0.1 * f64::from(k))]).dated(f64::from(k)));
    let (change, options) = (measure(surveys.collect(), 50), metres());
    let map = Drawing::of(&ChangePlot::new(&change, &options).map());
    let paths = map.marks.iter().filter(|mark| mark.style.contains("\"1.5\"")).flat_map(|mark| &mark.paths);
    let longest = paths.map(|path| length(path) * map.scales()[0]).fold(0.0, f64::max);
    assert_near(longest, change.stream().map(|path| path.rates.unwrap().envelope).fold(0.0, f64::max), 1.0);
}

#[test]
fn given_stations_are_drawn_apart_and_in_order_along_the_line() {
    let places = [700.0, 100.0, 900.0, 300.0, 600.0];
    let asked = change::Options::default().at(places.map(|x| Coord { x, y: 0.0 }).into());
    let surveys = (0..3).map(|k| Survey::lines([shore(10.0 * f64::from(k))]).dated(f64::from(2000 + 10 * k)));
    let (change, options) = (Change::new(surveys.collect(), &asked).unwrap(), metres());
    let picture = Drawing::of(&ChangePlot::new(&change, &options).picture());
    let graphs = Vec::from_iter(picture.marks.iter().filter(|mark| mark.style.contains("#16283a")));
    assert_eq!((graphs.len(), graphs[0].paths.len()), (1, 5));
    for (dot, x) in graphs[0].paths.iter().zip([100.0, 300.0, 600.0, 700.0, 900.0]) {
        assert_near(picture.read(dot[0]).x, x, 2.0);
        assert_near(picture.read(dot[0]).y, x / 500.0 - 1.0, 0.01);
    }
}

#[test]
fn one_transect_has_a_map_with_its_shores() {
    let asked = change::Options::default().transects(vec![vec![(900.0, -200.0), (900.0, 200.0)].into()]);
    let (change, options) = (Change::new(yearly(3, 10.0), &asked).unwrap(), metres());
    let plot = ChangePlot::new(&change, &options);
    let picture = Drawing::of(&plot.picture());
    assert!(length(&picture.keyed("Survey 3")[0]) > 200.0 && !picture.has("NaN"));
    assert!(plot.to_html().contains("Trend +8.8 ±"));
}

#[test]
fn long_names_stay_on_the_sheet() {
    let (change, options) = (Change::between(&shore(0.0), &shore(60.0)).unwrap(), metres());
    let names = ["W", "M"].map(|letter| letter.repeat(200));
    let picture = Drawing::of(&ChangePlot::new(&change, &options).with_names(&names).picture());
    // Neither letter is under 9 pixels wide.
    assert!(
        picture.texts.iter().all(|(text, at)| at.x + 9.0 * (text.matches(['W', 'M']).count() as f64) < picture.size.x)
    );
    assert!(String::from_iter(picture.texts.iter().map(|text| text.0.as_str())).contains(&names.join(" to ")));
}

#[test]
fn the_page_of_a_long_series_is_small_and_says_what_it_leaves_out() {
    let (change, options) = (measure(yearly(600, 0.1), 1800), metres());
    let page = ChangePlot::new(&change, &options).to_html().replace('\u{a0}', " ");
    assert!(page.len() < 4_000_000, "{}", page.len());
    assert!(page.contains("One path in 3 can be picked"));
}
