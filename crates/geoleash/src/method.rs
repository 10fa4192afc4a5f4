//! Choosing among the methods.

use geo_types::Coord;
use geodesic_frechet::quadratic;
use geodesic_poly::Matching;

use crate::{Error, Pair};

/// A way to compute the distance. None calls another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The exact distance in near-linear time.
    #[default]
    Exact,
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
            Method::Quadratic => Ok(self.match_with(method)?.0),
        }
    }

    /// The distance by the given method, and that method's matching, counted as in [`matching`](Self::matching).
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn match_with(&self, method: Method) -> Result<(Measurement, Matching), Error> {
        match method {
            Method::Exact => Ok((self.measure(method)?, self.matching())),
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
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn decide_with(&self, method: Method, delta: f64) -> Result<bool, Error> {
        match method {
            Method::Exact => Ok(self.decide(delta)),
            Method::Convex => Ok(self.measure(method)?.distance <= delta),
            Method::Quadratic => Ok(quadratic::decide(self.leashes(), delta)?),
        }
    }

    fn measurement(&self, distance: f64, bottleneck: (crate::Position, crate::Position)) -> Measurement {
        Measurement { distance, bottleneck: self.points(bottleneck) }
    }
}
