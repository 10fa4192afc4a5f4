//! From a datum to WGS 84 and back, and how far off that may be.

use std::array::from_fn;

use geo_types::Coord;

use crate::catalog::Listed;
use crate::datum::{Datum, Helmert};
use crate::ellipsoid::{Ellipsoid, Vector, difference, dot, normal};

/// The metres by which a datum on WGS 84's ellipsoid can be off. The Greek one, at 330 m, is the farthest in use.
const UNSTATED_ERROR: f64 = 350.0;
/// The degrees beyond its area to which a shift is still used, with a warning: a river leaves its country.
const REACH: f64 = 3.0;
/// A shift of fewer metres only follows the drift of a continent, and serves anywhere.
const DRIFT: f64 = 5.0;

/// A published shift.
#[derive(Clone, Debug)]
struct Shift {
    accuracy: f64,
    /// West, south, east and north. East is past 180 for an area across the antimeridian.
    area: [f64; 4],
    helmert: Helmert,
}

impl Shift {
    /// The degrees by which a place is outside the area.
    fn gap(&self, p: Coord) -> f64 {
        let [west, south, east, north] = self.area;
        let across = (p.x - west).rem_euclid(360.0);
        (across - (east - west)).min(360.0 - across).max(south - p.y).max(p.y - north).max(0.0)
    }
}

/// All that is known of the way from one datum to WGS 84.
#[derive(Clone, Debug)]
pub(crate) struct Shifts {
    ellipsoid: Ellipsoid,
    own: Option<Helmert>,
    /// The preferred first.
    published: Vec<Shift>,
}

impl Shifts {
    pub fn of(datum: &Datum) -> Option<Self> {
        let shift = |[accuracy, west, south, east, north, helmert @ ..]: [f64; 12]| Shift {
            accuracy,
            area: [west, south, east, north],
            helmert,
        };
        let mut published: Vec<_> = datum.listed.into_iter().flat_map(Listed::shifts).map(shift).collect();
        if datum.is_unstated() && datum.ellipsoid.is_like(Ellipsoid::WGS84) {
            published.push(Shift { accuracy: UNSTATED_ERROR, area: [-180.0, -90.0, 180.0, 90.0], helmert: [0.0; 7] });
        }
        let Datum { ellipsoid, own, .. } = *datum;
        (own.is_some() || !published.is_empty()).then_some(Self { ellipsoid, own, published })
    }

    /// A place on WGS 84, and the metres by which it may be off. `None` far from where any shift holds.
    pub fn to_wgs84(&self, p: Coord) -> Option<(Coord, f64)> {
        let (helmert, error) = self.choose(p)?;
        Some((Ellipsoid::WGS84.below(moved(helmert, self.ellipsoid.point(p))), error))
    }

    /// The inverse of [`Self::to_wgs84`].
    pub fn to_own(&self, p: Coord) -> Option<(Coord, f64)> {
        let ([x, y, z, rx, ry, rz, scale], error) = self.choose(p)?;
        let back = [0.0, 0.0, 0.0, -rx, -ry, -rz, -scale / (1.0 + scale / 1e6)];
        Some((self.ellipsoid.below(moved(back, difference(Ellipsoid::WGS84.point(p), [x, y, z]))), error))
    }

    /// The definition's own shift, or else the most accurate of those for the place, as PROJ chooses.
    fn choose(&self, p: Coord) -> Option<(Helmert, f64)> {
        let (point, up) = (self.ellipsoid.point(p), normal(p));
        let miss = |helmert: Helmert, goal: Vector| {
            let way = difference(moved(helmert, point), goal);
            (dot(way, way) - dot(way, up).powi(2)).max(0.0).sqrt()
        };
        let apart = |helmert: Helmert, other: &Shift| miss(helmert, moved(other.helmert, point));
        let mut covering = self.published.iter().filter(|shift| shift.gap(p) == 0.0);
        match (self.own, covering.next()) {
            (Some(own), best) => Some((own, best.map_or(0.0, |best| best.accuracy + apart(own, best)))),
            (None, Some(best)) => {
                // An area is only a box, so an equally good shift may be the one that is meant for this place.
                let rivals = covering.filter(|rival| rival.accuracy <= best.accuracy);
                Some((best.helmert, rivals.map(|rival| apart(best.helmert, rival)).fold(best.accuracy, f64::max)))
            }
            (None, None) => {
                let nearest = self.published.iter().min_by(|a, b| a.gap(p).total_cmp(&b.gap(p)))?;
                let size = miss(nearest.helmert, Ellipsoid::WGS84.point(p));
                let error = self.published.iter().map(|other| apart(nearest.helmert, other)).fold(size, f64::max);
                (nearest.gap(p) <= REACH || size <= DRIFT).then_some((nearest.helmert, nearest.accuracy + error))
            }
        }
    }
}

fn moved(helmert: Helmert, p: Vector) -> Vector {
    let turn: Vector = from_fn(|i| (helmert[3 + i] / 3600.0).to_radians());
    from_fn(|i| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        helmert[i] + (1.0 + helmert[6] / 1e6) * (p[i] + turn[j] * p[k] - turn[k] * p[j])
    })
}
