//! From one coordinate system to another.

use geo_types::{Coord, coord};
use geoleash_message::{Error, Result};
use proj4rs::adaptors::transform_xy;

use crate::crs::Crs;
use crate::grid::unproject;
use crate::kind::Kind;
use crate::local::Ellipsoid;

/// Carries points from one coordinate system to another.
#[derive(Clone, Debug)]
pub struct Transform {
    /// `None` between equal systems.
    ends: Option<[End; 2]>,
}

#[derive(Clone, Debug)]
struct End {
    kind: Kind,
    /// The system that `proj4rs` is given.
    crs: Crs,
}

impl Transform {
    /// Refuses systems whose datums cannot be related, since ignoring a datum moves points by up to hundreds of metres.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self> {
        if from == to {
            return Ok(Self { ends: None });
        }
        let ends = [from, to].map(|crs| {
            let listed = match crs.kind() {
                Kind::WebMercator => Some(Crs::wgs84()),
                _ => crs.epsg().and_then(|code| Crs::from_epsg(code).ok()),
            };
            End { kind: crs.kind(), crs: listed.unwrap_or_else(|| crs.clone()) }
        });
        let datum = |end: &End| end.crs.wkt().and_then(crate::wkt::datum_names);
        let same_datum = datum(&ends[0]).is_some() && datum(&ends[0]) == datum(&ends[1]);
        let reason = if ends.iter().any(|end| end.crs.proj().is_none()) {
            "the projection is not supported"
        } else if !same_datum && !ends.iter().all(End::is_tied_to_wgs84) {
            "the shift between their datums is not known"
        } else {
            return Ok(Self { ends: Some(ends) });
        };
        Err(Error::input(format_args!("cannot convert from {from} to {to}: {reason}")))
    }

    /// The point in the second system.
    pub fn apply(&self, p: Coord) -> Result<Coord> {
        let Some([from, to]) = &self.ends else { return Ok(p) };
        let convert = || {
            let (source, target) = (from.crs.proj()?, to.crs.proj()?);
            let q = from.kind.to_degrees(p);
            let q = if source.is_latlong() {
                coord! { x: q.x.to_radians(), y: q.y.to_radians() }
            } else {
                q
            };
            let (x, y) = transform_xy(source, target, q.x, q.y).ok().filter(|(x, y)| (x + y).is_finite())?;
            Some(if target.is_latlong() {
                to.kind.to_own((x.to_degrees(), y.to_degrees()).into())
            } else {
                (x, y).into()
            })
        };
        convert().ok_or_else(|| Error::at(format_args!("cannot convert from {} to {} the point", from.crs, to.crs), p))
    }
}

impl End {
    fn is_tied_to_wgs84(&self) -> bool {
        let ties = [
            "+towgs84=",
            "+datum=WGS84",
            "+datum=NAD83",
            "+ellps=WGS84",
            "+ellps=GRS80",
            "+datum=OSGB36",
            "+datum=potsdam",
            "+datum=nzgd49",
        ];
        self.crs.proj_string().is_some_and(|text| ties.iter().any(|tie| text.contains(tie)))
    }
}

impl Crs {
    /// How much longer or shorter, as a share, lengths at `p` are in this projected system than on the ground.
    pub fn distortion_at(&self, p: Coord) -> Option<f64> {
        let (proj, Kind::Projected { metres }) = (self.proj()?, self.kind()) else { return None };
        let (major, minor) = proj.ellipse_parameters();
        let ellipsoid = Ellipsoid::new(major, 1.0 - minor / major);
        let from = unproject(proj, p)?;
        let error =
            |step: Coord| Some((100.0 / ellipsoid.chord(from, unproject(proj, p + step / metres)?) - 1.0).abs());
        Some(error(coord! { x: 100.0, y: 0.0 })?.max(error(coord! { x: 0.0, y: 100.0 })?))
    }
}
