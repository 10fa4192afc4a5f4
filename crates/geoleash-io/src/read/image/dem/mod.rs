//! Heights from a GeoTIFF.

mod grid;
mod unit;

use std::fmt;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use geo_types::Coord;
use geoleash_crs::{CommonSystem, Crs, Declared, Input, Transform};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_types::Ground;

use super::Image;
use super::pixels::Pixels;
use super::samples::{Number, Raster};
use super::tiff::{Page, Patches, Validity, ValiditySource};
use crate::read::{Content, Request, Source};
use grid::Grid;
pub use unit::HeightUnit;

/// The bytes of heights that are kept. They hold a patch of each of 20,000 strips.
const CACHE_BYTES: usize = 192 << 20;
/// A mask of validity has at most a byte where the heights have four.
const VALIDITY_CACHE_BYTES: usize = CACHE_BYTES / 4;
/// What programs store for no-data, often without saying so, and sometimes with decimals.
const FILLERS: [f64; 4] = [-999.0, -9999.0, -32767.0, -32768.0];
/// All ground lies within these metres from the sea's level.
const RELIEF: RangeInclusive<f64> = -11_100.0..=8_900.0;
/// The same in a unit that is not known, and may be the centimetre.
const ANY_RELIEF: RangeInclusive<f64> = -99_998.0..=99_998.0;

/// A GeoTIFF of heights. It reads only the blocks that are asked for, and keeps at most 240 MiB of them.
///
/// Heights are bilinear between the centres of pixels, as GDAL's are. A point in a pixel without data has no height.
/// Beside such a pixel, and at the raster's edge, the known pixels share the weight.
pub struct Dem {
    name: String,
    /// From the input's system to the raster's.
    transform: Option<Transform>,
    grid: Grid,
    pixels: Pixels,
    patches: Patches,
    validity: Option<(Patches, ValiditySource)>,
    /// The stored numbers that are no heights, though the file does not say so.
    fillers: Vec<f64>,
    /// The metres in one of its units, unless heights are given as they are.
    metres: Option<f64>,
    has_met_filler: AtomicBool,
    notes: Vec<Note>,
}

impl Dem {
    /// Opens a DEM for points in this system, or in the DEM's own coordinates if there is none. The unit of its heights
    /// overrules what the file says.
    pub fn open(path: &Path, crs: Option<&Crs>, unit: Option<HeightUnit>) -> Result<Self> {
        Self::beside(path, &CommonSystem { crs: crs.cloned(), is_stated: true }, crs.is_some(), unit)
    }

    /// The same for an input, whose lengths may or may not be in metres.
    pub(crate) fn beside(
        path: &Path,
        system: &CommonSystem,
        in_metres: bool,
        unit: Option<HeightUnit>,
    ) -> Result<Self> {
        let Source { name, content, .. } = Source::open(path, Request::default())?;
        let Content::Image(image @ Image { is_png: false, .. }) = content else {
            return Err(Error::input(format_args!("{name}: a DEM must be a GeoTIFF"))
                .with_hint("convert a raster with gdal_translate FILE new.tif, or grid points with gdal_grid"));
        };
        let mut dem = Self::new(image, &name, system, in_metres, unit).map_err(|error| error.context(&name))?;
        dem.notes.iter_mut().for_each(|note| note.text = format!("{name}: {}", note.text));
        Ok(dem)
    }

    fn new(image: Image, name: &str, system: &CommonSystem, in_metres: bool, unit: Option<HeightUnit>) -> Result<Self> {
        let (Image { blob, beside, .. }, mut notes) = (image, Vec::new());
        let Page { blocks, pixels, validity, metadata, place, is_picture } =
            Page::first(&blob, &beside, Some(1), &mut notes)?;
        let band_unit = metadata.bands.get(&0).and_then(|band| band.unit());
        let is_told = unit.is_some() || band_unit.and_then(unit::named).or(place.height_unit).is_some();
        check_heights(blocks.raster, is_picture, is_told || pixels.is_scaled(), &mut notes)?;
        let Some(to_map) = place.transform else {
            return Err(Error::input("the DEM has no georeference").with_hint("keep its world file beside it"));
        };
        let own = place.crs.filter(|crs| crs.is_ok() || system.crs.is_some()).transpose()?;
        if let (None, Some(crs)) = (&own, &system.crs) {
            notes.push(Note::assumption(format_args!("it names no coordinate system, so it is taken to be in {crs}")));
        }
        let declared = own.clone().map_or(Declared::Unknown, Declared::Known);
        let systems = system.conversion(&Input { name: "it".into(), declared, off_globe: None }, &mut Vec::new())?;
        let transform = systems.map(|[own, input]| Transform::new(&input, &own)).transpose()?;
        let plane = own.as_ref().or(system.crs.as_ref());
        let metres = in_metres.then(|| unit::settle(unit, band_unit, place.height_unit, plane, &mut notes));

        let (grid, fillers) = (Grid::new(to_map, blocks.raster)?, fillers(blocks.raster.number));
        let share = |blob| Arc::new(Mutex::new(blob));
        let blob = share(blob);
        let validity = validity.map(|Validity { blocks, source }| {
            let blob = beside.msk.filter(|_| source.is_beside).map_or(blob.clone(), share);
            (Patches::new(blocks, blob, VALIDITY_CACHE_BYTES), source)
        });
        let fillers = fillers.into_iter().map(|stored| pixels.scaled(stored)).collect();
        let (name, patches) = (name.into(), Patches::new(blocks, blob, CACHE_BYTES));
        Ok(Self {
            name,
            transform,
            grid,
            pixels,
            patches,
            validity,
            fillers,
            metres,
            has_met_filler: false.into(),
            notes,
        })
    }

    /// What was assumed when it was opened.
    pub fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }

    fn place(&self, point: Coord) -> Result<Coord> {
        Ok(self.grid.pixel(self.transform.as_ref().map_or(Ok(point), |transform| transform.apply(point))?))
    }

    /// The height of each pixel, or NaN.
    fn values(&self, pixels: &[[usize; 2]]) -> Result<Vec<f64>> {
        // GDAL has zeros for a block that is left out, unless there is a value for no-data. They are no ground either.
        let mut values = self.patches.samples(pixels, f64::NAN)?;
        let mask = self.validity.as_ref().map(|(mask, source)| source.choose(mask.samples(pixels, 0.0), mask.bands()));
        self.pixels.interpret(&mut values, &mask.transpose()?.unwrap_or_default())?;
        let (metres, relief) = self.metres.map_or((1.0, ANY_RELIEF), |metres| (metres, RELIEF));
        for value in &mut values {
            if [*value, value.trunc()].iter().any(|it| self.fillers.contains(it))
                || !(value.is_nan() || relief.contains(&(*value * metres)))
            {
                self.has_met_filler.store(true, Ordering::Relaxed);
                *value = f64::NAN;
            }
            *value *= metres;
        }
        Ok(values)
    }
}

impl Ground for Dem {
    fn warnings(&self) -> Vec<Note> {
        let filler = self.has_met_filler.load(Ordering::Relaxed).then(|| {
            let name = &self.name;
            Note::warning(format_args!("{name}: values that no ground has, such as -9999, were taken for no-data"))
        });
        filler.into_iter().chain(self.transform.as_ref().and_then(Transform::note)).collect()
    }

    fn pixel(&self, point: Coord) -> Option<Coord> {
        self.place(point).ok()
    }

    fn heights(&self, points: &[Coord]) -> Result<Vec<f64>> {
        let places = points.iter().map(|&point| self.place(point)).collect::<Result<Vec<_>>>();
        let heights = places.and_then(|places| self.grid.bilinear(&places, |pixels| self.values(pixels)));
        heights.map_err(|error| error.context(&self.name))
    }
}

impl fmt::Debug for Dem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dem").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Refuses a picture of the ground. Plain bytes are a hillshade, unless a unit or a scale says that they are heights.
fn check_heights(raster: Raster, is_picture: bool, has_unit: bool, notes: &mut Vec<Note>) -> Result<()> {
    let (bands, is_bytes) = (raster.bands, matches!(raster.number, Number::Unsigned(..=8)));
    if (is_picture && (is_bytes || bands > 1)) || (is_bytes && bands > 2) {
        return Err(Error::input("this is a picture in colours, and not a DEM").with_hint(
            "give the raster that has the heights; QGIS exports them as raw data, not as a rendered image",
        ));
    }
    if is_bytes && !has_unit {
        return Err(Error::input("its values are bytes without a unit, as those of a hillshade are")
            .advise(hint!["give the DEM itself, or if these are heights, name their unit with ", Setting::DemUnit]));
    }
    if bands > 1 + usize::from(raster.has_alpha) {
        notes.push(Note::warning(format_args!("it has {bands} bands, and the first is taken for the heights")));
    }
    Ok(())
}

/// [`FILLERS`], and the greatest number of 16 bits, with which ArcGIS fills.
fn fillers(number: Number) -> Vec<f64> {
    let greatest = match number {
        Number::Signed(16) => Some(i16::MAX.into()),
        Number::Unsigned(16) => Some(u16::MAX.into()),
        _ => None,
    };
    FILLERS.into_iter().chain(greatest).collect()
}
