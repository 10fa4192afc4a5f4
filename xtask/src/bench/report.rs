//! The table of docs/performance.md.

use super::child::Outcome;
use super::machine;
use super::subject::Subject;
use super::timer::{Row, Timer};

/// A figure on one input. It has no value if we did not finish.
pub struct Sample {
    name: String,
    value: Option<f64>,
    /// Whether a peer was stopped at its cap, so that the true ratio is more in our favour.
    is_bound: bool,
}

impl Sample {
    pub fn new(name: &str, value: Option<f64>) -> Self {
        Self { name: name.into(), value, is_bound: false }
    }
}

#[derive(Default)]
pub struct Table(String);

impl Table {
    /// A line for how many times as fast we are as the fastest of `peers`.
    pub fn speed_up(&mut self, title: &str, rows: &[Row], ours: Subject, peers: &[Subject]) {
        let sample = |row: &Row| {
            let timed = peers.iter().filter_map(|peer| row.outcomes.get(peer));
            let (seconds, peer) =
                timed.filter_map(|it| Some((it.at_least()?, it))).min_by(|u, v| u.0.total_cmp(&v.0))?;
            let value = row.run(ours).map(|run| seconds / run.seconds);
            Some(Sample { is_bound: matches!(peer, Outcome::Capped(_)), ..Sample::new(&row.name, value) })
        };
        self.gain(title, rows.iter().filter_map(sample).collect());
    }

    /// A line for a ratio of which more is better.
    pub fn gain(&mut self, title: &str, samples: Vec<Sample>) {
        self.line(title, "×", -1.0, samples);
    }

    /// A line for a figure of which less is better.
    pub fn cost(&mut self, title: &str, unit: &str, samples: impl IntoIterator<Item = Sample>) {
        self.line(title, unit, 1.0, samples.into_iter().collect());
    }

    /// The worst sample is the largest after a multiplication by `sign`.
    fn line(&mut self, title: &str, unit: &str, sign: f64, samples: Vec<Sample>) {
        let badness = |sample: &Sample| sample.value.map_or(f64::INFINITY, |value| sign * value);
        let Some(worst) = samples.iter().max_by(|u, v| badness(u).total_cmp(&badness(v))) else { return };
        let cell = |value: Option<f64>, is_bound| match value {
            Some(value) => format!("{}{}{unit}", if is_bound { "over " } else { "" }, figure(value)),
            None => "no result".into(),
        };
        let logs: Option<f64> = samples.iter().map(|sample| sample.value.map(f64::ln)).sum();
        let mean = cell(logs.map(|sum| (sum / samples.len() as f64).exp()), samples.iter().any(|it| it.is_bound));
        let worst = format!("{} on `{}`", cell(worst.value, worst.is_bound), worst.name);
        self.0 += &format!("| {title} | {mean} | {} |\n", if samples.len() > 1 { &worst } else { "" });
    }

    pub fn markdown(&self, timer: &Timer) -> String {
        let versions: String = timer.versions.iter().map(|version| format!("; {version}")).collect();
        let notes: String = timer.notes.iter().map(|note| format!("\n{note}\n")).collect();
        let head = "| | geometric mean | at worst |\n|---|--:|---|";
        format!("{head}\n{}\nMeasured on {}{versions}.\n{notes}", self.0, machine::describe())
    }
}

/// About three significant digits, or all before the point.
pub fn figure(value: f64) -> String {
    match value {
        99.95.. => thousands(value.round() as usize),
        9.995.. => format!("{value:.1}"),
        0.1.. => format!("{value:.2}"),
        _ => format!("{value:.3}"),
    }
}

pub fn thousands(value: usize) -> String {
    if value < 1000 { value.to_string() } else { format!("{},{:03}", thousands(value / 1000), value % 1000) }
}

#[cfg(test)]
mod tests {
    use super::super::child::Run;
    use super::super::job::Job;
    use super::*;

    #[test]
    fn a_capped_peer_counts_at_its_cap_and_a_failed_one_not_at_all() {
        let subjects = [Subject::Ours(Job::Distance, 1), Subject::Geos, Subject::Geo];
        let done = |seconds| Outcome::Done(Run { seconds, answer: 1.0, peak_bytes: None });
        let rows = [
            ("first", [done(1.0), done(9.0), done(2.0)]),
            ("second", [done(1.0), Outcome::Failed("no memory".into()), Outcome::Capped(8.0)]),
            ("third", [Outcome::Capped(20.0), done(1.0), done(1.0)]),
        ]
        .map(|(name, it)| Row {
            name: name.into(),
            vertices: 9,
            outcomes: subjects.into_iter().zip(it).collect(),
        });
        let line = |count| {
            let mut table = Table::default();
            table.speed_up("title", &rows[..count], subjects[0], &subjects[1..]);
            table.0
        };
        assert_eq!(line(0), "");
        assert_eq!(line(2), "| title | over 4.00× | 2.00× on `first` |\n");
        assert_eq!(line(3), "| title | no result | no result on `third` |\n");
    }
}
