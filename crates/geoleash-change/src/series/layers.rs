//! From surveys to layers: their order, which of them are one campaign, and which carries the stations.

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Layer, Part};
use crate::survey::Survey;

/// Surveys within this many years of each other that cover different ground are one campaign, flown on several days.
const CAMPAIGN: f64 = 1.0;
/// They cover different ground if less than this share of the shorter faces the other.
const OVERLAP: f64 = 0.1;
/// The default reference has at least this share of the length of the longest layer. A river's length changes by a
/// tenth with a few cut-offs.
const NEARLY: f64 = 0.8;

/// The layers in order of time. Surveys without dates are one layer each, in the order given.
pub(crate) fn layers(surveys: &[Survey]) -> Result<Vec<Layer>, Error> {
    let dated = surveys.iter().any(|survey| survey.date().is_some());
    if let Some(survey) = surveys.iter().position(|survey| dated && !survey.date().is_some_and(f64::is_finite)) {
        return Err(Error::BadDate { survey });
    }
    let parts: Vec<_> = surveys.par_iter().enumerate().map(|(index, survey)| Part::all(index, survey)).collect();
    let mut timed = Vec::new();
    for (index, parts) in parts.into_iter().enumerate() {
        timed.push((surveys[index].date().unwrap_or(index as f64), Layer::new(parts?)));
    }
    timed.sort_by(|a, b| a.0.total_cmp(&b.0));
    let dates = merge(timed, |years, _, _| years == 0.0);
    if dates.len() < 2 {
        return Err(Error::TooFewSurveys);
    }
    let campaigns = merge(dates, |years, a, b| years < CAMPAIGN && !overlap(a, b));
    Ok(campaigns.into_iter().map(|(_, layer)| layer).collect())
}

/// Adds each layer to the one before if they `belong` together, which is also told the years between them.
fn merge(timed: Vec<(f64, Layer)>, belong: impl Fn(f64, &Layer, &Layer) -> bool) -> Vec<(f64, Layer)> {
    let mut merged: Vec<(f64, Layer)> = Vec::new();
    for (time, layer) in timed {
        match merged.last_mut() {
            Some((start, last)) if belong(time - *start, last, &layer) => last.absorb(layer),
            _ => merged.push((time, layer)),
        }
    }
    merged
}

fn overlap(a: &Layer, b: &Layer) -> bool {
    let (short, long) = if a.length() <= b.length() { (a, b) } else { (b, a) };
    short.facings(long).iter().map(|facing| facing.length).sum::<f64>() >= OVERLAP * short.length()
}

/// The layer that holds the `chosen` survey. By default it is the first of two, and in a series the earliest that is
/// nearly as long as any.
pub(crate) fn reference(layers: &[Layer], chosen: Option<usize>) -> Result<usize, Error> {
    let longest = layers.iter().map(Layer::length).fold(0.0, f64::max);
    let fits = |layer: &Layer| match chosen {
        Some(survey) => layer.parts.iter().any(|part| part.survey == survey),
        None => layers.len() == 2 || layer.length() >= NEARLY * longest,
    };
    layers.iter().position(fits).ok_or(Error::BadReference)
}
