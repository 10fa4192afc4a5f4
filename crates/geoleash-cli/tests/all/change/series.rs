//! Surveys that have given wrong rates, each with the right one.

use std::io::{BufRead, BufReader};

use geo::{Area, Validation};
use geo_types::{LineString, Polygon};
use jiff::ToSpan;
use serde_json::{Value, json};

use super::made::{
    LAND, Point, assert_all, collection, curve, feature, file, line, mean, polygon, straight, unflagged,
};
use super::{SHORE, column, features, numbers};
use crate::scratch::{BINARY, Scratch, assert_near, real};

/// Noise of about this standard deviation.
fn noise(size: f64) -> impl FnMut() -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    move || size * 2.0 * (random.f64() + random.f64() + random.f64() - 1.5)
}

fn bump(x: f64, middle: f64, width: f64) -> f64 {
    (-((x - middle) / width).powi(2)).exp()
}

#[test]
fn many_rough_dates_do_not_add_up() {
    let (days, mut noise) = (jiff::civil::date(2018, 1, 1).series(14.days()).zip(0..60), noise(22.0));
    let lines = days.map(|(day, k)| curve(day.to_string(), 2000, 50, |_| 20.0 * f64::from(k) + noise()));
    let paths = features(file(lines).change("--count 200"));
    assert_near(mean(&numbers(&paths, "trend")), 20.0 * 365.25 / 14.0, 0.01);
}

#[test]
fn a_shore_that_returns_has_not_moved() {
    let middles = [None, Some(350.0), Some(450.0), Some(550.0), Some(650.0), None];
    let shore =
        |(year, at): (i32, Option<f64>)| curve(year, 1000, 20, |x| at.map_or(0.0, |at| 200.0 * bump(x, at, 120.0)));
    let paths = file((2000..).zip(middles).map(shore)).ashore("--count 100");
    assert_eq!(paths.len(), 100);
    assert_all(&numbers(&paths, "shift"), 0.0, 1e-6);
}

#[test]
fn two_scenes_of_a_day_share_their_paths() {
    let scenes = [(0, 0), (0, 24), (1, 0), (2, 0), (2, 24), (3, 0)];
    let mut noise = noise(3.0);
    let scene =
        |(k, second)| curve(format!("200{k}-06-01 10:00:{second:02}"), 1000, 50, |_| noise() - 20.0 * f64::from(k));
    let paths = file(scenes.map(scene)).ashore("--spacing 50");
    assert_all(&numbers(&paths, "line"), 0.0, 0.0);
    assert_all(&numbers(&paths, "trend"), -20.0, 4.0);
    assert_near(mean(&numbers(&paths, "trend")), -20.0, 0.03);
}

#[test]
fn a_line_that_is_there_twice_is_not_joined_to_itself() {
    let years = [2000, 2000, 2010, 2020, 2020];
    let paths = file(years.map(|year| straight(year, f64::from(2000 - year)))).ashore("--count 20");
    assert_all(&numbers(&paths, "trend"), -1.0, 1e-6);
    assert_all(&numbers(&paths, "dates"), 5.0, 0.0);
}

#[test]
fn one_bad_date_spoils_no_other() {
    let bad = [[0.0, -10.0], [1500.0, -10.0], [600.0, 20.0], [900.0, -60.0], [1000.0, 30.0], [2000.0, -10.0]];
    let shore = |k| if k == 10 { line(2010, &bad) } else { curve(2000 + k, 2000, 100, |_| -f64::from(k)) };
    let paths = file((0..20).map(shore)).ashore("--count 100");
    assert_eq!(unflagged(&paths).len(), 100);
    assert_all(&numbers(&paths, "trend"), -1.0, 0.01);
}

#[test]
fn a_point_on_new_land_is_on_land() {
    let scratch =
        file((0..3).map(|k| curve(1980 + 20 * k, 1000, 20, |x| 150.0 * f64::from(k) * bump(x, 500.0, 200.0))));
    let trends = numbers(&features(scratch.change("--land 500,200").says(&["was in the water in 2000"])), "trend");
    assert!(trends.iter().all(|&trend| trend > 0.0));
    assert_near(trends.into_iter().fold(0.0, f64::max), 7.5, 0.01);
}

#[test]
fn a_stray_line_inland_sets_no_sign() {
    let strays = [2012, 2013].map(|year| straight(year, -180.0));
    let scratch = file((0..5).map(|k| straight(2010 + k, -2.0 * f64::from(k))).chain(strays));
    assert_all(&numbers(&unflagged(&scratch.ashore("--count 50")), "trend"), -2.0, 1e-6);
}

#[test]
fn the_reference_sets_no_sign() {
    let scratch = Scratch::of("shore");
    // Places that move steadily, and by far more than the noise in the lines.
    let mut paths = features(scratch.run(&format!("{SHORE} --count 40")));
    paths.retain(|path| path["properties"]["dates"] == 6 && real(&path["properties"]["trend"]).abs() > 1.0);
    let place = |path: &Value| feature(json!({}), "Point", path["geometry"]["coordinates"][0].clone());
    let crs = json!({"type": "name", "properties": {"name": "EPSG:32632"}});
    let places = json!({"type": "FeatureCollection", "crs": crs, "features": Vec::from_iter(paths.iter().map(place))});
    scratch.write("at.geojson", places.to_string());
    let signs = |options: &str| {
        let shifts = numbers(&features(scratch.run(&format!("{SHORE} --at at.geojson {options}"))), "shift");
        Vec::from_iter(shifts.into_iter().map(f64::signum))
    };
    let expected = signs("");
    assert!(expected.contains(&1.0) && expected.contains(&-1.0));
    for year in [1975, 1995, 2022] {
        assert_eq!(signs(&format!("--reference {year}")), expected, "{year}");
    }
    let mut all: Value = serde_json::from_str(&scratch.read("shorelines.geojson")).unwrap();
    let is_kept = |it: &Value| ["1995", "2022"].contains(&&it["properties"]["date"].as_str().unwrap()[..4]);
    all["features"].as_array_mut().unwrap().retain(is_kept);
    scratch.write("shorelines.geojson", all.to_string());
    assert_eq!(signs(""), expected);
}

#[test]
fn gaps_in_every_date_leave_no_gap() {
    let pieces = |k: i32| {
        let (y, first) = (-2.0 * f64::from(k), (300.0 + 382.0 * f64::from(k)) % 1000.0);
        let ends =
            (-1..3).map(move |n| [0.0, 700.0].map(|end| (first + 1000.0 * f64::from(n) + end).clamp(0.0, 3000.0)));
        ends.filter(|[from, to]| from < to).map(move |[from, to]| line(2004 + k, &[[from, y], [to, y]]))
    };
    let paths = file((0..6).flat_map(pieces)).ashore("--spacing 10");
    // The baseline bends a little where it passes from one survey to another.
    assert_all(&numbers(&paths, "trend"), -2.0, 0.001);
    let mut places = Vec::from_iter(paths.iter().map(|path| real(&path["geometry"]["coordinates"][0][0])));
    places.extend([0.0, 3000.0]);
    places.sort_by(f64::total_cmp);
    assert!(places.windows(2).all(|pair| pair[1] - pair[0] < 20.0));
}

#[test]
fn a_short_record_is_flagged() {
    let later = [(2000, 10.0), (2020, 20.0)].map(|(year, y)| line(year, &[[0.0, y], [600.0, y]]));
    let scratch = file([straight(1980, 0.0), straight(1981, 15.0)].into_iter().chain(later));
    let paths = features(scratch.change(&format!("{LAND} --count 100")).says(&["flagged 40 of 100 paths as short"]));
    assert_all(&numbers(&unflagged(&paths), "trend"), 0.3, 0.01);
    assert_eq!(column(&paths, "flag").iter().filter(|flag| **flag == "short").count(), 40);
    let points = scratch.ashore("--count 100 --as points");
    assert_eq!(column(&points, "flag").iter().filter(|flag| **flag == "short").count(), 80);
}

#[test]
fn a_hook_flags_only_the_paths_near_it() {
    let hook = [[1900.0, 100.0], [2060.0, 30.0], [2060.0, -30.0], [1980.0, 30.0], [1980.0, -40.0], [2100.0, -100.0]];
    let old = [&[[0.0, 100.0]], &hook[..], &[[4000.0, -100.0]]].concat();
    let paths = file([line(2000, &old), line(2020, &[[0.0, 0.0], [4000.0, 0.0]])]).ashore("--spacing 10");
    let flagged = paths.iter().filter(|path| !path["properties"]["flag"].is_null());
    assert_all(&Vec::from_iter(flagged.map(|path| real(&path["geometry"]["coordinates"][0][0]))), 2000.0, 400.0);
}

/// Half a circle, clockwise from an angle.
fn arc([x, y]: Point, radius: f64, from: f64) -> Vec<Point> {
    let angles = (0..=8).map(|k| (from - 22.5 * f64::from(k)).to_radians());
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

#[test]
fn a_tongue_that_retreats_is_no_cut_off() {
    let glacier = |year, tip: f64, half: f64| {
        let body =
            [[-half, 3000.0], [-1500.0, 3000.0], [-1500.0, 5000.0], [1500.0, 5000.0], [1500.0, 3000.0], [half, 3000.0]];
        polygon(year, &[&[&arc([0.0, tip + half], half, 0.0)[..], &body].concat()])
    };
    let paths = features(file([glacier(1960, 0.0, 250.0), glacier(2020, 940.0, 210.0)]).change(""));
    assert_eq!(unflagged(&paths).len(), paths.len());
    assert_near(numbers(&paths, "shift").into_iter().fold(0.0, f64::min), -940.0, 0.005);
}

#[test]
fn a_spit_that_moves_past_itself_has_its_rate_or_none() {
    let shore = |year, tip: f64, y: f64| {
        let root = [[-1000.0, y + 30.0], [-100.0, y + 30.0], [0.0, y + 30.0]];
        line(year, &[&root[..], &arc([tip, y], 30.0, 90.0), &[[0.0, y - 30.0], [0.0, -600.0]]].concat())
    };
    let scratch = file([shore(2015, 1500.0, 0.0), shore(2020, 1600.0, -75.0)]);
    let paths = unflagged(&features(scratch.change("--land -300,-300 --spacing 20")));
    let rates_at = |y: f64| {
        let starts = paths.iter().map(|path| (&path["geometry"]["coordinates"][0], real(&path["properties"]["rate"])));
        Vec::from_iter(starts.filter(|(p, _)| p[1] == y && real(&p[0]).abs() > 100.0).map(|(_, rate)| rate))
    };
    assert_all(&rates_at(30.0), -15.0, 0.5);
    assert!(rates_at(-30.0).iter().all(|rate| (rate - 15.0).abs() < 0.5), "{:?}", rates_at(-30.0));
}

fn rectangle([west, south]: Point, [east, north]: Point) -> [Point; 4] {
    [[west, south], [east, south], [east, north], [west, north]]
}

#[test]
fn the_areas_of_polygons_are_their_difference() {
    let wing = [[0.0, 4000.0], [0.0, 3000.0], [-900.0, 3000.0], [-900.0, 1000.0], [0.0, 1000.0]];
    let outline = [&[[0.0, 0.0], [1000.0, 0.0], [1000.0, 4000.0]], &wing[..]].concat();
    let hole_opens = vec![
        polygon(1950, &[&outline, &rectangle([-200.0, 1200.0], [0.0, 2800.0])]),
        polygon(2020, &[&rectangle([30.0, 30.0], [970.0, 3970.0])]),
    ];
    let pieces = vec![
        polygon(2000, &[&rectangle([0.0, 0.0], [1000.0, 400.0])]),
        polygon(2020, &[&rectangle([10.0, 10.0], [600.0, 390.0])]),
        polygon(2020, &[&rectangle([750.0, 100.0], [950.0, 300.0])]),
    ];
    for (surveys, lost) in [(hole_opens, 1_776_400.0), (pieces, 135_800.0)] {
        assert_near(numbers(&features(file(surveys).change("--as areas")), "area").iter().sum(), -lost, 1e-6);
    }
}

#[test]
fn the_areas_of_a_tangle_are_valid() {
    let scratch = Scratch::with(&[
        (
            "old.wkt",
            "POLYGON ((299 178, 804 257, 733 196, 648 72, 738 56, 804 183, 802 239, 849 238, 784 -34, 299 178))",
        ),
        (
            "new.wkt",
            "POLYGON ((536 96, 611.9 305.4, 904.7 212.6, 786.2 -34.6, 536 96), (798.8 238.5, 735.3 194, 736.9 58.3, 798.8 238.5))",
        ),
    ]);
    let areas = features(scratch.run("change old.wkt new.wkt --planar --as areas"));
    assert!(areas.len() > 1);
    for area in areas {
        let rings: Vec<Vec<Point>> = serde_json::from_value(area["geometry"]["coordinates"].clone()).unwrap();
        let mut rings = rings.into_iter().map(LineString::from);
        let polygon = Polygon::new(rings.next().unwrap(), rings.collect());
        assert!(polygon.is_valid(), "{polygon:?}");
        assert_near(real(&area["properties"]["area"]).abs(), polygon.unsigned_area(), 1e-6);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ten_million_paths_are_written_as_they_are_made() {
    let scratch = Scratch::with(&[("a.wkt", "LINESTRING (0 0, 1000 0)"), ("b.wkt", "LINESTRING (0 5, 1000 6)")]);
    let script = "ulimit -v 2000000; exec \"$0\" change a.wkt b.wkt --count 10000000 --threads 2 --format csv";
    let mut child = scratch.program("sh").args(["-c", script, BINARY]).spawn().unwrap();
    let last = BufReader::new(child.stdout.take().unwrap()).lines().nth(100_000).unwrap().unwrap();
    assert!(last.starts_with("99999,0,"), "{last}");
    assert!(child.wait().unwrap().success());
}

#[test]
fn progress_is_told_to_a_program() {
    let scratch = Scratch::with(&[("in.geojson", &collection((0..9).map(|k| straight(2000 + k, k.into()))))]);
    let said = scratch.change("--messages json").ok().err;
    let messages = said.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let done = Vec::from_iter(messages.filter(|it| it["level"] == json!("progress")).map(|it| real(&it["done"])));
    assert!(done.len() > 50 && done.is_sorted() && done.last() == Some(&100.0), "{done:?}");
}
