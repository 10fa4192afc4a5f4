//! Series as they were exported, from the folder `judged` beside the raw files.

use geoleash_io::{Features, Selection};
use jiff::civil::DateTime;
use serde_json::Value;

use super::{folder, point, run, transect};
use crate::change::made::{Point, mean, unflagged};
use crate::scratch::{assert_near, real};

const NARRABEEN: &str = "change ../judged/narrabeen_coastsat.gpkg --date date --land 342000,6268000";

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn most_paths_of_real_series_are_unflagged() {
    let series = [
        (NARRABEEN, 90),
        ("change ../judged/harald_moltke.gpkg --date date --land -561000,-1346000", 90),
        ("change ../judged/aringay_10dates.zip --date qs_date --land 216000,1813000", 75),
    ];
    let shares = series.map(|(call, percent)| {
        let paths = run(call);
        (100 * unflagged(&paths).len() / paths.len(), percent)
    });
    assert!(shares.iter().all(|(found, least)| found >= least), "{shares:?}");
}

/// A line of Narrabeen.
struct Shore {
    year: f64,
    uncertainty: f64,
    edges: Vec<(f64, [Point; 2])>,
}

fn narrabeen() -> Vec<Shore> {
    let file = Features::read(&[folder().join("../judged/narrabeen_coastsat.gpkg")], &Selection::default(), None);
    let shore = |feature: geoleash_io::Feature| {
        let text = |key| feature.attribute(key).unwrap().to_string();
        let time: DateTime = text("date").parse().unwrap();
        let days = time.duration_since(time.first_of_year().start_of_day()).as_secs_f64() / 86_400.0;
        let year = f64::from(time.year()) + days / f64::from(time.days_in_year());
        let edges = feature.lines.iter().flat_map(|line| line.lines());
        let edges = edges.map(|edge| (year, [edge.start.into(), edge.end.into()])).collect();
        Shore { year, uncertainty: text("geoaccuracy").parse().unwrap(), edges }
    };
    file.unwrap().inputs.remove(0).1.into_iter().map(shore).collect()
}

/// The year, the position and the uncertainty of each shore that crosses a line within `range`, at its last crossing.
fn cast(shores: &[Shore], from: Point, [dx, dy]: Point, range: [f64; 2]) -> Vec<[f64; 3]> {
    let crossing = |shore: &Shore| {
        let all = transect(&shore.edges, from, [dx / dx.hypot(dy), dy / dx.hypot(dy)]).into_iter();
        let last = all.map(|(_, at)| at).filter(|at| (range[0]..=range[1]).contains(at)).reduce(f64::max)?;
        Some([shore.year, last, shore.uncertainty])
    };
    let mut found: Vec<_> = shores.iter().filter_map(crossing).collect();
    found.sort_by(|a, b| a[0].total_cmp(&b[0]));
    found
}

/// The slope of the weighted least-squares line, and its standard error.
fn fit(samples: &[[f64; 3]], weight: impl Fn(f64) -> f64) -> [f64; 2] {
    let sum = |term: &dyn Fn(f64, f64) -> f64| samples.iter().map(|&[t, y, u]| weight(u) * term(t, y)).sum::<f64>();
    let (year, place) = (sum(&|t, _| t) / sum(&|_, _| 1.0), sum(&|_, y| y) / sum(&|_, _| 1.0));
    let spread = sum(&|t, _| (t - year).powi(2));
    let slope = sum(&|t, y| (t - year) * (y - place)) / spread;
    [slope, (sum(&|t, y| (y - place - slope * (t - year)).powi(2)) / (samples.len() - 2) as f64 / spread).sqrt()]
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn the_trends_of_narrabeen_agree_with_straight_transects() {
    let (paths, shores) = (run(&format!("{NARRABEEN} --spacing 25")), narrabeen());
    let middle = |path: &Value| {
        let points = Vec::from_iter(path["geometry"]["coordinates"].as_array().unwrap().iter().map(point));
        [0, 1].map(|axis| mean(&Vec::from_iter(points.iter().map(|p| p[axis]))))
    };
    let middles = Vec::from_iter(paths.iter().map(middle));
    let agrees = |&k: &usize| {
        let [p, q] = [k.saturating_sub(2), (k + 2).min(paths.len() - 1)].map(|k| middles[k]);
        // The sea is to the east.
        let seaward = [q[1] - p[1], p[0] - q[0]].map(|part| part * (q[1] - p[1]).signum());
        let [trend, _] = fit(&cast(&shores, middles[k], seaward, [-100.0, 100.0]), |_| 1.0);
        (real(&paths[k]["properties"]["trend"]) - trend).abs() <= 0.05
    };
    let agreeing = (0..paths.len()).filter(agrees).count();
    assert!(paths.len() > 120 && 10 * agreeing >= 9 * paths.len(), "{agreeing} of {}", paths.len());
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn the_rates_along_given_transects_are_those_of_their_crossings() {
    let file = "../judged/NARRA_transects.geojson";
    let paths = run(&format!("{NARRABEEN} --transects {file} --keep-outliers --uncertainty geoaccuracy"));
    let (given, shores): (Value, _) =
        (serde_json::from_slice(&std::fs::read(folder().join(file)).unwrap()).unwrap(), narrabeen());
    assert_eq!(paths.len(), 5);
    for (path, line) in paths.iter().zip(given["features"].as_array().unwrap()) {
        let [from, to] = [0, 1].map(|end| point(&line["geometry"]["coordinates"][end]));
        let way = [to[0] - from[0], to[1] - from[1]];
        let samples = cast(&shores, from, way, [0.0, way[0].hypot(way[1])]);
        let (first, last, places) = (samples[0], samples[samples.len() - 1], || samples.iter().map(|it| it[1]));
        let ([trend, error], [weighted, weighted_error]) = (fit(&samples, |_| 1.0), fit(&samples, |u| u.powi(-2)));
        // Student's t for 95%, by its expansion for many degrees of freedom.
        let (z, n) = (1.959_963_984_540_054_f64, (samples.len() - 2) as f64);
        let t = z + (z.powi(3) + z) / (4.0 * n) + (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * n * n);
        let expected = [
            ("dates", samples.len() as f64),
            ("shift", last[1] - first[1]),
            ("rate", (last[1] - first[1]) / (last[0] - first[0])),
            ("envelope", places().fold(f64::MIN, f64::max) - places().fold(f64::MAX, f64::min)),
            ("trend", trend),
            ("trend_ci", t * error),
            ("weighted_trend", weighted),
            ("weighted_ci", t * weighted_error),
        ];
        assert_eq!(path["properties"]["name"], line["properties"]["name"]);
        expected.into_iter().for_each(|(name, value)| assert_near(real(&path["properties"][name]), value, 1e-6));
    }
}
