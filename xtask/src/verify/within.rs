//! Curves on a bigger polygon, by all three methods, against an outside program.

use std::io::Write;
use std::ops::RangeInclusive;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use geo_types::{Coord, LineString};
use geoleash::poly::Side;
use geoleash::{Method, Pair, Position};
use geoleash_shapes::{Shape, Small, hard};

use super::approx;
use crate::pairs::TOLERANCE;

const SEEDS: u64 = 4000;

/// The least number of cases in which the rest of the boundary must bend a leash.
const BENT: usize = 1000;

pub fn run(oracle: &Path) -> Result<()> {
    let (mut cases, mut bent, mut misses) = (0, 0, 0);
    for case in (0..SEEDS).filter_map(Case::new) {
        cases += 1;
        match case.check(case.ask(oracle)?) {
            Ok(is_bent) => bent += usize::from(is_bent),
            Err(error) => {
                println!("MISS  {} {:?}: {error:#}", case.whole.name, case.parts);
                misses += 1;
            }
        }
    }
    ensure!(misses == 0, "{misses} of {cases} cases miss");
    ensure!(bent >= BENT, "the rest of the boundary bends a leash in only {bent} cases");
    println!("all {cases} cases agree by all three methods; the rest of the boundary bends a leash in {bent}");
    Ok(())
}

struct Case {
    /// The polygon as geoleash gets it.
    ring: LineString,
    /// The same as the oracle gets it, with a vertex at each end that lies inside an edge.
    whole: Shape,
    parts: [RangeInclusive<usize>; 2],
    tolerance: f64,
}

impl Case {
    /// There is none if a vertex inside an edge, being rounded, breaks a needle.
    fn new(seed: u64) -> Option<Self> {
        let mut whole = Small::ALL.get(seed as usize % 9).map_or_else(|| hard(seed), |family| family.shape(seed));
        let (rng, ring) = (&mut Rng::with_seed(seed), whole.ring());
        let parts = [&mut whole.a.0, &mut whole.b.0].map(|curve| {
            let mut first = rng.usize(..curve.len() - 1);
            let mut last = rng.usize(first + 1..curve.len());
            let mut split = |edge: usize| {
                let fraction = 0.05 + 0.9 * rng.f64();
                rng.bool().then(|| curve.insert(edge + 1, curve[edge] + (curve[edge + 1] - curve[edge]) * fraction))
            };
            if split(first).is_some() {
                (first, last) = (first + 1, last + 1);
            }
            split(last - 1);
            first..=last
        });
        // The shapes are about 1 to 10 across, so the second is like the command line's default.
        let tolerance = if rng.bool() { 0.0 } else { 1e-5 };
        whole.is_valid().then_some(Self { ring, whole, parts, tolerance })
    }

    fn ask(&self, oracle: &Path) -> Result<f64> {
        let (a, b) = (&self.whole.a.0, &self.whole.b.0);
        let points: String = a.iter().chain(b).map(|p| format!("{:?} {:?}\n", p.x, p.y)).collect();
        let indices = self.parts.iter().flat_map(|part| [part.start(), part.end()]).map(usize::to_string);
        let child =
            Command::new(oracle).arg("distance").args(indices).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut child = child.with_context(|| format!("cannot run {}", oracle.display()))?;
        write!(child.stdin.take().context("no pipe")?, "{} {}\n{points}", a.len(), b.len())?;
        let text = String::from_utf8(child.wait_with_output()?.stdout)?;
        let number = text.split_whitespace().next().and_then(|word| word.parse().ok());
        number.with_context(|| format!("{}: the oracle's output {text:?} is not a number", self.whole.name))
    }

    /// Returns whether a leash bends round a vertex that is on neither curve.
    fn check(&self, expected: f64) -> Result<bool> {
        let part = |curve: &LineString, k: usize| LineString(curve.0[self.parts[k].clone()].to_vec());
        let (a, b) = (part(&self.whole.a, 0), part(&self.whole.b, 1));
        let pair = Pair::within(&self.ring, &a, &b, self.tolerance)?;
        let noise = 16.0 * f64::EPSILON * self.whole.magnitude();
        for method in [Method::Exact, Method::Quadratic] {
            let found = pair.measure(method)?.distance;
            let agrees = (found - expected).abs() <= noise + TOLERANCE * expected;
            ensure!(agrees, "{} found {found}, expected {expected}", method.name());
        }
        approx::check(&pair, expected, noise)?;

        let bends = |p: &[Coord]| {
            let (u, v) = (p[1] - p[0], p[2] - p[0]);
            (u.x * v.y - u.y * v.x).abs() > 1e-6 && !a.0.contains(&p[1]) && !b.0.contains(&p[1])
        };
        let vertices = |side| (0..=pair.leashes().curve(side).edges()).map(Position::vertex);
        let is_bent = |x, y| pair.leash(x, y).0.windows(3).any(bends);
        Ok(vertices(Side::A).any(|x| vertices(Side::B).any(|y| is_bent(x, y))))
    }
}
