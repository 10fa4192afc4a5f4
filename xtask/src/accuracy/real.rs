//! Real files, against their own area and shores, and against what others have published.

use std::path::Path;

use anyhow::{Context, Result, bail};
use geo::BooleanOps;
use geo_types::{Geometry, LineString, MultiLineString};
use geoleash::poly::plane::{area, distance, index, length, line_of, nearest_on, ring_of};
use geoleash_io::{Dataset, Features, Selection};
use geoleash_survey::questions::{Centerline, Places, Sections};
use geoleash_survey::{Along, Level, Options, Shape, Spacing, prepare};
use rayon::prelude::*;

use super::{Answer, Score, is_within};

/// The share of a line that may seem to be on land. An edge is straight on the ground, but clipped in degrees.
const BOW: f64 = 1e-3;

pub fn scores(data: &Path) -> Result<Vec<Score>> {
    let rivers = ["derived/rhine_neckar.gpkg", "judged/vistula_dissolved.gpkg"].map(|file| adds_up(&data.join(file)));
    let rivers = rivers.into_iter().collect::<Result<Vec<_>>>()?;
    let test = "wet widths times the spacing are the river's area within 2%, with no warning";
    let mut scores = vec![Score::new("the Rhine and the Vistula", test, 1.0, rivers)];
    for (name, file) in [
        ("the waters round Karlsruhe", "raw/osm_karlsruhe/gis_osm_water_a_free_1.shp"),
        ("the waters round Warsaw", "raw/osm_warsaw/gis_osm_water_a_free_1.shp"),
        ("Natural Earth's lakes", "raw/ne_50m_lakes.json"),
    ] {
        let (shapes, options) = read(&data.join(file), None)?;
        let outcomes: Vec<bool> =
            shapes.par_iter().map(|shape| is_in_water(shape, &options).unwrap_or(false)).collect();
        scores.push(Score::new(name, "there is a centerline, and it is in the water", 1.0, outcomes));
    }
    let (shapes, options) = read(&data.join("raw/osm_warsaw/gis_osm_water_a_free_1.shp"), None)?;
    let outcomes: Vec<bool> = shapes.par_iter().map(|shape| is_square(shape, &options).unwrap_or(false)).collect();
    let test = "half of the sections are within 15° of square to the centerline";
    scores.push(Score::new("the waters round Warsaw", test, 0.96, outcomes));
    scores.push(mamore(&data.join("raw"))?);
    Ok(scores)
}

pub fn read(file: &Path, second: Option<&Path>) -> Result<(Vec<Shape>, Options)> {
    let (dataset, mut options) = (Dataset::open(file, second, Selection::default())?, Options::default());
    options.crs = dataset.crs().cloned();
    options.image = dataset.image().cloned();
    let mut shapes = Vec::new();
    dataset.for_each(|item| item.shape.map(|shape| shapes.push(shape)))?;
    Ok((shapes, options))
}

fn sections(shape: &Shape, options: &Options) -> Result<Answer> {
    Answer::of(&Sections::new(Places::Along(Along::Centerline, Spacing::Auto)), shape, options)
}

/// The file is in metres.
fn adds_up(file: &Path) -> Result<bool> {
    let (shapes, options) = read(file, None)?;
    let shape = shapes.iter().max_by_key(|shape| shape.vertices()).context("there is no shape")?;
    let (river, sections) = (prepare(shape, &options)?, sections(shape, &options)?);
    let land: f64 = river.islands().iter().map(|island| area(&island.0).abs()).sum();
    let water = area(&ring_of(&river.a().0, &river.b().0)).abs() - land;
    let spacing = river.round_spacing(Along::Centerline)?;
    let sum = spacing * sections.numbers("wet_width")?.iter().sum::<f64>();
    println!("{}: the widths add up to {:.4} of the area", file.display(), sum / water);
    Ok(is_within(0.02, sum, water) && sections.notes.iter().all(|note| note.level != Level::Warning))
}

/// The line is clipped by another library, and not by the product's own `dry_length`.
fn is_in_water(shape: &Shape, options: &Options) -> Result<bool> {
    let (Shape::Polygon(water), mut answer) = (shape, Answer::of(&Centerline::default(), shape, options)?) else {
        bail!("it is no polygon")
    };
    let Some(Geometry::LineString(line)) = answer.rows.swap_remove(0).geometry else { bail!("there is no line") };
    let dry: f64 = water.clip(&MultiLineString(vec![line.clone()]), true).iter().map(|part| length(&part.0)).sum();
    Ok(dry <= BOW * length(&line.0))
}

/// The file is in longitude and latitude.
fn is_square(shape: &Shape, options: &Options) -> Result<bool> {
    let answer = sections(shape, options)?;
    let leans = answer.rows.iter().zip(answer.numbers("heading")?).filter_map(|(row, heading)| {
        let Some(Geometry::LineString(line)) = &row.geometry else { return None };
        let (way, (east, north)) = (line[line.0.len() - 1] - line[0], heading.to_radians().sin_cos());
        let (x, y) = (way.x * line[0].y.to_radians().cos(), way.y);
        (x.hypot(y) > 0.0).then(|| ((x * east + y * north) / x.hypot(y)).abs().asin().to_degrees())
    });
    let (square, leaning): (Vec<f64>, Vec<f64>) = leans.partition(|&lean| lean <= 15.0);
    Ok(square.len() > leaning.len())
}

/// Against the centerline that Zoltan Sylvester's ChannelMapper drew from the same image as the banks.
fn mamore(raw: &Path) -> Result<Score> {
    let (shapes, options) = read(&raw.join("lb_2018.shp"), Some(&raw.join("rb_2018.shp")))?;
    let theirs = Features::read(&[raw.join("mamore/cline_2018.shp")], &Selection::default(), None)?;
    let lines = theirs.inputs.iter().flat_map(|(_, features)| features).flat_map(|feature| &feature.lines);
    let (theirs, ours) = (index(lines.flat_map(LineString::lines)), sections(&shapes[0], &options)?);
    let is_near = |(centre, width): ((f64, f64), f64)| {
        let foot = theirs.nearest_neighbor(centre.into()).map(|edge| nearest_on(centre.into(), line_of(edge)).0);
        foot.is_some_and(|foot| distance(foot, centre.into()) <= 0.1 * width)
    };
    let centres = ours.numbers("cx")?.into_iter().zip(ours.numbers("cy")?);
    let test = "the centre is within a tenth of the width of ChannelMapper's centerline";
    Ok(Score::new("sections of the Mamoré in 2018", test, 0.95, centres.zip(ours.numbers("width")?).map(is_near)))
}
