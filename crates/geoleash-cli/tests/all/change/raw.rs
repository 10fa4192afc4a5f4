//! Published rivers, shores and glaciers. They are under other licences, so `GEOLEASH_RAW` names their folder.

mod judged;

use std::path::PathBuf;

use serde_json::Value;

use super::made::Point;
use super::{column, features, numbers};
use crate::scratch::{Run, Scratch, assert_near, real};

pub fn folder() -> PathBuf {
    std::env::var_os("GEOLEASH_RAW").expect("GEOLEASH_RAW names the folder").into()
}

pub fn run(call: &str) -> Vec<Value> {
    features(Run::new(call, Scratch::new().command(call).current_dir(folder()).output().unwrap()))
}

fn mamore(old: &str, new: &str) -> Vec<Value> {
    run(&format!("change mamore/{old}.shp mamore/{new}.shp --as areas"))
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn the_mamores_lenses_are_those_of_a_slow_model() {
    let cases = [
        ("cline_2017", "cline_2018", 5188.04, Some((242, 21.813e6))),
        ("cline_2008", "cline_2018", 5476.08, Some((142, 98.652e6))),
        ("cline_1986", "cline_2018", 4584.22, Some((85, 252.627e6))),
        ("lb_2017", "lb_2018", 5186.34, None),
    ];
    for (old, new, distance, between_crossings) in cases {
        let lenses = mamore(old, new);
        let inner = &lenses[1..lenses.len() - 1];
        assert_near(column(inner, "distance").iter().filter_map(Value::as_f64).fold(0.0, f64::max), distance, 1e-6);
        if let Some((count, area)) = between_crossings {
            assert_eq!(inner.len(), count);
            assert_near(numbers(inner, "area").iter().map(|area| area.abs()).sum(), area, 1e-4);
        }
    }
    let flags = column(&mamore("cline_2008", "cline_2018"), "flag");
    assert_eq!(flags.iter().filter(|flag| !flag.is_null()).collect::<Vec<_>>(), ["cutoff"; 4]);
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn every_two_years_of_the_mamore_are_measured() {
    let years = [("cline", &[1986, 2008, 2013, 2014, 2015, 2016, 2017, 2018][..]), ("lb", &[2013, 2017, 2018])];
    for (line, years) in years {
        for (old, new) in
            years.iter().flat_map(|old| years.iter().filter(move |new| *new > old).map(move |new| (old, new)))
        {
            let paths = run(&format!("change mamore/{line}_{old}.shp mamore/{line}_{new}.shp --spacing 1000"));
            let tangled = column(&paths, "flag").iter().filter(|flag| **flag == "tangle").count();
            assert!(
                paths.len() > 320 && tangled < 20,
                "{line} {old} to {new}: {} paths, {tangled} tangled",
                paths.len()
            );
        }
    }
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn no_rate_of_the_mamore_hides_a_cut_off() {
    let files: String = (2013..=2018).map(|year| format!("mamore/cline_{year}.shp ")).collect();
    let call = format!("change {files} --dates 2013,2014,2015,2016,2017,2018");
    let (paths, points) = (run(&call), run(&format!("{call} --as points")));
    assert!(points.len() > 6 * paths.len() * 9 / 10);
    // No bend migrates by a kilometre, or three widths, in a year.
    let (indices, positions) = (numbers(&points, "index"), numbers(&points, "position"));
    let is_jump = |&k: &usize| indices[k] == indices[k - 1] && (positions[k] - positions[k - 1]).abs() > 1000.0;
    let (jumps, flags) = (Vec::from_iter((1..points.len()).filter(is_jump)), column(&points, "flag"));
    let hidden = jumps.iter().filter(|&&k| flags[k] != "cutoff" && flags[k - 1] != "cutoff").count();
    assert!(jumps.len() > 20 && hidden == 0, "{hidden} of {} jumps are no cut-off", jumps.len());
}

/// Each edge of the shorelines, with its date in years.
fn canaveral_edges() -> Vec<(f64, [Point; 2])> {
    let file: Value =
        serde_json::from_slice(&std::fs::read(folder().join("sample_shorelines.geojson")).unwrap()).unwrap();
    let mut edges = Vec::new();
    for feature in file["features"].as_array().unwrap() {
        let date: Vec<f64> =
            feature["properties"]["Date"].as_str().unwrap().split('/').map(|n| n.parse().unwrap()).collect();
        let year = date[0] + (date[1] - 1.0) / 12.0 + (date[2] - 1.0) / 365.0;
        let coordinates = &feature["geometry"]["coordinates"];
        let lines = if coordinates[0][0].is_array() {
            coordinates.as_array().unwrap().iter().collect()
        } else {
            vec![coordinates]
        };
        for line in lines {
            edges.extend(line.as_array().unwrap().windows(2).map(|edge| (year, [point(&edge[0]), point(&edge[1])])));
        }
    }
    edges
}

pub fn point(value: &Value) -> Point {
    [real(&value[0]), real(&value[1])]
}

/// The date and the position of each crossing of a straight line with the shorelines, in order of time.
pub fn transect(edges: &[(f64, [Point; 2])], from: Point, [dx, dy]: Point) -> Vec<(f64, f64)> {
    let crossing = |&(year, ends): &(f64, [Point; 2])| {
        let [(p, s), (q, t)] =
            ends.map(|[x, y]| [x - from[0], y - from[1]]).map(|[x, y]| (x * dx + y * dy, y * dx - x * dy));
        ((s < 0.0) != (t < 0.0) && p.abs() < 1000.0).then(|| (year, p + (q - p) * s / (s - t)))
    };
    let mut found: Vec<_> = edges.iter().filter_map(crossing).collect();
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found
}

#[test]
#[ignore = "needs GEOLEASH_RAW"]
fn the_straight_beaches_of_cape_canaveral_agree_with_transects() {
    let (paths, edges) = (run("change sample_shorelines.geojson --date Date --land 535000,3145000"), canaveral_edges());
    let baseline: Vec<_> = edges.iter().copied().filter(|edge| edge.0.floor() == 2006.0).collect();
    let east_at = |y: f64| baseline.iter().find(|(_, [p, q])| (p[1] < y) != (q[1] < y)).unwrap().1[0];
    let (mut compared, mut shifts, mut trends) = (0, 0, 0);
    for path in &paths {
        // The beaches south of the port and north of the cape.
        let from = point(&path["geometry"]["coordinates"][0]);
        if !(3_128_500.0..3_141_500.0).contains(&from[1]) && !(3_149_000.0..3_169_800.0).contains(&from[1]) {
            continue;
        }
        let [south, north] = [-200.0, 200.0].map(|step| east_at(from[1] + step));
        let (dx, dy) = (north[1] - south[1], south[0] - north[0]);
        let found = transect(&edges, from, [dx / dx.hypot(dy), dy / dx.hypot(dy)]);
        let mean =
            |term: &dyn Fn(f64, f64) -> f64| found.iter().map(|&(t, y)| term(t, y)).sum::<f64>() / found.len() as f64;
        let middle = mean(&|t, _| t);
        let trend = mean(&|t, y| (t - middle) * y) / mean(&|t, _| (t - middle).powi(2));
        let shift = found[found.len() - 1].1 - found[0].1;
        let agrees = |name: &str, expected: f64, plus: f64| {
            usize::from((real(&path["properties"][name]) - expected).abs() <= 0.05 * expected.abs() + plus)
        };
        (compared, shifts, trends) =
            (compared + 1, shifts + agrees("shift", shift, 1.0), trends + agrees("trend", trend, 0.05));
    }
    println!("of {compared} paths, {shifts} shifts and {trends} trends agree");
    assert!(compared > 1500 && shifts.min(trends) * 100 >= compared * 95, "{shifts} and {trends} of {compared}");
}
