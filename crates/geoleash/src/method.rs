//! Choosing among the methods.

use geo_types::Coord;
use geodesic_frechet::{approx, quadratic};
use geodesic_poly::Matching;

use crate::{Error, Pair};

/// A way to compute the distance. None calls another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The exact distance in near-linear time.
    #[default]
    Exact,
    /// The paper's approximation: at least the distance, and at most 1 + `epsilon` times it.
    Approx {
        /// From 0.001 up. The time grows with its inverse.
        epsilon: f64,
    },
    /// The exact distance by rotating calipers, in linear time. It refuses a polygon that is not exactly convex.
    Convex,
    /// The exact distance from the full free-space diagram, to check the others. It refuses more than 5,000 vertices.
    Quadratic,
}

impl Method {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Approx { .. } => "approx",
            Self::Convex => "convex",
            Self::Quadratic => "quadratic",
        }
    }
}

/// What a [`Method`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// The distance.
    pub distance: f64,
    /// The ends on `a` and `b` of a longest leash.
    pub bottleneck: [Coord; 2],
    /// What [`Method::Approx`] adds.
    pub approx: Option<Approximate>,
}

/// How good an approximate distance is, and what it took.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximate {
    /// The ε that was asked for.
    pub epsilon: f64,
    /// The true distance is at least this, and the reported one is at most 1 + ε times this.
    pub lower_bound: f64,
    /// The slabs and anchors of the last accepted decision.
    pub stats: approx::Stats,
}

impl Pair {
    /// The distance by the given method.
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn measure(&self, method: Method) -> Result<Measurement, Error> {
        match method {
            Method::Exact => Ok(self.measurement(self.exact().value, self.exact().bottleneck)),
            Method::Convex => {
                let distance = convex_frechet::distance(self.leashes().outline())?;
                Ok(self.measurement(distance.value, distance.bottleneck))
            }
            Method::Approx { .. } | Method::Quadratic => Ok(self.match_with(method)?.0),
        }
    }

    /// The distance by the given method, and that method's matching, counted as in [`matching`](Self::matching).
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn match_with(&self, method: Method) -> Result<(Measurement, Matching), Error> {
        match method {
            Method::Exact => Ok((self.measure(method)?, self.matching())),
            Method::Approx { epsilon } => {
                let found = approx::solve(self.leashes(), epsilon)?;
                let approx = Some(Approximate { epsilon, lower_bound: found.lower_bound, stats: found.stats });
                let measurement = Measurement { approx, ..self.measurement(found.value, found.bottleneck) };
                Ok((measurement, self.count_repeats(&found.matching)))
            }
            Method::Convex => {
                let solution = convex_frechet::solve(self.leashes().outline())?;
                Ok((self.measurement(solution.distance, solution.bottleneck), self.count_repeats(&solution.matching)))
            }
            Method::Quadratic => {
                let (distance, matching) = quadratic::solve(self.leashes())?;
                Ok((self.measurement(distance.value, distance.bottleneck), self.count_repeats(&matching)))
            }
        }
    }

    /// Whether the given method finds the distance to be at most `delta`.
    ///
    /// [`Method::Approx`] may say either for a distance between `delta` and 1 + ε times it.
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn decide_with(&self, method: Method, delta: f64) -> Result<bool, Error> {
        match method {
            Method::Exact => Ok(self.decide(delta)),
            Method::Approx { epsilon } => Ok(approx::decide(self.leashes(), delta, epsilon)?),
            Method::Convex => Ok(self.measure(method)?.distance <= delta),
            Method::Quadratic => Ok(quadratic::decide(self.leashes(), delta)?),
        }
    }

    fn measurement(&self, distance: f64, bottleneck: (crate::Position, crate::Position)) -> Measurement {
        Measurement { distance, bottleneck: self.points(bottleneck), approx: None }
    }
}
