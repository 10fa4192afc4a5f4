//! A shore along no-data or the edge of an image is no real bank.

use serde_json::Value;

use crate::masks::{NO_DATA, draw, image, rows};
use crate::scratch::*;

/// A river 100 wide across the image, from y = 250 to y = 350.
fn river(y: f64) -> u16 {
    u16::from((25.0..35.0).contains(&y))
}

/// The river under a round cloud.
fn clouded(centre: (f64, f64), radius: f64) -> Scratch {
    image(|x, y| if (x - centre.0).hypot(y - centre.1) < radius { NO_DATA } else { river(y) })
}

#[track_caller]
fn assert_widths(scratch: &Scratch, args: &str, width: f64, relative: f64) -> Vec<Value> {
    let found = rows(scratch, args);
    for name in ["min_width", "mean_width", "median_width", "max_width", "mean_wet_width"] {
        found.iter().for_each(|row| assert_near(real(&row[name]), width, relative));
    }
    found
}

/// The stations of the sections that have a flag.
fn flagged(scratch: &Scratch, options: &str) -> Vec<f64> {
    let mut found = rows(scratch, &format!("sections m.tif --spacing 20 {options}"));
    found.retain(|row| !row["flag"].is_null());
    assert!(found.iter().all(|row| row["flag"] == "nodata"));
    found.iter().map(|row| real(&row["cx"])).collect()
}

#[test]
fn a_cloud_on_a_bank_does_not_narrow_the_river() {
    let scratch = clouded((50.0, 22.0), 8.0);
    for options in ["", "--reverse --smooth", "--repair --dissolve", "--channels none", "--channels all", "--crs 32632"]
    {
        assert_widths(&scratch, &format!("centerline m.tif {options}"), 100.0, 0.01);
        let places = flagged(&scratch, options);
        assert!(places.len() >= 7 && places.iter().all(|x| (400.0..600.0).contains(x)), "{options}: {places:?}");
    }
    assert_near(real(&rows(&scratch, "channels m.tif --as links")[0]["mean_width"]), 100.0, 0.01);
    let picture = scratch.run("plot m.tif --format svg").ok().out;
    assert!(picture.contains("Mean width 100") && picture.contains("Ends at no-data"));
    // At the equator, a pixel has 11.13 by 11.06 m.
    scratch.write("m.tfw", "0.0001 0 0 -0.0001 10 0");
    assert_widths(&scratch, "centerline m.tif --crs 4326", 110.6, 0.01);
}

#[test]
fn a_river_has_real_banks_up_to_where_it_leaves_the_view() {
    for scratch in [image(|_, y| river(y)), image(|x, y| if x > 70.0 { NO_DATA } else { river(y) })] {
        assert_widths(&scratch, "centerline m.tif", 100.0, 1e-9);
        assert_eq!(flagged(&scratch, ""), [0.0; 0]);
    }
    // The slanted cut along the edge is 8 pixels longer than the river is wide. The widths are right to one.
    let slanted = image(|x, y| u16::from(((x - 20.0) - y).abs() < 15.0));
    assert_widths(&slanted, "centerline m.tif", 205.0, 10.0 / 205.0);
}

#[test]
fn water_behind_a_cloud_does_not_narrow_the_river() {
    // The cloud reaches from one bank to the middle, and runs on there.
    let is_cloud =
        |x: f64, y: f64| (30.0..33.0).contains(&x) && y < 30.0 || x > 30.0 && x < 70.0 && (y - 29.0).abs() < 1.0;
    let scratch = image(|x, y| if is_cloud(x, y) { NO_DATA } else { u16::from((24.0..36.0).contains(&y)) });
    assert_widths(&scratch, "centerline m.tif", 120.0, 0.03);
}

#[test]
fn a_cloud_in_the_river_is_no_island() {
    let scratch = clouded((50.0, 30.0), 3.0);
    assert_near(real(&assert_widths(&scratch, "centerline m.tif", 100.0, 1e-9)[0]["length"]), 1000.0, 1e-9);
    assert_eq!((rows(&scratch, "channels m.tif").len(), flagged(&scratch, "").len()), (1, 0));
}

#[test]
fn a_gap_that_is_closed_over_no_data_has_no_real_banks() {
    let scratch = image(|x, y| if (45.0..55.0).contains(&x) { NO_DATA } else { river(y) });
    assert_eq!(assert_widths(&scratch, "centerline m.tif", 100.0, 1e-9).len(), 2);
    assert_eq!(assert_widths(&scratch, "centerline m.tif --gap 120", 100.0, 1e-6).len(), 1);
    assert_eq!(flagged(&scratch, "--gap 120").len(), 5);
}

#[test]
fn no_data_is_land_where_there_is_no_other() {
    let scratch = Scratch::new();
    draw(&scratch, "m", 0, |_, y| river(y));
    assert_widths(&scratch, "centerline m.tif", 100.0, 1e-9);
    scratch.run("centerline m.tif").says(&["no-data counts as land"]);
}

#[test]
fn a_river_with_one_bank_has_no_width() {
    let pond = image(|x, y| u16::from(y < 10.0 && x < 80.0));
    for scratch in [image(|_, y| u16::from(y < 10.0)), pond, image(|_, y| if y < 25.0 { NO_DATA } else { river(y) })] {
        let found = features(scratch.run("centerline m.tif").says(&["warning: the width is unknown"]));
        let fields = found[0]["properties"].as_object().unwrap();
        assert!(fields.iter().all(|(name, value)| value.is_null() == name.ends_with("_width")), "{fields:?}");
        assert!(rows(&scratch, "channels m.tif --as links")[0]["mean_width"].is_null());
        assert!(scratch.run("plot m.tif --format svg").ok().out.contains("Mean width unknown"));
    }
}

fn sum(rows: &[Value], name: &str) -> f64 {
    rows.iter().map(|row| real(&row[name])).sum()
}

#[test]
fn change_measures_only_the_shore_that_both_surveys_show() {
    // The sea in the north takes 20 every ten years.
    let scratch = Scratch::new();
    let is_cloud = |x: f64, y: f64| (40.0..60.0).contains(&x) && (25.0..50.0).contains(&y);
    draw(&scratch, "a", NO_DATA, |_, y| u16::from(y < 40.0));
    draw(&scratch, "b", NO_DATA, |x, y| if is_cloud(x, y) { NO_DATA } else { u16::from(y < 42.0) });
    draw(&scratch, "c", NO_DATA, |_, y| u16::from(y < 44.0));
    draw(&scratch, "d", NO_DATA, |_, y| {
        if y < 30.0 {
            1
        } else if y < 55.0 {
            NO_DATA
        } else {
            0
        }
    });
    for (land, sign) in [("--land 900,20", -1.0), ("--land 900,-5000", -1.0), ("--land 900,500", 1.0), ("", 1.0)] {
        let args = format!("change a.tif b.tif --dates 2010,2020 {land}");
        let paths = features(scratch.run(&format!("{args} --spacing 10")));
        assert!(paths.len() >= 78 && column(&paths, "shift").iter().all(|&shift| shift == 20.0 * sign), "{land}");
        assert!(paths.iter().flat_map(line).all(|[x, y]| (x - 500.0).abs() >= 100.0 && (180.0..=200.0).contains(&y)));
        assert_near(sum(&rows(&scratch, &format!("{args} --as areas")), "area"), 16_000.0 * sign, 1e-9);
    }
    let series = scratch.run("change a.tif b.tif c.tif d.tif --dates 1990,2000,2010,2020 --land 900,20");
    let paths = features(series.says(&["ignored 2020"]));
    assert!(column(&paths, "rate").iter().all(|&rate| rate == -2.0));
    assert!(column(&paths, "dates").contains(&2.0) && column(&paths, "dates").contains(&3.0));
}

#[test]
fn both_banks_of_a_river_and_a_lake_under_a_cloud_keep_their_signs() {
    let scratch = Scratch::new();
    let water = |x: f64, y: f64, grown: f64| (y - 45.0).abs() < 4.0 + grown || (x - 20.0).hypot(y - 17.0) < 8.0 + grown;
    let is_cloud = |x: f64, y: f64| (x - 10.0).hypot(y - 17.0) < 7.0 || (x - 70.0).hypot(y - 40.0) < 12.0;
    draw(&scratch, "old", NO_DATA, |x, y| u16::from(water(x, y, 0.0) || (x - 70.0).hypot(y - 34.0) < 3.0));
    draw(&scratch, "new", NO_DATA, |x, y| if is_cloud(x, y) { NO_DATA } else { u16::from(water(x, y, 2.0)) });
    let pixels = (0..6000).map(|i| (f64::from(i % 100) + 0.5, f64::from(i / 100) + 0.5));
    let gained = pixels.filter(|&(x, y)| water(x, y, 2.0) && !water(x, y, 0.0) && !is_cloud(x, y)).count();
    for (args, sign) in [("old.tif new.tif", 1.0), ("new.tif old.tif", -1.0), ("old.tif new.tif --land 900,580", -1.0)]
    {
        let paths = rows(&scratch, &format!("change {args} --spacing 10"));
        assert!(paths.len() > 170, "{args}: {}", paths.len());
        paths.iter().for_each(|path| assert_near(real(&path["shift"]), 20.0 * sign, 0.4));
        let areas = rows(&scratch, &format!("change {args} --as areas"));
        assert!(areas.iter().all(|area| real(&area["area"]) * sign > 0.0), "{args}: {areas:?}");
        assert_near(sum(&areas, "area"), 100.0 * gained as f64 * sign, 0.01);
    }
}
