//! From one coordinate system to another.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use geo_types::Coord;
use geoleash_message::words::Place;
use geoleash_message::{Error, Note, Result, hint};

use crate::crs::Crs;
use crate::datum::Datum;
use crate::shift::Shifts;

/// The metres of doubt from which a conversion is rough. National grids are tied to WGS 84 to between 1 and 4 m.
const ROUGH: u64 = 5;

const NO_SHIFT: &str = "the shift between their datums is not known";

/// Carries points from one coordinate system to another.
///
/// A change of datum takes the best published shift for each point's place that needs no grid file, as PROJ does when it
/// has no such files. [`Self::note`] says how rough that was.
#[derive(Clone, Debug)]
pub struct Transform {
    /// `None` between equal systems.
    way: Option<Arc<Way>>,
}

#[derive(Debug)]
struct Way {
    from: Crs,
    to: Crs,
    /// `None` on one datum.
    shifts: Option<[Shifts; 2]>,
    /// The metres by which the roughest point so far may be off.
    error: AtomicU64,
}

impl Transform {
    /// Refuses systems whose datums cannot be related, since ignoring a datum moves points by up to hundreds of metres.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self> {
        if from == to {
            return Ok(Self { way: None });
        }
        let mut way = Way { from: from.clone(), to: to.clone(), shifts: None, error: AtomicU64::new(0) };
        let [Some(source), Some(target)] = way.datums() else {
            return Err(way.refusal("one of them has no place on the earth"));
        };
        if !(from.meaning().is_supported() && to.meaning().is_supported()) {
            return Err(way.leave_to_gdal(way.refusal("the projection is not supported")));
        }
        if !source.is_same(target) {
            let shifts = Shifts::of(source).zip(Shifts::of(target));
            way.shifts = Some(shifts.ok_or_else(|| way.leave_to_gdal(way.refusal(NO_SHIFT)))?.into());
        }
        Ok(Self { way: Some(Arc::new(way)) })
    }

    /// The point in the second system.
    pub fn apply(&self, p: Coord) -> Result<Coord> {
        let Some(way) = &self.way else { return Ok(p) };
        let fault = |reason: &str| way.refusal(&format!("{reason} at {}", Place(p))).with_place(Some(p));
        let off_the_map = || fault("the point is off the map of one of them");
        let mut place = way.from.meaning().to_globe(p).ok_or_else(off_the_map)?;
        if let Some([source, target]) = &way.shifts {
            let unknown = || way.leave_to_gdal(fault(NO_SHIFT));
            let (between, first) = source.to_wgs84(place).ok_or_else(unknown)?;
            let (shifted, second) = target.to_own(between).ok_or_else(unknown)?;
            way.error.fetch_max((first + second).ceil() as u64, Ordering::Relaxed);
            place = shifted;
        }
        way.to.meaning().to_own(place).filter(|q| (q.x + q.y).is_finite()).ok_or_else(off_the_map)
    }

    /// A warning if a point that this transform or a clone of it has converted may be off by more than 5 m.
    pub fn note(&self) -> Option<Note> {
        let way = self.way.as_ref()?;
        let error = Some(way.error.load(Ordering::Relaxed)).filter(|&error| error > ROUGH)?;
        let text = format!("the conversion from {} to {} may be off by up to {error} m", way.from, way.to);
        Some(if way.datums().into_iter().flatten().any(Datum::is_unstated) {
            Note::warning(text + ", since one of them names no datum").advise(hint!["give that system by its code"])
        } else {
            Note::warning(text + ", since the shift between their datums is only roughly known here")
        })
    }
}

impl Way {
    fn datums(&self) -> [Option<&Datum>; 2] {
        [&self.from, &self.to].map(|crs| crs.meaning().datum.as_ref())
    }

    fn refusal(&self, reason: &str) -> Error {
        Error::input(format_args!("cannot convert from {} to {}: {reason}", self.from, self.to))
    }

    fn leave_to_gdal(&self, error: Error) -> Error {
        // The file itself may not say what it is in.
        let source = self.from.epsg().map_or(String::new(), |code| format!("-s_srs EPSG:{code} "));
        error.with_hint(match self.to.epsg() {
            Some(code) => format!("convert it first: ogr2ogr {source}-t_srs EPSG:{code} converted.gpkg FILE"),
            None => "convert each input first: ogr2ogr -t_srs EPSG:4326 converted.gpkg FILE".into(),
        })
    }
}
