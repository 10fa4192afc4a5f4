//! What a point on land says about the signs.

use std::collections::HashSet;

use geo_types::Coord;
use geodesic_poly::plane::{cross, diagonal, dot, norm};

use super::{Series, Sides, route};
use crate::error::Error;
use crate::lines::{Layer, Line, Run};

/// A shore nearly closes if its two ends are less than this share of its extent apart.
const CLOSED: f64 = 1.0 / 3.0;

/// Turns the signs so that a shift away from the land is positive. They come consistent along the open parts, of which
/// `shore` are no strays, and outward for the `rings`.
pub(super) fn face_away(
    sides: &mut Sides,
    series: &Series,
    land: Coord,
    shore: &[usize],
    rings: &[usize],
) -> Result<(), Error> {
    let baseline = &series.baseline;
    let (lines, signs) = measured(series, shore, &sides.left)?;
    let among = |parts: &[usize]| {
        let parts = HashSet::<&usize>::from_iter(parts);
        baseline.nearest_among(land, f64::INFINITY, |part| parts.contains(&part))
    };
    let nearest = [among(shore), among(rings)];
    let (part, place) =
        nearest.into_iter().flatten().min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)).ok_or(Error::BadLand)?;

    // A survey that has passed over the point has it on the other side. The latest one decides.
    let left = baseline.parts[part].line.side_of(land).signum();
    let mut passed = Vec::from_iter(series.tracks.iter().filter_map(|track| {
        let step = track.follow(part, place.station, 0.0).filter(|step| step.flag.is_none())?;
        let beyond = left * track.reach(&series.layers, &step, series.spread).1 - place.distance;
        Some((track.drawn(&series.layers, step.part).survey, beyond))
    }));
    passed.sort_by(|a, b| series.time(a.0).total_cmp(&series.time(b.0)));
    let latest = passed.last().map_or(-place.distance, |last| last.1);
    if latest == 0.0 || (place.distance == 0.0 && series.spread == 0.0) {
        return Err(Error::BadLand);
    }
    let has_passed = |ring: bool| latest > 0.0 && baseline.parts[part].line.is_ring() == ring;
    sides.was_sea = passed.iter().rfind(|(_, beyond)| beyond * latest < 0.0).map(|survey| survey.0);

    let is_in = |ring: usize| baseline.parts[ring].line.side_of(land) * sides.left[ring] < 0.0;
    let is_inside = nearest[1].is_some_and(|(ring, _)| is_in(ring)) != has_passed(true);
    // A point on an island is on the water's side of the mainland.
    let turn = is_positive(&lines, &signs, land).is_some_and(|positive| (positive != has_passed(false)) != is_inside);
    let turn = if turn { -1.0 } else { 1.0 };
    for (part, left) in baseline.parts.iter().zip(&mut sides.left) {
        let is_island =
            || side_at_nearest(&lines, &signs, part.line.points[0]).map_or(is_inside, |side| side * turn > 0.0);
        *left *= if !part.line.is_ring() {
            turn
        } else if is_island() {
            1.0
        } else {
            -1.0
        };
    }
    sides.outward = if is_inside { 1.0 } else { -1.0 };
    Ok(())
}

/// These open parts, each from the first place that is measured to the last, and the signs to their left.
fn measured(series: &Series, parts: &[usize], left: &[f64]) -> Result<(Layer, Vec<f64>), Error> {
    let trimmed = |&index: &usize| {
        let (part, ends) = (&series.baseline.parts[index], series.covered[index].as_flattened());
        let (run, [from, to]) = (Run { line: &part.line, sign: 1.0 }, [ends[0], ends[ends.len() - 1]]);
        let points = [vec![run.point_at(from)], run.vertices(from, to, part.line.slack), vec![run.point_at(to)]];
        let Some(line) = Line::new(points.concat()) else { return Ok((part.clone(), left[index])) };
        let sign = if line.reversed { -left[index] } else { left[index] };
        Ok((part.redrawn(line)?, sign))
    };
    let (parts, signs) = parts.iter().map(trimmed).collect::<Result<_, Error>>()?;
    Ok((Layer::new(parts), signs))
}

/// Whether a point is on the positive side of the shore, by the angle that all of it subtends, across its gaps too.
///
/// A shore that nearly closes, as two banks do, subtends next to nothing from outside. There its nearest point decides.
fn is_positive(shore: &Layer, signs: &[f64], p: Coord) -> Option<bool> {
    let angle = |from: Coord, to: Coord| cross(from - p, to - p).atan2(dot(from - p, to - p));
    let (mut sum, mut walked, mut before) = (0.0, Vec::new(), 0.0);
    for (part, is_turned) in route(shore, &Vec::from_iter(0..shore.parts.len())) {
        let line = &shore.parts[part].line;
        let (is_backward, first) = (is_turned != line.reversed, walked.len());
        walked.extend(&line.points);
        if is_backward {
            walked[first..].reverse();
        }
        let sign = if is_backward { -signs[part] } else { signs[part] };
        let edges = walked[first - usize::from(sign == before)..].windows(2);
        sum += sign * edges.map(|edge| angle(edge[0], edge[1])).sum::<f64>();
        before = sign;
    }
    let is_closed = norm(*walked.first()? - *walked.last()?) < CLOSED * diagonal(&walked);
    Some(if is_closed { side_at_nearest(shore, signs, p)? } else { sum } > 0.0)
}

fn side_at_nearest(shore: &Layer, signs: &[f64], p: Coord) -> Option<f64> {
    let (part, _) = shore.nearest(p, f64::INFINITY)?;
    Some(shore.parts[part].line.side_of(p) * signs[part])
}
