//! The promises of the (1+ε) method, given the true distance.

use anyhow::{Context, Result, ensure};
use geoleash::{Method, Pair, Position};

use crate::pairs::TOLERANCE;

pub const EPSILONS: [f64; 3] = [1.0, 0.1, 0.01];

/// Checks the answer, the lower bound, the matching and the decision at each ε. Returns the answers over `distance`.
pub fn check(pair: &Pair, distance: f64, noise: f64) -> Result<[f64; 3]> {
    let mut ratios = EPSILONS;
    for (ratio, epsilon) in ratios.iter_mut().zip(EPSILONS) {
        let slack = noise + TOLERANCE * distance;
        let value = check_at(pair, epsilon, distance - slack, distance + slack);
        *ratio = value.with_context(|| format!("at epsilon {epsilon}, for the distance {distance}"))? / distance;
    }
    Ok(ratios)
}

/// The true distance is between `low` and `high`.
fn check_at(pair: &Pair, epsilon: f64, low: f64, high: f64) -> Result<f64> {
    let method = Method::Approx { epsilon };
    let (found, matching) = pair.match_with(method)?;
    let (value, bound) = (found.distance, found.approx.context("no lower bound")?.lower_bound);
    ensure!(bound <= high && low <= value, "the distance is not between {bound} and {value}");
    ensure!(value <= (1.0 + epsilon) * bound, "{value} is too far above the lower bound {bound}");

    let (steps, slack) = (matching.steps(), high - low);
    let last = [pair.a(), pair.b()].map(|curve| Position::vertex(curve.0.len() - 1));
    ensure!(
        steps.first() == Some(&Default::default()) && steps.last() == Some(&last.into()),
        "the matching is partial"
    );
    let on_one_edge = |from: Position, to| from <= to && to <= Position::vertex(from.index() + 1);
    let is_step =
        |step: &[(Position, Position)]| on_one_edge(step[0].0, step[1].0) && on_one_edge(step[0].1, step[1].1);
    ensure!(steps.windows(2).all(is_step), "the matching goes back or skips a vertex");
    let length = |&(a, b): &(Position, Position)| pair.leash(a, b).lines().map(|line| line.dx().hypot(line.dy())).sum();
    let longest = steps.iter().map(length).fold(0.0, f64::max);
    ensure!((longest - value).abs() <= slack, "the longest leash is {longest}, and the answer {value}");

    ensure!(pair.decide_with(method, high)?, "{high} is refused");
    ensure!(!pair.decide_with(method, low / (1.0 + epsilon))?, "{} is accepted", low / (1.0 + epsilon));
    Ok(value)
}
