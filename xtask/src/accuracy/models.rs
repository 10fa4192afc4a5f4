//! Sections over a floodplain, against those that engineers drew for a model of the same river.

use std::path::Path;

use anyhow::{Context, Result};
use geo_types::{Coord, Geometry, LineString};
use geoleash::poly::plane::{cross, distance, dot, index, line_of, nearest_on};
use geoleash_io::{Dataset, Selection};
use geoleash_survey::questions::{Places, Sections, floodplain_of};
use geoleash_survey::{Options, Shape};

use super::{Answer, Score};

/// The degrees within which half of the sections must be.
const ANGLE: f64 = 7.0;

pub fn scores(data: &Path) -> Result<Vec<Score>> {
    let score = |reach: &str| {
        let mut angles = angles(&data.join("judged"), reach)?;
        angles.sort_by(f64::total_cmp);
        let input =
            format!("sections of the Baxter's {reach} reach, {:.1}° off in the median", angles[angles.len() / 2]);
        Ok(Score::new(
            input,
            "from end to end it is within 7° of the engineers' section",
            0.5,
            angles.iter().map(|&it| it <= ANGLE),
        ))
    };
    ["upper", "lower"].into_iter().map(score).collect()
}

/// For each of their sections, the angle to ours through its middle between the banks. It is infinite if we have none.
fn angles(folder: &Path, reach: &str) -> Result<Vec<f64>> {
    let file = |part: &str| folder.join(format!("baxter_{reach}_{part}.geojson"));
    let mut dataset = Dataset::open(&file("banks"), None, Selection::default())?;
    let mut lines = |part: &str| -> Result<Vec<LineString>> {
        dataset.read_geometries(&file(part))?.into_iter().map(|line| line.try_into().ok().context("no line")).collect()
    };
    let (banks, theirs, edges) = (lines("banks")?, lines("engineers")?, lines("floodplain")?);
    let middle = |section: &LineString| {
        let edges = index(section.lines());
        let onto = |p: Coord| edges.nearest_neighbor(p.into()).map_or(p, |edge| nearest_on(p, line_of(edge)).0);
        // The banks were drawn through their sections, so each has a vertex on it.
        let on = |bank: &LineString| {
            bank.coords().copied().min_by(|&p, &q| distance(p, onto(p)).total_cmp(&distance(q, onto(q))))
        };
        banks.iter().filter_map(on).fold(Coord::zero(), |sum, p| sum + p / 2.0)
    };
    let mut question = Sections::new(Places::at(Vec::from_iter(theirs.iter().map(middle))));
    question.floodplain = floodplain_of(edges.into_iter().map(Geometry::from).collect())?;
    let answer = Answer::of(&question, &Shape::from_lines(banks)?, &Options::default())?;
    let indices = answer.values("index")?.map(|index| index.to_string().parse()).collect::<Result<Vec<usize>, _>>()?;
    let mut angles = vec![f64::INFINITY; theirs.len()];
    for (index, ours) in indices.into_iter().zip(answer.lines()?) {
        let [u, v] = [&ours, &theirs[index]].map(|line| line[line.0.len() - 1] - line[0]);
        angles[index] = cross(u, v).abs().atan2(dot(u, v).abs()).to_degrees();
    }
    Ok(angles)
}
