use jiff::civil::date;

use super::{Calendar, Date};

fn dates(format: Option<&str>, texts: &[&str]) -> Result<Vec<Date>, String> {
    let owned = Vec::from_iter(texts.iter().map(|&text| text.to_owned()));
    let calendar = Calendar::at(date(2025, 6, 1).into(), format, &owned).map_err(|error| error.to_string())?;
    texts.iter().map(|text| calendar.read(text).map_err(|error| error.to_string())).collect()
}

fn read(texts: &[&str]) -> Result<Vec<String>, String> {
    Ok(dates(None, texts)?.iter().map(Date::to_string).collect())
}

fn named(format: &str, text: &str) -> String {
    dates(Some(format), &[text]).map_or_else(|error| error, |dates| dates[0].to_string())
}

#[test]
fn clear_forms_need_no_order() {
    let days = "2018-05-09|2018/5/9|20180509|20180509.0|2018/05/09 00:00:00+00|9 May 2018|09-MAY-2018|May 9, 2018|\
        2018.05.09 |2018-05-09Z|2018-05-09T00:00:00.000000000";
    let months = "2018-05|05/2018|5-2018|05.2018|May 2018|2018 May";
    let times = "2018-05-09 23:30:00|2018-05-09T23:30|May 9, 2018 11:30:00 PM|20180509T233000|2018-05-09-23-30-00|\
        2018-05-09 23:30 EST";
    let zoned = "2018-05-09T23:30:00-05:00|2018/05/09 23:30:00-05|2018-05-09 23:30:00 -0500";
    let groups = [
        (days, "2018-05-09"),
        (months, "2018-05-01"),
        (times, "2018-05-09T23:30:00"),
        (zoned, "2018-05-09T23:30:00-05:00"),
        ("2018-05-09T23:30:00.5Z|2018-05-09 23:30:00.500 UTC", "2018-05-09T23:30:00.5Z"),
    ];
    for (forms, expected) in groups {
        forms.split('|').for_each(|form| assert_eq!(read(&[form]).unwrap(), [expected], "{form}"));
    }
    assert_eq!(read(&["1874", "2018.0", "2018.5"]).unwrap(), ["1874", "2018", "2018.5"]);
}

#[test]
fn one_date_tells_the_order_of_all() {
    assert_eq!(read(&["01/02/2003", "13/02/2004"]).unwrap(), ["2003-02-01", "2004-02-13"]);
    assert_eq!(read(&["1/2/2003 12:00:00 AM", "2/13/2004"]).unwrap(), ["2003-01-02", "2004-02-13"]);
    assert_eq!(read(&["01.01.2003", "07.07.2004"]).unwrap(), ["2003-01-01", "2004-07-07"]);
}

#[test]
fn doubtful_dates_are_refused() {
    assert!(read(&["01/02/2003", "03/04/2005"]).unwrap_err().contains("nothing tells the day from the month"));
    assert!(read(&["13/02/2003", "02/13/2005"]).unwrap_err().contains("has its day first"));
    let refusals = [
        ("1/2/03|43229|201859|2018-02-30|NaN|inf|spring|98|-5|May 98|0001-01-01|2018-05-09 25:00", "is not a date"),
        ("|0|0.0|1899-12-30|12/30/1899 00:00:00|1900-01-01", "the date is missing"),
        ("2026|2025-06-02|9999|9999-12-31 23:59:59-05:00", "in the future"),
    ];
    for (texts, words) in refusals {
        texts.split('|').for_each(|text| assert!(read(&[text]).unwrap_err().contains(words), "{text}"));
    }
    assert_eq!(read(&["1900-01-01", "1950-01-01"]).unwrap()[0], "1900-01-01");
}

#[test]
fn a_named_format_settles_the_order() {
    for format in ["dmy", "DD/MM/YYYY", "%d/%m/%Y"] {
        assert_eq!([named(format, "01/02/2003"), named(format, "2003-02-01")], ["2003-02-01"; 2]);
    }
    assert_eq!([named("mdy", "01/02/2003"), named("%m/%d/%y", "01/02/03")], ["2003-01-02"; 2]);
    assert_eq!([named("%B %Y", "May 1998"), named("%Y%m", "199805"), named("%Y_%j", "1998_121")], ["1998-05-01"; 3]);
    assert!(named("european", "2003").contains("not a format"));
}

#[test]
fn a_short_year_is_not_in_the_future() {
    let days = ["15/06/34", "15/06/98", "15/05/25", "15/06/25", "29/02/00"].map(|text| named("%d/%m/%y", text));
    assert_eq!(days, ["1934-06-15", "1998-06-15", "2025-05-15", "1925-06-15", "2000-02-29"]);
}

#[test]
fn numbers_count_from_their_origin() {
    assert_eq!([named("epoch", "1525867200"), named("epoch-ms", "1525867200000")], ["2018-05-09T12:00:00Z"; 2]);
    assert_eq!([named("excel", "43229"), named("excel", "43229.75")], ["2018-05-09", "2018-05-09T18:00:00"]);
    assert_eq!(named("epoch", "-631152000"), "1950-01-01");
    assert!(named("epoch-ms", "1525867200").contains("too small") && named("excel", "2018").contains("too small"));
    assert!(named("epoch", "1525867200000").contains("epoch-ms"));
    assert!(dates(Some("epoch"), &["1525867200", "0"]).unwrap_err().contains("placeholder"));
}

#[test]
fn years_count_leap_days_hours_and_zones() {
    let texts =
        ["2020-01-01", "2020-07-02", "2020", "2019-07-02 12:00", "2019-07-02T22:00+10:00", "2019-12-31 19:00-05"];
    let years = Vec::from_iter(dates(None, &texts).unwrap().into_iter().map(Date::years));
    assert_eq!(years, [2020.0, 2020.5, 2020.0, 2019.5, 2019.5, 2020.0]);
}
