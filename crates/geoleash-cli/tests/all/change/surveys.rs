//! Surveys and their dates as they come.

use serde_json::{Value, json};

use super::made::{CALL, LAND, assert_all, collection, feature, file, line, straight, with};
use super::{column, features, numbers};
use crate::scratch::Scratch;

/// A straight shore for each date, at these places.
fn shores<T: Into<Value>>(dates: impl IntoIterator<Item = T>, places: &[f64]) -> Scratch {
    file(dates.into_iter().zip(places).map(|(date, &y)| straight(date, y)))
}

fn trends(scratch: &Scratch, options: &str) -> Vec<f64> {
    numbers(&scratch.ashore(&format!("--count 3 {options}")), "trend")
}

#[test]
fn a_month_needs_no_day() {
    assert_all(&trends(&shores(["03/2004", "03/2014", "03/2024"], &[0.0, -20.0, -40.0]), ""), -2.0, 1e-3);
    let named = shores(["May 1998", "May 2018"], &[0.0, -20.0]);
    assert_all(&trends(&named, ""), -1.0, 1e-9);
    let mut command = named.command(&format!("{CALL} {LAND} --count 3 --date-format"));
    let paths = features(crate::scratch::Run::new(CALL, command.arg("%B %Y").output().unwrap()));
    assert_all(&numbers(&paths, "trend"), -1.0, 1e-9);
}

#[test]
fn a_year_of_two_digits_is_not_in_the_future() {
    // A year that is yet to come was a hundred years ago.
    let year = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::now()).year() + 7;
    let dates = [0, 64, 84].map(|later| format!("15/06/{:02}", (year + later) % 100));
    let paths = shores(dates, &[0.0, -20.0, -30.0]).ashore("--count 3 --date-format %d/%m/%y");
    assert_all(&numbers(&paths, "rate"), -0.357, 1e-3);
    assert_eq!(column(&paths, "from")[0], format!("{}-06-15", year - 100));
}

#[test]
fn dates_that_cannot_be_are_refused_with_their_feature() {
    shores([98, 5], &[0.0, -20.0]).change("").refused(&["feature 0: \"98\" is not a date", "century"]);
    let faults = [(json!(0), "missing"), (json!("1899-12-30"), "placeholder"), (json!(9999), "in the future")];
    for (date, words) in faults {
        shores([json!(1998), date, json!(2018)], &[0.0, -20.0, -30.0]).change("").refused(&["feature 1: ", words]);
    }
}

#[test]
fn numbers_are_dates_once_their_unit_is_named() {
    let forms =
        [("epoch-ms", [894_672e6, 1_525_824e6]), ("epoch", [894_672e3, 1_525_824e3]), ("excel", [35924.0, 43229.0])];
    for (word, dates) in forms {
        let scratch = shores(dates, &[0.0, -20.0]);
        scratch.change("").refused(&["feature 0", &format!("--date-format {word} for")]);
        let paths = scratch.ashore(&format!("--count 3 --date-format {word} --reference 2018"));
        assert_eq!([&column(&paths, "from")[0], &column(&paths, "to")[0]], ["1998-05-09", "2018-05-09"]);
        assert_all(&numbers(&paths, "trend"), -1.0, 1e-9);
    }
}

#[test]
fn points_keep_their_time_and_the_attributes_on_which_a_survey_agrees() {
    let half =
        |date, x: f64, y, note| with(with(line(date, &[[x, y], [x + 500.0, y]]), "note", note), "position", "low");
    let scratch = file([
        half("2000-06-01T20:00:00+10:00", 0.0, 0.0, "west"),
        half("2000-06-01T10:00:00Z", 500.0, 0.0, "east"),
        with(straight("2010-06-01 09:00", 10.0), "note", "ebb"),
        with(straight("2010-06-01 15:30", 8.0), "tide", 1.5),
    ]);
    let points = scratch.ashore("--count 2 --as points --reference 2010-06-01");
    let first = |name| json!(column(&points, name)[..3]);
    assert_eq!(first("date"), json!(["2000-06-01T20:00:00+10:00", "2010-06-01T09:00:00", "2010-06-01T15:30:00"]));
    assert_eq!([first("position"), first("source_position")], [json!([0.0, 10.0, 8.0]), json!(["low", null, null])]);
    assert_eq!([first("note"), first("tide")], [json!([null, "ebb", null]), json!([null, null, 1.5])]);
    scratch.change("--reference 2000").ok();
    scratch.change("--reference 2010-06-02").refused(&["no survey of 2010-06-02"]);
}

/// A shore that retreats by 3 a year, with a point every 10. A cloud hides a bay in the second year.
fn vertices(year: i32) -> Vec<[f64; 2]> {
    let seen = (0..=100).filter(|k| year != 2018 || !(40..60).contains(k));
    seen.map(|k| [10.0 * f64::from(k), -3.0 * f64::from(year - 2017)]).collect()
}

#[test]
fn points_in_their_order_are_lines_that_do_not_jump_a_cloud() {
    let dates = [2017, 2018, 2019].map(|year| (year, format!("{year}-01-01 10:30:00")));
    let scratch =
        file(dates.iter().map(|(year, date)| feature(json!({"date": date}), "MultiPoint", json!(vertices(*year)))));
    let each = || dates.iter().flat_map(|(year, date)| vertices(*year).into_iter().map(move |p| (date, p)));
    let point = |date: &str, p| feature(json!({"date": date}), "Point", json!(p));
    scratch.write("each.geojson", collection(each().map(|(date, p)| point(date, p))));
    let timed = |date: &str, x: f64| format!("{} 10:{:02}:{:02}", &date[..10], x as i32 / 60, x as i32 % 60);
    scratch.write("walk.geojson", collection(each().map(|(date, p)| point(&timed(date, p[0]), p))));
    let rows: String = each().map(|(date, [x, y])| format!("{x},{y},{date},0.5,{x}\n")).collect();
    scratch.write("rows.csv", format!("x,y,date,tide,counter\n{rows}"));
    for name in ["in.geojson", "each.geojson", "walk.geojson", "rows.csv"] {
        let run = scratch.run(&format!("change {name} --planar --date date {LAND} --spacing 250"));
        assert!(!run.err.contains("ignored"), "{}", run.err);
        let paths = features(run.says(&["jump 1 gap", "(600, -3)"]));
        assert_all(&numbers(&paths, "trend"), -3.0, 1e-9);
        assert_eq!(numbers(&paths, "dates"), [3.0, 3.0, 2.0, 3.0, 3.0], "{name}");
    }
    let table = scratch.run("change rows.csv --planar --date date --as dates").ok().out;
    assert!(table.starts_with("date,position,stations,unit,source_date,tide\n"), "{table}");
}

#[test]
fn a_table_with_decimal_commas_has_its_months_and_uncertainties() {
    let rows = "x;y;date;error\n0;0;03.2000;2,5\n99,5;0;03.2000;2,5\n0;10;03.2020;0,5\n99,5;10;03.2020;0,5\n";
    let call = "change rows.csv --planar --date date --uncertainty error --count 2";
    assert_all(&numbers(&features(Scratch::with(&[("rows.csv", rows)]).run(call)), "weighted_trend"), 0.5, 1e-9);
}

#[test]
fn points_beside_lines_are_only_marks() {
    let scratch = file([straight(2000, 0.0), feature(json!({}), "Point", json!([5, 500])), straight(2010, 5.0)]);
    assert_all(&numbers(&features(scratch.change(LAND).says(&["ignored 1 point"])), "rate"), 0.5, 1e-9);
}

#[test]
fn a_picture_names_no_folder() {
    let scratch = Scratch::new();
    for (folder, y) in [("private_a", 0), ("private_b", 5)] {
        std::fs::create_dir(scratch.path(folder)).unwrap();
        scratch.write(&format!("{folder}/bank.wkt"), format!("LINESTRING (0 {y}, 100 {y})"));
    }
    for format in ["svg", "html"] {
        let picture = scratch.run(&format!("change private_a/bank.wkt private_b/bank.wkt --format {format}")).ok().out;
        assert!(picture.contains("bank.wkt (old)") && !picture.contains("private_"));
    }
}
