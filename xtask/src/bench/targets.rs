//! The ratios that the product is held to.

use super::child::Outcome;
use super::report::{figure, table, thousands};
use super::{Results, Row, Subject};

/// The targets against peers count only pairs with more vertices than this.
const LARGE: usize = 5_000;
/// The real pair on which sections are held against pygeoops, if it is among the data.
const RIVER: &str = "river_mamore_2018";

/// The bounds on a figure. A figure without any is only reported.
#[derive(Clone, Copy)]
struct Target {
    more_is_better: bool,
    must: Option<f64>,
    aim: Option<f64>,
    unit: &'static str,
}

const SPEEDUP: Target = Target { more_is_better: true, must: None, aim: None, unit: "×" };

/// Whichever way the aim lies from the must is the better one.
const fn times(must: f64, aim: f64) -> Target {
    Target { more_is_better: aim > must, must: Some(must), aim: Some(aim), unit: "×" }
}

impl Target {
    fn cells(self, title: &str, measured: impl IntoIterator<Item = String>) -> Vec<String> {
        let sign = if self.more_is_better { "≥" } else { "≤" };
        let bounds = [self.must, self.aim]
            .map(|bound| bound.map_or("–".into(), |bound| format!("{sign} {bound}{}", self.unit)));
        [title.to_owned()].into_iter().chain(bounds).chain(measured).collect()
    }

    fn verdict(self, value: f64) -> String {
        let meets = |bound: f64| if self.more_is_better { value >= bound } else { value <= bound };
        let verdict = match (self.aim.map(meets), self.must.map(meets)) {
            (Some(true), _) => ", aim met",
            (_, Some(true)) => ", must met",
            (_, Some(false)) => ", **missed**",
            (_, None) => "",
        };
        format!("{}{}{verdict}", figure(value), self.unit)
    }

    /// The verdict on the geometric mean.
    fn on_mean(self, samples: &[Sample]) -> String {
        unusable(samples).unwrap_or_else(|| {
            let logs: f64 = samples.iter().filter_map(|sample| sample.value).map(f64::ln).sum();
            let bound = if samples.iter().any(|sample| sample.capped) { "over " } else { "" };
            format!("{bound}{}", self.verdict((logs / samples.len() as f64).exp()))
        })
    }

    /// The verdict on the worst sample, with its name.
    fn on_worst(self, samples: &[Sample]) -> String {
        unusable(samples).unwrap_or_else(|| {
            let values = samples.iter().filter_map(|sample| Some((sample.value?, sample.name)));
            let merit = |value: f64| if self.more_is_better { value } else { -value };
            let (value, name) = values.min_by(|u, v| merit(u.0).total_cmp(&merit(v.0))).expect("there are samples");
            format!("{} (`{name}`)", self.verdict(value))
        })
    }
}

/// A ratio on one input. It has no value if we did not finish.
struct Sample<'a> {
    name: &'a str,
    value: Option<f64>,
    /// Whether the other side was stopped at its cap, so that the true ratio is more in our favour.
    capped: bool,
}

fn unusable(samples: &[Sample]) -> Option<String> {
    let unfinished = samples.iter().find(|sample| sample.value.is_none());
    let missed = unfinished.map(|sample| format!("**missed**: no result on `{}`", sample.name));
    missed.or(samples.is_empty().then(|| "not measured".into()))
}

/// On each row that has both, `ratio(our time, the time of the fastest of the others)`.
fn compare<'a>(rows: &[&'a Row], ours: Subject, others: &[Subject], ratio: fn(f64, f64) -> f64) -> Vec<Sample<'a>> {
    let sample = |row: &&'a Row| {
        let timed =
            others.iter().filter_map(|other| row.outcomes.get(other)).filter_map(|it| Some((it.at_least()?, it)));
        let (seconds, outcome) = timed.min_by(|u, v| u.0.total_cmp(&v.0))?;
        let value = row.outcomes.get(&ours)?.done().map(|run| ratio(run.seconds, seconds));
        Some(Sample { name: &row.name, value, capped: matches!(outcome, Outcome::Capped(_)) })
    };
    rows.iter().filter_map(sample).collect()
}

pub fn against_peers(results: &Results) -> String {
    use Subject::*;
    let rows: Vec<&Row> = results.pairs.iter().filter(|row| row.vertices > LARGE).collect();
    let largest = |count: usize| &rows[rows.len().saturating_sub(count)..];
    let speedup: fn(f64, f64) -> f64 = |ours, other| other / ours;
    let cost: fn(f64, f64) -> f64 = |ours, other| ours / other;
    let line = |title, target: Target, judge: fn(Target, &[Sample]) -> String, rows, others, ratio| {
        target.cells(title, [DistanceSerial, Distance].map(|ours| judge(target, &compare(rows, ours, others, ratio))))
    };
    let (sections, threads) = (times(5.0, 2.0), times(1.4, 1.8));
    let river: Vec<&Row> = rows.iter().copied().filter(|row| row.name == RIVER).collect();
    let mut lines = vec![
        line("speed-up over CGAL, geometric mean", times(10.0, 30.0), Target::on_mean, &rows, &[Cgal], speedup),
        line(
            "speed-up over CGAL, at worst",
            Target { must: Some(1.0), ..SPEEDUP },
            Target::on_worst,
            &rows,
            &[Cgal],
            speedup,
        ),
        line("speed-up over CGAL in doubles, geometric mean", SPEEDUP, Target::on_mean, &rows, &[CgalDoubles], speedup),
        line("speed-up over CGAL in doubles, at worst", SPEEDUP, Target::on_worst, &rows, &[CgalDoubles], speedup),
        line(
            "speed-up over the faster of GEOS and geo, geometric mean",
            times(25.0, 100.0),
            Target::on_mean,
            &rows,
            &[Geos, Geo],
            speedup,
        ),
        line(
            "speed-up over the prototype, on the largest",
            Target { must: Some(10.0), ..SPEEDUP },
            Target::on_mean,
            largest(1),
            &[Prototype],
            speedup,
        ),
        line("time against spade's triangulation, at worst", times(2.0, 0.5), Target::on_worst, &rows, &[Spade], cost),
        sections.cells(
            "time of sections against the distance, at worst",
            [(SectionsSerial, DistanceSerial), (Sections, Distance)]
                .map(|(ours, base)| sections.on_worst(&compare(&rows, ours, &[base], cost))),
        ),
        SPEEDUP.cells(
            "speed-up of sections, file to file, over pygeoops' centerline, geometric mean",
            [String::new(), SPEEDUP.on_mean(&compare(&rows, SectionsCli, &[Pygeoops], speedup))],
        ),
        SPEEDUP.cells(
            "speed-up of sections, file to file, over pygeoops' centerline, at worst",
            [String::new(), SPEEDUP.on_worst(&compare(&rows, SectionsCli, &[Pygeoops], speedup))],
        ),
        threads.cells(
            "speed-up from the second thread, on the two largest, at worst",
            [String::new(), threads.on_worst(&compare(largest(2), Distance, &[DistanceSerial], speedup))],
        ),
    ];
    if !river.is_empty() {
        let target = Target { must: Some(10.0), ..SPEEDUP };
        let measured = target.on_mean(&compare(&river, SectionsCli, &[Pygeoops], speedup));
        let title = format!("speed-up of sections, file to file, over pygeoops' centerline, on `{RIVER}`");
        lines.insert(lines.len() - 1, target.cells(&title, [String::new(), measured]));
    }
    let title = format!("on the {} pairs over {} vertices", rows.len(), thousands(LARGE));
    table(&[&title, "must", "aim", "one thread", "two threads"], 5, lines)
}

pub fn on_growth(results: &Results) -> String {
    let worst = |target: Target, subject, value: &dyn Fn(&[Row]) -> Option<f64>| {
        let timed = results.families.iter().filter(|rows| rows[0].outcomes.contains_key(&subject));
        target.on_worst(
            &timed.map(|rows| Sample { name: &rows[0].name, value: value(rows), capped: false }).collect::<Vec<_>>(),
        )
    };
    let [_, from, _, to] = results.sizes.map(thousands);
    let growth = |name, subject| {
        let target = times(15.0, 11.0);
        let title = format!("time of {name}, from {from} to {to} vertices a side");
        target.cells(&title, [worst(target, subject, &|rows| rows[3].over(subject, &rows[1], subject))])
    };
    let mut lines = vec![growth("the distance", Subject::Distance), growth("sections", Subject::Sections)];
    if cfg!(target_os = "linux") {
        let target = Target { unit: " bytes", ..times(400.0, 150.0) };
        let measured = worst(target, Subject::Distance, &|rows| rows[3].bytes_a_vertex());
        lines.push(target.cells(&format!("peak memory of the distance for each vertex, at {to} a side"), [measured]));
    }
    table(&[&format!("on {} families, at worst", results.families.len()), "must", "aim", "two threads"], 4, lines)
}

#[cfg(test)]
mod tests {
    use super::super::child::Run;
    use super::*;

    fn done(seconds: f64) -> Outcome {
        Outcome::Done(Run { seconds, answer: 1.0, peak_bytes: None })
    }

    fn row(name: &str, [ours, geos, geo]: [Outcome; 3]) -> Row {
        let outcomes = [(Subject::Distance, ours), (Subject::Geos, geos), (Subject::Geo, geo)].into();
        Row { name: name.into(), vertices: 10_000, outcomes }
    }

    #[test]
    fn a_capped_peer_counts_at_its_cap_and_a_failed_one_not_at_all() {
        let first = row("first", [done(1.0), done(9.0), done(2.0)]);
        let second = row("second", [done(1.0), Outcome::Failed("no memory".into()), Outcome::Capped(8.0)]);
        let third = row("third", [Outcome::Capped(20.0), done(1.0), done(1.0)]);
        let samples =
            |rows| compare(rows, Subject::Distance, &[Subject::Geos, Subject::Geo], |ours, other| other / ours);
        let rows = [&first, &second, &third];
        assert_eq!(times(3.0, 5.0).on_mean(&samples(&rows[..2])), "over 4.00×, must met");
        assert_eq!(times(3.0, 5.0).on_worst(&samples(&rows[..2])), "2.00×, **missed** (`first`)");
        assert_eq!(times(10.0, 9.0).on_worst(&samples(&rows[..2])), "8.00×, aim met (`second`)");
        assert_eq!(times(3.0, 5.0).on_mean(&samples(&rows)), "**missed**: no result on `third`");
        assert_eq!(times(3.0, 5.0).on_mean(&[]), "not measured");
    }
}
