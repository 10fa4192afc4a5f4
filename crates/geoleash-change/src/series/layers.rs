//! From surveys to layers: their order, and which of them are one campaign.

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Layer, Part};
use crate::survey::Survey;

/// Surveys within this many years of each other that cover different ground are one campaign, flown on several days.
const CAMPAIGN: f64 = 1.0;
/// They cover different ground if less than this share of the shorter faces the other.
pub(super) const OVERLAP: f64 = 0.1;

/// The layers in order of time. Surveys without dates are one layer each, in the order given.
pub(crate) fn layers(surveys: &[Survey]) -> Result<Vec<Layer>, Error> {
    let dated = surveys.iter().any(|survey| survey.date().is_some());
    if let Some(survey) = surveys.iter().position(|survey| dated && !survey.date().is_some_and(f64::is_finite)) {
        return Err(Error::BadDate { survey });
    }
    let is_weighted = surveys.iter().any(|survey| survey.uncertainty().is_some());
    let is_length = |length: f64| (1e-100..=1e100).contains(&length);
    if let Some(survey) = surveys.iter().position(|survey| is_weighted && !survey.uncertainty().is_some_and(is_length))
    {
        return Err(Error::BadUncertainty { survey });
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
