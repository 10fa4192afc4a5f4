//! One line for all the coast: a survey, with its gaps filled and its ends drawn on from the others.

use std::collections::{BTreeSet, HashMap};

use geo_types::Coord;
use geodesic_poly::plane::{dot, key, norm, unit};

use crate::error::Error;
use crate::lines::{Layer, Line, Part, Run};

/// A survey goes on from a loose end if it passes within this many spreads,
const NEAR: f64 = 8.0;
/// and the cosine between their directions is at least this. It is the angle up to which lines face each other.
const ALONGSIDE: f64 = 0.5;
/// A filler is moved to meet the loose end, and goes back to its place over this many times that distance.
/// Leashes there lean by 1°, and are too long by one part in 8,000.
const FADE: f64 = 32.0;
/// An end is drawn on by at least this share of the spread. Surveys that end at one place still differ by that much.
const LEAST: f64 = 0.5;
/// The places at which a line is looked at, to tell whether the baseline has it.
const SPOTS: usize = 16;

/// A loose end of the baseline, and where another survey passes it.
#[derive(Clone, Copy)]
struct Foot {
    end: Coord,
    /// The part of that survey, the station on it, and 1 if the baseline would go on forward there or −1 if backward.
    part: usize,
    station: f64,
    sign: f64,
}

/// The baseline from the first of some smoothed layers. Earlier ones have the first say about what it lacks.
pub(super) fn compose(layers: &[&Layer], spread: f64) -> Result<Layer, Error> {
    let mut baseline = Layer::new(layers[0].parts.clone());
    // An end of a survey is gone to once, so that two surveys cannot take turns for ever.
    let mut used = BTreeSet::new();
    loop {
        let mut has_grown = false;
        for (index, layer) in layers.iter().enumerate().skip(1) {
            let fillers = fillers(&baseline, layer, spread, |part, end| used.insert((index, part, end)));
            if !fillers.is_empty() {
                (baseline, has_grown) = (Layer::new(spliced(baseline.parts, fillers)?), true);
            }
        }
        if has_grown {
            continue;
        }
        for (index, layer) in layers.iter().enumerate().skip(1) {
            let is_new = |&part: &usize| is_lacking(&baseline, layers, index, part) && used.insert((index, part, 0));
            let new =
                Vec::from_iter((0..layer.parts.len()).filter(|&part| !layer.parts[part].is_scribble()).filter(is_new));
            if !new.is_empty() {
                let new = new.into_iter().map(|part| layer.parts[part].clone());
                (baseline, has_grown) = (Layer::new(baseline.parts.into_iter().chain(new).collect()), true);
            }
        }
        if !has_grown {
            return Ok(Layer::new((0..).zip(baseline.parts).map(|(number, part)| Part { number, ..part }).collect()));
        }
    }
}

/// Whether the baseline has nothing of a part, and another layer has some of it too.
fn is_lacking(baseline: &Layer, layers: &[&Layer], index: usize, part: usize) -> bool {
    let (layer, spots) = (layers[index], layers[index].parts[part].spots(SPOTS));
    let is_seen_by = |other: &Layer| {
        let mut across = spots.clone().filter_map(|station| layer.facing(part, station, other));
        across.any(|(part, link)| other.facing(part, link.at[1], baseline).is_none())
    };
    spots.clone().all(|station| layer.facing(part, station, baseline).is_none())
        && layers.iter().enumerate().any(|(k, other)| k != index && is_seen_by(other))
}

/// The lines of a layer that go on from loose ends of the baseline: to the next such end, or to an end of their own,
/// if that `is_unused`, which is asked with the part and the direction.
fn fillers(
    baseline: &Layer,
    layer: &Layer,
    spread: f64,
    mut is_unused: impl FnMut(usize, i8) -> bool,
) -> Vec<Vec<Coord>> {
    let mut feet = feet(baseline, layer, spread);
    feet.sort_by(|a, b| a.part.cmp(&b.part).then(a.station.total_cmp(&b.station)));
    let mut fillers = Vec::new();
    for feet in feet.chunk_by(|a, b| a.part == b.part) {
        let line = &layer.parts[feet[0].part].line;
        for (k, foot) in feet.iter().enumerate() {
            let (run, next) = (Run { line, sign: foot.sign }, k as isize + foot.sign as isize);
            let next = if line.is_ring() { next.rem_euclid(feet.len() as isize) } else { next };
            let from = foot.sign * foot.station;
            let (to, other) = match usize::try_from(next).ok().and_then(|next| feet.get(next)) {
                Some(next) if foot.sign > 0.0 && next.sign < 0.0 => (run.station(next.station, from), Some(next.end)),
                None if is_unused(foot.part, foot.sign as i8) => (f64::max(foot.sign * line.length(), 0.0), None),
                _ => continue,
            };
            let moves = [foot.end - run.point_at(from), other.map_or(Coord::zero(), |end| end - run.point_at(to))];
            let margins = moves.map(|shift| 2.0 * norm(shift) + spread);
            let mut spots = (0..SPOTS).map(|k| from + (to - from) * (k as f64 + 0.5) / SPOTS as f64);
            let is_there = |at: f64| {
                (from + margins[0]..to - margins[1]).contains(&at)
                    && layer.facing(foot.part, line.wrap(foot.sign * at), baseline).is_some()
            };
            let least = if other.is_some() { norm(moves[0] - moves[1]) } else { LEAST * spread };
            if to - from > least + 4.0 * line.slack && !spots.any(is_there) {
                fillers.push(moved(run, [from, to], moves, foot.end, other));
            }
        }
    }
    fillers
}

fn feet(baseline: &Layer, layer: &Layer, spread: f64) -> Vec<Foot> {
    let open = baseline.parts.iter().enumerate().filter(|(_, part)| !part.line.is_ring());
    let ends = open.flat_map(|(index, part)| [(index, 0.0, -1.0), (index, part.line.length(), 1.0)]);
    let foot = |(own, station, outward): (usize, f64, f64)| {
        let (line, (part, link)) = (&baseline.parts[own].line, baseline.facing(own, station, layer)?);
        let headings = [line.heading(station, spread), layer.parts[part].line.heading(link.at[1], spread)].map(unit);
        let cosine = outward * dot(headings[0], headings[1]);
        let foot = Foot { end: line.point_at(station), part, station: link.at[1], sign: cosine.signum() };
        (link.length() <= NEAR * spread && cosine.abs() >= ALONGSIDE && !layer.parts[part].is_scribble())
            .then_some(foot)
    };
    ends.filter_map(foot).collect()
}

/// A stretch of a run whose ends make these `moves`, so that it begins at `start`, and stops at `end` if there is one.
fn moved(run: Run, [from, to]: [f64; 2], moves: [Coord; 2], start: Coord, end: Option<Coord>) -> Vec<Coord> {
    let fades = moves.map(|shift| (FADE * norm(shift)).min(if end.is_some() { to - from } else { f64::INFINITY }));
    let fading =
        |k: usize, away: f64| if away.abs() < fades[k] { moves[k] * (1.0 - away / fades[k]) } else { Coord::zero() };
    let (mut at, mut last, slack) = (from, run.point_at(from), run.line.slack);
    let mut points = vec![start];
    // The ends of the fades are vertices too, or a long edge would be moved all along.
    let mut breaks = [from, from + fades[0], to - fades[1], to].map(|at| at.clamp(from, to));
    breaks.sort_by(f64::total_cmp);
    for piece in breaks.windows(2).filter(|piece| piece[1] - piece[0] > 2.0 * slack) {
        for p in run.vertices(piece[0], piece[1], slack).into_iter().chain([run.point_at(piece[1])]) {
            (at, last) = (at + norm(p - last), p);
            points.push(p + fading(0, at - from) + fading(1, to - at));
        }
    }
    if let Some(end) = end {
        points.truncate((points.len() - 1).max(1));
        points.push(end);
    }
    points
}

/// The parts with each filler put on at the end where it begins. Parts that fillers link become one, in the place and
/// the direction of the first.
fn spliced(parts: Vec<Part>, fillers: Vec<Vec<Coord>>) -> Result<Vec<Part>, Error> {
    let count = parts.len();
    let mut pieces = Vec::from_iter(parts.iter().map(|part| part.line.as_drawn()).chain(fillers));
    let mut at = HashMap::<_, Vec<usize>>::new();
    for (index, piece) in pieces.iter().enumerate() {
        for end in [piece[0], piece[piece.len() - 1]] {
            at.entry(key(end)).or_default().push(index);
        }
    }
    let mut spliced = Vec::new();
    for (index, part) in parts.into_iter().enumerate() {
        let mut points = std::mem::take(&mut pieces[index]);
        let before = points.len();
        for _ in 0..2 {
            // Fillers and parts take turns, so parts that only touch each other stay apart.
            let mut wants_filler = true;
            while let Some(&end) = points.last() {
                let fits = |&&k: &&usize| !pieces[k].is_empty() && (k >= count) == wants_filler;
                let Some(&next) = at[&key(end)].iter().find(fits) else { break };
                let mut piece = std::mem::take(&mut pieces[next]);
                if piece[0] != end {
                    piece.reverse();
                }
                points.extend(&piece[1..]);
                wants_filler = !wants_filler;
            }
            points.reverse();
        }
        if before > 0 && points.len() == before {
            spliced.push(part);
        } else if let Some(line) = Line::new(points) {
            spliced.push(part.redrawn(line)?);
        }
    }
    Ok(spliced)
}
