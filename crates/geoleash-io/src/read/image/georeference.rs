//! Where an image lies. Each source overrules others as it does for GDAL.

use geoleash_crs::{Crs, GeoKeys};
use geoleash_message::{Error, Result};

use super::beside::Beside;
use super::metadata::Metadata;

pub(super) struct Georeference {
    /// In the order of [`geoleash_mask::Options::transform`].
    pub transform: Option<[f64; 6]>,
    pub crs: Option<Result<Crs>>,
    /// The metres in the unit of its vertical system.
    pub height_unit: Option<f64>,
}

/// The tags of a GeoTIFF. Those that it lacks are empty.
pub(super) struct GeoTags {
    pub matrix: Vec<f64>,
    pub scale: Vec<f64>,
    pub tie_points: Vec<f64>,
    pub keys: GeoKeys,
}

impl Georeference {
    /// A world file comes first, and then the .aux.xml.
    pub fn of_png(metadata: &Metadata, beside: &Beside) -> Result<Self> {
        let transform = beside.world.clone().transpose()?.or(metadata.transform);
        if transform.is_none() && metadata.has_control_points {
            return Err(control_points());
        }
        Ok(Self { transform, crs: metadata.crs.clone().or(beside.prj.clone()), height_unit: None })
    }

    /// The .aux.xml comes first, then the tags, and then a world file and a .prj.
    pub fn of_tiff(tags: &GeoTags, metadata: &Metadata, beside: &Beside) -> Result<Self> {
        let transform = match (metadata.transform, tags.transform(), &beside.world) {
            (None, ..) if metadata.has_control_points => return Err(control_points()),
            (None, None, None) if !tags.tie_points.is_empty() => return Err(control_points()),
            (None, None, world) => world.clone().transpose()?,
            (first, second, _) => first.or(second),
        };
        let crs = metadata.crs.clone().or_else(|| match tags.keys.crs().transpose() {
            Some(Ok(own)) => Some(Ok(own)),
            failure => beside.prj.clone().or(failure),
        });
        let height_unit = metadata.height_unit.or_else(|| tags.keys.height_unit()).or(beside.height_unit);
        Ok(Self { transform, crs, height_unit })
    }
}

impl GeoTags {
    /// The scale and the offset of heights. As for GDAL, they count only with a vertical system.
    pub fn scaling(&self) -> Option<[f64; 2]> {
        let (&[_, _, scale, ..], &[_, _, stored, _, _, height, ..]) = (&self.scale[..], &self.tie_points[..]) else {
            return None;
        };
        (scale != 0.0 && self.keys.has_vertical_system()).then_some([scale, height - stored * scale])
    }

    fn transform(&self) -> Option<[f64; 6]> {
        let transform = match (&self.matrix[..], &self.scale[..], &self.tie_points[..]) {
            (_, &[width, height, ..], &[column, row, _, x, y, ..]) if width != 0.0 && height != 0.0 => {
                // By the standard a negative height puts south at the top. GDAL takes it for a slip of the writer's.
                let height = height.abs();
                [width, 0.0, x - column * width, 0.0, -height, y + row * height]
            }
            (&[a, b, _, c, d, e, _, f, ..], ..) => [a, b, c, d, e, f],
            _ => return None,
        };
        Some(if self.keys.is_pixel_a_point() { from_centre(transform) } else { transform })
    }
}

fn control_points() -> Error {
    Error::input("the image is placed by control points").with_hint("put it on a grid with gdalwarp")
}

pub(super) fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers: Vec<f64> = words.take(6).map_while(|word| word.trim().parse().ok()).collect();
    numbers.try_into().map_err(|_| Error::input("expected the six numbers that place an image"))
}

/// The transform for the corner of the first pixel, from that for its centre.
pub(super) fn from_centre([a, b, c, d, e, f]: [f64; 6]) -> [f64; 6] {
    [a, b, c - (a + b) / 2.0, d, e, f - (d + e) / 2.0]
}
