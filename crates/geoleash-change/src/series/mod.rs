//! Surveys in order of time, each matched with one baseline.

mod baseline;
mod land;
mod layers;
mod middle;
mod route;
mod sides;
mod track;

use rayon::prelude::*;

use crate::error::Error;
use crate::lines::{Layer, Part};
use crate::options::Options;
use crate::survey::Survey;
pub(crate) use route::route;
use sides::Sides;
pub(crate) use track::Track;

/// A loose end of less than this share of its line is rounding, as where ends that were square are projected anew.
const ROUNDING: f64 = 1e-5;
/// Smoothing tilts the ends of a line, so they are uncertain by this share of the spread.
const BLUR: f64 = 0.1;

/// Stretches of one part, in order and apart from each other.
pub(crate) type Stretches = Vec<[f64; 2]>;

pub(crate) struct Series {
    pub surveys: Vec<Survey>,
    /// The lines as they were drawn, in order of time.
    pub layers: Vec<Layer>,
    /// In the order of their layers, each of which has at least one.
    pub tracks: Vec<Track>,
    /// The index of the survey that the baseline begins with.
    pub reference: usize,
    pub baseline: Layer,
    /// How far the surveys usually lie from the baseline. It is 0 for two, which are not smoothed.
    pub spread: f64,
    /// For each part of the baseline, what two tracks or more cover.
    pub covered: Vec<Stretches>,
    pub sides: Sides,
}

impl Series {
    pub fn new(surveys: Vec<Survey>, options: &Options, progress: &(dyn Fn(f64) + Sync)) -> Result<Self, Error> {
        let layers = layers::layers(&surveys)?;
        if let [campaign] = &layers[..] {
            return Err(Error::NothingInCommon { reference: campaign.parts[0].survey });
        }
        let (ranking, spread) = middle::ranking(&layers);
        let groups: Vec<_> = layers.par_iter().map(|layer| track::without_repeats(layer, spread)).collect();
        let groups = Vec::from_iter((0..).zip(groups).flat_map(|(k, groups)| groups.into_iter().map(move |g| (k, g))));
        let is_series = groups.len() > 2;
        let spread = if is_series { spread } else { 0.0 };
        let tracks = groups.into_par_iter().map(|(layer, parts)| Track::new(&layers, layer, parts, spread));
        let mut tracks = in_order(tracks)?;

        let holds = |survey| layers.iter().position(|layer| layer.parts.iter().any(|part| part.survey == survey));
        let chosen = options.reference.map(|survey| holds(survey).ok_or(Error::BadReference)).transpose()?;
        let is_shore = |&layer: &usize| !is_series || !layers[layer].parts.iter().all(Part::is_scribble);
        let chosen = chosen.filter(is_shore).zip(options.reference);
        let usual = if is_series { ranking[0] } else { 0 };
        let (first, reference) = chosen.unwrap_or((usual, layers[usual].parts[0].survey));
        let baseline = if is_series {
            let order = std::iter::once(first).chain(ranking.into_iter().filter(|&layer| layer != first));
            let smooth = order.flat_map(|layer| track::of_layer(&tracks, layer)).map(|track| &track.smooth);
            baseline::compose(&Vec::from_iter(smooth), spread)?
        } else {
            layers[first].clone()
        };
        let share = 1.0 / tracks.len() as f64;
        let matched = tracks.par_iter_mut().filter(|track| is_series || track.layer != first);
        in_order(matched.map(|track| track.pair(&baseline).inspect(|()| progress(share))))?;

        let covered = covered(&baseline, &tracks, 2..usize::MAX);
        if covered.iter().all(Vec::is_empty) {
            return Err(Error::NothingInCommon { reference });
        }
        let mut series =
            Self { surveys, layers, tracks, reference, baseline, spread, covered, sides: Sides::default() };
        series.sides = Sides::new(&series, options.land)?;
        Ok(series)
    }

    /// Whether the baseline was made from more than two tracks, and is not just one of two as drawn.
    pub fn is_series(&self) -> bool {
        self.tracks.len() > 2
    }

    /// The date of a survey, or without dates its index.
    pub fn time(&self, survey: usize) -> f64 {
        self.surveys[survey].date().unwrap_or(survey as f64)
    }

    /// The length by which smoothing may have moved an end along the shore.
    pub fn blur(&self) -> f64 {
        BLUR * self.spread
    }

    /// For each survey, the length that has no place on the baseline, or shares it with no other.
    pub fn unmeasured(&self) -> Vec<f64> {
        let alone = covered(&self.baseline, &self.tracks, 1..2);
        let mut lengths = vec![0.0; self.surveys.len()];
        for track in &self.tracks {
            let mut left = Vec::from_iter(track.smooth.parts.iter().map(|part| part.line.length()));
            for (part, [from, to]) in track.covers(1) {
                left[part] -= to - from;
            }
            for (part, [from, to]) in track.covers(0) {
                let first = alone[part].partition_point(|lone| lone[1] <= from);
                for lone in alone[part][first..].iter().take_while(|lone| lone[0] < to) {
                    let [from, to] = [lone[0].max(from), lone[1].min(to)];
                    if let Some(step) = track.follow(part, from.midpoint(to), 0.0) {
                        left[step.part] += to - from;
                    }
                }
            }
            for (index, left) in left.into_iter().enumerate() {
                let (smooth, drawn) = (&track.smooth.parts[index].line, track.drawn(&self.layers, index));
                if left > (ROUNDING * smooth.length()).max(self.blur()).max(2.0 * smooth.slack) {
                    lengths[drawn.survey] += (left / smooth.length()).min(1.0) * drawn.line.length();
                }
            }
        }
        lengths
    }
}

/// The results, or the first error in their order, whatever the threads.
pub(crate) fn in_order<T: Send>(results: impl ParallelIterator<Item = Result<T, Error>>) -> Result<Vec<T>, Error> {
    results.collect::<Vec<_>>().into_iter().collect()
}

/// For each part of the baseline, the stretches that a number of tracks in the range cover.
fn covered(baseline: &Layer, tracks: &[Track], range: std::ops::Range<usize>) -> Vec<Stretches> {
    let mut events = vec![Vec::new(); baseline.parts.len()];
    for track in tracks {
        let mut covers = Vec::from_iter(track.covers(0));
        covers
            .dedup_by(|next, last| next.0 == last.0 && absorbs(&mut last.1, next.1, baseline.parts[last.0].line.slack));
        for (part, [from, to]) in covers {
            events[part].extend([(from, 1), (to, -1)]);
        }
    }
    let sweep = |(mut events, part): (Vec<(f64, isize)>, &Part)| {
        events.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        let (mut count, mut stretches) = (0_usize, Stretches::new());
        for pair in events.windows(2) {
            count = count.saturating_add_signed(pair[0].1);
            stretches.extend(range.contains(&count).then_some([pair[0].0, pair[1].0]));
        }
        stretches.dedup_by(|next, last| absorbs(last, *next, part.line.slack));
        stretches.retain(|[from, to]| to - from > part.line.slack);
        stretches
    };
    events.into_iter().zip(&baseline.parts).map(sweep).collect()
}

/// Makes a stretch go on over the next, unless there is a gap between them.
fn absorbs(last: &mut [f64; 2], next: [f64; 2], slack: f64) -> bool {
    let joins = next[0] <= last[1] + slack;
    if joins {
        last[1] = last[1].max(next[1]);
    }
    joins
}
