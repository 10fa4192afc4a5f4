//! Real waters against their own mirror images, and against themselves turned and moved.

use std::path::Path;

use anyhow::{Result, bail};
use geo::{AffineOps, AffineTransform};
use geo_types::{LineString, Polygon};
use geoleash_io::{Dataset, Selection};
use geoleash_survey::questions::Centerline;
use geoleash_survey::{Frame, Options, Shape};
use rayon::prelude::*;

use super::{Answer, Score, is_within};

const FILE: &str = "raw/osm_karlsruhe/gis_osm_water_a_free_1.shp";
const TEST: &str = "mirroring, turning and moving each change the length of the centerline by 2% at most";
const FLOOR: f64 = 1.0 - 1.0 / 300.0;

/// Prints the waters that change, by their place in the file.
pub fn score(data: &Path) -> Result<Score> {
    let (dataset, mut shapes) = (Dataset::open(&data.join(FILE), None, Selection::default())?, Vec::new());
    let crs = dataset.crs().cloned();
    dataset.for_each(|item| item.shape.map(|shape| shapes.push(shape)))?;
    let is_steady = |(number, shape): (usize, &Shape)| {
        let Shape::Polygon(water) = shape else { bail!("water {number} is no polygon") };
        let rings: Vec<&LineString> = [water.exterior()].into_iter().chain(water.interiors()).collect();
        let mut rings: Vec<_> = Frame::fit(crs.as_ref(), &rings)?.1.into_iter().map(|ring| ring.into_owned()).collect();
        let lengths = lengths(&Polygon::new(rings.remove(0), rings));
        let is_steady = lengths.iter().all(|&length| is_within(0.02, length, lengths[0]));
        if !is_steady {
            println!("water {number} round Karlsruhe, as it is, mirrored, turned and moved: {lengths:.2?}");
        }
        Ok(is_steady)
    };
    let outcomes = shapes.par_iter().enumerate().map(is_steady).collect::<Result<Vec<_>>>()?;
    Ok(Score::new("the waters round Karlsruhe, in metres", TEST, FLOOR, outcomes))
}

/// As it is, mirrored, turned and moved. A length is not a number if there is no centerline.
fn lengths(water: &Polygon) -> [f64; 4] {
    let motions = [
        AffineTransform::identity(),
        AffineTransform::scale(-1.0, 1.0, (0.0, 0.0)),
        AffineTransform::rotate(137.0, (0.0, 0.0)),
        AffineTransform::translate(1e7, -1e7),
    ];
    motions.map(|motion| {
        let shape = Shape::Polygon(water.affine_transform(&motion));
        let answer = Answer::of(&Centerline::default(), &shape, &Options::default());
        answer.and_then(|answer| answer.numbers("length")).map_or(f64::NAN, |lengths| lengths[0])
    })
}
