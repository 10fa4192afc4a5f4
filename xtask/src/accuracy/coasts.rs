//! Change along made coasts, against their true rates.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use geo_types::Coord;
use geoleash::change::{self, Change, Options, Spacing, Survey};
use rayon::prelude::*;
use serde_json::json;

use super::Score;
use super::coast::Coast;

const STATIONS: usize = 100;
/// The stations must cover this share of the shore.
const COVERED: f64 = 0.6;

const TESTS: [(&str, f64); 4] = [
    ("no sign is wrong", 1.0),
    ("the mean trend is within 2% of the truth, or within its interval", 0.99),
    ("no sign is wrong with another reference and another point on land", 1.0),
    ("a copy of the first survey, put last, has the shift 0", 1.0),
];

pub fn scores(seeds: Range<u64>, keep: Option<&Path>) -> Result<Vec<Score>> {
    let outcomes = seeds.into_par_iter().map(|seed| judge(seed, keep)).collect::<Result<Vec<_>>>()?;
    let score =
        |(k, (test, floor))| Score::new("made coasts", test, floor, outcomes.iter().map(|own: &[bool; 4]| own[k]));
    Ok(TESTS.into_iter().enumerate().map(score).collect())
}

fn judge(seed: u64, keep: Option<&Path>) -> Result<[bool; 4]> {
    let rng = &mut Rng::with_seed(seed);
    let coast = Coast::new(rng);
    let (lands, reference) = ([coast.land(rng), coast.land(rng)], rng.usize(..coast.surveys.len()));
    let options = Options::default().spacing(Spacing::Count(STATIONS)).lenses(false);
    let paths = |surveys: &[Survey], options: Options| {
        let change = Change::new(surveys.to_vec(), &options).ok()?;
        let length = change.spacing()? * STATIONS as f64;
        Some((Vec::from_iter(change.stream().filter(|path| path.flag.is_none())), length))
    };
    let plain = paths(&coast.surveys, options.clone().land(lands[0]));
    let other = paths(&coast.surveys, options.clone().land(lands[1]).reference(reference));
    let last = coast.surveys.iter().filter_map(Survey::date).fold(0.0, f64::max);
    let firsts = coast.surveys.iter().take_while(|survey| survey.date() == coast.surveys[0].date());
    let copies = Vec::from_iter(firsts.map(|survey| survey.clone().dated(last + 1.5)));
    let returned = [&coast.surveys[..], &copies].concat();
    let is_back = |path: &change::Path| {
        let (first, last) = (path.counted().next()?, path.counted().next_back()?);
        (first.survey < copies.len() && last.survey >= coast.surveys.len()).then_some(path.shift == 0.0)
    };
    let outcome = [
        plain.as_ref().is_some_and(|(paths, _)| has_true_signs(&coast, paths)),
        plain.as_ref().is_some_and(|(paths, length)| is_near(&coast, paths) && *length > COVERED * coast.length()),
        other.is_some_and(|(paths, _)| has_true_signs(&coast, &paths)),
        paths(&returned, options.land(lands[0])).is_some_and(|(paths, _)| {
            let backs = Vec::from_iter(paths.iter().filter_map(is_back));
            !backs.is_empty() && !backs.contains(&false)
        }),
    ];
    if let Some(folder) = keep.filter(|_| outcome.contains(&false)) {
        let (lands, reference) = (lands.map(|p| p.x_y()), coast.surveys[reference].date());
        let rate = coast.rate(coast.surveys[0].parts()[0][0]);
        write(&folder.join(format!("coast_{seed}.geojson")), &coast, json!([outcome, lands, reference, rate]))?;
    }
    Ok(outcome)
}

/// The mean has the true sign, and no path is sure of the other: noise may turn a trend only within its interval.
fn has_true_signs(coast: &Coast, paths: &[change::Path]) -> bool {
    let rates = paths.iter().filter_map(|path| Some((path.rates?, coast.rate(path.origin).signum())));
    rates.clone().map(|(rates, sign)| rates.trend * sign).sum::<f64>() > 0.0
        && rates.clone().all(|(rates, sign)| rates.trend * sign + rates.trend_ci.unwrap_or(0.0) > 0.0)
}

fn is_near(coast: &Coast, paths: &[change::Path]) -> bool {
    let mean = |of: &dyn Fn(&change::Path) -> Option<f64>| {
        let values = Vec::from_iter(paths.iter().filter_map(of));
        values.iter().sum::<f64>() / values.len() as f64
    };
    let (found, truth) = (mean(&|path| Some(path.rates?.trend)), mean(&|path| Some(coast.rate(path.origin))));
    (found - truth).abs() <= (0.02 * truth.abs()).max(mean(&|path| path.rates?.trend_ci))
}

fn write(file: &Path, coast: &Coast, about: serde_json::Value) -> Result<()> {
    let feature = |survey: &Survey| {
        let lines: Vec<Vec<_>> = survey.parts().iter().map(|line| line.coords().map(Coord::x_y).collect()).collect();
        let geometry = json!({"type": "MultiLineString", "coordinates": lines});
        json!({"type": "Feature", "properties": {"date": survey.date()}, "geometry": geometry})
    };
    let features = Vec::from_iter(coast.surveys.iter().map(feature));
    crate::pairs::write_text(
        file,
        &json!({"type": "FeatureCollection", "about": about, "features": features}).to_string(),
    )
}
