//! The figure of the earth, and points in space.

use std::array::from_fn;

use geo_types::{Coord, coord};

pub(crate) type Vector = [f64; 3];

pub(crate) fn dot(u: Vector, v: Vector) -> f64 {
    u[0] * v[0] + u[1] * v[1] + u[2] * v[2]
}

pub(crate) fn difference(u: Vector, v: Vector) -> Vector {
    from_fn(|i| u[i] - v[i])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ellipsoid {
    pub radius: f64,
    /// The square of the polar radius over the equatorial one: 1 − e².
    pub squash: f64,
}

impl Ellipsoid {
    pub const WGS84: Self = Self::new(6_378_137.0, 1.0 / 298.257_223_563);

    pub const fn new(radius: f64, flattening: f64) -> Self {
        Self { radius, squash: (1.0 - flattening) * (1.0 - flattening) }
    }

    pub fn from_axes(major: f64, minor: f64) -> Self {
        Self::new(major, 1.0 - minor / major)
    }

    pub fn polar_radius(self) -> f64 {
        self.radius * self.squash.sqrt()
    }

    /// As WKT has it, with 0 for a sphere.
    pub fn inverse_flattening(self) -> f64 {
        let (major, minor) = (self.radius, self.polar_radius());
        if major == minor { 0.0 } else { major / (major - minor) }
    }

    /// The radius of the sphere with the same area.
    pub fn authalic_radius(self) -> f64 {
        let e = (1.0 - self.squash).sqrt();
        if e > 0.0 { self.radius * ((1.0 + self.squash * e.atanh() / e) / 2.0).sqrt() } else { self.radius }
    }

    /// Whether the two differ by no more than definitions do in their rounding.
    pub fn is_like(self, other: Self) -> bool {
        (self.radius - other.radius).abs() < 0.1 && (self.polar_radius() - other.polar_radius()).abs() < 0.1
    }

    /// The straight distance between two places given in degrees.
    pub fn chord(self, p: Coord, q: Coord) -> f64 {
        let chord = difference(self.point(p), self.point(q));
        dot(chord, chord).sqrt()
    }

    /// A place given in degrees, in space.
    pub fn point(self, degrees: Coord) -> Vector {
        let [x, y, z] = normal(degrees);
        let prime_vertical = self.radius / (1.0 - (1.0 - self.squash) * z * z).sqrt();
        [x * prime_vertical, y * prime_vertical, z * prime_vertical * self.squash]
    }

    /// The place of a point on the surface.
    pub fn degrees(self, [x, y, z]: Vector) -> Coord {
        coord! { x: y.atan2(x).to_degrees(), y: z.atan2(self.squash * x.hypot(y)).to_degrees() }
    }

    /// The place below a point within some kilometres of the surface, by Bowring's formula.
    pub fn below(self, [x, y, z]: Vector) -> Coord {
        let (run, ratio) = (x.hypot(y), self.squash.sqrt());
        let (sin, cos) = z.atan2(ratio * run).sin_cos();
        let reach = (1.0 - self.squash) * self.radius;
        let latitude = (z + reach / ratio * sin.powi(3)).atan2((run - reach * cos.powi(3)).max(0.0));
        coord! { x: y.atan2(x).to_degrees(), y: latitude.to_degrees() }
    }
}

/// The upward direction. Every way to write one place gives the same bits: ±180°, and any longitude at a pole.
pub(crate) fn normal(degrees: Coord) -> Vector {
    if degrees.y.abs() >= 90.0 {
        return [0.0, 0.0, degrees.y.signum()];
    }
    let longitude = match degrees.x {
        x if x > 180.0 => x - 360.0,
        x if x <= -180.0 => x + 360.0,
        x => x,
    };
    let ((sin_x, cos_x), (sin_y, cos_y)) = (longitude.to_radians().sin_cos(), degrees.y.to_radians().sin_cos());
    [cos_y * cos_x, cos_y * sin_x, sin_y]
}
