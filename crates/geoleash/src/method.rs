//! Choosing among the methods.

use geo_types::Coord;
use geodesic_poly::Matching;

use crate::{Error, Pair};

/// A way to compute the distance. None calls another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// The exact distance in near-linear time.
    #[default]
    Exact,
}

impl Method {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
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
        }
    }

    /// The distance by the given method, and that method's matching, counted as in [`matching`](Self::matching).
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn match_with(&self, method: Method) -> Result<(Measurement, Matching), Error> {
        match method {
            Method::Exact => Ok((self.measure(method)?, self.matching())),
        }
    }

    /// Whether the given method finds the distance to be at most `delta`.
    ///
    /// # Errors
    /// If the method does not apply to this pair.
    pub fn decide_with(&self, method: Method, delta: f64) -> Result<bool, Error> {
        match method {
            Method::Exact => Ok(self.decide(delta)),
        }
    }

    fn measurement(&self, distance: f64, bottleneck: (crate::Position, crate::Position)) -> Measurement {
        Measurement { distance, bottleneck: self.points(bottleneck) }
    }
}
